"""A sheet with one call to a row, and a column that says which train each is for."""

from collections.abc import Iterator
from itertools import islice

from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.roles import Role, Roles
from desktop.railway.timetable.importing.sheets.cells import Style, half_in, read_cell
from desktop.railway.timetable.importing.sheets.grid import Grid, Listed, TimeCell
from desktop.railway.timetable.importing.sheets.running_days import days_in
from desktop.railway.timetable.importing.sheets.tables import Table
from desktop.railway.timetable.importing.stops import stop_named
from desktop.railway.timetable.timetable import DAY

_HEADINGS_WITHIN, _MOST_TIMES = 30, 3
_LONGEST_RUN = 10 * 60

Call = list[TimeCell]


def as_a_call_list(grid: Grid, places: int, said: Roles) -> Table | None:
    for row, cells in islice(grid.rows.items(), _HEADINGS_WITHIN):
        columns = {n: _role(cells.get(n, "")) for n in grid.columns if n != places}
        table = Table(places, {}, columns | {n: r for n, r in said.columns.items() if n in columns})
        numbers, times = table.columns_for(Role.NUMBERS), table.columns_for(Role.TIMES)
        below = [each for each in grid.rows if each > row]
        headed = all(n in cells and not cells[n][0].isdecimal() for n in times)
        if (
            numbers
            and 0 < len(times) <= _MOST_TIMES
            and headed
            and any(grid.at(r, numbers[0]) for r in below)
        ):
            table.rows = {each: Role.NOTES for each in grid.rows if each < row} | {row: Role.SIDES}
            for each in below:
                caption = grid.at(each, places)
                timed = caption and any(c.isdecimal() for n in times for c in grid.at(each, n))
                table.rows[each] = said.rows.get(each) or (Role.TIMES if timed else Role.NOTES)
            table.stops = {n: stop_named(grid.at(n, places)) for n in table.rows_for(Role.TIMES)}
            return table
    return None


def trains_in_list(grid: Grid, table: Table, style: Style) -> list[Listed]:
    def said(row: int, role: Role) -> str:
        return next(filter(None, (grid.at(row, n) for n in table.columns_for(role))), "")

    heading, name = table.rows_for(Role.SIDES)[0], ""
    calls: dict[tuple[str, str], list[tuple[int, Call]]] = {}
    days = ""
    for row, stop in table.stops.items():
        number = said(row, Role.NUMBERS)
        days = table.days_along(grid, row) or (days if number in ("", name) else "")
        name, half = number or name, half_in(said(row, Role.HALVES))
        call = [
            TimeCell(
                stop, text, grid.where(row, n), said(row, Role.SIDES) or grid.at(heading, n), half
            )
            for n in table.columns_for(Role.TIMES)
            if (text := grid.at(row, n))
        ]
        calls.setdefault((name, days), []).append((row, call))
    return [
        Listed(
            name,
            [entry for _, call in run for entry in call],
            days,
            max(said(row, Role.FORMS) for row, _ in run),
            max(said(row, Role.FORMED_BY) for row, _ in run),
        )
        for (name, days), own in calls.items()
        for run in _runs(own, style, in_pairs=len(table.columns_for(Role.TIMES)) > 1)
    ]


def _role(heading: str) -> Role:
    if roles.is_side(heading) or heading.casefold() in ("time", "times"):
        return Role.TIMES
    role = Role.DAYS if days_in(heading) else roles.role_of_caption(heading)
    return Role.NOTES if role is None or role is Role.PLACES else role


def _runs(
    calls: list[tuple[int, Call]], style: Style, *, in_pairs: bool
) -> Iterator[list[tuple[int, Call]]]:
    """Several trains may have one name."""
    run: list[tuple[int, Call]] = []
    reached: dict[str, int] = {}
    for row, call in (each for each in calls if each[1]):
        if run and _starts_afresh(run[-1][1], call, reached, style, in_pairs=in_pairs):
            yield run
            run, reached = [], {}
        run.append((row, call))
        for minute in _minutes(call, style)[-1:]:
            reached[call[0].stop] = minute
    if run:
        yield run


def _starts_afresh(
    before: Call, call: Call, reached: dict[str, int], style: Style, *, in_pairs: bool
) -> bool:
    ended = all(roles.is_arrival(each.side) for each in before)
    if in_pairs and ended and all(roles.is_departure(each.side) for each in call):
        return True
    earlier, later = _minutes(before, style), _minutes(call, style)
    if call[0].stop not in reached or call[0].stop == before[0].stop or not (earlier and later):
        return False
    # It is back where it has been, and far too long after to have run there.
    outward, back = (earlier[0] - reached[call[0].stop]) % DAY, (later[0] - earlier[-1]) % DAY
    return back > min(2 * outward + 10, _LONGEST_RUN)


def _minutes(call: Call, style: Style) -> list[int]:
    cells = filter(None, (read_cell(each.text, style) for each in call))
    return sorted(time.minute for cell in cells for time in cell.times)
