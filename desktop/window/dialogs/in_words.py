"""The diagram as plain text, for a screen reader or for pasting into a message."""

from collections.abc import Iterator
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from desktop.desk.situation import Situation
from desktop.desk.wording.status import summary
from desktop.toolkit.dialogs import FieldsDialog
from desktop.views.section_facts import facts_of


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
    """Each section as its panel has it, those that are not at rest first."""
    busy = [each.layout.id for each in situation.worked()]
    for section in map(situation.view, dict.fromkeys([*busy, *situation.network.sections])):
        facts = facts_of(situation, section, now)
        said = (f"{heading}: {' '.join(lines)}" for heading, lines in facts.items() if lines)
        yield "\n".join([f"{section.layout.title}. {summary(section)}", *said])
