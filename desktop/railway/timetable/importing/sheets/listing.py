"""The trains of a sheet whose rows and columns are known."""

from collections.abc import Iterator

from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.roles import Role
from desktop.railway.timetable.importing.sheets.cells import Half, half_in
from desktop.railway.timetable.importing.sheets.grid import Grid, Listed, TimeCell
from desktop.railway.timetable.importing.sheets.running_days import (
    coded_days,
    days_in_a_title,
    days_said,
)
from desktop.railway.timetable.importing.sheets.tables import Table


def trains_of(grid: Grid, table: Table) -> list[Listed]:
    """A train may have two columns, for its arrivals and its departures, in either order."""
    trains: list[Listed] = []
    halves = {row: _halves_along(grid, table, row) for row in table.rows_for(Role.HALVES)}
    row_sides = {row: _side_of_row(grid, table, row) for row in table.stops}
    awaited, headed = "", _days_over(grid, table)
    for column in table.columns_for(Role.TIMES):
        train = _train(grid, table, column, halves, row_sides)
        train = train._replace(days=train.days or headed[column])
        side = _said(grid, table, Role.SIDES, column)
        completes = (
            awaited and side and bool(roles.is_arrival(side)) != bool(roles.is_arrival(awaited))
        )
        if completes and train.name in ("", trains[-1].name):
            pairs = zip(trains[-1].entries, train.entries, strict=True)
            trains[-1] = trains[-1]._replace(entries=[each for pair in pairs for each in pair])
            awaited = ""
        else:
            trains.append(train)
            awaited = side
    return trains


def _train(
    grid: Grid,
    table: Table,
    column: int,
    halves: dict[int, dict[int, Half]],
    row_sides: dict[int, str],
) -> Listed:
    entries, side = [], _said(grid, table, Role.SIDES, column)
    half: Half = ""
    for row in table.rows:
        half = halves[row].get(column) or half if row in halves else half
        if row in table.stops:
            text = grid.at(row, column)
            half = half_in(text) or half
            text = "" if half_in(text) and text.casefold() != "noon" else text
            entry = TimeCell(
                table.stops[row], text, grid.where(row, column), side or row_sides[row]
            )
            timed = any(map(str.isdecimal, text))
            entries.append(entry._replace(half=half) if timed else entry)
            half = "" if timed else half
    name, forms, formed_by = (
        _said(grid, table, role, column) for role in (Role.NUMBERS, Role.FORMS, Role.FORMED_BY)
    )
    days = days_said(
        [(grid.at(row, table.places), grid.at(row, column)) for row in table.rows_for(Role.DAYS)]
    )
    among_the_notes = (grid.at(row, column) for row in table.rows_for(Role.NOTES))
    days = days or next(filter(coded_days, among_the_notes), "")
    cancelled = any(roles.is_a_cancelling(grid.at(row, column)) for row in table.rows)
    return Listed(name, entries, days, forms, formed_by, half, cancelled)


def _days_over(grid: Grid, table: Table) -> dict[int, str]:
    """A title may give the days of a whole table, and a heading those of several trains."""
    columns, first = table.columns_for(Role.TIMES), min(table.stops)
    titles = (grid.rows[row] for row in table.rows if row < first and len(grid.rows[row]) == 1)
    said = (text for cells in titles for n, text in cells.items() if n <= table.places)
    found = dict.fromkeys(columns, next(filter(days_in_a_title, said), ""))
    for row in (each for each in table.rows_for(Role.DAYS) if not grid.at(each, table.places)):
        cells = [grid.at(row, each) for each in columns]
        phrases = [each for each in cells if each]
        if phrases[1:] and cells[0] and not any(map(coded_days, phrases)):
            heading = ""
            for column, cell in zip(columns, cells, strict=True):
                found[column] = heading = cell or heading
    return found


def _said(grid: Grid, table: Table, role: Role, column: int) -> str:
    return next(filter(None, (grid.at(row, column) for row in table.rows_for(role))), "")


def _side_of_row(grid: Grid, table: Table, row: int) -> str:
    caption = grid.at(row, table.places)
    in_the_name = roles.SIDE_IN_A_NAME.search(f" {caption}")
    beside = (grid.at(row, column) for column in table.columns_for(Role.SIDES))
    return in_the_name[1] if in_the_name else next(filter(None, beside), "")


def _halves_along(grid: Grid, table: Table, row: int) -> dict[int, Half]:
    """Over the trains, one am may stand for all of them up to the next pm."""
    return dict(_carried(grid, table, row, carries=row < min(table.stops)))


def _carried(grid: Grid, table: Table, row: int, *, carries: bool) -> Iterator[tuple[int, Half]]:
    half: Half = ""
    for column in table.columns_for(Role.TIMES):
        half = half_in(grid.at(row, column)) or (half if carries else "")
        yield column, half
