"""The schematic in cells, each drawn once and kept until what it shows has changed."""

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
from desktop.railway.geometry.schematic import (
    ABOVE,
    BELOW,
    ROW,
    STATION,
    Fork,
    Heading,
    Schematic,
    Span,
    Station,
    name_width,
)
from desktop.views.picture.marks import DiagramElement, Figure, Rect, Spot
from desktop.views.picture.places import fork_figure, heading_figure, station_figure
from desktop.views.picture.sections import section_figure
from desktop.views.picture.whole import trains_by_place

Part = Fork | Heading | Span | Station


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
        self._rows: dict[int, list[Cell]] = {}
        self._generation = 0
        self._forks = [Cell(fork, bounds_of(fork)) for fork in schematic.forks]
        parts: list[Part] = [*schematic.headings, *schematic.spans.values(), *schematic.stations]
        for part in parts:
            self._rows.setdefault(int(part.y // ROW), []).append(Cell(part, bounds_of(part)))
        self.show(situation, now)

    def show(self, situation: Situation, now: datetime) -> None:
        self.situation, self.now = situation, now
        self._standing = trains_by_place(situation)
        self._generation += 1

    def cells_in(self, area: Rect) -> Iterator[Cell]:
        """In the order of drawing. Forks belong to no one row, and lie under everything."""
        top, bottom = max(area.top - ROW / 2, 0), min(area.bottom, self.schematic.height)
        rows = (self._rows.get(row, ()) for row in range(int(top // ROW), int(bottom // ROW) + 1))
        return (cell for cell in chain(self._forks, *rows) if cell.bounds.overlaps(area))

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
        for cell in chain(self._forks, *self._rows.values()):
            if cell.tile and not (keeping and cell.bounds.overlaps(keeping)):
                cell.tile = cell.figure = None

    def _age(self, train: str) -> str:
        return report_age(self.situation, train, self.now)

    def _shown_by(self, part: Part) -> object:
        state = self.situation.state
        if isinstance(part, Span):
            current = state.sections.get(part.section.id)
            ages = [self._age(each.train) for each in current.movements] if current else []
            return current, ages, [self._standing.get(siding) for siding in part.section.sidings]
        if isinstance(part, Station) and (trains := self._standing.get(part.place.id)):
            return trains, [
                state.sections.get(s.id) for s in state.network.sections_at[part.place.id]
            ]
        return None

    def _draw(self, part: Part) -> Figure:
        if isinstance(part, Span):
            return section_figure(self.situation, part, self._age)
        if isinstance(part, Station):
            return station_figure(self.situation, part, self._standing.get(part.place.id, []))
        return fork_figure(part) if isinstance(part, Fork) else heading_figure(part)


def bounds_of(part: Part) -> Rect:
    if isinstance(part, Heading):
        return Rect(part.x - 2, part.y - 9, part.x + min(part.room, 700), part.y + 9)
    if isinstance(part, Station):
        reach = max(STATION / 2 + 12, name_width(part.place) / 2 + 6)
        return Rect(part.x - reach, part.y - ABOVE + 16, part.x + reach, part.y + BELOW)
    if isinstance(part, Fork):
        x = part.junction.x
        return Rect(x - STATION / 2, part.junction.y, x + STATION / 2 + 2, part.y + 30)
    return Rect(part.left - 4, part.y - ABOVE + 16, part.right + 4, part.y + BELOW)
