"""One page of a railway's blank, with a live sample on it and boxes that can be dragged."""

from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from desktop.desk.own_blank import LOWEST, NARROWEST, Area, BlankPage
from desktop.diagram.palette import tinted

_HANDLE = 10
_USUAL_SIZE = (170.0, 26.0)
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
# The page is white in either theme.
_PLACED, _IN_HAND, _TOO_SMALL, _FIELD = map(QColor, ("#0a66b8", "#0f9a52", "#c8211a", "#858e99"))


class BlankPageView(QWidget):
    picked = Signal(object)
    """An `Area`."""
    placed = Signal(object)
    """The `Area` for the item in hand."""
    moved = Signal(object, object)
    """An `Area`, and what it has become."""
    removed = Signal()
    widened = Signal()

    def __init__(self) -> None:
        super().__init__(focusPolicy=Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("The blank")
        self.index, self.page, self.picture = 0, BlankPage(1, 1, b""), QImage()
        self.areas: list[Area] = []
        self.fields: list[Area] = []
        self.too_small: list[Area] = []
        self.in_hand: Area | None = None
        self._pressed: tuple[QPointF, Area | None, bool] | None = None
        self._dragged: Area | None = None

    @property
    def scale(self) -> float:
        return self.width() / self.page.width

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()
        if event.size().width() != event.oldSize().width():
            self.widened.emit()

    def fit(self) -> None:
        self.setMinimumHeight(0 if self.picture.isNull() else round(self.page.height * self.scale))

    def hover(self, where: QPoint | None) -> None:
        """An item is being carried over from the list."""
        self._dragged = self.area_for(self.mapFromGlobal(where)) if where else None
        self.update()

    def area_for(self, point: QPoint) -> Area | None:
        """The box or field that is there, or else a new box."""
        if self.picture.isNull() or not self.visibleRegion().contains(point):
            return None
        x, y = point.x() / self.scale, point.y() / self.scale
        there = (each for each in (*self.areas, *self.fields) if each.holds(self.index, x, y))
        return next(there, self._within(Area(self.index, x, y - _USUAL_SIZE[1] / 2, *_USUAL_SIZE)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        near = (a for a in self.areas[::-1] if self._rect(a).adjusted(0, 0, 4, 4).contains(at))
        area = next((each for each in near if each.page == self.index), None)
        corner = area and (self._rect(area).bottomRight() - at).manhattanLength() < 1.6 * _HANDLE
        self._pressed = at, area, bool(corner)
        if area:
            self.picked.emit(area)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or self.picture.isNull():
            return
        start, area, resizing = self._pressed
        by = (event.position() - start) / self.scale
        if area:
            self._dragged = self._changed(area, by.x(), by.y(), resizing=resizing)
        elif by.manhattanLength() > LOWEST:
            box = QRectF(start / self.scale, event.position() / self.scale).normalized()
            self._dragged = self._within(
                Area(self.index, box.x(), box.y(), box.width(), box.height())
            )
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        area = self._pressed[1] if self._pressed else None
        dragged, self._pressed, self._dragged = self._dragged, None, None
        if dragged and area:
            self.moved.emit(area, dragged)
        elif dragged:
            self.placed.emit(dragged)
        elif not area and (field := self.area_for(event.position().toPoint())) in self.fields:
            self.placed.emit(field)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.in_hand and (step := _ARROWS.get(Qt.Key(event.key()))):
            far = 10 if event.modifiers() & Qt.KeyboardModifier.ControlModifier else 1
            resizing = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            area = self._changed(self.in_hand, step[0] * far, step[1] * far, resizing=resizing)
            self.moved.emit(self.in_hand, area)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removed.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(
                QRectF(0, 0, self.width(), self.page.height * self.scale), self.picture
            )
            painter.setPen(QPen(_FIELD, 1, Qt.PenStyle.DashLine))
            for area in (each for each in self.fields if each.page == self.index):
                painter.drawRect(self._rect(area))
            for area in (
                each for each in (*self.areas, self._dragged) if each and each.page == self.index
            ):
                held = area in (self.in_hand, self._dragged)
                colour = _TOO_SMALL if area in self.too_small else _IN_HAND if held else _PLACED
                rect = self._rect(area)
                painter.setPen(QPen(colour, 2 if held else 1))
                painter.fillRect(rect, tinted(colour, 45 if held else 18))
                painter.drawRect(rect)
                painter.fillRect(QRectF(rect.right() - 6, rect.bottom() - 6, 8, 8), colour)

    def _rect(self, area: Area) -> QRectF:
        return QRectF(
            *(each * self.scale for each in (area.left, area.top, area.width, area.height))
        )

    def _changed(self, area: Area, across: float, down: float, *, resizing: bool) -> Area:
        if resizing:
            width = min(area.width + across, self.page.width - area.left)
            height = min(area.height + down, self.page.height - area.top)
            return self._within(replace(area, width=width, height=height))
        return self._within(replace(area, left=area.left + across, top=area.top + down))

    def _within(self, area: Area) -> Area:
        width = min(max(area.width, NARROWEST), self.page.width)
        height = min(max(area.height, LOWEST), self.page.height)
        left = min(max(area.left, 0), self.page.width - width)
        top = min(max(area.top, 0), self.page.height - height)
        return Area(area.page, *(round(each, 1) for each in (left, top, width, height)))
