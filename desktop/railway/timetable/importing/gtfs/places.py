"""Which of a feed's stops are this railway's places."""

from typing import NamedTuple

from desktop.railway.timetable.importing.gtfs.feed import Feed
from desktop.railway.timetable.importing.stops import Stops


class _Listed(NamedTuple):
    id: str
    name: str
    code: str
    parent: str


class FeedStops:
    def __init__(self, feed: Feed, stops: Stops) -> None:
        rows = feed.rows(
            "stops.txt", "stop_id", optional=("stop_name", "stop_code", "parent_station")
        )
        self._listed = {s: _Listed(s, name or s, code, parent) for _, s, name, code, parent in rows}
        self._stops = stops
        self._found: dict[str, tuple[str, str]] = {}
        namesakes: dict[frozenset[str], list[_Listed]] = {}
        for each in self._listed.values():
            if places := stops.named(each.name):
                station = self._listed.get(each.parent, each)
                namesakes.setdefault(frozenset(places), []).extend((each, station))
        # A feed that has our places under other ids has ids of its own, which say nothing of ours.
        self._ids_are_ours = all(
            any(stops.has_the_id(place, each.id) for each in own for place in places)
            for places, own in namesakes.items()
        )
        self._codes_are_ours = all(
            any(stops.has_the_id(place, each.code) for each in own for place in places)
            or (self._ids_are_ours and not any(each.code for each in own))
            for places, own in namesakes.items()
        )

    def __contains__(self, stop: str) -> bool:
        return stop in self._listed

    def __getitem__(self, stop: str) -> tuple[str, str]:
        """Its name, and its place. A platform goes by its station if that is known."""
        if stop not in self._found:
            own = self._listed[stop]
            station = self._listed.get(own.parent, own)
            self._found[stop] = station.name, self._place(station) or self._place(own)
        return self._found[stop]

    def _place(self, stop: _Listed) -> str:
        if (said := self._stops.as_said(stop.name, stop.id, stop.code)) is not None:
            return said
        if not (self._ids_are_ours or self._codes_are_ours or self._stops.named(stop.name)):
            return ""
        own_id, code = (
            stop.id if self._ids_are_ours else "",
            stop.code if self._codes_are_ours else "",
        )
        return self._stops.place(stop.name, own_id, code)
