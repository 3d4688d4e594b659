"""What the plan says about the authority on a page. It picks nothing, and refuses nothing."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from desktop.rules.actions import Authorise
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority
from desktop.toolkit.adviser import Adviser
from desktop.toolkit.prose import Prose, Run
from desktop.views.picture.marks import Ink

if TYPE_CHECKING:
    from desktop.views.advice import Advice


class AdviceBox(Prose):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Ink.PROCEED)
        self._about: object = None
        self._advice: Advice | None = None
        self._chosen: Authority | None = None

    def forget(self) -> None:
        self._about = self._advice = None
        self.say()

    def consult(self, adviser: Adviser, order: Authorise | None, *, decided: bool) -> None:
        """It is asked once a page, so that nothing moves under the pointer afterwards."""
        self._chosen = order.authority if order and decided else None
        about = order and (order.train, order.section, order.origin, order.to)
        if order is None or order.train in ("", ANY_TRAIN) or not adviser.has_timetable:
            self.forget()
        elif about != self._about:
            from desktop.views.advice import advice_on

            self.forget()
            self._about = about
            adviser.ask(self, partial(advice_on, order), partial(self._on_answer, about))
        else:
            self._show()

    def _on_answer(self, about: object, advice: "Advice | None") -> None:
        if about == self._about:
            self._advice = advice
            self._show()

    def _show(self) -> None:
        if advice := self._advice:
            against = advice.authority and self._chosen not in (None, advice.authority)
            cost = Ink.SPECIAL_TEXT if against else Ink.DIM
            self.say(
                Run(advice.hold, 13, Ink.SPECIAL_TEXT),
                Run(advice.headline, bold=True),
                *(Run(each, 13, cost) for each in advice.otherwise),
            )
