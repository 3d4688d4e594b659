"""Puts an exercise on the ordinary desk, and joins it to the console or to a class."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QObject

from desktop.files.reading import BadInput
from desktop.forms.debrief import debrief_pdf
from desktop.record.errors import RecordError
from desktop.rules.actions import TrainAt
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import explain
from desktop.training.authoring import ExerciseDraft, outline_of_record
from desktop.training.classes.room import Room
from desktop.training.exercise_file import Exercise
from desktop.training.results import Result, keep, result_of, so_far
from desktop.training.screens.author import AuthorDialog
from desktop.training.screens.board import Board
from desktop.training.screens.calls_panel import CallsPanel
from desktop.training.screens.console import Console
from desktop.training.screens.debrief_view import DebriefView
from desktop.training.screens.dialogs import MakeDialog, PasswordDialog, RoomDialog
from desktop.training.screens.pupil import Pupil
from desktop.training.screens.runner import Runner
from desktop.training.session import Mode, Session
from desktop.views.debrief import Debrief
from desktop.window.opening import watching
from desktop.window.workstation import Workstation

_IN_PROGRESS = "An exercise is in progress. End it first, under Calls."
_TRIAL = "Author’s trial"
"""Who sits an exercise that has just been written. No result is kept."""


def _counts(session: Session) -> bool:
    return session.mode is not Mode.DEMONSTRATION and session.trainee != _TRIAL


class TrainingRoom(QObject):
    def __init__(self, window: Workstation) -> None:
        super().__init__(window)
        self._window = window
        self.runner: Runner | None = None
        self.calls: CallsPanel | None = None
        self.pupil: Pupil | None = None
        self.board: Board | None = None
        self._password = ""
        self._mistakes_kept = -1
        self.console = Console(window.settings.trainee)
        self.console.chooser.start_wanted.connect(self.start)
        self.console.chooser.make_wanted.connect(self._make)
        self.console.watcher.rewind_wanted.connect(self.rewind)
        self.console.results.paper_wanted.connect(self._show_paper)
        self.console.grid.board_wanted.connect(self._put_on_the_board)
        window.desk_changed.connect(self._on_desk_changed)
        window.engaged = lambda: _IN_PROGRESS if self._is_assessing() else ""

    def open_console(self) -> None:
        """It shows the answers, so it is kept from a candidate."""
        screen = self._window.desk_screen
        if not (self.pupil or self._is_assessing()):
            self._show_console()
        elif self._password and not self.pupil:
            asking = PasswordDialog(screen, self._password)
            asking.accepted.connect(self._show_console)
            asking.open()
        else:
            why = "This desk is in a class" if self.pupil else "This is an assessment"
            screen.toast.say(f"{why}, so the instructor’s console is closed.", "warning")

    def start(self, exercise: Exercise, mode: Mode, trainee: str, password: str = "") -> None:
        notice = self.console.chooser.notice
        if self._in_progress() and (self._is_assessing() or self._has_done_something()):
            notice.say(_IN_PROGRESS)
        elif not self._window.may_leave():
            notice.say("This desk is working a live record. Sign out of it before training here.")
        else:
            self._password = password
            self._begin(exercise, mode, trainee)

    def rewind(self, index: int) -> None:
        if runner := self.runner:
            session = runner.session.rewound(index)
            if self._is_assessing():
                self._give_up()
            if runner.finished:  # Its result stands, and this is another sitting.
                session.sitting = uuid4().hex
            self.runner = None
            self._seat(session).begun = True

    def write_exercise(self) -> None:
        screen = self._window.desk_screen
        if self._is_assessing():
            screen.toast.say(_IN_PROGRESS, "warning")
            return

        def written(path: Path, trying: bool) -> None:
            exercise = self.console.chooser.add(path)
            if exercise and trying:
                self.start(exercise, Mode.GUIDED, _TRIAL)
            else:
                screen.toast.say(f"Saved as {path}. It is now in the console’s list.", "done")

        def show(outline: ExerciseDraft) -> None:
            AuthorDialog(screen, screen.link, outline, written).show()

        screen.link.read(
            screen, partial(outline_of_record, screen.link.desk), show, screen.toast.complain
        )

    def ask_to_join(self) -> None:
        if self._window.may_leave():
            RoomDialog(self._window, self._window.settings.trainee, self.join).open()

    def join(self, room: Room, name: str) -> None:
        self._leave_the_class()
        self.console.hide()
        pupil = self.pupil = Pupil(self, room, name)
        pupil.course_set.connect(self._sit_what_is_set)
        pupil.link.health_changed.connect(
            lambda: self._window.desk_screen.toast.say(
                pupil.link.trouble or "In touch with the class again.", "warning"
            )
        )
        self._window.desk_screen.toast.hint(
            f"{name} has joined the class. Wait for the instructor to set work."
        )

    def close(self) -> None:
        self._give_up()
        self._leave_the_class()
        self.console.grid.dismiss()
        self.console.close()
        if self.board:
            self.board.close()

    # Sitting

    def _begin(self, exercise: Exercise, mode: Mode, trainee: str) -> None:
        try:
            session = Session(exercise, mode, trainee)
        except (RecordError, BadInput) as error:
            self.console.chooser.notice.complain(error)
            self._window.desk_screen.toast.complain(error)
            return
        self._give_up()
        runner = self._seat(session)
        if _counts(session):
            self._window.settings.trainee = trainee
            self._window.settings.save()
        self.console.setCurrentWidget(self.console.watcher)
        if mode is Mode.ASSESSED or self.console.screen() is self._window.screen():
            self.console.hide()
        if self.pupil:
            self.pupil.sit(runner)
        goals = "\n".join(f"– {text}" for text, _ in session.goals)
        told = f"{exercise.script.briefing}\n\nYour goals:\n{goals}"
        briefing = FieldsDialog(self._window.desk_screen, exercise.drill.title, "Begin", told)
        briefing.cancel.hide()
        briefing.finished.connect(runner.begin)
        briefing.open()

    def _seat(self, session: Session) -> Runner:
        self._window.show_desk(session.desk, exercise=True)
        screen = self._window.desk_screen
        runner = self.runner = Runner(session, screen)
        self.calls = CallsPanel(runner)
        screen.record.tabs.setCurrentIndex(screen.record.add_tab("Calls", self.calls))
        screen.work_area.setSizes([6700, 3300])
        screen.trains.way_of = session.way_of
        screen.select(session.exercise.section)
        # Watching a demonstration is not working it.
        screen.link.demonstrating = session.mode is Mode.DEMONSTRATION
        screen.link.changed.connect(runner.react)
        screen.side.page_shown.connect(runner.ask)
        runner.stage = screen.side.show_only
        runner.updated.connect(screen.tick)
        runner.updated.connect(self._keep_so_far)
        runner.ended.connect(self._on_ended)
        self.console.watcher.watch(runner)
        self._mistakes_kept = -1
        self._keep_so_far()
        return runner

    def _sit_what_is_set(self) -> None:
        window, pupil = self._window, self.pupil
        if pupil is None or pupil.course is None:
            return
        try:
            exercise = pupil.next_exercise()
        except BadInput as error:
            window.desk_screen.toast.complain(error)
            return
        if exercise is None:
            window.desk_screen.toast.hint("You have finished the work that was set.")
        elif self.runner or window.may_leave():
            self._begin(exercise, pupil.course.mode, pupil.name)

    def _in_progress(self) -> bool:
        return self.runner is not None and not self.runner.finished

    def _is_assessing(self) -> bool:
        return self._in_progress() and bool(
            self.runner and self.runner.session.mode is Mode.ASSESSED
        )

    def _has_done_something(self) -> bool:
        done = self.runner.session.marking.done if self.runner else ()
        return any(not isinstance(each, TrainAt) for each in done)

    # Results

    def _keep_so_far(self) -> None:
        """At the start and at each mistake, so that pulling the plug hides nothing."""
        if (runner := self.runner) is None or runner.finished:
            return
        if (mistakes := len(runner.session.marking.mistakes)) != self._mistakes_kept:
            self._mistakes_kept = mistakes
            self._keep(runner.session, so_far(runner.session))

    def _keep(self, session: Session, result: Result, debrief: Debrief | None = None) -> None:
        if _counts(session):
            try:
                keep(result, debrief_pdf(debrief) if debrief else b"")
            except OSError as error:
                self._window.desk_screen.toast.say(
                    f"The result could not be kept. {explain(error)}"
                )

    def _file(self, session: Session, *, moving_on: bool) -> Debrief:
        debrief = session.debrief()
        result = result_of(debrief, session.sitting)
        self._keep(session, result, debrief)
        if self.pupil and self.pupil.is_sitting(session):
            self.pupil.hand_in(debrief, result, moving_on=moving_on)
        self.console.results.refresh()
        return debrief

    def _give_up(self) -> None:
        if (runner := self.runner) and not runner.finished:
            runner.session.catch_up()
            runner.finished = True
            runner.set_paused(True)
            self._file(runner.session, moving_on=False)

    def _on_desk_changed(self) -> None:
        self._give_up()
        self.runner = self.calls = None
        self.console.watcher.watch(None)

    def _on_ended(self) -> None:
        if self.runner is None:
            return
        screen, session = self._window.desk_screen, self.runner.session
        debrief = self._file(session, moving_on=True)
        print_it = partial(self._show_paper, partial(debrief_pdf, debrief), "Debrief")
        DebriefView(screen, debrief, current_colours(), print_it, self._following(session)).show()

    def _following(self, session: Session) -> tuple[str, Callable[[], None]] | None:
        if self.pupil:
            title = self.pupil.next_title
            return (title, self._sit_what_is_set) if title else None
        if exercise := self.console.chooser.after(session.exercise):
            start = partial(self.start, exercise, session.mode, session.trainee, self._password)
            return exercise.drill.title, start
        return None

    # The instructor

    def _show_console(self) -> None:
        self.console.show()
        self.console.activateWindow()

    def _show_paper(self, make: Callable[[], bytes], title: str) -> None:
        self._window.desk_screen.printing.report(lambda _: (make(), title))

    def _make(self) -> None:
        def made(path: Path) -> None:
            self.console.chooser.add(path)

        MakeDialog(self.console, self._window.desk_screen.link.desk, made).open()

    def _put_on_the_board(self, record: Path, trainee: str) -> None:
        try:
            link = DeskLink(watching(record))
        except RecordError as error:
            self.console.grid.notice.complain(error)
            return
        if self.board:
            self.board.link.close()
            self.board.follow(link, trainee)
        else:
            self.board = Board(link, whose=trainee)
            self.board.closed.connect(self._on_board_closed)
            self.board.open_on(avoiding=self.console.screen())

    def _on_board_closed(self) -> None:
        if self.board:
            self.board.link.close()
        self.board = None
        self.console.grid.leave_the_board()

    def _leave_the_class(self) -> None:
        if self.pupil:
            self.pupil.link.close()
        self.pupil = None
