"""The sections that a booked train runs through, and its times in each."""

from collections.abc import Collection
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from typing import NamedTuple

from desktop.railway.network import Network
from desktop.railway.timetable.timetable import BookedTrain


class NoRoute(Exception):
    pass


class BookedLeg(NamedTuple):
    """It ends where it began if the train turns back at a halt."""

    section: str
    origin: str
    destination: str
    depart: int
    arrive: int


class Timing(NamedTuple):
    place: str
    arrive: int
    depart: int


class Routes:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._steps: dict[str, dict[str, tuple[float, str]]] = {}
        """From each place to each neighbour: how far, and in which section."""
        self._paths: dict[tuple[str, str], list[str]] = {}
        in_use = network.sections.values()
        for section, piece in ((each, piece) for each in in_use for piece in each.pieces):
            for a, b in pairwise((piece.first.place, *piece.halts, piece.second.place)):
                step = abs(b.km - a.km), section.id
                self._steps.setdefault(a.id, {})[b.id] = self._steps.setdefault(b.id, {})[a.id] = (
                    step
                )

    @property
    def places(self) -> list[str]:
        return list(self._steps)

    def has(self, place: str) -> bool:
        return place in self._steps

    def is_halt(self, place: str) -> bool:
        """A closed station is as good as one."""
        return place not in self.network.sections_at or place in self.network.closed

    def connects(self, start: str, finish: str) -> bool:
        try:
            return bool(self.path(start, finish))
        except NoRoute:
            return False

    def path(self, start: str, finish: str) -> list[str]:
        """The shortest, with both its ends."""
        if (start, finish) not in self._paths:
            self._paths[start, finish] = self._shortest(start, finish)
        return self._paths[start, finish]

    def km_between(self, start: str, finish: str) -> float:
        return sum(self._steps[a][b][0] for a, b in pairwise(self.path(start, finish)))

    def timings(self, train: BookedTrain) -> list[Timing]:
        """Every place that it calls at or passes. One that it passes is timed by distance."""
        found = [Timing(train.calls[0].at, *train.calls[0].times)]
        for before, call in pairwise(train.calls):
            path, left = self.path(before.at, call.at), before.times[1]
            if passed := path[1:-1]:
                kms = list(accumulate(self._steps[a][b][0] for a, b in pairwise(path)))
                for place, km in zip(passed, kms, strict=False):
                    minute = left + int((call.times[0] - left) * km / kms[-1] + 0.5)
                    found.append(Timing(place, minute, minute))
            found.append(Timing(call.at, *call.times))
        return found

    def legs(self, train: BookedTrain, also: Collection[str] = ()) -> list[BookedLeg]:
        """From the first section end that it comes to, to the last.

        `also` has the closed stations at which it begins or ends a movement.
        """
        timings, legs = self.timings(train), []
        ends = (
            n
            for n, each in enumerate(timings)
            if each.place in also or not self.is_halt(each.place)
        )
        for first, last in pairwise(ends):
            entry, out = timings[first], timings[last]
            section = self._steps[entry.place][timings[first + 1].place][1]
            legs.append(BookedLeg(section, entry.place, out.place, entry.depart, out.arrive))
        return legs

    def _shortest(self, start: str, finish: str) -> list[str]:
        if finish in self._steps.get(start, ()):
            return [start, finish]
        came_from: dict[str, str] = {}
        frontier = [(0.0, start, "")]
        while frontier and finish not in came_from:
            km, place, before = heappop(frontier)
            if place not in came_from:
                came_from[place] = before
                for beyond, (further, _) in self._steps.get(place, {}).items():
                    heappush(frontier, (km + further, beyond, place))
        if finish not in came_from or start == finish:
            name = self.network.name_of
            raise NoRoute(f"no line leads from {name(start)} to {name(finish)}")
        path = [finish]
        while path[-1] != start:
            path.append(came_from[path[-1]])
        return path[::-1]
