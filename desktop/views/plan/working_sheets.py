"""A place's staff working sheet: what each train brings, takes and crosses."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.planning.plan import Move, Plan
from desktop.railway.numbers import number_key
from desktop.rules.words import capitalised, listed, without_article
from desktop.views.plan.words import change_words, clock_and_day, holds, road_words
from desktop.views.reports.logs import Log

_HEADINGS = ("Train", "Arr", "From", "Collect", "Dep", "To", "Give", "Crosses")
_WIDTHS = (1.5, 2.1, 2.3, 2.2, 2.1, 2.3, 2.2, 1.8)
REPLANNED = "A time marked +4 has been replanned, and is four minutes later than booked."


class _Visit(NamedTuple):
    first: int
    last: int
    coming: Move | None
    going: Move | None

    @property
    def train(self) -> str:
        return "".join(each.train for each in [self.coming or self.going] if each)


def working_sheets(situation: Situation, plan: Plan) -> Iterator[tuple[Log, list[str]]]:
    """Each place's, with its closings and openings, and the journeys by road that touch it."""
    visits: dict[str, list[_Visit]] = {}
    trains: dict[str, list[Move]] = {}
    for move in (*plan.under_way, *plan.moves):
        trains.setdefault(move.train, []).append(move)
    for moves in trains.values():
        for coming, going in pairwise([None, *moves, None]):
            times = [m.arrive for m in [coming] if m] + [m.depart for m in [going] if m]
            place = coming.destination if coming else moves[0].origin
            if going not in plan.under_way:
                visits.setdefault(place, []).append(_Visit(times[0], times[-1], coming, going))
    for place in (each for each in situation.network.sections_at if each in visits):
        here = sorted(visits[place], key=lambda each: each[:2])
        rows = [_row(situation, plan, visit, here) for visit in here]
        road = [
            f"{clock_and_day(situation, plan, each.depart)}  {road_words(situation, plan, each)}"
            for each in plan.road
            if place in situation.state.layout(each.section).stops
        ]
        road += (
            f"{clock_and_day(situation, plan, each.minute)}  {change_words(situation, each)}"
            for each in plan.changes
            if each.at == place
        )
        name = situation.network.name_of(place)
        yield Log("Staff working sheet", name, _HEADINGS, _WIDTHS, rows), sorted(road)


def _row(situation: Situation, plan: Plan, visit: _Visit, here: list[_Visit]) -> tuple[str, ...]:
    name, coming, going = situation.network.name_of, visit.coming, visit.going

    def cells(move: Move | None, minute: int, place: str) -> tuple[str, ...]:
        if move is None:
            return "", "", ""
        held = without_article(holds(situation, move))
        late = f" +{move.depart - move.booked}" if move.depart > move.booked else ""
        return clock_and_day(situation, plan, minute) + late, name(place), capitalised(held)

    crossed = [
        other.train for other in here if _cross(plan, visit, other) or _cross(plan, other, visit)
    ]
    return (
        visit.train,
        *cells(coming, visit.first, coming.origin if coming else ""),
        *cells(going, visit.last, going.destination if going else ""),
        listed(crossed),
    )


def _cross(plan: Plan, one: _Visit, other: _Visit) -> bool:
    """One goes into the section that the other comes out of, and has to be there for it."""
    if one is other or one.going is None or other.coming is None:
        return False
    since = one.first if one.coming else one.going.booked
    formed = plan.forms.get((number_key(other.train), one.going.origin)) == one.train
    return (
        since <= other.first <= one.last
        and not formed
        and one.going.section == other.coming.section
    )
