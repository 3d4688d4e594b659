"""A throwaway PostgreSQL cluster on the loopback address, and a relay that can fail."""

import os
import shutil
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import psycopg

HOST = "127.0.0.1"


def binaries():
    """The folder with `initdb` in it, if PostgreSQL is installed."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return Path(found[-1]).resolve().parent if found[-1] else None


class Cluster:
    def __init__(self):
        self._bin, self._names = binaries(), count(1)
        self._folder = Path(mkdtemp(prefix="pilotstaff-cluster-"))
        # PostgreSQL will not run as root.
        self._as = {"user": "postgres"} if os.name == "posix" and os.geteuid() == 0 else {}
        if self._as:
            shutil.chown(self._folder, "postgres")
        with socket.create_server((HOST, 0)) as probe:
            self.port = probe.getsockname()[1]
        initdb = [
            self._bin / "initdb",
            "-U",
            "admin",
            "-E",
            "UTF8",
            "--no-locale",
            "--no-sync",
            "data",
        ]
        subprocess.run(initdb, cwd=self._folder, check=True, capture_output=True, **self._as)
        access = f"host all admin {HOST}/32 trust\nhost all all {HOST}/32 scram-sha-256\n"
        (self._folder / "data" / "pg_hba.conf").write_text(access)
        self.start()

    def start(self):
        for _ in range(100):
            server = [
                self._bin / "postgres",
                "-D",
                "data",
                "-h",
                HOST,
                "-p",
                str(self.port),
                "-k",
                "",
            ]
            self._server = subprocess.Popen(
                server, cwd=self._folder, stderr=subprocess.DEVNULL, **self._as
            )
            # It exits at once if a killed server's children have not all noticed yet.
            while self._server.poll() is None:
                with suppress(psycopg.OperationalError):
                    self.connect().close()
                    return
                time.sleep(0.05)
            time.sleep(0.1)
        raise RuntimeError("PostgreSQL would not start")

    def crash(self):
        """Immediate shutdown: every process dies where it stands, and the next start recovers."""
        self._server.send_signal(signal.SIGQUIT)
        self._server.wait()

    def destroy(self):
        self.crash()
        shutil.rmtree(self._folder)

    def connect(self, database="postgres", user="admin", **options):
        return psycopg.connect(
            host=HOST, port=self.port, dbname=database, user=user, autocommit=True, **options
        )

    def new_database(self):
        name = f"record{next(self._names)}"
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"postgresql+psycopg://admin@{HOST}:{self.port}/{name}"


class Relay:
    """Stands between a desk and the cluster. It can hang, or cut the line as a COMMIT passes."""

    def __init__(self, url, port):
        self._port, self._listener = port, socket.create_server((HOST, 0))
        self.url = (
            url.replace(f":{port}/", f":{self._listener.getsockname()[1]}/") + "?sslmode=disable"
        )
        self.hung = self.refusing = False
        self.cut = ""
        """At the next entry's commit, lose the `request` or the `reply`."""
        self.stay_down = False
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                if self.refusing:
                    client.close()
                    continue
                server, link = socket.create_connection((HOST, self._port)), {}
                for ends in ((client, server), (server, client)):
                    threading.Thread(
                        target=self._pump, args=(*ends, link, ends[0] is client), daemon=True
                    ).start()

    def _pump(self, source, sink, link, from_client):
        with source, suppress(OSError):
            while (data := source.recv(65536)) and not self.refusing:
                # A hung link swallows a connection for good, as a firewall that forgets it does.
                link["dead"] = link.get("dead") or self.hung
                if from_client and self.cut and b"COMMIT\0" in data:
                    link["lose"], self.cut = self.cut, ""
                if link.get("lose") == ("request" if from_client else "reply"):
                    self.refusing = self.stay_down
                    break
                if not link["dead"]:
                    sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
