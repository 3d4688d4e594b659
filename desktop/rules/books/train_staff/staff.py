"""The ordinary train staff and paper tickets (S1 to S4, L4)."""

from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.books import pilots
from desktop.rules.books.train_staff import stations
from desktop.rules.common import tokens
from desktop.rules.common.authorities import authorise
from desktop.rules.common.closed_stations import left_behind_by
from desktop.rules.common.guards import (
    occupant_of,
    require_clear,
    require_lying_at,
    require_no_doubt,
)
from desktop.rules.common.movements import depart
from desktop.rules.common.warnings import untold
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
    require_end_to_end(section, order)
    require_lying_at(section, STAFF, order.origin, "S2")
    return Grant(forms=(FormKind.TICKET,))


def vet(section: SectionView, order: act.Authorise) -> None:
    if order.authority is not Authority.ASSIST:
        require_clear(section, "S1", besides=left_behind_by(section, order))


def send(section: SectionView, order: act.Send) -> Decision:
    on_road = tokens.dispatch(section, order)
    require_clear(section, "S3", besides=[order.to])
    yield on_road


def report_departure(section: SectionView, report: act.ReportDeparture) -> Decision:
    """S4: what the stationmaster did is judged as if control had been asked first."""
    require_stationmasters(section, report)
    require_no_doubt(section)
    events = list(authorise(section, report.order, BOOK, printed=False))
    read_back = ev.AuthorityReadBack(report.train)
    leaving = act.Depart(report.train, section=report.section)
    events += [read_back, *depart(section.after([*events, read_back]), leaving)]
    yield from events
    unwarned = section.after([*events, news := ev.LeftUnwarned(report.train)])
    if not report.warned and untold(unwarned, occupant_of(unwarned, report.train)):
        yield news


def require_stationmasters(section: SectionView, report: act.ReportDeparture) -> None:
    if not section.state.network.line(section.layout.line).stationmasters:
        message = f"The {section.layout.line} is not worked by stationmasters."
        raise Refusal("S4", message, "Only control gives an authority on it.")
    if report.authority not in (Authority.STAFF, Authority.TICKET):
        raise Refusal("S4", "A stationmaster gives only the train staff or a ticket.")


def require_tickets_used(section: SectionView, order: act.Authorise) -> None:
    if not section.layout.detail.tickets:
        message = f"{section.layout.title} has no tickets."
        raise Refusal("S2", message, f"Give {order.train} the train staff.")


def require_end_to_end(section: SectionView, order: act.Authorise) -> None:
    for place in {order.origin, order.to} - {*section.layout.ends}:
        rule = "L4" if place in section.layout.sidings else "L2"
        message = f"A ticket is no authority to or from {section.name(place)}."
        raise Refusal(rule, message, f"Give {order.train} the train staff.")


BOOK = Book(
    handlers={
        **pilots.HANDLERS,
        **stations.HANDLERS,
        act.Send: send,
        act.ReportDeparture: report_departure,
    },
    authorities={
        Authority.STAFF: with_staff,
        Authority.TICKET: on_ticket,
        Authority.PILOT: pilots.with_pilot,
        Authority.POSSESSION: into_possession,
    },
    vet=vet,
)
