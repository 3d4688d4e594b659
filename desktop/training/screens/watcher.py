"""Watching a trainee: pausing, rewinding, and injecting trouble."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from desktop.toolkit.widgets import button, column, label, panel, row, text_list
from desktop.training.exercise_file import ScriptedCall
from desktop.training.screens.runner import Runner


class Watcher(QWidget):
    rewind_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.runner: Runner | None = None
        self._trouble: dict[str, ScriptedCall] = {}
        self.standing = label("No exercise is running.")
        self.steps = text_list("Entries")
        self.calls = text_list("Calls")
        self.trouble = QComboBox()
        self.trouble.setAccessibleName("Trouble to inject")
        self.pause = button("Pause", self._on_pause)
        self.rewind = button("Rewind to the selected entry", self._on_rewind)
        self.inject = button("Inject", self._on_inject)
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
        for call in session.callers.messages[self.calls.count() :]:
            self.calls.addItem(
                f"{times.time(call.when)}  {'WRONG ON PURPOSE. ' if call.wrong else ''}{call.who}: "
                f"{call.text}"
            )
            self.calls.scrollToBottom()
        marking, met = session.marking, sum(met for _, met in session.goals)
        self.standing.setText(
            f"{session.trainee}: {session.exercise.drill.title}, "
            f"at {times.time(session.clock.now)}. "
            f"Goals met: {met} of {len(session.goals)}. Unsafe attempts: {len(marking.unsafe)}. "
            f"Wrong confirmations: {len(marking.wrongly_confirmed)}. Caught: {len(marking.caught)}."
        )
        self.pause.setText("Resume" if self.runner.paused else "Pause")
        trouble = session.troubles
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
