"""What the trainee hears, with the goals, the clock's controls and any hint."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListWidgetItem, QWidget

from desktop.diagram.palette import font
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import Notice, button, column, label, panel, row, scrolling, text_list
from desktop.training.hints import hint
from desktop.training.screens.runner import SPEEDS, Runner
from desktop.training.session import Mode
from desktop.views.picture.marks import Ink

_TO_RECORD = "NOT YET RECORDED  ·  "


class CallsPanel(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner, self._marked = runner, set[int]()
        self.calls = text_list("Calls, newest first")
        self.advice, self.goals = Notice(), label(style="dim")
        self.pause = button("Pause", lambda: runner.set_paused(not runner.paused))
        self.skip = button("Skip to next call", self._on_skip)
        self.skip.setShortcut("F5")
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed of the clock")
        self.speed.addItems([f"{speed}×" for speed in SPEEDS])
        self.speed.activated.connect(self._on_speed)
        self.end = button("End…", self._on_end)
        controls = row(self.pause, self.speed, self.skip, self.end, spacing=4)
        side = panel(column(controls, scrolling(panel(column(self.goals, None)))))
        side.setFixedWidth(340)
        self.setLayout(row(column(self.advice, self.calls, spacing=3), side, margin=(6, 3)))
        runner.updated.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        runner, session = self._runner, self._runner.session
        times = session.situation.times
        for message in session.callers.messages[self.calls.count() :]:
            if self.calls.count():
                self.calls.item(0).setFont(font(14))
            item = QListWidgetItem(f"{times.time(message.when)}  {message.who}: “{message.text}”")
            item.setData(Qt.ItemDataRole.UserRole, item.text())
            item.setFont(font(14, bold=True))
            self.calls.insertItem(0, item)
            self.calls.scrollToTop()
        self._mark_what_is_unrecorded()
        goals = [f"{'Done' if met else 'To do'}: {text}" for text, met in session.goals]
        lines = [
            *goals,
            f"Finish by {times.time(session.deadline)}.",
            "",
            session.exercise.script.briefing,
        ]
        self.goals.setText("\n".join(lines))
        self.pause.setText("Resume" if runner.paused else "Pause")
        self.speed.setCurrentIndex(SPEEDS.index(runner.speed))
        for control in (self.pause, self.skip, self.speed, self.end):
            control.setEnabled(not (runner.finished or runner.held))
        advice = hint(session) if session.mode is Mode.GUIDED else runner.caption
        advice = "The instructor has paused the exercise." if runner.held else advice
        self.advice.say("The exercise is over." if runner.finished else advice, "script")

    def _mark_what_is_unrecorded(self) -> None:
        """A wrong call is marked like any other."""
        waiting, last = self._runner.session.callers.still_to_record(), self.calls.count() - 1
        for index in waiting ^ self._marked:
            item = self.calls.item(last - index)
            words = item.data(Qt.ItemDataRole.UserRole)
            item.setText((_TO_RECORD if index in waiting else "") + words)
            item.setForeground(
                current_colours()[Ink.SPECIAL_TEXT if index in waiting else Ink.TEXT]
            )
        self._marked = waiting

    def _on_end(self) -> None:
        if self._runner.session.mode is Mode.DEMONSTRATION:
            self._runner.finish()
            return
        about = "It will be kept as abandoned, or as a fail if there has been a mistake."
        asking = FieldsDialog(self, "End this exercise now?", "End it", about)
        asking.cancel.setText("Carry on")
        asking.cancel.setDefault(True)
        asking.cancel.setFocus()
        asking.accepted.connect(self._runner.finish)
        asking.open()

    def _on_speed(self, index: int) -> None:
        self._runner.speed = SPEEDS[index]

    def _on_skip(self) -> None:
        if not self._runner.skip():
            self._runner.session.nudge()
            self.refresh()
