"""After a restore, or working on paper: choosing the sections that stock must be taken of."""

from collections.abc import Callable, Collection

from PySide6.QtWidgets import QWidget

from desktop.desk.desk import Actor
from desktop.desk.other_entries import add_note
from desktop.desk.permissions import lines_of
from desktop.rules.actions import Doubt
from desktop.toolkit.dialogs import FieldsDialog, tick_list, ticked_in
from desktop.toolkit.link import DeskLink

_ABOUT = (
    "Each section that is ticked is put in doubt, and grants nothing until you have rung both "
    "its ends and taken stock. Leave one out only if you know that nothing has happened in it."
)


class StocktakingDialog(FieldsDialog):
    manual_page = "putting-right.md#taking-stock"

    def __init__(
        self, parent: QWidget, link: DeskLink, reason: str, then: Callable[[list[str]], None]
    ) -> None:
        super().__init__(parent, "Take stock", "Put them in doubt", f"{reason} {_ABOUT}")
        self._link, self._reason, self._then = link, reason, then
        situation = link.situation
        lines = lines_of(situation, link.desk.user)
        sections = situation.network.sections.values()
        own = {each.id: each.title for each in sections if each.line in lines or not lines}
        self.sections = self.add("Sections", tick_list(own, ticked=True))

    def submit(self) -> None:
        chosen = ticked_in(self.sections)
        self.enter(
            self._link,
            lambda actor: _put_in_doubt(actor, chosen, self._reason),
            lambda _: self._then(chosen),
        )


def _put_in_doubt(actor: Actor, sections: Collection[str], reason: str) -> None:
    for each in sections:
        if refusal := actor.act(Doubt(reason, section=each)).refusal:
            raise refusal
    add_note(actor, f"{reason} Sections put in doubt: {len(sections)}.")
