"""Drawing a picture's marks with Qt."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from desktop.diagram.palette import Palette, font
from desktop.views.picture.marks import Box, Ink, Label, Mark, Rect, Shape, Stroke, as_text

# Qt sizes fonts in whole pixels, so text is set large and scaled down to the size wanted.
_TYPE_SIZE = 48
_ALIGNMENTS = {
    0.0: Qt.AlignmentFlag.AlignLeft,
    0.5: Qt.AlignmentFlag.AlignHCenter,
    1.0: Qt.AlignmentFlag.AlignRight,
}


def qrect(rect: Rect) -> QRectF:
    return QRectF(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top)


def paint(painter: QPainter, marks: Iterable[Mark], palette: Palette) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for mark in marks:
        if isinstance(mark, Label):
            _label(painter, mark, palette)
        elif isinstance(mark, Stroke):
            painter.setPen(_pen(palette, mark.ink, mark.width, mark.dashed))
            painter.drawPolyline([QPointF(*point) for point in mark.points])
        else:
            _filled(painter, mark, palette)


def _pen(palette: Palette, ink: Ink, width: float, dashed: bool) -> QPen:
    pen = QPen(palette[ink], width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setDashPattern([2.2, 1.4])
    return pen


def _filled(painter: QPainter, mark: Box | Shape, palette: Palette) -> None:
    painter.setPen(_pen(palette, mark.edge, 1.5, mark.dashed) if mark.edge else Qt.PenStyle.NoPen)
    painter.setBrush(palette[mark.fill] if mark.fill else Qt.BrushStyle.NoBrush)
    if isinstance(mark, Box):
        painter.drawRoundedRect(qrect(mark.rect), mark.radius, mark.radius)
    else:
        painter.drawPolygon([QPointF(*point) for point in mark.points])


def _label(painter: QPainter, label: Label, palette: Palette) -> None:
    painter.save()
    painter.translate(label.x, label.y + label.size * 0.04)
    painter.scale(label.size / _TYPE_SIZE, label.size / _TYPE_SIZE)
    painter.setFont(font(_TYPE_SIZE, bold=label.bold))
    painter.setPen(palette[as_text(label.ink)])
    flags = _ALIGNMENTS[label.anchor] | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
    painter.drawText(QRectF(-label.anchor, -1, 1, 2), flags, label.text)
    painter.restore()
