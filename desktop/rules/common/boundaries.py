"""Passing a block post or an intermediate signal (B2, B3)."""

from collections.abc import Iterable

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import (
    movement_of,
    require_departed,
    require_end,
    require_line_open,
    require_no_doubt,
    require_no_possession,
    require_no_stray,
    require_not_assisting,
    require_time_of_day,
    require_unrestrained,
)
from desktop.rules.common.news import outdate_unused
from desktop.rules.common.positions import between, held, side_of
from desktop.rules.common.warnings import (
    intrudes_on_possession,
    require_block_of_its_own,
    require_none_authorised_against,
    tell_crew,
)
from desktop.rules.refusal import Refusal
from desktop.rules.state import Movement, Post
from desktop.rules.view import SectionView


def proceed(section: SectionView, order: act.Proceed) -> Decision:
    movement = _under_way(section, order)
    require_not_failed(movement)
    require_next_boundary(section, movement, order.at)
    require_not_yet_let_past(section, movement, order.at)
    yield from _enter_next_block(section, movement, order.at)
    yield from tell_crew(section, movement.train)


def pass_complete(section: SectionView, report: act.Pass) -> Decision:
    """It is taken from a failed train too, since a report can come late."""
    movement = _under_way(section, report)
    route, train = section.route(movement), movement.train
    taken_back = not report.tail_marker and report.at in route[1 : movement.rear + 1][-1:]
    # Its tail may have been seen after all, or it may have gone back to recouple and come again.
    fresh = report.tail_marker or report.at != movement.tail_missed_at
    again = report.at in tail_unseen_at(section, movement) + may_pass_again(section, movement)
    if not (taken_back or (fresh and again)):
        require_next_boundary(section, movement, report.at)
    block = route.index(report.at)
    head, front = max(block, movement.head), max(block, movement.front)
    if block > movement.front:
        yield from _passed_unasked(section, movement, report.at)
    yield (ev.BoundaryPassed if report.tail_marker else ev.TailMissed)(train, report.at)
    rear = block if frees_block_behind(movement, report) else 0 if taken_back else movement.rear
    if not rear == head == front:
        yield ev.BlocksHeld(train, rear, head, front)
    if movement.failed or taken_back:
        yield from outdate_unused(section, f"there has been more news of {train} since")
    if report.next_from and section.post(report.at):
        require_end(section, report.next_from)
        yield ev.PostTold(report.at, report.next_from)
        if any(each != movement for each in opposed_at(section, report.at, report.next_from)):
            why = f"block post {section.name(report.at)} has been told the wrong direction since"
            yield from outdate_unused(section, why)


def frees_block_behind(movement: Movement, report: act.Pass) -> bool:
    return report.tail_marker and not movement.divided


def tail_unseen_at(section: SectionView, movement: Movement) -> list[str]:
    """The boundaries that a train has passed without being shown complete."""
    passed = section.route(movement)[movement.rear + 1 : movement.head + 1]
    return [] if movement.divided else passed


def may_pass_again(section: SectionView, movement: Movement) -> list[str]:
    """A shunt comes back past its posts, and a failed train may have been hauled back past them."""
    return section.route(movement)[1 : movement.head + 1] if movement.holds_all else []


def posts_to_pass(section: SectionView, movement: Movement) -> list[Post]:
    """Whichever direction they serve: a post's detonators lie in every train's way."""
    if movement.assistant or movement.rear_of or movement.setting_back:
        return []
    route = section.route(movement)
    reached = route[movement.head]
    ahead = between(section, reached, route[-1])
    return [
        post
        for post in section.current.posts
        if post.site != reached and ahead.covers(section.layout.km_of(post.site))
    ]


def opposed_at(section: SectionView, site: str, next_from: str) -> list[Movement]:
    """The movements that have yet to pass a post, and come from the other end than `next_from`."""
    return [
        movement
        for movement in section.current.movements
        if section.entry_of(movement) != next_from
        and any(post.site == site for post in posts_to_pass(section, movement))
    ]


def _under_way(section: SectionView, report: act.Proceed | act.Pass) -> Movement:
    movement = movement_of(section, report.train)
    require_departed(movement)
    require_not_assisting(movement)
    if report.stood:
        require_time_of_day(report.stood)
    return movement


def _passed_unasked(section: SectionView, movement: Movement, boundary: str) -> Decision:
    if movement.failed:
        # It passed before it failed, so nothing that has been done about the failure bears on it.
        require_block_ahead_clear(section, movement, boundary, section.running)
        yield ev.BlockEntered(movement.train, boundary)
        return
    try:
        yield from _enter_next_block(section, movement, boundary)
    except Refusal as refusal:
        remedy = f"{refusal.remedy} If it has already gone past, report it without authority."
        raise Refusal(refusal.rule, refusal.message, remedy) from None


def _enter_next_block(section: SectionView, movement: Movement, boundary: str) -> Decision:
    require_no_doubt(section)
    require_no_stray(section)
    require_line_open(section, movement.authority)
    if intrudes_on_possession(section, movement):
        require_no_possession(section)
    require_unrestrained(section, movement.train)
    require_going_forward(section, movement)
    require_posts_expecting(section, posts_to_pass(section, movement), section.entry_of(movement))
    require_block_ahead_clear(section, movement, boundary, section.current.movements)
    require_block_of_its_own(section, movement)
    require_none_authorised_against(section, movement)
    yield ev.BlockEntered(movement.train, boundary)


def require_not_failed(movement: Movement) -> None:
    if movement.failed:
        message = f"{movement.train} has failed, and passes no post or signal."
        raise Refusal("G11", message, "If it can move again, record that first.")


def require_going_forward(section: SectionView, movement: Movement) -> None:
    if movement.setting_back:
        message = f"{movement.train} has been told to set back to {section.name(movement.origin)}."
        raise Refusal("G17", message, "It must come out there.")


def require_next_boundary(section: SectionView, movement: Movement, boundary: str) -> None:
    expected = section.next_boundary(movement)
    if not expected or boundary != expected:
        ahead = section.name(expected or movement.destination)
        message = f"{movement.train} comes next to {ahead}, not {section.name(boundary)}."
        raise Refusal("B3", message, "Check which train and which place the report is about.")


def require_not_yet_let_past(section: SectionView, movement: Movement, boundary: str) -> None:
    if movement.front > movement.head:
        raise Refusal("B3", f"{movement.train} has already been let past {section.name(boundary)}.")


def require_posts_expecting(section: SectionView, posts: Iterable[Post], entry: str) -> None:
    for post in posts:
        if post.expects not in ("", entry):
            raise Refusal(
                "B2",
                f"Block post {section.name(post.site)} expects the next train from "
                f"{section.name(post.expects)}, and may not be protecting the other way.",
                f"Tell it that the next train is from {section.name(entry)}.",
            )


def require_block_ahead_clear(
    section: SectionView, movement: Movement, boundary: str, others: Iterable[Movement]
) -> None:
    block = between(section, boundary, section.route(movement)[movement.front + 2])
    for other in others:
        behind = other == movement or side_of(section, other, movement) == section.entry_of(
            movement
        )
        if not behind and held(section, other).overlaps(block):
            raise Refusal(
                "B3",
                f"{other.train} holds the block beyond {section.name(boundary)}.",
                f"Hold {movement.train} at Stop until {other.train} is complete beyond it.",
            )


HANDLERS: Handlers = {act.Proceed: proceed, act.Pass: pass_complete}
