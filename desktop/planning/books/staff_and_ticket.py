"""Planning under GW178."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.planning.search.problem import Worked
from desktop.planning.tactics import Tactics
from desktop.railway.tokens import TICKET
from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.rules.view import SectionView


def _preparations(section: SectionView, goal: act.Action) -> Iterator[act.Action]:
    if act.authority_of(goal) is not Authority.PILOT:
        yield from (
            act.Withdraw(item=each, section=section.layout.id) for each in section.book.in_cabinet
        )


def _also_sent(order: act.Authorise) -> Iterator[act.Authorise]:
    # A metal ticket is of use only where the staff is, so it is never better left behind.
    yield replace(order, carry=TICKET)
    yield replace(order, authority=Authority.TICKET)


TACTICS = Tactics(
    by_token=((Authority.STAFF, Worked.BY_METAL_TICKET),),
    without_token=(Authority.PILOT,),
    preparations=_preparations,
    also_sent=_also_sent,
)
