"""The trains that a plan is for, and the clock that it keeps."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from desktop.desk.body import Amendment
from desktop.desk.clock import RailwayTime
from desktop.desk.situation import Situation
from desktop.desk.timetabling import Timetables, adoption_for, booked_on, running_on
from desktop.railway.timetable.timetable import LATEST, BookedTrain, Closure

MINUTE = timedelta(minutes=1)
HOURS_AHEAD = 8
_HOURS_BEHIND = 12


class Day(NamedTuple):
    midnight: datetime
    start: int
    """Nothing is planned before this minute."""
    trains: tuple[BookedTrain, ...]
    late: Mapping[str, int] = {}
    dates: Mapping[str, date] = {}
    """At a desk, whose timetable each train is in: it may be yesterday's or tomorrow's."""
    rolling: bool = False
    """It moves with the clock, so a train that never turned up is in the end forgotten."""
    known_from: int | None = None
    """When the desk was given the timetable. What was booked before then may well have run."""
    closures: tuple[Closure, ...] = ()

    def minute(self, instant: datetime) -> int:
        return (instant - self.midnight) // MINUTE


def midnight_of(day: date, times: RailwayTime) -> datetime:
    """Twelve hours before noon, so that the day's times are right even when the clocks change."""
    return times.instant(datetime.combine(day, time(12))) - timedelta(hours=12)


def whole_day(trains: Iterable[BookedTrain], day: date, times: RailwayTime) -> Day:
    booked = tuple(trains)
    return Day(midnight_of(day, times), min((each.leaves for each in booked), default=0), booked)


def as_amended(timetables: Timetables, situation: Situation, day: date) -> Day:
    running = running_on(timetables, situation, day)
    trains = (each.train for each in running.values() if each.train)
    closures = booked_on(timetables, situation, day).closures
    return whole_day(trains, day, situation.times)._replace(
        late=_lateness(running), closures=closures
    )


def around(
    timetables: Timetables, situation: Situation, now: datetime, *, to_its_end: bool = False
) -> Day:
    """The hours on each side of now, whichever days' timetables they fall in.

    With `to_its_end`, it runs on to the last of today's trains, and has none of tomorrow's.
    """
    times = situation.times
    today = times.local(now).date()
    midnight = min(midnight_of(today, times), times.instant(datetime.combine(today, time())))
    start = (now - midnight) // MINUTE
    first, last = start - 60 * _HOURS_BEHIND, LATEST if to_its_end else start + 60 * HOURS_AHEAD
    found: dict[str, Amendment] = {}
    dates = {}
    days = [today + timedelta(days) for days in range(-2, 1 if to_its_end else 2)]
    for day in days:
        offset = (midnight_of(day, times) - midnight) // MINUTE
        for name, each in running_on(timetables, situation, day).items():
            if each.train and first <= each.train.leaves + offset < last:
                train = each.train.moved(offset) if offset else each.train
                found[name], dates[name] = Amendment(train, _still_late(situation, name, each)), day
    trains = tuple(each.train for each in found.values() if each.train)
    adopted = filter(None, (adoption_for(situation, day) for day in days))
    known_from = min(((each.chosen - midnight) // MINUTE for each in adopted), default=None)
    closures = booked_on(timetables, situation, today).closures
    return Day(midnight, start, trains, _lateness(found), dates, True, known_from, closures)


def _still_late(situation: Situation, train: str, amendment: Amendment) -> int:
    """What was expected gives way to a later report of the train running."""
    state, heard = situation.state, situation.ledger.reported.get(train)
    if not (amendment.late and amendment.said and heard and heard > amendment.said):
        return amendment.late
    known = state.last_known(train)
    return 0 if known.arrival or not known.at else amendment.late


def _lateness(running: Mapping[str, Amendment]) -> dict[str, int]:
    return {name: each.late for name, each in running.items() if each.late}
