"""Every train on the board, most urgent first."""

from datetime import datetime, timedelta
from enum import IntEnum, auto
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.wording.make_up import parts_of, token_holder
from desktop.files.settings import Settings
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.words import capitalised, form_name, without_article
from desktop.views.by_section import BySection


class Attention(IntEnum):
    IN_TROUBLE = auto()
    OVERDUE = auto()
    ABOUT_TO_LEAVE = auto()
    RUNNING = auto()
    STANDING = auto()


class Listed(NamedTuple):
    need: Attention
    reported: datetime
    train: str
    section: str = ""


def trains_by_need(
    situation: Situation, now: datetime, settings: Settings, known: BySection[Listed]
) -> list[Listed]:
    """Of two with the same need, the one that has gone longer without a report comes first."""
    state, reported = situation.state, situation.ledger.reported
    overdue = now - timedelta(minutes=settings.overdue_minutes)

    def occupants(section_id: str) -> list[Listed]:
        in_doubt = bool(state.sections[section_id].doubts)
        heard = (
            (each, reported.get(each.train, now)) for each in state.sections[section_id].occupants
        )
        return [
            Listed(
                _need(each, late=when <= overdue, in_doubt=in_doubt), when, each.train, section_id
            )
            for each, when in heard
        ]

    # A stray may be in several sections, or hold an authority for another. It is listed once.
    inside = known.gather(state, occupants)
    found = {each.train: each for each in inside}
    found |= {each.train: each for each in inside if each.need is Attention.IN_TROUBLE}
    for section_id, current in state.sections.items():
        for train in current.doubted if current.doubts else ():
            where = found[train].section if train in found else section_id
            found[train] = Listed(Attention.IN_TROUBLE, reported.get(train, now), train, where)
    standing = (
        Listed(Attention.STANDING, reported.get(train, now), train)
        for train in state.trains.keys() - found.keys()
    )
    return sorted([*found.values(), *standing])


def _need(train: Occupant, *, late: bool, in_doubt: bool) -> Attention:
    if in_doubt:
        return Attention.IN_TROUBLE
    if isinstance(train, Stray) or train.failed or train.tail_missed_at or train.outdated:
        return Attention.IN_TROUBLE
    if not train.departed:
        return Attention.ABOUT_TO_LEAVE
    return Attention.OVERDUE if late else Attention.RUNNING


def where_and_what(situation: Situation, listed_as: Listed) -> tuple[str, str]:
    """Where a train was last reported, and what it holds, in a few words each."""
    known = situation.state.last_known(listed_as.train)
    where, holds = _where_and_what(situation, listed_as)
    if not known.parts:
        return where, holds
    authorised = holds and situation.state.movement_of(known.id)
    holder = f" (driver of {token_holder(known)})" if authorised else ""
    return f"{where}, with {parts_of(known)}", holds + holder


def _where_and_what(situation: Situation, listed_as: Listed) -> tuple[str, str]:
    known = situation.state.last_known(listed_as.train)
    restraint = form_name(known.restraint) if known.restraint else ""
    if doubting := situation.state.doubting(known.id):
        return f"IN DOUBT in {situation.state.layout(doubting[0]).title}", restraint
    if not listed_as.section:
        closed = " (closed)" if known.at in situation.network.closed else ""
        return f"At {situation.network.name_of(known.at)}{closed}", restraint
    section = situation.view(listed_as.section)
    train = section.occupant(known.id)
    tokens = [section.token_name(item) for item in section.carried_by(known.id)]
    if isinstance(train, Stray) and train.stood_at:
        return f"FAILED at {section.name(train.stood_at)}", _held([restraint, *tokens])
    if not isinstance(train, Movement):
        return f"NO AUTHORITY in {section.layout.title}", _held([restraint, *tokens])
    origin, to = section.name(train.origin), section.name(train.bound_for)
    if train.failed:
        where = f"{'DIVIDED' if train.divided else 'FAILED'} in {section.layout.title}"
    elif not train.departed:
        where = f"At {origin}, for {to}"
    elif origin == to and not train.head:
        where = f"In from {origin}, and coming back"
    else:
        where = (
            f"Past {section.name(section.route(train)[train.head])}, for {to}"
            if train.head
            else f"Left {origin}, for {to}"
        )
    by_token = train.authority in (Authority.STAFF, Authority.HALF) or (
        train.authority is Authority.TICKET and not train.on_paper_ticket
    )
    authority = "" if by_token else section.authority_name(train)
    notes = situation.notes(listed_as.section)
    if notes.latest_ticket in train.forms and train.origin in notes.serials:
        authority = f"Ticket no. {notes.serials[train.origin]}"
    return where, _held([restraint, "out of date" if train.outdated else "", authority, *tokens])


def _held(things: list[str]) -> str:
    return capitalised(", ".join(without_article(each) for each in things if each))
