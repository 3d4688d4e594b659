"""A trainee's desk as a member of a class."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from desktop.forms.debrief import debrief_pdf
from desktop.training.classes.room import AnyNote, Bulletin, CourseSet, Joined, Order, Room
from desktop.training.exercise_file import Exercise, exercise_from
from desktop.training.results import Result, so_far
from desktop.training.screens.room_link import RoomLink
from desktop.training.screens.runner import Runner
from desktop.training.session import Session
from desktop.views.debrief import Debrief


class Pupil(QObject):
    course_set = Signal()
    """The instructor has set work, and `next_exercise` is the first of it."""

    def __init__(self, parent: QObject, room: Room, name: str) -> None:
        super().__init__(parent)
        self.name = name
        self.course: CourseSet | None = None
        self._set_at = self._done = 0
        self._held = False
        self._runner: Runner | None = None
        self._task = (0, 0)
        self._sent, self._told = 0, object()
        self.link = RoomLink(self, room, name, room.news)
        self.link.heard.connect(self._on_news)
        self.link.say(Joined())

    @property
    def next_title(self) -> str:
        tasks = self.course.tasks[self._done :] if self.course else ()
        return tasks[0].title if tasks else ""

    def is_sitting(self, session: Session) -> bool:
        return self._runner is not None and self._runner.session is session

    def next_exercise(self) -> Exercise | None:
        if self.course is None or self._done >= len(self.course.tasks):
            return None
        task = self.course.tasks[self._done]
        return exercise_from(task.text, Path(task.title), task.network)

    def sit(self, runner: Runner) -> None:
        self._runner, self._task = runner, (self._set_at, self._done)
        self._sent, self._told = 0, None
        runner.hold(self._held)
        runner.updated.connect(self._tell)
        self._tell()

    def hand_in(self, debrief: Debrief, result: Result, *, moving_on: bool) -> None:
        """Without `moving_on`, the same exercise is sat again on rejoining."""
        bulletin = replace(self._bulletin(), result=result, finished=moving_on)
        self._done += moving_on and self._task == (self._set_at, self._done)
        self._runner = None
        self.link.say_when_made(lambda: replace(bulletin, pdf=debrief_pdf(debrief)))

    def _tell(self) -> None:
        if (runner := self._runner) and not runner.finished:
            session = runner.session
            now = session.situation.entry.number, f"{session.clock.now:%H:%M}", runner.paused
            if now != self._told:
                self._told = now
                self.link.say(self._bulletin())

    def _bulletin(self) -> Bulletin:
        assert self._runner
        session, goals = self._runner.session, self._runner.session.goals
        entries = tuple(session.desk.record.entries(self._sent + 1, session.situation.entry.number))
        self._sent += len(entries)
        met = sum(met for _, met in goals), len(goals)
        now = session.clock.now
        how = so_far(session), now, session.situation.times.time(now), met, self._runner.paused
        return Bulletin(self._task[0], self._task[1], *how, tuple(session.troubles), entries)

    def _on_news(self, news: list[tuple[int, str, AnyNote]]) -> None:
        """What was said before this desk joined tells it only where to carry on."""
        set_at = self._set_at
        for number, author, note in news:
            if isinstance(note, CourseSet):
                self.course, self._set_at, self._done, self._held = note, number, 0, False
            elif isinstance(note, Order) and note.is_for(self.name):
                self._obey(note)
            elif isinstance(note, Bulletin) and (author, note.course) == (self.name, self._set_at):
                self._done = max(self._done, note.task + 1 if note.finished else note.task)
        if self._set_at != set_at:
            self.course_set.emit()

    def _obey(self, order: Order) -> None:
        self._held = self._held if order.pause is None else order.pause
        if runner := self._runner:
            if order.pause is not None:
                runner.hold(order.pause)
            if call := runner.session.troubles.get(order.trouble):
                runner.session.inject(call)
                runner.react()
