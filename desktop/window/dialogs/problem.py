"""Help > Report a problem."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from desktop.files.writing import write_atomically
from desktop.shift.mode import Need
from desktop.shift.problem_report import problem_report
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.file_dialogs import file_to_save
from desktop.toolkit.link import DeskLink

_ABOUT = (
    "This saves one file with the program’s version and its log, for you to send to whoever looks "
    "after Pilotstaff for you. It has no passwords, and nothing is sent from here."
)


class ProblemDialog(FieldsDialog):
    manual_page = "safety.md#reporting-a-problem"

    def __init__(self, parent: QWidget, link: DeskLink, saved: Callable[[str], object]) -> None:
        super().__init__(parent, "Report a problem", "Save…", _ABOUT)
        self._link, self._saved = link, saved
        self.words = self.add("What happened", QPlainTextEdit(tabChangesFocus=True))
        self.with_record = self.add(
            "The record", QCheckBox("Include it, with its names and phone numbers")
        )
        self.with_record.setEnabled(not link.mode.bars(Need.TO_COPY))

    def submit(self) -> None:
        if file := file_to_save(self, "Save the report", "Zip (*.zip)", "pilotstaff-problem.zip"):
            said = self.words.toPlainText()
            record = self._link.desk.record if self.with_record.isChecked() else None
            self.attempt(
                self._link.chores,
                lambda: write_atomically(Path(file), problem_report(said, record)),
                lambda _: self._saved(f"Saved as {file}"),
            )
