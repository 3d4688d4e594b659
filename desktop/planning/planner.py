"""Making a plan: the search gives the times, and who takes which token follows from them."""

from collections.abc import Collection, Iterator
from operator import itemgetter
from time import monotonic

from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.plan import Move, Plan, RoadJourney, Stranded
from desktop.planning.search.problem import Duty, Leg, Problem, Slot, Times, Worked
from desktop.planning.search.schedule import Schedule
from desktop.planning.search.solving import Solution, Stopwatch, solve
from desktop.planning.search.tokens import road_journeys
from desktop.planning.sections import PlannedSection
from desktop.planning.work_in_hand import passing
from desktop.railway.numbers import number_key
from desktop.railway.tokens import NO_TOKEN, STAFF, TICKET, TokenId, half_of
from desktop.rules.state import Authority

_ROAD_MARGIN = 10
"""A token is sent this much sooner than it must be, if it can be."""


def make_plan(
    to_plan: DayToPlan, seconds: float, last: Plan | None = None, stopwatch: Stopwatch = monotonic
) -> Plan:
    earlier = times_in(last, to_plan) if last else {}
    return plan_from(to_plan, solve(to_plan.problem, seconds, stopwatch, earlier))


def times_in(plan: Plan, to_plan: DayToPlan) -> dict[Leg, int]:
    """When each of a problem's legs leaves in a plan, which may be an older one."""
    shift = to_plan.day.minute(plan.midnight)
    times = {(m.train, m.section, m.origin, m.booked + shift): m.depart + shift for m in plan.moves}
    keys = (
        (leg, (leg.train, leg.section, leg.origin, leg.booked))
        for duty in to_plan.problem.duties
        for leg in duty.legs
    )
    return {leg: times[key] for leg, key in keys if key in times}


def plan_from(to_plan: DayToPlan, solution: Solution) -> Plan:
    moves: list[Move] = []
    road: list[RoadJourney] = []
    for section, order in orders(to_plan.problem, solution.times).items():
        planned = to_plan.sections[section]
        wanted_at = {each.at for each in to_plan.changes if each.closes}
        for each in _worked(planned, order, wanted_at):
            if isinstance(each, Move):
                moves.append(each)
            else:
                road.append(each)
    slots = [
        slot
        for duty, times in solution.times.items()
        for slot in zip(times, duty.legs, strict=False)
    ]
    lateness = [(leg, leaves - leg.booked + leg.lost) for leaves, leg in slots if leg.priority]
    late = {leg.train: minutes for leg, minutes in lateness}
    cost = to_plan.cost + sum(leg.priority * minutes for leg, minutes in lateness)
    stranded = [*to_plan.stranded, *_left_by_the_search(to_plan, solution.times)]
    moves += (each for each in to_plan.under_way if to_plan.is_supposed(each))
    forms = {(number_key(t.after), t.calls[0].at): t.id for t in to_plan.day.trains if t.after}
    return Plan(
        to_plan.day.midnight,
        to_plan.day.start,
        cost,
        solution.optimal and not stranded,
        sorted(moves, key=lambda move: (move.depart, move.arrive, move.booked)),
        sorted(road, key=lambda journey: journey.depart),
        [each for each in to_plan.under_way if not to_plan.is_supposed(each)],
        list({each.train: each for each in stranded[::-1]}.values())[::-1],
        to_plan.late | late,
        tuple(to_plan.changes),
        forms,
    )


def orders(problem: Problem, times: Times) -> dict[str, list[Slot]]:
    """Each section's trains, after what is there already."""
    found = {section: [track.ahead] for section, track in problem.tracks.items()}
    for duty, leaving in times.items():
        for leaves, leg in zip(leaving, duty.legs, strict=False):
            found[leg.section].append((leaves, leg))
    return {section: sorted(order, key=itemgetter(0)) for section, order in found.items()}


def _worked(
    planned: PlannedSection, order: list[Slot], closing: Collection[str]
) -> Iterator[Move | RoadJourney]:
    """The last train from a station that is `closing` leaves the staff there, if it can."""
    track, how_worked, layout = planned.track, planned.how_worked, planned.section.layout
    if track.worked is Worked.FREELY:
        yield from (
            _move(planned, slot, how_worked.authorities[slot[1].origin]) for slot in order[1:]
        )
        return
    by_road = set(road_journeys(track, order) or ())
    staff_at = how_worked.staff_at or "".join(leg.origin for _, leg in order[1:2])
    lying: dict[TokenId, str] = {STAFF: staff_at}
    if track.worked is Worked.BY_METAL_TICKET:
        lying[TICKET] = staff_at if track.ticket_in_hand else layout.other_end(staff_at)
    in_halves = how_worked.in_halves
    for index, (leaves, leg) in enumerate(order[1:], 1):
        if index in by_road:
            items = (
                [half_of(staff_at)]
                if in_halves
                else [k for k, at in lying.items() if at != leg.origin]
            )
            left, before = order[index - 1]
            sent = max(left + before.minutes + 1, leaves - 1 - track.road_minutes - _ROAD_MARGIN)
            yield RoadJourney(
                layout.id, tuple(items), leg.origin, sent, sent + track.road_minutes, leg.train
            )
            lying, in_halves = dict.fromkeys(lying, leg.origin), False
        leaves_it = in_halves or (leg.origin in closing and track.worked is Worked.BY_PAPER_TICKET)
        following = (
            order[index + 1][1].origin == leg.origin if index + 1 < len(order) else leaves_it
        )
        if (
            following
            and leg.destination in layout.ends
            and leg.origin != leg.destination
            and index + 1 not in by_road
        ):
            yield _move(planned, order[index], Authority.TICKET)
            lying |= {TICKET: leg.destination} if TICKET in lying else {}
        elif leg.origin == leg.destination:
            yield _move(planned, order[index], Authority.STAFF)
        else:
            carry = TICKET if lying.get(TICKET) == leg.origin else NO_TOKEN
            taken = Authority.HALF if in_halves else Authority.STAFF
            yield _move(planned, order[index], taken)._replace(carry=carry)
            lying, in_halves = dict.fromkeys(lying, leg.destination), False


def _move(planned: PlannedSection, slot: Slot, authority: Authority) -> Move:
    leaves, leg = slot
    limits = planned.limits(leg.origin, leg.destination)
    taken = passing(planned.section, limits, leg.minutes) if limits[2:] else []
    passes = tuple(
        (site, leaves + each) for site, each in zip(limits[1:-1], taken[1:], strict=False)
    )
    journey = leg.section, leg.origin, leg.destination
    return Move(
        leg.train, *journey, leaves, leaves + leg.minutes, leg.booked, authority, passes=passes
    )


def _left_by_the_search(to_plan: DayToPlan, times: Times) -> Iterator[Stranded]:
    unfinished = [duty for duty, leaving in times.items() if len(leaving) < len(duty.legs)]
    if not unfinished:
        return
    schedule = Schedule.of(to_plan.problem, times)
    for duty in unfinished:
        schedule.park(duty)
    for duty in unfinished:
        first, *formed = dict.fromkeys(leg.train for leg in duty.legs[len(times[duty]) :])
        yield Stranded(first, _obstacle(to_plan, schedule.copy(), duty))
        yield from (Stranded(each, f"it is formed by {first}.") for each in formed)


def _obstacle(to_plan: DayToPlan, schedule: Schedule, duty: Duty) -> str:
    """Found by letting it go as far as it can."""
    done = index = len(schedule.times[duty])
    while index + 1 < duty.stages[done] and schedule.copy().advance(duty, index + 1):
        index += 1
    leg = duty.legs[index]
    section, track = to_plan.sections[leg.section].section, to_plan.problem.tracks[leg.section]
    full = [end for end in (leg.origin, leg.destination) if not to_plan.problem.roads[end]]
    if full or track.worked is Worked.FREELY or track.road_minutes:
        return f"there is no free road for it at {section.name((full or [leg.destination])[0])}."
    staff, origin = section.token_name(STAFF), section.name(leg.origin)
    return f"no train brings {staff} for {section.layout.title} to {origin}, and none goes by road."
