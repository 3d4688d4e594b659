"""Messages that float over the diagram."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtWidgets import QWidget

from desktop.desk.situation import Situation
from desktop.railway.tokens import STAFF
from desktop.toolkit.widgets import Notice, button

_STEP = 20


def first_try(situation: Situation) -> str:
    sections = situation.network.sections.values()
    for section in (*situation.worked(), *(situation.view(s.id) for s in sections if s.book.loose)):
        staff = section.token(STAFF)
        for train in section.standing_at(staff.place) if staff and staff.lying else ():
            where = situation.network.name_of(situation.state.trains[train].at)
            return f"Try this: drag the staff onto {train} at {where}, or click a train below."
    section = situation.view(next(iter(situation.network.sections)))
    if section.book.loose:
        return "Try this: right-click a station and put a train there. Then click it below."
    if not section.book.has_halves:
        lock = section.words.lock
        return f"Try this: drag the staff out of its {lock}, or follow “What can be done next”."
    end = section.layout.first
    return (
        f"Try this: right-click signal {end.signal} and report it failed, or "
        f"drag the {end.place.id} {section.words.half} out of its {section.words.lock}."
    )


class Toast(Notice):
    """A passing message over a widget, usually at its foot. A click puts it away."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self.in_the_way: Callable[[QRect], tuple[int, ...]] = lambda _: ()
        """How much that matters it would cover there. It goes where that is least."""
        self._margin = 12
        over.installEventFilter(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self._then: Callable[[], object] = self.hide
        self.way_out = button("", self._on_way_out)
        self.way_out.setParent(self)
        self.way_out.hide()

    def say(self, text: str, style: str = "refusal") -> None:
        super().say(text, style)
        self.way_out.hide()
        self._place()
        self.raise_()
        self._timer.start(5000 if style == "done" else 15000)

    def offer(self, text: str, words: str, then: Callable[[], object]) -> None:
        """A refusal, with a button for what may be true all the same."""
        self.say(text)
        self._then = then
        self.way_out.setText(words)
        self.way_out.adjustSize()
        self.way_out.show()
        self._place()
        self._timer.start(60000)

    def _on_way_out(self) -> None:
        self.hide()
        self._then()

    def hint(self, text: str) -> None:
        """Stays until it is replaced."""
        self.say(text, "script")
        self._timer.stop()

    def insist(self, text: str) -> None:
        """Bad news, which must still be there when the controller looks up."""
        self.say(text)
        self._timer.stop()

    def keep_clear_of(self, corner: QWidget) -> None:
        """Of something that may be in any corner, or hidden."""
        margin = 12 if corner.isHidden() else corner.width() + 10
        if margin != self._margin:
            self._margin = margin
            self._place()

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        width = min(
            self._over.width() - 2 * self._margin,
            self.fontMetrics().horizontalAdvance(self.text()) + 90,
            860,
        )
        below = 0 if self.way_out.isHidden() else self.way_out.height() + 10
        self.setAlignment(Qt.AlignmentFlag.AlignTop if below else Qt.AlignmentFlag.AlignVCenter)
        height = self.heightForWidth(width) + below
        self.way_out.move(width - self.way_out.width() - 10, height - below)
        left, foot = (self._over.width() - width) // 2, self._over.height() - height - 2
        tops = (foot, 2, *range(foot, 2, -_STEP))
        self.setGeometry(
            min((QRect(left, top, width, height) for top in tops), key=self.in_the_way)
        )

    def mousePressEvent(self, _: object) -> None:
        self.hide()
