"""The first step from nothing to a live desk."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from desktop.railway.checks import timezone_problem
from desktop.railway.draft import NetworkDraft
from desktop.rules.words import capitalised
from desktop.toolkit.dialogs import FieldsDialog
from desktop.window.editor.choices import BOOK_CHOICES, MEASURES, zone_completer, zone_of_this_pc


class NewRailwayDialog(FieldsDialog):
    manual_page = "railway.md#your-own-railway"

    def __init__(self, parent: QWidget, draft: NetworkDraft, then: Callable[[], None]) -> None:
        about = "Step 1 of 3. Its places come next, and then its first supervisor."
        super().__init__(parent, "Set up a railway", "Next: its places", about)
        self._draft, self._then = draft, then
        self.name = self.add_text("The railway’s name")
        self.timezone = self.add_text("Time zone", zone_of_this_pc())
        self.timezone.setCompleter(zone_completer(self))
        self.rulebook = self.add_choice("Rule book", [("", "Choose…"), *BOOK_CHOICES])
        self.measure = self.add_choice("Distances in", MEASURES)
        self.measure.setCurrentIndex(zone_of_this_pc() == "Europe/London")

    def submit(self) -> None:
        name, zone = self.name.text().strip(), self.timezone.text().strip()
        if not name:
            self.notice.say("Give the railway’s name. It is printed on every form.")
        elif cause := timezone_problem(zone):
            self.notice.say(capitalised(cause))
        elif not (book := self.rulebook.currentData()):
            self.notice.say("Choose the rule book that the railway is worked by.")
        else:
            self._draft.start_afresh(name, zone, book, miles=self.measure.currentData())
            self.accept()
            self._then()
