"""A train that is in no timetable, timed like those that are."""

from collections.abc import Iterable
from contextlib import suppress
from statistics import median_low

from desktop.railway.section import Section
from desktop.railway.timetable.journeys import BookedLeg, NoRoute, Routes
from desktop.railway.timetable.timetable import BookedTrain, Call

_MINUTES_A_KM = 1.5


def usual_minutes(section: Section, booked: Iterable[BookedLeg]) -> int:
    """Going by its length, if no train is booked through it."""
    guess = round(abs(section.first.place.km - section.second.place.km) * _MINUTES_A_KM)
    runs = [leg.arrive - leg.depart for leg in booked if leg.origin != leg.destination]
    return median_low(runs or [max(guess, 1)])


def extra_train(
    name: str, origin: str, to: str, leaves: int, routes: Routes, others: Iterable[BookedTrain]
) -> BookedTrain:
    """From one section end to another, without a stop."""
    booked: dict[str, list[BookedLeg]] = {}
    for train in others:
        with suppress(NoRoute):
            for leg in routes.legs(train):
                booked.setdefault(leg.section, []).append(leg)
    calls, minute = [Call(origin, None, leaves)], leaves
    for leg in routes.legs(BookedTrain(name, (calls[0], Call(to, leaves)))):
        minute += usual_minutes(routes.network.sections[leg.section], booked.get(leg.section, ()))
        calls.append(Call(leg.destination, minute, None if leg.destination == to else minute))
    return BookedTrain(name, tuple(calls))
