"""Keeping a current fallback sheet on this PC's disk, and knowing when paper may have been used."""

import logging
from datetime import datetime
from time import monotonic, thread_time

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from desktop.desk.situation import Situation
from desktop.files import disk
from desktop.files.settings import Settings, data_folder
from desktop.files.writing import write_atomically
from desktop.record.verify import Progress
from desktop.shift.fallback import kept_sheet
from desktop.toolkit.background import BackgroundQueue, Cancelled
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import explain
from desktop.views.alerts import CATCH_UP, SHOW_THE_KEPT_SHEET, SHOW_THE_SHEET, Alert, Urgency
from desktop.window.printing import Printing

_SOONEST_MILLISECONDS, _REST = 1000, 20
"""A large railway's sheet is slow to make, so it takes at most a twentieth of the desk's time."""
_LONG_ENOUGH_FOR_PAPER, _LONGEST_WAIT = 120, 5
"""Seconds."""


class FallbackKeeper(QObject):
    changed = Signal()

    def __init__(
        self, parent: QObject, link: DeskLink, printing: Printing, settings: Settings
    ) -> None:
        super().__init__(parent)
        self._link, self._printing, self._settings = link, printing, settings
        self._address = link.desk.record.address
        self._kept = ""
        self._fault, self._took = "", 0.0
        self._live = link.situation.ledger.live and not link.desk.record.is_backup
        if self._live:
            self._lane = BackgroundQueue(self)
            self._soon = QTimer(self, singleShot=True, interval=_SOONEST_MILLISECONDS)
            self._soon.timeout.connect(self._keep)
            self._soon.start()
            link.changed.connect(self._on_change)
            link.health_changed.connect(self._on_health)
            link.closing.connect(self._on_closing)
            self._at_work = QLockFile(str(marker := data_folder() / "at-work.lock"))
            self._at_work.setStaleLockTime(0)
            left_behind = marker.exists()
            if self._at_work.tryLock(0) and left_behind:
                self._set_behind(True)  # The desk that held it was never closed: the PC stopped.

    def alerts(self) -> list[Alert]:
        found = [Alert(Urgency.FAULT, "", self._fault)] if self._fault else []
        if self._link.trouble:
            text = "To carry on without the computer, click here for the fallback sheet."
            found.append(Alert(Urgency.FAULT, SHOW_THE_SHEET, text))
        elif self._live and self._settings.behind_paper:
            text = (
                "This desk has been out of action. If anything was done on paper, this picture is "
                "wrong: click here to catch up, before you issue anything."
            )
            found.append(Alert(Urgency.DANGER, CATCH_UP, text))
        elif self._settings.behind_paper and self._settings.live_record:
            text = (
                "THIS IS NOT YOUR RAILWAY: its live record could not be opened. Click here for the "
                "fallback sheet, or choose File > Return to the live record."
            )
            found.append(Alert(Urgency.DANGER, SHOW_THE_KEPT_SHEET, text))
        return found

    def show_kept_sheet(self) -> None:
        kept = kept_sheet(self._settings.live_record)
        self._printing.report(lambda _: (kept.read_bytes(), "Fallback sheet"))

    def show_sheet(self) -> None:
        """From what this desk last heard, so it needs no record."""
        situation, now = self._link.situation, self._link.desk.clock()
        path = self._link.desk.record.database.path
        if self._live and (self._link.trouble or (path and disk.is_full(path.parent))):
            self._set_behind(True)
        self._printing.report(lambda progress: (_sheet(situation, now, progress), "Fallback sheet"))

    def caught_up(self) -> None:
        if self._live and self._settings.behind_paper:
            self._set_behind(False)

    def _set_behind(self, behind: bool) -> None:
        if self._settings.behind_paper != behind:
            self._settings.behind_paper = behind
            self._settings.save()
            self.changed.emit()

    def _on_health(self) -> None:
        if monotonic() - self._link.last_heard > _LONG_ENOUGH_FOR_PAPER:
            self._set_behind(True)

    def _on_change(self) -> None:
        if not (self._soon.isActive() or self._lane.waiting):
            self._soon.start()

    def _keep(self) -> None:
        situation, now = self._link.situation, self._link.desk.clock()

        def work() -> None:
            began = thread_time()
            self._write(situation, now, lambda *_: self._link.give_way())
            self._took = thread_time() - began

        def ended(error: Exception | None) -> None:
            fault = f"The fallback sheet could not be kept. {explain(error)}" if error else ""
            if fault != self._fault and not isinstance(error, Cancelled):
                self._fault = fault
                self.changed.emit()
            self._soon.setInterval(max(_SOONEST_MILLISECONDS, round(1000 * _REST * self._took)))
            if self._link.situation is not situation:
                self._on_change()

        self._lane.run(self, work, ended, ended)

    def _write(self, situation: Situation, now: datetime, progress: Progress | None = None) -> None:
        write_atomically(kept_sheet(self._address), _sheet(situation, now, progress))
        self._kept = situation.entry.hash

    def _on_closing(self) -> None:
        self._soon.stop()
        self._at_work.unlock()
        self._link.changed.disconnect(self._on_change)
        self._lane.stop(patience=_LONGEST_WAIT)
        if self._kept != self._link.situation.entry.hash:
            try:
                self._write(self._link.situation, self._link.desk.clock())
            except OSError as error:
                logging.getLogger(__name__).warning("No fallback sheet was kept: %s", error)


def _sheet(situation: Situation, now: datetime, progress: Progress | None) -> bytes:
    from desktop.forms.fallback import fallback_pdf

    return fallback_pdf(situation, now, progress)
