"""Routing the track from each station to its sections on other rows, clear of every label.

A link goes straight down where it can. Otherwise it runs along the gutters between rows, and
from one gutter to another by the margin. Gutter n lies above row n.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

from desktop.railway.geometry.rows import FURTHEST, Exit, Sheet, Taken, Tie
from desktop.railway.geometry.schematic import XY
from desktop.railway.geometry.sizes import ABOVE, BEND, ROW, THROAT

_LANE = 10.0
_CORNER = 12.0


class Route(NamedTuple):
    tie: Tie
    start: int
    finish: int
    """The gutters beside its station, and beside its run."""
    descent: float
    """Where it goes from one to the other; infinite for a margin."""

    @property
    def drops(self) -> tuple[float, float]:
        return self.tie.station.drop(self.tie.exit[1]), self.tie.drop

    @property
    def straight_on(self) -> bool:
        """It is a line that begins where another ends, on the same row."""
        start, finish = self.drops
        beside = abs(start - self.tie.exit[1] * BEND - finish) < 1
        return beside and self.tie.station.row is self.tie.row

    @property
    def forks(self) -> bool:
        level = self.tie.station.row is self.tie.row
        return not level and all(abs(each - self.descent) < 1 for each in self.drops)

    @property
    def wraps(self) -> bool:
        return self.tie.run.continued and self.tie.exit[1] > 0


class _Lanes:
    """Links that run side by side. Those that do not overlap share a lane."""

    def __init__(self) -> None:
        self._extents: dict[Exit, tuple[float, float]] = {}
        self.of: dict[Exit, int] = {}
        self.count = 0

    def add(self, by: Exit, *ends: float) -> None:
        both = (*ends, *self._extents.get(by, ()))
        self._extents[by] = min(both), max(both)

    def settle(self, spacing: float) -> None:
        reached: list[float] = []
        for by, (low, high) in sorted(self._extents.items(), key=lambda each: each[1]):
            lane = next((n for n, end in enumerate(reached) if end + spacing < low), len(reached))
            reached[lane : lane + 1] = [high]
            self.of[by] = lane
        self.count = len(reached)


class Routing:
    def __init__(self, sheet: Sheet, air: float) -> None:
        """`air` is left below each row."""
        self._sheet, self._pitch = sheet, ROW + air
        self._index = {row: index for index, row in enumerate(sheet.rows)}
        self._gutters = [_Lanes() for _ in range(len(sheet.rows) + 1)]
        self._margins = {-inf: _Lanes(), inf: _Lanes()}
        self.routes = [self._route(tie) for tie in sheet.ties]
        for lanes in self._gutters:
            lanes.settle(3 * _LANE)
        for lanes in self._margins.values():
            lanes.settle(0)
        self.left = sheet.left - _LANE * (self._margins[-inf].count + 1)
        self.right = sheet.right + _LANE * (self._margins[inf].count + 1)
        self.tops: list[float] = []
        """Of each row, below its gutter."""
        self.height = 0.0
        for row, gutter in zip(sheet.rows, self._gutters, strict=False):
            self.tops.append(self.height + _depth(gutter))
            deepest = max(each.depth for run in row.runs for each in run.footprints)
            self.height = self.tops[-1] + ABOVE + deepest + air
        self.height += _depth(self._gutters[-1])

    def points(self, route: Route) -> list[XY]:
        tie, way = route.tie, route.tie.exit[1]
        (start, finish), descent = route.drops, self._x_of(route)
        near, far = (self.tops[self._index[row]] + ABOVE for row in (tie.station.row, tie.row))
        first, last = (tie.station.x, near), (finish + way * THROAT, far)
        if route.straight_on:
            return [first, last]
        half = self._pitch / 2 if far >= near else -self._pitch / 2
        leaving = [(start - way * BEND, near), (start, near + half)]
        if route.forks:
            return [first, *leaving, (finish, far - half), (finish + way * BEND, far), last]
        upper, lower = (self._y_of(each, tie.exit) for each in (route.start, route.finish))
        between = [(start, upper), (descent, upper), (descent, lower), (finish, lower)]
        at_an_angle = tie.station.footprint.sections > 2 and not route.wraps
        corners = [*(leaving if at_an_angle else [(start, near)]), *between, (finish, far)]
        return list(_bevelled(_straightened([first, *corners, last])))

    def _route(self, tie: Tie) -> Route:
        near, far = self._index[tie.station.row], self._index[tie.row]
        leaves, joins = near + 1 if far >= near else near, far + 1 if far <= near else far
        route = Route(tie, leaves, joins, tie.drop)
        if route.straight_on:
            return route
        if route.start != route.finish:
            route = route._replace(descent=self._descent(route))
        for gutter, x in zip((route.start, route.finish), route.drops, strict=True):
            if abs(x - route.descent) >= 1:
                self._gutters[gutter].add(tie.exit, x, route.descent)
        return route

    def _descent(self, route: Route) -> float:
        top, bottom = sorted((route.start, route.finish))
        by, sheet = route.tie.exit, self._sheet
        for x in route.drops:
            link = Taken.by_link(x, by)
            near_enough = bottom - top <= 3 * FURTHEST
            if near_enough and all(link.clear_of(row.taken) for row in sheet.rows[top:bottom]):
                for row in sheet.rows[top:bottom]:
                    row.taken.add(link)
                return x
        margin = -inf if sum(route.drops) <= sheet.left + sheet.right else inf
        self._margins[margin].add(by, top, bottom)
        return margin

    def _x_of(self, route: Route) -> float:
        if route.descent not in self._margins:
            return route.descent
        out = _LANE * (self._margins[route.descent].of[route.tie.exit] + 1.5)
        return self._sheet.left - out if route.descent < 0 else self._sheet.right + out

    def _y_of(self, gutter: int, by: Exit) -> float:
        foot = self.tops[gutter] if gutter < len(self.tops) else self.height
        return foot - _LANE * (self._gutters[gutter].of.get(by, -1) + 1)


def _depth(gutter: _Lanes) -> float:
    return _LANE * (gutter.count + 1) if gutter.count else 0


def _straightened(points: list[XY]) -> list[XY]:
    """Without the points at which it does not turn."""
    kept = points[:1]
    for point, after in pairwise(points[1:]):
        if not any(abs(kept[-1][n] - point[n]) + abs(point[n] - after[n]) < 1 for n in (0, 1)):
            kept.append(point)
    return [*kept, points[-1]]


def _bevelled(points: list[XY]) -> Iterator[XY]:
    yield points[0]
    for before, (x, y), after in zip(points, points[1:], points[2:], strict=False):
        legs = [(other[0] - x, other[1] - y) for other in (before, after)]
        lengths = [abs(dx) + abs(dy) for dx, dy in legs]
        if any(dx and dy for dx, dy in legs) or not all(lengths):
            yield x, y
            continue
        cut = min(_CORNER, min(lengths) / 2)
        for (dx, dy), length in zip(legs, lengths, strict=True):
            yield x + dx * cut / length, y + dy * cut / length
    yield points[-1]
