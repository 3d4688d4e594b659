"""Every train, with its next step. A click on one opens that step."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent

from desktop.desk.clock import duration
from desktop.desk.situation import Situation
from desktop.files.settings import Settings
from desktop.planning.plan import Move
from desktop.toolkit.link import DeskLink
from desktop.toolkit.tables import ROW_HEIGHT, RowsModel, RowsView, Shown
from desktop.views.by_section import BySection
from desktop.views.picture.marks import DiagramElement, Ink
from desktop.views.picture.tips import describe
from desktop.views.plan.due import Due
from desktop.views.train_list import Attention, Listed, trains_by_need, where_and_what
from desktop.workflows.next_step import next_step, putting_on_the_board
from desktop.workflows.offers import objection
from desktop.workflows.procedure import Offer

_HEADINGS = ("Train", "Where", "Holds", "Heard", "Phone", "Due", "Next step")
_WIDTHS = (56, 196, 96, 62, 108, 84, 0)
_DUE = _HEADINGS.index("Due")
_PHONE, _HEARD = _HEADINGS.index("Phone"), _HEADINGS.index("Heard")
_WIDEST, _ROOM_FOR_THE_STEP, _LEAST_FOR_THE_STEP = 330, 250, 130
_INKS = {
    Attention.IN_TROUBLE: Ink.OCCUPIED,
    Attention.OVERDUE: Ink.SPECIAL,
    Attention.ABOUT_TO_LEAVE: Ink.AUTHORISED,
}


class TrainList(RowsView[Listed]):
    manual_page = "controller.md#the-trains"
    wanted = Signal(str)

    def __init__(self, link: DeskLink, settings: Settings) -> None:
        super().__init__("Trains", RowsModel(_HEADINGS, self._row, self._tip), _WIDTHS)
        self._link, self._settings, self._situation = link, settings, link.situation
        self._steps: dict[str, tuple[object, str]] = {}
        self.known: BySection[Listed] = BySection()
        self._in_view: list[Shown] = []
        self._due: Due | None = None
        self._urgent: set[str] = set()
        self.way_of: Callable[[str], str] = lambda _: ""
        """The section that a train wants next, where that is known without a plan."""
        self.setColumnHidden(_DUE, True)
        self.when_empty = "No train is on the board. Right-click a station to put one there."
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.clicked.connect(self._open)

    @property
    def trains(self) -> list[str]:
        return [each.train for each in self.rows.rows]

    @property
    def chosen_train(self) -> str:
        return self.chosen.train if self.chosen else ""

    def display(self, situation: Situation, now: datetime, due: Due | None = None) -> None:
        chosen = self.chosen
        if (due is None) != (self._due is None):
            self.setColumnHidden(_DUE, due is None)
        self._situation, self._now, self._due = situation, now, due
        listed = trains_by_need(situation, now, self._settings, self.known)
        listed = due.among(listed, situation, now) if due else listed
        if self.viewport().underMouse():  # No row may move from under the pointer.
            was = {train: index for index, train in enumerate(self.trains)}
            listed = sorted(listed, key=lambda each: was.get(each.train, len(was)))
        urgent = {each.train for each in listed if each.need <= Attention.OVERDUE}
        if urgent - self._urgent and not self.viewport().underMouse():
            self.scrollToTop()
        self._urgent = urgent
        self.rows.replace(listed)
        if len(self._steps) > 200:
            self._steps.clear()
        # The selection stays with its train, wherever that has moved to in the list.
        if chosen and chosen != self.chosen:
            self.mark(chosen.train)
        first = max(self.rowAt(0), 0)
        rows = range(first, min(first + self.height() // ROW_HEIGHT + 1, len(self.rows.rows)))
        if (in_view := [self.rows.shown(row) for row in rows]) != self._in_view:
            self._in_view = in_view
            self._make_room(in_view)
            self.viewport().update()

    @property
    def _is_narrow(self) -> bool:
        return self.viewport().width() < sum(_WIDTHS)

    def _make_room(self, rows: list[Shown]) -> None:
        """A column grows to hold its words. It shrinks back only to let another return."""
        metrics = self.fontMetrics()
        squeezed = self.isColumnHidden(_PHONE) and not self.viewport().underMouse()
        for column, usual in enumerate(_WIDTHS[:-1]):
            least = _WIDTHS[0] if self._is_narrow else usual
            needed = max((metrics.horizontalAdvance(e.cells[column]) + 12 for e in rows), default=0)
            needed, width = min(max(needed, least), _WIDEST), self.columnWidth(column)
            if not self.isColumnHidden(column) and (
                needed > width or (squeezed and needed < width)
            ):
                self.setColumnWidth(column, needed)
                self._keep_the_step_in_view()

    def _keep_the_step_in_view(self) -> None:
        """The phone number gives way, and then the report's age. Both are in the train’s tip."""
        for column in (_PHONE, _HEARD):
            self.setColumnHidden(column, False)
        for column, room in ((_PHONE, _ROOM_FOR_THE_STEP), (_HEARD, _LEAST_FOR_THE_STEP)):
            taken = sum(map(self.columnWidth, range(len(_HEADINGS) - 1)))
            self.setColumnHidden(column, self.viewport().width() - taken < room)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._keep_the_step_in_view()
        if self._is_narrow:
            self._make_room(self._in_view)

    def step_for(self, train: str) -> Offer | None:
        if train in self._situation.state.trains or self._situation.state.doubting(train):
            plan = self._due.plan if self._due else None
            return next_step(self._situation, train, self._next_section(train), plan)
        move = self._expected(train)
        return putting_on_the_board(move) if move else None

    def mark(self, train: str) -> None:
        if self.chosen and self.chosen.train == train:
            return
        self.clearSelection()
        if train in (trains := self.trains):
            self.setAutoScroll(False)
            self.selectRow(trains.index(train))
            self.setAutoScroll(True)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.display(self._situation, self._now, self._due)

    def mouseDoubleClickEvent(self, _: object) -> None:
        """The first click has opened the step."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _open(self, index: QModelIndex) -> None:
        if index.isValid():
            self.wanted.emit(self.rows.rows[index.row()].train)

    def _row(self, listed: Listed) -> Shown:
        situation, train = self._situation, listed.train
        due = self._due.words(situation, train) if self._due else ""
        if expected := self._expected(train):
            where = f"Expected at {situation.network.name_of(expected.origin)}"
            return Shown((train, where, "", "", "", due, self._step(listed)), Ink.DIM)
        age, phone = (
            duration(self._now - listed.reported),
            situation.state.last_known(train).phone,
        )
        phone = phone if any(map(str.isdigit, phone)) else ""
        cells = (train, *where_and_what(situation, listed), age, phone, due, self._step(listed))
        return Shown(cells, _INKS.get(listed.need))

    def _next_section(self, train: str) -> str:
        move = self._due.move_of(train) if self._due else None
        return move.section if move else self.way_of(train)

    def _expected(self, train: str) -> Move | None:
        on_the_board = train in self._situation.state.trains
        return self._due.move_of(train) if self._due and not on_the_board else None

    def _tip(self, listed: Listed) -> str:
        element = DiagramElement("train", listed.section, listed.train)
        said = (
            "" if self._expected(listed.train) else describe(self._situation, element, self._now),
            self._due.tip(self._situation, listed.train) if self._due else "",
            f"Next: {self._step(listed)}",
        )
        return "\n".join(filter(None, said))

    def _step(self, listed: Listed) -> str:
        """Rehearsing a step is not free, and most entries are about other trains."""
        situation, train, user = self._situation, listed.train, self._link.desk.user
        state, known = situation.state, situation.state.last_known(train)
        near = [listed.section, *(each.id for each in state.network.sections_at.get(known.at, ()))]
        bearing = (
            known,
            train in state.trains,
            state.doubting(train),
            self._next_section(train),
            self._due and self._due.plan.formed_by(train, known.at),
            [state.sections.get(each) for each in near],
            situation.ledger.charge,
            user,
            situation.ledger.network_entry,
        )
        if self._steps.get(train, (None,))[0] != bearing:
            step = self.step_for(train)
            refusal = step and objection(situation, user, step)
            why = refusal.message if refusal else step and step.too_soon
            self._steps[train] = bearing, f"Wait. {why}" if why else step.label if step else ""
        return self._steps[train][1]
