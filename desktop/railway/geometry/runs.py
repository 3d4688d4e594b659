"""Cutting a line into runs: as much of it as goes on one row, between stations already drawn."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil

from desktop.railway.geometry.sizes import THROAT, Footprint, section_length
from desktop.railway.line import Line, Place
from desktop.railway.section import Section

_NEVER_WRAPPED = 4
"""So many sections are kept on one row, however long their names."""


@dataclass(eq=False)
class Run:
    """Everything is from left to right. An end is open if its station is drawn elsewhere."""

    line: Line
    places: Sequence[Place]
    sections: Sequence[Section]
    footprints: Sequence[Footprint]
    lengths: Sequence[float]
    open_left: bool = False
    open_right: bool = False
    continued: bool = False
    goes_on: bool = False
    left: float = 0

    @property
    def width(self) -> float:
        inner = sum(2 * each.edge for each in self.footprints[1:-1])
        return self._lead + sum(self.lengths) + inner + self._tail

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def taken(self) -> tuple[float, float]:
        """It leaves room at an open end for other links from the same junction to pass."""
        left = self.left + THROAT / 2 if self.open_left else self.left
        right = self.right - THROAT / 2 if self.open_right else self.right
        return left, right

    def spans(self) -> Iterator[tuple[float, float]]:
        x = self.left + self._lead
        for length, beyond in zip(self.lengths, self.footprints[1:], strict=True):
            yield x, x + length
            x += length + 2 * beyond.edge

    def stations(self) -> Iterator[tuple[int, float]]:
        """The index and middle of each that it draws."""
        for index, (left, right) in enumerate(self.spans()):
            if index == 0 and not self.open_left:
                yield 0, left - self.footprints[0].edge
            if index + 1 < len(self.sections) or not self.open_right:
                yield index + 1, right + self.footprints[index + 1].edge

    def stretch_to(self, width: float) -> None:
        factor = 1 + max(width - self.width, 0) / sum(self.lengths)
        self.lengths = [each * factor for each in self.lengths]

    def part(self, first: int, last: int) -> "Run":
        stations = slice(first, last + 1)
        return replace(
            self,
            places=self.places[stations],
            footprints=self.footprints[stations],
            sections=self.sections[first:last],
            lengths=self.lengths[first:last],
        )

    def turned(self) -> "Run":
        places, sections, footprints, lengths = (
            self.places[::-1],
            self.sections[::-1],
            self.footprints[::-1],
            self.lengths[::-1],
        )
        return Run(
            self.line, places, sections, footprints, lengths, self.open_right, self.open_left
        )

    @property
    def _lead(self) -> float:
        first = self.footprints[0]
        return THROAT if self.open_left else first.edge + first.reach

    @property
    def _tail(self) -> float:
        last = self.footprints[-1]
        if self.open_right:
            return THROAT
        return last.edge + (last.points + THROAT + 12 if self.goes_on else last.reach)


def whole_line(
    line: Line,
    sections: Mapping[str, Section],
    footprints: Mapping[str, Footprint],
    at_least: Mapping[str, float],
) -> Run:
    own, prints = (
        [sections[each] for each in line.section_ids],
        [footprints[p.id] for p in line.stations],
    )
    lengths = [
        max(
            section_length(section, near.reach - near.edge + far.reach - far.edge),
            at_least.get(section.id, 0),
        )
        for section, (near, far) in zip(own, pairwise(prints), strict=True)
    ]
    run = Run(line, line.stations, own, prints, lengths)
    return run.turned() if line.flipped else run


def between_junctions(whole: Run, drawn: Container[str]) -> Iterator[Run]:
    inner = [n for n, place in enumerate(whole.places[1:-1], 1) if place.id in drawn]
    for first, last in pairwise([0, *inner, len(whole.sections)]):
        run = whole.part(first, last)
        run.open_left, run.open_right = run.places[0].id in drawn, run.places[-1].id in drawn
        yield run


def wrapped(run: Run, widest: float) -> list[Run]:
    """At the breaks chosen for its line, or else in rows of about one length."""
    if run.line.breaks:
        cuts = [n for n, place in enumerate(run.places[1:-1], 1) if place.id in run.line.breaks]
    else:
        cuts = _even_cuts(run, widest) if len(run.sections) > _NEVER_WRAPPED else []
    rows = [run.part(first, last) for first, last in pairwise([0, *cuts, len(run.sections)])]
    for before, after in pairwise(rows):
        before.goes_on, before.open_right = True, False
        after.continued = after.open_left = True
    if cuts:
        longest = max(each.width for each in rows)
        for each in rows:
            each.stretch_to(min(longest, each.width * 1.5))
    return rows


def _even_cuts(run: Run, widest: float) -> list[int]:
    count = ceil(run.width / widest)
    ends = [right - run.left for _, right in run.spans()][:-1]
    nearest = (
        min(range(len(ends)), key=lambda n: abs(ends[n] - run.width * row / count))
        for row in range(1, count)
    )
    return sorted({index + 1 for index in nearest})
