"""ARTC ANPR 723, block posts (B1, B2, B4), and the manual block working they can divide (B5)."""

from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Grant, Handlers
from desktop.rules.common.boundaries import opposed_at
from desktop.rules.common.guards import (
    require_clear,
    require_end,
    require_no_possession,
    require_no_post,
    require_token_is,
    require_working,
)
from desktop.rules.refusal import Refusal
from desktop.rules.state import PILOT_STAFF_WORKING, Post, Whereabouts, Working
from desktop.rules.view import SectionView


def await_post(section: SectionView, order: act.AwaitPost) -> Decision:
    _check_post_may_go_in(section, order.at)
    require_no_post_awaited(section)
    yield ev.PostAwaited(order.at)


def _check_post_may_go_in(section: SectionView, site: str) -> None:
    require_vacant_site(section, site)
    remedy = "A block post needs pilot staff working or manual block working."
    require_working(section, (*PILOT_STAFF_WORKING, Working.MANUAL_BLOCK), "B1", remedy)
    require_clear(section, "B1")


def establish_post(section: SectionView, order: act.EstablishPost) -> Decision:
    _check_post_may_go_in(section, order.at)
    for end in filter(None, (order.origin, order.first_from)):
        require_end(section, end)
    require_first_movement_served(section, order)
    yield ev.PostEstablished(
        Post(order.at, order.origin, order.first_from, order.by, order.phone, order.warning_signs)
    )


def tell_post(section: SectionView, order: act.TellPost) -> Decision:
    require_established(section, order.at)
    require_end(section, order.next_from)
    require_none_still_to_pass(section, order.at, order.next_from)
    yield ev.PostTold(order.at, order.next_from)


def recall_post(section: SectionView, order: act.RecallPost) -> Decision:
    require_established(section, order.at)
    require_no_post_awaited(section)
    require_clear(section, "B4")
    yield ev.PostAwaited(order.at)


def remove_post(section: SectionView, order: act.RemovePost) -> Decision:
    require_post(section, order.at)
    require_clear(section, "B4")
    yield ev.PostRemoved(order.at)


def begin_manual_block(section: SectionView, order: act.BeginManualBlock) -> Decision:
    require_end(section, order.origin)
    require_no_possession(section)
    require_working(section, (Working.NORMAL,), "B5", "That working must end first.")
    require_clear(section, "B5")
    for end in section.layout.ends:
        remedy = "Both half-staffs must be in their locks."
        require_token_is(section, half_of(end), Whereabouts.IN_LOCK, "B5", remedy)
    yield ev.WorkingChanged(Working.MANUAL_BLOCK, order.origin)


def end_manual_block(section: SectionView, _: act.EndManualBlock) -> Decision:
    require_working(section, (Working.MANUAL_BLOCK,), "B5", "There is no manual block to end.")
    require_clear(section, "B5")
    require_no_post(section, "B5")
    yield ev.WorkingChanged(Working.NORMAL)


def on_manual_block(section: SectionView, order: act.Authorise) -> Grant:
    require_working(section, (Working.MANUAL_BLOCK,), "B5", "Begin manual block working first.")
    require_block_direction(section, order.origin)
    return Grant()


def require_vacant_site(section: SectionView, site: str) -> None:
    if section.layout.post_site(site) is None:
        message = f"{section.name(site)} is not a block post site in {section.layout.title}."
        raise Refusal("B1", message, "A post stands only at a designated site.")
    if section.post(site):
        raise Refusal("B1", f"There is already a block post at {section.name(site)}.")


def require_first_movement_served(section: SectionView, order: act.EstablishPost) -> None:
    if order.origin and order.first_from not in ("", order.origin):
        message = f"The post is to serve only trains from {section.name(order.origin)}."
        raise Refusal("B1", message, "Its first movement must be from there too.")


def require_post(section: SectionView, site: str) -> None:
    if section.post(site) is None and site not in section.current.posts_awaited:
        raise Refusal("B4", f"There is no block post at {section.name(site)}.")


def require_established(section: SectionView, site: str) -> None:
    if section.post(site) is None:
        raise Refusal("B2", f"No block post is working at {section.name(site)}.")


def require_none_still_to_pass(section: SectionView, site: str, next_from: str) -> None:
    for movement in opposed_at(section, site, next_from):
        raise Refusal(
            "B2",
            f"{movement.train}, from {section.name(movement.origin)}, has yet to pass "
            f"{section.name(site)}.",
            "The post must go on protecting against it until it has passed.",
        )


def require_no_post_awaited(section: SectionView) -> None:
    for site in section.current.posts_awaited:
        if section.post(site):
            message = f"The block post at {section.name(site)} is being removed."
            raise Refusal("B4", message, "Wait until its protection is reported taken up.")
        message = f"The block post at {section.name(site)} is not ready yet."
        raise Refusal("B1", message, "Wait until it is established, or call it off.")


def require_block_direction(section: SectionView, origin: str) -> None:
    if origin != section.current.entry:
        message = f"Manual block working runs only from {section.name(section.current.entry)}."
        raise Refusal("B5", message, "End it, and begin again from the other end.")


def require_no_manual_block(section: SectionView) -> None:
    if section.current.working is Working.MANUAL_BLOCK:
        message = "The half-staffs stay in their locks during manual block working."
        raise Refusal("B5", message, "End manual block working first.")


HANDLERS: Handlers = {
    act.AwaitPost: await_post,
    act.EstablishPost: establish_post,
    act.TellPost: tell_post,
    act.RecallPost: recall_post,
    act.RemovePost: remove_post,
    act.BeginManualBlock: begin_manual_block,
    act.EndManualBlock: end_manual_block,
}
