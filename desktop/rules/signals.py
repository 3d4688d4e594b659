"""What each signal should be showing. It is worked out from reports, never detected."""

from enum import StrEnum

from desktop.rules.actions import Authorise
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority
from desktop.rules.view import SectionView

ANY_TRAIN = "the next train"
"""Stands in for a train that is not yet known, when asking `decide` what would happen."""


class Aspect(StrEnum):
    STOP = "Stop"
    FREE = "Free to clear"
    PROCEED = "Proceed"


def departure_aspect(section: SectionView, end: str) -> Aspect:
    for movement in section.current.movements:
        waiting = movement.origin == end and not (movement.departed or movement.outdated)
        if waiting and movement.authority is Authority.SIGNAL:
            return Aspect.PROCEED
    return Aspect.STOP if why_at_stop(section, end) else Aspect.FREE


def why_at_stop(section: SectionView, end: str) -> Refusal | None:
    order = Authorise(ANY_TRAIN, end, Authority.SIGNAL, section=section.layout.id)
    decision = decide(section.state, order)
    return decision if isinstance(decision, Refusal) else None


def boundary_aspect(section: SectionView, site: str) -> Aspect:
    """B2: a post shows Stop unless a train has been let past and is not yet complete beyond."""
    let_past = any(
        movement.front > movement.head and section.next_boundary(movement) == site
        for movement in section.running
    )
    return Aspect.PROCEED if let_past else Aspect.STOP
