"""Making each kind of paper off the window's thread. ReportLab is loaded when first wanted."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, QRect, Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.body import body_of
from desktop.desk.desk import Change
from desktop.record.entry import Entry
from desktop.record.verify import Progress
from desktop.rules import actions as act
from desktop.rules.events import FormClosed, located
from desktop.rules.words import form_name
from desktop.toolkit.link import DeskLink
from desktop.toolkit.long_jobs import LongJobs
from desktop.views.logs import Log
from desktop.views.register import FiledForm, as_issued, as_it_stands

if TYPE_CHECKING:
    from desktop.window.preview import Preview

_CLEAR_OF_MESSAGES = 62

Paper = tuple[bytes, str]
"""A PDF and its title."""


class Printing(QObject):
    failed = Signal(object)
    advised = Signal(str)

    def __init__(self, link: DeskLink, jobs: LongJobs, over: QWidget) -> None:
        super().__init__(over)
        self._link, self._jobs, self._over = link, jobs, over
        self._original: set[str] = set()
        self._train = ""
        self.keep_left = False
        """Whether the preview should cover the left of the diagram, and not the right."""
        link.changed.connect(self._on_change)
        # Two windows, so that a report that has taken a minute never replaces a driver's form.
        self.form_preview: Preview | None = None
        self.report_preview: Preview | None = None
        self.preview: Preview | None = None
        """Whichever was filled last."""

    def issued(self, entry: Entry) -> None:
        """Show the forms that an entry issued. One that has been closed since is marked a copy."""
        desk = self._link.desk
        self._forms(
            lambda: [as_it_stands(desk, each) for each in as_issued(desk, entry)], reprint=False
        )
        self._original, self._train = set(entry.forms.split()), entry.train

    def reprint(self, filed: list[FiledForm]) -> None:
        self._forms(lambda: [as_it_stands(self._link.desk, each) for each in filed], reprint=True)

    def log(self, make: Callable[[], Log]) -> None:
        def work(progress: Progress) -> Paper:
            from desktop.forms.reports import log_pdf

            desk, log = self._link.desk, make()
            return log_pdf(desk.situation, log, desk.clock(), progress), log.title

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

    def report(self, work: Callable[[Progress], Paper]) -> None:
        self._jobs.run("Preparing the report", work, self._show_report, self.failed.emit)

    def _forms(self, find: Callable[[], list[FiledForm]], *, reprint: bool) -> None:
        def work() -> Paper:
            from desktop.forms.authority import form_pdf

            forms = find()
            copy = reprint or any(each.fate for each in forms)
            return form_pdf(forms, reprint=copy), ", ".join(form_name(f.form.ref) for f in forms)

        self._original = set()
        self._link.forms.run(self, work, self._show_form, self.failed.emit)

    def _on_change(self, change: Change) -> None:
        if not (self.form_preview and self._original):
            return
        for entry in change.entries:
            events = located(entry.section, body_of(entry).events)
            closed = {str(event.form) for _, event in events if isinstance(event, FormClosed)}
            if closed & self._original:
                self.form_preview.withdraw()  # An original must not outlive its authority.
            elif (entry.kind, entry.train) == (act.Depart.do, self._train):
                self.form_preview.close()  # The driver has it, and the diagram is wanted back.

    def _show_form(self, paper: Paper) -> None:
        self.form_preview = self._show(paper, self.form_preview)

    def _show_report(self, paper: Paper) -> None:
        self.report_preview = self._show(paper, self.report_preview)
        if self._original and self.form_preview and self.form_preview.isVisible():
            self.form_preview.raise_()
            self.form_preview.activateWindow()
            self.advised.emit(f"{paper[1]} is ready, behind the form.")

    def _show(self, paper: Paper, preview: "Preview | None") -> "Preview":
        from desktop.window.preview import Preview

        pdf, title = paper
        if preview is None:
            preview = Preview(self._over)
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
