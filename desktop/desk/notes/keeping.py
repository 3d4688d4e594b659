"""Keeping each section's notes up to date."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any, TypeVar

import msgspec
from msgspec.structs import replace

from desktop.desk import body as desk
from desktop.desk.body import Body, Holder, LastTrain, SectionNotes, Underway
from desktop.desk.notes.relaid import relaid_notes
from desktop.desk.notes.ticket_books import with_ticket
from desktop.desk.notes.undelivered import with_deliveries
from desktop.desk.notes.upkeep import CHANGES_UPKEEP, GIVES_MORE_TIME, kept_up, with_departure
from desktop.railway.numbers import number_key
from desktop.railway.tokens import TokenId
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.evolving.changes import names_after
from desktop.rules.evolving.evolve import patched
from desktop.rules.state import State, Token
from desktop.rules.view import SectionView

V = TypeVar("V")

_TOKEN_EVENTS = (ev.TokenMoved, ev.HalvesJoined, ev.StaffSeparated, ev.TokensCounted)


def advance_notes(
    notes: dict[str, SectionNotes], entry: Entry, body: Body, before: State, after: State
) -> dict[str, SectionNotes]:
    """By section."""
    happened: dict[str, list[ev.Event]] = {entry.section: []}
    for section_id, event in ev.located(entry.section, body.events):
        happened.setdefault(section_id, []).append(event)
        if isinstance(event, ev.TrainRenamed):
            notes = {key: _renamed(each, event) for key, each in notes.items()}
        elif isinstance(event, ev.TrainChanged):
            notes = {key: _passed_on(each, event) for key, each in notes.items()}
        elif isinstance(event, ev.SectionsRelaid):
            notes = relaid_notes(notes, event, before)
        elif isinstance(event, ev.TrainLeftBoard):
            notes = notes | dict(_forgetting(notes, event.train))
    for section_id, events in happened.items():
        was = now = notes.get(section_id) or SectionNotes()
        for event in events:
            now = _after_event(now, event, entry.happened_at)
            if isinstance(event, ev.TrainDeparted):
                now = with_departure(now, SectionView(after, section_id), event.train)
        if entry.kind in GIVES_MORE_TIME or any(isinstance(e, CHANGES_UPKEEP) for e in events):
            now = kept_up(now, SectionView(after, section_id), entry, body, events)
        if any(isinstance(event, _TOKEN_EVENTS) for event in events):
            old, new = (each.section(section_id).tokens for each in (before, after))
            now = replace(now, holders=dict(_holders(now, old, new, _mover(entry, body))))
            if entry.kind != act.Receive.do:
                now = replace(now, left_in=body.action.get("leave", ""))
        if section_id == entry.section:
            now = _after_action(now, entry, body.action)
            if current := after.sections.get(section_id):
                now = with_deliveries(now, entry, body, current)
            elif now.undelivered:
                now = replace(now, undelivered={})
            if body.events and body.action.get("do") == act.ReportDeparture.do:
                report = msgspec.convert(body.action, act.ReportDeparture)
                now = with_ticket(now, report, after.network.name_of(report.origin), body.forms)
        if now is not was:
            notes = notes | {section_id: now}
    return notes


def _mover(entry: Entry, body: Body) -> Holder | None:
    if body.action.get("kept"):
        return Holder(train=entry.train)
    name, phone = body.action.get("by", ""), body.action.get("phone", "")
    return Holder(f"{name}, {phone}" if phone else name) if name else None


def _after_action(notes: SectionNotes, entry: Entry, asked: Mapping[str, Any]) -> SectionNotes:
    if any(entry.kind in each.ends_with for each in notes.underway):
        going_on = tuple(each for each in notes.underway if entry.kind not in each.ends_with)
        notes = replace(notes, underway=going_on)
    if entry.kind == act.TakeStock.do and asked.get("tickets_found"):
        return replace(notes, missing_tickets=())
    if entry.kind != act.Authorise.do:
        return notes
    if told := instructions_in(asked):
        notes = replace(notes, instructions=notes.instructions | {entry.train: told})
    points = patched(notes.facing_points, {entry.train: asked.get("facing_points")})
    return notes if points == notes.facing_points else replace(notes, facing_points=points)


def _forgetting(notes: dict[str, SectionNotes], train: str) -> Iterator[tuple[str, SectionNotes]]:
    """A procedure that was left half done must not bring back a train that has gone."""
    for section_id, each in notes.items():
        if not (each.underway or each.facing_points):
            continue
        underway = tuple(
            replace(begun, answers=_naming(begun.answers, train, "")) for begun in each.underway
        )
        if underway != each.underway or train in each.facing_points:
            points = without(each.facing_points, train)
            yield section_id, replace(each, underway=underway, facing_points=points)


def _naming(answers: dict[str, str], old: str, new: str) -> dict[str, str]:
    """A procedure's answers with one train in place of another, or with none."""
    about = (
        key for key in ("train", "last") if number_key(answers.get(key, "")) == number_key(old)
    )
    return patched(answers, dict.fromkeys(about, new or None))


def _renamed(notes: SectionNotes, change: ev.TrainRenamed) -> SectionNotes:
    old, new, last = change.train, change.to, notes.last_train
    names = {Holder(train=old): Holder(train=new)}
    underway = tuple(
        replace(each, answers=_naming(each.answers, old, new)) for each in notes.underway
    )
    return replace(
        notes,
        underway=underway,
        last_train=replace(last, train=new) if last and last.train == old else last,
        holders={item: names.get(holder, holder) for item, holder in notes.holders.items()},
        instructions=rekeyed(notes.instructions, old, new),
        facing_points=rekeyed(notes.facing_points, old, new),
        known_to=rekeyed(notes.known_to, old, new),
        undelivered=rekeyed(notes.undelivered, old, new),
    )


def _passed_on(notes: SectionNotes, change: ev.TrainChanged) -> SectionNotes:
    """F1: a token that stays on the locomotive is with whatever that is now part of."""
    was, (keeper, *_) = Holder(train=change.train), names_after([change.train], change)
    if was not in notes.holders.values():
        return notes
    holders = {k: Holder(train=keeper) if v == was else v for k, v in notes.holders.items()}
    return replace(notes, holders=holders)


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
        case ev.TrainDeparted(train) if train in notes.facing_points:
            return replace(notes, facing_points=without(notes.facing_points, train))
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
    notes: SectionNotes, old: tuple[Token, ...], new: tuple[Token, ...], mover: Holder | None
) -> Iterator[tuple[TokenId, Holder]]:
    """Whoever moved a token has it. If they were not named, nobody is guessed at."""
    for token in new:
        holder = notes.holders.get(token.item)
        if token not in old:
            stayed = token.lying and any(
                t.item == token.item and t.lies_at(token.place) for t in old
            )
            holder = mover or (holder if stayed else None)
        if holder and (token.lying or token.bound_for):
            yield token.item, holder


def without(mapping: dict[str, V], key: str) -> dict[str, V]:
    rest = mapping.copy()
    rest.pop(key, None)
    return rest


def rekeyed(mapping: dict[str, V], old: str, new: str) -> dict[str, V]:
    return without(mapping, old) | {new: mapping[old]} if old in mapping else mapping
