"""The planner's best way through an exercise, to set beside the trainee's."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.planning.day import Day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.plan import Plan
from desktop.planning.planner import make_plan
from desktop.railway.line import SectionDetail
from desktop.railway.network import Network
from desktop.railway.timetable.journeys import BookedLeg, Routes
from desktop.railway.timetable.timetable import BookedTrain, Call
from desktop.training.callers import MINUTES_BY_ROAD
from desktop.training.exercise_file import Service
from desktop.views.graph.traces import Graph, Point, Trace

_EFFORT = 0.4
"""As if in seconds. The search is counted and not timed, so every PC finds the same plan."""


def best_plan(
    situation: Situation, services: Sequence[Service], start: datetime
) -> tuple[DayToPlan, Plan]:
    """Tokens go by road as they do in an exercise, even where the railway gives no time for it."""
    network = _with_roads(situation.network)
    situation, routes = (
        replace(situation, state=replace(situation.state, network=network)),
        Routes(network),
    )
    to_plan = DayToPlan(situation, Day(start, 0, tuple(_as_booked(services, routes))), routes)
    ticks = count()
    return to_plan, make_plan(to_plan, _EFFORT, stopwatch=lambda: next(ticks) / 1000)


def running_time(service: Service, routes: Routes) -> int:
    return sum(service.minutes_in(leg.section) for leg in legs_of(service, routes))


def graph_of(plan: Plan, network: Network, line: str, end: datetime) -> Graph:
    graph = Graph(network.line(line), plan.midnight, end)
    for move in (*plan.under_way, *plan.moves):
        if (section := network.sections[move.section]).line == line:
            ends = (move.depart, move.origin), (move.arrive, move.destination)
            points = [Point(plan.instant(minute), section.km_of(at), 0) for minute, at in ends]
            graph.traces.append(
                Trace("train", move.train.rstrip("′"), section.id, "as planned", points)
            )
    return graph


def legs_of(service: Service, routes: Routes) -> list[BookedLeg]:
    if not routes.has(service.origin) or not routes.connects(service.origin, service.to):
        return []
    return routes.legs(BookedTrain("", (Call(service.origin, 0), Call(service.to, 0))))


def _as_booked(services: Sequence[Service], routes: Routes) -> Iterator[BookedTrain]:
    """A train's second run is another train to the planner, formed by its first."""
    before: dict[str, BookedTrain] = {}
    for service in services:
        earlier = before.get(service.id)
        minute = max(service.due, earlier.calls[-1].times[0] if earlier else 0)
        calls = [Call(service.origin, minute)]
        for leg in legs_of(service, routes):
            calls.append(Call(leg.destination, minute := minute + service.minutes_in(leg.section)))
        if calls[1:]:
            name, forms = (f"{earlier.id}′", earlier.id) if earlier else (service.id, "")
            before[service.id] = BookedTrain(name, tuple(calls), after=forms)
            yield before[service.id]


def _with_roads(network: Network) -> Network:
    def timed(section_id: str) -> SectionDetail:
        detail = network.sections[section_id].detail
        return replace(detail, road_minutes=detail.road_minutes or MINUTES_BY_ROAD)

    lines = (replace(each, details=tuple(map(timed, each.section_ids))) for each in network.lines)
    return replace(network, lines=tuple(lines))
