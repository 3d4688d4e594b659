"""The one door. Wizards, drills and exercises all act through a `Desk`."""

import threading
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import NamedTuple

import msgspec

from desktop.desk.body import Body, EntryKind, RecordOpened, Step, body_of, declaring
from desktop.desk.clock import Clock, system_clock
from desktop.desk.drafting import EntryDraft, draft_action, foreseen
from desktop.desk.form import Form
from desktop.desk.history import History
from desktop.desk.permissions import check_not_moved
from desktop.desk.situation import Situation, advance
from desktop.desk.snapshots import freeze
from desktop.desk.text import printable
from desktop.railway.network import Network
from desktop.record.entry import Entry, stamp
from desktop.record.errors import CommitInDoubt, RecordUnavailable
from desktop.record.store import Query, Reader, Record, Writer
from desktop.rules.actions import Action
from desktop.rules.events import Event
from desktop.rules.refusal import Refusal

PRACTICE_AUTHOR = "Practice controller"
PREVIOUS_SHIFT = "Previous shift"
SNAPSHOT_EVERY = 500
_CLOCK_SLACK_SECONDS = 60
_REFRESH_WAIT_SECONDS = 1.0

Compose = Callable[[Situation, datetime], EntryDraft]
"""Given the latest situation and the time, says what to enter; or raises a `Refusal`."""


class Outcome(NamedTuple):
    entry: Entry
    refusal: Refusal | None
    forms: tuple[Form, ...]
    """Those that have still to reach their holders."""


class Change(NamedTuple):
    situation: Situation
    entries: list[Entry]
    rewound: bool = False
    """The record no longer holds what this desk had read: it has been restored or replaced."""


class _Unsettled(NamedTuple):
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
        self._unsettled: _Unsettled | None = None
        self._known_durable = False

    @classmethod
    def begin(cls, record: Record, network: Network, clock: Clock = system_clock) -> "Desk":
        """A desk on a practice record, which is opened on `network` if it is still empty."""
        text = f"Practice record opened on {network.name}."
        body = Body(events=(RecordOpened(False, network.all_open), *declaring(network)))
        open_record(record, EntryDraft(EntryKind.OPEN, text, body, author=PRACTICE_AUTHOR), clock())
        return cls(record, clock)

    @property
    def actor(self) -> "Actor":
        """Whoever sits here at this moment. Take it when they ask, and not when the work is run."""
        return Actor(self, self.user)

    def commit(self, author: str, compose: Compose, about: object = None) -> Entry:
        """Append one entry. It is durable before this returns or any listener hears of it.

        If the last commit's fate was unknown and it turns out to have been made, then asking
        again `about` the same thing gives that entry and makes no second one.
        """
        with self._turn:
            again = about and self._unsettled and self._unsettled.about == about
            if again and (landed := self._settle()) and not self._overtaken(landed):
                return landed
            try:
                return self._enter(author, compose, about)
            except CommitInDoubt as error:
                if landed := self._settle():
                    return landed
                raise RecordUnavailable(self.record.name, error.cause) from None

    def refresh(self) -> None:
        """Take in whatever other desks have entered, unless a long commit is about to."""
        if self._turn.acquire(timeout=_REFRESH_WAIT_SECONDS):
            try:
                with self.record.reading() as reader:
                    self._take_in(reader)
            finally:
                self._turn.release()

    def _enter(self, author: str, compose: Compose, about: object) -> Entry:
        if self.record.is_backup:
            raise RecordUnavailable(self.record.name, "it is a backup; restore it to work on it")
        with self.record.writing() as writer:
            missed = list(self._missed(writer))
            after = self._append(
                writer, missed[-1].situation if missed else self.situation, author, compose
            )
            self._unsettled = _Unsettled(after.entry, about)
        self._unsettled = None
        self._publish([*missed, Change(after, [after.entry])])
        return after.entry

    def _append(
        self, writer: Writer, before: Situation, author: str, compose: Compose
    ) -> Situation:
        check_not_moved(before)
        now, last = self.clock(), before.entry
        draft = compose(before, now)
        if (last.entered_at - now).total_seconds() > _CLOCK_SLACK_SECONDS:
            draft = draft._replace(text=f"{draft.text} (The clock is behind the previous entry.)")
        entry = as_entry(draft, last.number + 1, now, author).chained_to(last.hash)
        # Folded before it is written: an entry that could not be replayed must never be stored.
        after = advance(before, entry, body_of(entry))
        _store(writer, entry, draft)
        # After an upgrade the old snapshots are of no use, and the next one should not wait.
        if entry.number % SNAPSHOT_EVERY == 0 or self._opened_slowly:
            self._opened_slowly = False
            writer.keep_snapshot(entry, freeze(after))
        return after

    def _settle(self) -> Entry | None:
        """The entry whose fate was unknown, if it was made after all.

        Becoming the writer again waits out the lost commit, so what we then read is final.
        """
        assert self._unsettled is not None
        entry = self._unsettled.entry
        try:
            with self.record.writing() as writer:
                landed = writer.page(entry.number, entry.number) == [entry]
                self._take_in(writer)
        except RecordUnavailable as error:
            raise CommitInDoubt(self.record.name, error.cause) from None
        self._unsettled = None
        return entry if landed else None

    def _overtaken(self, entry: Entry) -> bool:
        """Another desk may have undone it since, and then asking again is a new request."""
        later = Query(sections=(entry.section,), after=entry.number)
        return bool(entry.section and self.record.search(later, 1))

    def _take_in(self, reader: Reader) -> None:
        missed = list(self._missed(reader))
        if missed or not self._known_durable:
            reader.await_standby()
        self._publish(missed)

    def _missed(self, reader: Reader) -> Iterator[Change]:
        situation = self.situation
        while (page := reader.page(situation.entry.number)) != [situation.entry]:
            if page[:1] == [situation.entry]:
                situation = self.history.replay(situation, page[1:])
                yield Change(situation, page[1:])
            else:
                situation = self.history.after_entry(reader.newest())
                yield Change(situation, [], rewound=True)

    def _publish(self, changes: list[Change]) -> None:
        self._known_durable = True
        for change in changes:
            self.situation = change.situation
            for listener in list(self.listeners):
                listener(change)


class Actor(NamedTuple):
    """One person at a desk. Every entry is made as somebody, who is passed in."""

    desk: Desk
    name: str
    called_off: threading.Event | None = None
    """If it is set before their entry is made, none is."""

    def act(
        self,
        action: Action,
        steps: tuple[Step, ...] = (),
        progress: tuple[Event, ...] = (),
        happened: datetime | None = None,
    ) -> Outcome:
        """Decide against the latest committed state, and record the result, refused or not."""

        def compose(situation: Situation, now: datetime) -> EntryDraft:
            history = self.desk.history
            return draft_action(
                situation, self.name, action, steps, progress, now, happened, history
            )

        entry = self.commit(compose, about=action)
        body = body_of(entry)
        refused = body.refused if entry.kind == EntryKind.REFUSED else None
        forms = tuple(each for each in body.forms if not each.on_paper)
        return Outcome(entry, refused.as_refusal() if refused else None, forms)

    def commit(self, compose: Compose, about: object = None) -> Entry:
        def unless_called_off(situation: Situation, now: datetime) -> EntryDraft:
            if self.called_off and self.called_off.is_set():
                raise Refusal("G0", "It was cancelled, and nothing was recorded.")
            return compose(situation, now)

        return self.desk.commit(self.name, unless_called_off, about)

    def would_refuse(self, action: Action) -> Refusal | None:
        """Ask without acting, on what the desk last heard."""
        verdict = foreseen(self.desk.situation, self.name, action)
        return verdict if isinstance(verdict, Refusal) else None

    def would_become(self, action: Action) -> Situation:
        """As things would stand afterwards. Its `entry` is the one that would be made."""
        before, now = self.desk.situation, self.desk.clock()
        draft = draft_action(before, self.name, action, (), (), now, None, self.desk.history)
        return advance(before, as_entry(draft, before.entry.number + 1, now, self.name), draft.body)


def open_record(record: Record, first: EntryDraft, now: datetime) -> bool:
    """Make a record's first entry. False if it already has one."""
    if record.newest():
        return False
    with record.writing() as writer:
        if writer.newest():
            return False
        _store(writer, as_entry(first, 1, now, first.author).chained_to(""), first)
    return True


def as_entry(draft: EntryDraft, number: int, now: datetime, user: str) -> Entry:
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


def _store(writer: Writer, entry: Entry, draft: EntryDraft) -> None:
    if draft.password_hash:
        writer.keep_password_hash(draft.password_hash)
    writer.append([entry])
