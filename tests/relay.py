"""A relay on the loopback address that fails as a real link does."""

import socket
import threading
from contextlib import suppress

from tests.cluster import HOST


class Relay:
    """Stands between a desk and a cluster. Its own sockets go on answering keepalives."""

    def __init__(self, url, port):
        self._port, self._listener = port, socket.create_server((HOST, 0))
        self.port = self._listener.getsockname()[1]
        self.url = url.replace(f":{port}/", f":{self.port}/") + "?sslmode=disable"
        self.hung = self.refusing = False
        self.cut = ""
        """At the next entry's commit, lose the `request` or the `reply`."""
        self.stay_down = False
        self.fall_silent_in = b""
        """Pass half of the next request with these bytes in it, and then nothing, for good."""
        self.silent = threading.Event()
        self._held = []
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        for each in (self._listener, *self._held):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                try:
                    if self.refusing:
                        raise ConnectionRefusedError
                    server, link = socket.create_connection((HOST, self._port)), {}
                except OSError:
                    client.close()
                    continue
                for ends in ((client, server), (server, client)):
                    threading.Thread(
                        target=self._pump, args=(*ends, link, ends[0] is client), daemon=True
                    ).start()

    def _pump(self, source, sink, link, from_client):
        with source, suppress(OSError):
            while (data := source.recv(65536)) and not self.refusing:
                # A hung link swallows a connection for good, as a firewall that forgets it does.
                link["dead"] = link.get("dead") or self.hung
                if from_client and self.fall_silent_in and self.fall_silent_in in data:
                    self.fall_silent_in, link["dead"] = b"", True
                    sink.sendall(data[: len(data) // 2])
                    self._held.append(sink.dup())
                    self.silent.set()
                    return
                if from_client and self.cut and b"COMMIT\0" in data:
                    link["lose"], self.cut = self.cut, ""
                if link.get("lose") == ("request" if from_client else "reply"):
                    self.refusing = self.stay_down
                    break
                if not link["dead"]:
                    sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
