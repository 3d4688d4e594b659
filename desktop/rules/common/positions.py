"""Where in a section each train may be, and what may lie between it and a way out.

Trains cannot pass on a single line, so the order in which they entered, and from which end, says
which lies on which side of which. Only a stray's place in that order can be unknown.
"""

import math
from typing import NamedTuple

from msgspec.structs import replace

from desktop.rules.hazards import Condition
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.view import SectionView


class Stretch(NamedTuple):
    """A length of line, in kilometres."""

    low: float
    high: float

    @classmethod
    def over(cls, *kms: float) -> "Stretch":
        return cls(min(kms), max(kms))

    def overlaps(self, other: "Stretch") -> bool:
        return self.low < other.high and other.low < self.high

    def contains(self, other: "Stretch") -> bool:
        return self.low <= other.low and other.high <= self.high

    def covers(self, km: float) -> bool:
        return self.low <= km <= self.high


def between(section: SectionView, *points: str) -> Stretch:
    return Stretch.over(*map(section.layout.km_of, points))


def blocks_held(section: SectionView, movement: Movement) -> Stretch:
    if movement.holds_all or movement.authority is Authority.POSSESSION:
        return between(section, *section.layout.ends)
    if movement.assistant:
        casualty = section.movement(movement.assisting)
        goal = held(section, casualty) if casualty else between(section, *section.layout.ends)
        return Stretch.over(*goal, *between(section, movement.origin, movement.destination))
    route = section.route(movement)
    rear = 0 if movement.setting_back else movement.rear
    return between(section, route[rear], route[movement.front + 1])


def held(section: SectionView, train: Occupant) -> Stretch:
    """All the line that is not clear because of a train."""
    if isinstance(train, Stray):
        return between(section, *section.layout.ends)
    blocks = blocks_held(section, train)
    return blocks if train.km is None else Stretch.over(*blocks, train.km)


def outside_its_blocks(section: SectionView, train: Occupant | None) -> bool:
    """It has been reported standing somewhere that it was not known to have reached."""
    if not isinstance(train, Movement) or train.km is None:
        return False
    return not blocks_held(section, train).covers(train.km)


def side_of(section: SectionView, other: Occupant, train: Occupant) -> str:
    """The end towards which `other` lies from `train`; nothing if nobody knows."""
    if side := _entered_after(section, other, train):
        return side
    if side := _entered_after(section, train, other):
        return section.layout.other_end(side)
    theirs, ours = _known_stretch(section, other), _known_stretch(section, train)
    low_end, high_end = sorted(section.layout.ends, key=section.layout.km_of)
    return low_end if theirs.high < ours.low else high_end if theirs.low > ours.high else ""


class Obstacle(NamedTuple):
    train: Occupant
    certain: bool


def obstacles(section: SectionView, train: Occupant, place: str) -> list[Obstacle]:
    """Whatever is, or may be, between a train and an end or a siding."""
    found = []
    for other in section.current.occupants:
        if other.train == train.train:
            continue
        side = side_of(section, other, train)
        if place in section.layout.ends:
            if side in (place, ""):
                found.append(Obstacle(other, side == place))
            continue
        theirs, ours = _known_stretch(section, other), _known_stretch(section, train)
        for end in [side] if side else section.layout.ends:
            # On that side, it is in the way only if the siding is further out than both trains.
            outside = between(section, place, end)
            if not outside.contains(ours) and not outside.contains(theirs):
                inside = between(section, place, section.layout.other_end(end))
                found.append(Obstacle(other, bool(side) and inside.contains(theirs)))
                break
    return found


def in_path_of(section: SectionView, assistant: Movement) -> list[Occupant]:
    """What an assistant may meet besides its own failed train, going in or coming out."""
    casualty = section.occupant(assistant.assisting)
    if casualty is None:
        return [each for each in section.current.occupants if each.train != assistant.train]
    ways = dict.fromkeys((assistant.origin, assistant.destination))
    met = (each.train for place in ways for each in obstacles(section, casualty, place))
    return list(dict.fromkeys(each for each in met if each.train != assistant.train))


def sharing_ahead(section: SectionView, movement: Movement) -> list[Movement]:
    """The trains in front of a movement that hold one of its blocks, as when a post has gone."""
    if movement.assistant or not movement.departed:
        return []
    running = section.running
    ahead = running[: [each.train for each in running].index(movement.train)]
    return [
        other
        for other in ahead
        if other.departed and other.origin == movement.origin and other.rear <= movement.front
    ]


def has_entered(train: Occupant) -> bool:
    return isinstance(train, Stray) or train.departed


def failed_and_still(section: SectionView) -> list[str]:
    """The failed trains that have not been reported moving since."""
    return [
        each.train for each in section.casualties if not (isinstance(each, Stray) and each.moved)
    ]


def at_a_stand(section: SectionView, train: str) -> bool:
    known = section.state.last_known(train)
    restrained = known.restraint is not None and not known.let_move
    return restrained or train in failed_and_still(section)


def standing_still(section: SectionView) -> list[str]:
    return [each.train for each in section.current.occupants if at_a_stand(section, each.train)]


def require_out_of_assistant_s_way(section: SectionView, train: str) -> None:
    for assistant in section.current.movements:
        if train in assistant.relies_on and not assistant.failed:
            message = f"{assistant.train} has been told that {train} stands still in its path."
            raise Refusal("G11", message, f"Wait until {assistant.train} is out of the section.")


def _entered_after(section: SectionView, later: Occupant, earlier: Occupant) -> str:
    """The end that `later` came in by, if it is known to have come in after `earlier`."""
    if isinstance(later, Stray) or later.origin not in section.layout.ends:
        return ""
    if isinstance(earlier, Stray):
        known = bool(earlier.leads_to) or later.assisting == earlier.train
    else:
        # One that is only being planned is not listed yet, and comes last.
        names = [*(each.train for each in section.current.movements), later.train, earlier.train]
        known = names.index(earlier.train) < names.index(later.train)
    return later.origin if known else ""


def _known_stretch(section: SectionView, train: Occupant) -> Stretch:
    """Narrower than what it holds, if it is known to stand whole at one spot."""
    towed = any(each.departed for each in section.assistants_of(train.train))
    if train.km is None or train.divided or towed:
        return held(section, train)
    return Stretch(train.km, train.km)


def nearest_km(section: SectionView, km: float) -> float:
    """The nearest point in the section."""
    low, high = sorted(map(section.layout.km_of, section.layout.ends))
    return low if math.isnan(km) else min(max(km, low), high)


def within(section: SectionView, condition: Condition) -> Condition:
    """As much of it as lies in the section, or else the nearest point."""
    km, to_km = (
        None if each is None else nearest_km(section, each)
        for each in (condition.km, condition.to_km)
    )
    return replace(condition, km=km, to_km=to_km)
