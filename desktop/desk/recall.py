"""Finding the entry that is to be taken back or retimed, and all that has happened since."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import msgspec

from desktop.desk.body import EntryKind, body_of
from desktop.desk.history import History
from desktop.desk.situation import Situation, advance
from desktop.railway.numbers import number_key
from desktop.railway.tokens import half_of
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.wrong.annulment import Past, Subjects, subjects_of

REACH = 10_000
"""An entry further back than this is taken to have been built on."""
_PAGE = 100


class Recalled(NamedTuple):
    entry: Entry
    past: Past
    resting: tuple[Entry, ...] = ()
    """The later entries that have been built on it."""


def action_of(entry: Entry) -> act.Action | None:
    """What an entry says was done. A refusal says that nothing was."""
    asked = body_of(entry).action
    if entry.kind == EntryKind.REFUSED or asked.get("do") not in act.ACTIONS:
        return None
    return msgspec.convert(asked, act.ACTIONS[asked["do"]])


def recall(history: History, situation: Situation, order: act.EntryAction) -> Recalled | None:
    if (entry := find(history, situation, order)) is None:
        return None
    action, body = action_of(entry), body_of(entry)
    assert action
    before = history.after_entry(entry.number - 1)
    standing = situation.ledger.standing
    renamed = {name: standing.number(name, entry.number) for name in standing.renamed}
    later, own = (
        _changes_since(history, situation, before, entry),
        subjects_of(entry.section, body.events),
    )
    since = None if later is None else reduce(Subjects.together_with, later.values(), Subjects())
    resting = tuple(each for each, changed in (later or {}).items() if own.meets(changed))
    after = advance(before, entry, body).state
    changes = tuple(_trains_changed(history, situation, entry))
    past = Past(action, body.events, before.state, after, since, renamed, changes)
    return Recalled(entry, past, resting)


def find(history: History, situation: Situation, order: act.EntryAction) -> Entry | None:
    """The latest that fits, and still stands."""
    standing = situation.ledger.standing
    for entry in _of_its_kind(history, situation, order):
        if entry.number not in standing.annulled and _fits(standing.corrected(entry), order):
            return entry
    return None


def first_entry_about(history: History, situation: Situation, train: str) -> int:
    """A number is used again and again. This train's entries follow the last one's end."""
    standing = situation.ledger.standing
    kinds = (act.TrainGone.do, act.Rename.do, act.Become.do, act.Couple.do)
    ends = history.record.search(Query(train=train, kinds=kinds), _PAGE)
    numbers = [each.number for each in ends if each.number not in standing.annulled]
    earlier = numbers if train in situation.state.trains else numbers[1:]
    return earlier[0] + 1 if earlier else 1


def _of_its_kind(history: History, situation: Situation, order: act.EntryAction) -> Iterator[Entry]:
    newest = situation.entry.number
    # A station's closing is entered in one section, and afterwards looked for in another.
    relays = order.what in (act.CloseStation.do, act.OpenStation.do)
    sections = situation.on_the_same_track([order.section]) if relays else [order.section]
    wanted = Query(sections=tuple(sections), kinds=(order.what, EntryKind.BREACH))
    if order.entry:
        if 0 < order.entry <= newest:
            just_it = wanted._replace(after=order.entry - 1, before=order.entry + 1)
            yield from history.record.search(just_it)
        return
    wanted = wanted._replace(after=max(newest - REACH, 0), before=newest + 1)
    while page := history.record.search(wanted, _PAGE):
        yield from page
        wanted = wanted._replace(before=page[-1].number)


def _fits(entry: Entry, order: act.EntryAction) -> bool:
    action = action_of(entry)
    if action is None or action.do != order.what:
        return False
    events = body_of(entry).events
    at = act.place_of(action)
    places = [at, act.origin_of(action), *(getattr(event, "at", "") for event in events)]
    moved = [event.token.item for event in events if isinstance(event, ev.TokenMoved)]
    items = [act.item_of(action), half_of(at), *moved]
    return (
        number_key(order.train) in ("", number_key(entry.train))
        and (order.at in ("", *places) or half_of(order.at) == act.item_of(action))
        and order.item in ("", *items)
        and order.name in ("", getattr(action, "name", ""), getattr(action, "holder", ""))
    )


def _trains_changed(
    history: History, situation: Situation, entry: Entry
) -> Iterator[ev.TrainChanged | ev.TrainRenamed]:
    kinds = tuple(each.do for each in (*act.CHANGES_A_TRAIN, act.Rename))
    undone = situation.ledger.standing.undone()
    for later in history.record.search(
        Query(kinds=kinds, after=entry.number), REACH, oldest_first=True
    ):
        for event in () if later.number in undone else body_of(later).events:
            if isinstance(event, ev.TrainChanged | ev.TrainRenamed):
                yield event


def _changes_since(
    history: History, situation: Situation, before: Situation, entry: Entry
) -> dict[Entry, Subjects] | None:
    newest, now = situation.entry.number, situation.network
    touched = subjects_of(entry.section, body_of(entry).events).sections | {entry.section}
    relaid = any(not before.state.layout(key).same_track(now.layout(key)) for key in touched)
    if relaid or newest - entry.number > REACH:
        return None
    undone = situation.ledger.standing.undone()
    return {
        later: subjects_of(later.section, body_of(later).events)
        for later in history.record.entries(entry.number + 1, newest)
        if later.number not in undone
    }
