"""What the Timetable menu does. Each dialog is loaded when it is first wanted."""

from datetime import timedelta
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from desktop.desk.timetabling import booked_on
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.record.verify import Progress
from desktop.toolkit.link import DeskLink
from desktop.window.panels.toast import Toast
from desktop.window.printing import Paper, Printing

if TYPE_CHECKING:
    from desktop.planning.whole_day import WholeDay


class Timetabling:
    def __init__(
        self, parent: QWidget, link: DeskLink, printing: Printing, toast: Toast, settings: Settings
    ) -> None:
        self._settings = settings
        self._parent, self._link, self._printing, self._toast = parent, link, printing, toast

    def choose(self) -> None:
        from desktop.window.timetable.import_dialog import TimetableDialog

        TimetableDialog(self._parent, self._link, self._say_done).open()

    def change_a_train(self, train: str = "") -> None:
        from desktop.window.timetable.train_dialog import TrainDialog

        TrainDialog(self._parent, self._link, train, self._say_done).open()

    def compare(self, section_id: str) -> None:
        from desktop.window.timetable.compare_dialog import CompareDialog

        if self._has_one():
            CompareDialog(self._parent, self._link, self._settings, section_id).show()

    def print_sheets(self, days_ahead: int) -> None:
        def work(progress: Progress) -> Paper:
            from desktop.forms.plans import sheets_pdf

            (spells, plan, *_), name = self._planned(days_ahead)
            now = self._link.desk.clock()
            return sheets_pdf(
                spells[0].situation, plan, name, now, progress
            ), "Staff working sheets"

        if self._has_one():
            self._printing.report(work)

    def check_tomorrow(self) -> None:
        def work(progress: Progress) -> Paper:
            from desktop.forms.plans import check_pdf
            from desktop.planning.conflicts import conflicts

            (spells, plan, *_), name = self._planned(1)
            found, now = conflicts(*spells), self._link.desk.clock()
            return check_pdf(
                spells[0].situation, plan, found, name, now, progress
            ), "Timetable check"

        if self._has_one():
            self._printing.report(work)

    def _planned(self, days_ahead: int) -> "tuple[WholeDay, str]":
        from desktop.planning.forecaster import plan_for

        desk = self._link.desk
        situation, now, timetables = desk.situation, desk.clock(), desk.history.timetable

        def stopwatch() -> float:
            self._link.give_way()
            return monotonic()

        day = situation.times.local(now).date() + timedelta(days_ahead)
        whole = plan_for(timetables, situation, now, day, self._link.adviser.plan, stopwatch)
        return whole, booked_on(timetables, situation, day).name

    def _has_one(self) -> bool:
        if not self._link.adviser.has_timetable:
            self._toast.say(
                "There is no timetable yet. Choose one in the Timetable menu.", "warning"
            )
        return self._link.adviser.has_timetable

    def _say_done(self, entry: Entry) -> None:
        self._toast.say(entry.text, "done")
