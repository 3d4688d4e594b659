"""The desk, kept off the window's thread so that a slow or silent database never freezes it."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.desk.clock import duration, system_clock
from desktop.desk.desk import Actor, Change, Desk
from desktop.desk.situation import Situation
from desktop.record.errors import RecordError, RecordUnavailable, StandbyAwaited
from desktop.shift.mode import DeskMode
from desktop.toolkit.adviser import Adviser
from desktop.toolkit.background import BackgroundQueue, Cancelled

T = TypeVar("T")

SILENCE_SECONDS = 3.0
_COMPARE_SECONDS = 30


class DeskLink(QObject):
    changed = Signal(object)
    """A `Change`, once it is durable."""
    health_changed = Signal()
    closing = Signal()
    _heard = Signal(object)

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        self.situation: Situation = desk.situation
        self.trouble = ""
        """Why the picture may be stale; nothing while the record is answering."""
        self.replaying = self.demonstrating = False
        self.last_heard = time.monotonic()
        self._complaint: RecordError | None = None
        self._closed = threading.Event()
        self._writes = BackgroundQueue(self)
        self._reads = BackgroundQueue(self)
        self.forms = BackgroundQueue(self)
        """A driver is waiting, so a form queues behind no search, graph or replay."""
        self.chores = BackgroundQueue(self)
        """For long work, such as a backup, that must not hold up searches and forms."""
        self.printer = BackgroundQueue(self)
        """A printer may keep a job waiting for a minute."""
        self.adviser = Adviser(desk, self)
        self._lanes = self._writes, self._reads, self.forms, self.chores, self.printer
        self._closing = threading.Event()
        self._heard.connect(self._on_heard)
        desk.listeners.append(self._relay)
        self._watch = QTimer(self, interval=500)
        self._watch.timeout.connect(self._check_health)
        self._watch.start()
        self.clock_fast_by = timedelta()
        """Against the server's, if there is one."""
        self._next_comparison = 0.0
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    @property
    def actor(self) -> Actor:
        return self.desk.actor

    @property
    def mode(self) -> DeskMode:
        facts = self.trouble, self.desk.record.is_backup, self.replaying, self.demonstrating
        return DeskMode(self.situation, self.desk.user, *facts)

    @property
    def busy(self) -> bool:
        return any(each.waiting for each in self._lanes)

    @property
    def entering(self) -> bool:
        """Whether an entry or a driver's form is being made."""
        return bool(self._writes.waiting or self.forms.waiting)

    @property
    def headline(self) -> str:
        held_up = isinstance(self._complaint, StandbyAwaited)
        return "THE RECORD IS HELD UP" if held_up else "NO CONTACT WITH THE RECORD"

    @property
    def age(self) -> str:
        """How long it is since the record last answered."""
        seconds = time.monotonic() - self.last_heard
        return f"{seconds:.0f} s" if seconds < 90 else duration(timedelta(seconds=seconds))

    def write(
        self,
        owner: QObject,
        work: Callable[[Actor], T],
        then: Callable[[T], Any],
        failed: Callable[[Exception], Any],
        by: Actor | None = None,
    ) -> None:
        """It is done as whoever is at the desk now, though they may sign out before its turn.

        Nothing queues while the link is down: it would be issued later, with nobody watching.
        """
        if self.trouble:
            failed(RecordUnavailable(self.desk.record.name, self.trouble))
        else:
            self._writes.run(owner, partial(work, by or self.actor), then, failed)

    def read(
        self,
        owner: QObject,
        work: Callable[[], T],
        then: Callable[[T], Any],
        failed: Callable[[Exception], Any] | None = None,
    ) -> None:
        self._reads.run(owner, work, then, failed or _log)

    def give_way(self) -> None:
        """Called by a chore as it goes, since Python's threads share one processor."""
        while self.entering and not self._closing.wait(0.01):
            pass
        if self._closing.is_set():
            raise Cancelled

    def close(self) -> None:
        if self._closed.is_set():
            return
        self.closing.emit()
        self._closing.set()
        self._watch.stop()
        self.adviser.close()
        patience = 0.1 if self.trouble else 2.0
        for lane in self._lanes:
            lane.stop(patience)
        self._closed.set()
        self.desk.listeners.remove(self._relay)
        self.desk.record.database.stop_waiting()
        self._follower.join(patience)

    def _relay(self, change: Change) -> None:
        self._heard.emit(change)

    def _on_heard(self, change: Change) -> None:
        if not self._closed.is_set():
            self.situation = change.situation
            self.adviser.take_in(change.situation)
            self.changed.emit(change)

    def _follow(self) -> None:
        database = self.desk.record.database
        while not self._closed.is_set():
            try:
                database.wait_for_change()
                if not self._closed.is_set():
                    self.desk.refresh()
                    self._compare_clocks()
            except RecordError as error:
                self._complaint = error
                self._closed.wait(0.5)
            except Exception as error:
                # If this thread ended, the picture would go stale with nothing to show it.
                if self._complaint is None:
                    logging.getLogger(__name__).exception("Could not follow the record")
                cause = f"this desk has met a fault in reading it ({error!r})"
                self._complaint = RecordError(self.desk.record.name, cause)
                self._closed.wait(0.5)
            else:
                self.last_heard, self._complaint = time.monotonic(), None
        # Closed here, because only this thread knows that it has stopped using it.
        self.desk.record.close()

    def _compare_clocks(self) -> None:
        if self.desk.clock is system_clock and time.monotonic() > self._next_comparison:
            with self.desk.record.reading() as reader:
                theirs = reader.time()
            self.clock_fast_by = system_clock() - theirs if theirs else timedelta()
            self._next_comparison = time.monotonic() + _COMPARE_SECONDS

    def _check_health(self) -> None:
        silent = time.monotonic() - self.last_heard > SILENCE_SECONDS
        complaint = self._complaint
        trouble = complaint.cause if complaint else "it is not answering" if silent else ""
        if bool(trouble) != bool(self.trouble):
            logging.getLogger(__name__).warning("The record: %s", trouble or "answering again")
        if trouble or self.trouble:
            self.trouble = trouble
            self.health_changed.emit()


def _log(error: Exception) -> None:
    logging.getLogger(__name__).warning("Could not read the record: %s", error)
