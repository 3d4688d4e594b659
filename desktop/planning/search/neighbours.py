"""Picking, by chance, a few trains whose times may be worth thinking about again."""

from random import Random

from desktop.planning.search.problem import Duty
from desktop.planning.search.schedule import Schedule

_LEGS_AHEAD = 1


def in_each_others_way(schedule: Schedule, most: int, random: Random) -> tuple[list[Duty], int]:
    """Also gives the minute at which their trouble begins."""
    chosen = [max(random.choices(schedule.problem.duties, k=2), key=schedule.cost_of)]
    section, minute = a_wait(schedule, chosen[0], random)
    moment, times = minute, schedule.times
    for _ in range(most - 1):
        others = [
            (abs((times[duty][n] if n < len(times[duty]) else duty.legs[n].ready) - minute), rank)
            for rank, (duty, n) in enumerate(schedule.problem.legs_in[section])
            if duty not in chosen
        ]
        if others:
            _, rank = random.choice(sorted(others)[:2])
            chosen.append(schedule.problem.legs_in[section][rank][0])
            moment = min(moment, minute)
        section, minute = a_wait(schedule, random.choice(chosen), random)
    return chosen, moment


def a_wait(schedule: Schedule, duty: Duty, random: Random) -> tuple[str, int]:
    """A section, and when the duty wanted it. The longer it had to wait, the likelier."""
    times, wanted, waits = schedule.times[duty], [], []
    arrived = 0
    for leg, leaves in zip(duty.legs, times, strict=False):
        ready = arrived + leg.stop if arrived + leg.stop > leg.ready else leg.ready
        wanted.append(ready)
        waits.append(leaves - ready + 1)
        arrived = leaves + leg.minutes
    if len(times) < len(duty.legs):
        leg = random.choice(duty.legs[len(times) :])
        return leg.section, leg.ready
    (index,) = random.choices(range(len(times)), waits)
    # What it waited for may have been some way further on.
    further = min(index + int(random.expovariate(1 / _LEGS_AHEAD)), len(times) - 1)
    running = sum([leg.minutes for leg in duty.legs[index:further]])
    return duty.legs[further].section, random.randint(wanted[index], times[index]) + running
