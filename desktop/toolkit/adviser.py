"""Keeps the plan up to date beside the desk, and puts questions to it. The desk never waits."""

import logging
from collections.abc import Callable
from operator import methodcaller
from threading import Event
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.desk.timetabling import has_timetable
from desktop.record.errors import RecordError
from desktop.toolkit.background import BackgroundQueue

if TYPE_CHECKING:
    from desktop.planning.forecaster import Forecast, Forecaster
    from desktop.planning.plan import Plan
    from desktop.planning.worker import Worker

T = TypeVar("T")

_PATIENCE_MS = 1000


class Adviser(QObject):
    planned = Signal()
    """There is a new forecast, or no longer any, or the one that there is has fallen behind."""
    failed = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.forecast: Forecast | None = None
        self._desk, self._situation = desk, desk.situation
        self._lane = BackgroundQueue(self)
        self._worker: Worker | None = None
        self._planning = self._overtaken = self._closed = False
        self._failures = 0
        self._needed = Event()
        """Set once there is something more pressing than the latest search at leisure."""
        self.behind = False
        """The forecast has been waiting for an entry for too long to be shown as current."""
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._fall_behind)

    @property
    def plan(self) -> "Plan | None":
        return self.forecast.plan if self.forecast and not self.behind else None

    @property
    def has_timetable(self) -> bool:
        return has_timetable(self._situation)

    @property
    def planning(self) -> bool:
        """The forecast does not yet take account of the latest entry."""
        return self._planning

    def take_in(self, situation: Situation) -> None:
        self._situation = situation

    def replan(self) -> None:
        """A burst of entries makes one more plan, and not one for each."""
        if self._planning:
            self._overtaken = True
        elif self.has_timetable:
            self._planning = True
            if not self._patience.isActive():
                self._patience.start()
            self.ask(self, methodcaller("forecast"), self._on_forecast)
        elif self.forecast:
            self._show(None)

    def ask(
        self, owner: QObject, question: "Callable[[Forecaster], T]", then: Callable[[T | None], Any]
    ) -> None:
        """`then` is given None if there is no answer."""
        self._needed.set()
        if worker := self._worker:
            worker.hurry()
        self._put(owner, question, then)

    def close(self) -> None:
        self._closed = True
        self._dismiss()
        self._lane.stop(patience=0.5)
        self._dismiss()  # It may have been starting.

    def _put(
        self,
        owner: QObject,
        question: "Callable[[Forecaster], T]",
        then: Callable[[T | None], Any],
        until: Event | None = None,
    ) -> None:
        situation, now = self._situation, self._desk.clock()

        def work() -> T | None:
            from desktop.planning.worker import PlannerFailed, Worker

            if self._closed:
                return None
            try:
                worker = self._worker = self._worker or Worker(self._desk.history.timetable)
                return worker.ask(question, situation, now, until=until)
            except (PlannerFailed, RecordError, OSError) as error:
                if not self._closed:
                    logging.getLogger(__name__).warning("No plan: %s", error)
                self._dismiss()  # The next question starts another.
                return None

        self._lane.run(owner, work, then, lambda _: then(None))

    def _dismiss(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.close()

    def _on_forecast(self, forecast: "Forecast | None") -> None:
        if self._closed:
            return
        self._planning = False
        self._failures = 0 if forecast else self._failures + 1
        if self._failures == 1:  # A new planner is tried before anyone is troubled.
            self.replan()
            self._fall_behind()
            return
        if self._failures == 2:
            self.failed.emit()
        if self._overtaken:
            self._overtaken = False
            self.replan()
        else:
            self._patience.stop()
            self.behind = False
        self._show(forecast)
        if forecast and not (forecast.plan.optimal or self._planning):
            self._needed = Event()
            self._put(self, methodcaller("improve"), self._on_improved, until=self._needed)

    def _fall_behind(self) -> None:
        self.behind = True
        self.planned.emit()

    def _on_improved(self, forecast: "Forecast | None") -> None:
        if forecast and not (self._planning or self._closed):
            self._show(forecast)

    def _show(self, forecast: "Forecast | None") -> None:
        self.forecast = forecast
        self.planned.emit()
