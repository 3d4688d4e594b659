"""One frame of the mimic board, drawn on a surface that is 1,080 units high."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from desktop.desk.situation import Situation
from desktop.diagram.painting import paint
from desktop.diagram.palette import PALETTES
from desktop.training.screens.board_parts import (
    LEADING,
    in_turn,
    screenfuls,
    width_of,
    wrapped,
    write,
)
from desktop.views.picture.marks import Ink
from desktop.views.picture.wall import WallRow

if TYPE_CHECKING:
    from desktop.diagram.train_graph import TrainGraph

HEIGHT, MARGIN, PICTURE = 1080, 24, 700
COLOURS = PALETTES["dark"]
_HEAD, _FOOT = 84, 36
_TEXT, _ALARM, _SMALL = 26, 30, 24
_KEYS = "← → one line   A all   C cycle   G graph   R replay   Space hold   Esc close"
_REPLAY_KEYS = "← → step   Space hold   R back to now   Esc close"


@dataclass(frozen=True)
class Face:
    width: float
    turn: int
    """Words that do not fit are shown a screenful at each turn."""
    situation: Situation
    now: datetime
    past: bool
    title: str
    rows: list[WallRow]
    graph: "TrainGraph | None"
    warnings: list[str]
    working: list[str]
    events: list[str]
    note: str

    def draw(self, painter: QPainter) -> None:
        self._draw_head(painter)
        area = QRectF(MARGIN, _HEAD, self.width - 2 * MARGIN, PICTURE)
        if self.graph:
            self.graph.plot.render(painter, area)
        elif self.rows:
            self._draw_rows(painter, area)
        self._draw_words(painter, area.bottom() + 4)
        self._draw_foot(painter)

    def _draw_head(self, painter: QPainter) -> None:
        live = self.situation.ledger.live
        badge = "THE PAST" if self.past else "LIVE" if live else "PRACTICE"
        ink = Ink.POSSESSION if self.past else Ink.TEXT if live else Ink.AUTHORISED
        box = QRectF(MARGIN, 14, width_of(badge, 34) + 32, 58)
        painter.fillRect(box, COLOURS[ink])
        write(painter, [badge], box.topLeft() + QPointF(16, 8), 34, COLOURS[Ink.GROUND], bold=True)
        clock = f"{self.situation.times.local(self.now):%H:%M}"
        right = self.width - MARGIN - width_of(clock, 60)
        write(painter, [clock], QPointF(right, 6), 60, COLOURS[Ink.TEXT], bold=True)
        room = right - box.right() - 48
        size = 42 if width_of(self.title, 42) <= room else _SMALL
        lines = self._in_turn(screenfuls([wrapped(self.title, size, room, bold=True)], 2))
        write(painter, lines, QPointF(box.right() + 24, 16), size, COLOURS[Ink.TEXT], bold=True)

    def _draw_rows(self, painter: QPainter, area: QRectF) -> None:
        rows = self.rows
        height = sum(each.schematic.height for each in rows)
        scale = min(area.height() / height, *(area.width() / each.schematic.width for each in rows))
        top = area.center().y() - height * scale / 2
        for row in rows:
            painter.save()
            painter.translate(area.center().x() - row.schematic.width * scale / 2, top)
            painter.scale(scale, scale)
            paint(painter, row.marks(self.situation, self.now), COLOURS)
            painter.restore()
            top += row.schematic.height * scale

    def _draw_words(self, painter: QPainter, top: float) -> None:
        whole = self.width - 2 * MARGIN
        if alarms := self.warnings:
            screens = screenfuls(
                [wrapped(each, _ALARM, whole - 24, bold=True) for each in alarms], 3
            )
            lines = self._in_turn(screens)
            box = QRectF(MARGIN, top, whole, max(map(len, screens)) * _ALARM * LEADING + 10)
            painter.fillRect(box, COLOURS[Ink.OCCUPIED])
            write(
                painter,
                lines,
                box.topLeft() + QPointF(12, 5),
                _ALARM,
                COLOURS[Ink.GROUND],
                bold=True,
            )
            top = box.bottom() + 4
        room, half = int((HEIGHT - _FOOT - top) / (_TEXT * LEADING)), whole / 2 - MARGIN
        state, events = (
            screenfuls([wrapped(each, _TEXT, half) for each in said], room)
            for said in (self.working, self.events)
        )
        write(painter, self._in_turn(state), QPointF(MARGIN, top), _TEXT, COLOURS[Ink.TEXT])
        # Older entries are simply left off, but the newest is always shown whole.
        newest = -(-len(wrapped("".join(self.events[:1]), _TEXT, half)) // room)
        write(
            painter,
            self._in_turn(events[:newest]),
            QPointF(self.width / 2 + MARGIN, top),
            _TEXT,
            COLOURS[Ink.DIM],
        )

    def _draw_foot(self, painter: QPainter) -> None:
        said = f"{self.note}Positions are reported, not detected."
        keys, top, dim = _REPLAY_KEYS if self.past else _KEYS, HEIGHT - _FOOT, COLOURS[Ink.DIM]
        write(painter, [said], QPointF(MARGIN, top), _SMALL, dim)
        if (left := self.width - MARGIN - width_of(keys, _SMALL)) > width_of(said, _SMALL) + 60:
            write(painter, [keys], QPointF(left, top), _SMALL, COLOURS[Ink.TRACK])

    def _in_turn(self, screens: list[list[str]]) -> list[str]:
        return screens[in_turn(len(screens), self.turn, 1)]
