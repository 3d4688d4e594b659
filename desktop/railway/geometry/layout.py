"""Laying a network out in rows that fill a window or a page, each branch below its junction."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import sqrt
from typing import NamedTuple

from desktop.railway.geometry.schematic import (
    ABOVE,
    ROW,
    STATION,
    STATUS_WIDTH,
    Fork,
    Heading,
    Schematic,
    Span,
    Station,
    name_width,
)
from desktop.railway.network import Line, Network, Place, Section

_SHORTEST_SECTION = 244.0
_BLOCK = 106.0
_SIDING = 96.0
_GAP = 40.0
_MARGIN = 12.0
_MOST_STRETCH = 2.0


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
        return _reach(self.places[0]) + self.centres(0)[-1] + _reach(self.places[-1])

    def centres(self, start: float, stretch: float = 1) -> list[float]:
        return list(accumulate((each * stretch + STATION for each in self.lengths), initial=start))


_Waiting = dict[str, dict[str, _Run]]
"""The lines not yet given a row, by their first place and then by name."""


@dataclass
class _Row:
    runs: list[_Run]
    start: float
    """The middle of its first station, before anything is stretched."""
    forked: bool = False
    branches: list[tuple[int, "_Row"]] = field(default_factory=list)
    """Each row that forks from this one, after the index of its junction."""
    junction: Station | None = None
    """What it forks from, once that has been placed."""

    @property
    def length(self) -> float:
        """From `start` to its right-hand edge."""
        whole = sum(run.width + _GAP for run in self.runs) - _GAP
        return whole - _reach(self.runs[0].places[0])

    def needs(self) -> Iterator[tuple[float, float]]:
        """The length to its own end and to each branch's, and how much of that can stretch."""
        yield self.length, sum(sum(run.lengths) for run in self.runs)
        for junction, branch in self.branches:
            track = sum(self.runs[0].lengths[:junction])
            for length, more in branch.needs():
                yield track + STATION * junction + length, track + more


def lay_out(network: Network, aspect: float = 1.9, lines: list[str] | None = None) -> Schematic:
    """`aspect` is the width over the height of the space to be filled."""
    wanted = [line for line in network.lines if lines is None or line.name in lines]
    whole = [
        _Run(line, 0, [_length(network.sections[s]) for s in line.section_ids])
        for line in _trunks_first(wanted)
    ]
    ideal = sqrt(sum(run.width for run in whole) * ROW * aspect)
    widths = [ideal * step / 20 for step in range(14, 37, 1 if len(network.sections) < 100 else 4)]
    candidates = [_rows(whole, width, forking=True) for width in widths]
    # A fork takes a whole row, so very many short branches are better drawn apart, side by side.
    candidates += [_rows(whole, width, forking=False) for width in widths[::3]]
    rows = min(candidates, key=lambda each: _cost(each, aspect))
    widest = _widest(rows)
    width = min(max(widest, len(rows) * ROW * aspect - 2 * _MARGIN), widest * _MOST_STRETCH)
    schematic = Schematic(width + 2 * _MARGIN, len(rows) * ROW + _MARGIN)
    for index, row in enumerate(rows):
        _place_row(schematic, network, row, index * ROW + ABOVE + _MARGIN / 2)
    return schematic


def _reach(place: Place) -> float:
    """How far a station and its name extend on each side of its middle."""
    return max(name_width(place), STATION) / 2


def _length(section: Section) -> float:
    blocks = _BLOCK * (len(section.sites) + 1) + _SIDING * len(section.sidings) * 1.5
    names = _reach(section.first.place) + _reach(section.second.place) - STATION
    return max(_SHORTEST_SECTION, blocks, names + STATUS_WIDTH + 16)


# Choosing the rows


def _trunks_first(lines: list[Line]) -> list[Line]:
    """Main lines, then their branches, and so on; otherwise in the network's order."""
    trunk_at = {place.id: line for line in reversed(lines) for place in line.places[1:]}

    def depth(line: Line) -> int:
        passed = {line.name}
        while (line := trunk_at.get(line.places[0].id, line)).name not in passed:
            passed.add(line.name)
        return len(passed)

    return sorted(lines, key=depth)


def _widest(rows: list[_Row]) -> float:
    return max(row.start + row.length for row in rows)


def _cost(rows: list[_Row], aspect: float) -> float:
    """How small it would be drawn. Showing a station twice must earn a clearly larger picture."""
    stations = [place.id for row in rows for run in row.runs for place in run.places]
    breaks = sum(run.first > 0 for row in rows for run in row.runs)
    detached = len(stations) - len(set(stations)) - sum(row.forked for row in rows) - breaks
    size = max(_widest(rows), len(rows) * ROW * aspect)
    return size * (1 + 0.5 * breaks / len(rows)) * min(1 + 0.35 * detached, 2)


def _rows(lines: list[_Run], width: float, *, forking: bool) -> list[_Row]:
    waiting: _Waiting = {}
    for whole in lines:
        waiting.setdefault(whole.places[0].id, {})[whole.line.name] = whole
    rows: list[_Row] = []
    for whole in lines:
        if whole.line.name not in waiting[whole.places[0].id]:
            continue
        alone = {whole.places[0].id: {whole.line.name: whole}}
        family = _with_branches(whole, width, waiting if forking else alone)
        beside = rows and len(family) == 1 and _widest(rows[-1:]) + _GAP + whole.width <= width
        if beside:
            rows[-1].runs.append(whole)
        else:
            rows += family
    return rows


def _with_branches(whole: _Run, width: float, waiting: _Waiting, fork: float = 0) -> list[_Row]:
    """A line's rows, each followed by its branches', which are taken out of `waiting`.

    Junctions are taken from the right, so the track down from one passes clear of the rows between.
    """
    del waiting[whole.places[0].id][whole.line.name]
    rows: list[_Row] = []
    for run in _wrapped(whole, width, fork):
        forked = bool(fork and not rows)
        row = _Row([run], fork if forked else _reach(run.places[0]), forked)
        below: list[_Row] = []
        for index, x in reversed(list(enumerate(run.centres(row.start)))[forked:]):
            branches = waiting.get(run.places[index].id, {})
            clear = all(each.forked and each.start >= x for each in below)
            for name, branch in list(branches.items()):
                if clear and name in branches and _fits(branch, x, width):
                    family = _with_branches(branch, width, waiting, x)
                    row.branches.append((index, family[0]))
                    below += family
                    clear = all(each.forked and each.start >= x for each in family)
        rows += [row, *below]
    return rows


def _fits(branch: _Run, junction: float, width: float) -> bool:
    """All of it; or, if it must wrap wherever it starts, a good part."""
    if branch.width > width:
        return junction < width / 2
    return junction + branch.width - _reach(branch.places[0]) <= width


def _wrapped(whole: _Run, width: float, start: float) -> list[_Run]:
    runs = [_Run(whole.line, 0, [])]
    x = start or _reach(whole.places[0])
    for index, (length, (near, far)) in enumerate(
        zip(whole.lengths, pairwise(whole.places), strict=True)
    ):
        if index and x + length + STATION + _reach(far) > width:
            runs.append(_Run(whole.line, index, []))
            x = _reach(near)
        runs[-1].lengths.append(length)
        x += length + STATION
    return runs


# Placing them


def _place_row(schematic: Schematic, network: Network, row: _Row, y: float) -> None:
    fork = row.junction
    start = fork.x if fork else _MARGIN + row.start
    room = schematic.width - _MARGIN - start
    stretch = min(
        _MOST_STRETCH * 1.5, *(1 + (room - length) / track for length, track in row.needs())
    )
    edge = start - _reach(row.runs[0].places[0])
    stations: list[Station] = []
    for run in row.runs:
        centres = run.centres(edge + _reach(run.places[0]), stretch)
        stops = list(zip(run.places, centres, strict=True))
        for place, x in stops:
            junction = any(each.line != run.line.name for each in network.sections_at[place.id])
            stations.append(Station(place, run.line.name, x, y, junction))
        for (first, left), (second, right) in pairwise(stops):
            section = network.sections[f"{first.id}-{second.id}"]
            status_x = (left + _reach(first) + right - _reach(second)) / 2
            schematic.spans[section.id] = Span(
                section, left + STATION / 2, right - STATION / 2, y, status_x
            )
        if fork:
            schematic.forks.append(Fork(fork, y))
        left, right = start + STATION / 2 if fork else edge, centres[-1] + _reach(run.places[-1])
        schematic.headings.append(
            Heading(run.line, run.first > 0, left, y - ABOVE + 9, right - left)
        )
        edge, fork = right + _GAP, None
    schematic.stations += stations[row.forked :]
    for index, branch in row.branches:
        branch.junction = stations[index]
