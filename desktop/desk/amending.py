"""What the desk adds to an annulment, a retiming or a renaming, to keep its own books right."""

from collections.abc import Iterator
from datetime import datetime, time

from msgspec.structs import replace

from desktop.desk.body import (
    EntryAnnulled,
    EntryRetimed,
    LedgerAmended,
    NumberCorrected,
    body_of,
)
from desktop.desk.history import History
from desktop.desk.recall import REACH, Recalled, action_of, first_entry_about
from desktop.desk.situation import Situation, advance
from desktop.desk.standing import Standing
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.evolving.evolve import difference
from desktop.rules.refusal import Refusal
from desktop.rules.timing import depended_on, require_not_after, settled_time
from desktop.rules.wrong.annulment import can_be_undone

_Retold = list[tuple[Situation, Entry]]
"""Entries as they now stand, each with the situation that it would have been made in."""


def annulling(history: History, situation: Situation, wrong: Recalled) -> Iterator[ev.Event]:
    annulled = EntryAnnulled(wrong.entry.number, can_be_undone(situation.state, wrong.past))
    yield annulled
    if annulled.undone:
        standing = situation.ledger.standing.after(annulled, situation.entry.number + 1)
        retimed = (e.entry for e in wrong.past.events if isinstance(e, EntryRetimed))
        first = min(retimed, default=annulled.entry)
        yield _amendment(situation, _retold(history, situation, standing, first)[1])


def retiming(
    history: History, situation: Situation, wrong: Recalled, order: act.Retime, now: datetime
) -> Iterator[ev.Event]:
    """G18 holds both ways: it follows what it depends on, and comes before what depends on it."""
    number, standing = wrong.entry.number, situation.ledger.standing
    if situation.entry.number - number > REACH:
        raise Refusal("D5", "That entry is too far back to be retimed.", "Add a note instead.")
    to = _meant(situation, order.to, standing.corrected(wrong.entry).happened_at, now)
    as_it_is, _ = _retold(history, situation, standing, number)
    before = next(then for then, entry in as_it_is if entry.number == number)
    try:
        to = min(checked_time(before, wrong.past.action, wrong.past.events, to), now)
    except Refusal as too_early:
        remedy = "If that earlier entry has the wrong time too, correct it first."
        raise Refusal(too_early.rule, too_early.message, remedy) from None
    yield (retimed := EntryRetimed(number, to))
    corrected = standing.after(retimed, situation.entry.number + 1)
    retold, end = _retold(history, situation, corrected, number)
    for (was, _), (then, entry) in zip(as_it_is, retold, strict=True):
        if entry.happened_at < to and _earliest(then, entry) > _earliest(was, entry):
            at = situation.times.time(entry.happened_at)
            what = f"entry {entry.number}, at {at}, which depends on it"
            require_not_after(int(to.timestamp()), int(entry.happened_at.timestamp()), what)
    yield _amendment(situation, end)


def renaming(
    history: History, situation: Situation, events: tuple[ev.Event, ...]
) -> Iterator[ev.Event]:
    for event in events:
        if isinstance(event, ev.TrainRenamed):
            since = first_entry_about(history, situation, event.train)
            yield NumberCorrected(event.train, event.to, since)


def checked_time(
    situation: Situation, action: act.Action, events: tuple[ev.Event, ...], happened: datetime
) -> datetime:
    """Only a time that somebody gave is checked: a clock that is wrong must stop no train."""
    seconds = settled_time(
        situation.ledger.timeline,
        situation.view(action.section),
        action,
        events,
        int(happened.timestamp()),
        lambda seconds: situation.times.time(datetime.fromtimestamp(seconds, happened.tzinfo)),
    )
    return datetime.fromtimestamp(seconds, happened.tzinfo)


def _meant(situation: Situation, typed: str, was: datetime, now: datetime) -> datetime:
    try:
        meant = situation.times.nearest_occurrence(time.fromisoformat(typed.zfill(5)), was)
    except ValueError as error:
        raise Refusal("G0", str(error)) from None
    if meant > now:
        raise Refusal("G18", "That time has not come yet.", "Check the time.")
    return meant


def _earliest(before: Situation, entry: Entry) -> int:
    if (action := action_of(entry)) is None:
        return 0
    section, events = before.view(entry.section), body_of(entry).events
    needed = depended_on(before.ledger.timeline, section, action, events)
    return max((when for when, _ in needed), default=0)


def _retold(
    history: History, situation: Situation, standing: Standing, first: int
) -> tuple[_Retold, Situation]:
    """The record from an entry on, as if every correction had been right from the start."""
    first = situation.ledger.standing.reaching_back_in_time(first)
    undone, retold = standing.undone(), []
    then = history.after_entry(first - 1)
    for stored in history.record.entries(first, situation.entry.number):
        if stored.number not in undone:
            entry = standing.corrected(stored)._replace(train=stored.train)
            body = body_of(entry)
            events = tuple(each for each in body.events if not isinstance(each, LedgerAmended))
            retold.append((then, entry))
            then = advance(then, entry, replace(body, events=events))
    return retold, then


def _amendment(situation: Situation, right: Situation) -> LedgerAmended:
    old, new = situation.ledger, right.ledger
    return LedgerAmended(
        difference(old.notes, new.notes),
        difference(old.reported, new.reported),
        difference(old.left, new.left),
        difference(old.timeline, new.timeline),
    )
