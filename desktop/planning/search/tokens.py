"""Getting the staff from each train through a section to the next (P3).

Who takes what follows from the order of the trains. A metal ticket is kept with the staff
whenever it can be, so all that has to be remembered is whether it is in hand.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from desktop.planning.search.problem import Leg, Slot, Track, Worked


def by_road(track: Track, before: Leg) -> int:
    """How long after a train leaves the next may, with a token sent by road between them."""
    return before.minutes + 1 + track.road_minutes + 1


def time_for_road(track: Track, before: Slot, after: Slot) -> bool:
    return bool(track.road_minutes) and after[0] - before[0] >= by_road(track, before[1])


def pass_on(track: Track, before: Leg, in_hand: bool, after: Leg, road: bool) -> bool | None:
    """Whether `after` has the ticket in hand too; None if it cannot have the staff."""
    if road or track.worked is Worked.FREELY or not before.destination:
        return True
    if before.destination == after.origin:
        return in_hand or before.origin != before.destination
    if before.origin != after.origin or track.worked is Worked.BY_STAFF_ALONE:
        return None
    if track.worked is Worked.BY_PAPER_TICKET:
        return True
    return False if in_hand else None


def first_stranded(track: Track, order: Sequence[Slot]) -> tuple[int, int] | None:
    """The first that cannot have the staff, after the earliest whose time bears on that."""
    in_hand: bool | None = track.ticket_in_hand
    since = 0
    for index, (before, after) in enumerate(pairwise(order), 1):
        road = time_for_road(track, before, after)
        in_hand = pass_on(track, before[1], bool(in_hand), after[1], road)
        if in_hand is None:
            return since, index
        if in_hand:
            since = index
    return None


def road_journeys(track: Track, order: Sequence[Slot]) -> tuple[int, ...] | None:
    """The fewest trains that must each have a journey by road before them; None if none will do."""
    fewest: dict[bool, tuple[int, ...]] = {track.ticket_in_hand: ()}
    for index, (before, after) in enumerate(pairwise(order), 1):
        ways = [
            (then, journeys)
            for in_hand, journeys in fewest.items()
            if (then := pass_on(track, before[1], in_hand, after[1], False)) is not None
        ]
        if time_for_road(track, before, after):
            ways.append((True, (*min(fewest.values(), key=len), index)))
        fewest = {}
        for in_hand, journeys in ways:
            if in_hand not in fewest or len(journeys) < len(fewest[in_hand]):
                fewest[in_hand] = journeys
        if not fewest:
            return None
    return min(fewest.values(), key=len)


def windows(
    track: Track, order: Sequence[Slot], index: int, leg: Leg, end: int
) -> Iterator[tuple[int, int]]:
    """From when to when a leg could leave, to go in at `index` and strand nobody."""
    left, before = order[index - 1]
    in_hand = _in_hand(track, order, index - 1)
    for road_before in (False, True) if track.road_minutes else (False,):
        own = pass_on(track, before, in_hand, leg, road_before)
        if own is None:
            continue
        first = left + (by_road(track, before) if road_before else before.headway(leg))
        if index == len(order):
            yield first, end
            return
        leaves, after = order[index]
        if _carries_on(track, order, index, pass_on(track, leg, own, after, False)):
            yield first, leaves - leg.headway(after)
            return
        if track.road_minutes:
            yield first, leaves - by_road(track, leg)


def _in_hand(track: Track, order: Sequence[Slot], index: int) -> bool:
    if track.worked is not Worked.BY_METAL_TICKET or index == 0:
        return track.ticket_in_hand
    before, after = order[index - 1 : index + 1]
    road = time_for_road(track, before, after)
    if before[1].origin == before[1].destination:
        return bool(pass_on(track, before[1], _in_hand(track, order, index - 1), after[1], road))
    return bool(pass_on(track, before[1], True, after[1], road))


def _carries_on(track: Track, order: Sequence[Slot], index: int, in_hand: bool | None) -> bool:
    while in_hand is False and index + 1 < len(order):
        before, after = order[index : index + 2]
        in_hand = pass_on(track, before[1], False, after[1], time_for_road(track, before, after))
        index += 1
    return in_hand is not None
