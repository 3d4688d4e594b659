"""Where each part of a network is drawn. It is a diagram, not to scale.

Units are pixels at normal size. Each row's track lies at its `y`, with names and signals above
it and cabinets below.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

from desktop.railway.geometry.lettering import text_width
from desktop.railway.network import Line, Place, Section

STATION = 88.0
ABOVE, BELOW = 70.0, 76.0
ROW = ABOVE + BELOW
NAME_SIZE, WIDEST_NAME = 16.0, 330.0
STATUS_WIDTH = 170.0


class Station(NamedTuple):
    place: Place
    line: str
    x: float
    y: float
    junction: bool


class Span(NamedTuple):
    """A section, drawn from `left` (its first end) to `right`."""

    section: Section
    left: float
    right: float
    y: float
    status_x: float

    def x_of(self, point: str) -> float:
        return self.x_at(self.section.km_of(point))

    def x_at(self, km: float) -> float:
        """Sites are evenly spaced, so that every block has room for a train."""
        start = self.section.first.place.km
        kms = [start, self.section.second.place.km, *(site.km for site in self.section.sites)]
        marks = sorted(abs(each - start) for each in kms)
        distance = abs(km - start)
        after = min(max(bisect_left(marks, distance), 1), len(marks) - 1)
        part = (distance - marks[after - 1]) / (marks[after] - marks[after - 1])
        return self.left + (self.right - self.left) * (after - 1 + part) / (len(marks) - 1)


class Fork(NamedTuple):
    """The track from a junction down to the row of a branch, which has no station there."""

    junction: Station
    y: float


class Heading(NamedTuple):
    line: Line
    continued: bool
    x: float
    y: float
    room: float


@dataclass
class Schematic:
    width: float = 0
    height: float = 0
    stations: list[Station] = field(default_factory=list)
    spans: dict[str, Span] = field(default_factory=dict)
    forks: list[Fork] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)


def name_width(place: Place) -> float:
    return min(text_width(place.name, NAME_SIZE), WIDEST_NAME)
