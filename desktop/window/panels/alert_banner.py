"""Gathers what needs the controller's attention, worst first, for the banner."""

from desktop.desk.safekeeping.bookmark import LossWatch
from desktop.files.settings import Settings
from desktop.toolkit.link import DeskLink
from desktop.views.alerts import Alert, Urgency, alerts, when_calm
from desktop.views.by_section import BySection
from desktop.views.due import Due
from desktop.window.panels.banner import Banner

AFTER_A_RESTORE = ":restored"


class AlertBanner(Banner):
    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self.known: BySection[Alert] = BySection()
        self.losses = LossWatch(link.desk)

    def refresh(self, settings: Settings, about_paper: list[Alert], due: Due | None) -> None:
        situation, desk = self._link.situation, self._link.desk
        found = [
            *self._about_the_record(),
            *about_paper,
            *alerts(situation, desk.clock(), settings, attended=bool(desk.user), known=self.known),
            *(due.reminders(situation) if due else ()),
        ]
        self.display(found, "" if found else when_calm(situation))

    def _about_the_record(self) -> list[Alert]:
        link = self._link
        cut_off = f"{link.headline}: {link.trouble}. Nothing can be issued. Trying again."
        said = (("", cut_off if link.trouble else ""), (AFTER_A_RESTORE, self.losses.warning))
        return [Alert(Urgency.DANGER, about, text) for about, text in said if text]
