"""Bettering a schedule by taking a few trains out and putting them back in another order.

This is large neighbourhood search, with annealing: early on, it also takes changes for the worse.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from heapq import heapify, heappop, heappush
from math import log
from random import Random

from desktop.planning.search.neighbours import in_each_others_way
from desktop.planning.search.problem import Duty
from desktop.planning.search.schedule import STRANDED, Schedule

Progress = Callable[[], float]
"""How much of the time has gone, from 0 to 1."""

_MOST_TAKEN_OUT = 7
_LOOKING_BACK = 60
_SPREADS = (30, 120, 10_000)
"""By how many minutes chance may change whose turn it is."""
_WHOLE_RUNS, _DAWDLING = 0.05, 0.3
_COOLING = 0.2


def improvements(
    start: Schedule, progress: Progress, random: Random, heat: float
) -> Iterator[Schedule]:
    """Each is as cheap as any before it. `heat` is a bearable worsening, in sections' times."""
    problem, current = start.problem, start
    costs = {duty: start.cost_of(duty) for duty in problem.duties}
    cost = least = sum(costs.values())
    legs = [leg for duty in problem.duties for leg in duty.legs]
    hottest = heat * sum(leg.minutes for leg in legs) / len(legs)
    while (gone := progress()) < 1:
        cuts = _cuts(current, random)
        slack = -hottest * _COOLING**gone * log(1 - random.random())
        allowed = sum(costs[duty] for duty in cuts) + slack
        trial = current.copy()
        for duty, keep in cuts.items():
            trial.cut(duty, keep)
        spent = _put_back(trial, list(cuts), allowed, random)
        changed = {leg.section for duty, keep in cuts.items() for leg in duty.legs[keep:]}
        if spent is None or any(trial.journeys_in(each) is None for each in changed):
            continue
        moved = any(trial.times[duty] != current.times[duty] for duty in cuts)
        cost += sum(spent[duty] - costs[duty] for duty in cuts)
        current, costs = trial, costs | spent
        if moved and cost <= least:
            least = cost
            yield current


def _cuts(schedule: Schedule, random: Random) -> dict[Duty, int]:
    """Some trains that are in each other's way, and how many legs each is to keep."""
    duties, moment = in_each_others_way(schedule, random.randint(1, _MOST_TAKEN_OUT), random)
    if random.random() < _WHOLE_RUNS:
        return dict.fromkeys(duties, 0)
    moment -= int(random.expovariate(1 / _LOOKING_BACK))
    return {duty: bisect_left(schedule.times[duty], moment) for duty in duties}


def _put_back(
    schedule: Schedule, duties: list[Duty], allowed: float, random: Random
) -> dict[Duty, int] | None:
    """What each duty now costs, or None if that is more in all than is allowed."""
    spent = {duty: schedule.cost_of(duty) % STRANDED for duty in duties}
    spread = random.choice(_SPREADS)
    bias = [spread * random.random() for _ in duties]
    queue = [
        (duty.legs[len(schedule.times[duty])].ready + bias[rank], rank)
        for rank, duty in enumerate(duties)
        if not schedule.finished(duty)
    ]
    heapify(queue)
    stuck: list[tuple[float, int]] = []
    while queue:
        _, rank = turn = heappop(queue)
        duty = duties[rank]
        upto = duty.stages[len(schedule.times[duty])]
        if not schedule.advance(duty, upto, dawdle=random.random() < _DAWDLING):
            stuck.append(turn)
            continue
        spent[duty] = schedule.cost_of(duty) % STRANDED
        if sum(spent.values()) > allowed:
            return None
        if not schedule.finished(duty):
            stuck.append((duty.legs[upto].ready + bias[rank], rank))
        while stuck:
            heappush(queue, stuck.pop())
    spent = {duty: schedule.cost_of(duty) for duty in duties}
    return spent if sum(spent.values()) <= allowed and all(map(schedule.park, duties)) else None
