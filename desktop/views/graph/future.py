"""The plan on a train graph, as plain data."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Literal, NamedTuple

from desktop.desk.situation import Situation
from desktop.planning.day import MINUTE
from desktop.planning.plan import Move, Plan
from desktop.railway.section import Section
from desktop.railway.tokens import TICKET
from desktop.views.plan.words import clock, holds


class Path(NamedTuple):
    kind: Literal["planned", "booked", "token"]
    points: list[tuple[datetime, float]]
    """Each with its kilometrage."""
    move: Move | None = None
    text: str = ""


def future(situation: Situation, plan: Plan, line: str, now: datetime) -> list[Path]:
    sections, start = situation.network.sections, (now - plan.midnight) / MINUTE
    moves = [m for m in (*plan.under_way, *plan.moves) if m.section in sections]
    paths, last = list[Path](), dict[str, Move]()
    for move in (each for each in moves if sections[each.section].line == line):
        paths += _of_a_train(situation, plan, move, last.get(move.train), start)
        last[move.train] = move
    for section in situation.network.sections_along(line):
        if points := list(_of_the_staff(section, plan, moves, start)):
            paths.append(Path("token", points))
    return paths


def _of_a_train(
    situation: Situation, plan: Plan, move: Move, before: Move | None, now: float
) -> Iterator[Path]:
    section = situation.network.sections[move.section]
    minutes, start = move.arrive - move.depart, section.km_of(move.origin)
    run = _run(section, move)
    stood = [(before.arrive, start)] if before and before.destination == move.origin else []
    ahead = _from(now, [*stood, *run])
    late = move.depart - move.booked
    leaves, arrives = (clock(situation, plan, each) for each in (move.depart, move.arrive))
    text = (
        f"Planned: {move.train} on {holds(situation, move)}, {leaves} to {arrives}"
        f"{f', {late} min late' if late > 0 else ''}.\nDrag it later to see what that would cost."
    )
    if minutes and ahead:
        yield Path("planned", [(plan.instant(t), km) for t, km in ahead], move, text)
    if late:
        yield Path("booked", [(plan.instant(t - late), km) for t, km in run])


def _run(section: Section, move: Move) -> list[tuple[float, float]]:
    start, end = section.km_of(move.origin), section.km_of(move.destination)
    if move.origin != move.destination:
        return [(move.depart, start), (move.arrive, end)]
    # The plan does not say which halt it turns at.
    middle = sum(map(section.km_of, section.ends)) / 2
    return [(move.depart, start), ((move.depart + move.arrive) / 2, middle), (move.arrive, end)]


def _from(now: float, points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """Nothing planned is drawn in the past, where it could be taken for a report."""
    for index, ((t1, km1), (t2, km2)) in enumerate(pairwise(points)):
        if t2 > now:
            first = (t1, km1) if t1 >= now else (now, km1 + (km2 - km1) * (now - t1) / (t2 - t1))
            return [first, *points[index + 1 :]]
    return []


def _of_the_staff(
    section: Section, plan: Plan, moves: list[Move], now: float
) -> Iterator[tuple[datetime, float]]:
    journeys = [_run(section, m) for m in moves if m.section == section.id and m.takes_the_staff]
    journeys += (
        [(j.depart, section.km_of(section.other_end(j.to))), (j.arrive, section.km_of(j.to))]
        for j in plan.road
        if j.section == section.id and j.items != (TICKET,)
    )
    points = [point for journey in sorted(journeys) for point in journey]
    lying = [(now, km) for when, km in points[:1] if when > now]
    return ((plan.instant(when), km) for when, km in _from(now, lying + points))
