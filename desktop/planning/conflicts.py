"""What is wrong with a timetable as it is booked, before any plan has put it right."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.planner import orders
from desktop.planning.search.problem import Leg, Slot, Track, Worked
from desktop.planning.search.tokens import pass_on, time_for_road
from desktop.railway.tokens import STAFF
from desktop.rules.view import SectionView
from desktop.rules.words import listed


class Conflict(NamedTuple):
    minute: int
    where: str
    what: str
    same_minute: bool = False
    """Two cross as timetables often print it, and only the minute of P2 is wanting."""


def conflicts(*spells: DayToPlan) -> list[Conflict]:
    return sorted({conflict for each in spells for conflict in _in_a_spell(each)})


def _in_a_spell(to_plan: DayToPlan) -> list[Conflict]:
    problem = to_plan.problem
    booked = {duty: tuple(leg.ready for leg in duty.legs) for duty in problem.duties}
    found = list(_too_full(to_plan))
    for section_id, order in orders(problem, booked).items():
        section = to_plan.sections[section_id].section
        found += _meeting(section, order[1:])
        if problem.tracks[section_id].worked is not Worked.FREELY:
            found += _without_the_staff(section, problem.tracks[section_id], order)
    return found


def _meeting(section: SectionView, order: list[Slot]) -> Iterator[Conflict]:
    inside: list[Slot] = []
    for leaves, leg in order:
        inside = [(left, each) for left, each in inside if leaves - left < each.headway(leg)]
        for left, other in inside[-3:]:
            if other.origin != leg.origin and left + other.minutes == leaves:
                yield Conflict(
                    leaves, section.name(leg.origin), _crossing(section, other, leg), True
                )
                continue
            how = (
                "is still in the section ahead"
                if other.origin == leg.origin
                else "is coming the other way"
            )
            yield Conflict(
                leaves, section.layout.title, f"{leg.train} is booked in while {other.train} {how}."
            )
        inside.append((leaves, leg))


def _crossing(section: SectionView, coming: Leg, going: Leg) -> str:
    staff = section.token(STAFF)
    need = f"hand over {section.token_name(STAFF)}" if staff else "clear the section"
    return f"{going.train} leaves as {coming.train} arrives. The plan allows a minute to {need}."


def _without_the_staff(section: SectionView, track: Track, order: list[Slot]) -> Iterator[Conflict]:
    in_hand: bool | None = track.ticket_in_hand
    for before, after in pairwise(order):
        in_hand = pass_on(
            track, before[1], bool(in_hand), after[1], time_for_road(track, before, after)
        )
        if in_hand is None:
            staff, end = (
                section.token_name(STAFF),
                section.name(section.layout.other_end(after[1].origin)),
            )
            road = "no time to fetch it" if track.road_minutes else "no way to fetch it"
            what = f"{after[1].train} is booked in while {staff} is at {end}, with {road} by road."
            yield Conflict(after[0], section.layout.title, what)
            in_hand = True


def _too_full(to_plan: DayToPlan) -> Iterator[Conflict]:
    stays: dict[str, list[tuple[int, int, str]]] = {}
    for duty in to_plan.problem.duties:
        since = duty.legs[0].ready if duty.since is None else duty.since
        for leg in duty.legs:
            stays.setdefault(leg.origin, []).append((since, max(leg.ready, since), leg.train))
            since = leg.ready + leg.minutes
        stays.setdefault(duty.legs[-1].destination, []).append((since, since, duty.legs[-1].train))
    for place, visits in stays.items():
        there: list[tuple[int, str]] = []
        for arrives, leaves, train in sorted(visits):
            there = [*(each for each in there if each[0] >= arrives), (leaves, train)]
            if len(there) > (roads := to_plan.problem.roads[place]):
                trains = listed([name for _, name in there[-8:]])
                what = f"{trains} booked there at once, with room for {roads}."
                yield Conflict(arrives, to_plan.situation.network.name_of(place), what)
