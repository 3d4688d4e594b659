"""Large days that the search was never tuned on, against CP-SAT given minutes."""

import os
from datetime import UTC, datetime
from importlib.util import find_spec
from random import Random

from benchmarks.measuring import report
from desktop.planning.planner import make_plan
from tests.planning.days import breaches, pose, random_railway, random_trains

SHAPES = (("train-staff", 6, 20, 16), ("half-staff", 8, 24, 16), ("half-staff", 30, 36, 24))
"""A book, and how many sections, trains and hours: those of the three large days in `days/`."""
_RUNS, _SECONDS, _FOR_CP_SAT = 5, 5, 120


def days(seed):
    """Each is made again until it has a plan that strands no train."""
    random = Random(seed)
    for book, sections, how_many, hours in SHAPES:
        while True:
            network = random_railway(random, book, sections)
            trains = random_trains(
                random, network.lines[0], how_many, 0, 60 * hours, whole_line=True
            )
            if not make_plan(pose(network, trains), 0).stranded:
                yield network, trains
                break


def fresh_days(*_):
    if not find_spec("ortools"):
        return
    from benchmarks import cp_sat

    seed = int(os.environ.get("SEED") or f"{datetime.now(UTC):%Y%m%d}")
    for network, trains in days(seed):
        to_plan = pose(network, trains)
        plans = [make_plan(to_plan, _SECONDS) for _ in range(_RUNS)]
        assert not any(list(breaches(network, trains, plan)) for plan in plans)
        costs = sorted(plan.cost for plan in plans)
        theirs = cp_sat.rolling(to_plan.problem, _FOR_CP_SAT, window=10)
        ratio = costs[-1] / theirs if theirs else 0
        report(
            f"seed {seed}, {len(network.sections)} sections, {len(trains)} trains",
            f"worst of {_RUNS}, {costs[-1]}; best {costs[0]}",
            f"CP-SAT in {_FOR_CP_SAT} s, {theirs or 'no plan'}; worst is {ratio:.2f} times",
            "1.02 times",
            ratio <= 1.02,
        )
