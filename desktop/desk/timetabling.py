"""The timetable in the record: which one applies to a day, and how it has been changed."""

from collections.abc import Callable
from datetime import date

from desktop.desk.body import Amendment
from desktop.desk.situation import Adoption, Situation
from desktop.railway.timetable.timetable import Timetable

NO_TIMETABLE = Timetable("No timetable", ())

Timetables = Callable[[int], Timetable]
"""Gives the one that an entry brought in, as `History.timetable` does."""


def has_timetable(situation: Situation) -> bool:
    return bool(situation.ledger.timetables or situation.ledger.amendments)


def adoption_for(situation: Situation, day: date) -> Adoption | None:
    """Of those that apply, the one that was chosen last for the nearest day."""
    applying = (
        each
        for each in situation.ledger.timetables
        if each.day == day or (each.daily and each.day < day)
    )
    return max(applying, key=lambda each: (each.day, each.entry), default=None)


def booked_on(timetables: Timetables, situation: Situation, day: date) -> Timetable:
    """As it was chosen, without its amendments."""
    adopted = adoption_for(situation, day)
    return timetables(adopted.entry) if adopted else NO_TIMETABLE


def running_on(timetables: Timetables, situation: Situation, day: date) -> dict[str, Amendment]:
    """Every train of the day by its id, as amended."""
    booked = {train.id: Amendment(train) for train in booked_on(timetables, situation, day).trains}
    return booked | situation.ledger.amendments.get(day, {})
