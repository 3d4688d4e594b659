"""Choosing an exercise, a trainee and a mode."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QWidget

from desktop.desk.text import printable
from desktop.files.reading import BadInput
from desktop.toolkit.widgets import Notice, button, column, label, panel, row, scrolling, text_list
from desktop.training.exercise_file import Exercise, course, load_exercise
from desktop.training.session import Mode

_MODES = {
    Mode.GUIDED: "Guided: with hints",
    Mode.ASSESSED: "Assessed: no hints",
    Mode.DEMONSTRATION: "Demonstration: it plays itself",
}


class Chooser(QWidget):
    start_wanted = Signal(object, object, str)
    """The exercise, the mode and the trainee."""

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
        self.start = button("Start", self._on_start, "primary")
        self.titles.currentRowChanged.connect(self._on_chosen)
        about = scrolling(
            panel(column(label("Briefing", "heading"), self.briefing, None, margin=(8, 2)))
        )
        buttons = row(button("Open a file…", self._on_open), self.trainee, self.mode, self.start)
        self.setLayout(column(row(self.titles, about), self.notice, buttons, margin=(10, 10)))
        for path in course():
            self.add(path)
        self.titles.setCurrentRow(0)

    def add(self, path: Path) -> None:
        try:
            self.exercises.append(load_exercise(path))
        except BadInput as error:
            self.notice.complain(error)
        else:
            self.titles.addItem(f"{len(self.exercises)}. {self.exercises[-1].drill.title}")
            self.titles.setCurrentRow(len(self.exercises) - 1)

    def _on_chosen(self, index: int) -> None:
        exercise = self.exercises[index]
        title = exercise.drill.network.sections[exercise.section].title
        self.briefing.setText(
            f"{exercise.script.briefing}\n\nSection: {title}. Time allowed: "
            f"{exercise.script.limit} minutes on the exercise’s clock."
        )

    def _on_open(self) -> None:
        if file := QFileDialog.getOpenFileName(self, "Exercise", "", "Exercises (*.toml)")[0]:
            self.add(Path(file))

    def _on_start(self) -> None:
        mode = list(_MODES)[self.mode.currentIndex()]
        name = printable(self.trainee.text())
        if not name and mode is not Mode.DEMONSTRATION:
            self.notice.say("Give the trainee’s name: results are kept under it.", "warning")
            self.trainee.setFocus()
            return
        self.notice.say("")
        self.start_wanted.emit(
            self.exercises[self.titles.currentRow()], mode, name or "Demonstration"
        )
