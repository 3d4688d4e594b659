"""Laying a network out in rows that fill a window or a page. It is a diagram, not to scale.

Units are pixels at normal size. Each row's track lies at its `y`, with names and signals above
it and cabinets below.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from desktop.railway.lettering import text_width
from desktop.railway.network import Line, Network, Place, Section

STATION = 88.0
ABOVE, BELOW = 70.0, 76.0
ROW = ABOVE + BELOW
NAME_SIZE, WIDEST_NAME = 16.0, 330.0
STATUS_WIDTH = 170.0

_SHORTEST_SECTION = 244.0
_BLOCK = 106.0
_SIDING = 96.0
_GAP = 40.0
_MARGIN = 12.0
_MOST_STRETCH = 2.0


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
    fork: tuple[float, float] | None = None
    """The station on the row above that it branches from, in place of one of its own."""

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
    headings: list[Heading] = field(default_factory=list)


class _Run(NamedTuple):
    """As much of one line as goes on one row."""

    line: Line
    first: int
    lengths: list[float]

    @property
    def places(self) -> tuple[Place, ...]:
        return self.line.places[self.first : self.first + len(self.lengths) + 1]

    @property
    def width(self) -> float:
        ends = _overhang(self.places[0]) + _overhang(self.places[-1])
        return sum(self.lengths) + STATION * len(self.places) + ends


def name_width(place: Place) -> float:
    return min(text_width(place.name, NAME_SIZE), WIDEST_NAME)


def lay_out(network: Network, aspect: float = 1.9, lines: list[str] | None = None) -> Schematic:
    """`aspect` is the width over the height of the space to be filled."""
    wanted = [line for line in network.lines if lines is None or line.name in lines]
    whole = [
        _Run(line, 0, [_length(network.sections[s]) for s in line.section_ids]) for line in wanted
    ]
    ideal = sqrt(sum(run.width for run in whole) * ROW * aspect)
    widths = [ideal * step / 20 for step in range(14, 37, 1 if len(network.sections) < 100 else 4)]
    candidates = [_rows(whole, width) for width in widths]
    rows = min(candidates, key=lambda each: _cost(each, aspect))
    widest = _widest(rows)
    width = min(max(widest, len(rows) * ROW * aspect - 2 * _MARGIN), widest * _MOST_STRETCH)
    schematic = Schematic(width + 2 * _MARGIN, len(rows) * ROW + _MARGIN)
    above: dict[str, Station] = {}
    for index, row in enumerate(rows):
        drawn = len(schematic.stations)
        _place_row(schematic, network, row, index * ROW + ABOVE + _MARGIN / 2, width, above)
        above = {station.place.id: station for station in schematic.stations[drawn:]}
    return schematic


def _overhang(place: Place) -> float:
    return max(0.0, name_width(place) - STATION) / 2


def _length(section: Section) -> float:
    blocks = _BLOCK * (len(section.sites) + 1) + _SIDING * len(section.sidings) * 1.5
    lettering = _overhang(section.first.place) + _overhang(section.second.place) + STATUS_WIDTH + 16
    return max(_SHORTEST_SECTION, blocks, lettering)


def _row_width(row: list[_Run]) -> float:
    return sum(run.width for run in row) + _GAP * (len(row) - 1)


def _widest(rows: list[list[_Run]]) -> float:
    return max(map(_row_width, rows))


def _cost(rows: list[list[_Run]], aspect: float) -> float:
    """How small it would be drawn. Breaking a line must earn a clearly larger picture."""
    breaks = sum(run.first > 0 for row in rows for run in row) / len(rows)
    return max(_widest(rows), len(rows) * ROW * aspect) * (1 + 0.5 * breaks)


def _rows(lines: list[_Run], width: float) -> list[list[_Run]]:
    rows: list[list[_Run]] = []
    for whole in lines:
        if rows and not _branches_from(rows[-1], whole) and _row_width([*rows[-1], whole]) <= width:
            rows[-1].append(whole)
        else:
            rows += [[run] for run in _wrapped(whole, width)]
    return rows


def _branches_from(row: list[_Run], branch: _Run) -> bool:
    return any(place.id == branch.places[0].id for run in row for place in run.places)


def _wrapped(whole: _Run, width: float) -> list[_Run]:
    runs: list[_Run] = []
    used = width
    for index, (length, place) in enumerate(zip(whole.lengths, whole.places[1:], strict=True)):
        if runs and used + length + STATION + _overhang(place) <= width:
            runs[-1].lengths.append(length)
            used += length + STATION
        else:
            runs.append(_Run(whole.line, index, [length]))
            used = runs[-1].width - _overhang(place)
    return runs


def _place_row(
    schematic: Schematic,
    network: Network,
    row: list[_Run],
    y: float,
    width: float,
    above: dict[str, Station],
) -> None:
    x, opening = _MARGIN, row[0].places[0]
    fork = above.get(opening.id) if row[0].first == 0 else None
    indent = fork.x - STATION / 2 - _overhang(opening) if fork else x
    if fork and indent - _MARGIN + _row_width(row) <= width + 1:
        x = indent
    else:
        fork = None
    track = sum(sum(run.lengths) for run in row)
    stretch = min(1 + (width + _MARGIN - x - _row_width(row)) / track, _MOST_STRETCH * 1.5)
    for run in row:
        start = x
        x += _overhang(run.places[0]) + STATION / 2
        centres = [x]
        for length in run.lengths:
            centres.append(centres[-1] + length * stretch + STATION)
        _place_run(schematic, network, run, centres, y, fork)
        x = centres[-1] + STATION / 2 + _overhang(run.places[-1])
        left = centres[0] + STATION / 2 if fork else start
        schematic.headings.append(Heading(run.line, run.first > 0, left, y - ABOVE + 9, x - left))
        x, fork = x + _GAP, None


def _place_run(
    schematic: Schematic,
    network: Network,
    run: _Run,
    centres: list[float],
    y: float,
    fork: Station | None,
) -> None:
    stops = list(zip(run.places, centres, strict=True))
    for place, x in stops[1 if fork else 0 :]:
        junction = len({section.line for section in network.sections_at[place.id]}) > 1
        schematic.stations.append(Station(place, run.line.name, x, y, junction))
    for (first, left), (second, right) in pairwise(stops):
        section = network.sections[f"{first.id}-{second.id}"]
        status_x = (left + _overhang(first) + right - _overhang(second)) / 2
        origin = (fork.x, fork.y) if fork and first is run.places[0] else None
        schematic.spans[section.id] = Span(
            section, left + STATION / 2, right - STATION / 2, y, status_x, origin
        )
