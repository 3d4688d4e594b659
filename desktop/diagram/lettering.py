"""All of a graph's labels as one item, which leaves out any that would overprint another."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsItem

from desktop.diagram.palette import font


class Caption(NamedTuple):
    text: str
    at: QPointF
    colour: QColor
    above: bool
    until: float | None = None
    """If given, it starts at its point and is cut short here. Otherwise it is centred."""


class Lettering(QGraphicsItem):
    def __init__(self, captions: list[Caption], area: QRectF, backing: QColor) -> None:
        """The most important captions come first. The backing dims a line behind one."""
        super().__init__()
        self._captions, self._area, self._backing = captions, area, backing

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: object) -> None:
        to_pixels, taken = painter.worldTransform(), list[QRectF]()
        painter.resetTransform()
        painter.setFont(font(12))
        metrics = painter.fontMetrics()
        for text, at, colour, above, until in self._captions:
            point = to_pixels.map(at)
            if until is not None:
                room = to_pixels.map(QPointF(until, at.y())).x() - point.x() - 6
                elided = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room))
                text = elided if room > 40 else ""
            width = metrics.horizontalAdvance(text) + 6
            left = point.x() - (width / 2 if until is None else 0)
            top = point.y() - (18 if above else -3)
            box = QRectF(left, top, width, 15)
            for place in (box, box.translated(0, -15 if above else 15)) if text else ():
                if not any(map(place.intersects, taken)):
                    taken.append(place)
                    painter.fillRect(place, self._backing)
                    painter.setPen(colour)
                    painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
                    break
