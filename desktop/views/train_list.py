"""Every train on the board, most urgent first."""

from datetime import datetime, timedelta
from enum import IntEnum, auto
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.files.settings import Settings
from desktop.rules.state import Authority, Movement, Stray
from desktop.rules.words import capitalised, form_name


class Need(IntEnum):
    IN_TROUBLE = auto()
    OVERDUE = auto()
    ABOUT_TO_LEAVE = auto()
    RUNNING = auto()
    STANDING = auto()


class Listed(NamedTuple):
    need: Need
    reported: datetime
    train: str
    section: str = ""


def trains_by_need(situation: Situation, now: datetime, settings: Settings) -> list[Listed]:
    """Of two with the same need, the one that has gone longer without a report comes first."""
    reported, found = situation.ledger.reported, dict[str, Listed]()
    overdue = now - timedelta(minutes=settings.overdue_minutes)
    for section_id, current in situation.state.sections.items():
        for each in current.occupants:
            when = reported.get(each.train, now)
            if isinstance(each, Stray) or each.failed or each.tail_missed_at or each.outdated:
                need = Need.IN_TROUBLE
            elif each.departed:
                need = Need.OVERDUE if when <= overdue else Need.RUNNING
            else:
                need = Need.ABOUT_TO_LEAVE
            if each.train not in found or need < found[each.train].need:
                found[each.train] = Listed(need, when, each.train, section_id)
    for train in situation.state.trains.keys() - found.keys():
        found[train] = Listed(Need.STANDING, reported.get(train, now), train)
    return sorted(found.values())


def where_and_what(situation: Situation, listed_as: Listed) -> tuple[str, str]:
    """Where a train was last reported, and what it holds, in a few words each."""
    known = situation.state.last_known(listed_as.train)
    restraint = form_name(known.restraint) if known.restraint else ""
    if not listed_as.section:
        return f"At {situation.network.name_of(known.at)}", restraint
    section = situation.view(listed_as.section)
    train = section.occupant(known.id)
    tokens = [section.token_name(item) for item in section.carried_by(known.id)]
    if not isinstance(train, Movement):
        return f"NO AUTHORITY in {section.plan.id}", _held([restraint, *tokens])
    origin, to = section.name(train.origin), section.name(train.bound_for)
    if train.failed:
        where = f"{'DIVIDED' if train.divided else 'FAILED'} in {section.plan.id}"
    elif not train.departed:
        where = f"At {origin}, for {to}"
    else:
        where = (
            f"Past {section.name(section.route(train)[train.head])}, for {to}"
            if train.head
            else f"Left {origin}, for {to}"
        )
    by_token = train.authority in (Authority.STAFF, Authority.HALF) or (
        train.authority is Authority.TICKET and not train.forms
    )
    authority = "" if by_token else section.authority_name(train)
    return where, _held([restraint, "out of date" * bool(train.outdated), authority, *tokens])


def _held(things: list[str]) -> str:
    return capitalised(", ".join(each.removeprefix("the ") for each in things if each))
