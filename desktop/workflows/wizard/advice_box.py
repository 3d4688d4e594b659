"""What the plan says about the authority on a page. It picks nothing, and refuses nothing."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop.rules.actions import Authorise
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority
from desktop.toolkit.adviser import Adviser
from desktop.toolkit.prose import Paragraph, Prose
from desktop.views.picture.marks import Ink

if TYPE_CHECKING:
    from desktop.views.plan.advice import Advice


_USUAL_HEIGHT = 66


class AdviceBox(Prose):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Ink.PROCEED)
        self._order: Authorise | None = None
        self._advice: Advice | None = None
        self._chosen: Authority | None = None
        self.rest = Prose(parent, Ink.PROCEED)
        """What its room has no space for. The page puts this below everything that is pressed."""

    def text(self) -> str:
        return f"{super().text()}\n{self.rest.text()}".strip()

    def forget(self) -> None:
        self._order = self._advice = None
        self.say()

    def say(self, *paragraphs: Paragraph) -> None:
        said = [each for each in paragraphs if each.text]
        kept = next((n + 1 for n, each in enumerate(said) if each.bold), len(said))
        while kept < len(said) and self.height_of(said[: kept + 1], self.width()) <= _USUAL_HEIGHT:
            kept += 1
        super().say(*said[:kept])
        self.rest.say(*said[kept:])
        self.setVisible(self._order is not None)

    def heightForWidth(self, width: int) -> int:
        """Its room is kept from the start, so that advice moves no answer when it comes."""
        return max(super().heightForWidth(width), _USUAL_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.paragraphs:
            super().paintEvent(event)

    def consult(self, adviser: Adviser, order: Authorise | None, *, decided: bool) -> None:
        self._chosen = order.authority if order and decided else None
        if order is None or order.train in ("", ANY_TRAIN) or not adviser.has_timetable:
            self.forget()
        elif _journey(order) != _journey(self._order):
            self.forget()
            self._order = order
            self.say()
            self.ask_again(adviser)
        elif not adviser.behind:
            self._show()

    def ask_again(self, adviser: Adviser) -> None:
        if self._order and adviser.behind:
            self._advice = None
            self.say(Paragraph("The plan is being brought up to date.", 13, Ink.DIM))
        elif order := self._order:
            from desktop.views.plan.advice import advice_on

            adviser.ask(self, partial(advice_on, order), partial(self._on_answer, order))

    def _on_answer(self, order: Authorise, advice: "Advice | None") -> None:
        """Once the choice is made, only a change of mind may move what is under the pointer."""
        old = self._advice
        same = (
            old and advice and (old.authority, not old.hold) == (advice.authority, not advice.hold)
        )
        if order is self._order and not (self._chosen and same):
            self._advice = advice
            self._show()

    def _show(self) -> None:
        if advice := self._advice:
            against = advice.authority and self._chosen not in (None, advice.authority)
            cost = Ink.SPECIAL_TEXT if against else Ink.DIM
            self.say(
                Paragraph(advice.hold, 13, Ink.SPECIAL_TEXT),
                Paragraph(advice.headline, bold=True),
                *(Paragraph(each, 13, cost) for each in advice.otherwise),
                Paragraph(advice.unplanned, 13, Ink.SPECIAL_TEXT),
                Paragraph("" if any(advice) else "The plan has no advice to give.", 13, Ink.DIM),
            )
        else:
            self.say()


def _journey(order: Authorise | None) -> object:
    return order and (order.train, order.section, order.origin, order.to)
