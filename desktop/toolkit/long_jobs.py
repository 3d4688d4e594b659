"""The bar that shows a long job, such as a backup or a printout, and can cancel it."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QProgressBar

from desktop.record.verify import Progress
from desktop.toolkit.background import Cancelled
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button, label, row

T = TypeVar("T")

_STEPS = 1000


class _Job(NamedTuple):
    doing: str
    cancelled: threading.Event


class LongJobs(QFrame):
    """Jobs run one at a time, and stand still whenever an entry or a form is being made."""

    cancelled = Signal(str)
    _progressed = Signal(int)

    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self._jobs: list[_Job] = []
        self.doing = label(wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedHeight(8)
        self.cancel = button("Cancel", self._on_cancel)
        layout = row(self.doing, self.bar, self.cancel, margin=(10, 3), spacing=12)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._progressed.connect(self._on_progress)
        self.hide()

    def run(
        self,
        doing: str,
        work: Callable[[Progress], T],
        then: Callable[[T], Any],
        failed: Callable[[Exception], Any],
    ) -> None:
        job = _Job(doing, threading.Event())

        def check() -> None:
            self._link.give_way()
            if job.cancelled.is_set():
                raise Cancelled

        def begin() -> T:
            check()
            return work(progress)

        def progress(done: int, total: int) -> None:
            check()
            self._progressed.emit(_STEPS * done // max(total, 1))

        def on_result(result: T) -> None:
            self._finish()
            then(result)

        def on_failure(error: Exception) -> None:
            self._finish()
            if isinstance(error, Cancelled):
                self.cancelled.emit(f"{doing}: cancelled.")
            else:
                failed(error)

        self._jobs.append(job)
        self._link.chores.run(self, begin, on_result, on_failure)
        self._show(afresh=len(self._jobs) == 1)

    def _finish(self) -> None:
        del self._jobs[0]
        self._show(afresh=True)

    def _show(self, *, afresh: bool) -> None:
        self.setVisible(bool(self._jobs))
        if self._jobs:
            waiting = len(self._jobs) - 1
            queue = f" ({waiting} waiting)" if waiting else ""
            self.doing.setText(f"{self._jobs[0].doing}…{queue}")
        if afresh:
            self.bar.setRange(0, 0)  # Until the job knows its size, the bar only shows life.

    def _on_progress(self, steps: int) -> None:
        self.bar.setRange(0, _STEPS)
        self.bar.setValue(steps)

    def _on_cancel(self) -> None:
        """A job may take a moment to notice, so a second click goes to the next in the queue."""
        if job := next((each for each in self._jobs if not each.cancelled.is_set()), None):
            job.cancelled.set()
