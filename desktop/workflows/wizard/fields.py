"""The widget for something that is typed, or picked from a long list."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from desktop.desk.text import LONGEST
from desktop.railway.numbers import number_key
from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import DropDown, column, restyle
from desktop.views.picture.marks import Ink
from desktop.workflows.procedure import Ask


class AskField(QWidget):
    edited = Signal(str, str)
    """The question's key, and the new answer."""
    left = Signal()
    """Enter has been pressed in it."""

    def __init__(self, parent: QWidget, ask: Ask) -> None:
        super().__init__(parent)
        self.ask = ask
        self.caption = Prose(self)
        listed = ask.kind == "choice" or (ask.kind == "train" and len(ask.options) > 1)
        self.entry: QLineEdit | QComboBox = self._list() if listed else QLineEdit(self)
        self.line = self.entry.lineEdit() if isinstance(self.entry, QComboBox) else self.entry
        if line := self.line:
            line.setMaxLength(40 if ask.kind == "train" else LONGEST)
            line.textEdited.connect(self._on_typed)
            line.editingFinished.connect(self._on_finished)
        self.setFocusProxy(self.entry)
        self.setLayout(column(self.caption, self.entry, spacing=1))
        self.display(ask)

    def display(self, ask: Ask) -> None:
        self.ask = ask
        in_hand = ask.heard and not ask.answered
        self.caption.say(
            Paragraph(ask.label, 13, bold=True) if in_hand else Paragraph(ask.label, 12, Ink.DIM)
        )
        self.entry.setAccessibleName(ask.label)
        restyle(self.entry, "" if ask.answered else "wanted")
        if self.line is None and isinstance(self.entry, QComboBox):
            self.entry.setCurrentIndex(self.entry.findData(ask.value) if ask.answered else -1)
        elif self.line and not _says(self.line.text(), ask):
            self.line.setText(ask.value)
            self.line.setCursorPosition(len(ask.value) if ask.kind == "train" else 0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _list(self) -> QComboBox:
        box = DropDown()
        box.setEditable(self.ask.kind == "train")
        for value, text in self.ask.options:
            box.addItem(text, value)
        box.activated.connect(lambda index: self.edited.emit(self.ask.key, box.itemData(index)))
        if box.isEditable():
            # Completing 4S to 4SA8 unasked could authorise the wrong train.
            box.setCompleter(None)  # type: ignore[arg-type]
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        return box

    def _on_typed(self, text: str) -> None:
        self.edited.emit(self.ask.key, text.upper() if self.ask.kind == "train" else text)

    def _on_finished(self) -> None:
        if self.line and self.ask.kind == "train":
            self.line.setText(self.ask.value)


def _says(typed: str, ask: Ask) -> bool:
    if ask.kind == "train":
        return number_key(typed) == number_key(ask.value)
    return typed.strip().casefold() == ask.value.strip().casefold()
