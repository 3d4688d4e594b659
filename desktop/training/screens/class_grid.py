"""The instructor's grid: every trainee's progress, and orders for one of them or for all."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from desktop.rules.words import listed
from desktop.toolkit.dialogs import FieldsDialog, choice_box, refill
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.toolkit.widgets import Notice, button, column, label, panel, row
from desktop.training.classes.register import Register, copy_of
from desktop.training.classes.room import Bulletin, CourseSet, Order, Room, Task
from desktop.training.exercise_file import Exercise
from desktop.training.screens.dialogs import RoomDialog
from desktop.training.screens.room_link import RoomLink
from desktop.training.session import Mode
from desktop.views.picture.marks import Ink

Line = tuple[str, Bulletin | None]
_HEADINGS = ("Trainee", "Exercise", "Clock", "Goals", "Caught", "Mistakes", "State")
_NO_CLASS = "No class is open. Open one, and have each trainee choose Training > Join a class."


class ClassGrid(QWidget):
    manual_page = "instructor.md#a-class"
    board_wanted = Signal(object, str)
    """A copy of a trainee's record, and their name."""
    opened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.link: RoomLink | None = None
        self._register: Register | None = None
        self._on_board: tuple[str, object] = "", None
        self.about, self.notice = label(_NO_CLASS), Notice()
        self.about.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.open = button("Open a class…", self._on_open)
        model = RowsModel(
            _HEADINGS, self._row, lambda line: line[1].result.reason if line[1] else ""
        )
        self.grid = RowsView("The class", model, (150, 0, 60, 64, 64, 74, 110))
        self.grid.when_empty = "Nobody has joined."
        self.grid.selectionModel().selectionChanged.connect(self._show_troubles)
        self.grid.activated.connect(self._show_mistakes)
        self.everyone = choice_box(((True, "Everybody"), (False, "The selected trainee")), "For")
        self.everyone.setMinimumContentsLength(16)
        self.everyone.activated.connect(self._show_troubles)
        self.trouble = choice_box((), "Trouble to inject")
        self.pause = button("Pause", lambda: self._order(pause=True))
        self.resume = button("Resume", lambda: self._order(pause=False))
        self.inject = button("Inject", self._on_inject)
        self.board = button("Put on the board", self._on_board_wanted)
        controls = row(
            self.everyone,
            self.pause,
            self.resume,
            self.trouble,
            self.inject,
            self.board,
            button("Mistakes…", self._show_mistakes),
        )
        controls.setStretch(3, 1)
        self._controls = panel(controls)
        self._controls.setEnabled(False)
        top = row(self.about, self.open)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.grid, self.notice, self._controls, margin=(10, 10)))

    def teach(self, room: Room) -> None:
        self.dismiss()
        register = self._register = Register(room)
        link = self.link = RoomLink(self, room, "Instructor", register.take_in)
        link.heard.connect(self._refresh)
        link.health_changed.connect(lambda: self.notice.say(link.trouble))
        self._controls.setEnabled(True)
        self._refresh()
        self.opened.emit()

    def set_course(self, exercises: list[Exercise], mode: Mode) -> None:
        if self.link:
            tasks = (Task(each.drill.title, each.text, each.drill.network) for each in exercises)
            self.link.say(CourseSet(mode, tuple(tasks)))

    def dismiss(self) -> None:
        if self.link:
            self.link.close()
        self.link = None

    def _on_open(self) -> None:
        RoomDialog(self, None, lambda room, _: self.teach(room)).open()

    def _refresh(self) -> None:
        assert self._register
        course, lines = self._register.course, list(self._register.trainees.items())
        work = "Set it work from the first tab."
        if course:
            work = f"Set, {course.mode}: {listed([each.title for each in course.tasks[:4]])}."
        self.about.setText(f"Trainees join {self._register.room.record.address}\n{work}")
        self.grid.rows.replace(lines)
        self.grid.viewport().update()
        self._show_troubles()
        self._follow_on_the_board(self._on_board[0])

    def _row(self, line: Line) -> Shown:
        name, bulletin = line
        if bulletin is None or self._register is None or self._register.course is None:
            return Shown((name, "", "", "", "", "", "Waiting"), Ink.DIM)
        result, tasks = bulletin.result, self._register.course.tasks
        current = bulletin.course == self._register.set_at
        place = f"{bulletin.task + 1} of {len(tasks)}. " if current and len(tasks) > 1 else ""
        state = result.verdict if result.debrief else "Paused" if bulletin.paused else "Working"
        counts = "{} of {}".format(*bulletin.goals), str(result.caught), str(result.mistakes)
        ink = Ink.PROCEED if result.passed else Ink.OCCUPIED if result.mistakes else None
        return Shown((name, place + result.exercise, bulletin.clock, *counts, state), ink)

    def sittings_in_hand(self) -> set[str]:
        results = (each.result for _, each in self.grid.rows.rows if each)
        return {each.sitting for each in results if not each.debrief}

    def _show_mistakes(self) -> None:
        name, bulletin = self.grid.chosen or ("", None)
        if bulletin is None:
            self.notice.say("Select a trainee who has begun an exercise.", "warning")
            return
        result = bulletin.result
        unsaid = "Their desk is too old to send them." if result.mistakes else "None so far."
        dialog = FieldsDialog(self, f"{name}’s mistakes: {result.exercise}", "Close")
        words = QPlainTextEdit("\n\n".join(result.slips) or unsaid, readOnly=True)
        dialog.add("", words).setAccessibleName("Mistakes")
        dialog.cancel.hide()
        dialog.resize(720, 420)
        dialog.open()

    def _addressed(self) -> list[Line]:
        return (
            self.grid.rows.rows
            if self.everyone.currentData()
            else list(filter(None, [self.grid.chosen]))
        )

    def _show_troubles(self) -> None:
        working = (each for _, each in self._addressed() if each and not each.result.debrief)
        labels = dict.fromkeys(words for each in working for words in each.troubles)
        if not self.trouble.view().isVisible():
            refill(self.trouble, zip(labels, labels, strict=True))

    def _order(self, pause: bool | None = None, trouble: str = "") -> None:
        names = () if self.everyone.currentData() else tuple(name for name, _ in self._addressed())
        if not (names or self.everyone.currentData()):
            self.notice.say("Select a trainee first.", "warning")
        elif self.link:
            self.notice.say("")
            self.link.say(Order(names, pause, trouble))

    def _on_inject(self) -> None:
        if trouble := self.trouble.currentData():
            self._order(trouble=trouble)
            spared = [
                name for name, each in self._addressed() if not (each and trouble in each.troubles)
            ]
            self.notice.say(
                f"That cannot happen just now to {listed(spared)}." if spared else "", "warning"
            )

    def _on_board_wanted(self) -> None:
        if (chosen := self.grid.chosen) and chosen[1]:
            self._on_board = "", None
            self._follow_on_the_board(chosen[0])
        else:
            self.notice.say("Select a trainee who has begun an exercise.", "warning")

    def leave_the_board(self) -> None:
        self._on_board = "", None

    def _follow_on_the_board(self, name: str) -> None:
        """From one of their exercises to the next."""
        bulletin = self._register.trainees.get(name) if self._register else None
        if bulletin and (name, copy_of(bulletin)) != self._on_board:
            self._on_board = name, copy_of(bulletin)
            self.board_wanted.emit(copy_of(bulletin), name)
