"""Throwaway PostgreSQL servers on the loopback address."""

import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import psycopg

HOST = "127.0.0.1"
_ACCESS = f"""
host all admin {HOST}/32 trust
host replication admin {HOST}/32 trust
host all all {HOST}/32 scram-sha-256
"""
_names = count(1)


def binaries():
    """The folder with `initdb` in it, if PostgreSQL is installed."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return Path(found[-1]).resolve().parent if found[-1] else None


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


class Cluster:
    def __init__(self):
        self.folder = Path(mkdtemp(prefix="pilotstaff-cluster-"))
        self.data = self.folder / "data"
        # PostgreSQL will not run as root.
        self._as = {"user": "postgres"} if os.name == "posix" and os.geteuid() == 0 else {}
        if self._as:
            shutil.chown(self.folder, "postgres")
        with socket.create_server((HOST, 0)) as probe:
            self.port = probe.getsockname()[1]

    def create(self):
        self.run(binaries() / "initdb", "-Uadmin", "-EUTF8", "--no-locale", "--no-sync", "data")
        (self.data / "pg_hba.conf").write_text(_ACCESS)
        self.start()
        return self

    def follow(self, primary):
        """Become a standby, in the way that docs/centre.md describes."""
        shutil.rmtree(self.data, ignore_errors=True)
        source = f"host={HOST} port={primary.port} user=admin application_name=standby"
        self.run(binaries() / "pg_basebackup", "-d", source, "-Ddata", "-R", "-cfast", "--no-sync")
        self.start()
        return self

    def run(self, *command):
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, **self._as)

    def start(self):
        command = [binaries() / "postgres", "-Ddata", f"-h{HOST}", f"-p{self.port}", "-k", ""]
        command += ["-cwal_retrieve_retry_interval=100", "-cwal_keep_size=256"]
        for _ in range(100):
            self._server = subprocess.Popen(
                command, cwd=self.folder, stderr=subprocess.DEVNULL, **self._as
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

    def restart(self):
        self.crash()
        self.start()

    def destroy(self):
        self.crash()
        shutil.rmtree(self.folder)

    def connect(self, database="postgres", user="admin", **options):
        return psycopg.connect(
            host=HOST, port=self.port, dbname=database, user=user, autocommit=True, **options
        )

    def ask(self, statement, database="postgres"):
        with self.connect(database) as connection:
            cursor = connection.execute(statement)
            return [row[0] for row in cursor] if cursor.description else None

    def new_database(self):
        name = f"record{next(_names)}"
        self.ask(f"CREATE DATABASE {name}")
        return f"postgresql+psycopg://admin@{HOST}:{self.port}/{name}"


class Pair:
    """A primary and its synchronous standby."""

    def __init__(self):
        self.primary = Cluster().create()
        # Named before the copy is made, so that the standby wants a standby too once promoted.
        self.primary.ask("ALTER SYSTEM SET synchronous_standby_names = 'standby'")
        self.primary.ask("SELECT pg_reload_conf()")
        self.standby = Cluster().follow(self.primary)
        self.await_step()

    def url(self, database, account="admin", ports=None):
        ports = ports or (self.primary.port, self.standby.port)
        hosts = "".join(f"host={HOST}:{port}&" for port in ports)
        return f"postgresql+psycopg://{account}@/{database}?{hosts}target_session_attrs=read-write"

    def waiting_for_the_standby(self):
        return self.primary.ask("SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'")

    def fail_over(self):
        """The standby is promoted with whatever it has, and the old primary becomes its standby."""
        self.primary.crash()
        self.standby.restart()
        self.standby.ask("SELECT pg_promote()")
        self.primary, self.standby = self.standby, self.primary
        self.standby.follow(self.primary)
        self.await_step()

    def destroy(self):
        self.primary.destroy()
        self.standby.destroy()

    def await_step(self):
        in_step = "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'"
        wait_until(lambda: self.primary.ask(in_step))
