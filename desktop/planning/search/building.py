"""A first schedule: afresh, or in the order of the last plan."""

from collections import deque
from collections.abc import Callable, Mapping
from heapq import heapify, heappop, heappush
from itertools import takewhile
from operator import itemgetter

from desktop.planning.search.problem import Duty, Leg, Problem, Times
from desktop.planning.search.procession import in_procession
from desktop.planning.search.schedule import STRANDED, Schedule


def afresh(problem: Problem) -> Schedule:
    """First come, first served. Every train always has somewhere to stand."""
    bold = _parked(problem, {})
    _fill(bold, inching=True)
    if bold.cost < STRANDED:
        return bold
    cautious = _parked(problem, {})
    _fill(cautious, inching=False)
    return min(cautious, bold, key=lambda each: each.cost)


def in_haste(problem: Problem, out_of_time: Callable[[], bool]) -> Times | None:
    """First come, first served, for as long as there is time. The rest go in procession."""
    schedule = _parked(problem, {})
    _fill(schedule, inching=True, full=out_of_time)
    return in_procession(problem, schedule.times)


def as_before(problem: Problem, earlier: Mapping[Leg, int]) -> Schedule:
    """Each section and place takes its trains in the same order, as early as they can now go."""
    schedule = _parked(problem, {})
    known = (
        (earlier[leg] + leg.minutes, duty, index)
        for duty in problem.duties
        for index, leg in enumerate(takewhile(earlier.__contains__, duty.legs))
    )
    arriving: dict[str, deque[tuple[Duty, int]]] = {}
    through: dict[str, deque[Leg]] = {}
    for _, duty, index in sorted(known, key=itemgetter(0)):
        leg = duty.legs[index]
        arriving.setdefault(leg.destination, deque()).append((duty, index))
        through.setdefault(leg.section, deque()).append(leg)
    last = dict.fromkeys(through, 0)

    def moved(queue: deque[tuple[Duty, int]]) -> bool:
        duty, index = queue[0]
        section = duty.legs[index].section
        due = len(schedule.times[duty]) == index and through[section][0] is duty.legs[index]
        if due := due and schedule.advance(duty, index + 1, stay=True, after=last[section]):
            last[section] = schedule.times[duty][-1]
            through[section].popleft()
            queue.popleft()
        return due

    while sum(moved(queue) for queue in arriving.values() if queue):
        pass
    _fill(schedule, inching=True)
    return schedule


def carrying_on(problem: Problem, times: Times) -> Schedule:
    """From times for some of its duties, among which are all that stand on the railway."""
    schedule = _parked(problem, times)
    _fill(schedule, inching=True)
    return schedule


def _parked(problem: Problem, times: Times) -> Schedule:
    schedule = Schedule.of(problem, times)
    for duty in problem.duties:
        schedule.park(duty)
    return schedule


def _fill(schedule: Schedule, *, inching: bool, full: Callable[[], bool] = lambda: False) -> None:
    """A train that cannot get through yet waits for others. Once it is `full`, none comes on."""
    duties = [duty for duty in schedule.times if not schedule.finished(duty)]
    queue = [(_next_leg(schedule, duty).ready, rank) for rank, duty in enumerate(duties)]
    heapify(queue)
    # If the first of several with the same run cannot go, nor can the rest.
    stuck: dict[object, list[tuple[int, int]]] = {}
    while queue or (inching and _inch(schedule, [duties[w[0][1]] for w in stuck.values() if w])):
        if queue:
            _, rank = turn = heappop(queue)
            duty = duties[rank]
            if schedule.arrived(duty) is None and full():
                continue
            if not schedule.advance(duty, duty.stages[len(schedule.times[duty])], stay=True):
                heappush(stuck.setdefault(_run_of(schedule, duty), []), turn)
                continue
            if not schedule.finished(duty):
                heappush(queue, (_next_leg(schedule, duty).ready, rank))
        for waiting in filter(None, stuck.values()):
            heappush(queue, heappop(waiting))


def _inch(schedule: Schedule, duties: list[Duty]) -> bool:
    """Move one train on to the next loop, as must be done for two that are to cross."""
    for duty in duties:
        done = len(schedule.times[duty])
        for upto in range(done + 1, duty.stages[done]):
            loop = schedule.problem.roads[duty.legs[upto].origin] > 1
            if loop and schedule.advance(duty, upto, stay=True):
                return True
    return False


def _next_leg(schedule: Schedule, duty: Duty) -> Leg:
    return duty.legs[len(schedule.times[duty])]


def _run_of(schedule: Schedule, duty: Duty) -> object:
    if schedule.arrived(duty) is not None:
        return duty
    stage = duty.legs[: duty.stages[0]]
    return len(stage) == len(duty.legs), *((leg.origin, leg.destination) for leg in stage)
