"""Choosing an exercise, a trainee and a mode."""

from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QItemSelectionModel, Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QLineEdit, QWidget

from desktop.desk.text import printable
from desktop.files.reading import BadInput
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.widgets import Notice, button, column, label, panel, row, scrolling, text_list
from desktop.training.authoring import open_as_exercise
from desktop.training.exercise_file import Exercise, course, own_exercises, own_folder, set_aside
from desktop.training.session import Mode

_MODES = {
    Mode.GUIDED: "Guided: with hints",
    Mode.ASSESSED: "Assessed: no hints",
    Mode.DEMONSTRATION: "Demonstration: it plays itself",
}


class Chooser(QWidget):
    start_wanted = Signal(object, object, str, str)
    """The exercise, the mode, the trainee, and the instructor's password if there is one."""
    set_wanted = Signal(object, object)
    """The exercises for the class, and the mode."""
    make_wanted = Signal()

    def __init__(self, trainee: str) -> None:
        super().__init__()
        self.exercises: list[Exercise] = []
        self.titles = text_list("Exercises")
        self.briefing = label()
        self.notice = Notice()
        self.titles.setFixedWidth(330)
        self.trainee = QLineEdit(trainee, placeholderText="Trainee’s name", maxLength=100)
        self.mode = QComboBox()
        self.trainee.setAccessibleName("Trainee’s name")
        self.mode.setAccessibleName("Mode")
        self.mode.addItems(list(_MODES.values()))
        self.password = QLineEdit(
            placeholderText="Instructor’s password, to watch it at this PC (optional)"
        )
        self.password.setEchoMode(QLineEdit.EchoMode.Password)
        self.password.setAccessibleName("Instructor’s password")
        self.password.hide()
        self.mode.currentIndexChanged.connect(
            lambda: self.password.setVisible(self._mode is Mode.ASSESSED)
        )
        self.titles.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.set = button("Set for the class", self._on_set)
        self.set.hide()
        self.start = button("Start", self._on_start, "primary")
        self.titles.currentRowChanged.connect(self._on_chosen)
        about = scrolling(
            panel(column(label("Briefing", "heading"), self.briefing, None, margin=(8, 2)))
        )
        make, opening = (
            button("Make one…", self.make_wanted.emit),
            button("Open a file…", self._on_open),
        )
        self.remove = button("Remove", self._on_remove)
        buttons = row(make, opening, self.remove, self.trainee, self.mode, self.set, self.start)
        self.setLayout(
            column(row(self.titles, about), self.notice, self.password, buttons, margin=(10, 10))
        )
        for path in (*course(), *own_exercises()):
            self.add(path)
        self._select(0)

    @property
    def _mode(self) -> Mode:
        return list(_MODES)[self.mode.currentIndex()]

    def after(self, exercise: Exercise) -> Exercise | None:
        pairs = pairwise(self.exercises)
        return next((b for a, b in pairs if a.drill.path == exercise.drill.path), None)

    def add(self, path: Path) -> Exercise | None:
        try:
            exercise = open_as_exercise(path)
        except BadInput as error:
            self.notice.complain(error)
            return None
        paths = [each.drill.path for each in self.exercises]
        if path in paths:
            self.exercises[index := paths.index(path)] = exercise
        else:
            self.exercises.append(exercise)
            self.titles.addItem(f"{(index := len(paths)) + 1}. {exercise.drill.title}")
        self._select(index)
        return exercise

    def _select(self, index: int) -> None:
        self.titles.setCurrentRow(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _on_set(self) -> None:
        rows = sorted(each.row() for each in self.titles.selectedIndexes()) or [
            self.titles.currentRow()
        ]
        self.set_wanted.emit([self.exercises[each] for each in rows], self._mode)

    def _on_chosen(self, index: int) -> None:
        exercise = self.exercises[index]
        self.remove.setVisible(exercise.drill.path.parent == own_folder())
        title = exercise.drill.network.sections[exercise.section].title
        self.briefing.setText(
            f"{exercise.script.briefing}\n\nSection: {title}. Time allowed: "
            f"{exercise.script.limit} minutes on the exercise’s clock."
        )

    def _on_remove(self) -> None:
        index = self.titles.currentRow()
        try:
            set_aside(self.exercises[index].drill.path)
        except OSError as error:
            self.notice.complain(error)
            return
        self._select(0)
        del self.exercises[index]
        self.titles.takeItem(index)
        for number, each in enumerate(self.exercises):
            self.titles.item(number).setText(f"{number + 1}. {each.drill.title}")
        self.notice.say(f"It has been moved to {own_folder() / 'removed'}.", "done")

    def _on_open(self) -> None:
        if file := file_to_open(self, "Exercise", "Exercises (*.toml)"):
            self.add(Path(file))

    def _on_start(self) -> None:
        mode = self._mode
        name = printable(self.trainee.text())
        if not name and mode is not Mode.DEMONSTRATION:
            self.notice.say("Give the trainee’s name: results are kept under it.", "warning")
            self.trainee.setFocus()
            return
        self.notice.say("")
        self.start_wanted.emit(
            self.exercises[self.titles.currentRow()],
            mode,
            name or "Demonstration",
            self.password.text(),
        )
        self.password.clear()
