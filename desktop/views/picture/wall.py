"""The railway in rows that are large enough for a wall, each with both its end stations."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.schematic import Schematic
from desktop.railway.line import Line, Place
from desktop.railway.network import Network
from desktop.views.picture.marks import Label, Mark
from desktop.views.picture.whole import figures

SCALE, SMALLEST_TYPE = 2.2, 24.0
"""On a screen that is 1,080 pixels high."""


class WallRow(NamedTuple):
    line: str
    schematic: Schematic

    def marks(self, situation: Situation, now: datetime) -> Iterator[Mark]:
        least = SMALLEST_TYPE / SCALE
        for mark in (
            each for figure in figures(situation, self.schematic, now) for each in figure.marks
        ):
            yield mark._replace(size=max(mark.size, least)) if isinstance(mark, Label) else mark


def rows_of(network: Network, width: float) -> list[WallRow]:
    """`width` is in the schematic's units. A section that is wider has a row to itself."""
    network = network.all_open
    return [row for line in network.shown_lines.values() for row in _rows(network, line, width)]


def pages_of(
    rows: Sequence[WallRow], urgency: Mapping[str, int], height: float
) -> list[list[WallRow]]:
    """Rows with the gravest sections come first. Less is graver; the unnamed are at rest."""

    def gravity(row: WallRow) -> float:
        return min(urgency.get(each, float("inf")) for each in row.schematic.spans)

    pages: list[list[WallRow]] = []
    for row in sorted(rows, key=gravity):
        if pages and sum(each.schematic.height for each in (*pages[-1], row)) <= height:
            pages[-1].append(row)
        else:
            pages.append([row])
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
        yield WallRow(line.name, drawn)
        first = last


def _drawn(network: Network, line: Line, places: tuple[Place, ...]) -> Schematic:
    places = tuple(
        replace(each, roads=network.roads_at(each.id)) if not each.halt else each for each in places
    )
    part = replace(line, places=places, side="", breaks=(), details=())
    part = replace(part, details=tuple(network.sections[each].detail for each in part.section_ids))
    return lay_out(replace(network, lines=(part,)), widest=float("inf"))
