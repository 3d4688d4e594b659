"""The newest entry that this PC has seen of each live record, and where.

A record that was restored, failed over or copied by hand verifies like any other. Only
something outside it can tell that its end is missing.
"""

import logging
import os
from contextlib import suppress
from pathlib import Path

import msgspec

from desktop.desk.body import EntryKind
from desktop.desk.desk import Change, Desk
from desktop.files.settings import data_folder
from desktop.record.entry import Entry
from desktop.record.store import Record


class Bookmark(msgspec.Struct, frozen=True):
    address: str
    number: int
    hash: str

    @classmethod
    def of(cls, record: Record) -> "Bookmark | None":
        try:
            return msgspec.json.decode(_file(record.identity).read_bytes(), type=cls)
        except (OSError, ValueError):
            return None

    @classmethod
    def place(cls, record: Record) -> None:
        """Note where the record is now, without forgetting how far it had got."""
        if seen := cls.of(record) or record.entry(1):
            cls(record.address, seen.number, seen.hash).save(record.identity)

    def marks(self, entry: Entry | None) -> bool:
        return entry is not None and entry.hash == self.hash

    def save(self, identity: str) -> None:
        # Not synced to disk, since it is rewritten for every entry and losing it loses no entry.
        path = _file(identity)
        scratch = path.with_suffix(f".{os.getpid()}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            scratch.write_bytes(msgspec.json.encode(self))
            scratch.replace(path)
        except OSError as error:
            logging.getLogger(__name__).warning("The bookmark could not be saved: %s", error)


class LossWatch:
    """Warns of missing entries until someone at this desk has dealt with it and made a note."""

    def __init__(self, desk: Desk) -> None:
        self._desk, record, situation = desk, desk.record, desk.situation
        self._kept = situation.ledger.live and not (record.is_backup or situation.moved_to)
        self._identity = record.identity
        self._seen = self._at(situation.entry)
        earlier = Bookmark.of(record) if self._kept else None
        self._lost = (
            earlier if earlier and not earlier.marks(record.entry(earlier.number)) else None
        )
        self._damaged = self._kept and earlier is None and _file(self._identity).exists()

    @property
    def warning(self) -> str:
        if self._damaged:
            return (
                "This PC’s bookmark is damaged, so it cannot tell whether the record lacks recent "
                "entries. Click here to take stock, or add a note once you have checked."
            )
        if self._lost is None:
            return ""
        elsewhere = self._lost.address != self._seen.address
        return (
            "The record has been restored or replaced, and lacks recent entries: this desk saw "
            f"entry {self._lost.number}{f' at {self._lost.address}' if elsewhere else ''}. "
            "Click here to take stock."
        )

    def follow(self, change: Change) -> None:
        if change.rewound:
            self._lost = self._lost or self._seen
        for entry in change.entries:
            checked = (entry.kind, entry.author) == (EntryKind.NOTE, self._desk.user)
            if checked:
                self._damaged = False
            if self._lost and (checked or self._lost.marks(entry)):
                self._lost = None
        self._seen = self._at(change.situation.entry)

    def save(self) -> None:
        if self._kept and not self._damaged:
            (self._lost or self._seen).save(self._identity)

    def _at(self, entry: Entry) -> Bookmark:
        return Bookmark(self._desk.record.address, entry.number, entry.hash)


def bookmarked() -> list[str]:
    """Everywhere that this PC last saw a live record, the latest first."""
    found = []
    for file in _file("*").parent.glob("*.json"):
        with suppress(OSError, ValueError):
            address = msgspec.json.decode(file.read_bytes(), type=Bookmark).address
            found.append((file.stat().st_mtime, address))
    return [address for _, address in sorted(found, reverse=True)]


def _file(identity: str) -> Path:
    return data_folder() / "bookmarks" / f"{identity}.json"
