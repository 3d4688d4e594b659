"""What differs between SQLite and PostgreSQL."""

import threading
from abc import ABC, abstractmethod
from datetime import datetime
from pathlib import Path

from sqlalchemy import ColumnElement, Connection, Engine, Select

from desktop.record.errors import RecordError, RecordUnusable


class Database(ABC):
    engine: Engine
    path: Path | None = None

    def __init__(self, name: str) -> None:
        self.name = name
        """The location as it may be shown or stored: never with a password."""
        self.closing = threading.Event()

    def connect(self) -> Connection:
        return self.engine.connect()

    def close(self) -> None:
        self.engine.dispose()

    @abstractmethod
    def tables(self, connection: Connection) -> set[str]: ...

    @abstractmethod
    def check_sound(self, connection: Connection) -> None:
        """Refuse a damaged record, as far as that can be seen quickly."""

    @abstractmethod
    def make_ready(self, connection: Connection) -> None:
        """Whatever must precede the transaction that creates a record."""

    @abstractmethod
    def furnish(self, connection: Connection) -> None:
        """Add to new tables the word index, and the triggers that keep them append-only."""

    @abstractmethod
    def may_alter(self, connection: Connection) -> bool:
        """Whether the tables themselves can be changed from here."""

    @abstractmethod
    def lock(self, connection: Connection) -> None:
        """Begin a transaction as the only writer."""

    @abstractmethod
    def await_standby(self, connection: Connection) -> None:
        """Return once all that this connection has read would outlive a failover."""

    @abstractmethod
    def wait_for_change(self) -> None:
        """Return when there may be new entries, and within a second in any case."""

    @abstractmethod
    def fingerprint(self, connection: Connection) -> object:
        """The same for one store under any name, and different for any copy of it."""

    def is_standby(self, connection: Connection) -> bool:
        return False

    def time(self, connection: Connection) -> datetime | None:
        """By the server's clock, if there is a server."""
        return None

    def is_write_protected(self) -> bool:
        """Whether nobody at all could write to it from this PC."""
        return False

    def is_backup(self, connection: Connection) -> bool:
        return False

    def origin(self, connection: Connection) -> str:
        """The address of the record that a backup was made from, if it says."""
        return ""

    def mark_as_backup(self, connection: Connection, origin: str) -> None:
        raise RecordUnusable(
            self.name, "a backup is made in a file; use `record copy` for a server"
        )

    def unmark(self, connection: Connection) -> None:  # noqa: B027 - only a file can be a backup
        """Make a backup into a record that can be worked."""

    def stop_waiting(self) -> None:
        self.closing.set()

    @abstractmethod
    def with_words(
        self, query: Select[tuple[int]], words: list[str]
    ) -> tuple[Select[tuple[int]], ColumnElement[int]]:
        """Keep entries with these words, the last perhaps unfinished; and say what orders them."""

    @abstractmethod
    def explain(self, error: BaseException) -> RecordError:
        """The driver's error in plain words."""
