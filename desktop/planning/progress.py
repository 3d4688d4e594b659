"""How far each booked train has got, going by what has been reported."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.planning.day import Day
from desktop.planning.plan import Move
from desktop.railway.timetable.journeys import BookedLeg
from desktop.rules.state import Train

_EARLIEST_REPORT = 180
"""A report from longer before its booked start was of another day's train of that number."""
_JUST_OVERDUE = 15
"""A train that was booked this little before its timetable was chosen is still looked for."""
_FORGOTTEN_AFTER, _FORGOTTEN_ON_THE_BOARD = 60, 180


class Reached(NamedTuple):
    legs: int
    """How many it has run, or has its authority for."""
    arrival: int | None = None
    """When it got, or will get, to the end of those."""
    trouble: str = ""
    """Why it cannot be planned."""
    forgotten: bool = False
    standing: bool = False
    """It is on the board at its first place."""


def reached(
    situation: Situation,
    day: Day,
    train: Train,
    legs: Sequence[BookedLeg],
    under_way: Mapping[str, Move | None],
    late: int,
) -> Reached:
    """`under_way` has no move for a train whose authority is to be cancelled."""
    state, ledger = situation.state, situation.ledger
    heard = ledger.reported.get(train.id) or ledger.left.get(train.id)
    minute = day.minute(heard) if heard else None
    today = minute is not None and minute >= legs[0].depart - _EARLIEST_REPORT
    overdue = day.start - legs[0].depart - late if day.rolling else 0
    if train.id not in state.trains:
        if today:
            return Reached(len(legs), minute)
        past = day.known_from is not None and legs[0].depart + late < day.known_from - _JUST_OVERDUE
        return Reached(0, forgotten=past or overdue > _FORGOTTEN_AFTER)
    came = train.arrival.section if train.arrival and today else ""
    if (move := under_way.get(train.id)) and not state.doubting(train.id):
        index = _leg_from(legs, move.origin, came, move.section)
        if index is None:
            return Reached(0, trouble="it is off its booked route.")
        ends_the_leg = legs[index].destination == move.destination
        return Reached(index + 1 if ends_the_leg else index, move.arrive)
    found = None if train.id in under_way else state.movement_of(train.id)
    for section in (*state.doubting(train.id), *state.inside(train.id), *(found or ())[:1]):
        return Reached(0, trouble=f"it is held up by {state.network.sections[section].title}.")
    if train.restraint:
        return Reached(0, trouble="it is restrained.")
    index = _leg_from(legs, train.at, came) if today else 0
    ended = (came, train.at) == (legs[-1].section, legs[-1].destination) or index is None
    if ended and train.at == legs[-1].destination:
        return Reached(len(legs), minute)
    if index is None:
        return Reached(0, trouble=f"it is at {state.network.name_of(train.at)}, off its route.")
    if index:
        return Reached(index, minute)
    return Reached(
        0, forgotten=overdue > _FORGOTTEN_ON_THE_BOARD, standing=train.at == legs[0].origin
    )


def _leg_from(legs: Sequence[BookedLeg], place: str, came: str, section: str = "") -> int | None:
    """A train that calls there twice is told apart by the way that it came."""
    could = [
        n for n, leg in enumerate(legs) if leg.origin == place and section in ("", leg.section)
    ]
    return next((n for n in could if n and legs[n - 1].section == came), next(iter(could), None))
