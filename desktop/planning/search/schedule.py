"""Times for some of a problem's legs, to which more can be added without moving any."""

from bisect import bisect
from collections.abc import Sequence
from copy import copy
from operator import itemgetter

from desktop.planning.search import minutes as mins
from desktop.planning.search.problem import Duty, Leg, Problem, Slot, Times, Worked
from desktop.planning.search.tokens import road_journeys, windows

STRANDED = 10**9
"""What it costs that a train never arrives."""
_LEAVES = itemgetter(0)


class Schedule:
    """It always keeps P1, P2 and P4 for the legs that it has, and adding one never breaks P3."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.times: dict[Duty, tuple[int, ...]] = dict.fromkeys(problem.duties, ())
        self._held = {place: mins.nothing_held(roads) for place, roads in problem.roads.items()}
        self._parked: set[Duty] = set()
        self._busy: dict[str, int] = {}
        self._order: dict[str, tuple[Slot, ...]] = {}
        """Only of the sections in which more matters than that one train is there at a time."""
        self._end = 0
        for section, track in problem.tracks.items():
            left, ahead = track.ahead
            following = any(duty.legs[n].heading for duty, n in problem.legs_in.get(section, ()))
            self._busy[section] = 0 if following else mins.span(0, left + ahead.minutes)
            self._end = max(self._end, left + ahead.minutes)
            if following or track.worked is not Worked.FREELY:
                self._order[section] = (track.ahead,)

    @classmethod
    def of(cls, problem: Problem, times: Times) -> "Schedule":
        schedule = cls(problem)
        for duty, leaving in times.items():
            schedule._put(duty, leaving)
        return schedule

    def copy(self) -> "Schedule":
        twin = copy(self)
        twin.times, twin._held, twin._parked = self.times.copy(), self._held.copy(), {*self._parked}
        twin._busy, twin._order = self._busy.copy(), self._order.copy()
        return twin

    def finished(self, duty: Duty) -> bool:
        return len(self.times[duty]) == len(duty.legs)

    def arrived(self, duty: Duty) -> int | None:
        """When it got to where it now is, if it is on the railway yet."""
        times = self.times[duty]
        return times[-1] + duty.legs[len(times) - 1].minutes if times else duty.since

    def cost_of(self, duty: Duty) -> int:
        """Of two ways to strand a train, the better is that which moves it less."""
        times, legs = self.times[duty], duty.legs
        cost = sum(
            legs[n].priority * (times[n] - legs[n].booked) for n in duty.last_legs if n < len(times)
        )
        if len(times) == len(legs):
            return cost
        begun = max((n + 1 for n in duty.last_legs if n < len(times)), default=0)
        return cost + STRANDED * sum(n >= len(times) for n in duty.last_legs) + len(times) - begun

    @property
    def cost(self) -> int:
        return sum(map(self.cost_of, self.times))

    def journeys_in(self, section: str) -> int | None:
        """By road. None if taking a train out has left another without the staff."""
        if self.problem.tracks[section].worked is Worked.FREELY:
            return 0
        journeys = road_journeys(self.problem.tracks[section], self._order[section])
        return None if journeys is None else len(journeys)

    def park(self, duty: Duty) -> bool:
        """Keep a road for an unfinished duty for as long as it may need one, if there is one."""
        if (since := self.arrived(duty)) is None or self.finished(duty) or duty in self._parked:
            return True
        place = duty.legs[len(self.times[duty])].origin
        if self._held[place][-1] >> since:
            return False
        self._held[place] = mins.hold(self._held[place], mins.onwards(since))
        self._parked.add(duty)
        return True

    def cut(self, duty: Duty, keep: int) -> None:
        """Take out all but its first legs."""
        self._unpark(duty)
        times, held = self.times[duty], self._held
        for place, stay in self._stays(duty, times, keep):
            held[place] = mins.release(held[place], stay)
        for leg, leaves in zip(duty.legs[keep:], times[keep:], strict=False):
            self._busy[leg.section] ^= _occupying(leg, leaves)
            if order := self._order.get(leg.section):
                index = bisect(order, leaves, key=_LEAVES)
                self._order[leg.section] = order[: index - 1] + order[index:]
        self.times[duty] = times[:keep]

    def advance(
        self, duty: Duty, upto: int, *, dawdle: bool = False, stay: bool = False, after: int = 0
    ) -> bool:
        """Add its next legs, so that it gets to the end of them as early as it can.

        To `dawdle` is to wait as far back as costs nothing. To `stay` is to park at the end.
        """
        was_parked, done = self._unpark(duty), len(self.times[duty])
        stay = stay and upto < len(duty.legs)
        found = self._departures(duty, duty.legs[done:upto], after, stay=stay)
        if found:
            self._put(duty, _one_way_through(duty.legs[done:upto], found, dawdle=dawdle))
        if stay if found else was_parked:
            self.park(duty)
        return bool(found)

    def _put(self, duty: Duty, more: Sequence[int]) -> None:
        done, held = len(self.times[duty]), self._held
        times = self.times[duty] = (*self.times[duty], *more)
        for place, stay in self._stays(duty, times, done):
            held[place] = mins.hold(held[place], stay)
        for leg, leaves in zip(duty.legs[done:], more, strict=False):
            self._busy[leg.section] |= _occupying(leg, leaves)
            if order := self._order.get(leg.section):
                index = bisect(order, leaves, key=_LEAVES)
                self._order[leg.section] = (*order[:index], (leaves, leg), *order[index:])
        self._end = max(self._end, self.arrived(duty) or 0)

    def _unpark(self, duty: Duty) -> bool:
        if duty not in self._parked:
            return False
        self._parked.remove(duty)
        place = duty.legs[len(self.times[duty])].origin
        self._held[place] = mins.release(self._held[place], mins.onwards(self.arrived(duty) or 0))
        return True

    @staticmethod
    def _stays(duty: Duty, times: tuple[int, ...], first: int) -> list[tuple[str, int]]:
        """P4: the road that it holds before each leg from `first` on, and after its last."""
        if first >= len(times):
            return []
        legs, stays = duty.legs, []
        since = times[first - 1] + legs[first - 1].minutes if first else duty.since
        since = times[0] if since is None else since
        for leg, leaves in zip(legs[first:], times[first:], strict=False):
            stays.append((leg.origin, (2 << leaves) - (1 << since)))
            since = leaves + leg.minutes
        if len(times) == len(legs):
            stays.append((legs[-1].destination, 1 << since))
        return stays

    def _departures(
        self, duty: Duty, legs: tuple[Leg, ...], after: int, *, stay: bool
    ) -> list[tuple[int, int]]:
        """For each leg, every minute at which it could leave, and those when its origin is full."""
        since, tracks, held = self.arrived(duty), self.problem.tracks, self._held
        end = max(self._end, after, since or 0, legs[-1].ready) + 2
        end += sum([leg.stop + leg.minutes + tracks[leg.section].road_minutes + 2 for leg in legs])
        day, found = mins.span(0, end), []
        here = day if since is None else 1 << since
        for leg in legs:
            full = held[leg.origin][-1] & day
            free = day ^ full
            here &= free
            for _ in range(leg.stop):
                here = here << 1 & free
            ready = max(leg.ready, after)
            leaving = self._openings(leg, mins.waiting(here, free) >> ready << ready, end)
            if not leaving:
                return []
            found.append((leaving, full))
            here = leaving << leg.minutes
        full = held[legs[-1].destination][-1]
        if stay:
            full = mins.onwards(0) if full < 0 else mins.span(0, mins.latest(full))
        last = (here & ~full) >> legs[-1].minutes
        return [*found[:-1], (last, found[-1][1])] if last else []

    def _openings(self, leg: Leg, wanted: int, end: int) -> int:
        busy = self._busy[leg.section]
        wanted ^= wanted & (busy if leg.heading else mins.running_into(busy, leg.minutes))
        order = self._order.get(leg.section)
        if order is None:
            return wanted
        track, allowed, untried = self.problem.tracks[leg.section], 0, wanted
        while untried:
            index = bisect(order, mins.earliest(untried), key=_LEAVES)
            for first, last in windows(track, order, index, leg, end):
                allowed |= mins.span(first, last)
            if index == len(order):
                break
            untried = untried >> order[index][0] << order[index][0]
        return wanted & allowed


def _occupying(leg: Leg, leaves: int) -> int:
    """Where trains may follow each other, their order keeps them apart."""
    return 1 << leaves if leg.heading else mins.span(leaves, leaves + leg.minutes)


def _one_way_through(
    legs: tuple[Leg, ...], found: list[tuple[int, int]], *, dawdle: bool
) -> list[int]:
    """Back from the earliest arrival."""
    times = [mins.earliest(found[-1][0])]
    for index in range(len(legs) - 1, 0, -1):
        leaves, run = times[-1], legs[index - 1].minutes
        room_from = (found[index][1] & (1 << leaves) - 1).bit_length()
        could = found[index - 1][0] & mins.span(
            max(room_from - run, 0), leaves - legs[index].stop - run
        )
        times.append(mins.latest(could) if dawdle else mins.earliest(could))
    return times[::-1]
