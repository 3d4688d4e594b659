"""The ordinary train staff and paper tickets (S1 to S3)."""

from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.books import pilots
from desktop.rules.common import tokens
from desktop.rules.common.guards import require_clear, require_end, require_lying_at
from desktop.rules.common.work_on_track import into_possession
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, FormKind
from desktop.rules.view import SectionView


def with_staff(section: SectionView, order: act.Authorise) -> Grant:
    pilots.require_no_pilot(section)
    require_lying_at(section, STAFF, order.origin, "S2")
    return Grant((STAFF,))


def on_ticket(section: SectionView, order: act.Authorise) -> Grant:
    pilots.require_no_pilot(section)
    require_tickets_used(section, order)
    require_lying_at(section, STAFF, order.origin, "S2")
    return Grant(forms=(FormKind.TICKET,))


def vet(section: SectionView, order: act.Authorise) -> None:
    require_end(section, order.origin)
    require_end(section, order.to)
    if order.authority is not Authority.ASSIST:
        require_clear(section, "S1")


def send(section: SectionView, order: act.Send) -> Decision:
    on_road = tokens.dispatch(section, order)
    require_end(section, order.to)
    require_clear(section, "S3")
    yield on_road


def require_tickets_used(section: SectionView, order: act.Authorise) -> None:
    if not section.layout.detail.tickets:
        message = f"{section.layout.title} has no tickets."
        raise Refusal("S2", message, f"Give {order.train} the train staff.")


BOOK = Book(
    handlers={**pilots.HANDLERS, act.Send: send},
    authorities={
        Authority.STAFF: with_staff,
        Authority.TICKET: on_ticket,
        Authority.PILOT: pilots.with_pilot,
        Authority.POSSESSION: into_possession,
    },
    vet=vet,
)
