"""Rebuilding the situation at any entry, from the nearest snapshot before it."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

import msgspec

from desktop.desk.body import (
    BlankAdopted,
    Body,
    NetworkRevised,
    RecordOpened,
    TimetableAdopted,
    body_of,
)
from desktop.desk.own_blank import OwnBlank
from desktop.desk.situation import Situation, advance, opening
from desktop.desk.snapshots import unpack
from desktop.railway.network import Network
from desktop.railway.timetable.timetable import Timetable
from desktop.record.entry import Entry
from desktop.record.errors import RecordEmpty, RecordUnusable
from desktop.record.store import Record
from desktop.rules.events import Event

TRAINING_ROOM = "training-room"
"""The first kind of entry in a store that holds a class."""
E = TypeVar("E", bound=Event)


class History:
    def __init__(self, record: Record) -> None:
        self.record = record
        self._networks: dict[str, Network] = {}
        self._bulky: dict[str, tuple[Event, ...]] = {}
        self._last: Situation | None = None

    def after_entry(self, number: int) -> Situation:
        """The last one made is a good start, since a graph or a replay soon wants one near it."""
        start, last = self.start(number), self._last
        nearer = last and start.entry.number < last.entry.number <= number
        if last and nearer and self.record.entry(last.entry.number) == last.entry:
            start = last
        self._last = found = self.replay(start, self.record.entries(start.entry.number + 1, number))
        return found

    def at(self, instant: datetime) -> Situation:
        """What the desk knew at an instant; before the record was opened, its first state."""
        with self.record.reading() as reader:
            number = reader.entered_by(instant)
        return self.after_entry(max(number, 1))

    def replay(self, situation: Situation, entries: Iterable[Entry]) -> Situation:
        for entry in entries:
            if not entry.follows(situation.entry.number, situation.entry.hash):
                raise self._damaged(situation.entry.number + 1)
            situation = advance(situation, entry, self._body(entry))
        return situation

    def network(self, number: int) -> Network:
        """The network that the entry of this number brought in."""
        entry = self.record.entry(number)
        if entry is None:
            raise self._damaged(number)
        if entry.hash not in self._networks:
            match self._body(entry).events:
                case (RecordOpened(network=network) | NetworkRevised(network=network), *_):
                    self._networks[entry.hash] = network
                case _:
                    raise self._damaged(number)
        return self._networks[entry.hash]

    def timetable(self, number: int) -> Timetable:
        """The timetable that the entry of this number brought in."""
        return self._brought_in(number, TimetableAdopted).timetable

    def blank(self, number: int) -> OwnBlank:
        """The railway's own blank that the entry of this number brought in."""
        if blank := self._brought_in(number, BlankAdopted).blank:
            return blank
        raise self._damaged(number)

    def _brought_in(self, number: int, kind: type[E]) -> E:
        entry = self.record.entry(number)
        if entry and entry.hash not in self._bulky:
            self._bulky[entry.hash] = self._body(entry).events
        for event in self._bulky[entry.hash] if entry else ():
            if isinstance(event, kind):
                return event
        raise self._damaged(number)

    def start(self, number: int) -> Situation:
        """The latest situation up to an entry that can be had without replaying."""
        with self.record.reading() as reader:
            snapshot = reader.snapshot(number)
        if snapshot and (frozen := unpack(snapshot.data)):
            return frozen.thaw(self.network(frozen.ledger.network_entry), snapshot.entry)
        first = self.record.entry(1)
        if first is None and not self.record.newest():
            raise RecordEmpty(
                self.record.name, "has no entries yet: open a live record in it, or copy one in"
            )
        if first and first.kind == TRAINING_ROOM:
            raise RecordUnusable(
                self.record.name, "holds a class, and no railway: join it from Training"
            )
        if first is None or not first.follows(0, ""):
            raise self._damaged(1)
        match self._body(first).events:
            case (RecordOpened(live), *others):
                start = opening(first, RecordOpened(live, self.network(1)))
                return advance(start, first, Body(events=tuple(others)))
        raise self._damaged(1)

    def _body(self, entry: Entry) -> Body:
        try:
            return body_of(entry)
        except msgspec.DecodeError as error:
            cause = f"entry {entry.number} was made by a newer version of Pilotstaff ({error})"
            raise RecordUnusable(self.record.name, cause) from error

    def _damaged(self, number: int) -> RecordUnusable:
        cause = f"is damaged: entry {number} is missing or has been changed; restore a backup"
        return RecordUnusable(self.record.name, cause)
