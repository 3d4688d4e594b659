"""The same problem put to OR-Tools' CP-SAT, for a railway at rest."""

import time
from dataclasses import replace
from itertools import pairwise, permutations

from ortools.sat.python import cp_model

from desktop.planning.search.problem import Worked
from desktop.planning.search.tokens import by_road

_LONGEST_WAIT = 1440


def whole(problem, seconds):
    """The cost, or None, and whether it is proved the least."""
    cost, proved, _ = _solve(problem, seconds, {}, {})
    return cost, proved


def rolling(problem, seconds, window=6):
    """Adds the trains in booked order, and solves the last few again each time."""
    end = time.monotonic() + seconds
    duties = sorted(problem.duties, key=lambda each: each.legs[0].ready)
    cost, times = None, {}
    counts = [*range(window, len(duties), window // 2), len(duties)]
    for done, count in enumerate(counts):
        fixed = {leg: times[leg] for duty in duties[: max(count - window, 0)] for leg in duty.legs}
        share = (end - time.monotonic()) / (len(counts) - done)
        # It may overrun its share until it has some plan, or it would have nothing to go on from.
        part, cost = replace(problem, duties=duties[:count]), None
        for limit, first in ((max(share, 0.01), False), (10, True)):
            if cost is None:
                cost, _, found = _solve(part, limit, fixed, times, first=first)
        if cost is None:
            return None
        times = found
    return cost


def _solve(problem, seconds, fixed, hints, *, first=False):
    model, leaves = cp_model.CpModel(), {}
    for leg in (leg for duty in problem.duties for leg in duty.legs):
        span = (fixed[leg],) * 2 if leg in fixed else (leg.ready, leg.ready + _LONGEST_WAIT)
        leaves[leg] = model.new_int_var(*span, "")
        if leg in hints:
            model.add_hint(leaves[leg], hints[leg])
    _running_and_room(model, problem, leaves)
    for section, slots in problem.legs_in.items():
        legs, track = [duty.legs[n] for duty, n in slots], problem.tracks[section]
        model.add_no_overlap(
            model.new_fixed_size_interval_var(leaves[leg], leg.minutes + 1, "") for leg in legs
        )
        if track.worked is not Worked.FREELY:
            _tokens(model, track, legs, leaves, fixed)
    model.minimize(sum(leg.priority * (when - leg.booked) for leg, when in leaves.items()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.stop_after_first_solution = first
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False, {}
    times = {leg: solver.value(when) for leg, when in leaves.items()}
    return round(solver.objective_value), status == cp_model.OPTIMAL, times


def _running_and_room(model, problem, leaves):
    stays = {place: [] for place in problem.roads}
    for duty in problem.duties:
        first, last = duty.legs[0], duty.legs[-1]
        stays[first.origin].append(model.new_fixed_size_interval_var(leaves[first], 1, ""))
        arrives = leaves[last] + last.minutes
        stays[last.destination].append(model.new_fixed_size_interval_var(arrives, 1, ""))
        for before, leg in pairwise(duty.legs):
            wait = model.new_int_var(leg.stop + 1, 2 * _LONGEST_WAIT, "")
            arrives = leaves[before] + before.minutes
            stays[leg.origin].append(model.new_interval_var(arrives, wait, leaves[leg] + 1, ""))
    for place, there in stays.items():
        model.add_cumulative(there, [1] * len(there), problem.roads[place])


def _tokens(model, track, legs, leaves, fixed):
    """A circuit gives the order of the trains, and each step of it must pass the staff on."""
    start, ahead = track.ahead
    order, leaves = [ahead, *legs], leaves | {ahead: start}
    metal = track.worked is Worked.BY_METAL_TICKET
    in_hand = {leg: model.new_bool_var("") for leg in order}
    arcs = [(index, 0, model.new_bool_var("")) for index in range(1, len(order))]
    for (i, before), (j, after) in permutations(enumerate(order), 2):
        if not j or (after in fixed and fixed[after] < fixed.get(before, before.ready)):
            continue
        follows, road = model.new_bool_var(""), model.new_bool_var("")
        arcs.append((i, j, follows))
        gap = leaves[after] - leaves[before]
        model.add(gap >= before.minutes + 1).only_enforce_if(follows)
        model.add(gap >= by_road(track, before)).only_enforce_if(road)
        if not track.road_minutes:
            model.add(road == 0)
        if before.destination == after.origin:
            continue
        if before.origin != after.origin or track.worked is Worked.BY_STAFF_ALONE:
            model.add_implication(follows, road)
        elif metal:
            model.add_bool_and(in_hand[before], ~in_hand[after]).only_enforce_if(follows, ~road)
    model.add_circuit(arcs)
