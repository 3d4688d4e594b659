"""The diagram as plain text, for a screen reader or for pasting into a message."""

from collections.abc import Iterator
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from desktop.desk.situation import Situation
from desktop.toolkit.dialogs import FieldsDialog
from desktop.views.picture.marks import DiagramElement
from desktop.views.picture.tips import describe


class InWordsDialog(FieldsDialog):
    manual_page = "controller.md#the-diagram"

    def __init__(self, parent: QWidget, situation: Situation, now: datetime) -> None:
        about = f"As reported by {situation.times.time(now)}. It does not follow later entries."
        super().__init__(parent, "The diagram in words", "Close", about)
        self.resize(720, min(parent.height(), 640))
        self.cancel.hide()
        self.words = QPlainTextEdit("\n\n".join(_parts(situation, now)), tabChangesFocus=True)
        self.words.setAccessibleName("The diagram in words")
        self.words.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByKeyboard
            | Qt.TextInteractionFlag.TextSelectableByMouse
        )
        self.parts.insertWidget(2, self.words, stretch=1)
        self.words.setFocus()


def _parts(situation: Situation, now: datetime) -> Iterator[str]:
    """Each section with its tokens, those that are not at rest first; and then each train."""
    busy = [each.layout.id for each in situation.worked()]
    for key in dict.fromkeys([*busy, *situation.network.sections]):
        section = situation.view(key)
        tokens = (section.token_sentence(each.item) for each in section.current.tokens)
        yield "\n".join([describe(situation, DiagramElement("section", key), now), *tokens])
    for train in situation.state.trains:
        inside = situation.state.inside(train)
        yield describe(situation, DiagramElement("train", "".join(inside[:1]), train), now)
