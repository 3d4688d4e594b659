"""What is to be planned. Times are whole minutes, and no train leaves before minute 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property


class Worked(Enum):
    """What a section needs of its tokens (P3)."""

    FREELY = auto()
    BY_STAFF_ALONE = auto()
    BY_PAPER_TICKET = auto()
    BY_METAL_TICKET = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Leg:
    """One train through one section."""

    train: str
    section: str
    origin: str
    destination: str
    minutes: int
    booked: int = 0
    ready: int = 0
    """The earliest that it may leave."""
    stop: int = 0
    """The least that it waits after the leg before."""
    priority: int = 0
    """Only a train's last leg has one."""
    heading: str = ""
    """Legs with the same one may follow each other from block to block."""
    passes: tuple[int, ...] = ()
    """If so, how long after leaving it reaches each limit of a block, from 0 to `minutes`."""
    lost: int = 0
    """How many of its minutes are over its booked time. No order of trains can change that."""

    def headway(self, follower: "Leg") -> int:
        """P2: how long after this leaves the next may."""
        if self.heading and self.heading == follower.heading:
            return 1 + max(a - b for a, b in zip(self.passes[1:], follower.passes, strict=False))
        return self.minutes + 1


@dataclass(frozen=True, eq=False)
class Duty:
    """All that one set of vehicles has still to run, as one train or several."""

    legs: tuple[Leg, ...]
    since: int | None = None
    """When it takes a road at its first place, if it does so before leaving."""

    @cached_property
    def last_legs(self) -> list[int]:
        """The index of each train's."""
        return [index for index, leg in enumerate(self.legs) if leg.priority]

    @cached_property
    def stages(self) -> list[int]:
        """For each leg, where its stage ends. A stage is one train, and uses no section twice."""
        ends: list[int] = []
        used: set[str] = set()
        for index, leg in enumerate(self.legs):
            if leg.section in used:
                ends += [index] * (index - len(ends))
                used = set()
            used.add(leg.section)
            if leg.priority or leg is self.legs[-1]:
                ends += [index + 1] * (index + 1 - len(ends))
                used = set()
        return ends


Slot = tuple[int, Leg]
"""A leg, and when it leaves."""


@dataclass(frozen=True)
class Track:
    """A section as the plan finds it."""

    worked: Worked
    ahead: Slot
    """It stands for all that is there already, and leaves the staff at its `destination`.

    With no destination, the staff can be had at whichever end first needs it.
    """
    road_minutes: int = 0
    ticket_in_hand: bool = True
    """A metal ticket is at the same end as the staff."""


def ahead_of_all(start: int, clear: int, staff_at: str) -> Slot:
    """For a section that the first train may enter at `clear`."""
    return start - 1, Leg("", "", staff_at, staff_at, clear - start)


@dataclass(frozen=True)
class Problem:
    duties: Sequence[Duty]
    tracks: Mapping[str, Track]
    roads: Mapping[str, int]

    @cached_property
    def legs_in(self) -> dict[str, list[tuple[Duty, int]]]:
        found: dict[str, list[tuple[Duty, int]]] = {}
        for duty in self.duties:
            for index, leg in enumerate(duty.legs):
                found.setdefault(leg.section, []).append((duty, index))
        return found

    @property
    def size(self) -> int:
        return sum(len(duty.legs) for duty in self.duties)

    def parts(self) -> list["Problem"]:
        """Trains that never come to the same place can be planned apart."""
        calling: dict[str, list[Duty]] = {}
        for duty in self.duties:
            for place in _places(duty):
                calling.setdefault(place, []).append(duty)
        parts, seen = [], set()
        for first in (duty for duty in self.duties if duty not in seen):
            duties, roads = [first], {}
            seen.add(first)
            for place in (place for duty in duties for place in _places(duty)):
                roads[place] = self.roads[place]
                met = [each for each in calling.pop(place, ()) if each not in seen]
                duties += met
                seen.update(met)
            tracks = {leg.section: self.tracks[leg.section] for d in duties for leg in d.legs}
            parts.append(Problem(duties, tracks, roads))
        return parts


def _places(duty: Duty) -> list[str]:
    return list(dict.fromkeys([duty.legs[0].origin, *(leg.destination for leg in duty.legs)]))


Times = Mapping[Duty, tuple[int, ...]]
"""When each leg leaves. A duty that is stranded has fewer times than legs."""
