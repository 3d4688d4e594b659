"""Asking before a controller who is in charge quits."""

from PySide6.QtWidgets import QWidget

from desktop.rules.words import listed
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.widgets import restyle


class QuitDialog(FieldsDialog):
    def __init__(self, parent: QWidget, lines: list[str]) -> None:
        about = (
            f"You are in charge of {listed(lines[:12])}. Nobody else can work there until you come "
            "back or a supervisor takes over, and no overdue train will be noticed here. "
            "Hand over or give up your lines first, from the Shift menu."
        )
        super().__init__(parent, "Quit while in charge?", "Quit anyway", about)
        self.go.setDefault(False)
        restyle(self.go, "")
        restyle(self.cancel, "primary")
        self.cancel.setFocus()
