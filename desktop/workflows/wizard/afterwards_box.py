"""What will be true once a page is recorded. It may have to read the record, so it is fetched."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.rules import actions as act
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import explain
from desktop.views.picture.marks import Ink
from desktop.workflows.procedure import Offer
from desktop.workflows.wrong.foreseeing import Foreseen, foresee


class AfterwardsBox(Prose):
    shown = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Ink.AUTHORISED)
        self._about: tuple[act.Action, int] | None = None
        self.awaited = False
        self.first: Offer | None = None
        """Taking back a later entry, which would let this one be undone."""

    def consult(self, link: DeskLink, action: act.Action | None) -> None:
        about = (action, link.situation.entry.number) if action else None
        if about == self._about:
            return
        self._about, self.awaited, self.first = about, about is not None, None
        self.say()
        if action:
            work = partial(foresee, link.actor, action)
            link.read(
                self, work, partial(self._on_foreseen, about), partial(self._on_failure, about)
            )

    def _on_foreseen(self, about: object, foreseen: Foreseen) -> None:
        if about == self._about:
            self.first = foreseen.first
            said = (Paragraph(each, 13, gap=2) for each in foreseen.said)
            self._show(
                Paragraph(foreseen.heading, 12, Ink.DIM),
                *said,
                Paragraph(foreseen.advice, 13, Ink.SPECIAL_TEXT, gap=6),
            )

    def _on_failure(self, about: object, error: Exception) -> None:
        if about == self._about:
            self._show(Paragraph(explain(error), ink=Ink.SPECIAL_TEXT))

    def _show(self, *runs: Paragraph) -> None:
        self.awaited = False
        self.say(*runs)
        self.shown.emit()
