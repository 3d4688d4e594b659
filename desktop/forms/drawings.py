"""The schematic and the train graph on paper, in black and grey but for the staffs."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from desktop.desk.clock import RailwayTime
from desktop.desk.situation import Situation
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.schematic import XY
from desktop.railway.geometry.sizes import ROW
from desktop.railway.line import Staff
from desktop.views.graph.names import names_down
from desktop.views.graph.traces import Graph
from desktop.views.picture.marks import PAINTS, Box, Ink, Label, Mark, Rect, Shape, Stroke
from desktop.views.picture.staffs import head
from desktop.views.picture.whole import figures

_GREYS = {
    Ink.GROUND: 1.0,
    Ink.ON_SPECIAL: 1.0,
    Ink.PANEL: 0.88,
    Ink.TRACK: 0.6,
    Ink.DIM: 0.25,
    Ink.METAL: 0.3,
    Ink.SPECIAL: 0.2,
}
_WIDEST_ROW = 1450.0
_ROWS_ON_A_PAGE = 7
_SMALLEST_SCALE = 0.31


class Drawing(Flowable):
    """The part of a picture that lies in `window`, scaled to `width`."""

    def __init__(self, marks: Sequence[Mark], window: Rect, width: float) -> None:
        super().__init__()
        self._marks, self._window = marks, window
        self._scale = width / (window.right - window.left)
        self.width, self.height = width, (window.bottom - window.top) * self._scale

    def wrap(self, *_: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        canvas, window = self.canv, self._window
        clip = canvas.beginPath()
        clip.rect(0, 0, self.width, self.height)
        canvas.clipPath(clip, stroke=0)
        canvas.scale(self._scale, self._scale)
        canvas.translate(-window.left, window.bottom)
        for mark in self._marks:
            _draw(canvas, mark)


def _grey(ink: Ink | None) -> float:
    return _GREYS.get(ink, 0.0) if ink else 0.0


def _draw(canvas: Canvas, mark: Mark) -> None:
    """A picture's y runs down the page, and ReportLab's runs up."""
    if isinstance(mark, Label):
        words = paragraph(
            mark.text, mark.size, bold=mark.bold, align=int(mark.anchor * 2), grey=_grey(mark.ink)
        )
        words.wrapOn(canvas, 2000, 100)
        words.drawOn(canvas, mark.x - 2000 * mark.anchor, -mark.y - mark.size * 0.6)
        return
    canvas.setDash([5, 3] if mark.dashed else [])
    stroke = isinstance(mark, Stroke)
    fill, edge = (None, mark.ink) if isinstance(mark, Stroke) else (mark.fill, mark.edge)
    canvas.setLineWidth(mark.width if isinstance(mark, Stroke) else 1.4)
    canvas.setFillGray(_grey(fill))
    if fill and fill in PAINTS:
        canvas.setFillColor(PAINTS[fill])
    canvas.setStrokeGray(_grey(edge))
    paint = {"stroke": int(edge is not None), "fill": int(fill is not None)}
    if isinstance(mark, Box):
        left, top, right, bottom = mark.rect
        canvas.roundRect(left, -bottom, right - left, bottom - top, mark.radius, **paint)
        return
    path = canvas.beginPath()
    for index, (x, y) in enumerate(mark.points):
        (path.lineTo if index else path.moveTo)(x, -y)
    if not stroke:
        path.close()
    canvas.drawPath(path, stroke=paint["stroke"], fill=paint["fill"])


def staff_swatch(staffs: Sequence[Staff]) -> Flowable:
    """A ticket has the head of its staff on it, and says in words what that is."""
    described = [each for each in staffs if each.looks][:4]
    marks: list[Mark] = []
    for index, staff in enumerate(described):
        words = Label(staff.looks.upper(), 24, y := 12 + 20 * index, 9, Ink.TEXT, True, 0)
        marks += [head(staff, 11, y, 18), words.within(80)]
    return Drawing(marks, Rect(0, 0, 106, 20 * len(described) + 4), 106)


def territory(situation: Situation, lines: list[str], now: datetime, room: float) -> list[Flowable]:
    """About `room` high if it can be read at that size, and otherwise in slices of whole rows."""
    schematic = lay_out(situation.network.all_open, lines, _WIDEST_ROW)
    drawn = [figure.marks for figure in figures(situation, schematic, now) if figure.marks]
    scale = min(max(room / schematic.height, _SMALLEST_SCALE), 0.62)
    width = min(WIDTH, schematic.width * scale)
    slices: list[Flowable] = []
    for top, foot in pairwise(
        [0, *schematic.row_tops[_ROWS_ON_A_PAGE::_ROWS_ON_A_PAGE], schematic.height]
    ):
        window = Rect(0, top, schematic.width, foot)
        near = [m for marks in drawn if _reaches(marks[0], top - ROW, foot + ROW) for m in marks]
        slices.append(Drawing(near, window, width))
    return slices


def _reaches(mark: Mark, top: float, bottom: float) -> bool:
    heights = [y for _, y in mark.points] if isinstance(mark, (Stroke, Shape)) else [mark.rect.top]
    return top < max(heights) and min(heights) < bottom


def _add_where_clear(marks: list[Mark], words: str, area: Rect) -> None:
    """As low in a band as no other label is."""
    taken = [each.rect for each in marks if isinstance(each, Label)]
    for y in range(int(area.bottom) - 5, int(area.top) + 2, -8):
        label = Label(words, area.left, y, 6, Ink.DIM, anchor=0).within(area.right - area.left)
        if not any(map(label.rect.overlaps, taken)):
            marks.append(label)
            return


def train_graph(
    graph: Graph, times: RailwayTime, width: float = WIDTH, least_height: float = 80
) -> Flowable:
    places = graph.line.places
    height = min(max(least_height, 11.0 * len(places)), 420.0)
    names = min(width / 3, 12 + max(text_width(place.name, 7) for place in places))
    plot = Rect(names, 20, width - 16, 20 + height)
    seconds = max((graph.end - graph.start).total_seconds(), 60)

    def at(when: datetime, km: float) -> XY:
        across = min(max((when - graph.start).total_seconds() / seconds, 0), 1)
        down = (km - places[0].km) / (places[-1].km - places[0].km)
        return plot.left + across * (plot.right - plot.left), plot.top + down * height

    marks: list[Mark] = [Label(graph.line.name, 0, 5, 8.5, Ink.TEXT, True, 0).within(width)]
    for band in graph.bands:
        (left, low) = at(band.start.when, band.low)
        (right, high) = at(band.end, band.high)
        area = Rect(left, min(low, high) - 0.8, right, max(low, high) + 0.8)
        shade = {"post": Ink.TRACK, "working": Ink.PANEL}.get(band.kind)
        marks.append(Box(area, shade, None if shade else Ink.TEXT, radius=0))
        if right - left > 24 and band.kind != "post":
            _add_where_clear(marks, band.label, Rect(left + 2, area.top, right - 2, area.bottom))
    levels = [at(graph.start, place.km)[1] for place in places]
    marks += (Stroke([(plot.left, y), (plot.right, y)], Ink.TRACK, 0.5) for y in levels)
    for place, level, y in names_down(places, levels, 8, plot.top - 4, plot.bottom + 4):
        marks.append(Stroke([(plot.left - 8, y), (plot.left, level)], Ink.TRACK, 0.5))
        marks.append(Label(place.name, plot.left - 10, y, 7, Ink.TEXT, anchor=1).within(names - 10))
    for tick in times.ticks(graph.start, graph.end, most=int(width / 50)):
        x = at(tick, 0)[0]
        marks.append(Stroke([(x, plot.top), (x, plot.bottom)], Ink.TRACK, 0.3))
        marks.append(Label(times.time(tick), x, plot.bottom + 12, 7, Ink.TEXT))
    for trace in graph.traces:
        points = [at(point.when, point.km) for point in trace.points]
        train = trace.kind == "train"
        if trace.kind == "out-and-back":
            continue
        marks.append(
            Stroke(points, Ink.TEXT if train else Ink.DIM, 1.4 if train else 0.7, not train)
        )
        if trace.unfinished:
            corner = at(graph.end, trace.unfinished[1])
            (left, right), (top, bottom) = (
                sorted(each) for each in zip(points[-1], corner, strict=True)
            )
            marks.append(Box(Rect(left, top, right, bottom), None, Ink.DIM, 0, dashed=True))
        if train:
            x, y = points[0]
            heading = at(
                graph.end, trace.unfinished[1] if trace.unfinished else trace.points[-1].km
            )[1]
            behind = -5 if heading >= y else 5
            label = f"{trace.label}{' ?' if trace.unfinished else ''}"
            name = Label(label, max(x, plot.left + 10), y + behind, 6.5, Ink.TEXT, True).within(64)
            # On a crowded graph some go unnamed: the list of movements has them all.
            if not any(isinstance(mark, Label) and mark.rect.overlaps(name.rect) for mark in marks):
                marks.append(name)
    return Drawing(marks, Rect(0, 0, width, plot.bottom + 17), width)
