"""One day's trains from a GTFS feed."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from desktop.files.reading import BadInput
from desktop.railway.timetable.importing.gtfs.calendar import calendar_hint, services_on
from desktop.railway.timetable.importing.gtfs.feed import Feed
from desktop.railway.timetable.importing.gtfs.places import FeedStops
from desktop.railway.timetable.importing.runs import (
    Imported,
    ImportedTrain,
    Stop,
    as_timetable,
    some,
)
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import DAY, LATEST, MOST_TRAINS, hhmm

# Tram, metro, rail, cable tram, funicular and monorail; then the same among the extended types.
_ON_RAILS = {0, 1, 2, 5, 7, 12, *range(100, 118), *range(400, 406), *range(900, 907), 1400}


_DAYS_ABOUT = (0, -1, -2, 1)
"""A trip may run into later days; and into the day before, when the clocks go forward."""


class _Trip(NamedTuple):
    name: str
    service: str
    block: str


class _Call(NamedTuple):
    stop: str
    arrive: int
    depart: int
    """In seconds."""
    timed: bool


def from_gtfs(path: Path, day: date, routes: Routes, stops: Stops) -> Imported:
    feed = Feed(path)
    reading = _Day(feed, day, ZoneInfo(routes.network.timezone), FeedStops(feed, stops))
    runs = list(reading.runs())
    if not (runs or reading.faulty):
        raise BadInput(path, "", reading.why_none())
    notices = reading.notices()
    for _, zone in feed.rows("agency.txt", optional=("agency_timezone",), may_be_absent=True):
        if zone not in ("", ours := routes.network.timezone):
            notices.append(f"Its times are for {zone}, and are taken as they stand for {ours}.")
            break
    return as_timetable(str(path), f"{path.stem}, {day}", runs, routes, stops, notices)


class _Day:
    def __init__(self, feed: Feed, day: date, zone: ZoneInfo, stops: FeedStops) -> None:
        self._feed, self._day, self._zone, self._stops = feed, day, zone, stops
        days = (day + timedelta(days=each) for each in _DAYS_ABOUT)
        self._services = {each: services_on(feed, each) for each in days}
        self._by_rail = {
            route: feed.number(where, kind) in _ON_RAILS
            for where, route, kind in feed.rows("routes.txt", "route_id", "route_type")
        }
        self._resting, self._by_road = 0, list[str]()
        self._last_night: list[str] = []
        self._about: list[str] = []
        self.faulty: dict[str, str] = {}
        self._trips = dict(self._read_trips())

    def runs(self) -> Iterator[ImportedTrain]:
        """Those of the day's own services, and any other that sets out between its midnights."""
        starts = self._frequencies()
        for trip_id, calls in self._read_calls():
            trip = self._trips[trip_id]
            for service_day in (
                d for d, running in self._services.items() if trip.service in running
            ):
                for start in starts.get(trip_id, [calls[0].depart]):
                    name = (
                        f"{trip.name}-{hhmm(start // 60).replace(':', '')}"
                        if trip_id in starts
                        else trip.name
                    )
                    stops = self._on_the_clock(calls, service_day, start - calls[0].depart)
                    ours = [each for each in stops if each.place] or stops
                    if ours[0].depart >= 0 and (service_day == self._day or ours[0].depart < DAY):
                        block = (
                            ""
                            if trip_id in starts or not trip.block
                            else f"{trip.block} {service_day}"
                        )
                        yield ImportedTrain(name, stops, block=block)
                    elif ours[0].place and ours[0].depart < 0 < ours[-1].arrive:
                        self._last_night.append(name)

    def notices(self) -> list[str]:
        resting = f"Trips left out, as not running on {self._day}: {self._resting:,}."
        return [
            *([resting] if self._resting else []),
            *some("Trips left out, as not by rail", self._by_road),
            *some("Trips left out, as faulty", list(self.faulty.values())),
            *some(
                "Trains that set out before midnight, and are in the day before", self._last_night
            ),
            *some("Trips that run every so often, and whose times are only a guess", self._about),
        ]

    def why_none(self) -> str:
        if self._by_rail and not any(self._by_rail.values()):
            return (
                "has only buses or other road, air and water routes: no route_type is a railway’s"
            )
        if self._by_road:
            return f"has no train on {self._day}: only buses or other trips that are not by rail"
        return f"has no train on {self._day}{calendar_hint(self._feed)}"

    def _read_trips(self) -> Iterator[tuple[str, _Trip]]:
        about = set[str]().union(*self._services.values())
        optional = "trip_short_name", "trip_headsign", "block_id"
        for _, trip, route, service, number, sign, block in self._feed.rows(
            "trips.txt", "trip_id", "route_id", "service_id", optional=optional
        ):
            # Some railways put the train's number where its destination should be.
            name = number or (sign if sign.isdecimal() else trip)
            if service not in self._services[self._day]:
                self._resting += 1
            elif not self._by_rail.get(route):
                self._by_road.append(name)
            if service in about and self._by_rail.get(route):
                yield trip, _Trip(name, service, block)

    def _read_calls(self) -> Iterator[tuple[str, list[_Call]]]:
        rows: dict[str, list[tuple[str, ...]]] = {}
        columns = "trip_id", "stop_sequence", "stop_id", "arrival_time", "departure_time"
        for row in self._feed.rows("stop_times.txt", *columns):
            if row[1] in self._trips:
                rows.setdefault(row[1], []).append(row)
        for trip, own in rows.items():
            try:
                yield trip, self._calls_of(own)
            except BadInput as fault:
                self._leave_out(trip, fault)

    def _leave_out(self, trip: str, fault: BadInput) -> None:
        name, service, _ = self._trips[trip]
        if service in self._services[self._day]:
            self.faulty[trip] = f"{name} ({fault.where}: {fault.cause})"

    def _calls_of(self, rows: list[tuple[str, ...]]) -> list[_Call]:
        feed = self._feed
        rows.sort(key=lambda row: feed.number(row[0], row[2]))
        calls, latest = [], 0
        for where, _, _, stop, arrive, depart in rows:
            if stop not in self._stops:
                raise BadInput(feed.path, where, f'stop "{stop[:40]}" is not in stops.txt')
            times = [
                feed.seconds(where, each) for each in (arrive or depart, depart or arrive) if each
            ]
            if times and not latest <= times[0] <= times[1] < 60 * LATEST:
                raise BadInput(
                    feed.path, where, "its times run backwards, or for more than three days"
                )
            latest = max([latest, *times])
            calls.append(_Call(stop, min(times, default=0), max(times, default=0), bool(times)))
        if not (calls[0].timed and calls[-1].timed):
            raise BadInput(feed.path, rows[0][0], "it needs times at its first and last stops")
        return _filled_in(calls)

    def _on_the_clock(self, calls: list[_Call], service_day: date, later: int) -> list[Stop]:
        """A feed counts from twelve hours before noon, which is not always midnight."""
        first = next((each for each in calls if self._stops[each.stop][1]), calls[0]).depart
        noon = datetime.combine(service_day, time(12), self._zone).astimezone(UTC)
        leaves = (noon + timedelta(hours=-12, seconds=first + later)).astimezone(self._zone)
        shown = leaves.replace(tzinfo=None) - datetime.combine(self._day, time())
        by = int(shown.total_seconds()) - first
        return [
            Stop(
                *self._stops[each.stop],
                (each.arrive + by) // 60,
                (each.depart + by) // 60,
                each.timed,
            )
            for each in calls
        ]

    def _frequencies(self) -> dict[str, list[int]]:
        feed, starts, total = self._feed, dict[str, list[int]](), 0
        columns = "trip_id", "start_time", "end_time", "headway_secs"
        for where, trip, first, last, headway, exact in feed.rows(
            "frequencies.txt", *columns, optional=("exact_times",), may_be_absent=True
        ):
            if trip not in self._trips:
                continue
            try:
                if (step := feed.number(where, headway)) < 1:
                    raise BadInput(feed.path, where, "its headway_secs is not above 0")
                every = range(feed.seconds(where, first), feed.seconds(where, last), step)
            except BadInput as fault:
                self._leave_out(trip, fault)
                del self._trips[trip]
                continue
            if (total := total + len(every)) > 20 * MOST_TRAINS:
                cause = f"makes more than the limit of {20 * MOST_TRAINS:,} trips"
                raise BadInput(feed.path, where, cause)
            name, service, _ = self._trips[trip]
            if exact != "1" and trip not in starts and service in self._services[self._day]:
                self._about.append(name)
            starts.setdefault(trip, []).extend(every)
        return starts


def _filled_in(calls: list[_Call]) -> list[_Call]:
    """Blank times are spread evenly, which is all that can be done off this railway."""
    for first, last in pairwise(index for index, call in enumerate(calls) if call.timed):
        left, run = calls[first].depart, calls[last].arrive - calls[first].depart
        for index in range(first + 1, last):
            guess = left + run * (index - first) // (last - first)
            calls[index] = calls[index]._replace(arrive=guess, depart=guess)
    return calls
