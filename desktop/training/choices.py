"""Marking the choice of staff or ticket, where the trains still to come leave no doubt."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.planning.groundwork import after, groundwork
from desktop.railway.timetable.journeys import Routes
from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.training.best import legs_of
from desktop.training.exercise_file import Service

_OTHER = {Authority.STAFF: Authority.TICKET, Authority.TICKET: Authority.STAFF}
_NEAR_ENOUGH = 15
"""If trains are due at both ends within so many minutes, either choice will do."""


class _Want(NamedTuple):
    due: int
    train: str
    at: str


def poor_choice(before: Situation, departure: act.Depart, unfinished: list[Service]) -> str:
    """Why it should have had the other, if the staff was plainly wanted first elsewhere."""
    section = before.view(departure.section)
    movement = section.movement(departure.train)
    if movement is None or movement.authority not in _OTHER or movement.there_and_back:
        return ""
    wanting = list(_wanting(before, departure.section, unfinished))
    staff_goes_to = (
        movement.destination if movement.authority is Authority.STAFF else movement.origin
    )
    served = min((each.due for each in wanting if each.at == staff_goes_to), default=inf)
    first = min((each for each in wanting if each.train in before.state.trains), default=None)
    if first is None or first.due + _NEAR_ENOUGH >= served:
        return ""
    other = act.Authorise(
        movement.train, movement.origin, _OTHER[movement.authority], section=departure.section
    )
    unissued = after(before.state, [act.Cancel(movement.train, section=departure.section)])
    if groundwork(unissued, other) is None:
        return ""
    return (
        f"The {section.words.staff} was next wanted at {section.name(first.at)}, for {first.train}."
    )


def _wanting(before: Situation, section_id: str, unfinished: list[Service]) -> Iterator[_Want]:
    """Each journey that has still to enter the section."""
    routes, trains, begun = Routes(before.network), before.state.trains, set[str]()
    for service in unfinished:
        at, due, still_to_run = service.origin, service.due, False
        if service.id in trains and service.id not in begun:
            moving = before.state.movement_of(service.id)
            at = moving[1].destination if moving else trains[service.id].at
        begun.add(service.id)
        for leg in legs_of(service, routes):
            still_to_run = still_to_run or leg.origin == at
            if still_to_run and leg.section == section_id:
                yield _Want(due, service.id, leg.origin)
            due += service.minutes_in(leg.section)
