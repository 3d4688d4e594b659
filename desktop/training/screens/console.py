"""The instructor's console, and its list of results."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from desktop.desk.clock import system_clock
from desktop.files.writing import write_atomically
from desktop.toolkit.file_dialogs import file_to_save
from desktop.toolkit.manual import open_manual
from desktop.toolkit.widgets import Notice, button, column, row, text_list
from desktop.training.competence import competence_pdf
from desktop.training.results import Result, as_csv, results
from desktop.training.screens.chooser import Chooser
from desktop.training.screens.class_grid import ClassGrid
from desktop.training.screens.watcher import Watcher


class ResultsList(QWidget):
    paper_wanted = Signal(object, str)
    """How to make a PDF, and its title."""

    def __init__(self, in_hand: Callable[[], set[str]]) -> None:
        """`in_hand` gives the sittings that are still being worked."""
        super().__init__()
        self._in_hand = in_hand
        self.shown: list[Result] = []
        self.trainee = QLineEdit(placeholderText="Any trainee")
        self.sittings = text_list("Results")
        self.notice = Notice()
        self.trainee.setAccessibleName("Show this trainee’s results")
        self.trainee.textChanged.connect(self.refresh)
        self.sittings.activated.connect(self._on_open)
        self.competence = button("Record of competence", self._on_competence)
        export = button("Export as CSV…", self._on_export)
        foot = row(self.trainee, button("Open the debrief", self._on_open), self.competence, export)
        self.setLayout(column(self.sittings, self.notice, foot, margin=(10, 10)))

    def showEvent(self, _: object) -> None:
        self.refresh()

    def refresh(self) -> None:
        kept, warning = results()
        self.notice.say(warning, "warning")
        wanted = self.trainee.text().casefold()
        self.shown = [each for each in kept if wanted in each.trainee.casefold()]
        self.sittings.clear()
        in_hand = self._in_hand()
        for each in self.shown:
            verdict = "WORKING." if each.sitting in in_hand else f"{each.verdict}. {each.reason}"
            caught = f" Wrong calls caught: {each.caught}." if each.caught else ""
            self.sittings.addItem(
                f"{each.trainee}  ·  {each.when.astimezone():%Y-%m-%d}  ·  {each.exercise} "
                f"({each.mode})  ·  {verdict}{caught}"
            )

    def _on_open(self) -> None:
        if (chosen := self._chosen()) and chosen.debrief:
            self.paper_wanted.emit(chosen.pdf.read_bytes, "Debrief")
        elif chosen:
            self.notice.say("That sitting never reached an end, so it has no debrief.", "warning")

    def _on_competence(self) -> None:
        if chosen := self._chosen():
            own = [
                each
                for each in results()[0]
                if each.trainee.casefold() == chosen.trainee.casefold()
            ]
            make = partial(competence_pdf, chosen.trainee, own, system_clock())
            self.paper_wanted.emit(make, "Record of competence")

    def _on_export(self) -> None:
        if file := file_to_save(self, "Export the results", "CSV (*.csv)", "results.csv"):
            try:
                write_atomically(Path(file), as_csv(self.shown))
            except OSError as error:
                self.notice.complain(error)
            else:
                self.notice.say(f"Exported to {file}", "done")

    def _chosen(self) -> Result | None:
        if self.sittings.currentRow() < 0:
            self.notice.say("Select one of the trainee’s sittings first.", "warning")
            return None
        return self.shown[self.sittings.currentRow()]


class Console(QTabWidget):
    manual_page = "instructor.md#the-console"

    def __init__(self, trainee: str) -> None:
        super().__init__()
        QShortcut("F1", self, lambda: open_manual(self))
        self.setWindowTitle("Instructor’s console – Pilotstaff")
        self.resize(980, 560)
        self.chooser = Chooser(trainee)
        self.watcher = Watcher()
        self.grid = ClassGrid()
        self.results = ResultsList(self._sittings_in_hand)
        self.tabBar().setAccessibleName("Console")
        self.addTab(self.chooser, "Choose an exercise")
        self.addTab(self.watcher, "Watch")
        self.addTab(self.grid, "Class")
        self.addTab(self.results, "Results")
        self.grid.opened.connect(self.chooser.set.show)
        self.chooser.set_wanted.connect(self.grid.set_course)
        self.chooser.set_wanted.connect(lambda: self.setCurrentWidget(self.grid))

    def _sittings_in_hand(self) -> set[str]:
        runner = self.watcher.runner
        here = {runner.session.sitting} if runner and not runner.finished else set()
        return here | self.grid.sittings_in_hand()
