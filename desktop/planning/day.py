"""The trains that a plan is for, and the clock that it keeps."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from msgspec.structs import replace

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
    return times.instant(datetime.combine(day, time()))


def on_the_clock(instant: datetime, day: date, times: RailwayTime) -> int:
    """An instant as a time in that day's timetable."""
    return (times.local(instant).replace(tzinfo=None) - datetime.combine(day, time())) // MINUTE


def _elapsed(booked: int, day: date, times: RailwayTime) -> int:
    """The minutes from midnight to a booked time, which differ once the clocks have changed."""
    instant = times.instant(datetime.combine(day, time()) + booked * MINUTE)
    return (instant - midnight_of(day, times)) // MINUTE


def _placed(train: BookedTrain, day: date, times: RailwayTime, offset: int = 0) -> BookedTrain:
    """It sets out by the clock, and keeps its running times."""
    offset += _elapsed(train.leaves, day, times) - train.leaves
    return train.moved(offset) if offset else train


def _closures(booked: Iterable[Closure], day: date, times: RailwayTime) -> tuple[Closure, ...]:
    def elapsed(minute: int) -> int:
        return _elapsed(minute, day, times) if minute < LATEST else minute

    return tuple(replace(c, since=elapsed(c.since), until=elapsed(c.until)) for c in booked)


def whole_day(
    trains: Iterable[BookedTrain], day: date, times: RailwayTime, closures: Iterable[Closure] = ()
) -> Day:
    booked = tuple(_placed(each, day, times) for each in trains)
    start = min((each.leaves for each in booked), default=0)
    return Day(midnight_of(day, times), start, booked, closures=_closures(closures, day, times))


def as_amended(timetables: Timetables, situation: Situation, day: date) -> Day:
    running = running_on(timetables, situation, day)
    trains = (each.train for each in running.values() if each.train)
    closures = booked_on(timetables, situation, day).closures
    return whole_day(trains, day, situation.times, closures)._replace(late=_lateness(running))


def around(
    timetables: Timetables, situation: Situation, now: datetime, *, to_its_end: bool = False
) -> Day:
    """The hours on each side of now, whichever days' timetables they fall in.

    With `to_its_end`, it runs on to the last of today's trains, and has none of tomorrow's.
    """
    times = situation.times
    today = times.local(now).date()
    midnight = midnight_of(today, times)
    start = (now - midnight) // MINUTE
    first, last = start - 60 * _HOURS_BEHIND, LATEST if to_its_end else start + 60 * HOURS_AHEAD
    found: dict[str, Amendment] = {}
    dates = {}
    days = [today + timedelta(days) for days in range(-2, 1 if to_its_end else 2)]
    for day in days:
        offset = (midnight_of(day, times) - midnight) // MINUTE
        # A feed has last night's late trips in both days, though perhaps under two numbers.
        last_night = {each.train.calls for each in found.values() if each.train}
        for name, each in running_on(timetables, situation, day).items():
            if not (each.train and first - 60 <= each.train.leaves + offset < last + 60):
                continue
            train = _placed(each.train, day, times, offset)
            earlier = found[name].train if name in found else None
            if earlier and _has_yet_to_finish(situation, earlier, start):
                continue
            if first <= train.leaves < last and train.calls not in last_night:
                found[name], dates[name] = Amendment(train, _still_late(situation, name, each)), day
    trains = tuple(each.train for each in found.values() if each.train)
    adopted = filter(None, (adoption_for(situation, day) for day in days))
    known_from = min(((each.chosen - midnight) // MINUTE for each in adopted), default=None)
    closures = _closures(booked_on(timetables, situation, today).closures, today, times)
    return Day(midnight, start, trains, _lateness(found), dates, True, known_from, closures)


def _has_yet_to_finish(situation: Situation, train: BookedTrain, now: int) -> bool:
    """Until it has, the next day's train of its number must not take its place."""
    known = situation.state.trains.get(train.id)
    return known.at != train.calls[-1].at if known else train.leaves >= now


def _still_late(situation: Situation, train: str, amendment: Amendment) -> int:
    """What was expected gives way to a later report of the train running."""
    state, heard = situation.state, situation.ledger.reported.get(train)
    if not (amendment.late and amendment.said and heard and heard > amendment.said):
        return amendment.late
    known = state.last_known(train)
    return 0 if known.arrival or not known.at else amendment.late


def _lateness(running: Mapping[str, Amendment]) -> dict[str, int]:
    return {name: each.late for name, each in running.items() if each.late}
