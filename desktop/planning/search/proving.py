"""The cheapest times of all, by branch and bound. It finishes only on a small day.

Every leg leaves as early as it can. Wherever that breaks a rule, each way of putting it right is
tried in turn, and each is one or two conditions that a leg leaves so long after another.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from desktop.planning.search.problem import Leg, Problem, Times, Track, Worked
from desktop.planning.search.tokens import by_road, first_stranded


class OutOfTime(Exception):
    pass


class _After(NamedTuple):
    first: int
    then: int
    minutes: int


class _Moment(NamedTuple):
    """So long after a leg leaves."""

    leg: int
    minutes: int = 0


_Remedy = tuple[_After, ...]
_MIDNIGHT = 0
"""It is counted as a leg that leaves at minute 0, so that fixed times are moments too."""


class _Tried(NamedTuple):
    cost: int
    remedy: _Remedy
    times: list[int]


class Proof:
    def __init__(self, problem: Problem, to_beat: int, out_of_time: Callable[[], bool]) -> None:
        self.best: Times | None = None
        self._problem, self._to_beat, self._out_of_time = problem, to_beat, out_of_time
        self._legs = [Leg("", "", "", "", 0)]
        self._start = [0]
        self._in_section: dict[str, list[int]] = {}
        self._stays: dict[str, list[tuple[_Moment, _Moment]]] = {}
        self._next: list[list[tuple[int, int]]] = [[]]
        for section, track in problem.tracks.items():
            self._in_section[section] = [self._add(track.ahead[1], track.ahead[0])]
        self._fixed = len(self._legs)
        for duty in problem.duties:
            arrival = None if duty.since is None else _Moment(_MIDNIGHT, duty.since)
            for leg in duty.legs:
                arrival = self._add_after(leg, arrival)
            assert arrival
            self._stays.setdefault(duty.legs[-1].destination, []).append((arrival, arrival))
        self._priorities = [leg.priority for leg in self._legs]
        self._minutes = [leg.minutes for leg in self._legs]

    def keep_order(self, times: Times, free: Container[Leg]) -> None:
        """Narrow it to the plans in which all other legs go through each section as in `times`."""
        were = [*self._start[: self._fixed], *(t for d in self._problem.duties for t in times[d])]
        for indexes in self._in_section.values():
            kept = sorted((n for n in indexes if self._legs[n] not in free), key=were.__getitem__)
            for a, b in pairwise(kept):
                self._next[a].append((b, self._legs[a].headway(self._legs[b])))
        start = self._start
        for first in sorted(range(len(were)), key=were.__getitem__):
            for then, minutes in self._next[first]:
                start[then] = max(start[then], start[first] + minutes)

    def run(self) -> bool:
        """Whether it has tried everything. If so, nothing is cheaper than `best`, or `to_beat`."""
        late = zip(self._legs, self._start, strict=True)
        cost = sum(leg.priority * (leaves - leg.booked) for leg, leaves in late)
        try:
            self._follow(_Tried(cost, (), self._start))
        except OutOfTime:
            return False
        return True

    def _add(self, leg: Leg, leaves: int) -> int:
        self._legs.append(leg)
        self._start.append(leaves)
        self._next.append([])
        return len(self._legs) - 1

    def _add_after(self, leg: Leg, arrival: _Moment | None) -> _Moment:
        left, ahead = self._problem.tracks[leg.section].ahead
        index = self._add(leg, max(leg.ready, left + ahead.headway(leg)))
        if arrival:
            wait = arrival.minutes + leg.stop
            self._next[arrival.leg].append((index, wait))
            self._start[index] = max(self._start[index], self._start[arrival.leg] + wait)
        self._in_section[leg.section].append(index)
        self._stays.setdefault(leg.origin, []).append((arrival or _Moment(index), _Moment(index)))
        return _Moment(index, leg.minutes)

    def _follow(self, step: _Tried) -> None:
        """Search everything that lies beyond a remedy."""
        taken: list[_After] = []
        choices = [step]
        while len(choices) == 1 and choices[0].cost < self._to_beat:
            if self._out_of_time():
                raise OutOfTime
            taken += self._impose(choices[0].remedy)
            choices = self._choices(choices[0], taken)
        for each in choices if len(choices) > 1 else ():
            self._follow(each)
        self._lift(taken)

    def _choices(self, here: _Tried, taken: list[_After]) -> list[_Tried]:
        """The remedies for the clash whose best costs most, which keeps the tree small."""
        hardest: list[_Tried] = []
        moved_on = here
        for clash in self._clashes(here.times):
            tried = sorted(filter(None, (self._tried(moved_on, remedy) for remedy in clash)))
            if not tried:
                return []
            if len(tried) == 1:
                moved_on = tried[0]._replace(remedy=())
                taken += self._impose(tried[0].remedy)
            elif not hardest or tried[0].cost > hardest[0].cost:
                hardest = tried
        if moved_on is not here:
            return [moved_on]
        if not hardest:
            leaving = iter(here.times[self._fixed :])
            self.best = {d: tuple(next(leaving) for _ in d.legs) for d in self._problem.duties}
            self._to_beat = here.cost
        return hardest

    def _impose(self, remedy: _Remedy) -> _Remedy:
        for first, then, minutes in remedy:
            self._next[first].append((then, minutes))
        return remedy

    def _lift(self, conditions: Sequence[_After]) -> None:
        for first, _, _ in conditions:
            self._next[first].pop()

    def _tried(self, here: _Tried, remedy: _Remedy) -> _Tried | None:
        """None if it is impossible, or could not be the cheapest."""
        times, cost = here.times.copy(), here.cost
        for count, condition in enumerate(remedy):
            self._impose(remedy[:count])
            cost = self._delay(times, cost, condition)
            self._lift(remedy[:count])
            if cost >= self._to_beat:
                return None
        return _Tried(cost, remedy, times)

    def _delay(self, times: list[int], cost: int, condition: _After) -> int:
        """The new cost. It cannot be done if it would delay its own cause, or the past."""
        cause, to_beat, priorities = condition.first, self._to_beat, self._priorities
        pending = [(condition.then, times[cause] + condition.minutes)]
        for leg, until in pending:
            if times[leg] < until:
                cost += priorities[leg] * (until - times[leg])
                if cost >= to_beat or leg == cause or leg < self._fixed:
                    return to_beat
                times[leg] = until
                for then, minutes in self._next[leg]:
                    if times[then] < until + minutes:
                        pending.append((then, until + minutes))
        return cost

    def _clashes(self, times: list[int]) -> Iterator[list[_Remedy]]:
        """Every remedy for each. Roads and tokens are left until the trains have an order."""
        orders = {k: sorted(v, key=times.__getitem__) for k, v in self._in_section.items()}
        legs, minutes, in_order = self._legs, self._minutes, True
        for order in orders.values():
            for a, b in pairwise(order):
                gap = times[b] - times[a]
                if gap <= minutes[a] and gap < legs[a].headway(legs[b]):
                    in_order = False
                    yield [(self._in_turn(a, b),), (self._in_turn(b, a),)]
        if not in_order:
            return
        for section, order in orders.items():
            track = self._problem.tracks[section]
            needs_staff = track.worked is not Worked.FREELY
            if needs_staff and (
                found := first_stranded(track, [(times[n], legs[n]) for n in order])
            ):
                yield list(self._for_the_staff(track, order, *found))
        for place, stays in self._stays.items():
            if crowd := _crowd(stays, times, self._problem.roads[place]):
                yield [
                    (_After(leaves.leg, arrives.leg, leaves.minutes + 1 - arrives.minutes),)
                    for (_, leaves), (arrives, _) in permutations(crowd, 2)
                ]

    def _in_turn(self, first: int, then: int) -> _After:
        return _After(first, then, self._legs[first].headway(self._legs[then]))

    def _for_the_staff(
        self, track: Track, order: list[int], since: int, stranded: int
    ) -> Iterator[_Remedy]:
        """Between two of these a token goes by road, or another train runs; or they swap."""
        legs = self._legs
        for a, b in pairwise(order[since : stranded + 1]):
            if track.road_minutes:
                yield (_After(a, b, by_road(track, legs[a])),)
            yield (self._in_turn(b, a),)
            way = legs[b].origin, legs[b].destination
            for other in order[1:]:
                if other != a and (legs[other].origin, legs[other].destination) != way:
                    yield self._in_turn(a, other), self._in_turn(other, b)


def _crowd(
    stays: list[tuple[_Moment, _Moment]], times: list[int], roads: int
) -> list[tuple[_Moment, _Moment]]:
    """One more train than there are roads, all there at once."""
    timed = sorted(
        (times[stay[0].leg] + stay[0].minutes, times[stay[1].leg] + stay[1].minutes, stay)
        for stay in stays
    )
    there: list[tuple[int, tuple[_Moment, _Moment]]] = []
    for arrives, leaves, stay in timed:
        there = [each for each in there if each[0] >= arrives]
        there.append((leaves, stay))
        if len(there) > roads:
            return [stay for _, stay in there]
    return []
