"""Where each part of a network is drawn. It is a diagram, not to scale.

Units are pixels at normal size. Each row's track lies at its `y`, with names and signals above
it and cabinets below. A `way` is 1 for rightward and -1 for leftward.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from desktop.railway.geometry.sizes import Footprint
from desktop.railway.line import Line, Place
from desktop.railway.section import Section

XY = tuple[float, float]


class Station(NamedTuple):
    place: Place
    line: Line
    footprint: Footprint
    x: float
    y: float
    left: float
    right: float
    """The ends of its main line."""
    ways: Mapping[str, int]
    """The way to each section that lies straight ahead of it."""


class Span(NamedTuple):
    section: Section
    left: float
    right: float
    y: float
    status_x: float
    way: int
    """From its first end to its second."""
    part_of: Section | None = None
    """The long section that it is a piece of. What lies beyond the piece is put at its edge."""

    @property
    def whole(self) -> Section:
        return self.part_of or self.section

    def way_from(self, end: str) -> int:
        return self.way if end in (self.section.ends[0], self.whole.ends[0]) else -self.way

    def x_of(self, point: str) -> float:
        return self.x_at(self.whole.km_of(point))

    def shows(self, km: float | None, towards: float | None = None) -> bool:
        """Whether a thing belongs on this piece of a long section, and on no other."""
        pieces = [each for each in self.whole.pieces if km is not None and each.covers(km)]
        if km is not None and towards is not None and pieces[1:]:
            onward = (towards - km) * (self.whole.second.place.km - km) > 0
            pieces = pieces[1:] if onward else pieces
        return (pieces or self.whole.pieces)[0].id == self.section.id

    def x_at(self, km: float) -> float:
        """Sites and halts are evenly spaced, so that every block has room for a train."""
        start = self.section.first.place.km
        if self.part_of:
            low, high = sorted((start, self.section.second.place.km))
            km = min(max(km, low), high)
        marks = sorted({abs(each - start) for each in self._marked()})
        distance = abs(km - start)
        after = min(max(bisect_left(marks, distance), 1), len(marks) - 1)
        part = (distance - marks[after - 1]) / (marks[after] - marks[after - 1])
        along = (self.right - self.left) * (after - 1 + part) / (len(marks) - 1)
        return self.left + along if self.way > 0 else self.right - along

    def between(self, behind: float, ahead: float) -> float:
        """Midway, unless that would say that a train is at a halt. Then it is short of it."""
        middle = (behind + ahead) / 2
        if not self.section.halts:
            return middle
        marks = sorted({self.x_at(km) for km in self._marked()}, reverse=ahead < behind)
        return min(((a + b) / 2 for a, b in pairwise(marks)), key=lambda x: round(abs(x - middle)))

    def _marked(self) -> list[float]:
        layout = self.section
        points = (layout.first.place, layout.second.place, *layout.halts)
        return [each.km for each in points] + [site.km for site in layout.sites]


class Link(NamedTuple):
    """Plain track from a station to a section of its that is drawn apart from it."""

    place: str
    points: Sequence[XY]
    wraps: bool
    """It only carries a line on to its next row."""

    @property
    def width(self) -> float:
        return 1.6 if self.wraps else 3.0


class OpenEnd(NamedTuple):
    """Where a link meets its section. What is dropped here is dropped on the station."""

    place: str
    x: float
    y: float


class Heading(NamedTuple):
    line: Line
    note: str
    """Where the row comes from, unless that is plain to see."""
    x: float
    y: float
    room: float


@dataclass
class Schematic:
    width: float = 0
    height: float = 0
    stations: list[Station] = field(default_factory=list)
    spans: dict[str, Span] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    open_ends: list[OpenEnd] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)
    row_tops: list[float] = field(default_factory=list)
    """Where it can be cut across, through nothing but links."""

    def spans_of(self, section: Section | None) -> list[Span]:
        """One for each piece of it that is drawn."""
        pieces = section.pieces if section else ()
        return [self.spans[each.id] for each in pieces if each.id in self.spans]
