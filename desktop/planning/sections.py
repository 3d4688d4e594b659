"""One section, for the plan: what is in it, when it will be clear, and how it is then worked."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.wording.status import summary
from desktop.planning.books import tactics_of
from desktop.planning.day import Day
from desktop.planning.groundwork import after
from desktop.planning.how_worked import HowWorked, how_worked
from desktop.planning.search.problem import Slot, Track, ahead_of_all
from desktop.planning.slowing import minutes_lost
from desktop.planning.work_in_hand import Bookings, WorkInHand, passing, work_in_hand
from desktop.rules.actions import Action
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, State
from desktop.rules.view import SectionView


@dataclass(frozen=True)
class PlannedSection:
    section: SectionView
    """As it will be once it is clear."""
    work_in_hand: WorkInHand
    how_worked: HowWorked
    track: Track
    _limits: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def limits(self, origin: str, destination: str) -> list[str]:
        """Of a train's blocks."""
        if (origin, destination) not in self._limits:
            inner = self.section.boundaries(origin, destination) if origin != destination else []
            self._limits[origin, destination] = [origin, *inner, destination]
        return self._limits[origin, destination]

    @cached_property
    def lost(self) -> int:
        return minutes_lost(self.section)

    def passes(self, origin: str, destination: str, minutes: int) -> tuple[int, ...]:
        """For a `Leg`: nothing unless another train could follow it."""
        limits = self.limits(origin, destination)
        follows = len(limits) > 2 and tactics_of(self.section).may_follow(self.section)
        return tuple(passing(self.section, limits, minutes)) if follows else ()


class Supposition(NamedTuple):
    """What might be done in a section as soon as it is clear, and how long it would take."""

    actions: tuple[Action, ...] = ()
    minutes: int = 0
    free_start: bool = False
    """Its staff will have been put at whichever end first needs it."""


def planned_section(
    situation: Situation, section_id: str, day: Day, bookings: Bookings, supposing: Supposition
) -> PlannedSection:
    section, start = situation.view(section_id), day.start
    current, road_minutes = section.current, section.layout.detail.road_minutes
    inside = {each.train: situation.state.last_known(each.train) for each in current.occupants}
    inside |= {each.id: each for each in section.at_closed_stations}
    alone = State(situation.network, {section_id: current}, inside)
    try:
        _check_open(section)
        cleared = work_in_hand(situation, section_id, day, bookings)
        state = after(alone, [*(step.action for step in cleared.steps), *supposing.actions])
    except Refusal as refusal:
        never = HowWorked(closed=refusal.message)
        track = Track(never.worked, ahead_of_all(start, start, ""))
        return PlannedSection(section, WorkInHand([], [], start), never, track)
    clear = cleared.clear + supposing.minutes
    found = how_worked(state, section_id)
    if supposing.free_start:
        found = found._replace(staff_at="", ticket_in_hand=True)
    track = Track(
        found.worked, ahead_of_all(start, clear, found.staff_at), road_minutes, found.ticket_in_hand
    )
    planned = PlannedSection(SectionView(state, section_id), cleared, found, track)
    on_road = any(each.bound_for for each in current.tokens)
    settled = not (supposing.actions or current.posts_awaited or on_road)
    if settled and cleared.moves and len(cleared.moves) == len(current.movements):
        return replace(planned, track=replace(track, ahead=_to_be_followed(planned, section)))
    return planned


def _check_open(section: SectionView) -> None:
    """Nobody can say how long any of these will last."""
    current = section.current
    trouble = current.doubts or current.strays or section.casualties
    if trouble or current.possession or current.obstructed:
        raise Refusal("G0", summary(section))
    for movement in current.movements:
        doubted = not movement.departed and section.state.doubting(movement.train)
        if movement.assistant or doubted or section.state.last_known(movement.train).restraint:
            raise Refusal("G0", f"{movement.train} is held in it.")


def _to_be_followed(planned: PlannedSection, now: SectionView) -> Slot:
    """The last train in the section, if the next may go in behind it."""
    left, ahead = planned.track.ahead
    move, movement = planned.work_in_hand.moves[-1], now.current.movements[-1]
    limits = planned.limits(move.origin, move.destination)
    ordinary = move.authority is not Authority.SPECIAL and {move.origin, move.destination} == {
        *now.layout.ends
    }
    if (
        not (ordinary and len(limits) > 2 and tactics_of(now).may_follow(now))
        or movement.rear < movement.head
    ):
        return left, ahead
    times = dict(move.passes) | {move.destination: move.arrive}
    passes = tuple(times.get(each, left) - left for each in limits)
    return left, replace(ahead, heading=move.origin, passes=passes)
