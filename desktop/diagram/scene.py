"""The schematic in cells, each drawn once and kept until what it shows has changed."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from math import ceil, floor

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPixmap

from desktop.desk.situation import Situation
from desktop.desk.wording.status import report_age
from desktop.diagram.painting import paint
from desktop.diagram.palette import Palette
from desktop.railway.geometry.schematic import Heading, OpenEnd, Schematic, Span, Station
from desktop.railway.geometry.sizes import ABOVE, BELOW, THROAT
from desktop.views.picture.marks import DiagramElement, Figure, Rect, Spot
from desktop.views.picture.places import heading_figure, open_end_figure, station_figure
from desktop.views.picture.sections import section_figure
from desktop.views.picture.whole import trains_by_place

Part = Heading | OpenEnd | Span | Station
_FOR_BOUND_STAFFS = 180
"""They may be longer than a section, and lie under a closed station beside it."""


@dataclass
class Cell:
    part: Part
    bounds: Rect
    shows: object = None
    """Everything that the figure was drawn from."""
    figure: Figure | None = None
    checked: int = -1
    tile: QPixmap | None = None
    tile_scale: float = 0


class Scene:
    def __init__(self, schematic: Schematic, situation: Situation, now: datetime) -> None:
        self.schematic = schematic
        self._rows: list[list[Cell]] = [[] for _ in schematic.row_tops]
        self._generation = 0
        parts: list[Part] = [*schematic.headings, *schematic.spans.values(), *schematic.stations]
        for part in (*parts, *schematic.open_ends):
            self._rows[self._row_at(part.y)].append(Cell(part, bounds_of(part)))
        self.show(situation, now)

    def show(self, situation: Situation, now: datetime) -> None:
        self.situation, self.now = situation, now
        self._standing = trains_by_place(situation)
        self._generation += 1

    def spans_of(self, section_id: str) -> list[Span]:
        return self.schematic.spans_of(self.situation.network.layout(section_id))

    def cells_in(self, area: Rect) -> Iterator[Cell]:
        """In the order of drawing."""
        rows = self._rows[self._row_at(area.top) : self._row_at(area.bottom) + 1]
        return (cell for cell in chain(*rows) if cell.bounds.overlaps(area))

    def spots_in(self, area: Rect) -> list[Spot]:
        """The topmost last."""
        return [
            spot
            for cell in self.cells_in(area)
            for spot in self.figure(cell).spots
            if spot.rect.overlaps(area)
        ]

    def spot_at(self, x: float, y: float, ignoring: DiagramElement | None = None) -> Spot | None:
        spots = [
            each for each in self.spots_in(Rect.around(x, y, 1, 1)) if each.element != ignoring
        ]
        return max(
            reversed(spots),
            key=lambda each: (bool(each.marks), each.element.kind != "section"),
            default=None,
        )

    def check(self, cell: Cell) -> None:
        """Drop a figure and its tile if they no longer tell the truth."""
        if cell.checked != self._generation:
            cell.checked = self._generation
            if (shows := self._shown_by(cell.part)) != cell.shows:
                cell.shows, cell.figure, cell.tile = shows, None, None

    def figure(self, cell: Cell) -> Figure:
        self.check(cell)
        if cell.figure is None:
            cell.figure = self._draw(cell.part)
        return cell.figure

    def render(self, cell: Cell, scale: float, palette: Palette) -> QPixmap:
        """`scale` is in device pixels. The tile starts on a whole pixel, so it is never blurred."""
        left = floor(cell.bounds.left * scale)
        top = floor(cell.bounds.top * scale)
        tile = QPixmap(
            ceil(cell.bounds.right * scale) - left, ceil(cell.bounds.bottom * scale) - top
        )
        tile.fill(Qt.GlobalColor.transparent)
        with QPainter(tile) as painter:
            painter.translate(-left, -top)
            painter.scale(scale, scale)
            paint(painter, self.figure(cell).marks, palette)
        cell.tile, cell.tile_scale = tile, scale
        return tile

    def forget_tiles(self, keeping: Rect | None = None) -> None:
        for cell in chain(*self._rows):
            if cell.tile and not (keeping and cell.bounds.overlaps(keeping)):
                cell.tile = cell.figure = None

    def _row_at(self, y: float) -> int:
        return max(bisect(self.schematic.row_tops, y) - 1, 0)

    def _age(self, train: str) -> str:
        return report_age(self.situation, train, self.now)

    def _shown_by(self, part: Part) -> object:
        state = self.situation.state
        if isinstance(part, Span):
            (whole,) = state.network.in_use_on(part.section)
            current = state.sections.get(whole.id)
            inside = [each.train for each in current.movements] if current else []
            trains = [(self._age(each), state.last_known(each).parts) for each in inside]
            return whole.id, current, trains, [self._standing.get(s) for s in part.section.sidings]
        if not isinstance(part, Station):
            return None
        standing, closed = (
            self._standing.get(part.place.id, []),
            part.place.id in state.network.closed,
        )
        if not (standing or closed):
            return None
        near = [state.sections.get(s.id) for s in state.network.sections_at[part.place.id]]
        return standing, closed, [state.doubting(each.id) for each in standing if each], near

    def _draw(self, part: Part) -> Figure:
        if isinstance(part, Span):
            return section_figure(self.situation, part, self._age)
        if isinstance(part, Station):
            return station_figure(self.situation, part, self._standing.get(part.place.id, []))
        return open_end_figure(part) if isinstance(part, OpenEnd) else heading_figure(part)


def bounds_of(part: Part) -> Rect:
    if isinstance(part, Heading):
        return Rect(part.x - 2, part.y - 9, part.x + min(part.room, 700), part.y + 9)
    if isinstance(part, Station):
        reach = max(part.footprint.body + 12, part.footprint.reach + 6)
        left, right = min(part.x - reach, part.left), max(part.x + reach, part.right)
        return Rect(left, part.y - ABOVE + 16, right, part.y + part.footprint.depth)
    if isinstance(part, OpenEnd):
        return Rect.around(part.x, part.y, THROAT, 60)
    reach = _FOR_BOUND_STAFFS if part.section.book.loose else 4
    return Rect(part.left - reach, part.y - ABOVE + 16, part.right + reach, part.y + BELOW)
