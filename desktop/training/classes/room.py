"""What a class says to itself, kept in a store like any record's: a file, or PostgreSQL."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec

from desktop.desk.clock import system_clock
from desktop.desk.history import TRAINING_ROOM
from desktop.railway.network import Network
from desktop.record.entry import Entry, stamp
from desktop.record.errors import RecordUnusable
from desktop.record.store import Record
from desktop.training.results import Result
from desktop.training.session import Mode


class Note(msgspec.Struct, frozen=True, tag=True):
    pass


class Task(msgspec.Struct, frozen=True):
    title: str
    text: str
    network: Network


class CourseSet(Note, frozen=True):
    mode: Mode
    tasks: tuple[Task, ...]


class Order(Note, frozen=True):
    to: tuple[str, ...]
    """Nobody named means everybody."""
    pause: bool | None = None
    trouble: str = ""

    def is_for(self, trainee: str) -> bool:
        return not self.to or trainee in self.to


class Joined(Note, frozen=True):
    pass


class Bulletin(Note, frozen=True, tag="Standing"):
    """How a trainee is getting on, with the entries that they have made since the last.

    Its tag is the name that class stores know it by.
    """

    course: int
    """The number of the note that set it."""
    task: int
    result: Result
    now: datetime
    clock: str
    """That time, as the railway tells it."""
    goals: tuple[int, int]
    paused: bool
    troubles: tuple[str, ...]
    entries: tuple[Entry, ...] = ()
    finished: bool = False
    pdf: bytes = b""


AnyNote = CourseSet | Order | Joined | Bulletin
_decoder = msgspec.json.Decoder(AnyNote)


class Room:
    def __init__(self, location: str | Path, *, create: bool = False) -> None:
        self.record = Record(location, create=create)
        self._read = 1
        try:
            if create:
                self._open()
            first = self.record.entry(1)
            if first is None or first.kind != TRAINING_ROOM:
                cause = (
                    "holds a railway’s record, and not a class"
                    if first
                    else "has no class in it yet"
                )
                raise RecordUnusable(self.record.name, cause)
        except BaseException:
            self.record.close()
            raise

    def say(self, author: str, notes: Sequence[Note]) -> None:
        with self.record.writing() as writer:
            newest = writer.newest()
            (last,) = writer.page(newest, newest)
            for note in notes:
                last = _entry(last.number + 1, author, type(note).__name__, note).chained_to(
                    last.hash
                )
                writer.append([last])

    def news(self) -> list[tuple[int, str, AnyNote]]:
        """Each with its number and author. One that a later version made up is passed over."""
        found = []
        for entry in list(self.record.entries(self._read + 1)):
            self._read = entry.number
            with suppress(msgspec.DecodeError):
                found.append((entry.number, entry.author, _decoder.decode(entry.body)))
        return found

    def _open(self) -> None:
        if not self.record.newest():
            with self.record.writing() as writer:
                if not writer.newest():
                    writer.append([_entry(1, "Instructor", TRAINING_ROOM, {}).chained_to("")])


def _entry(number: int, author: str, kind: str, body: object) -> Entry:
    now = stamp(system_clock())
    return Entry(number, now, now, author, kind, "", "", "", "", msgspec.json.encode(body).decode())
