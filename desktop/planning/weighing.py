"""Staff or ticket: the best plan that could follow from each."""

from collections.abc import Iterator
from typing import NamedTuple

from desktop.planning.books import tactics_of
from desktop.planning.forecaster import Forecaster
from desktop.planning.groundwork import after, groundwork
from desktop.planning.plan import Plan
from desktop.rules.actions import Authorise, Join
from desktop.rules.state import Authority
from desktop.rules.view import SectionView

_BY_TOKEN = (Authority.STAFF, Authority.TICKET, Authority.HALF)


class Choice(NamedTuple):
    order: Authorise
    plan: Plan


def weigh(forecaster: Forecaster, order: Authorise) -> list[Choice]:
    """Each way that this train could be sent now, the best first."""
    state, found = forecaster.situation.state, dict[Authority, Choice]()
    for each in _ways_to_send(SectionView(state, order.section), order):
        steps = None if each.authority in found else groundwork(state, each)
        # Halves that are apart in one place have been parted on purpose.
        if steps is not None and not any(isinstance(step, Join) for step in steps):
            found[each.authority] = Choice(
                each, forecaster.if_it_stood(after(state, [*steps, each]))
            )
    planned = forecaster.plan.next_move(order.train)
    usual = planned.authority if planned else Authority.STAFF
    return sorted(found.values(), key=lambda it: (it.plan.merit, it.order.authority is not usual))


def _ways_to_send(section: SectionView, order: Authorise) -> Iterator[Authorise]:
    if order.authority not in _BY_TOKEN or order.to == order.origin:
        yield order
        return
    plain = Authorise(order.train, order.origin, Authority.STAFF, order.to, section=order.section)
    others = list(tactics_of(section).also_sent(plain))
    # Of two ways to give the staff, the first that is allowed is the one that is weighed.
    yield from (each for each in others if each.authority is Authority.STAFF)
    yield plain
    yield from (each for each in others if each.authority is not Authority.STAFF)
