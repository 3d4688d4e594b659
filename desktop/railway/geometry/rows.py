"""Finding each run of one connected railway a place on a row, near its junction."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from desktop.railway.geometry.runs import Run, between_junctions, wrapped
from desktop.railway.geometry.sizes import BEND, THROAT, Footprint

FURTHEST = 8
"""How many rows a link may go straight past."""
_CLEARANCE = 10.0
_OVERHANG = 1.15
_SIDES = {"above": (-1,), "below": (1,), "": (1, -1)}

Exit = tuple[str, int]
"""A station, and the way out of it. Links from one exit may share their track."""


class Taken(NamedTuple):
    left: float
    right: float
    by: Exit | None = None

    @classmethod
    def by_link(cls, x: float, by: Exit) -> "Taken":
        return cls(x - _CLEARANCE, x + _CLEARANCE, by)

    def clear_of(self, others: Iterable["Taken"]) -> bool:
        return all(
            self.right <= left or right <= self.left or (by and by == self.by)
            for left, right, by in others
        )


@dataclass(eq=False)
class SchematicRow:
    runs: list[Run] = field(default_factory=list)
    taken: set[Taken] = field(default_factory=set)
    beneath: set[Taken] = field(default_factory=set)
    """The links between it and the next row, which would pass through any row put there."""


class Drawn(NamedTuple):
    """Where a station is."""

    row: SchematicRow
    run: Run
    x: float
    footprint: Footprint

    def drop(self, way: int) -> float:
        """Where a link that leaves it crosses from one row to the next."""
        return self.x + way * (self.footprint.points + BEND)


class Tie(NamedTuple):
    """An open end of a run, which is still to be linked to its station."""

    exit: Exit
    station: Drawn
    row: SchematicRow
    run: Run

    @property
    def drop(self) -> float:
        return self.run.left if self.exit[1] > 0 else self.run.right


class Sheet:
    def __init__(self, lines: Sequence[Run], widest: float) -> None:
        """`lines` are whole, and all connected. The first is the trunk."""
        self.rows: list[SchematicRow] = []
        self.ties: list[Tie] = []
        self.too_short: dict[str, float] = {}
        """The length that each section needs, for a second route to fit beside it."""
        self.left = self.right = 0.0
        self._widest = widest
        self._drawn: dict[str, Drawn] = {}
        through: dict[str, list[Run]] = {}
        for whole in lines:
            for place in whole.places:
                through.setdefault(place.id, []).append(whole)
        waiting, seen = [lines[0]], {lines[0]}
        while waiting:
            whole = waiting.pop()
            for run in list(between_junctions(whole, self._drawn)):
                self._place(run)
            met = {each: None for place in whole.places for each in through.pop(place.id, ())}
            waiting += sorted((each for each in met if each not in seen), key=self._turn)[::-1]
            seen.update(met)

    def _turn(self, whole: Run) -> tuple[int, float]:
        """Second routes first; then outer branches, so that the inner ones pass clear of them."""
        left, right = (self._drawn.get(whole.places[end].id) for end in (0, -1))
        if left and right:
            return 0, abs(left.x - right.x)
        return (1, -left.x) if left else (2, right.x if right else 0)

    def _place(self, run: Run) -> None:
        if run.open_left and run.open_right:
            run = self._between_its_junctions(run)
        runs = wrapped(run, self._widest)
        if len(runs) == 1 and self.rows and self._place_by_junction(runs[0]):
            return
        at = 0 if run.line.side == "above" else len(self.rows)
        for index, each in enumerate(runs, at):
            each.left = self.left
            self._put(each, self._new_row(index))

    def _between_its_junctions(self, run: Run) -> Run:
        left, right = (self._drawn[run.places[end].id] for end in (0, -1))
        if left.x > right.x:
            run, left, right = run.turned(), right, left
        lacking = run.width - (right.drop(-1) - left.drop(1))
        if lacking > 0 and left.run is right.run and left.run.width + lacking < self._widest:
            spans = zip(left.run.sections, left.run.spans(), strict=True)
            beside = {s.id: end - start for s, (start, end) in spans if left.x < start < right.x}
            self.too_short |= {k: each + lacking / len(beside) for k, each in beside.items()}
        if len(wrapped(run, self._widest)) == 1 and -lacking < self._widest:
            run.stretch_to(run.width - lacking)
        return run

    def _place_by_junction(self, run: Run) -> bool:
        way = 1 if run.open_left else -1
        junction = self._drawn[run.places[0 if way > 0 else -1].id]

        def begin_at(x: float) -> bool:
            run.left = x if way > 0 else x - run.width
            whole = max(self.right, run.right) - min(self.left, run.left)
            return whole <= max(self._widest * _OVERHANG, self.right - self.left + 1)

        straight_on = junction.x + way * (junction.footprint.edge - THROAT)
        if not (run.line.side or (run.open_left and run.open_right)) and begin_at(straight_on):
            beyond = (
                (run.left + THROAT + 1, run.right)
                if way > 0
                else (run.left, run.right - THROAT - 1)
            )
            if Taken(*beyond).clear_of(junction.row.taken):
                self._put(run, junction.row)
                return True
        forks = begin_at(junction.drop(way))
        if not forks:
            run.left = max(min(run.left, self.right - run.width), self.left)
        home = self.rows.index(junction.row)
        links = [Taken.by_link(x, by) for by, x in _open_ends(run)]
        passing = [each for each in links if forks and self._drops_from(each, junction.row)]
        wanted = [Taken(*run.taken), *links]
        berths = [
            b for side in _SIDES[run.line.side] for b in self._berths(home, side, wanted, passing)
        ]
        if not berths:
            return False
        _, index, is_new = min(berths, key=lambda each: each[0])
        row = self._new_row(index) if is_new else self.rows[index]
        top, bottom = sorted((home + 1 if is_new and index <= home else home, index))
        for upper in self.rows[top:bottom]:
            upper.beneath.update(passing)
        for between in self.rows[top + 1 : bottom]:
            between.taken.update(passing)
        self._put(run, row)
        return True

    def _drops_from(self, link: Taken, row: SchematicRow) -> bool:
        assert link.by
        station = self._drawn[link.by[0]]
        return station.row is row and link.left < station.drop(link.by[1]) < link.right

    def _berths(
        self, home: int, side: int, wanted: list[Taken], passing: list[Taken]
    ) -> Iterator[tuple[float, int, bool]]:
        """The cost and index of each row that a run could have, and whether it must be made."""
        for distance in range(1, FURTHEST + 1):
            index = home + side * distance
            gap = index + 1 if side < 0 else index
            crossing = self.rows[gap - 1].beneath if gap else set()
            if all(each.clear_of(crossing) for each in wanted):
                yield distance + 1.5, gap, True
            if not 0 <= index < len(self.rows):
                return
            if all(each.clear_of(self.rows[index].taken) for each in wanted):
                yield distance, index, False
            if not (passing and all(each.clear_of(self.rows[index].taken) for each in passing)):
                return

    def _new_row(self, index: int) -> SchematicRow:
        crossing = self.rows[index - 1].beneath if index else set()
        self.rows.insert(index, row := SchematicRow([], set(crossing), set(crossing)))
        return row

    def _put(self, run: Run, row: SchematicRow) -> None:
        row.runs.append(run)
        row.taken.add(Taken(*run.taken))
        self.left, self.right = min(self.left, run.left), max(self.right, run.right)
        for by, x in _open_ends(run):
            row.taken.add(Taken.by_link(x, by))
            self.ties.append(Tie(by, self._drawn[by[0]], row, run))
        for index, x in run.stations():
            self._drawn[run.places[index].id] = Drawn(row, run, x, run.footprints[index])


def _open_ends(run: Run) -> Iterator[tuple[Exit, float]]:
    if run.open_left:
        yield (run.places[0].id, 1), run.left
    if run.open_right:
        yield (run.places[-1].id, -1), run.right
