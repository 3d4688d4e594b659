"""The train graph: time across, distance down. Importing this loads pyqtgraph, which is slow."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QCursor
from PySide6.QtWidgets import QGraphicsRectItem, QToolTip, QVBoxLayout, QWidget

from desktop.desk.clock import RailwayTime
from desktop.diagram.axes import ClockAxis, PlaceAxis
from desktop.diagram.future_layer import FutureBox, distance
from desktop.diagram.lettering import Caption, Lettering
from desktop.diagram.palette import PALETTES, Palette, font, tinted
from desktop.diagram.schematic_view import as_tooltip
from desktop.planning.day import MINUTE
from desktop.views.graph.future import Path
from desktop.views.graph.traces import Band, Graph, Point, Trace
from desktop.views.picture.marks import Ink, as_text

_BAND_INKS = {
    "working": Ink.SPECIAL,
    "possession": Ink.POSSESSION,
    "post": Ink.SPECIAL,
    "trouble": Ink.OCCUPIED,
}
_NEAR_PIXELS = 8
_MOST_POINTS_SMOOTHED = 100
"""Smoothing is most of the time that a busy day takes to draw."""


class Found(NamedTuple):
    section: str
    entry: int
    text: str


class TrainGraph(QWidget):
    picked = Signal(str, int)
    """A section's id, and an entry's number."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.graph: Graph | None = None
        self.colours: Palette = PALETTES["dark"]
        self.clock_axis, self.place_axis = ClockAxis(), PlaceAxis()
        axes = {"bottom": self.clock_axis, "left": self.place_axis}
        self.view = FutureBox()
        self.plot = pg.PlotWidget(axisItems=axes, viewBox=self.view, enableMenu=False)
        self.plot.setAccessibleName("Train graph")
        self.plot.invertY()
        self.plot.hideButtons()
        self.plot.getPlotItem().layout.setContentsMargins(4, 8, 18, 8)
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.showGrid(x=True, y=True, alpha=0.18)
        self.plot.scene().sigMouseMoved.connect(self._on_hover)
        self.plot.scene().sigMouseClicked.connect(self._on_click)
        self.plot.getViewBox().sigRangeChangedManually.connect(self._on_moved_by_hand)
        self._following = True
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plot)

    def display(
        self,
        graph: Graph,
        times: RailwayTime,
        colours: Palette,
        *,
        refit: bool = False,
        future: list[Path] | None = None,
        ahead: timedelta = timedelta(),
    ) -> None:
        """With a `future`, so much is shown `ahead` of the graph's end."""
        self.graph, self.colours, self.clock_axis.times = graph, colours, times
        self.plot.clear()
        self.plot.setBackground(colours[Ink.GROUND])
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(colours[Ink.TRACK])
            axis.setTextPen(colours[Ink.TEXT])
            axis.setTickFont(font(13))
        places = graph.line.places
        self.place_axis.show_places(places, [self._y(place.km) for place in places])
        for band in graph.bands:
            self._band(band)
        now = None if future is None else graph.end
        for item in self.view.draw(future or [], now, places[0].km, colours):
            self.plot.addItem(item, ignoreBounds=True)
        self._traces(graph)
        length, end = self._y(places[-1].km), graph.end + ahead
        period = (graph.end + 4 * ahead - graph.start).total_seconds()
        reach = QRectF(graph.start.timestamp() - period, -length, 3 * period, 3 * length)
        captions, backing = (
            list(self._captions(graph, planned=bool(now))),
            self._tint(Ink.GROUND, 190),
        )
        if now:
            plan, foot = colours[Ink.PROCEED], QPointF(now.timestamp(), length * 1.075)
            captions += [Caption("NOW  ›  PLAN", foot, plan, True, centred=False)]
            captions += self.view.captions(plan)
        self.lettering = Lettering(captions, reach, backing, self.plot.getViewBox().viewRect)
        self.plot.addItem(self.lettering, ignoreBounds=True)
        self.plot.setYRange(self._y(places[0].km), self._y(places[-1].km), padding=0.09)
        if refit or self._following:
            self._following = True
            self.plot.setXRange(graph.start.timestamp(), end.timestamp(), padding=0.06)

    def zoom(self, factor: float) -> None:
        """In time only, keeping the latest instant shown where it is."""
        start, end = self.plot.viewRange()[0]
        self._following = False
        self.plot.setXRange(end - (end - start) / factor, end, padding=0)

    def found_at(self, position: QPointF) -> Found | None:
        """What is at a point of the plot's scene: a train first, then a token, then a band."""
        if self.graph is None:
            return None
        times, view = self.clock_axis.times, self.plot.getViewBox()
        for trace in sorted(self.graph.traces, key=lambda each: each.kind != "train"):
            points = [view.mapViewToScene(QPointF(*self._xy(point))) for point in trace.points]
            unknown = trace.unfinished and view.mapViewToScene(self._unknown(trace)).containsPoint(
                position, Qt.FillRule.OddEvenFill
            )
            near = any(
                distance(position, a, b) < _NEAR_PIXELS
                for a, b in zip(points, points[1:] or points, strict=False)
            )
            if near or unknown:
                first, last = (
                    times.time(point.when) for point in (trace.points[0], trace.points[-1])
                )
                then = f"{trace.outcome}; last reported {last}." if trace.outcome else ""
                text = f"{trace.label}, {trace.description}, from {first}.\n{then}".strip()
                return Found(trace.section, trace.points[0].entry, text)
        for band in reversed(self.graph.bands):
            if (
                view.mapViewToScene(self._area(band))
                .boundingRect()
                .adjusted(0, -4, 0, 4)
                .contains(position)
            ):
                text = f"{band.label}, {times.time(band.start.when)} to {times.time(band.end)}."
                return Found(band.section, band.start.entry, text)
        return None

    def _y(self, km: float) -> float:
        """The line's first place is at the top, whichever way its kilometrage runs."""
        return abs(km - self.graph.line.places[0].km) if self.graph else km

    def _xy(self, point: Point) -> tuple[float, float]:
        return point.when.timestamp(), self._y(point.km)

    def _area(self, band: Band) -> QRectF:
        return QRectF(
            QPointF(band.start.when.timestamp(), self._y(band.low)),
            QPointF(band.end.timestamp(), self._y(band.high)),
        ).normalized()

    def _unknown(self, trace: Trace) -> QRectF:
        assert self.graph is not None and trace.unfinished is not None
        return QRectF(
            QPointF(*self._xy(trace.points[-1])),
            QPointF(self.graph.end.timestamp(), self._y(trace.unfinished[1])),
        ).normalized()

    def _band(self, band: Band) -> None:
        area, ink = self._area(band), _BAND_INKS[band.kind]
        if band.kind == "post":
            pen = pg.mkPen(self._tint(ink, 150), width=4)
            self.plot.plot([area.left(), area.right()], [area.top()] * 2, pen=pen)
        else:
            self._rectangle(area, QBrush(self._tint(ink, 34)))

    def _traces(self, graph: Graph) -> None:
        # One curve for all of a kind: a day has hundreds of trips, and each item is slow to add.
        for kind, pen in (
            ("token", pg.mkPen(self._tint(Ink.SPECIAL, 200), width=4, style=Qt.PenStyle.DashLine)),
            ("train", pg.mkPen(self.colours[Ink.TEXT], width=2)),
        ):
            gap = [(graph.start.timestamp(), float("nan"))]
            path = [
                xy
                for t in graph.traces
                if t.kind == kind
                for xy in [*map(self._xy, t.points), *gap]
            ]
            if path:
                x, y = map(list, zip(*path, strict=True))
                smooth = len(path) <= _MOST_POINTS_SMOOTHED
                curve = pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=smooth)
                self.plot.addItem(curve)
        for trip in graph.trips:
            if trip.unfinished:
                hatching = QBrush(self._tint(Ink.OCCUPIED, 170), Qt.BrushStyle.BDiagPattern)
                self._rectangle(self._unknown(trip), hatching, Ink.OCCUPIED)

    def _rectangle(self, area: QRectF, brush: QBrush, edge: Ink | None = None) -> None:
        item = QGraphicsRectItem(area)
        item.setBrush(brush)
        item.setPen(
            pg.mkPen(self.colours[edge], style=Qt.PenStyle.DotLine) if edge else pg.mkPen(None)
        )
        self.plot.addItem(item, ignoreBounds=True)

    def _captions(self, graph: Graph, *, planned: bool) -> Iterator[Caption]:
        for trip in sorted(graph.trips, key=lambda each: not each.unfinished):
            start = QPointF(*self._xy(trip.points[0]))
            downward = (
                self._y(trip.unfinished[1] if trip.unfinished else trip.points[-1].km) >= start.y()
            )
            name, ink = (
                (f"{trip.label} {'FAILED' if trip.failed else '?'}", Ink.OCCUPIED)
                if trip.unfinished
                else (trip.label, Ink.TEXT)
            )
            yield Caption(name, start, self.colours[ink], above=downward != bool(trip.unfinished))
        for band in graph.bands:
            if planned and band.end < min(graph.end, band.start.when + MINUTE):
                continue  # It has no width, and its name would lie over the plan.
            area = self._area(band)
            colour = self.colours[as_text(_BAND_INKS[band.kind])]
            yield Caption(band.label, area.bottomLeft(), colour, True, centred=False)

    def _tint(self, ink: Ink, alpha: int) -> QColor:
        return tinted(self.colours[ink], alpha)

    def _on_moved_by_hand(self) -> None:
        self._following = False

    def _on_hover(self, position: QPointF) -> None:
        planned = self.view.planned_at(position)
        found = planned or self.found_at(position)
        self.plot.setCursor(Qt.CursorShape.SizeHorCursor if planned else Qt.CursorShape.ArrowCursor)
        QToolTip.showText(QCursor.pos(), as_tooltip(found.text if found else ""), self)

    def _on_click(self, event: Any) -> None:
        if found := self.found_at(event.scenePos()):
            self.picked.emit(found.section, found.entry)
