"""Closing a station, and opening it again (L1, L3)."""

from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules.book import Decision, Handlers
from desktop.rules.books.pilots import require_no_pilot
from desktop.rules.common.guards import (
    require_clear,
    require_end,
    require_lying_at,
    require_no_possession,
)
from desktop.rules.refusal import Refusal
from desktop.rules.relaying import relaid
from desktop.rules.state import Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import listed


def close_station(section: SectionView, order: act.CloseStation) -> Decision:
    network = section.state.network
    require_end(section, order.at)
    require_closable(section, order.at)
    for layout in network.sections_at[order.at]:
        _check_quiet(section.neighbour(layout.id), order.at, "L1")
    require_one_train_at_most(section, order.at)
    yield from _with_staffs_at(section, order.at, network.closed | {order.at})


def open_station(section: SectionView, order: act.OpenStation) -> Decision:
    require_closed(section, order.at)
    _check_quiet(section, order.at, "L3")
    yield from _with_staffs_at(section, order.at, section.state.network.closed - {order.at})


def _check_quiet(section: SectionView, station: str, rule: str) -> None:
    try:
        require_clear(section, rule, besides=[station])
        require_no_possession(section)
        require_no_pilot(section)
        require_lying_at(section, STAFF, station, rule)
    except Refusal as refusal:
        message = f"{section.layout.title}: {refusal.message}"
        raise Refusal(refusal.rule, message, refusal.remedy) from None


def _with_staffs_at(section: SectionView, station: str, closed: frozenset[str]) -> Decision:
    sections = section.state.network.with_closed(closed).sections_at[station]
    staff = (Token(STAFF, Whereabouts.HELD, station),)
    yield relaid(section.state, closed, {each.id: staff for each in sections})


def require_closable(section: SectionView, station: str) -> None:
    network, name = section.state.network, section.name(station)
    if section.layout.end(station).place.always_open:
        raise Refusal("L1", f"The railway’s file has {name} as always open.")
    if not network.may_close(station):
        message = f"{name} is a junction or the end of a line, and cannot be closed."
        raise Refusal("L1", message)
    near, far = network.sections_at[station]
    other = network.layout(f"{near.ends[0]}-{far.ends[1]}")
    if other and other.line != near.line:
        message = f"The long section would have the same id as {other.title} on the {other.line}."
        raise Refusal("L1", message)


def require_one_train_at_most(section: SectionView, station: str) -> None:
    if len(trains := section.standing_at(station)) > 1:
        message = f"{listed(trains)} stand at {section.name(station)}."
        raise Refusal("L1", message, "Only one train may be there when it is closed.")


def require_closed(section: SectionView, station: str) -> None:
    if station not in section.layout.closed:
        message = f"{section.name(station)} is not a closed station in {section.layout.title}."
        raise Refusal("L3", message)


HANDLERS: Handlers = {act.CloseStation: close_station, act.OpenStation: open_station}
