"""Network Rail Sectional Appendix GW178, train staff and ticket (T1 to T5)."""

from desktop.railway.tokens import STAFF, TICKET
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.books import pilots
from desktop.rules.common import tokens
from desktop.rules.common.guards import (
    require_clear,
    require_end,
    require_lying_at,
    require_no_possession,
    require_token_is,
)
from desktop.rules.common.work_on_track import into_possession
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import listed

# Authorities


def with_staff(section: SectionView, order: act.Authorise) -> Grant:
    pilots.require_no_pilot(section)
    taken = (STAFF, TICKET) if order.carry == TICKET else (STAFF,)
    for item in taken:
        require_lying_at(section, item, order.origin, "T2")
    return Grant(taken)


def with_ticket(section: SectionView, order: act.Authorise) -> Grant:
    pilots.require_no_pilot(section)
    require_lying_at(section, TICKET, order.origin, "T2")
    require_staff_at_this_end(section, order.origin)
    return Grant((TICKET,))


def vet(section: SectionView, order: act.Authorise) -> None:
    require_end(section, order.origin)
    require_end(section, order.to)
    if order.authority is not Authority.ASSIST:
        require_clear(section, "T1")
    require_direct_speech(section, order)


def why_speak_directly(section: SectionView, order: act.Authorise) -> str:
    """T5: why the shunter may not pass this order on; nothing if the shunter may."""
    if order.authority is Authority.ASSIST:
        return "it is going in to remove a train"
    if order.caution:
        return "it must proceed at caution"
    if section.current.worksites or section.current.blocked:
        return "it must be warned of work or an obstruction on the line"
    if section.current.conditions:
        return "it must be told of the conditions on the line"
    if order.examines_the_line:
        return "it is to examine the line"
    return section.current.speak_directly


def stranding_warning(section: SectionView, order: act.Authorise) -> str:
    """T2: who would be left with no way to follow. This warns, and refuses nothing."""
    left = [train for train in section.standing_at(order.origin) if train != order.train]
    if order.authority is not Authority.STAFF or order.to == order.origin:
        return ""
    origin = section.name(order.origin)
    if left:
        return f"This strands {listed(left)} at {origin} until the train staff comes back."
    ticket = section.token(TICKET)
    waiting = section.standing_at(section.layout.other_end(order.origin))
    if waiting and ticket and ticket.place == order.origin and order.carry != TICKET:
        return (
            f"The ticket stays at {origin}, so of {listed([*waiting, order.train])} only one "
            "can come back: the others will be stranded."
        )
    return ""


def require_staff_at_this_end(section: SectionView, entry: str) -> None:
    staff = section.token(STAFF)
    if not staff or staff.whereabouts is Whereabouts.ON_ROAD or staff.place != entry:
        remedy = "The ticket is used only from the end where the staff is, and can be seen."
        raise Refusal("T2", section.token_sentence(STAFF), remedy)


def require_direct_speech(section: SectionView, order: act.Authorise) -> None:
    if order.via == "shunter" and (why := why_speak_directly(section, order)):
        message = f"The shunter may not pass this on to {order.train}, because {why}."
        raise Refusal("T5", message, "Speak to the driver yourself.")


# The cabinet


def withdraw(section: SectionView, order: act.Withdraw) -> Decision:
    require_cabinet_item(section, order)
    require_no_possession(section)
    require_token_is(section, order.item, Whereabouts.IN_LOCK, "T3")
    yield ev.TokenMoved(Token(order.item, Whereabouts.HELD, section.layout.cabinet))


def replace(section: SectionView, order: act.Replace) -> Decision:
    require_cabinet_item(section, order)
    require_no_possession(section)
    require_lying_at(section, order.item, section.layout.cabinet, "T3")
    yield ev.TokenMoved(Token(order.item, Whereabouts.IN_LOCK, section.layout.cabinet))


def send(section: SectionView, order: act.Send) -> Decision:
    on_road = tokens.dispatch(section, order)
    require_end(section, order.to)
    require_clear(section, "T3")
    yield on_road


def require_cabinet_item(section: SectionView, order: act.LockAction) -> None:
    if order.item not in (STAFF, TICKET):
        raise Refusal("T3", "Say whether the train staff or the ticket is meant.")
    if order.at not in ("", section.layout.cabinet):
        raise Refusal("T3", f"The only cabinet is at {section.name(section.layout.cabinet)}.")


BOOK = Book(
    handlers={
        act.Withdraw: withdraw,
        act.Replace: replace,
        act.Send: send,
        **pilots.HANDLERS,
    },
    authorities={
        Authority.STAFF: with_staff,
        Authority.TICKET: with_ticket,
        Authority.PILOT: pilots.with_pilot,
        Authority.POSSESSION: into_possession,
    },
    vet=vet,
)
