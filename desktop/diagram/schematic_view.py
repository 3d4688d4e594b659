"""The schematic on screen: fitted, zoomed, panned and explained, but never changed from here."""

import time
from datetime import datetime
from enum import Enum, auto
from html import escape
from itertools import groupby
from math import floor

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from desktop.desk.situation import Situation
from desktop.diagram.outline import Outline
from desktop.diagram.painting import qrect
from desktop.diagram.palette import PALETTES, Palette, font
from desktop.diagram.scene import Cell, Scene
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.schematic import Span
from desktop.railway.geometry.sizes import ABOVE, BELOW, STATION
from desktop.views.picture.marks import Ink, Rect, Spot
from desktop.views.picture.tips import describe

PAST = "THE PAST"
MOVED = "MOVED: OUT OF DATE"
DETAIL_FROM = 0.42
"""Below this scale only the outline is drawn."""
_WORKABLE = 0.5
_CLOSEST = 4.0
_SLACK = 180
"""It may be pulled clear of the overview."""
_SECONDS_FOR_TILES = 0.004


class _Framing(Enum):
    READABLE = auto()
    WHOLE = auto()
    BY_HAND = auto()


class SchematicView(QWidget):
    clicked = Signal(object)
    """The `Spot` under a click."""

    looked_around = Signal()
    """What is in view has changed."""

    def __init__(self, parent: QWidget | None = None, *, largest_fit: float = 2.2) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.scale, self.origin = 1.0, QPoint()
        self.selected = self.caution = ""
        self.foot = 0
        """Pixels that fitting leaves clear at the bottom, for a message to float in."""
        self.colours: Palette = PALETTES["dark"]
        self.outline: Outline | None = None
        self._lines: list[str] | None = None
        self._largest_fit = largest_fit
        self.readable = 0.0
        """The least scale that it takes by itself. A railway that is larger is shown in part."""
        self._framing, self._hurried = _Framing.READABLE, False
        self._grip: QPoint | None = None
        self.setAccessibleName("Diagram of the railway")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 160)

    def display(self, situation: Situation, now: datetime, lines: list[str] | None = None) -> None:
        if (
            self.scene
            and self.scene.situation.network.all_open is situation.network.all_open
            and lines == self._lines
        ):
            if self.scene.situation.network is not situation.network:
                self.update()  # The selection has another length.
            self.scene.show(situation, now)
            self._update_what_changed(self.scene)
        else:
            self._lines = lines
            self.scene = Scene(lay_out(situation.network.all_open, lines), situation, now)
            self.outline = Outline(self.scene.schematic)
            self.go_home()

    def _update_what_changed(self, scene: Scene) -> None:
        """At once, ahead of the panels: the diagram is what the controller is watching."""
        changed = self.rect() if self.scale < DETAIL_FROM else QRect()
        for cell in () if changed else scene.cells_in(self.visible_area()):
            scene.check(cell)
            if cell.tile is None:
                corners = self.to_view(*cell.bounds[:2]), self.to_view(*cell.bounds[2:])
                changed |= QRect(*corners).adjusted(-2, -2, 2, 2)
        self.repaint(changed)
        self.looked_around.emit()

    def set_colours(self, colours: Palette) -> None:
        self.colours = colours
        if self.scene:
            self.scene.forget_tiles()
        self.update()

    def set_caution(self, words: str) -> None:
        """Mark the whole picture as not being the railway as it is now."""
        if words != self.caution:
            self.caution = words
            self.update()

    def select(self, section_id: str) -> None:
        if section_id != self.selected:
            self.selected = section_id
            self.looked_around.emit()  # The overview keeps off the selection.
            self.update()

    # Looking around

    def fit(self) -> None:
        """All of it, however small. Asked again, it goes back to a size that can be read."""
        if self._framing is _Framing.WHOLE or self.scene is None:
            self.go_home()
        else:
            self._framing = _Framing.WHOLE
            self._frame(0)

    def go_home(self) -> None:
        self._framing = _Framing.READABLE
        self._frame(self.readable)

    @property
    def shows_it_all(self) -> bool:
        return self.scale <= self._scale_to_fit * 1.001

    @property
    def _scale_to_fit(self) -> float:
        if self.scene is None:
            return 1.0
        schematic = self.scene.schematic
        return min(self.width() / schematic.width, (self.height() - self.foot) / schematic.height)

    def _frame(self, least: float) -> None:
        if self.scene:
            schematic = self.scene.schematic
            self.scale = max(min(self._scale_to_fit, self._largest_fit), least)
            middle = schematic.width / 2, (schematic.height + self.foot / self.scale) / 2
            span = next(iter(self.scene.spans_of(self.selected)), None)
            self.centre_on(*(middle if self.shows_it_all or not span else (span.status_x, span.y)))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        if self.scene is None:
            return
        schematic, about = self.scene.schematic, about or QRectF(self.rect()).center()
        furthest = min(self.width() / schematic.width, self.height() / schematic.height, 1.0) * 0.8
        x, y = self.to_scene(about)
        self.scale = min(max(self.scale * factor, furthest), _CLOSEST)
        self.origin = (about - QPointF(x, y) * self.scale).toPoint()
        self._framing = _Framing.BY_HAND
        self.pan(QPoint())

    def pan(self, by: QPoint) -> None:
        if self.scene:
            self._hurried = True
            self._move_to(self.origin + by, _SLACK)

    def _move_to(self, origin: QPoint, slack: int) -> None:
        assert self.scene
        schematic = self.scene.schematic
        self.origin = QPoint(
            _kept_in_view(origin.x(), schematic.width * self.scale, self.width(), slack),
            _kept_in_view(
                origin.y(), schematic.height * self.scale, self.height() - self.foot, slack
            ),
        )
        self.update()
        self.looked_around.emit()

    def reveal(self, section_id: str) -> None:
        """Bring a section into view, at a size that can be worked, if it is not already."""
        span = next(iter(self.scene.spans_of(section_id)), None) if self.scene else None
        if span is None:
            return
        seen = self.visible_area()
        if self.scale < _WORKABLE or not (
            seen.contains(span.left, span.y - 50) and seen.contains(span.right, span.y + 50)
        ):
            whole = self.width() / (span.right - span.left + 4 * STATION)
            if self.scale < _WORKABLE or self.scale > max(whole, self.readable):
                self.scale = max(min(1.0, whole), self.readable, _WORKABLE)
                self._framing = _Framing.BY_HAND
            self.centre_on((span.left + span.right) / 2, span.y)

    def hidden_by(self, area: QRect) -> tuple[int, int]:
        """How much of the selected section, and then how many trains in sections."""
        covered = Rect(*self.to_scene(area.topLeft()), *self.to_scene(area.bottomRight()))
        elements = (spot.element for spot in (self.scene.spots_in(covered) if self.scene else ()))
        running = [each for each in elements if each.kind == "train" and each.section]
        return self.overlap_with_selection(area), len(running)

    def overlap_with_selection(self, area: QRect) -> int:
        """In square pixels, counting the stations at its ends."""
        overlaps = (
            area.intersected(
                QRect(
                    self.to_view(span.left - STATION, span.y - ABOVE),
                    self.to_view(span.right + STATION, span.y + BELOW),
                )
            )
            for span in (self.scene.spans_of(self.selected) if self.scene else ())
        )
        return sum(each.width() * each.height() for each in overlaps)

    def lies_to_the_right(self, section_id: str) -> bool:
        span = next(iter(self.scene.spans_of(section_id)), None) if self.scene else None
        return span is not None and self.to_view(span.status_x, span.y).x() > self.width() / 2

    def to_scene(self, point: QPointF | QPoint) -> tuple[float, float]:
        return (point.x() - self.origin.x()) / self.scale, (
            point.y() - self.origin.y()
        ) / self.scale

    def to_view(self, x: float, y: float) -> QPoint:
        return (QPointF(x, y) * self.scale).toPoint() + self.origin

    def visible_area(self) -> Rect:
        return Rect(*self.to_scene(QPoint()), *self.to_scene(QPoint(self.width(), self.height())))

    def spot_at(self, point: QPointF | QPoint) -> Spot | None:
        return self.scene.spot_at(*self.to_scene(point)) if self.scene else None

    def centre_on(self, x: float, y: float) -> None:
        """As nearly as leaves no empty margin."""
        self._move_to(self.rect().center() - (QPointF(x, y) * self.scale).toPoint(), 0)

    # Events

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.scene:
            spot = self.spot_at(event.pos())
            tip = describe(self.scene.situation, spot.element, self.scene.now) if spot else ""
            QToolTip.showText(event.globalPos(), as_tooltip(tip), self)
            return True
        return super().event(event)

    def resizeEvent(self, _: QResizeEvent) -> None:
        if self._framing is not _Framing.BY_HAND:
            self._frame(self.readable if self._framing is _Framing.READABLE else 0)
        self.looked_around.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._grip = event.position().toPoint()
        if spot := self.spot_at(event.position()):
            self.clicked.emit(spot)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        here = event.position().toPoint()
        if self._grip is not None and not self.shows_it_all:
            self.pan(here - self._grip)
            self._grip = here

    def mouseReleaseEvent(self, _: QMouseEvent) -> None:
        self._grip = None

    def paintEvent(self, event: QPaintEvent) -> None:
        exposed = event.rect().adjusted(-1, -1, 2, 2)
        area = Rect(*self.to_scene(exposed.topLeft()), *self.to_scene(exposed.bottomRight()))
        with QPainter(self) as painter:
            painter.fillRect(exposed, self.colours[Ink.GROUND])
            if self.scene is None or self.outline is None:
                return
            painter.translate(self.origin)
            for _, row in groupby(self.scene.spans_of(self.selected), lambda span: span.y):
                self._paint_selection(painter, list(row))
            self.outline.paint_links(painter, self.colours, self.scale)
            if self.scale < DETAIL_FROM:
                self.outline.paint(painter, self.scene.situation, self.colours, self.scale, area)
            else:
                self._paint_tiles(painter, self.scene, area)
            painter.scale(self.scale, self.scale)
            self.paint_over(painter)
            painter.resetTransform()
            if self.caution:
                self._paint_caution(painter)
            elif self.hasFocus():
                painter.setPen(self.colours[Ink.AUTHORISED])
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _paint_caution(self, painter: QPainter) -> None:
        colour = self.colours[Ink.POSSESSION if self.caution == PAST else Ink.OCCUPIED].toRgb()
        painter.setPen(QPen(colour, 8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(self.rect())
        colour.setAlpha(90)
        painter.setPen(colour)
        painter.setFont(font(max(self.width() // 11, 20), bold=True))
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.caution)

    def paint_over(self, painter: QPainter) -> None:
        """For whatever floats above the schematic. `painter` is in the schematic's units."""

    def _paint_selection(self, painter: QPainter, spans: list[Span]) -> None:
        left, right = min(each.left for each in spans), max(each.right for each in spans)
        around = selection_around(spans[0]._replace(left=left, right=right))
        area = qrect(Rect(*(each * self.scale for each in around)))
        wash = self.colours[Ink.PANEL].toRgb()
        wash.setAlpha(120)
        painter.setPen(QPen(self.colours[Ink.PANEL if self.scale >= DETAIL_FROM else Ink.TEXT], 1))
        painter.setBrush(wash)
        painter.drawRoundedRect(area, 5, 5)

    def _paint_tiles(self, painter: QPainter, scene: Scene, area: Rect) -> None:
        """While the view is moving, a frame makes a few fresh tiles and stretches the rest."""
        ratio = self.devicePixelRatioF()
        scale, finished = self.scale * ratio, True
        deadline = time.perf_counter() + _SECONDS_FOR_TILES if self._hurried else float("inf")
        painter.save()
        painter.scale(1 / ratio, 1 / ratio)
        for cell in scene.cells_in(area):
            scene.check(cell)
            if cell.tile is None or cell.tile_scale != scale:
                if time.perf_counter() > deadline:
                    self._paint_stand_in(painter, cell, scale)
                    finished = False
                    continue
                scene.render(cell, scale, self.colours)
            assert cell.tile is not None
            painter.drawPixmap(
                floor(cell.bounds.left * scale), floor(cell.bounds.top * scale), cell.tile
            )
        painter.restore()
        if not finished:
            self.update()
        elif self._hurried:
            self._hurried = False
            scene.forget_tiles(keeping=self.visible_area())

    def _paint_stand_in(self, painter: QPainter, cell: Cell, scale: float) -> None:
        if cell.tile:
            painter.drawPixmap(
                qrect(Rect(*(each * scale for each in cell.bounds))).toRect(), cell.tile
            )
        elif isinstance(span := cell.part, Span):
            track = Rect(
                span.left * scale, span.y * scale - 1, span.right * scale, span.y * scale + 1
            )
            painter.fillRect(qrect(track), self.colours[Ink.PANEL])


def selection_around(span: Span) -> Rect:
    """It stops below the stations' names, which overhang the section, and below any halt's."""
    top = 13 if span.section.halts else 32
    return Rect(span.left, span.y - top, span.right, span.y + BELOW - 1)


def _kept_in_view(start: int, length: float, room: int, slack: int) -> int:
    """What fits stays centred, and what does not cannot be pulled away from the edge."""
    spare = round(room - length)
    return spare // 2 if spare >= 0 else min(max(start, spare - slack), slack)


def as_tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so it is always given as markup, escaped."""
    return f"<p style='white-space:pre-wrap'>{escape(text)}</p>" if text else ""
