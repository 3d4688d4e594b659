"""The instructor's console, and its list of results."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from desktop.toolkit.manual import open_manual
from desktop.toolkit.widgets import Notice, button, column, row, text_list
from desktop.training.results import Result, results
from desktop.training.screens.chooser import Chooser
from desktop.training.screens.watcher import Watcher


class ResultsList(QWidget):
    debrief_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Result] = []
        self.trainee = QLineEdit(placeholderText="Any trainee")
        self.sittings = text_list("Results")
        self.notice = Notice()
        self.trainee.setAccessibleName("Show this trainee’s results")
        self.trainee.textChanged.connect(self.refresh)
        self.sittings.activated.connect(self._on_open)
        foot = row(self.trainee, button("Open the debrief", self._on_open))
        self.setLayout(column(self.sittings, self.notice, foot, margin=(10, 10)))

    def showEvent(self, _: object) -> None:
        self.refresh()

    def refresh(self) -> None:
        kept, warning = results()
        self.notice.say(warning, "warning")
        wanted = self.trainee.text().casefold()
        self.shown = [each for each in kept if wanted in each.trainee.casefold()]
        self.sittings.clear()
        for each in self.shown:
            verdict = "PASS" if each.passed else "FAIL"
            self.sittings.addItem(
                f"{each.trainee}  ·  {each.when.astimezone():%Y-%m-%d}  ·  {each.exercise} "
                f"({each.mode})  ·  {verdict}. {each.reason}"
            )

    def _on_open(self) -> None:
        if self.sittings.currentRow() >= 0:
            self.debrief_wanted.emit(self.shown[self.sittings.currentRow()])


class Console(QTabWidget):
    manual_page = "instructor.md#the-console"

    def __init__(self, trainee: str) -> None:
        super().__init__()
        QShortcut("F1", self, lambda: open_manual(self))
        self.setWindowTitle("Instructor’s console – Pilotstaff")
        self.resize(900, 540)
        self.chooser = Chooser(trainee)
        self.watcher = Watcher()
        self.results = ResultsList()
        self.tabBar().setAccessibleName("Console")
        self.addTab(self.chooser, "Choose an exercise")
        self.addTab(self.watcher, "Watch")
        self.addTab(self.results, "Results")
