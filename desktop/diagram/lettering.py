"""All of a graph's labels as one item, which leaves out any that would overprint another."""

from collections.abc import Callable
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
    centred: bool = True
    """Otherwise it starts at its point, or as near to it as leaves it whole and in view."""


class Lettering(QGraphicsItem):
    def __init__(
        self, captions: list[Caption], area: QRectF, backing: QColor, in_view: Callable[[], QRectF]
    ) -> None:
        """The most important captions come first. The backing dims a line behind one."""
        super().__init__()
        self._captions, self._area, self._backing = captions, area, backing
        self._in_view = in_view
        self.drawn: dict[str, QRectF] = {}

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: object) -> None:
        to_pixels, taken = painter.worldTransform(), list[QRectF]()
        # On the mimic board the whole view is drawn magnified, and its words must be too.
        seen = self.deviceTransform(self.scene().views()[0].viewportTransform())
        to_pixels, magnified = seen, seen.inverted()[0] * to_pixels
        painter.setWorldTransform(magnified)
        painter.setFont(font(12))
        metrics = painter.fontMetrics()
        view = to_pixels.mapRect(self._in_view())
        for text, at, colour, above, centred in self._captions:
            point, width = to_pixels.map(at), metrics.horizontalAdvance(text) + 6
            left = point.x() - width / 2 if centred else point.x()
            if not centred and view.left() <= left <= view.right():
                left = min(left, view.right() - width)
            top = point.y() - (18 if above else -3)
            box = QRectF(left, top, width, 15)
            for place in (box, box.translated(0, -15 if above else 15)):
                if not any(map(place.intersects, taken)):
                    taken.append(place)
                    self.drawn[text] = place
                    painter.fillRect(place, self._backing)
                    painter.setPen(colour)
                    painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
                    break
