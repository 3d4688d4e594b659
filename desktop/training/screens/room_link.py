"""A class's store, listened to and spoken to off the window's thread."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.toolkit.background import BackgroundQueue
from desktop.training.classes.room import Note, Room

_POLL_MILLISECONDS = 400


class RoomLink(QObject):
    """What cannot be sent is kept, and tried again."""

    heard = Signal(object)
    health_changed = Signal()

    def __init__(self, parent: QObject, room: Room, name: str, listen: Callable[[], Any]) -> None:
        super().__init__(parent)
        self.room, self.name, self._listen = room, name, listen
        self.trouble = ""
        self._outbox: list[Callable[[], Note]] = []
        self._lane = BackgroundQueue(self)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._exchange)
        self._timer.start()
        self._exchange()

    def say(self, note: Note) -> None:
        self.say_when_made(lambda: note)

    def say_when_made(self, make: Callable[[], Note]) -> None:
        """For one that is slow to make."""
        self._outbox.append(make)
        QTimer.singleShot(0, self, self._exchange)

    def close(self) -> None:
        self._timer.stop()
        self._lane.run(self, self._send, lambda _: None, lambda _: None)
        self._lane.stop(patience=5)
        self.room.record.close()

    def _send(self) -> None:
        if waiting := list(self._outbox):
            self.room.say(self.name, [make() for make in waiting])
            del self._outbox[: len(waiting)]

    def _exchange(self) -> None:
        def work() -> Any:
            self._send()
            return self._listen()

        if self._timer.isActive() and not self._lane.waiting:
            self._lane.run(self, work, self._on_answer, self._on_failure)

    def _on_answer(self, news: object) -> None:
        self._set_trouble("")
        if news and self._timer.isActive():
            self.heard.emit(news)

    def _on_failure(self, error: Exception) -> None:
        self._set_trouble(f"No contact with the class: {error}. Trying again.")

    def _set_trouble(self, trouble: str) -> None:
        if trouble != self.trouble:
            self.trouble = trouble
            self.health_changed.emit()
