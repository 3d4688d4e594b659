"""A question with its possible answers, one to a line."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from random import Random

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QApplication, QWidget

from desktop.toolkit.prose import Option, Paragraph, Prose
from desktop.toolkit.widgets import column
from desktop.views.picture.marks import Ink
from desktop.workflows.checks import Check, Reply
from desktop.workflows.keys import ANSWER_KEYS, KeyBounce
from desktop.workflows.procedure import Ask

_chance = Random()


class OptionList(QWidget):
    picked = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.question = ""
        self.caption = Prose(self)
        self.options: dict[str, Option] = {}
        self._buttons: list[Option] = []
        self._column = column(self.caption, spacing=3)
        self.setLayout(self._column)

    def _offer(self, values: Sequence[str]) -> None:
        """Buttons are used again, since making them is much of the time that a page takes."""
        for index in range(len(self._buttons), len(values)):
            self._buttons.append(button := Option(self))
            button.clicked.connect(partial(self._on_click, index))
            self._column.addWidget(button)
        for spare in self._buttons[len(values) :]:
            spare.hide()
        self.options = dict(zip(values, self._buttons, strict=False))

    @property
    def answered(self) -> bool:
        raise NotImplementedError

    def set_keys(self, *, keyed: bool) -> None:
        for key, option in zip_longest(ANSWER_KEYS if keyed else (), self.options.values()):
            if option:
                option.display(option.words, key or "", option.fill)

    def _on_click(self, index: int, _: bool = False) -> None:
        self.picked.emit(list(self.options)[index])


def bind_answer_keys(owner: QWidget, in_hand: Callable[[], OptionList | None]) -> None:
    bounce = KeyBounce()

    def press(index: int) -> None:
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.KeypadModifier:
            return  # On Windows, Alt and the number pad types a character by its code.
        repeat = bounce.is_repeat(index, QApplication.doubleClickInterval())
        if (question := in_hand()) and not repeat:
            for option in list(question.options.values())[index : index + 1]:
                option.click()

    for index, key in enumerate(ANSWER_KEYS):
        QShortcut(key, owner, partial(press, index), autoRepeat=False)


class AskChoices(OptionList):
    """Every answer is one that can be recorded."""

    def __init__(self, parent: QWidget, ask: Ask) -> None:
        values = [value for value, _ in ask.options]
        super().__init__(parent)
        self._offer(_chance.sample(values, len(values)) if ask.heard else values)
        self.display(ask)

    @property
    def answered(self) -> bool:
        return self.ask.answered

    def display(self, ask: Ask) -> None:
        self.ask, self.question = ask, ask.label
        self.caption.say(
            Paragraph(f"“{ask.label}”", 15, bold=True)
            if ask.heard
            else Paragraph(ask.label, bold=ask.needed)
        )
        for value, words in ask.options:
            option = self.options[value]
            option.display(
                words, option.key, Ink.DIM if ask.answered and value == ask.value else None
            )


class CheckChoices(OptionList):
    """One answer is right, and the rest are catches. Only the question in hand shows them all."""

    def put(self, check: Check) -> None:
        assert check.question
        self.check, self.replies = check, {each.words: each for each in check.question.replies}
        mixed = _chance.sample(list(self.replies), len(self.replies))
        self._offer(sorted(mixed, key=lambda words: self.replies[words].catch_all))
        self.question = check.question.put
        self.reply: Reply | None = None

    @property
    def answered(self) -> bool:
        return self.reply is not None and not self.reply.means

    def display(self, reply: Reply | None = None, *, in_hand: bool) -> None:
        self.reply = reply
        put = (
            Paragraph(f"“{self.question}”", 15, bold=True)
            if in_hand
            else Paragraph(f"“{self.question}”", 13, Ink.DIM)
        )
        self.caption.say(Paragraph(self.check.role, 12, Ink.DIM), put)
        for words, option in self.options.items():
            chosen = self.reply is not None and words == self.reply.words
            option.display(
                words, option.key, (Ink.DIM if self.answered else Ink.SPECIAL) if chosen else None
            )
            option.setVisible(in_hand or chosen)
