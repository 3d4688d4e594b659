"""Tokens off the rails: on the road, lost and found (G5, G14), and handed in (G15)."""

from collections.abc import Sequence

from desktop.railway.tokens import STAFF, TICKET, TokenId, half_of, home_of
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
from desktop.rules.state import Token, UnexpectedToken, Whereabouts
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


def hand_in(
    section: SectionView, trains: Sequence[str], at: str, listed: Sequence[TokenId] | None = None
) -> Decision:
    """G15: what the trains really gave up at `at`. With nothing `listed`, it is as expected."""
    expected = [item for train in trains for item in section.carried_by(train)]
    given = expected if listed is None else handed_in(section, trains, listed)
    for item in expected:
        if item not in given:
            yield ev.TokenMoved(Token(item, Whereabouts.LOST))
    for item in given:
        if section.token(item):
            yield from turn_up(section, item, at)
        elif home_of(item) in section.plan.ends and section.token(STAFF) and STAFF not in given:
            yield ev.TokenMoved(Token(STAFF, Whereabouts.LOST, damaged=True))  # It has come apart.
        if item not in expected:
            yield ev.TokenUnexpected(UnexpectedToken(item, trains[0], at))
    if set(given) != set(expected):
        yield from outdate_unused(section, f"{trains[0]} has arrived with the wrong tokens since")


def handed_in(
    section: SectionView, trains: Sequence[str], listed: Sequence[TokenId]
) -> list[TokenId]:
    """What is listed, as the desk counts tokens: a paper ticket is none, and a staff may be two."""
    movements = filter(None, map(section.movement, trains))
    paper = any(each.on_paper_ticket for each in movements)
    items = [item for item in listed if not (paper and item == TICKET)]
    if STAFF in items and not section.token(STAFF):
        items = [*(item for item in items if item != STAFF), *map(half_of, section.plan.ends)]
    return list(dict.fromkeys(items))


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
