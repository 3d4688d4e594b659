"""What the desk remembers about a section, though no rule depends on it."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any, TypeVar

from msgspec import field
from msgspec.structs import replace

from desktop.desk import body as desk
from desktop.desk.body import Body, Underway
from desktop.railway.network import Value
from desktop.railway.tokens import TokenId
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import State, Token

V = TypeVar("V")

WARNED = ", or already past it"
"""It ends the step that tells the trains in a section of a danger."""
KEPT_BY = "the driver of "
"""How the holder of a token that stays on a locomotive begins."""

_TOKEN_EVENTS = (ev.TokenMoved, ev.HalvesJoined, ev.StaffSeparated)


class LastTrain(Value, frozen=True):
    train: str
    at: str
    when: datetime


class SectionNotes(Value, frozen=True):
    underway: tuple[Underway, ...] = ()
    last_train: LastTrain | None = None
    working_since: datetime | None = None
    tokens_moved: dict[TokenId, datetime] = field(default_factory=dict)
    holders: dict[TokenId, str] = field(default_factory=dict)
    """Who has each token that is neither locked in nor on a train, if they were named."""
    instructions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What each train was told besides its authority, until it has read that back."""
    unwarned: tuple[str, ...] = ()
    """The trains that were inside when a worksite was added, until they are told of it."""


def advance_notes(
    notes: SectionNotes, entry: Entry, body: Body, before: State, after: State
) -> SectionNotes:
    for event in body.events:
        notes = _after_event(notes, event, entry.happened_at)
    name, phone = body.action.get("by", ""), body.action.get("phone", "")
    if any(isinstance(event, _TOKEN_EVENTS) for event in body.events):
        old, new = (each.section(entry.section).tokens for each in (before, after))
        mover = f"{name}, {phone}" if name and phone else name
        if body.action.get("kept"):
            mover = f"{KEPT_BY}{entry.train}"
        notes = replace(notes, holders=dict(_holders(notes, old, new, mover)))
    if any(entry.kind in each.ends_with for each in notes.underway):
        going_on = tuple(each for each in notes.underway if entry.kind not in each.ends_with)
        notes = replace(notes, underway=going_on)
    if entry.kind == act.Authorise.do and (told := instructions_in(body.action)):
        notes = replace(notes, instructions=notes.instructions | {entry.train: told})
    if entry.kind == act.AddWorksite.do and body.events:
        inside = (m for m in after.section(entry.section).movements if m.departed and not m.rear_of)
        notes = replace(notes, unwarned=tuple(each.train for each in inside))
    elif notes.unwarned and entry.kind == act.TakeStep.do and body.action["title"].endswith(WARNED):
        notes = replace(notes, unwarned=())
    return notes


def instructions_in(order: Mapping[str, Any]) -> tuple[str, ...]:
    """What an `authorise` tells the driver besides its limits, a sentence each."""
    caution, purpose = order.get("caution"), order.get("purpose")
    points = order.get("facing_points")
    said = (
        points and f"Facing points: {points}",
        order.get("instructions"),
        caution and f"Proceed at caution{'' if caution is True else f': {caution}'}",
        purpose and ("Examine the line" if purpose == "examine" else f"Purpose: {purpose}"),
    )
    return tuple(f"{each.rstrip('.')}." for each in said if each)


def _after_event(notes: SectionNotes, event: ev.Event, when: datetime) -> SectionNotes:
    match event:
        case ev.MovementEnded(train) if train in notes.unwarned:
            told = replace(notes, unwarned=tuple(t for t in notes.unwarned if t != train))
            return _after_event(told, event, when)
        case ev.TrainArrived(train, at):
            return replace(notes, last_train=LastTrain(train, at, when))
        case ev.AuthorityReadBack(train) | ev.MovementEnded(train) if train in notes.instructions:
            return replace(notes, instructions=without(notes.instructions, train))
        case ev.TokenMoved(token):
            return replace(notes, tokens_moved=notes.tokens_moved | {token.item: when})
        case ev.HalvesJoined() | ev.StaffSeparated():
            return replace(notes, tokens_moved={})
        case ev.WorkingChanged():
            return replace(notes, working_since=when)
        case desk.ProcedureAdvanced(underway):
            return replace(notes, underway=(*_other_than(notes, underway.procedure), underway))
        case desk.ProcedureEnded(procedure):
            return replace(notes, underway=_other_than(notes, procedure))
    return notes


def _other_than(notes: SectionNotes, procedure: str) -> tuple[Underway, ...]:
    return tuple(each for each in notes.underway if each.procedure != procedure)


def _holders(
    notes: SectionNotes, old: tuple[Token, ...], new: tuple[Token, ...], mover: str
) -> Iterator[tuple[TokenId, str]]:
    """Whoever moved a token has it. If they were not named, nobody is guessed at."""
    for token in new:
        holder = notes.holders.get(token.item, "")
        if token not in old:
            stayed = token.lying and any(
                t.item == token.item and t.lies_at(token.place) for t in old
            )
            holder = mover or (holder if stayed else "")
        if holder and (token.lying or token.bound_for):
            yield token.item, holder


def without(mapping: dict[str, V], key: str) -> dict[str, V]:
    rest = mapping.copy()
    rest.pop(key, None)
    return rest
