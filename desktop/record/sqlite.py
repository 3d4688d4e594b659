"""A record in a SQLite file, for one PC."""

import os
import sqlite3
import time
from pathlib import Path, PurePath

from sqlalchemy import (
    ColumnElement,
    Connection,
    Integer,
    QueuePool,
    Select,
    column,
    create_engine,
    table,
)
from sqlalchemy.exc import OperationalError

from desktop.files import disk
from desktop.record import write_ahead_log
from desktop.record.database import Database
from desktop.record.errors import RecordError, RecordUnavailable, RecordUnusable
from desktop.record.schema import entries
from desktop.record.write_ahead_log import WriteAheadLog

LOCK_WAIT_SECONDS = 4.0
_POLL_SECONDS = 0.2
_BACKUP = 1
# Checking every page takes about 10 ms a megabyte; `record verify` does larger files.
_LARGEST_CHECKED_ON_OPENING = 8_000_000

_FURNISHINGS = (
    "CREATE VIRTUAL TABLE words USING fts5"
    "(text, content=entries, content_rowid=number, columnsize=0, detail=none, prefix='1 2 3')",
    "CREATE TRIGGER index_words AFTER INSERT ON entries"
    " BEGIN INSERT INTO words(rowid, text) VALUES (new.number, new.text); END",
    *(
        f"CREATE TRIGGER no_{change.lower()} BEFORE {change} ON entries"
        " BEGIN SELECT RAISE(ABORT, 'the record is append-only'); END"
        for change in ("UPDATE", "DELETE")
    ),
)
_words = table("words", column("rowid", Integer), column("words"))

_LOG_DELETED = (
    "its -wal file has been deleted while in use; close every desk and board on this record, "
    "start again, and check that the last entries are there"
)
_UNAVAILABLE = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk would not take the write; it may be full or failing",
    sqlite3.SQLITE_READONLY: "the file is read-only",
    sqlite3.SQLITE_BUSY: "another program has the file locked",
    sqlite3.SQLITE_LOCKED: "another program has the file locked",
    sqlite3.SQLITE_CANTOPEN: "the file cannot be opened; check its folder and permissions",
}
_FOR_WANT_OF_ROOM = (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN)


def sqlite_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so a Windows share's server goes in the path instead."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


class SqliteFile(Database):
    path: Path

    def __init__(self, path: Path, *, create: bool, read_only: bool) -> None:
        super().__init__(str(path))
        self.path = path.absolute()
        self._frozen = False
        self._read_only = read_only
        try:
            if create and not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch()
            self._identity = self._identify()
        except OSError as error:
            raise RecordUnusable(self.name, f"cannot be opened ({error.strerror})") from error
        self._log = WriteAheadLog(self.path.resolve(), self._open)
        self.engine = create_engine("sqlite://", creator=self._open, poolclass=QueuePool)

    def _identify(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_dev, status.st_ino

    def is_write_protected(self) -> bool:
        return not (os.access(self.path.parent, os.W_OK) and os.access(self.path, os.W_OK))

    def _open(self) -> sqlite3.Connection:
        uri = f"{sqlite_uri(self.path)}?mode=rw"
        unused = self._log.size is None
        no_room = not (self._log.size or self._log.is_held) and disk.is_full(self.path.parent)
        if no_room or (unused and self.is_write_protected()):
            # Nothing is in its log, and we could not make the files that sharing needs.
            uri += "&immutable=1"
        connection = sqlite3.connect(
            uri, uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            connection.execute("PRAGMA synchronous=FULL")
            connection.execute("PRAGMA fullfsync=ON")
            connection.execute("PRAGMA wal_autocheckpoint=0")  # See `lock`.
            connection.execute(f"PRAGMA journal_size_limit={write_ahead_log.LONGEST}")
            connection.execute(f"PRAGMA query_only={self._read_only}")
        except sqlite3.Error:
            connection.close()
            raise
        self._frozen = "immutable" in uri
        return connection

    def connect(self) -> Connection:
        # An open handle outlives its file, and would go on taking entries that nobody can find.
        try:
            identity = self._identify()
        except OSError as error:
            raise RecordUnavailable(self.name, "the file has been moved or removed") from error
        if identity != self._identity or self._frozen:
            self.close()
            self._identity = identity
        if self._log.was_deleted():
            raise RecordUnavailable(self.name, _LOG_DELETED)
        connection = self.engine.connect()
        if not self._frozen:
            self._log.hold()
        return connection

    def close(self) -> None:
        self._log.let_go()
        super().close()

    def fingerprint(self, connection: Connection) -> object:
        return self._identity

    def tables(self, connection: Connection) -> set[str]:
        query = "SELECT name FROM sqlite_master WHERE type = 'table'"
        return set(connection.exec_driver_sql(query).scalars())

    def check_sound(self, connection: Connection) -> None:
        small = self.path.stat().st_size <= _LARGEST_CHECKED_ON_OPENING
        if small and connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() != "ok":
            raise RecordUnusable(self.name, "is damaged; restore it from a backup")

    def is_backup(self, connection: Connection) -> bool:
        return connection.exec_driver_sql("PRAGMA user_version").scalar() == _BACKUP

    def origin(self, connection: Connection) -> str:
        if "origin" not in self.tables(connection):
            return ""
        return str(connection.exec_driver_sql("SELECT address FROM origin").scalar() or "")

    def mark_as_backup(self, connection: Connection, origin: str) -> None:
        self.unmark(connection)
        connection.exec_driver_sql(f"PRAGMA user_version = {_BACKUP}")
        connection.exec_driver_sql("CREATE TABLE origin (address TEXT NOT NULL)")
        connection.exec_driver_sql("INSERT INTO origin VALUES (?)", (origin,))

    def unmark(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA user_version = 0")
        connection.exec_driver_sql("DROP TABLE IF EXISTS origin")

    def make_ready(self, connection: Connection) -> None:
        # SQLite does not wait its turn for this one, so two desks starting together must retry.
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        while True:
            try:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            except OperationalError as error:
                if _code(error.orig) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)
            else:
                return

    def furnish(self, connection: Connection) -> None:
        for statement in _FURNISHINGS:
            connection.exec_driver_sql(statement)

    def may_alter(self, connection: Connection) -> bool:
        return not (self._read_only or self.is_write_protected())

    def lock(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        self._log.hold()
        if (self._log.size or 0) > write_ahead_log.LONGEST:
            # Up to 3.51.2, a checkpoint that races a commit can lose that commit: it is SQLite's
            # "WAL-reset bug". So one is made only here, while nobody else can write.
            self._log.checkpoint()
            connection.exec_driver_sql("ROLLBACK")  # Only a new transaction can reuse the log.
            connection.exec_driver_sql("BEGIN IMMEDIATE")

    def await_standby(self, connection: Connection) -> None:
        """A file has none."""

    def wait_for_change(self) -> None:
        self.closing.wait(_POLL_SECONDS)

    def with_words(
        self, query: Select[tuple[int]], words: list[str]
    ) -> tuple[Select[tuple[int]], ColumnElement[int]]:
        pattern = " ".join(f'"{word}"' for word in words) + "*"
        joined = query.join_from(_words, entries, _words.c.rowid == entries.c.number)
        return joined.where(_words.c.words.match(pattern)), _words.c.rowid

    def explain(self, error: BaseException) -> RecordError:
        code = _code(error)
        if code in _FOR_WANT_OF_ROOM and disk.is_full(self.path.parent):
            code = sqlite3.SQLITE_FULL
        if code in _UNAVAILABLE:
            return RecordUnavailable(self.name, _UNAVAILABLE[code])
        if code == sqlite3.SQLITE_NOTADB:
            return RecordUnusable(self.name, "is not a Pilotstaff record")
        return RecordUnusable(self.name, f"is damaged ({error}); restore it from a backup")


def _code(error: BaseException | None) -> int:
    """The primary result code, without the detail that SQLite adds in the higher bits."""
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF
