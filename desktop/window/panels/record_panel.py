"""Below the diagram: the trains, the record as it is written, and the register of forms."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import PREVIOUS_SHIFT, Change
from desktop.desk.other_entries import has_a_meaning
from desktop.desk.standing import CORRECTING
from desktop.desk.wording.putting_right import as_it_reads
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.shift.mode import Need
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Link, Paragraph, Prose
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.toolkit.widgets import button, column, row
from desktop.views.filed_forms import REPORTS, FiledForm, with_reports
from desktop.views.picture.marks import Ink
from desktop.views.reports.assistance import with_assistance
from desktop.views.reports.logs import if_entered_late, period_log, section_of, struck_out
from desktop.window.dialogs.entries import CorrectionDialog, EntryDialog, NoteDialog
from desktop.window.panels.correction_menus import CorrectionMenus
from desktop.window.panels.record_filter import RecordFilter
from desktop.window.printing import Printing

PAGE = 200
_INKS: dict[str, Ink] = {EntryKind.REFUSED: Ink.SPECIAL, EntryKind.BREACH: Ink.OCCUPIED}


class RecordPanel(QWidget):
    manual_page = "shift.md#the-record"
    section_chosen = Signal(str)
    replay_wanted = Signal(int)
    advised = Signal(str)
    chosen = Signal(object)
    """An `Offer` that puts an entry right."""

    def __init__(self, link: DeskLink, printing: Printing, trains: QWidget) -> None:
        super().__init__()
        self._link, self._printing = link, printing
        self._query, self._struck = Query(), set[int]()
        self._standing = link.situation.ledger.standing
        self.corrections = CorrectionMenus(self, link, self.chosen.emit)
        self.filter = RecordFilter(link)
        self.entries = RowsView(
            "The record",
            RowsModel(("No.", "Time", "Section", "Entry", "By"), self._entry_row, _entry_tip),
            (68, 104, 84, 0, 132),
        )
        self.forms = RowsView(
            "Register of forms",
            RowsModel(
                ("Form", "Issued", "Train", "Section", "Reached its holder", "State"),
                self._form_row,
                lambda _: "Double-click to reprint.",
            ),
            (250, 104, 130, 0, 170, 90),
        )
        self.tabs = QTabBar(drawBase=False, usesScrollButtons=False)
        self._stack = QStackedWidget()
        self.tabs.setAccessibleName("Trains, record or forms")
        self.add_tab("Trains", trains)
        self.add_tab("Record", self.entries)
        self.add_tab("Forms", self.forms)
        self.filter.words.setMaximumWidth(200)
        self.filtering = button("Filter", lambda: self.filter.unfold(self.filtering.isChecked()))
        self.filtering.setCheckable(True)
        self.printing = button("Print…", self.print_shown)
        self.latest = Prose(self)
        self.latest.setFixedHeight(18)
        self.put_right = Link(self, "Put right…")
        self.put_right.clicked.connect(self.correct_the_last)
        self._tools = (
            self.filter.words,
            self.filtering,
            button("Note…", self.add_note),
            button("Correct…", self.correct),
            self.printing,
        )
        top = row(self.tabs, self.latest, None, self.put_right, *self._tools, margin=(6, 2))
        top.setStretch(1, 100)
        top.setStretch(2, 1)
        self.setLayout(column(top, self.filter, self._stack, spacing=0))
        self.tabs.currentChanged.connect(self._on_tab)
        self.filter.changed.connect(self.reload)
        self.entries.activated.connect(self._on_entry_opened)
        self.entries.clicked.connect(self._on_entry_clicked)
        self.entries.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.entries.customContextMenuRequested.connect(lambda: self.correct())
        self.entries.verticalScrollBar().valueChanged.connect(self._on_scrolled)
        self.forms.activated.connect(self.print_shown)
        self._on_tab(0)
        self.reload()

    @property
    def chosen_issue(self) -> Entry | None:
        """The entry that issued the form which is selected, while that list is showing."""
        chosen = self.forms.chosen if self._stack.currentWidget() is self.forms else None
        return chosen.entry if isinstance(chosen, FiledForm) else None

    def add_tab(self, name: str, widget: QWidget) -> int:
        self._stack.addWidget(widget)
        return self.tabs.addTab(name)

    def show_tab(self, index: int, *, shown: bool) -> None:
        """Qt asks for no more room, and if told the same thing twice it lays no tab out again."""
        if shown != self.tabs.isTabVisible(index):
            self.tabs.setTabVisible(index, shown)
            self.tabs.updateGeometry()

    def show_record(self) -> None:
        self.tabs.setCurrentIndex(self._stack.indexOf(self.entries))

    def search(self) -> None:
        if not self.filter.words.isVisible():
            self.show_record()
        self.filter.words.setFocus()

    def reload(self) -> None:
        wanted = self._query = self.filter.query()
        self._struck = struck_out(self._link.situation)
        self._standing = self._link.situation.ledger.standing
        self._link.read(self, partial(self._page, wanted), self._on_loaded)
        self._reload_forms()

    def on_change(self, change: Change) -> None:
        self._show_latest()
        corrected = any(each.kind in (EntryKind.CORRECTION, *CORRECTING) for each in change.entries)
        if self._query != Query() or change.rewound or corrected or len(change.entries) > PAGE:
            self.reload()
            return
        model = self.entries.rows
        newest = model.rows[0].number if model.rows else 0
        model.insert(0, [entry for entry in change.entries[::-1] if entry.number > newest])
        if self.entries.verticalScrollBar().value() == 0:
            model.keep_first(PAGE)
        if any(entry.forms or entry.kind in REPORTS for entry in change.entries):
            self._reload_forms()

    def show_entry(self, number: int) -> None:
        """Select an entry, fetching down to it if it is older than those loaded."""
        self.show_record()
        rows = [each.number for each in self.entries.rows.rows]
        if number in rows:
            self.entries.selectRow(rows.index(number))
            self.entries.scrollTo(self.entries.currentIndex(), RowsView.ScrollHint.PositionAtCenter)
            return

        def arrived(entries: list[Entry]) -> None:
            self.entries.rows.reset(entries)
            if any(each.number == number for each in entries):
                self.show_entry(number)

        around = self._query = Query(before=number + PAGE // 2)
        self._link.read(self, lambda: self._link.desk.record.search(around, PAGE), arrived)

    def add_note(self) -> None:
        if self._may_enter():
            NoteDialog(self, self._link).open()

    def _may_enter(self) -> bool:
        if why := self._link.mode.bars(Need.TO_ENTER):
            self.advised.emit(why)
        return not why

    def correct(self) -> None:
        if not self._may_enter():
            return
        chosen = (
            self.forms.chosen if self._stack.currentWidget() is self.forms else self.entries.chosen
        )
        if isinstance(chosen, FiledForm):
            CorrectionDialog(self, self._link, chosen.entry, chosen.form).open()
        elif chosen:
            self._correct_entry(chosen)
        else:
            self.search()
            self.advised.emit("Select the entry or form to correct first.")

    def correct_the_last(self) -> None:
        self.corrections.for_the_last(self.latest.mapToGlobal(QPoint(0, self.latest.height())))

    def _correct_entry(self, entry: Entry) -> None:
        if has_a_meaning(entry):
            self.corrections.pop_up(QCursor.pos(), [entry])
        else:
            CorrectionDialog(self, self._link, entry, None).open()

    def print_shown(self) -> None:
        chosen = self.forms.chosen
        if self._stack.currentWidget() is not self.forms:
            wanted = self.filter.query()
            self._printing.log(lambda: period_log(self._link.desk, wanted))
        elif isinstance(chosen, FiledForm):
            self._printing.reprint([chosen])
        elif chosen:
            self._printing.report_of(chosen)
        else:
            self.advised.emit("Select the form to reprint first.")

    def _page(self, wanted: Query) -> list[Entry]:
        record = self._link.desk.record
        return record.search(with_assistance(record, wanted), PAGE)

    def _on_loaded(self, entries: list[Entry]) -> None:
        self.entries.rows.reset(entries)
        shown = entries[0].number if entries else 0
        if self._query == Query() and shown < self._link.situation.entry.number:
            self.reload()  # One landed while these were being read.

    def _reload_forms(self) -> None:
        if self._stack.currentWidget() is self.forms:
            wanted = self.filter.query()
            self._link.read(
                self, lambda: with_reports(self._link.desk, wanted, 3 * PAGE), self.forms.rows.reset
            )

    def _on_tab(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        searchable = self._stack.currentWidget() in (self.entries, self.forms)
        for tool in self._tools:
            tool.setVisible(searchable)
        self.filter.unfold(searchable and self.filtering.isChecked())
        self._show_latest()
        self.printing.setText("Reprint…" if self._stack.currentWidget() is self.forms else "Print…")
        self._reload_forms()

    def resizeEvent(self, _: QResizeEvent) -> None:
        self._show_latest()

    def _show_latest(self) -> None:
        """While the record is out of sight, this shows that each entry has gone into it."""
        entry, times = self._link.situation.entry, self._link.situation.times
        said = f"Last entry, {times.time(entry.happened_at)}: {entry.text}"
        fitted = self.fontMetrics().elidedText(
            " ".join(said.split()), Qt.TextElideMode.ElideRight, max(self.width() - 380, 150)
        )
        out_of_sight = self.filtering.isHidden()
        self.latest.say(Paragraph(fitted if out_of_sight else "", 13, Ink.DIM))
        self.put_right.setVisible(
            out_of_sight and entry.number > 1 and entry.author != PREVIOUS_SHIFT
        )

    def _on_scrolled(self, position: int) -> None:
        model = self.entries.rows
        if position and position == self.entries.verticalScrollBar().maximum():
            last = model.rows[-1]
            wanted = self._query._replace(before=model.rows[-1].number)

            def arrived(older: list[Entry]) -> None:
                if model.rows[-1:] == [last]:
                    model.insert(len(model.rows), older)

            self._link.read(self, partial(self._page, wanted), arrived)

    def _on_entry_clicked(self) -> None:
        if (entry := self.entries.chosen) and entry.section:
            self.section_chosen.emit(entry.section)

    def _on_entry_opened(self) -> None:
        if entry := self.entries.chosen:
            dialog = EntryDialog(self, self._link, self._printing, entry, self.replay_wanted.emit)
            dialog.correction_wanted.connect(self._correct_entry)
            dialog.open()

    def _entry_row(self, stored: Entry) -> Shown:
        entry = as_it_reads(self._standing, stored, self._link.situation.times)
        when = self._link.situation.times.brief(entry.happened_at)
        text = f"{if_entered_late(self._link.situation, entry)} {entry.text}".strip().replace(
            "\n", " "
        )
        ink = _INKS.get(entry.kind)
        cells = (
            str(entry.number),
            when,
            section_of(self._link.situation, entry),
            text,
            entry.author,
        )
        return Shown(cells, ink, entry.number in self._struck)

    def _form_row(self, filed: FiledForm | Entry) -> Shown:
        if isinstance(filed, Entry):
            when = self._link.situation.times.brief(filed.happened_at)
            return Shown((REPORTS[filed.kind], when, "", filed.text, "", ""))
        form = filed.form
        issued = self._link.situation.times.brief(self._standing.corrected(filed.entry).happened_at)
        right = self._standing.number(form.train, filed.entry.number)
        train = right if right == form.train else f"{right} (was {form.train})"
        state = (filed.fate or ("Read back" if filed.read_back else "Open")).capitalize()
        return Shown(
            (f"{form.title} {form.ref.number}", issued, train, form.section, filed.reached, state),
            Ink.DIM if filed.fate else None,
        )


def _entry_tip(entry: Entry) -> str:
    return "\n".join([entry.text, *(f"– {step}" for step in body_of(entry).steps)])
