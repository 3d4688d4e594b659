"""The train graph's two axes."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from desktop.desk.clock import RailwayTime
from desktop.diagram.palette import font
from desktop.railway.geometry.lettering import shortened, text_width
from desktop.railway.line import Place
from desktop.views.graph.names import Named, names_down

_NAME_SIZE, _PITCH, _LEADER = 13, 16, 16
_WIDEST_NAME = 420


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    """pyqtgraph's own date axis follows the PC's time zone."""

    def __init__(self) -> None:
        super().__init__("bottom")
        self.times = RailwayTime("UTC")

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if not 1e8 < low < high < 2e11:
            return []
        ticks = self.times.ticks(_instant(low), _instant(high), most=max(2, int(size / 90)))
        return [(1.0, [tick.timestamp() for tick in ticks])]

    def tickStrings(self, values: list[float], *_: Any) -> list[str]:
        times, instants = self.times, map(_instant, values)
        return [
            times.brief(t) if f"{times.local(t):%H%M}" == "0000" else times.time(t)
            for t in instants
        ]


class PlaceAxis(pg.AxisItem):  # type: ignore[misc]
    """pyqtgraph would print close names over each other. A leader joins each to its line."""

    def __init__(self) -> None:
        super().__init__("left")
        self.setStyle(showValues=False)
        self._places: Sequence[Place] = ()
        self._kms: Sequence[float] = ()

    def show_places(self, places: Sequence[Place], kms: Sequence[float]) -> None:
        self._places, self._kms = places, kms
        self.setTicks([[(km, "") for km in kms]])
        widest = max(text_width(place.name, _NAME_SIZE) for place in places)
        self.setWidth(min(widest, _WIDEST_NAME) + _LEADER + 8)

    def names(self) -> list[Named]:
        view = self.linkedView()
        levels = [self.mapFromScene(view.mapViewToScene(QPointF(0, km))).y() for km in self._kms]
        return names_down(self._places, levels, _PITCH, _PITCH / 2, self.height() - _PITCH / 2)

    def drawPicture(self, painter: QPainter, *specs: Any) -> None:
        super().drawPicture(painter, *specs)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(_NAME_SIZE))
        edge = self.width()
        for place, level, y in self.names():
            painter.setPen(self.pen())
            painter.drawLine(QPointF(edge - _LEADER + 4, y), QPointF(edge, level))
            painter.setPen(self.textPen())
            painter.drawText(
                QRectF(0, y - _PITCH, edge - _LEADER, 2 * _PITCH),
                Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
                shortened(place.name, _NAME_SIZE, _WIDEST_NAME),
            )


def _instant(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
