"""Asking for the period of an incident pack, or of the figures."""

from datetime import timedelta
from pathlib import Path

from PySide6.QtWidgets import QWidget

from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically
from desktop.forms.figures import figures_pdf
from desktop.forms.incident import incident_pdf
from desktop.shift.incident import Incident, incident
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.file_dialogs import file_to_save
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button
from desktop.views.reports.figures import as_csv, figures
from desktop.views.reports.period import Period, period_typed
from desktop.window.printing import Printing


class _PeriodDialog(FieldsDialog):
    def __init__(
        self,
        parent: QWidget,
        link: DeskLink,
        printing: Printing,
        title: str,
        about: str,
        hours: int,
    ) -> None:
        super().__init__(parent, title, "Show it", about)
        self._link, self._printing = link, printing
        now, local = link.desk.clock(), link.situation.times.local
        self.since = self.add_text("From", f"{local(now - timedelta(hours=hours)):%Y-%m-%d %H:%M}")
        self.until = self.add_text("To", f"{local(now):%Y-%m-%d %H:%M}")

    def period(self) -> Period | None:
        try:
            return period_typed(self.since.text(), self.until.text(), self._link.situation.times)
        except BadInput as error:
            self.notice.complain(error)
            return None


class IncidentDialog(_PeriodDialog):
    manual_page = "reports.md#the-incident-pack"

    def __init__(self, parent: QWidget, link: DeskLink, printing: Printing) -> None:
        about = "One PDF of all that the record has for a period, for whoever must look into it."
        super().__init__(parent, link, printing, "Incident pack", about, hours=4)
        sections = link.situation.network.all_open.sections.values()
        choices = [("", "Every section"), *((each.id, each.title) for each in sections)]
        self.section, self.train = self.add_choice("Section", choices), self.add_text("Train")
        self.train.setPlaceholderText("Every train")

    def submit(self) -> None:
        if period := self.period():
            desk, only = self._link.desk, (self.section.currentData(), self.train.text().strip())
            self.attempt(self._link.chores, lambda: incident(desk, period, *only), self._print)

    def _print(self, pack: Incident) -> None:
        self._printing.report(lambda progress: (incident_pdf(pack, progress), "Incident pack"))


class FiguresDialog(_PeriodDialog):
    manual_page = "reports.md#figures"

    def __init__(self, parent: QWidget, link: DeskLink, printing: Printing) -> None:
        about = "Movements, special working, delay, catches, slips and doubts. They rank no person."
        super().__init__(parent, link, printing, "Figures", about, hours=7 * 24)
        self.buttons.insertWidget(0, button("Export as CSV…", self._export))

    def submit(self) -> None:
        if period := self.period():
            desk = self._link.desk
            self._printing.report(
                lambda _: (figures_pdf(desk.situation, figures(desk, period)), "Figures")
            )
            self.accept()

    def _export(self) -> None:
        desk, period = self._link.desk, self.period()
        if period and (
            file := file_to_save(self, "Export the figures", "CSV (*.csv)", "figures.csv")
        ):
            self.attempt(
                self._link.chores,
                lambda: write_atomically(Path(file), as_csv(figures(desk, period))),
            )
