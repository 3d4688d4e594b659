"""Sharing out the time between building, proving, improving and polishing."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from math import ceil
from random import Random
from typing import NamedTuple

from desktop.planning.search.building import afresh, as_before, carrying_on, in_haste
from desktop.planning.search.improving import Progress, improvements
from desktop.planning.search.polishing import polishings
from desktop.planning.search.problem import Duty, Leg, Problem, Times
from desktop.planning.search.proving import Proof
from desktop.planning.search.schedule import STRANDED, Schedule

Stopwatch = Callable[[], float]

# These were found by trial, on the benchmark's days. Sizes are in legs.
_SMALL, _LARGEST_FOR_EXACT, _LARGEST_FOR_SEARCH = 70, 2500, 10_000
_SECONDS_A_LEG = 0.01
"""There is one fresh start for each such length of time."""
_BATCHES, _ENOUGH_TO_ROLL = 12, 0.1
_WARM, _COLD = 1.5, 0.01
_REHEATINGS = (2, 6) * 4
_TIDYING, _LEAST_FOR_A_FIRST_PLAN = 0.1, 0.5


class Solution(NamedTuple):
    times: Times
    optimal: bool
    """It has been proved that nothing is cheaper."""


def solve(
    problem: Problem, seconds: float, stopwatch: Stopwatch, earlier: Mapping[Leg, int] | None = None
) -> Solution:
    """There is always an answer, even if finding the first takes longer than `seconds`."""
    end = stopwatch() + seconds
    parts = sorted(problem.parts(), key=lambda each: each.size)
    left, times, optimal = problem.size, dict[Duty, tuple[int, ...]](), True
    for part in parts:
        own_end = stopwatch() + max(end - stopwatch(), 0) * part.size / left
        found = _solve_part(part, own_end, stopwatch, earlier or {})
        times.update(found.times)
        left, optimal = left - part.size, optimal and found.optimal
    return Solution(times, optimal)


def _solve_part(
    part: Problem, end: float, stopwatch: Stopwatch, earlier: Mapping[Leg, int]
) -> Solution:
    if part.size > _LARGEST_FOR_SEARCH:
        latest = max(end, stopwatch() + _LEAST_FOR_A_FIRST_PLAN)
        if times := in_haste(part, lambda: stopwatch() >= latest):
            return _bettered(part, times, end, stopwatch)
    search = _Search(part, stopwatch, earlier)
    search.run(max(end - stopwatch(), 0))
    return Solution(search.best.times, search.proved and search.best.cost < STRANDED)


def _bettered(problem: Problem, times: Times, end: float, stopwatch: Stopwatch) -> Solution:
    """On a day so large, only small changes can be tried in the time."""
    began = stopwatch()
    if began < end:
        start = Schedule.of(problem, times)
        for each in improvements(
            start, lambda: (stopwatch() - began) / (end - began), Random(0), _COLD
        ):
            times = each.times
    return Solution(times, optimal=False)


class _Search:
    def __init__(self, problem: Problem, stopwatch: Stopwatch, earlier: Mapping[Leg, int]) -> None:
        self.problem, self._stopwatch, self._earlier = problem, stopwatch, earlier
        self._random = Random(0)
        self._fresh = None if earlier else afresh(problem)
        self.best = self._fresh or as_before(problem, earlier)
        self._merit = self._merit_of(self.best)
        self.proved = False

    def run(self, seconds: float) -> None:
        end, size = self._stopwatch() + seconds * 0.95, self.problem.size
        if not self._fresh and (seconds or size <= _SMALL or self.best.cost >= STRANDED):
            self._fresh = afresh(self.problem)
            self._consider([self._fresh])
        if size <= _SMALL and not self._prove(self._share(end, 0.02)):
            self._anneal(self.best, self._share(end, 0.05), _WARM)
        if not self.proved and size <= _LARGEST_FOR_EXACT:
            self._prove(self._share(end, 0.7 if size <= _SMALL else 0.02))
        if not self.proved:
            self._search_on(end)
        elif self._merit[1] or self.best.cost >= STRANDED:
            tidying = self._progress(min(end - self._stopwatch(), _TIDYING))
            self._anneal(self.best, tidying, _COLD)
        self._hurry(self._progress(max(seconds * 0.05, min(seconds / 2, _TIDYING))))

    def _progress(self, seconds: float) -> Progress:
        began = self._stopwatch()
        return lambda: (self._stopwatch() - began) / seconds if seconds > 0 else 1

    def _prove(self, progress: Progress) -> bool:
        proof = Proof(self.problem, min(self.best.cost, STRANDED), lambda: progress() >= 1)
        self.proved = proof.run()
        if proof.best:
            self._consider([Schedule.of(self.problem, proof.best)])
        return self.proved

    def _share(self, end: float, part: float) -> Progress:
        return self._progress((end - self._stopwatch()) * part)

    def _search_on(self, end: float) -> None:
        rounds = (end - self._stopwatch()) / (self.problem.size * _SECONDS_A_LEG)
        if rounds >= 1:
            self._start_afresh(int(rounds), (self._stopwatch() + end) / 2)
            self._reheat(end)
            return
        if rounds >= _ENOUGH_TO_ROLL:
            self._rolled(end, 0.6)
        self._anneal(self.best, self._share(end, 0.7), _WARM)
        self._polish(self.best, self._share(end, 1))

    def _start_afresh(self, rounds: int, end: float) -> None:
        for to_go in range(rounds, 0, -1):
            if self._stopwatch() >= end:
                break
            whole = self._share(end, 1 / to_go)
            self._polish(self._rolled(end, 0.35 / to_go), whole)

    def _reheat(self, end: float) -> None:
        """On a crowded day, much worse schedules lie between a good one and a better."""
        for done, heat in enumerate(_REHEATINGS):
            to_go = len(_REHEATINGS) - done
            whole = self._share(end, 1 / to_go)
            self._anneal(self.best, self._share(end, 0.85 / to_go), heat)
            self._polish(self.best, whole)

    def _rolled(self, end: float, share: float) -> Schedule:
        """Trains come in by batches, so the morning is put right before the evening is fixed."""
        problem, began = self.problem, self._stopwatch()
        seconds = (end - began) * share
        duties = sorted(problem.duties, key=lambda each: (each.since is None, each.legs[0].ready))
        standing = sum(each.since is not None for each in duties)
        times: Times = {}
        for batch in range(1, _BATCHES + 1):
            if self._stopwatch() >= end:
                return self.best
            count = max(ceil(len(duties) * batch / _BATCHES), standing)
            part = problem if batch == _BATCHES else replace(problem, duties=duties[:count])
            schedule = carrying_on(part, times)
            progress = self._share(began + seconds * (batch / _BATCHES) ** 2, 1)
            schedule = [schedule, *improvements(schedule, progress, self._random, _WARM)][-1]
            times = schedule.times
        self._consider([schedule])
        return schedule

    def _anneal(self, start: Schedule, progress: Progress, heat: float) -> None:
        self._consider(improvements(start, progress, self._random, heat))

    def _polish(self, start: Schedule, progress: Progress) -> None:
        if start.cost < STRANDED and self.problem.size <= _LARGEST_FOR_EXACT:
            self._consider(polishings(start, progress, self._random))
        else:
            self._anneal(start, progress, _COLD)

    def _hurry(self, progress: Progress) -> None:
        """No train is left waiting for nothing."""
        moved = self.best is not self._fresh
        while moved:
            moved = False
            for duty in self.problem.duties:
                if progress() >= 1:
                    return
                trial = _put_back_early(self.best, duty)
                if trial and (merit := self._merit_of(trial)) <= self._merit:
                    self.best, self._merit, moved = trial, merit, True

    def _consider(self, schedules: Iterable[Schedule]) -> None:
        for schedule in schedules:
            if (
                schedule.cost <= self._merit[0]
                and (merit := self._merit_of(schedule)) < self._merit
            ):
                self.best, self._merit = schedule, merit

    def _merit_of(self, schedule: Schedule) -> tuple[int, int, int]:
        """Its cost, its journeys by road, and how often it changes the last plan's order."""
        journeys = sum(schedule.journeys_in(each) or 0 for each in self.problem.tracks)
        earlier, changes = self._earlier, 0
        for legs in self.problem.legs_in.values() if earlier else ():
            order = sorted(
                (schedule.times[duty][n], earlier[duty.legs[n]])
                for duty, n in legs
                if n < len(schedule.times[duty]) and duty.legs[n] in earlier
            )
            changes += sum(a[1] > b[1] for a, b in pairwise(order))
        return schedule.cost, journeys, changes


def _put_back_early(schedule: Schedule, duty: Duty) -> Schedule | None:
    """If it can go earlier than it does."""
    was, trial = schedule.times[duty], schedule.copy()
    trial.cut(duty, 0)
    while (done := len(trial.times[duty])) < len(was):
        if not trial.advance(duty, min(duty.stages[done], len(was))):
            return None
    sooner = sum(trial.times[duty]) < sum(was) and trial.park(duty)
    return (
        trial
        if sooner and all(trial.journeys_in(leg.section) is not None for leg in duty.legs)
        else None
    )
