"""Dragging tokens, trains and posts with plain mouse events. A drop is only ever a request."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QEasingCurve, QPointF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QWidget

from desktop.diagram.painting import paint, qrect
from desktop.diagram.scene import bounds_of
from desktop.diagram.schematic_view import DETAIL_FROM, SchematicView
from desktop.views.picture.marks import DiagramElement, Ink, Rect, Spot

_SLIP_PIXELS = 5


@dataclass
class _Drag:
    spot: Spot
    start: QPointF
    offset: QPointF = field(default_factory=QPointF)
    lifted: bool = False
    targets: list[Spot] = field(default_factory=list)
    over: Spot | None = None


class WorkingDiagram(SchematicView):
    dropped = Signal(object, object)
    """The element dragged, and the one that it landed on, or None."""
    train_wanted = Signal(str)
    stepped = Signal(int)
    """An arrow key asks for the next section, or the one before."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.accepts: Callable[[DiagramElement, DiagramElement], bool] = lambda dragged, target: (
            False
        )
        """Whether a drop would be allowed, which is what lights a target."""
        self.locked = False
        self._drag: _Drag | None = None
        self._spring = QVariantAnimation(
            self, duration=260, easingCurve=QEasingCurve(QEasingCurve.Type.OutCubic)
        )
        self._spring.valueChanged.connect(self._on_springing)
        self._spring.finished.connect(self._put_down)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def lit(self) -> list[DiagramElement]:
        return [spot.element for spot in self._drag.targets] if self._drag else []

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._spring.stop()
        self._put_down()
        spot = self.spot_at(event.position())
        if spot and self._can_lift(spot) and event.button() == Qt.MouseButton.LeftButton:
            self._drag = _Drag(spot, event.position())
            self.clicked.emit(spot)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_at(event.position())
        if spot and spot.element.kind == "train" and event.button() == Qt.MouseButton.LeftButton:
            self.train_wanted.emit(spot.element.id)
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        drag = self._drag if event.buttons() & Qt.MouseButton.LeftButton else None
        if drag is None or self._spring.state() == QVariantAnimation.State.Running:
            spot = None if event.buttons() else self.spot_at(event.position())
            liftable = spot and self._can_lift(spot)
            self.setCursor(
                Qt.CursorShape.OpenHandCursor if liftable else Qt.CursorShape.ArrowCursor
            )
            super().mouseMoveEvent(event)
            return
        moved = event.position() - drag.start
        if not drag.lifted and moved.manhattanLength() > _SLIP_PIXELS:
            drag.lifted, drag.targets = True, self._legal_targets(drag.spot)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        drag.offset = moved / self.scale
        drag.over = self._target_at(drag, event.position())
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        drag = self._drag
        if (
            drag is None
            or not drag.lifted
            or self._spring.state() == QVariantAnimation.State.Running
        ):
            self._put_down()
            return
        over = self._target_at(drag, event.position())
        put_back = drag.spot.rect.contains(*self.to_scene(event.position()))
        if over in drag.targets and not put_back:
            self._put_down()
        else:
            self._spring_back(drag)
        if not put_back:
            self.dropped.emit(drag.spot.element, over.element if over else None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
        if event.key() == Qt.Key.Key_Escape and self._drag:
            self._spring_back(self._drag)
        elif event.key() in step:
            self.stepped.emit(step[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)

    def paint_over(self, painter: QPainter) -> None:
        drag = self._drag
        if drag is None or not drag.lifted:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        veil = self.colours[Ink.GROUND].toRgb()
        glow = self.colours[Ink.PROCEED].toRgb()
        veil.setAlpha(170)
        painter.fillRect(qrect(drag.spot.rect), veil)
        painter.setPen(QPen(self.colours[Ink.PROCEED], 1.8))
        for target in drag.targets:
            glow.setAlpha(90 if target == drag.over else 24)
            painter.setBrush(glow)
            painter.drawRoundedRect(qrect(_lit_area(target)), 5, 5)
        painter.translate(drag.offset)
        paint(painter, drag.spot.marks, self.colours)

    def _can_lift(self, spot: Spot) -> bool:
        return bool(spot.marks) and not self.locked and self.scale >= DETAIL_FROM

    def _legal_targets(self, lifted: Spot) -> list[Spot]:
        if self.scene is None:
            return []
        network, element = self.scene.situation.network, lifted.element
        train = self.scene.situation.state.trains.get(element.id)
        sections = {element.section} | {
            each.id for each in network.sections_at.get(train.at if train else "", ())
        }
        spans = [span for name in sections for span in self.scene.spans_of(name)]
        areas = [Rect(span.left - 90, span.y - 50, span.right + 90, span.y + 74) for span in spans]
        # A section's station may be on another row.
        ends = {end for span in spans for end in span.section.ends}
        areas += [bounds_of(s) for s in self.scene.schematic.stations if s.place.id in ends]
        near = {spot.rect: spot for area in areas for spot in self.scene.spots_in(area)}
        # A train goes into a section, and a token to a place in one: light only what is meant.
        for_a_token = ("place", "tray", "lock", "token", "train", "site", "spare-post")
        kinds = ("section", "place", "site") if element.kind == "train" else for_a_token
        return [
            spot
            for spot in near.values()
            if spot.element.kind in kinds and self.accepts(element, spot.element)
        ]

    def _target_at(self, drag: _Drag, point: QPointF) -> Spot | None:
        """A lit target wins over whatever else happens to be drawn in it."""
        x, y = self.to_scene(point)
        under = self.scene.spot_at(x, y, ignoring=drag.spot.element) if self.scene else None
        if under in drag.targets or (
            under and under.element.kind == "train" and drag.spot.element.kind == "token"
        ):
            return under
        return next((each for each in reversed(drag.targets) if each.rect.contains(x, y)), under)

    def _spring_back(self, drag: _Drag) -> None:
        drag.targets, drag.over = [], None
        self._spring.setStartValue(QPointF(drag.offset))
        self._spring.setEndValue(QPointF())
        self._spring.start()

    def _on_springing(self, offset: QPointF) -> None:
        if self._drag and self._spring.state() == QVariantAnimation.State.Running:
            self._drag.offset = offset
            self.update()

    def _put_down(self) -> None:
        self._drag = None
        self.unsetCursor()
        self.update()


def _lit_area(target: Spot) -> Rect:
    left, top, right, bottom = target.rect
    track = Rect(left + 2, top + 36, right - 2, bottom - 60)
    return track if target.element.kind == "section" else target.rect
