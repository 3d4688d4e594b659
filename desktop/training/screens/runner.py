"""Runs a session against the real clock, for the trainee's panel and the instructor's console."""

from collections.abc import Callable, Iterator
from datetime import timedelta

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal

from desktop.drills.drill_file import DrillStep
from desktop.rules.actions import Action
from desktop.rules.attempts import attempt
from desktop.rules.words import capitalised
from desktop.training.screens.demonstrator import fill_in
from desktop.training.session import Mode, Session
from desktop.workflows.procedure import Offer
from desktop.workflows.showing import offer_showing
from desktop.workflows.wizard.wizard import Wizard

SPEEDS = (1, 5, 20, 60)
_BEAT_MS = 500
_BEATS_A_STEP = 3


class Runner(QObject):
    updated = Signal()
    ended = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.speed, self.finished = session, SPEEDS[0], False
        self.caption = ""
        self.begun = self.held = False
        """If the instructor holds it, the trainee cannot resume."""
        self.stage: Callable[[Offer | None], Wizard | None] = lambda _: None
        """Where a demonstration shows its wizard."""
        self._turns: Iterator[None] | None = None
        self._beats = 0
        self._timer = QTimer(self, interval=_BEAT_MS)
        self._timer.timeout.connect(self.beat)

    @property
    def paused(self) -> bool:
        return not self._timer.isActive()

    def set_paused(self, paused: bool) -> None:
        if paused or self.finished or self.held:
            self._timer.stop()
        else:
            self._timer.start()
        self.updated.emit()

    def hold(self, held: bool) -> None:
        """Letting go starts nobody who has not yet begun."""
        was, self.held = self.held, held
        self.set_paused(held or (self.paused and not (was and self.begun)))

    def begin(self) -> None:
        self.begun = True
        self.set_paused(False)

    def beat(self) -> None:
        if self.session.mode is Mode.DEMONSTRATION:
            self._beats += 1 if self.speed == 1 else _BEATS_A_STEP
            if self._beats % _BEATS_A_STEP == 0 or self.speed > 1:
                self._demonstrate()
        else:
            calls = len(self.session.callers.messages)
            self.session.run_for(timedelta(milliseconds=_BEAT_MS * self.speed))
            # A call needs an answer in real time, or the trainee would be left far behind.
            if len(self.session.callers.messages) > calls:
                self.speed = SPEEDS[0]
        self.react()

    def skip(self) -> bool:
        """False if there is nothing to wait for."""
        if self.finished or self.held:
            return False
        demonstrating = self.session.mode is Mode.DEMONSTRATION
        moved = self._demonstrate() if demonstrating else self.session.skip_to_next_call()
        self.react()
        return moved

    def ask(self, action: Action) -> None:
        self.session.catch_up()
        self.session.ask(action)
        self.updated.emit()

    def react(self) -> None:
        if not self.finished:
            self.session.catch_up()
            self.updated.emit()
            if self.session.over:
                self.finish()

    def finish(self) -> None:
        if not self.finished:
            self.finished = True
            self.set_paused(True)
            self.ended.emit()

    def _demonstrate(self) -> bool:
        if (step := self.session.next_step) is None:
            return False
        self._turns = self._turns or self._play(step)
        next(self._turns, None)
        return True

    def _play(self, step: DrillStep) -> Iterator[None]:
        """Its caption and any call come first, then each answer in the wizard, then the entry."""
        session, action = self.session, step.action
        plain = f"{capitalised(attempt(session.situation.state, action))}."
        self.caption = f"{session.progress}. {step.caption or plain}"
        session.wait_for(action)
        if wizard := self.stage(offer_showing(session.situation, replace(action, unconfirmed=()))):
            heard = "".join(each.text for each in session.callers.messages[-1:])
            yield from fill_in(wizard, action, heard)
        self.stage(None)
        self._turns = None
        session.demonstrate()
