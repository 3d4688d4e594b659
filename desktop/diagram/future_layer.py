"""The plan on the train graph: dotted, coloured and on its own ground, so never taken for fact."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from math import hypot
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor

from desktop.diagram.lettering import Caption
from desktop.diagram.palette import Palette, tinted
from desktop.views.graph.future import Path
from desktop.views.picture.marks import Ink

_NEAR_PIXELS = 8


class FutureBox(pg.ViewBox):  # type: ignore[misc]
    """The graph's view. A drag that starts on a planned train moves it, and any other pans."""

    dragged = Signal(object, int, bool)
    """A `Move`, how many minutes later it has been put, and whether it has been let go."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self._paths: list[Path] = []
        self._top_km = 0.0
        self._held: Path | None = None
        self._ghost = pg.PlotCurveItem()

    def draw(
        self, paths: list[Path], now: datetime | None, top_km: float, colours: Palette
    ) -> Iterator[Any]:
        """The items to add. With no `now`, there is no plan."""
        self._paths, self._top_km = paths, top_km
        if now is None:
            return
        plan = colours[Ink.PROCEED]
        yield pg.LinearRegionItem(
            (now.timestamp(), now.timestamp() + 3 * 86400),
            brush=tinted(plan, 14),
            pen=pg.mkPen(None),
            movable=False,
        )
        yield pg.InfiniteLine(now.timestamp(), pen=pg.mkPen(colours[Ink.TEXT], width=1))
        dotted = Qt.PenStyle.DotLine
        for kind, pen in (
            ("booked", pg.mkPen(tinted(colours[Ink.DIM], 130), width=1)),
            ("token", pg.mkPen(tinted(colours[Ink.SPECIAL], 80), width=6)),
            ("planned", pg.mkPen(plan, width=2, style=dotted)),
        ):
            gap = [(now.timestamp(), float("nan"))]
            points = [xy for each in paths if each.kind == kind for xy in self._xy(each) + gap]
            if points:
                xs, ys = map(list, zip(*points, strict=True))
                yield pg.PlotCurveItem(xs, ys, pen=pen, connect="finite", antialias=True)
        self._ghost.setPen(pg.mkPen(plan, width=3))
        yield self._ghost

    def captions(self, colour: QColor) -> Iterator[Caption]:
        named = set()
        for path in self._paths:
            if path.move and path.move.train not in named:
                named.add(path.move.train)
                start, end = self._xy(path)[-2:]
                yield Caption(path.move.train, QPointF(*start), colour, above=end[1] >= start[1])

    def planned_at(self, position: QPointF) -> Path | None:
        """`position` is in the scene."""
        minute = self.mapSceneToView(position).x()
        reach = _NEAR_PIXELS * self.viewPixelSize()[0]
        found = [
            (distance(position, *(self.mapViewToScene(QPointF(*xy)) for xy in pair)), index)
            for index, path in enumerate(self._paths)
            if path.move
            for pair in pairwise(self._xy(path))
            if pair[0][0] - reach <= minute <= pair[1][0] + reach
        ]
        pixels, index = min(found, default=(_NEAR_PIXELS, 0))
        return self._paths[index] if pixels < _NEAR_PIXELS else None

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.isStart() and event.button() is Qt.MouseButton.LeftButton:
            self._held = self.planned_at(event.buttonDownScenePos())
        if (held := self._held) is None:
            super().mouseDragEvent(event, axis)
            return
        event.accept()
        start, here = map(self.mapSceneToView, (event.buttonDownScenePos(), event.scenePos()))
        minutes = max(round((here.x() - start.x()) / 60), 0)
        points = [] if event.isFinish() else self._xy(held)
        self._ghost.setData([x + 60 * minutes for x, _ in points], [y for _, y in points])
        if event.isFinish():
            self._held = None
        self.dragged.emit(held.move, minutes, event.isFinish())

    def _xy(self, path: Path) -> list[tuple[float, float]]:
        return [(when.timestamp(), abs(km - self._top_km)) for when, km in path.points]


def distance(point: QPointF, start: QPointF, end: QPointF) -> float:
    """To the nearest point of a line."""
    along, offset = end - start, point - start
    length = QPointF.dotProduct(along, along)
    nearest = start + along * (
        min(max(QPointF.dotProduct(offset, along) / length, 0), 1) if length else 0
    )
    return hypot(point.x() - nearest.x(), point.y() - nearest.y())
