"""The widgets for one question of a wizard's page: something to enter, or a step to confirm."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QLineEdit, QWidget

from desktop.desk.text import LONGEST
from desktop.toolkit.widgets import Button, DropDown, WordyButton, column, label, restyle, row
from desktop.workflows.procedure import Ask, Check

_MOST_BUTTONS = 2


class AskField(QWidget):
    edited = Signal(str, str)
    """The question's key, and the new answer."""
    left = Signal(str)
    """Enter has been pressed in it."""

    def __init__(self, parent: QWidget, ask: Ask) -> None:
        super().__init__(parent)
        self.ask = ask
        self.caption = label(style="dim", parent=self)
        self.choices: dict[str, WordyButton] = {}
        self.entry: QLineEdit | QComboBox | None = None
        layout = column(self.caption, spacing=2)
        if ask.kind == "choice" and len(ask.options) <= _MOST_BUTTONS and not ask.tucked_away:
            layout.addLayout(self._buttons())
        else:
            self.entry = self._list() if ask.kind in ("choice", "train") else self._line()
            layout.addWidget(self.entry)
            self.setFocusProxy(self.entry)
        self.setLayout(layout)
        self.display(ask)

    @property
    def question(self) -> str:
        return self.ask.label

    def display(self, ask: Ask) -> None:
        self.ask = ask
        self.caption.setText(ask.label)
        for value, text in ask.options if self.choices else ():
            chosen = value == ask.value and ask.answered
            self.choices[value].set_words(text)
            self.choices[value].setChecked(chosen)
            restyle(self.choices[value].words, "chosen" if chosen else "")
        if self.entry:
            self.entry.setAccessibleName(ask.label)
            restyle(self.entry, "" if ask.answered else "wanted")
        if isinstance(self.entry, QComboBox) and ask.kind == "choice":
            self.entry.setCurrentIndex(self.entry.findData(ask.value) if ask.answered else -1)
            return
        line = self.entry.lineEdit() if isinstance(self.entry, QComboBox) else self.entry
        if line and line.text().strip().casefold() != ask.value.strip().casefold():
            line.setText(ask.value)
            line.setCursorPosition(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        word = {"y": "yes", "n": "no"}.get(event.text().lower(), "")
        if (
            word
            and self.choices.keys() == {"yes", "no"}
            and self.choices["yes"].words.text() == "Yes"
        ):
            self.edited.emit(self.ask.key, word)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.left.emit(self.ask.key)
        else:
            super().keyPressEvent(event)

    def _buttons(self) -> QHBoxLayout:
        for value, text in self.ask.options:
            choice = self.choices[value] = WordyButton(text, "choice")
            choice.setCheckable(True)
            choice.clicked.connect(
                lambda _=False, value=value: self.edited.emit(self.ask.key, value)
            )
        self.setFocusProxy(next(iter(self.choices.values())))
        return row(*self.choices.values(), spacing=4)

    def _line(self) -> QLineEdit:
        line = QLineEdit(self, maxLength=LONGEST)
        line.textEdited.connect(self._on_typed)
        return line

    def _list(self) -> QComboBox:
        box = DropDown()
        box.setEditable(self.ask.kind == "train")
        for value, text in self.ask.options:
            box.addItem(text, value)
        box.activated.connect(lambda index: self.edited.emit(self.ask.key, box.itemData(index)))
        if line := box.lineEdit():
            # Completing 4S to 4SA8 unasked could authorise the wrong train.
            box.setCompleter(None)  # type: ignore[arg-type]
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            line.setMaxLength(40)
            line.textEdited.connect(lambda text: self._on_typed(text.upper()))
            line.editingFinished.connect(lambda: line.setText(self.ask.value))
        return box

    def _on_typed(self, text: str) -> None:
        self.edited.emit(self.ask.key, text)


class CheckRow(QFrame):
    """It starts unanswered, always. Y and N answer it from the keyboard."""

    answered = Signal()

    def __init__(self, parent: QWidget, check: Check) -> None:
        super().__init__(parent)
        self.check = check
        self.answer: bool | None = None
        self.words = label(style="dim" if check.automatic else "", parent=self)
        self.source = label(style="small", parent=self)
        self.yes = self._button("Yes", answer=True)
        self.no = self._button("No", answer=False)
        self.setProperty("kind", "step")
        top = row(self.source, self.yes, self.no, spacing=4)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.words, margin=(8, 5), spacing=1))
        # The row takes the focus, not its Yes, so that leaning on Enter confirms nothing.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus if check.automatic else Qt.FocusPolicy.TabFocus)
        self.display(check)

    @property
    def question(self) -> str:
        return self.check.text

    def display(self, check: Check) -> None:
        if check != self.check:
            self.set_answer(None)  # A Yes belongs to the words that were on screen.
        self.check = check
        # A step's number follows the name of its procedure; a section's, the number of its book.
        cited = re.search(r"([a-z]?) (\d\d?(\.\d)?(, [\d.]+)*)$", check.clause)
        brief = cited and f"{'step' if cited[1] else '§'} {cited[2]}".replace(" ", "\xa0")
        self.source.setText("  ·  ".join(filter(None, (check.role, brief))))
        self.source.setToolTip(check.clause)
        self.words.setText(check.text)
        self.setAccessibleName(f"{check.role}. {check.text} Press Y or N.")
        for each in (self.yes, self.no):
            each.setAccessibleName(f"{each.text()}: {check.role}. {check.text}")
            each.setHidden(check.automatic)

    def set_answer(self, answer: bool | None) -> None:
        self.answer = answer
        self.yes.setChecked(answer is True)
        self.no.setChecked(answer is False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Y, Qt.Key.Key_N) and not event.isAutoRepeat():
            self._give(event.key() == Qt.Key.Key_Y)
        else:
            super().keyPressEvent(event)

    def _button(self, text: str, *, answer: bool) -> Button:
        made = Button(text, self, autoDefault=False)
        made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        made.setToolTip(f"Key: {text[0]}")
        made.setCheckable(True)
        made.setProperty("kind", text.lower())
        made.clicked.connect(lambda: self._give(answer))
        return made

    def _give(self, answer: bool) -> None:
        self.set_answer(answer)
        self.answered.emit()
