"""The trains that a plan is for, and the clock that it keeps."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from desktop.desk.body import Amendment
from desktop.desk.clock import RailwayTime
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.desk.timetabling import running_on
from desktop.railway.timetable.timetable import BookedTrain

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

    def minute(self, instant: datetime) -> int:
        return (instant - self.midnight) // MINUTE


def midnight_of(day: date, times: RailwayTime) -> datetime:
    """Twelve hours before noon, so that the day's times are right even when the clocks change."""
    return times.instant(datetime.combine(day, time(12))) - timedelta(hours=12)


def whole_day(trains: Iterable[BookedTrain], day: date, times: RailwayTime) -> Day:
    booked = tuple(trains)
    return Day(midnight_of(day, times), min((each.leaves for each in booked), default=0), booked)


def as_amended(desk: Desk, situation: Situation, day: date) -> Day:
    running = running_on(desk, situation, day)
    trains = (each.train for each in running.values() if each.train)
    return whole_day(trains, day, situation.times)._replace(late=_lateness(running))


def around(desk: Desk, situation: Situation, now: datetime) -> Day:
    """The hours on each side of now, whichever days' timetables they fall in."""
    times = situation.times
    today = times.local(now).date()
    midnight = min(midnight_of(today, times), times.instant(datetime.combine(today, time())))
    start = (now - midnight) // MINUTE
    found: dict[str, Amendment] = {}
    dates = {}
    for day in (today + timedelta(days) for days in (-2, -1, 0, 1)):
        offset = (midnight_of(day, times) - midnight) // MINUTE
        for name, each in running_on(desk, situation, day).items():
            if (
                each.train
                and -_HOURS_BEHIND <= (each.train.leaves + offset - start) / 60 < HOURS_AHEAD
            ):
                found[name] = Amendment(
                    each.train.moved(offset) if offset else each.train, each.late
                )
                dates[name] = day
    trains = tuple(each.train for each in found.values() if each.train)
    return Day(midnight, start, trains, _lateness(found), dates, rolling=True)


def _lateness(running: Mapping[str, Amendment]) -> dict[str, int]:
    return {name: each.late for name, each in running.items() if each.late}
