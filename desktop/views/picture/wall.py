"""The railway in rows that are large enough for a wall, each with both its end stations."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.schematic import Schematic, Station
from desktop.railway.line import Line, Place
from desktop.railway.network import Network
from desktop.views.picture.marks import Ink, Label, Mark, Stroke
from desktop.views.picture.whole import figures

SCALE, SMALLEST_TYPE = 1.72, 24.0
"""On a screen that is 1,080 pixels high."""


class WallRow(NamedTuple):
    line: str
    schematic: Schematic
    cuts: tuple[Station, ...] = ()
    """Those at its ends, from which the railway goes on."""

    def marks(self, situation: Situation, now: datetime) -> Iterator[Mark]:
        least = SMALLEST_TYPE / SCALE
        for mark in (
            each for figure in figures(situation, self.schematic, now) for each in figure.marks
        ):
            yield mark._replace(size=max(mark.size, least)) if isinstance(mark, Label) else mark
        for station in self.cuts:
            way = -sum(station.ways.values())
            for tip in (station.x + way * (station.footprint.body + n) for n in (2, 11)):
                chevron = [
                    (tip - 8 * way, station.y - 8),
                    (tip, station.y),
                    (tip - 8 * way, station.y + 8),
                ]
                yield Stroke(chevron, Ink.TEXT, 2.5)


def rows_of(network: Network, width: float) -> list[WallRow]:
    """`width` is in the schematic's units. A section that is wider has a row to itself."""
    network = network.all_open
    return [row for line in network.shown_lines.values() for row in _rows(network, line, width)]


def pages_of(
    rows: Sequence[WallRow], urgency: Mapping[str, int], height: float
) -> list[list[WallRow]]:
    """A line that fits is kept on one. The gravest, whose urgency is least, come first."""

    def gravity(row: WallRow) -> float:
        return min(urgency.get(each, float("inf")) for each in row.schematic.spans)

    def fits(some: Sequence[WallRow]) -> bool:
        return sum(each.schematic.height for each in some) <= height

    lines = (list(own) for _, own in groupby(rows, key=attrgetter("line")))
    together = [part for own in lines for part in ([own] if fits(own) else [[r] for r in own])]
    pages: list[list[WallRow]] = []
    for part in sorted(together, key=lambda each: min(map(gravity, each))):
        if pages and fits([*pages[-1], *part]):
            pages[-1] += part
        else:
            pages.append(part)
    order = {id(row): index for index, row in enumerate(rows)}
    return [sorted(page, key=lambda row: order[id(row)]) for page in pages]


def _rows(network: Network, line: Line, width: float) -> Iterator[WallRow]:
    ends = [index for index, place in enumerate(line.places) if not place.halt]
    first = 0
    while first < len(ends) - 1:
        last = first + 1
        drawn = _drawn(network, line, line.places[ends[first] : ends[last] + 1])
        while last + 1 < len(ends):
            longer = _drawn(network, line, line.places[ends[first] : ends[last + 1] + 1])
            if longer.width > width:
                break
            drawn, last = longer, last + 1
        yield _cut_from(network, line, drawn)
        first = last


def _cut_from(network: Network, line: Line, drawn: Schematic) -> WallRow:
    """Drawn by itself, each end looks like a terminus."""
    cuts = []
    for index, station in enumerate(drawn.stations):
        sections = len(network.sections_at[station.place.id])
        drawn.stations[index] = station._replace(
            footprint=station.footprint._replace(sections=sections)
        )
        if station.footprint.sections == 1 < sections:
            cuts.append(station)
    return WallRow(line.name, drawn, tuple(cuts))


def _drawn(network: Network, line: Line, places: tuple[Place, ...]) -> Schematic:
    places = tuple(
        replace(each, roads=network.roads_at(each.id)) if not each.halt else each for each in places
    )
    part = replace(line, places=places, side="", breaks=(), details=())
    part = replace(part, details=tuple(network.sections[each].detail for each in part.section_ids))
    return lay_out(replace(network, lines=(part,)), widest=float("inf"))
