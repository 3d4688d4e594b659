"""Taking stock: the whole section is stated afresh, and its doubts end (D3)."""

from collections.abc import Callable, Collection, Iterator
from itertools import count

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Decision
from desktop.rules.common.news import outdate_unused
from desktop.rules.common.positions import between
from desktop.rules.common.trains import close_restraint
from desktop.rules.hazards import Condition, Danger, Hazard, Worksite
from desktop.rules.refusal import Refusal
from desktop.rules.state import SPOKEN_RESTRAINT, Claim, Movement, Post, SectionState
from desktop.rules.view import SectionView
from desktop.rules.wrong.stock_tokens import count_tokens
from desktop.rules.wrong.stock_trains import clear_absent, place_present


def take_stock(
    section: SectionView, stock: act.TakeStock, book: Book, together: Collection[str]
) -> Decision:
    """`together` has every section that this stocktaking counts."""
    for do in stock.denied:
        require_an_action(do)
    before = section
    stages: list[Callable[[SectionView], Decision]] = [
        lambda now: count_tokens(now, stock),
        book.after_stock,
        lambda now: clear_absent(now, stock, together),
        lambda now: outdate_unused(now, "stock has been taken since"),
        lambda now: place_present(before, now, stock),
        lambda now: _count_posts(now, stock.posts),
        lambda now: _authorities_waiting(before, now),
    ]
    for stage in stages:
        yield from (events := list(stage(section)))
        section = section.after(events)
    for claim in claims(section):
        settle = _deny if claim.do in stock.denied else _uphold
        yield from (events := list(settle(section, claim)))
        section = section.after(events)
    yield ev.StockTaken()


def claims(section: SectionView) -> list[Claim]:
    return list(dict.fromkeys(each.claim for each in section.current.doubts if each.claim))


def with_posts(section: SectionView, changes: list[ev.Event]) -> Decision:
    """Posts come or go under running trains. Each holds every new block that overlaps its old."""
    yield from changes
    after = section.after(changes)
    for movement in section.running:
        blocks = _blocks_now(section, after, movement) if movement.departed else (0, 0, 0)
        if blocks != (movement.rear, movement.head, movement.front):
            yield ev.BlocksHeld(movement.train, *blocks)


def _blocks_now(
    before: SectionView, after: SectionView, movement: Movement
) -> tuple[int, int, int]:
    old, new = before.route(movement), after.route(movement)

    def overlapping(block: int) -> list[int]:
        stretch = between(before, *old[block : block + 2])
        return [n for n in range(len(new) - 1) if between(after, *new[n : n + 2]).overlaps(stretch)]

    rear, head, front = map(overlapping, (movement.rear, movement.head, movement.front))
    return min(rear, default=0), min(head, default=0), max(front, default=0)


def _count_posts(section: SectionView, manned: Collection[str] | None) -> Decision:
    if manned is None:
        return ()
    reported = {each.post.site: each.post for each in section.current.doubts if each.post}
    changes: list[ev.Event] = [
        ev.PostRemoved(post.site) for post in section.current.posts if post.site not in manned
    ]
    for site in dict.fromkeys(manned):
        require_post_site(section, site)
        if not section.post(site):
            changes.append(ev.PostEstablished(reported.get(site) or Post(site)))
    return with_posts(section, changes)


def _authorities_waiting(before: SectionView, section: SectionView) -> Decision:
    """D1: each stands until it is cancelled."""
    given = {
        each.authority.train: each.authority for each in before.current.doubts if each.authority
    }
    for train, movement in given.items():
        if train in section.state.trains and not section.movement(train):
            yield ev.MovementAuthorised(replace(movement, assisting=""))


def _uphold(section: SectionView, claim: Claim) -> Decision:
    current, train = section.current, section.state.trains.get(claim.name)
    if claim.in_force:
        return
    if claim.do == act.TakePossession.do and current.possession != claim.name:
        yield ev.PossessionTaken(held_by_both(current.possession, claim.name))
        yield from (ev.PossessionSurrounds(e.train) for e in current.occupants if e.failed)
    if claim.do == act.AppointPilot.do and current.pilot != claim.name:
        yield ev.PilotAppointed(held_by_both(current.pilot, claim.name))
    if claim.do == act.Restrain.do and train and not train.restraint:
        yield ev.TrainRestrained(train.id, SPOKEN_RESTRAINT)
    if claim.worksite:
        yield from worksite_too(current, claim.worksite)
    if claim.condition:
        yield from condition_too(current, claim.condition)


def held_by_both(holder: str, other: str) -> str:
    """Two people believe that they hold one duty, and it does not end until both give it up."""
    return f"{holder} and {other}" if holder else other


def worksite_too(current: SectionState, worksite: Worksite) -> Decision:
    """Another worksite may have taken its name."""
    if worksite not in current.worksites:
        taken = {each.name for each in current.worksites}
        name = next(each for each in _names_like(worksite.name) if each not in taken)
        yield ev.WorksiteAdded(replace(worksite, name=name))


def condition_too(current: SectionState, condition: Condition) -> Decision:
    """If another has its name, both stand until somebody says which is true."""
    standing = current.condition(condition.danger)
    if standing != condition and not (standing and condition.kind is Hazard.CROSSING):
        names = _names_like(condition.name)
        name = next(each for each in names if not current.condition(Danger(condition.kind, each)))
        yield ev.ConditionSet(replace(condition, name=name))


def _deny(section: SectionView, claim: Claim) -> Decision:
    if not claim.in_force:
        return
    train = section.state.trains.get(claim.name)
    if claim.do == act.Restrain.do and train and train.restraint == claim.form:
        yield ev.RestraintLifted(train.id)
        yield from close_restraint(section.state, train)
    if claim.worksite and claim.worksite in section.current.worksites:
        yield ev.WorksiteRemoved(claim.worksite.name)
    if claim.condition and claim.condition in section.current.conditions:
        yield ev.ConditionRemoved(claim.condition.danger)


def _names_like(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name} ({number})" for number in count(2))


def require_post_site(section: SectionView, site: str) -> None:
    if section.layout.post_site(site) is None:
        raise Refusal(
            "D3", f"{section.name(site)} is not a block post site in {section.layout.title}."
        )


def require_an_action(do: str) -> None:
    if do not in act.ACTIONS:
        raise Refusal("G0", f"There is no action called “{do}”.")
