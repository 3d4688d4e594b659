"""Gathers what needs the controller's attention, worst first, for the banner."""

from collections.abc import Iterator
from datetime import timedelta

from desktop.desk.clock import duration
from desktop.desk.safekeeping.bookmark import LossWatch
from desktop.files import disk
from desktop.files.settings import Settings, data_folder
from desktop.shift.competence import lapsed
from desktop.toolkit.link import DeskLink
from desktop.views.alerts import AFTER_A_RESTORE, SHOW_THE_SHEET, Alert, Urgency, alerts, when_calm
from desktop.views.by_section import BySection
from desktop.views.plan.due import Due
from desktop.window.panels.banner import Banner

_CLOCKS_AGREE = timedelta(minutes=1)


class AlertBanner(Banner):
    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self.known: BySection[Alert] = BySection()
        self.losses = LossWatch(link.desk)

    def refresh(
        self, settings: Settings, about_paper: list[Alert], last: list[Alert], due: Due | None
    ) -> None:
        situation, desk = self._link.situation, self._link.desk
        found = [
            *self._about_the_record(),
            *self._about_this_pc(),
            *about_paper,
            *alerts(situation, desk.clock(), settings, attended=bool(desk.user), known=self.known),
            *lapsed(situation, desk.user, desk.clock()),
            *(due.reminders(situation) if due else ()),
        ]
        found.sort(key=lambda each: each.urgency)
        found += last
        self.display(found, "" if found else when_calm(situation))

    def _about_the_record(self) -> list[Alert]:
        link = self._link
        cut_off = f"{link.headline}: {link.trouble}. Nothing can be issued. Trying again."
        said = (("", cut_off if link.trouble else ""), (AFTER_A_RESTORE, self.losses.warning))
        return [Alert(Urgency.DANGER, about, text) for about, text in said if text]

    def _about_this_pc(self) -> Iterator[Alert]:
        fast_by, path = self._link.clock_fast_by, self._link.desk.record.database.path
        if abs(fast_by) > _CLOCKS_AGREE:
            way = "ahead of" if fast_by > timedelta() else "behind"
            text = f"This PC’s clock is {duration(abs(fast_by))} {way} the server’s."
            yield Alert(Urgency.FAULT, "", f"{text} Entries take their time from it: put it right.")
        free = disk.free_bytes(path.parent if path else data_folder())
        if free is None or free >= disk.NEARLY_FULL:
            return
        if path and free < disk.FULL:
            text = "THE DISK IS FULL, and nothing can be entered until there is room."
            yield Alert(
                Urgency.DANGER, SHOW_THE_SHEET, f"{text} Click here for the fallback sheet."
            )
        else:
            text = f"This PC’s disk is nearly full: {free // 10**6} MB is left. Make room on it."
            yield Alert(Urgency.FAULT, "", text)
