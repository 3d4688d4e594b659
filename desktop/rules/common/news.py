"""What follows from bad news, whatever the news is (G8, T5)."""

from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.positions import outside_its_blocks
from desktop.rules.state import Doubt
from desktop.rules.view import SectionView


def outdate_unused(section: SectionView, why: str) -> Decision:
    """G8: an authority that was written before the news cannot be used after it."""
    for movement in section.current.movements:
        if not movement.departed and not movement.outdated:
            yield ev.MovementOutdated(movement.train, why)


def put_in_doubt(section: SectionView, doubt: Doubt) -> Decision:
    """D2."""
    yield ev.DoubtRaised(doubt)
    yield from outdate_unused(section, "the section has been in doubt since")


def speak_directly(section: SectionView, why: str) -> Decision:
    """T5: after trouble, the next order may not be passed on by anyone else."""
    if section.book.orders_relayed:
        yield ev.DirectSpeechRequired(why)


def keep_holding(section: SectionView, train: str) -> Decision:
    """Its reported position is about to lapse, and must not free line outside its blocks."""
    if outside_its_blocks(section, section.occupant(train)):
        yield ev.WholeSectionHeld(train)


def happening_in(there: SectionView, here: SectionView, events: Decision) -> Decision:
    """Events in one section, as part of an action in what may be another."""
    for event in events:
        located = isinstance(event, ev.Elsewhere) or (
            isinstance(event, ev.MovementOutdated) and event.elsewhere
        )
        stays = located or there.layout.id == here.layout.id
        yield event if stays else ev.Elsewhere(there.layout.id, event)
