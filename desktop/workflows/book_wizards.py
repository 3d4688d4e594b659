"""What a rule book must supply to the wizards."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement
from desktop.workflows.checks import Check
from desktop.workflows.procedure import Offering, Procedure


class BookWizards(NamedTuple):
    steps: Callable[[SectionView, act.Action], Iterable[Check]]
    """The book's steps for an action."""
    authorise: Procedure
    """Takes `origin` and `authority`, and may take `train`, `to`, `next` and `carry`."""
    usual: Callable[[SectionView, str], Authority]
    """The authority that a train from a place would ordinarily get, as things stand."""
    offer: Callable[[Offering], None]
    drop: Callable[[Offering, DiagramElement, DiagramElement], None]
    """Offers what dropping one element on another means, where the book has its own way."""
    driver_says: Callable[[SectionView, act.Authorise], str]
    """In an exercise, the answer of a driver who is offered a token or a ticket."""
    practises: Mapping[str, tuple[str, ...]] = {}
    """The book's own rules that a trainee shows, by each action or kind of authority."""

    reported: Procedure | None = None
    """Takes a stationmaster's report of a departure, with `origin` and perhaps `train`."""

    def authority_from(self, section: SectionView, origin: str) -> Authority:
        """The kind of authority that the section's present state calls for."""
        if section.casualties:
            return Authority.ASSIST
        return Authority.POSSESSION if section.current.possession else self.usual(section, origin)
