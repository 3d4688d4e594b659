"""Tokens off the rails: on the road, lost and found (G5, G14)."""

from desktop.railway.tokens import TokenId, home_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Grant, Handlers
from desktop.rules.common.guards import (
    require_approval,
    require_clear,
    require_no_possession,
    require_no_unused_ticket,
    require_stop,
    require_token_is,
    token_of,
)
from desktop.rules.common.news import outdate_unused
from desktop.rules.refusal import Refusal
from desktop.rules.state import Token, Whereabouts
from desktop.rules.view import SectionView


def dispatch(section: SectionView, order: act.Send) -> ev.TokenMoved:
    """Put a token on the road, once the conditions that every book shares are met."""
    token = token_of(section, order.item, "G4")
    require_stop(section, order.to)
    require_no_possession(section)
    require_no_unused_ticket(section)
    require_ready_to_send(section, token, order.to)
    return ev.TokenMoved(Token(token.item, Whereabouts.ON_ROAD, token.place, bound_for=order.to))


def receive(section: SectionView, report: act.Receive) -> Decision:
    token = token_of(section, report.item, "G4")
    require_token_is(section, token.item, Whereabouts.ON_ROAD, "G4", "It has not been sent.")
    yield ev.TokenMoved(Token(token.item, Whereabouts.HELD, token.bound_for))


def lose(section: SectionView, report: act.Lose) -> Decision:
    token = token_of(section, report.item, "G14")
    require_not_already_lost(section, token)
    yield ev.TokenMoved(Token(token.item, Whereabouts.LOST, damaged=report.damaged))
    fate = "damaged" if report.damaged else "lost"
    yield from outdate_unused(section, f"{section.token_name(token.item)} has been {fate} since")


def find(section: SectionView, report: act.Find) -> Decision:
    require_token_is(section, report.item, Whereabouts.LOST, "G14", "It was not reported lost.")
    require_stop(section, report.at)
    yield from turn_up(section, report.item, report.at)
    if report.renewed:
        yield ev.TokenRenewed(report.item)
    yield from outdate_unused(section, f"{section.token_name(report.item)} has been found since")


def turn_up(section: SectionView, item: TokenId, at: str) -> Decision:
    yield ev.TokenMoved(Token(item, Whereabouts.HELD, at))
    if home_of(item) in section.current.cut_out:
        yield ev.ContactRestored(home_of(item))


def retire(section: SectionView, report: act.Retire) -> Decision:
    require_original_missing(section, report.item)
    yield ev.OriginalRetired(report.item)


def by_special_arrangement(section: SectionView, order: act.Authorise) -> Grant:
    require_a_lost_token(section)
    require_approval(section, order.approved_by, "G14")
    require_clear(section, "G14")
    return Grant()


def require_ready_to_send(section: SectionView, token: Token, to: str) -> None:
    if not token.lying or token.place == to:
        remedy = "Only a token that is in hand somewhere else can be sent."
        raise Refusal("G4", section.token_sentence(token.item), remedy)


def require_not_already_lost(section: SectionView, token: Token) -> None:
    if token.whereabouts is Whereabouts.LOST:
        raise Refusal("G14", f"That is already known. {section.token_sentence(token.item)}")


def require_original_missing(section: SectionView, item: TokenId) -> None:
    if item not in section.current.renewed:
        raise Refusal("G14", f"No original of {section.token_name(item)} is missing.")


def require_a_lost_token(section: SectionView) -> None:
    if not section.lost:
        message = "No token is lost or damaged."
        raise Refusal("G14", message, "Special arrangements are only for when one is.")


HANDLERS: Handlers = {act.Receive: receive, act.Lose: lose, act.Find: find, act.Retire: retire}
