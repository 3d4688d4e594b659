"""A plan for all of a day. It is made in spells, between the closings and openings of stations."""

from collections.abc import Iterator, Sequence
from time import monotonic
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import SectionNotes
from desktop.desk.situation import Situation
from desktop.planning.day import MINUTE, Day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.groundwork import after
from desktop.planning.plan import Plan, RoadJourney, StationChange, Stranded
from desktop.planning.planner import make_plan
from desktop.planning.search.solving import Stopwatch
from desktop.planning.steps import steps_of
from desktop.planning.work_in_hand import TimedAction
from desktop.railway.timetable.journeys import Routes
from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules.refusal import Refusal


class WholeDay(NamedTuple):
    spells: list[DayToPlan]
    plan: Plan
    earlier: list[TimedAction]
    """Those that lead to the last spell."""
    last: Plan
    """The last spell's own."""

    def steps(self) -> Iterator[TimedAction]:
        yield from self.earlier
        yield from steps_of(self.spells[-1], self.last)


def from_rest(situation: Situation, day: Day) -> tuple[Situation, list[TimedAction]]:
    """With the stations closed that start the day so, and each long staff where it is wanted."""
    network = situation.network.with_closed(c.at for c in day.closures if c.covers(day.start))
    routes, steps = Routes(network), []
    legs = sorted(
        (leg for train in day.trains for leg in routes.legs(train)) if network.closed else (),
        key=lambda each: each.depart,
    )
    for long in (each for each in network.sections.values() if each.closed):
        wanted = next((leg.origin for leg in legs if leg.section == long.id), long.ends[0])
        stock = act.TakeStock({STAFF: wanted}, closed=long.closed, section=long.id)
        steps.append(TimedAction(day.start, stock))
    return replace(situation, state=after(situation.state, (s.action for s in steps))), steps


def plan_the_day(
    to_plan: DayToPlan, seconds: float, last: Plan | None = None, stopwatch: Stopwatch = monotonic
) -> WholeDay:
    share = seconds / (1 + 2 * len(to_plan.day.closures)) if to_plan.changes else seconds
    plan = make_plan(to_plan, share, last, stopwatch)
    if not to_plan.changes:
        return WholeDay([to_plan], plan, [], plan)
    change, steps = to_plan.changes[0], list(steps_of(to_plan, plan))
    try:
        minute, road, done = _making(to_plan, plan, steps, change)
        situation = _as_reported(to_plan, done)
    except Refusal as refusal:
        name, verb = (
            to_plan.situation.network.name_of(change.at),
            "close" if change.closes else "open",
        )
        why = f"{name} cannot {verb} as booked. {refusal.message}"
        stranded = [*plan.stranded, *(Stranded(each, why) for each in sorted(to_plan.cut_short))]
        return WholeDay(
            [to_plan], plan._replace(stranded=stranded, optimal=False, changes=()), [], plan
        )
    closures = tuple(
        replace(each, until=max(each.until, minute + 1)) if each.at == change.at else each
        for each in to_plan.day.closures
        if change.closes or (each.at, each.until) != (change.at, change.minute)
    )
    day = to_plan.day._replace(start=minute, closures=closures, rolling=False)
    rest = plan_the_day(DayToPlan(situation, day, Routes(situation.network)), seconds - share)
    whole = _joined(to_plan, plan, rest.plan, change._replace(minute=minute), road)
    return WholeDay([to_plan, *rest.spells], whole, [*done, *rest.earlier], rest.last)


def _making(
    to_plan: DayToPlan, plan: Plan, steps: list[TimedAction], change: StationChange
) -> tuple[int, list[RoadJourney], list[TimedAction]]:
    """When the change can be made, the staffs to be fetched for it, and every step up to it."""
    state = to_plan.situation.state
    meeting = state.network.sections_at[change.at]
    own = [each for each in steps if any(each.action.section == s.id for s in meeting)]
    clear = max([plan.start, *(each.minute for each in own)])
    then, road = after(state, (each.action for each in steps if each.minute <= clear)), []
    for layout in meeting:
        (staff,) = then.section(layout.id).tokens
        if staff.lying and not staff.lies_at(change.at) and (drive := layout.detail.road_minutes):
            used = max([plan.start, *(s.minute + 1 for s in own if s.action.section == layout.id)])
            leaves = max(used, change.minute - drive)
            road.append(RoadJourney(layout.id, (STAFF,), change.at, leaves, leaves + drive, ""))
    minute = max([change.minute, clear, *(each.arrive for each in road)])
    for each in road:
        steps = [*steps, TimedAction(each.depart, act.Send(STAFF, each.to, section=each.section))]
        steps.append(TimedAction(each.arrive, act.Receive(STAFF, section=each.section)))
    done = sorted((each for each in steps if each.minute <= minute), key=lambda each: each.minute)
    kind = act.CloseStation if change.closes else act.OpenStation
    return minute, road, [*done, TimedAction(minute, kind(change.at, section=meeting[0].id))]


def _as_reported(to_plan: DayToPlan, steps: Sequence[TimedAction]) -> Situation:
    """As a desk would have it, so far as the next spell's plan depends on that."""
    situation = to_plan.situation
    ledger = situation.ledger
    reported, left, notes = ledger.reported.copy(), ledger.left.copy(), ledger.notes.copy()
    for minute, action in steps:
        when = to_plan.day.midnight + minute * MINUTE
        if isinstance(action, act.TrainGone):
            left[action.train] = reported.pop(action.train, when)
        elif train := act.train_of(action):
            reported[train] = when
        elif isinstance(action, act.Send):
            notes[action.section] = SectionNotes(tokens_moved={action.item: when})
    state = after(situation.state, (each.action for each in steps))
    return replace(
        situation, state=state, ledger=replace(ledger, reported=reported, left=left, notes=notes)
    )


def _joined(
    to_plan: DayToPlan, first: Plan, rest: Plan, change: StationChange, road: list[RoadJourney]
) -> Plan:
    late = first.late | rest.late
    priorities = {train.id: train.priority for train in to_plan.day.trains}
    journeys = [*(each for each in first.road if each.depart <= change.minute), *road, *rest.road]
    return first._replace(
        cost=sum(priorities[train] * minutes for train, minutes in late.items()),
        optimal=False,
        moves=[*(each for each in first.moves if each.depart <= change.minute), *rest.moves],
        road=sorted(journeys, key=lambda each: each.depart),
        stranded=rest.stranded,
        late=late,
        changes=(change, *rest.changes),
    )
