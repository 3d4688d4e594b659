"""One day's trains from a GTFS feed."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from desktop.files.reading import BadInput
from desktop.railway.timetable.importing.feed import Feed
from desktop.railway.timetable.importing.runs import (
    Imported,
    ImportedTrain,
    Stop,
    as_timetable,
    some,
)
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import MOST_TRAINS, hhmm

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Tram, metro, rail, cable tram, funicular and monorail; then the same among the extended types.
_ON_RAILS = {0, 1, 2, 5, 7, 12, *range(100, 118), *range(400, 406), *range(900, 907), 1400}


class _Time(NamedTuple):
    sequence: int
    stop: str
    arrive: int | None
    depart: int | None
    """In seconds."""


def from_gtfs(path: Path, day: date, routes: Routes, stops: Stops) -> Imported:
    feed = Feed(path)
    services = _services_on(feed, day)
    by_rail = {
        route: _number(feed, where, kind) in _ON_RAILS
        for where, route, kind in feed.rows("routes.txt", "route_id", "route_type")
    }
    trips, others, resting = {}, [], 0
    for _, trip, route, service, number, sign in feed.rows(
        "trips.txt",
        "trip_id",
        "route_id",
        "service_id",
        optional=("trip_short_name", "trip_headsign"),
    ):
        # Some railways put the train's number where its destination should be.
        name = number or (sign if sign.isdecimal() else trip)
        if service not in services:
            resting += 1
        elif by_rail.get(route):
            trips[trip] = name
        else:
            others.append(name)
    if not trips:
        raise BadInput(path, "", f"has no train on {day}{_calendar_hint(feed)}")
    notices = [
        *([f"Trips left out, as not running on {day}: {resting:,}."] if resting else []),
        *some("Trips left out, as not by rail", others),
    ]
    for _, zone in feed.rows("agency.txt", optional=("agency_timezone",), may_be_absent=True):
        if zone not in ("", ours := routes.network.timezone):
            notices.append(f"Its times are for {zone}, and are taken as they stand for {ours}.")
            break
    runs = _runs(feed, trips, stops)
    return as_timetable(str(path), f"{path.stem}, {day}", runs, routes, stops, notices)


def _services_on(feed: Feed, day: date) -> set[str]:
    today, running = f"{day:%Y%m%d}", set()
    columns = "service_id", "start_date", "end_date", _WEEK[day.weekday()]
    for where, service, first, last, runs in feed.rows(
        "calendar.txt", *columns, may_be_absent=True
    ):
        if _date(feed, where, first) <= today <= _date(feed, where, last) and _number(
            feed, where, runs
        ):
            running.add(service)
    columns_of_exceptions = "service_id", "date", "exception_type"
    for where, service, on, kind in feed.rows(
        "calendar_dates.txt", *columns_of_exceptions, may_be_absent=True
    ):
        if _date(feed, where, on) == today:
            (running.add if _number(feed, where, kind) == 1 else running.discard)(service)
    return running


def _calendar_hint(feed: Feed) -> str:
    rows = (
        *feed.rows("calendar.txt", "start_date", "end_date", may_be_absent=True),
        *feed.rows("calendar_dates.txt", "date", may_be_absent=True),
    )
    dates = sorted(_date(feed, where, each) for where, *given in rows for each in given)
    if not dates:
        return "; it has no calendar"
    first, last = (f"{each[:4]}-{each[4:6]}-{each[6:]}" for each in (dates[0], dates[-1]))
    return f"; its calendar runs from {first} to {last}"


def _runs(feed: Feed, trips: dict[str, str], stops: Stops) -> Iterator[ImportedTrain]:
    rows = feed.rows("stops.txt", "stop_id", optional=("stop_name", "stop_code", "parent_station"))
    listed = {stop: (name or stop, code, parent) for _, stop, name, code, parent in rows}
    times: dict[str, list[_Time]] = {}
    for where, trip, sequence, stop, arrive, depart in feed.rows(
        "stop_times.txt", "trip_id", "stop_sequence", "stop_id", "arrival_time", "departure_time"
    ):
        if trip in trips:
            if stop not in listed:
                raise BadInput(feed.path, where, f'stop "{stop[:40]}" is not in stops.txt')
            given = (
                _seconds(feed, where, each) if each else None
                for each in (arrive or depart, depart or arrive)
            )
            times.setdefault(trip, []).append(_Time(_number(feed, where, sequence), stop, *given))
    places = {
        stop: _place(stop, listed, stops)
        for stop in {t.stop for each in times.values() for t in each}
    }
    starts = _frequencies(feed, trips)
    for trip, calls in times.items():
        calls.sort(key=lambda each: each.sequence)
        seconds = list(_filled_in(feed, trip, calls))
        for start in starts.get(trip, [seconds[0][1]]):
            by = start - seconds[0][1]
            name = (
                f"{trips[trip]}-{hhmm(start // 60).replace(':', '')}"
                if trip in starts
                else trips[trip]
            )
            yield ImportedTrain(
                name,
                [
                    Stop(
                        *places[call.stop],
                        (arrive + by) // 60,
                        (depart + by) // 60,
                        call.arrive is not None,
                    )
                    for call, (arrive, depart) in zip(calls, seconds, strict=True)
                ],
            )


def _place(stop: str, listed: dict[str, tuple[str, str, str]], stops: Stops) -> tuple[str, str]:
    """Its name, and its place. A platform goes by its station if that is known."""
    name, code, parent = listed[stop]
    if parent in listed:
        station, station_code, _ = listed[parent]
        return station, stops.place(station, parent, station_code) or stops.place(name, stop, code)
    return name, stops.place(name, stop, code)


def _filled_in(feed: Feed, trip: str, calls: list[_Time]) -> Iterator[tuple[int, int]]:
    """Blank times are spread evenly, which is all that can be done off this railway."""
    timed = [
        (n, c.arrive, c.depart)
        for n, c in enumerate(calls)
        if c.arrive is not None and c.depart is not None
    ]
    if not timed or timed[0][0] or timed[-1][0] < len(calls) - 1:
        raise BadInput(
            feed.path, f"stop_times.txt, trip {trip}", "needs times at its first and last stops"
        )
    yield timed[0][1:]
    for (first, _, left), (last, arrive, depart) in pairwise(timed):
        for n in range(1, last - first):
            guess = left + (arrive - left) * n // (last - first)
            yield guess, guess
        yield arrive, depart


def _frequencies(feed: Feed, trips: dict[str, str]) -> dict[str, list[int]]:
    starts: dict[str, list[int]] = {}
    columns = "trip_id", "start_time", "end_time", "headway_secs"
    total = 0
    for where, trip, first, last, headway in feed.rows(
        "frequencies.txt", *columns, may_be_absent=True
    ):
        if trip in trips:
            every = range(
                _seconds(feed, where, first),
                _seconds(feed, where, last),
                max(_number(feed, where, headway), 1),
            )
            if (total := total + len(every)) > 20 * MOST_TRAINS:
                raise BadInput(
                    feed.path, where, f"makes more than the limit of {20 * MOST_TRAINS:,} trips"
                )
            starts.setdefault(trip, []).extend(every)
    return starts


def _number(feed: Feed, where: str, text: str) -> int:
    if found := re.fullmatch(r"([0-9]{1,9})(\.0+)?", text):
        return int(found[1])
    raise BadInput(feed.path, where, f'"{text[:40]}" is not a whole number')


def _seconds(feed: Feed, where: str, text: str) -> int:
    if found := re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?", text):
        return 3600 * int(found[1]) + 60 * int(found[2]) + int(found[3] or 0)
    raise BadInput(feed.path, where, f'"{text[:40]}" is not a time such as 25:10:00')


def _date(feed: Feed, where: str, text: str) -> str:
    if re.fullmatch(r"[12][0-9]{3}[01][0-9][0-3][0-9]", plain := text.replace("-", "")):
        return plain
    raise BadInput(feed.path, where, f'"{text[:40]}" is not a date such as 20260502')
