"""Deciding what each row and column is, where places run down a grid and trains across it."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.roles import Role, Roles
from desktop.railway.timetable.importing.sheets.cells import Style, half_in, read_cell
from desktop.railway.timetable.importing.sheets.grid import Grid
from desktop.railway.timetable.importing.sheets.running_days import days_in, days_said, is_a_tick
from desktop.railway.timetable.importing.stops import Stops, stop_named

_HALF_A_DAY, _NEAR = 720, 180
"""Minutes. A row is of times only if they are near those of the place beside it."""
_UNITS_A_KM = (0.5, 1.2)
"""How fast a distance grows, in miles or in kilometres. An hour on the clock takes far longer."""


@dataclass
class Table:
    """The trains under one set of headings, beside one column of places."""

    places: int
    rows: dict[int, Role] = field(default_factory=dict)
    columns: dict[int, Role] = field(default_factory=dict)
    stops: dict[int, str] = field(default_factory=dict)
    """Of each row of times."""

    def rows_for(self, role: Role) -> list[int]:
        return [row for row, each in self.rows.items() if each is role]

    def columns_for(self, role: Role) -> list[int]:
        return [column for column, each in self.columns.items() if each is role]

    def days_along(self, grid: Grid, row: int) -> str:
        """In a list, which has one row of headings."""
        heading = self.rows_for(Role.SIDES)[0]
        cells = [(grid.at(heading, n), grid.at(row, n)) for n in self.columns_for(Role.DAYS)]
        return days_said(cells) if any(text for _, text in cells) else ""


def columns_of_places(grid: Grid, stops: Stops, said: Roles) -> list[int]:
    if chosen := sorted(n for n, role in said.columns.items() if role is Role.PLACES):
        return chosen
    counts = Counter(
        n for row in grid.rows.values() for n, text in row.items() if stops.is_place(text)
    )
    for column in counts.keys() & said.columns.keys():
        del counts[column]
    most = max(counts.values(), default=0)
    found = sorted(n for n, count in counts.items() if count > 1 and 2 * count > most)
    # Where a station has both its code and its name, one will do.
    return [n for n in found if n + 1 not in found]


def tables_in(
    grid: Grid, places: list[int], stops: Stops, style: Style, said: Roles
) -> list[Table]:
    """Each column of places has the trains to its right. The first has any to its left too."""
    found: list[Table] = []
    for column, beyond in pairwise([*places, grid.columns[-1] + 1]):
        first = 1 if column == places[0] else column
        beside = [n for n in grid.columns if first <= n < beyond and n != column]
        found += _Outliner(grid, column, beside, stops, style, said).tables()
    return found


class _Outliner:
    def __init__(
        self, grid: Grid, places: int, beside: list[int], stops: Stops, style: Style, said: Roles
    ) -> None:
        self._grid, self._places, self._beside = grid, places, beside
        self._stops, self._style, self._said = stops, style, said
        self._ours = [row for row in grid.rows if stops.is_place(grid.at(row, places))]
        self._timed = [n for n in beside if any(self._minutes(row, n) for row in self._ours)]
        self._is_timed = set(self._timed)

    def tables(self) -> Iterator[Table]:
        calls = dict(self._calls())
        table, between, last = Table(self._places), list[int](), 0
        for row in self._grid.rows:
            if row not in calls:
                between += [row] if self._cells(row, [self._places, *self._beside]) else []
                continue
            if table.stops and (cut := self._break(table, last, between, row, calls)):
                table.rows |= {each: self._heading(each) for each in between if each < cut}
                yield self._finished(table)
                table, between = Table(self._places), [each for each in between if each >= cut]
            table.rows |= {each: self._heading(each) for each in between} | {row: Role.TIMES}
            table.stops[row], between, last = calls[row], [], row
        table.rows |= {each: self._heading(each) for each in between}
        if table.stops:
            yield self._finished(table)

    # Rows

    def _calls(self) -> Iterator[tuple[int, str]]:
        """Each row of times, with its stop. One with no name goes with the stop above it."""
        ours, stop, last = set(self._ours), "", 0
        for row in self._grid.rows:
            caption, said = self._grid.at(row, self._places), self._said.rows.get(row)
            named = caption and not roles.is_side(caption)
            if said not in (None, Role.TIMES):
                continue
            if said or row in ours or self._is_a_call(row, last, named=bool(named)):
                stop, last = stop_named(caption) if named else stop, row
                if stop:
                    yield row, stop

    def _is_a_call(self, row: int, last: int, *, named: bool) -> bool:
        caption, cells = self._caption(row), self._cells(row, self._timed)
        if roles.role_of_caption(caption) or roles.is_direction(caption):
            return False
        after_a_gap = any(each not in self._grid.rows for each in range(last + 1, row))
        if not named and (not last or after_a_gap):
            return False
        sided = any(roles.is_side(self._grid.at(row, n)) for n in (self._places, self._places + 1))
        if not named and sided and not any(map(roles.is_plainly_a_side, cells.values())):
            return True
        below = next(iter(self._ours[(index := bisect(self._ours, row)) : index + 1]), 0)
        beside = [each for each in (last, below if named else 0) if each]
        fits = [self._fits(row, column, beside) for column in cells]
        return fits.count(True) > fits.count(False)

    def _fits(self, row: int, column: int, beside: list[int]) -> bool | None:
        """None for a mark, which says nothing either way."""
        text = self._grid.at(row, column)
        if (cell := read_cell(text, self._style, strictly=True)) is None or not cell.times:
            return None if cell else False
        gaps = [
            (cell.times[0].minute - m) % _HALF_A_DAY
            for r in beside
            for m in self._minutes(r, column)
        ]
        return any(min(gap, _HALF_A_DAY - gap) <= _NEAR for gap in gaps) if gaps else len(text) > 2

    def _heading(self, row: int) -> Role:
        """What a row is that has no times. Which one has the trains' numbers is settled later."""
        cells = list(self._cells(row, self._timed).values())
        captioned = roles.role_of_caption(self._caption(row))
        if said := self._said.rows.get(row):
            return said
        if cells and all(map(half_in, cells)):
            return Role.HALVES
        if cells and all(map(roles.is_plainly_a_side, cells)):
            return Role.SIDES
        if captioned in (Role.DAYS, Role.FORMS, Role.FORMED_BY, Role.HALVES, Role.NUMBERS):
            return captioned
        if days_in(self._caption(row)) and cells and all(map(is_a_tick, cells)):
            return Role.DAYS
        if cells and 2 * sum(days_in(each) is not None for each in cells) > len(cells):
            return Role.DAYS
        return Role.DISTANCES if captioned is Role.DISTANCES else Role.NOTES

    def _break(
        self, table: Table, last: int, between: list[int], row: int, calls: dict[int, str]
    ) -> int:
        """The row at which another table begins; 0 if this one goes on. Notes never end one."""
        gap = next((each for each in range(last + 1, row) if each not in self._grid.rows), 0)
        titles = [each for each in between if self._is_a_title(each)]
        bare = [
            each
            for each in between
            if not self._caption(each) and self._heading(each) is Role.NOTES
        ]
        if not (gap or titles or bare):
            return 0
        onward = next((s for each, s in calls.items() if each >= row and s != calls[last]), "")
        again = onward in table.stops.values()
        if titles or (gap and (again or bare)) or (again and bare):
            return min(filter(None, (gap, *titles, *(() if gap or titles else bare))))
        return 0

    def _is_a_title(self, row: int) -> bool:
        if row in self._said.rows:
            return self._said.rows[row] is Role.NUMBERS
        caption = self._caption(row)
        titled = roles.role_of_caption(caption) in (Role.NUMBERS, Role.PLACES)
        return titled or bool(roles.is_direction(caption))

    def _finished(self, table: Table) -> Table:
        first = min(table.stops)
        above = [
            row for row, role in table.rows.items() if row < first and self._may_number(row, role)
        ]
        numbers = max(above, key=lambda row: self._as_numbers(row, table), default=0)
        table.rows = {
            row: Role.NUMBERS if row == numbers else Role.NOTES if role is Role.NUMBERS else role
            for row, role in table.rows.items()
        }
        named = sum(bool(self._grid.at(numbers, n)) for n in self._timed) * 2 > len(self._timed)
        for column in self._beside:
            if any(self._grid.at(row, column) for row in table.rows):
                role = self._said.columns.get(column)
                table.columns[column] = role or self._column(table, column, numbers, named=named)
        return table

    def _may_number(self, row: int, role: Role) -> bool:
        if row in self._said.rows:
            return role is Role.NUMBERS
        aside = roles.role_of_caption(self._caption(row)) is Role.NOTES
        title = len(self._grid.rows[row]) == 1 and len(self._timed) > 1
        filled = bool(self._cells(row, self._timed))
        return role in (Role.NUMBERS, Role.NOTES) and filled and not (aside or title)

    def _as_numbers(self, row: int, table: Table) -> tuple[bool, bool, int, bool]:
        distinct = len(set(self._cells(row, self._timed).values()))
        captioned = table.rows[row] is Role.NUMBERS
        return row in self._said.rows, captioned, distinct, self._is_a_title(row)

    # Columns

    def _column(self, table: Table, column: int, numbers: int, *, named: bool) -> Role:
        cells = {row: text for row in table.stops if (text := self._grid.at(row, column))}
        headings = (self._grid.at(row, column) for row in table.rows if row < min(table.stops))
        captioned = {roles.role_of_caption(each) for each in headings if len(each) > 1}
        if cells and all(map(roles.is_side, cells.values())):
            return Role.SIDES
        name = self._grid.at(numbers, column)
        numbered = any(map(str.isdigit, name))
        if Role.DISTANCES in captioned or (not numbered and self._measures_the_line(table, cells)):
            return Role.DISTANCES
        times = [text for row, text in cells.items() if self._minutes(row, column)]
        if roles.role_of_caption(name) is Role.NOTES and len(name) > 1:
            return Role.NOTES
        paired = any(self._grid.at(row, column) for row in table.rows_for(Role.SIDES))
        if name or paired:
            return (
                Role.TIMES
                if any(re.search(r"[\d=]", each) for each in cells.values())
                else Role.NOTES
            )
        plain = [each for each in times if len(each) > 2 or not named]
        marks = sum(
            read_cell(each, self._style) == read_cell("", self._style) for each in cells.values()
        )
        return Role.TIMES if 2 * len(plain) > len(cells) - marks else Role.NOTES

    def _measures_the_line(self, table: Table, cells: dict[int, str]) -> bool:
        figures = [
            (self._stops.place(table.stops[row]), float(text.replace(",", ".")))
            for row, text in cells.items()
            if self._stops.is_place(table.stops[row]) and re.fullmatch(r"\d{1,4}([.,]\d+)?", text)
        ]
        as_times = self._style == "1005" and all(
            re.fullmatch(r"\d{3,4}", t) for t in cells.values()
        )
        if len(figures) < 2 or as_times:
            return False
        km = sum(self._stops.km_between(a, b) for (a, _), (b, _) in pairwise(figures))
        grown = sum(abs(b - a) for (_, a), (_, b) in pairwise(figures))
        steady = abs(figures[-1][1] - figures[0][1]) > 0.99 * grown
        # On a line of a mile or two, a run across the hour looks much the same.
        long_enough = km > 3 or 0 in (figures[0][1], figures[-1][1])
        return steady and long_enough and _UNITS_A_KM[0] * km <= grown <= _UNITS_A_KM[1] * km

    # Cells

    def _caption(self, row: int) -> str:
        """In the column of places, or else in another that has no times."""
        cells = self._grid.rows[row]
        near = (
            cells.get(n, "")
            for n in (self._places - 1, self._places + 1)
            if n not in self._is_timed
        )
        words = (each for each in near if roles.role_of_caption(each) or roles.is_direction(each))
        return cells.get(self._places) or next(words, "")

    def _cells(self, row: int, columns: list[int]) -> dict[int, str]:
        cells = self._grid.rows[row]
        return {column: cells[column] for column in columns if column in cells}

    def _minutes(self, row: int, column: int) -> list[int]:
        cell = read_cell(self._grid.at(row, column), self._style, strictly=True)
        return [each.minute for each in cell.times] if cell else []
