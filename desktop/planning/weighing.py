"""Staff or ticket: the best plan that could follow from each."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from desktop.planning.groundwork import after, groundwork
from desktop.planning.outlook import Outlook
from desktop.planning.plan import Plan
from desktop.railway.tokens import TICKET, half_of
from desktop.rules.actions import Authorise
from desktop.rules.state import Authority

_BY_TOKEN = (Authority.STAFF, Authority.TICKET, Authority.HALF)


class Choice(NamedTuple):
    order: Authorise
    plan: Plan


def weigh(outlook: Outlook, order: Authorise) -> list[Choice]:
    """Each way that this train could be sent now, the best first."""
    state, found = outlook.situation.state, dict[Authority, Choice]()
    for each in _ways_to_send(order):
        if each.authority not in found and (steps := groundwork(state, each)) is not None:
            found[each.authority] = Choice(each, outlook.if_it_stood(after(state, [*steps, each])))
    planned = outlook.plan.next_move(order.train)
    usual = planned.authority if planned else Authority.STAFF
    return sorted(found.values(), key=lambda it: (it.plan.merit, it.order.authority is not usual))


def _ways_to_send(order: Authorise) -> Iterator[Authorise]:
    if order.authority not in _BY_TOKEN or order.to == order.origin:
        yield order
        return
    plain = Authorise(order.train, order.origin, Authority.STAFF, order.to, section=order.section)
    # A metal ticket is of use only where the staff is, so it is never better left behind.
    yield replace(plain, carry=TICKET)
    yield plain
    yield replace(plain, authority=Authority.TICKET)
    yield replace(plain, authority=Authority.HALF, carry=half_of(order.origin))
