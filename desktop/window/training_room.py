"""Puts an exercise on the ordinary desk, and joins it to the instructor's console."""

from PySide6.QtCore import QObject

from desktop.forms.debrief import debrief_pdf
from desktop.record.errors import RecordError
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.theme import current_colours
from desktop.training.exercise_file import Exercise
from desktop.training.results import Result, keep_result
from desktop.training.screens.calls_panel import CallsPanel
from desktop.training.screens.console import Console
from desktop.training.screens.debrief_view import DebriefView
from desktop.training.screens.runner import Runner
from desktop.training.session import Mode, Session
from desktop.window.workstation import Workstation


class TrainingRoom(QObject):
    def __init__(self, window: Workstation) -> None:
        super().__init__(window)
        self._window = window
        self.runner: Runner | None = None
        self.calls: CallsPanel | None = None
        self.console = Console(window.settings.trainee)
        self.console.chooser.start_wanted.connect(self.start)
        self.console.watcher.rewind_wanted.connect(self.rewind)
        self.console.results.debrief_wanted.connect(self._show_kept)
        window.desk_changed.connect(self._on_desk_changed)

    def start(self, exercise: Exercise, mode: Mode, trainee: str) -> None:
        if not self._window.may_leave():
            self.console.chooser.notice.say(
                "This desk is working a live record. Sign out of it before training here."
            )
            return
        if self.runner and not self.runner.finished and len(self.runner.session.marking.done) > 1:
            self.console.chooser.notice.say(
                "An exercise is in progress. End it first, under Calls."
            )
            return
        try:
            runner = self._seat(Session(exercise, mode, trainee))
        except RecordError as error:
            self.console.chooser.notice.complain(error)
            return
        if mode is not Mode.DEMONSTRATION:
            self._window.settings.trainee = trainee
            self._window.settings.save()
        self.console.setCurrentWidget(self.console.watcher)
        if self.console.screen() is self._window.screen():
            self.console.hide()  # With one screen it would cover the desk, and give the traps away.
        goals = "\n".join(f"– {text}" for text, _ in runner.session.goals)
        told = f"{exercise.script.briefing}\n\nYour goals:\n{goals}"
        briefing = FieldsDialog(self._window.desk_screen, exercise.drill.title, "Begin", told)
        briefing.accepted.connect(lambda: runner.set_paused(False))
        briefing.open()

    def rewind(self, index: int) -> None:
        if self.runner:
            self._seat(self.runner.session.rewound(index))

    def _seat(self, session: Session) -> Runner:
        self._window.show_desk(session.desk, exercise=True)
        screen = self._window.desk_screen
        runner = self.runner = Runner(session, screen)
        self.calls = CallsPanel(runner)
        screen.record.tabs.setCurrentIndex(screen.record.add_tab("Calls", self.calls))
        screen.work_area.setSizes([6700, 3300])
        screen.select(session.exercise.section)
        # Watching a demonstration is not working it.
        screen.watching = session.mode is Mode.DEMONSTRATION
        screen.link.changed.connect(runner.react)
        screen.side.page_shown.connect(runner.ask)
        runner.updated.connect(screen.tick)
        runner.ended.connect(self._on_ended)
        self.console.watcher.watch(runner)
        return runner

    def _on_desk_changed(self) -> None:
        if self.runner:
            self.runner.set_paused(True)
        self.runner = self.calls = None
        self.console.watcher.watch(None)

    def _on_ended(self) -> None:
        if self.runner is None:
            return
        screen = self._window.desk_screen
        debrief = self.runner.session.debrief()

        def print_it() -> None:
            screen.printing.report(lambda _: (debrief_pdf(debrief), "Debrief"))

        if self.runner.session.mode is not Mode.DEMONSTRATION:
            screen.link.chores.run(
                self,
                lambda: keep_result(debrief),
                lambda _: self.console.results.refresh(),
                screen.toast.complain,
            )
        DebriefView(screen, debrief, current_colours(), print_it).show()

    def _show_kept(self, result: Result) -> None:
        self._window.desk_screen.printing.report(lambda _: (result.pdf.read_bytes(), "Debrief"))
