"""Dialogs about one entry: reading it in full, correcting it, or writing a note."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from desktop.desk import other_entries
from desktop.desk.body import body_of
from desktop.desk.clock import time_typed
from desktop.desk.form import Form
from desktop.desk.wording.putting_right import as_it_reads
from desktop.record.entry import Entry
from desktop.rules.paper.corrections import NAMES_AND_NUMBERS
from desktop.rules.words import form_name
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button
from desktop.views.filed_forms import REPORTS, FiledForm
from desktop.views.reports.logs import cited_in
from desktop.window.printing import Printing


class NoteDialog(FieldsDialog):
    def __init__(self, parent: QWidget, link: DeskLink) -> None:
        super().__init__(parent, "Add a note", "Enter in the record")
        self._link = link
        self.text = self.add_text("Note")
        sections = link.situation.network.sections.values()
        self.section = self.add_choice(
            "About", [("", "No one section"), *((s.id, s.title) for s in sections)]
        )
        self.earlier = self.add_text("Time, if earlier")
        self.earlier.setPlaceholderText("HH:MM")

    def submit(self) -> None:
        text = self.text.text()
        section = self.section.currentData()
        try:
            happened = time_typed(
                self.earlier.text(), self._link.situation.times, self._link.desk.clock()
            )
        except ValueError as error:
            self.notice.say(str(error))
        else:
            self.enter(
                self._link, lambda actor: other_entries.add_note(actor, text, section, happened)
            )


class CorrectionDialog(FieldsDialog):
    def __init__(self, parent: QWidget, link: DeskLink, entry: Entry, form: Form | None) -> None:
        about = (
            f"{entry.text}\n\nThe mistake is struck through and stays readable. This entry "
            "changed nothing on the line, and nor will its correction."
        )
        if form:
            about = (
                "Only a name or a number to ring is corrected: the mistake is struck through and "
                "stays readable, on every form of the set. To change anything else, cancel the "
                "form and issue a new one."
            )
        subject = form_name(form.ref) if form else f"entry {entry.number}"
        super().__init__(parent, f"Correct {subject}", "Strike through and correct", about)
        self._link, self._entry, self._form = link, entry, form
        if form:
            items = (
                (item.label, f"{number}. {item.label}: {' '.join(item.text.split())[:60]}")
                for number, item in enumerate(form.items, 1)
                if item.box in NAMES_AND_NUMBERS
            )
            self.item = self.add_choice("Item", items)
        self.text = self.add_text("It should say")

    def submit(self) -> None:
        ref, item = (self._form.ref, self.item.currentData()) if self._form else (None, "")
        number = self._entry.number
        text = self.text.text()
        self.enter(self._link, lambda actor: other_entries.correct(actor, number, text, ref, item))


class EntryDialog(FieldsDialog):
    correction_wanted = Signal(object)

    def __init__(
        self,
        parent: QWidget,
        link: DeskLink,
        printing: Printing,
        entry: Entry,
        replay: Callable[[int], None],
    ) -> None:
        super().__init__(parent, f"Entry {entry.number}", "Show the diagram then")
        self._entry, self._replay = entry, replay
        times, body = link.situation.times, body_of(entry)
        corrections = [
            each for each in link.situation.ledger.corrections if each.entry == entry.number
        ]
        lines = [
            as_it_reads(link.situation.ledger.standing, entry, times).text,
            *(f"Corrected by {each.by} at {each.when}: {each.text}" for each in corrections),
            "",
            *cited_in(link.situation, entry, body),
            *(f"– {step}" for step in body.steps),
            f"Happened {times.full(entry.happened_at)}.",
            f"Entered {times.full(entry.entered_at)} by {entry.author}.",
            f"Hash {entry.hash}",
        ]
        self.words = QPlainTextEdit("\n".join(lines), readOnly=True, tabChangesFocus=True)
        self.words.setMinimumSize(620, 260)
        self.words.setAccessibleName("The entry in full")
        self.fields.addRow(self.words)

        def reprint() -> None:
            self.reject()
            if body.forms:
                printing.reprint([FiledForm(form, entry) for form in body.forms])
            else:
                printing.report_of(entry)

        def correct() -> None:
            self.reject()
            self.correction_wanted.emit(entry)

        self.buttons.insertWidget(0, button("Put right…", correct))
        if body.forms or entry.kind in REPORTS:
            self.buttons.insertWidget(0, button("Reprint…", reprint))

    def submit(self) -> None:
        self.accept()
        self._replay(self._entry.number)
