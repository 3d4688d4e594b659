"""Runs a session against the real clock, for the trainee's panel and the instructor's console."""

from datetime import timedelta

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.desk.wording.attempts import attempt
from desktop.rules.actions import Action
from desktop.rules.words import capitalised
from desktop.training.session import Mode, Session

SPEEDS = (1, 5, 20, 60)
_BEAT_MS = 500
_BEATS_A_STEP = 4


class Runner(QObject):
    updated = Signal()
    ended = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.speed, self.finished = session, SPEEDS[0], False
        self.caption = ""
        self._beats = 0
        self._timer = QTimer(self, interval=_BEAT_MS)
        self._timer.timeout.connect(self.beat)

    @property
    def paused(self) -> bool:
        return not self._timer.isActive()

    def set_paused(self, paused: bool) -> None:
        if paused or self.finished:
            self._timer.stop()
        else:
            self._timer.start()
        self.updated.emit()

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
        if self.finished:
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
        """A step takes two turns: its caption and any call first, and then the entry."""
        step = self.session.next_step
        if step is None:
            return False
        caption = (
            step.caption or f"{capitalised(attempt(self.session.situation.state, step.action))}."
        )
        if caption != self.caption:
            self.caption = caption
            self.session.wait_for(step.action)
            return True
        return self.session.demonstrate()
