"""Trains, and parts of trains, coming out of a section (G9, G10, G11, G15)."""

from collections.abc import Sequence
from itertools import count

from desktop.railway.tokens import TokenId, qualified
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.closed_stations import put_away
from desktop.rules.common.guards import (
    occupant_of,
    require_departed,
    require_no_assistant,
    require_whole,
    sections_holding,
)
from desktop.rules.common.handing_in import given_up, hand_in_all
from desktop.rules.common.movements import close
from desktop.rules.common.news import happening_in, keep_holding, outdate_unused
from desktop.rules.common.positions import has_entered, obstacles
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.view import SectionView
from desktop.rules.words import listed


def arrive(section: SectionView, report: act.Arrive) -> Decision:
    train = _arriving(section, report.train)
    if isinstance(train, Movement):
        require_departed(train)
    at = report.at or usual_way_out(train)
    require_arrival_place_given(train, at)
    require_way_out(section, train, at)
    if report.portion:
        require_divided(train)
    else:
        require_whole(train)
        require_no_assistant(section, train.train)
    require_nothing_between(section, [train], at, "G9")
    yield from bring_out(
        section, [train], at, report.handed_in, [train.train] if report.portion else []
    )


def usual_way_out(train: Occupant) -> str:
    """Nothing if it must be said: an assistant's arrival is too easily taken for a recovery."""
    return "" if isinstance(train, Stray) or train.assistant else train.bound_for


def ways_out(section: SectionView, train: Occupant) -> list[str]:
    """Everywhere that a train can be reported arrived by itself."""
    if isinstance(train, Stray):
        stops = [s for each in sections_holding(section, train.train) for s in each.layout.stops]
        last = section.state.last_known(train.train).arrival
        return list(dict.fromkeys([*stops, *([last.place] if last else [])]))
    if train.assistant and train.assisting:
        return [train.origin]
    if train.assistant or train.authority is Authority.POSSESSION:
        return list(section.layout.stops)
    return [train.bound_for]


def bring_out(
    section: SectionView,
    party: Sequence[Occupant],
    at: str,
    listed: Sequence[TokenId] | None,
    fronts: Sequence[str],
) -> Decision:
    """Trains are out at `at`, and hand in what they have. A stray is out of every section.

    Those named in `fronts` have left their rears inside.
    """
    names = [each.train for each in party]
    given = given_up(section, names, listed)
    for train in party:
        here, *others = sections_holding(section, train.train)
        rear = name_for_rear(section, train) if train.train in fronts else ""
        yield from _leave(here, train, at, rear)
        brought = _brought(section, names, train.train, given)
        silent = _silent_posts(section, train, at) if len(party) == 1 else ()
        yield ev.TrainArrived(
            train.train,
            at,
            brought,
            silent,
            in_doubt=len(section.state.inside(train.train)) > 1 + len(others),
        )
        for there in others:
            yield from happening_in(there, section, _leave(there, train, at, rear))
        yield from put_away(section, train, at)
    yield from hand_in_all(section, names, at, listed)


def _leave(section: SectionView, train: Occupant, at: str, rear: str) -> Decision:
    if isinstance(train, Stray):
        yield ev.RearLeftBehind(train.train, rear) if rear else ev.StrayCleared(train.train)
    else:
        if rear:
            yield from keep_holding(section, train.train)
            yield ev.RearLeftBehind(train.train, rear)
        yield from close(train, fulfilled=train.assistant or at == train.destination)
    if rear:
        yield from outdate_unused(section, f"the front of {train.train} has come out since")


def _arriving(section: SectionView, name: str) -> Occupant:
    """A rear portion that has run away keeps its train's number, once the front is out."""
    rear = None if section.occupant(name) else section.rear_of(name)
    return rear if isinstance(rear, Stray) else occupant_of(section, name)


def name_for_rear(section: SectionView, train: Occupant) -> str:
    names = (f"{train.rear_of or train.train} rear{f' {n}' if n > 1 else ''}" for n in count(1))
    return next(name for name in names if name not in section.state.trains)


def _brought(
    section: SectionView, party: list[str], train: str, given: dict[str, list[TokenId]]
) -> tuple[TokenId, ...]:
    """What nobody was known to have is put down to the first of the party."""
    return tuple(
        item if owner == section.layout.id else qualified(item, owner)
        for owner, items in given.items()
        for item in dict.fromkeys(items)
        if (token := section.neighbour(owner).token(item))
        and train == (token.train if token.train in party else party[0])
    )


def _silent_posts(section: SectionView, train: Occupant, at: str) -> tuple[str, ...]:
    if isinstance(train, Stray) or train.assistant or at == train.origin:
        return ()
    return tuple(filter(section.post, section.route(train)[train.head + 1 : -1]))


def require_arrival_place_given(train: Occupant, at: str) -> None:
    if at:
        return
    if isinstance(train, Stray):
        raise Refusal("G10", f"Say where {train.train} has arrived.")
    remedy = "Record the recovery. If it has come back alone, say where."
    raise Refusal("G11", f"{train.train} is an assisting train.", remedy)


def require_way_out(section: SectionView, train: Occupant, at: str) -> None:
    ways = ways_out(section, train)
    if at in ways:
        return
    places = listed([section.name(way) for way in ways], "or")
    message = f"{train.train} can have come out at {places}, not {section.name(at)}."
    if isinstance(train, Stray):
        raise Refusal("G10", message, "If it has run further, report the station that it overran.")
    raise Refusal("G9", message, "If it really is there, report it as moving without authority.")


def require_divided(train: Occupant) -> None:
    if not train.divided:
        message = f"{train.train} has not been reported divided."
        raise Refusal("G11", message, "Report that first.")


def require_nothing_between(
    section: SectionView, party: Sequence[Occupant], at: str, rule: str
) -> None:
    """Only what is certain refuses a report. Whatever else is inside stays on the books."""
    for train in party if at in section.layout.stops else ():
        for other, certain in obstacles(section, train, at):
            in_order = not isinstance(other, Stray) or other.leads_to == at
            astray = isinstance(train, Stray) and len(party) == 1
            if certain and in_order and has_entered(other) and other not in party and not astray:
                raise Refusal(
                    rule,
                    f"{other.train} is between {train.train} and {section.name(at)}.",
                    f"Check which train the report is about. {other.train} must be out first.",
                )


HANDLERS: Handlers = {act.Arrive: arrive}
