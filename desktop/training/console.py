"""The instructor's console: choose, watch, pause, rewind and inject; and look up results."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QTabWidget, QWidget

from desktop.desk.text import printable
from desktop.railway.reading import BadInput
from desktop.training.exercise_file import Call, Exercise, course, load_exercise
from desktop.training.injections import injections
from desktop.training.results import Result, results
from desktop.training.runner import Runner
from desktop.training.session import Mode
from desktop.workflows.widgets import (
    Notice,
    button,
    column,
    label,
    panel,
    row,
    scrolling,
    text_list,
)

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
        self.titles, self.briefing, self.notice = text_list("Exercises"), label(), Notice()
        self.titles.setFixedWidth(330)
        self.trainee, self.mode = (
            QLineEdit(trainee, placeholderText="Trainee’s name", maxLength=100),
            QComboBox(),
        )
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
        mode, name = list(_MODES)[self.mode.currentIndex()], printable(self.trainee.text())
        if not name and mode is not Mode.DEMONSTRATION:
            self.notice.say("Give the trainee’s name: results are kept under it.", "warning")
            self.trainee.setFocus()
            return
        self.notice.say("")
        self.start_wanted.emit(
            self.exercises[self.titles.currentRow()], mode, name or "Demonstration"
        )


class Watcher(QWidget):
    rewind_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.runner: Runner | None = None
        self._trouble: dict[str, Call] = {}
        self.standing, self.steps, self.calls = (
            label("No exercise is running."),
            text_list("Entries"),
            text_list("Calls"),
        )
        self.trouble = QComboBox()
        self.trouble.setAccessibleName("Trouble to inject")
        self.pause = button("Pause", self._on_pause)
        self.rewind, self.inject = (
            button("Rewind to the selected entry", self._on_rewind),
            button("Inject", self._on_inject),
        )
        self._controls = panel(row(self.pause, self.rewind, None, self.trouble, self.inject))
        self._controls.setEnabled(False)
        lists = row(
            column(label("The trainee’s entries", "dim"), self.steps),
            column(label("Calls", "dim"), self.calls),
        )
        self.setLayout(column(self.standing, lists, self._controls, margin=(10, 10)))

    def watch(self, runner: Runner | None) -> None:
        self.runner = runner
        self.steps.clear()
        self.calls.clear()
        self._controls.setEnabled(runner is not None)
        self.standing.setText("No exercise is running.")
        if runner:
            runner.updated.connect(self.refresh)
            self.refresh()

    def refresh(self) -> None:
        if self.runner is None:
            return
        session, times = self.runner.session, self.runner.session.situation.times
        for moment in session.moments[self.steps.count() :]:
            entry = moment.situation.entry
            self.steps.addItem(
                f"{times.time(entry.entered_at)}  "
                f"{entry.text if self.steps.count() else 'The start.'}"
            )
            self.steps.scrollToBottom()
        for call in session.ground.messages[self.calls.count() :]:
            self.calls.addItem(
                f"{times.time(call.when)}  {'WRONG ON PURPOSE. ' * call.wrong}{call.who}: "
                f"{call.text}"
            )
            self.calls.scrollToBottom()
        marking, met = session.marking, sum(met for _, met in session.goals)
        self.standing.setText(
            f"{session.trainee}: {session.exercise.drill.title}, "
            f"at {times.time(session.clock.now)}. "
            f"Goals met: {met} of {len(session.goals)}. Unsafe attempts: {len(marking.unsafe)}. "
            f"Wrong confirmations: {len(marking.wrongly_confirmed)}."
        )
        self.pause.setText("Resume" if self.runner.paused else "Pause")
        trouble = injections(session.situation.view(session.exercise.section))
        if trouble != self._trouble:
            self._trouble = trouble
            self.trouble.clear()
            self.trouble.addItems(list(trouble))

    def _on_pause(self) -> None:
        if self.runner:
            self.runner.set_paused(not self.runner.paused)

    def _on_rewind(self) -> None:
        if self.steps.currentRow() >= 0:
            self.rewind_wanted.emit(self.steps.currentRow())

    def _on_inject(self) -> None:
        if self.runner and (call := self._trouble.get(self.trouble.currentText())):
            self.runner.session.inject(call)
            self.runner.react()


class ResultsList(QWidget):
    debrief_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Result] = []
        self.trainee, self.sittings = QLineEdit(placeholderText="Any trainee"), text_list("Results")
        self.trainee.setAccessibleName("Show this trainee’s results")
        self.trainee.textChanged.connect(self.refresh)
        self.sittings.activated.connect(self._on_open)
        self.setLayout(
            column(
                self.sittings,
                row(self.trainee, button("Open the debrief", self._on_open)),
                margin=(10, 10),
            )
        )

    def showEvent(self, _: object) -> None:
        self.refresh()

    def refresh(self) -> None:
        self.shown = [
            each for each in results() if self.trainee.text().casefold() in each.trainee.casefold()
        ]
        self.sittings.clear()
        for each in self.shown:
            verdict = "PASS" if each.passed else "FAIL"
            self.sittings.addItem(
                f"{each.trainee}  ·  {each.when.astimezone():%Y-%m-%d}  ·  {each.exercise} "
                f"({each.mode})  ·  {verdict}. {each.reason}"
            )

    def _on_open(self) -> None:
        if self.sittings.currentRow() >= 0:
            self.debrief_wanted.emit(self.shown[self.sittings.currentRow()])


class Console(QTabWidget):
    def __init__(self, trainee: str) -> None:
        super().__init__()
        self.setWindowTitle("Instructor’s console – Pilotstaff")
        self.resize(900, 540)
        self.chooser, self.watcher, self.results = Chooser(trainee), Watcher(), ResultsList()
        self.tabBar().setAccessibleName("Console")
        self.addTab(self.chooser, "Choose an exercise")
        self.addTab(self.watcher, "Watch")
        self.addTab(self.results, "Results")
