"""All of a railway in small, to steer by when only a part of it is in view."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from desktop.diagram.painting import qrect
from desktop.diagram.schematic_view import SchematicView
from desktop.views.picture.marks import Ink, Rect

_LARGEST = (170, 90)
_MARGIN, _BARE_EDGE = 5, 40


class Overview(QWidget):
    def __init__(self, view: SchematicView) -> None:
        super().__init__(view)
        self._view, self._scale = view, 1.0
        self.setAccessibleName("Overview of the whole railway")
        self.setToolTip("The whole railway. Click where you want to look.")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        view.looked_around.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        view = self._view
        if view.scene is None or _all_but_a_margin(view):
            self.hide()
            return
        schematic = view.scene.schematic
        self._scale = min(_LARGEST[0] / schematic.width, _LARGEST[1] / schematic.height)
        width, height = (
            round(n * self._scale) + 2 * _MARGIN for n in (schematic.width, schematic.height)
        )
        corners = [
            QRect(left, top, width, height)
            for top in (view.height() - height - 4, 4)
            for left in (view.width() - width - 4, 4)
        ]
        if not self.underMouse():  # It keeps off the selected section, but not by moving when used.
            self.setGeometry(min(corners, key=view.overlap_with_selection))
        self.show()
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        view, colours = self._view, self._view.colours
        assert view.scene and view.outline
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours[Ink.PANEL])
            painter.translate(_MARGIN, _MARGIN)
            view.outline.paint_tracks(painter, view.scene.situation, colours, self._scale)
            seen = qrect(Rect(*(each * self._scale for each in view.visible_area())))
            painter.setPen(QPen(colours[Ink.TEXT], 1))
            inside = QRectF(self.rect()).translated(-_MARGIN, -_MARGIN).adjusted(1, 1, -2, -2)
            painter.drawRect(seen.intersected(inside))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        there = (event.position() - QPointF(_MARGIN, _MARGIN)) / self._scale
        self._view.centre_on(there.x(), there.y())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)


def _all_but_a_margin(view: SchematicView) -> bool:
    """The overview would then hide more than it shows."""
    assert view.scene
    seen, schematic = view.visible_area(), view.scene.schematic
    far = schematic.width - _BARE_EDGE, schematic.height - _BARE_EDGE
    return seen.contains(_BARE_EDGE, _BARE_EDGE) and seen.contains(*far)
