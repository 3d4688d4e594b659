"""Bettering a schedule by freeing a few trains, and finding their best order exactly.

The rest keep their order but not their times, so this finds what `improving` cannot: a change
that needs many trains to give way by a minute or two.
"""

from collections.abc import Callable, Iterator
from itertools import count
from random import Random

from desktop.planning.search.improving import Progress
from desktop.planning.search.neighbours import in_each_others_way
from desktop.planning.search.proving import Proof
from desktop.planning.search.schedule import Schedule

_STEPS_FOR_EACH = 200
_TRAINS_FREED = (2, 3, 4, 6)


def polishings(schedule: Schedule, progress: Progress, random: Random) -> Iterator[Schedule]:
    """Each is cheaper than the last. No train may be stranded."""
    problem = schedule.problem
    reach = {trains: 600.0 / trains for trains in _TRAINS_FREED}
    while progress() < 1:
        trains = random.choice(_TRAINS_FREED)
        duties, moment = in_each_others_way(schedule, trains, random)
        start = moment - reach[trains] * random.random() / 2
        free = {
            leg
            for duty in duties
            for leg, leaves in zip(duty.legs, schedule.times[duty], strict=True)
            if 0 <= leaves - start <= reach[trains]
        }
        proof = Proof(problem, schedule.cost, _patience(progress))
        proof.keep_order(schedule.times, free)
        # It frees as many minutes of their runs as it can usually see to the end.
        reach[trains] = min(reach[trains] * (1.1 if proof.run() else 0.8), 1000)
        if proof.best:
            yield (schedule := Schedule.of(problem, proof.best))


def _patience(progress: Progress) -> Callable[[], bool]:
    steps = count()
    return lambda: next(steps) > _STEPS_FOR_EACH or progress() >= 1
