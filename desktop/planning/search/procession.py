"""Times for trains that there was no time to plan: each goes after everything before it.

No train is fitted into a gap, so this takes as long for the last train as for the first.
"""

from collections import deque
from operator import itemgetter
from typing import NamedTuple

from desktop.planning.search.problem import Duty, Leg, Problem, Times
from desktop.planning.search.tokens import by_road, pass_on


class _Last(NamedTuple):
    """The last train through a section."""

    leaves: int
    leg: Leg
    ticket_in_hand: bool


def in_procession(problem: Problem, begun: Times) -> Times | None:
    """Adds the duties that have no times. None if one of them cannot go this way."""
    times, waiting = dict(begun), dict[tuple[tuple[str, str], ...], deque[Duty]]()
    for duty in (each for each in problem.duties if len(begun[each]) < len(each.legs)):
        if begun[duty] or duty.since is not None:
            return None
        # Trains with the same run follow each other closely, so they go together.
        run = tuple((leg.origin, leg.destination) for leg in duty.legs)
        waiting.setdefault(run, deque()).append(duty)
    last, vacated = _as_left(problem, begun)
    moved = True
    while moved:
        moved = False
        for _, duties in sorted(waiting.items(), key=itemgetter(0)):
            while duties and (leaving := _behind(problem, duties[0], last, vacated)):
                times[duties.popleft()], moved = leaving, True
    return None if any(waiting.values()) else times


def _as_left(problem: Problem, times: Times) -> tuple[dict[str, _Last], dict[str, int]]:
    """Each section's last train, and the last minute at which each place has one."""
    last = {key: _Last(*track.ahead, track.ticket_in_hand) for key, track in problem.tracks.items()}
    vacated = dict.fromkeys(problem.roads, -1)
    slots = (slot for duty, each in times.items() for slot in zip(each, duty.legs, strict=False))
    for leaves, leg in sorted(slots, key=itemgetter(0)):
        before = last[leg.section]
        track = problem.tracks[leg.section]
        in_hand = pass_on(track, before.leg, before.ticket_in_hand, leg, road=False)
        last[leg.section] = _Last(leaves, leg, in_hand is not False)
        vacated[leg.origin] = max(vacated[leg.origin], leaves)
        vacated[leg.destination] = max(vacated[leg.destination], leaves + leg.minutes)
    return last, vacated


def _behind(
    problem: Problem, duty: Duty, last: dict[str, _Last], vacated: dict[str, int]
) -> tuple[int, ...]:
    """Nothing, and no change, if it cannot have a staff or a road."""
    own_last, own_vacated = dict[str, _Last](), dict[str, int]()
    times, arrives = [], vacated[duty.legs[0].origin] + 1
    for leg in duty.legs:
        track, before = problem.tracks[leg.section], own_last.get(leg.section, last[leg.section])
        in_hand = pass_on(track, before.leg, before.ticket_in_hand, leg, road=False)
        has_roads = problem.roads[leg.origin] and problem.roads[leg.destination]
        if not has_roads or (in_hand is None and not track.road_minutes):
            return ()
        gap = by_road(track, before.leg) if in_hand is None else before.leg.minutes + 1
        room = vacated[leg.destination] + 1 - leg.minutes
        leaves = max(leg.ready, arrives + leg.stop, before.leaves + gap, room)
        times.append(leaves)
        arrives = leaves + leg.minutes
        own_last[leg.section] = _Last(leaves, leg, in_hand is not False)
        own_vacated |= {leg.origin: leaves, leg.destination: arrives}
    last |= own_last
    vacated |= own_vacated
    return tuple(times)
