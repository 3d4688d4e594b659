"""The schematic from too far off to read its detail: coloured track, and the names that fit."""

from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QStaticText

from desktop.desk.situation import Situation
from desktop.diagram.palette import Palette, font
from desktop.railway.geometry.lettering import shortened
from desktop.railway.geometry.schematic import Schematic
from desktop.railway.geometry.sizes import ABOVE, BELOW, ROW, STATUS_WIDTH
from desktop.views.picture.marks import Ink, Rect
from desktop.views.picture.places import heading_words
from desktop.views.picture.sections import overall_ink

_NAME_SIZE = 11
_NARROWEST_PITCH = 320


class Outline:
    def __init__(self, schematic: Schematic) -> None:
        self._schematic = schematic
        self._tracks = {k: QLineF(s.left, s.y, s.right, s.y) for k, s in schematic.spans.items()}
        self._stations = [QLineF(s.x - 24, s.y, s.x + 24, s.y) for s in schematic.stations]
        self._throats = [QLineF(s.left, s.y, s.right, s.y) for s in schematic.stations]
        self._links: dict[float, list[QLineF]] = {}
        for link in schematic.links:
            legs = (QLineF(*start, *finish) for start, finish in pairwise(link.points))
            self._links.setdefault(link.width, []).extend(legs)
        self._inks: dict[str, tuple[object, Ink, list[QLineF]]] = {}

    def paint_links(self, painter: QPainter, palette: Palette, scale: float) -> None:
        """At every scale. They reach too far to be kept in tiles."""
        painter.save()
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, scale > 0.2)
        for width, legs in self._links.items():
            pen = QPen(palette[Ink.TRACK], max(width * scale, 1), c=Qt.PenCapStyle.RoundCap)
            pen.setCosmetic(True)
            painter.setPen(pen)
            painter.drawLines(legs)
        painter.restore()

    def paint(
        self, painter: QPainter, situation: Situation, palette: Palette, scale: float, area: Rect
    ) -> None:
        """`painter` is in pixels, with its origin at the schematic's."""
        self.paint_tracks(painter, situation, palette, scale)
        if ROW * scale >= 2 * _NAME_SIZE:
            self._names(painter, palette, scale, area)

    def paint_tracks(
        self, painter: QPainter, situation: Situation, palette: Palette, scale: float
    ) -> None:
        painter.save()
        painter.scale(scale, scale)
        self._lines(painter, [*self._tracks.values(), *self._throats], palette, Ink.TRACK, 2)
        self._lines(painter, self._stations, palette, Ink.DIM, 6 if scale > 0.15 else 2)
        for ink, tracks in self._coloured(situation).items():
            self._lines(painter, tracks, palette, ink, 6 if ink is Ink.OCCUPIED else 4)
        painter.restore()

    def _coloured(self, situation: Situation) -> dict[Ink, list[QLineF]]:
        coloured: dict[Ink, list[QLineF]] = {}
        for section_id, now in situation.state.sections.items():
            known = self._inks.get(section_id)
            if known is None or known[0] is not now:
                section = situation.view(section_id)
                pieces = (each.id for each in section.layout.pieces)
                tracks = [self._tracks[each] for each in pieces if each in self._tracks]
                known = self._inks[section_id] = now, overall_ink(section), tracks
            coloured.setdefault(known[1], []).extend(known[2])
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
        painter.setPen(palette[Ink.TEXT])
        for place, _, size, x, y, *_ in self._schematic.stations:
            if area.top <= y <= area.bottom + ROW and area.left - ROW <= x <= area.right + ROW:
                room = int(max(_NARROWEST_PITCH, 2 * size.reach + STATUS_WIDTH) * scale) // 8 * 8
                text, half_width = _lettered(place.name if room >= 64 else place.id, room)
                painter.drawStaticText(
                    QPointF(int(x * scale - half_width), int(y * scale - 17)), text
                )
        if BELOW * scale > _NAME_SIZE + 3:
            self._headings(painter, palette, scale, area)

    def _headings(self, painter: QPainter, palette: Palette, scale: float, area: Rect) -> None:
        """Under the track, where the cabinets would be."""
        painter.setPen(palette[Ink.DIM])
        for heading in self._schematic.headings:
            if area.top - ROW <= heading.y <= area.bottom:
                room = int(heading.room * scale)
                text, _ = _lettered(heading_words(heading, _NAME_SIZE, room), room)
                corner = QPointF(int(heading.x * scale), int((heading.y + ABOVE) * scale + 1))
                painter.fillRect(QRectF(corner, text.size()), palette[Ink.GROUND])
                painter.drawStaticText(corner, text)


@lru_cache(maxsize=4000)
def _lettered(name: str, room: int) -> tuple[QStaticText, float]:
    text = QStaticText(shortened(name, _NAME_SIZE, room))
    text.setTextFormat(Qt.TextFormat.PlainText)
    text.prepare(font=font(_NAME_SIZE))
    return text, text.size().width() / 2
