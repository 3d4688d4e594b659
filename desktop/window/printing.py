"""Making each kind of paper off the window's thread. ReportLab is loaded when first wanted."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, QRect, Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.body import EntryKind
from desktop.desk.desk import Change
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.record.verify import Progress
from desktop.rules import actions as act
from desktop.rules.words import form_name
from desktop.toolkit.link import DeskLink
from desktop.toolkit.long_jobs import LongJobs
from desktop.views.filed_forms import FiledForm, as_issued, as_it_stands, as_last_heard
from desktop.views.reports.logs import Log
from desktop.window.outgoing import Consignment, Outgoing

if TYPE_CHECKING:
    from desktop.window.preview import Preview

_CLEAR_OF_MESSAGES = 62

Paper = tuple[bytes, str]
"""A PDF and its title."""


class Printing(QObject):
    failed = Signal(object)
    advised = Signal(str)
    spool_wanted = Signal(object, bool, str)
    """Forms that are in force, whether they are shown as a copy, and the printer for them."""

    def __init__(self, link: DeskLink, jobs: LongJobs, over: QWidget, settings: Settings) -> None:
        super().__init__(over)
        self._link, self._jobs, self._over, self._settings = link, jobs, over, settings
        self.outgoing = Outgoing(self, link)
        self.outgoing.advised.connect(self.advised)
        self._shown: Consignment | None = None
        self._for_train: str | None = None
        """The train whose forms are shown as they were issued, and not as a reprint."""
        self.keep_left = False
        """Whether the preview should cover the left of the diagram, and not the right."""
        link.changed.connect(self._on_change)
        # Two windows, so that a report that has taken a minute never replaces a driver's form.
        self.form_preview: Preview | None = None
        self.report_preview: Preview | None = None
        self.preview: Preview | None = None
        """Whichever was filled last."""

    def issued(self, entry: Entry, *, print_at_once: bool = False) -> None:
        """Show the forms that an entry issued. One that has been closed since is marked a copy."""
        desk, situation = self._link.desk, self._link.situation
        if self._link.trouble:
            if forms := as_last_heard(situation, entry):
                self._forms(lambda: forms, reprint=True, print_at_once=print_at_once)
            else:
                self.advised.emit("That form is closed, and cannot be shown without the record.")
            return
        self._forms(
            lambda: [as_it_stands(desk, each) for each in as_issued(desk, entry)],
            reprint=False,
            print_at_once=print_at_once,
        )
        self._for_train = entry.train

    def reprint(self, filed: list[FiledForm]) -> None:
        self._forms(lambda: [as_it_stands(self._link.desk, each) for each in filed], reprint=True)

    def log(self, make: Callable[[], Log]) -> None:
        def work(progress: Progress) -> Paper:
            from desktop.forms.reports import log_pdf

            desk, log = self._link.desk, make()
            return log_pdf(desk.situation, log, desk.clock(), progress), log.title

        self.report(work)

    def report_of(self, entry: Entry) -> None:
        if entry.kind == EntryKind.REVISE_NETWORK:
            self.network_changes(entry)
        elif entry.kind == EntryKind.CLOSE_DAY:
            self.day_sheet(entry)
        else:
            self.handover(entry)

    def network_sheet(self) -> None:
        def work(_: Progress) -> Paper:
            from desktop.forms.network_sheet import network_sheet_pdf

            return network_sheet_pdf(self._link.situation.network), "Network sheet"

        self.report(work)

    def network_changes(self, revision: Entry) -> None:
        def work(_: Progress) -> Paper:
            from desktop.forms.network_sheet import revision_pdf

            history = self._link.desk.history
            old = history.after_entry(revision.number - 1).network
            return revision_pdf(old, history.network(revision.number)), "Network changes"

        self.report(work)

    def handover(self, entry: Entry | None = None) -> None:
        """The report of a handover that was made, or of how things stand now."""

        def work(_: Progress) -> Paper:
            from desktop.forms.handover import handover_pdf
            from desktop.shift.handover import report_now, report_of

            desk = self._link.desk
            return handover_pdf(
                report_of(desk, entry) if entry else report_now(desk, self._link.adviser.plan)
            ), "Shift handover"

        self.report(work)

    def conditions(self) -> None:
        def work(_: Progress) -> Paper:
            from desktop.forms.conditions import conditions_pdf

            desk = self._link.desk
            return conditions_pdf(desk.situation, desk.clock()), "Notice of conditions"

        self.report(work)

    def record_sheets(self) -> None:
        def work(_: Progress) -> Paper:
            from desktop.forms.record_sheets import record_sheets_pdf

            return record_sheets_pdf(self._link.situation.network), "Sheets for the ground"

        self.report(work)

    def day_sheet(self, closing: Entry | None = None) -> None:
        def work(_: Progress) -> Paper:
            from desktop.forms.day_sheet import day_sheet_pdf
            from desktop.views.reports.day_sheet import day_sheet

            return day_sheet_pdf(day_sheet(self._link.desk, closing)), "Day sheet"

        self.report(work)

    def report(self, work: Callable[[Progress], Paper]) -> None:
        self._jobs.run("Preparing the report", work, self._show_report, self.failed.emit)

    def _forms(
        self, find: Callable[[], list[FiledForm]], *, reprint: bool, print_at_once: bool = False
    ) -> None:
        def work() -> tuple[list[FiledForm], bytes, bytes]:
            from desktop.forms.authority import form_pdf

            forms = find()
            copy = reprint or any(each.fate or each.delivered for each in forms)
            stock = not reprint and any(each.blank and each.blank.preprinted for each in forms)
            alone = (
                form_pdf(forms, reprint=copy, on_stock=self._settings.shift_mm) if stock else b""
            )
            return forms, form_pdf(forms, reprint=copy), alone

        def show(made: tuple[list[FiledForm], bytes, bytes]) -> None:
            from desktop.forms.cups.spooler import has_cups

            forms, pdf, alone = made
            title = ", ".join(form_name(each.form.ref) for each in forms)
            preview = self.form_preview = self._show((pdf, title), self.form_preview)
            preview.for_stock = alone
            preview.on_delivery = partial(self.outgoing.record, forms)
            if has_cups() and not any(each.stamp for each in forms):
                preview.spool = partial(self.spool_wanted.emit, forms, reprint)
            self.outgoing.release(self._shown)
            self._shown = self.outgoing.consign(forms, preview.withdraw)
            if print_at_once and not self._shown.withdrawn.is_set():
                preview.print_on_the_usual_printer()

        self._for_train = None
        self._link.forms.run(self, work, show, self.failed.emit)

    def _on_change(self, change: Change) -> None:
        for entry in (each for each in change.entries if each.kind == EntryKind.REVISE_NETWORK):
            if entry.author == self._link.desk.user:
                self.network_changes(entry)
        departed = [each.train for each in change.entries if each.kind == act.Depart.do]
        if self.form_preview and self._for_train in departed:
            self.form_preview.close()  # The driver has it, and the diagram is wanted back.

    def _show_report(self, paper: Paper) -> None:
        self.report_preview = self._show(paper, self.report_preview)
        if self._for_train is not None and self.form_preview and self.form_preview.isVisible():
            self.form_preview.raise_()
            self.form_preview.activateWindow()
            self.advised.emit(f"{paper[1]} is ready, behind the form.")

    def _show(self, paper: Paper, preview: "Preview | None") -> "Preview":
        from desktop.window.preview import Preview

        pdf, title = paper
        if preview is None:
            preview = Preview(self._over, self._settings)
            preview.lapsed.connect(self.advised)
        name = title.lower().replace(", ", "_").replace(" ", "-")
        area = QRect(self._over.mapToGlobal(QPoint()), self._over.size())
        half = max(area.width() // 2, 420)
        left = area.left() if self.keep_left else area.right() - half
        beside = QRect(left, area.top(), half, area.height()).adjusted(
            6, 26, -6, -_CLEAR_OF_MESSAGES
        )
        preview.display(pdf, title, name, beside)
        self.preview = preview
        return preview
