"""Menus for putting an entry right: the last one, one in the record, or one of a train's."""

from collections.abc import Callable, Iterator
from functools import partial
from textwrap import shorten

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from desktop.desk.desk import Desk
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import literal
from desktop.workflows.procedure import Offer
from desktop.workflows.wrong.corrections import corrections_of

_LOOKED_THROUGH, _LISTED = 300, 9


class CorrectionMenus:
    def __init__(self, parent: QWidget, link: DeskLink, begin: Callable[[Offer], None]) -> None:
        self._parent, self._link, self._begin = parent, link, begin

    def for_the_last(self, where: QPoint) -> None:
        """Where a record is shared, it is the latest that this desk's user has made."""
        desk = self._link.desk
        whose = desk.user if self._link.situation.ledger.live else ""
        wanted = partial(desk.record.search, Query(author=whose), _LOOKED_THROUGH)
        self._link.read(self._parent, wanted, partial(self.pop_up, where))

    def for_a_train(self, menu: QMenu, train: str) -> None:
        own = menu.addMenu(f"Put right an entry for {literal(train)}")
        self._link.read(
            own, partial(_entries_for, self._link.desk, train), partial(self._fill, own)
        )

    def pop_up(self, where: QPoint, entries: list[Entry]) -> None:
        menu = QMenu(self._parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill(menu, entries)
        menu.popup(where)

    def _fill(self, menu: QMenu, entries: list[Entry]) -> None:
        """The first entry's offers are in the menu itself, and the others' one step further."""
        found = list(self._with_offers(entries))[:_LISTED]
        if not found:
            menu.addAction("There is no entry to put right").setEnabled(False)
        for index, (words, offers) in enumerate(found):
            if index == 1:
                menu.addSeparator()
            if index == 0:
                menu.addAction(words).setEnabled(False)
            into = menu.addMenu(words) if index else menu
            for offer in offers:
                into.addAction(
                    f"{'' if index else '    '}{offer.label}", partial(self._begin, offer)
                )

    def _with_offers(self, entries: list[Entry]) -> Iterator[tuple[str, list[Offer]]]:
        situation = self._link.situation
        for entry in entries:
            if offers := corrections_of(situation, entry):
                when = situation.times.time(situation.ledger.standing.corrected(entry).happened_at)
                yield literal(f"{when}  {shorten(entry.text, 70, placeholder='…')}"), offers


def _entries_for(desk: Desk, train: str) -> list[Entry]:
    """Under any wrong number that it had, too."""
    standing = desk.situation.ledger.standing
    wrong = (
        old
        for old, made in standing.renamed.items()
        if any(standing.number(old, each.by) == train for each in made)
    )
    found = (e for name in {train, *wrong} for e in desk.record.search(Query(train=name), 50))
    return sorted((each for each in found if standing.corrected(each).train == train), reverse=True)
