"""The one door. Wizards, drills and exercises all act through a `Desk`."""

import threading
from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

import msgspec

from desktop.desk.body import Body, Form, RecordOpened, Refused, Step, body_of
from desktop.desk.clock import Clock, system_clock
from desktop.desk.drafting import Draft, draft_action, tidied
from desktop.desk.history import History
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation, advance, freeze
from desktop.desk.text import printable
from desktop.railway.network import Network
from desktop.record.entry import Entry, stamp
from desktop.record.errors import CommitInDoubt, RecordUnavailable
from desktop.record.store import Reader, Record, Writer
from desktop.rules.actions import Action
from desktop.rules.decide import decide
from desktop.rules.events import Event
from desktop.rules.refusal import Refusal

PRACTICE_AUTHOR = "Practice controller"
SNAPSHOT_EVERY = 500
_CLOCK_SLACK_SECONDS = 60

Compose = Callable[[Situation, datetime], Draft]
"""Given the latest situation and the time, says what to enter; or raises a `Refusal`."""


class Outcome(NamedTuple):
    entry: Entry
    refusal: Refusal | None
    forms: tuple[Form, ...]


class Change(NamedTuple):
    situation: Situation
    entries: list[Entry]
    rewound: bool = False
    """The record no longer holds what this desk had read: it has been restored or replaced."""


class _Doubt(NamedTuple):
    entry: Entry
    about: object


class Desk:
    def __init__(self, record: Record, clock: Clock = system_clock) -> None:
        self.record = record
        self.clock = clock
        self.history = History(record)
        start = self.history.start(newest := record.newest())
        self.situation = self.history.replay(start, record.entries(start.entry.number + 1, newest))
        self._opened_slowly = newest - start.entry.number > SNAPSHOT_EVERY
        self.user = "" if self.situation.ledger.live else PRACTICE_AUTHOR
        self.listeners: list[Callable[[Change], None]] = []
        self._turn = threading.RLock()
        self._doubt: _Doubt | None = None

    @classmethod
    def begin(cls, record: Record, network: Network, clock: Clock = system_clock) -> "Desk":
        """A desk on a practice record, which is opened on `network` if it is still empty."""
        text = f"Practice record opened on {network.name}."
        body = Body(events=(RecordOpened(False, network),))
        open_record(record, Draft("open", text, body, author=PRACTICE_AUTHOR), clock())
        return cls(record, clock)

    def would_refuse(self, action: Action) -> Refusal | None:
        """Ask without acting, on what this desk last heard."""
        situation = self.situation
        action = tidied(action)
        verdict = forbidden(situation, self.user, action) or decide(situation.state, action)
        return verdict if isinstance(verdict, Refusal) else None

    def act(
        self,
        action: Action,
        steps: tuple[Step, ...] = (),
        progress: tuple[Event, ...] = (),
        happened: datetime | None = None,
    ) -> Outcome:
        """Decide against the latest committed state, and record the result, refused or not."""

        def compose(situation: Situation, now: datetime) -> Draft:
            return draft_action(situation, self.user, action, steps, progress, now, happened)

        entry = self.commit(compose, about=action)
        body = body_of(entry)
        return Outcome(entry, _refusal(body.refused), body.forms)

    def commit(self, compose: Compose, about: object = None) -> Entry:
        """Append one entry. It is durable before this returns or any listener hears of it.

        If the last commit's fate was unknown and it turns out to have been made, then asking
        again `about` the same thing gives that entry and makes no second one.
        """
        if self.record.is_backup:
            raise RecordUnavailable(self.record.name, "it is a backup; restore it to work on it")
        with self._turn:
            try:
                with self.record.writing() as writer:
                    self._catch_up(writer)
                    landed, self._doubt = self._landed(writer), None
                    if landed and about and landed.about == about:
                        return landed.entry
                    after = self._append(writer, compose)
                    self._doubt = _Doubt(after.entry, about)
            except CommitInDoubt as error:
                return self._ask_again(error)
            self._doubt = None
            self._publish(Change(after, [after.entry]))
            return after.entry

    def refresh(self) -> None:
        """Take in whatever other desks have entered."""
        with self._turn, self.record.reading() as reader:
            self._catch_up(reader)

    def _append(self, writer: Writer, compose: Compose) -> Situation:
        now, last = self.clock(), self.situation.entry
        draft = compose(self.situation, now)
        if (last.entered_at - now).total_seconds() > _CLOCK_SLACK_SECONDS:
            draft = draft._replace(text=f"{draft.text} (The clock is behind the previous entry.)")
        entry = as_entry(draft, last.number + 1, now, self.user).chained_to(last.hash)
        # Folded before it is written: an entry that could not be replayed must never be stored.
        after = advance(self.situation, entry, body_of(entry))
        _store(writer, entry, draft)
        # After an upgrade the old snapshots are of no use, and the next one should not wait.
        if entry.number % SNAPSHOT_EVERY == 0 or self._opened_slowly:
            self._opened_slowly = False
            writer.keep_snapshot(entry, freeze(after))
        return after

    def _ask_again(self, error: CommitInDoubt) -> Entry:
        """Becoming the writer again waits out the lost commit, so what we then read is final."""
        try:
            with self.record.writing() as writer:
                self._catch_up(writer)
                landed = self._landed(writer)
        except RecordUnavailable:
            raise error from None
        self._doubt = None
        if landed:
            return landed.entry
        raise RecordUnavailable(self.record.name, error.cause)

    def _landed(self, writer: Writer) -> _Doubt | None:
        """The commit that was in doubt, if it was made after all."""
        doubt = self._doubt
        if doubt and writer.page(doubt.entry.number, doubt.entry.number) == [doubt.entry]:
            return doubt
        return None

    def _catch_up(self, reader: Reader) -> None:
        while True:
            page = reader.page(self.situation.entry.number)
            if page[:1] != [self.situation.entry]:
                self._publish(Change(self.history.after_entry(reader.newest()), [], rewound=True))
            elif entries := page[1:]:
                self._publish(Change(self.history.replay(self.situation, entries), entries))
            else:
                return

    def _publish(self, change: Change) -> None:
        self.situation = change.situation
        for listener in list(self.listeners):
            listener(change)


def open_record(record: Record, first: Draft, now: datetime) -> bool:
    """Make a record's first entry. False if it already has one."""
    if record.newest():
        return False
    with record.writing() as writer:
        if writer.newest():
            return False
        _store(writer, as_entry(first, 1, now, first.author).chained_to(""), first)
    return True


def as_entry(draft: Draft, number: int, now: datetime, user: str) -> Entry:
    return Entry(
        number=number,
        happened=stamp(draft.happened or now),
        entered=stamp(now),
        author=draft.author or user,
        kind=draft.kind,
        section=draft.section,
        train=draft.train,
        forms=draft.forms,
        text=printable(draft.text),
        body=msgspec.json.encode(draft.body, order="deterministic").decode(),
    )


def _store(writer: Writer, entry: Entry, draft: Draft) -> None:
    if draft.password_hash:
        writer.keep_password_hash(draft.password_hash)
    writer.append([entry])


def _refusal(refused: Refused | None) -> Refusal | None:
    return Refusal(refused.rule, refused.message, refused.remedy) if refused else None
