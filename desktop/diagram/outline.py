"""The schematic from too far off to read its detail: coloured track, and the names that fit."""

from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen, QStaticText

from desktop.desk.situation import Situation
from desktop.diagram.palette import Palette, font
from desktop.railway.geometry.lettering import shortened
from desktop.railway.geometry.schematic import ROW, STATION, Schematic
from desktop.views.picture.marks import Ink, Rect
from desktop.views.picture.sections import overall_ink

_NAME_SIZE = 11
_NARROWEST_PITCH = 320


class Outline:
    def __init__(self, schematic: Schematic) -> None:
        self._schematic = schematic
        self._tracks = {k: QLineF(s.left, s.y, s.right, s.y) for k, s in schematic.spans.items()}
        self._stations = [QLineF(s.x - 24, s.y, s.x + 24, s.y) for s in schematic.stations]
        self._forks = [
            line
            for (_, _, x, top, _), y in schematic.forks
            for line in (QLineF(x, top, x, y), QLineF(x, y, x + STATION / 2, y))
        ]
        self._inks: dict[str, tuple[object, Ink]] = {}

    def paint(
        self, painter: QPainter, situation: Situation, palette: Palette, scale: float, area: Rect
    ) -> None:
        """`painter` is in pixels, with its origin at the schematic's."""
        painter.save()
        painter.scale(scale, scale)
        self._lines(painter, [*self._tracks.values(), *self._forks], palette, Ink.TRACK, 2)
        self._lines(painter, self._stations, palette, Ink.DIM, 6 if scale > 0.08 else 2)
        for ink, tracks in self._coloured(situation).items():
            self._lines(painter, tracks, palette, ink, 6 if ink is Ink.OCCUPIED else 4)
        painter.restore()
        if ROW * scale >= 2 * _NAME_SIZE:
            self._names(painter, palette, scale, area)

    def _coloured(self, situation: Situation) -> dict[Ink, list[QLineF]]:
        coloured: dict[Ink, list[QLineF]] = {}
        for section_id, now in situation.state.sections.items():
            if section_id in self._tracks:
                if self._inks.get(section_id, (None,))[0] is not now:
                    self._inks[section_id] = now, overall_ink(situation.view(section_id))
                coloured.setdefault(self._inks[section_id][1], []).append(self._tracks[section_id])
        coloured.pop(Ink.TRACK, None)
        return coloured

    @staticmethod
    def _lines(
        painter: QPainter, lines: list[QLineF], palette: Palette, ink: Ink, width: int
    ) -> None:
        pen = QPen(palette[ink], width, c=Qt.PenCapStyle.FlatCap)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawLines(lines)

    def _names(self, painter: QPainter, palette: Palette, scale: float, area: Rect) -> None:
        painter.setFont(font(_NAME_SIZE))
        painter.setPen(palette[Ink.DIM])
        room = int(_NARROWEST_PITCH * scale) // 16 * 16
        for place, _, x, y, _ in self._schematic.stations:
            if area.top <= y <= area.bottom + ROW and area.left - ROW <= x <= area.right + ROW:
                text, half_width = _lettered(place.name if room >= 64 else place.id, room)
                painter.drawStaticText(
                    QPointF(int(x * scale - half_width), int(y * scale - 17)), text
                )


@lru_cache(maxsize=4000)
def _lettered(name: str, room: int) -> tuple[QStaticText, float]:
    text = QStaticText(shortened(name, _NAME_SIZE, room))
    text.setTextFormat(Qt.TextFormat.PlainText)
    text.prepare(font=font(_NAME_SIZE))
    return text, text.size().width() / 2
