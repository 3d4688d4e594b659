"""Work that is done off the window's thread."""

import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from desktop.files.reading import BadInput
from desktop.record.errors import RecordError
from desktop.rules.refusal import Refusal

T = TypeVar("T")


class Cancelled(Exception):
    """A long job has been told to stop."""


EXPECTED = (Refusal, RecordError, BadInput, OSError, Cancelled)
"""What can go wrong without being a fault in the program."""


class BackgroundQueue(QObject):
    """Runs work in order on a thread of its own, and reports back on the window's."""

    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.waiting = 0
        self._queue: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._finished.connect(self._on_finished)
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def run(
        self,
        owner: QObject,
        work: Callable[[], T],
        then: Callable[[T], Any],
        failed: Callable[[Exception], Any],
    ) -> None:
        """Neither `then` nor `failed` is called if `owner` has been deleted meanwhile."""

        def task() -> None:
            reply: tuple[Callable[[Any], Any], Any]
            try:
                reply = then, work()
            except Exception as error:
                reply = failed, error
            if isValid(self):
                self._finished.emit((owner, *reply))

        self.waiting += 1
        self._queue.put(task)

    def stop(self, patience: float = 2.0) -> None:
        self._queue.put(None)
        self._thread.join(patience)

    def _work(self) -> None:
        while task := self._queue.get():
            task()
            del task  # Or it would keep its widgets alive until the next one came.

    def _on_finished(self, reply: tuple[QObject, Callable[[Any], Any], Any]) -> None:
        owner, callback, result = reply
        self.waiting -= 1
        if isValid(owner):
            callback(result)
        if isinstance(result, Exception) and not isinstance(result, EXPECTED):
            sys.excepthook(type(result), result, result.__traceback__)
