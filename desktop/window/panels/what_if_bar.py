"""A train that has been dragged later on the graph: what it would cost, to keep or discard."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.timetable_entries import amend
from desktop.planning.plan import Move
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button, label, row
from desktop.views.plan.advice import WhatIf, what_if_later


class WhatIfBar(QWidget):
    changed = Signal()
    failed = Signal(object)

    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self.what_if: WhatIf | None = None
        self._asked: tuple[str, int] | None = None
        self._seen = link.situation
        self.words = label()
        self.keep = button("Keep", self._on_keep, "primary")
        self.discard = button("Discard", self.put_away)
        badge = label("WHAT IF", "past", wrap=False)
        layout = row(badge, self.words, self.discard, self.keep, margin=(10, 0))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.hide()
        link.adviser.planned.connect(self._ask)

    def on_dragged(self, move: Move, minutes: int, let_go: bool) -> None:
        late = max(move.depart - move.booked, 0) + minutes
        self._asked = (move.train, late) if let_go else None
        if let_go and not minutes:
            self.put_away()
            return
        self.words.setText(f"{move.train} runs {late} min late.")
        self.keep.setEnabled(False)
        if self.isHidden():
            self.show()
            self.changed.emit()
        self._ask()

    def put_away(self) -> None:
        self.what_if = self._asked = None
        self.hide()
        self.changed.emit()

    def _ask(self) -> None:
        if asked := self._asked:
            question = partial(what_if_later, *asked)
            self._link.adviser.ask(self, question, partial(self._on_answer, asked))

    def _on_answer(self, asked: tuple[str, int], answer: WhatIf | None) -> None:
        if asked != self._asked:
            return
        if answer is None:
            self.put_away()
            return
        self.what_if, self._seen = answer, self._link.situation
        self.words.setText(f"{answer.train} runs {answer.amendment.late} min late. {answer.cost}")
        self.keep.setEnabled(True)
        self.changed.emit()

    def _on_keep(self) -> None:
        if kept := self.what_if:
            work = partial(
                amend, day=kept.day, train_id=kept.train, amendment=kept.amendment, seen=self._seen
            )
            self._link.write(self, work, lambda _: self.put_away(), self.failed.emit)
