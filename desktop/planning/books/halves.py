"""What the two books whose staff comes apart have in common."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.planning.search.problem import Worked
from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.rules.view import SectionView

BY_TOKEN = ((Authority.TICKET, Worked.BY_PAPER_TICKET), (Authority.STAFF, Worked.BY_STAFF_ALONE))


def back_to_signals(section: SectionView, goal: act.Action) -> Iterator[act.Action]:
    for end in section.layout.ends if act.authority_of(goal) is Authority.SIGNAL else ():
        yield act.Replace(end, section=section.layout.id)
        yield act.TestSignals(end, section=section.layout.id)


def needs_a_token(goal: act.Action) -> bool:
    return act.authority_of(goal) in (None, Authority.STAFF, Authority.TICKET, Authority.HALF)


def also_sent(order: act.Authorise) -> Iterator[act.Authorise]:
    yield replace(order, authority=Authority.TICKET)
    yield replace(order, authority=Authority.HALF, carry=half_of(order.origin))
