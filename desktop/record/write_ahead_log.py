"""The `-wal` file beside a SQLite record, where its newest entries are."""

import os
import sqlite3
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

LONGEST = 4_000_000
"""Bytes. It is about where SQLite would checkpoint by itself."""


class WriteAheadLog:
    """Holds the file open on a connection of its own, so that it never goes of its own accord."""

    def __init__(self, record: Path, connect: Callable[[], sqlite3.Connection]) -> None:
        self._path, self._connect = Path(f"{record}-wal"), connect
        self._holder: sqlite3.Connection | None = None
        self._held: os.stat_result | None = None
        self._deleted = False
        self._turn = threading.RLock()

    @property
    def size(self) -> int | None:
        return found.st_size if (found := self._look()) else None

    @property
    def is_held(self) -> bool:
        return self._holder is not None

    def hold(self) -> None:
        with self._turn, suppress(sqlite3.Error):
            if self._holder is None and self._look():
                holder = self._connect()
                try:
                    holder.execute("PRAGMA user_version")
                except sqlite3.Error:
                    holder.close()
                    raise
                self._holder, self._held = holder, self._look()

    def was_deleted(self) -> bool:
        """If so, what it held is put into the record, while our handle can still read it."""
        with self._turn:
            if self._held and not self._deleted:
                found = self._look()
                self._deleted = not (found and os.path.samestat(found, self._held))
                if found is None:
                    self.checkpoint("FULL")
            return self._deleted

    def checkpoint(self, mode: str = "PASSIVE") -> None:
        with self._turn, suppress(sqlite3.Error):
            if self._holder:
                self._holder.execute(f"PRAGMA wal_checkpoint({mode})")

    def let_go(self) -> None:
        with self._turn:
            if self._holder:
                self._holder.close()
            self._holder, self._held, self._deleted = None, None, False

    def _look(self) -> os.stat_result | None:
        try:
            return self._path.stat()
        except OSError:
            return None
