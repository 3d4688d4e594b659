"""What will be true once a page is recorded. It may have to read the record, so it is fetched."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.wording.putting_right import afterwards
from desktop.rules import actions as act
from desktop.rules.refusal import Refusal
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Prose, Run
from desktop.toolkit.widgets import explain
from desktop.views.picture.marks import Ink


class AfterwardsBox(Prose):
    shown = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Ink.AUTHORISED)
        self._about: tuple[act.Action, int] | None = None
        self.awaited = False

    def consult(self, link: DeskLink, action: act.Action | None) -> None:
        about = (action, link.situation.entry.number) if action else None
        if about == self._about:
            return
        self._about, self.awaited = about, about is not None
        self.say()
        if action:
            failed = partial(self._on_failure, about)
            link.read(
                self, partial(_foresee, link.desk, action), partial(self._show, about), failed
            )

    def _on_failure(self, about: object, error: Exception) -> None:
        self._show(about, [Run(f"Not yet. {explain(error)}", ink=Ink.SPECIAL_TEXT)])

    def _show(self, about: object, runs: list[Run]) -> None:
        if about == self._about:
            self.awaited = False
            self.say(*runs)
            self.shown.emit()


def _foresee(desk: Desk, action: act.Action) -> list[Run]:
    before, after = desk.situation, desk.would_become(action)
    if after.entry.kind == EntryKind.REFUSED and (refused := body_of(after.entry).refused):
        raise Refusal(refused.rule, refused.message, refused.remedy)
    stock = isinstance(action, act.TakeStock)
    heading = "What differs from the desk’s picture" if stock else "What will be true afterwards"
    said = afterwards(before, after)
    if isinstance(action, act.Retime):
        said = [f"It will stand in the record at {action.to}."]
    nothing = "Nothing." if stock else "Nothing changes on the line."
    return [Run(heading, 12, Ink.DIM), *(Run(each, 13, gap=2) for each in said or [nothing])]
