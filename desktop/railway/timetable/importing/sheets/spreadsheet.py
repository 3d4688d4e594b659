"""A timetable as people type it. What each row and column is, is decided before any is read."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from desktop.files.reading import BadInput
from desktop.railway.importing.table import Kind, Row
from desktop.railway.importing.table import Table as Sheet
from desktop.railway.importing.workbook import NO_STORED_VALUE
from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.roles import Role, Roles, UnderstoodSheet
from desktop.railway.timetable.importing.runs import Imported, as_timetable, some
from desktop.railway.timetable.importing.sheets.call_list import as_a_call_list, trains_in_list
from desktop.railway.timetable.importing.sheets.cells import Style, read_cell, style_of
from desktop.railway.timetable.importing.sheets.grid import Grid, Listed
from desktop.railway.timetable.importing.sheets.listing import trains_of
from desktop.railway.timetable.importing.sheets.reading import UNSAVED, Reader
from desktop.railway.timetable.importing.sheets.running_days import (
    Days,
    days_in_a_title,
    includes,
)
from desktop.railway.timetable.importing.sheets.tables import Table, columns_of_places, tables_in
from desktop.railway.timetable.importing.sheets.trip_list import as_a_list_of_trips, trips_in_list
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import MOST_TRAINS

_WIDEST = 2 * MOST_TRAINS + 20
_NO_TIMES = "has no row or column of this railway’s places with times beside them"


class Misread(BadInput):
    """It comes with the outlines, since a row or column may have been taken for the wrong thing."""

    def __init__(self, error: BadInput, outlines: list[UnderstoodSheet], sheets: list[str]) -> None:
        super().__init__(error.source, error.where, error.cause)
        self.outlines, self.sheets = outlines, sheets


class _Understood(NamedTuple):
    sheet: Sheet
    grid: Grid
    style: Style
    tables: list[Table]
    trains: list[list[Listed]]
    """Those of each table."""
    one_call_a_row: bool = False


def kind_of_table(stops: Stops) -> Kind:
    def likeness(cells: Sequence[str]) -> int:
        times = sum(bool((cell := read_cell(each, "10:05")) and cell.times) for each in cells[:40])
        # A place with nothing beside it may have formulas there, which are not seen at this stage.
        for_a_place = 9 if len(cells) > 1 else 7
        return min(times, 3) + (for_a_place if any(map(stops.is_place, cells[:40])) else 0)

    return Kind(likeness, _WIDEST, as_shown=True)


def from_spreadsheet(
    sheets: list[Sheet], routes: Routes, stops: Stops, day: date | None, said: Mapping[str, Roles]
) -> Imported:
    """`said` is what the user has said of each sheet; under no name, it is for all of them."""
    source = sheets[0].source
    if any(len(row.cells) >= _WIDEST for sheet in sheets for row in sheet.rows):
        raise BadInput(source, "", f"has more than the limit of {MOST_TRAINS:,} trains")
    every = [
        _understand(
            each, stops, said.get(each.name) or said.get("", Roles()), named=len(sheets) > 1
        )
        for each in sheets
    ]
    timed = [each for each in every if any(each.trains)]
    for each in (each for each in every if timed and not any(each.trains)):
        if any(NO_STORED_VALUE in row.cells for row in each.sheet.rows):
            raise BadInput(source, each.sheet.name, f"has a cell that {UNSAVED}")
    names, outlines = [each.sheet.name for each in timed], []
    try:
        chosen = _belonging_together(timed, stops, day) if timed else every[:1]
        outlines = list(map(_outline, chosen))
        imported = _imported(chosen, timed, routes, stops, day)
    except BadInput as error:
        raise Misread(error, outlines, names) from None
    return imported._replace(outlines=outlines, sheets=names)


def _imported(
    chosen: list[_Understood],
    timed: list[_Understood],
    routes: Routes,
    stops: Stops,
    day: date | None,
) -> Imported:
    first = chosen[0].sheet
    reader = Reader(source := first.source, stops)
    if not timed:
        unsaved = any(NO_STORED_VALUE in row.cells for row in first.rows)
        why = (
            "; its formulas have no stored values, so open it and save it again" if unsaved else ""
        )
        raise BadInput(source, "", _NO_TIMES + why)
    if sum(len(trains) for each in chosen for trains in each.trains) > MOST_TRAINS:
        raise BadInput(source, "", f"has more than the limit of {MOST_TRAINS:,} trains")
    for each in chosen:
        for trains in each.trains:
            reader.read(trains, each.style, in_order=not each.one_call_a_row)
    runs = reader.running_on(day)
    notices = [
        *dict.fromkeys(each.sheet.notice for each in chosen if each.sheet.notice),
        *some(
            "Sheets left out (--sheet)",
            [e.sheet.name for e in timed if not any(e is c for c in chosen)],
        ),
        *some(
            "Left out, as notes (--row, --column)", [n for each in chosen for n in _left_over(each)]
        ),
        *reader.notices,
    ]
    top = [each for each in first.rows[0].cells if each]
    name = top[0] if len(top) == 1 and first.rows[0].cells[0] else Path(source).stem
    imported = as_timetable(source, name, runs, routes, stops, notices)
    by_sheet = len(timed) > len(chosen) and days_in_a_title(first.name) is not None
    return imported._replace(for_one_day=reader.depends_on_the_day or by_sheet)


def _understand(sheet: Sheet, stops: Stops, said: Roles, *, named: bool) -> _Understood:
    trips = as_a_list_of_trips(Grid(sheet.rows[:40]), stops, said)
    turned = not trips and _places_run_across(sheet.rows, stops, said)
    grid = Grid(sheet.rows, sheet.name if named else "", turned=turned)
    said = said.turned() if turned else said
    places = columns_of_places(grid, stops, said)
    ours = (
        row for row in grid.rows.values() if any(stops.is_place(row.get(n, "")) for n in places)
    )
    style = style_of(text for row in ours for text in row.values())
    if (
        not (turned or trips)
        and len(places) == 1
        and (table := as_a_call_list(grid, places[0], said))
    ):
        return _Understood(sheet, grid, style, [table], [trains_in_list(grid, table, style)], True)
    if trips and (table := as_a_list_of_trips(grid, stops, said)):
        return _Understood(sheet, grid, style, [table], [trips_in_list(grid, table)], True)
    tables = tables_in(grid, places, stops, style, said) if places else []
    return _Understood(sheet, grid, style, tables, [trains_of(grid, each) for each in tables])


def _places_run_across(rows: list[Row], stops: Stops, said: Roles) -> bool:
    """Some row has several places with times under them, and does not say where trains are for."""
    if Role.PLACES in (*said.rows.values(), *said.columns.values()):
        return Role.PLACES in said.rows.values()
    for index, row in enumerate(rows):
        columns = [n for n, cell in enumerate(row.cells) if stops.is_place(cell)]
        if len({row.cell(n) for n in columns}) < 2 or row.number in said.rows:
            continue
        beneath = [each.cell(n) for each in islice(rows, index + 1, index + 5) for n in columns]
        times = sum(any(map(str.isdecimal, each)) and not stops.is_place(each) for each in beneath)
        if times > 1 and not _has_places_down(rows[index + 1 : index + 60], row, stops):
            return True
    return False


def _has_places_down(below: list[Row], row: Row, stops: Stops) -> bool:
    """Then the row only says where each train is from or for."""
    captions = [n for n, cell in enumerate(row.cells) if cell and not stops.is_place(cell)][:1] or [
        0
    ]
    down = [each.cell(captions[0]) for each in below if stops.is_place(each.cell(captions[0]))]
    repeats = len(set(places := list(filter(stops.is_place, row.cells)))) < len(places) - 2
    return len(set(down)) > 1 and (repeats or len(set(down)) >= len(set(places)))


def _belonging_together(
    timed: list[_Understood], stops: Stops, day: date | None
) -> list[_Understood]:
    """One timetable may have a sheet for each direction. Other sheets are other timetables."""
    groups: dict[str | Days, list[_Understood]] = {}
    for each in timed:
        stem = roles.DIRECTION_IN_A_NAME.sub("", each.sheet.name).strip(" -–_()")
        days = days_in_a_title(stem)
        alike = groups.get(days or "", [])
        its_other_way = len(alike) == 1 and _one_way_each([*alike, each], stops)
        key = days if days and (its_other_way or not alike) else stem.casefold()
        groups.setdefault(key, []).append(each)
    dated = {key: group for key, group in groups.items() if not isinstance(key, str)}
    if len(timed) == 2 and not dated and _one_way_each(timed, stops):
        return timed
    if found := next((group for key, group in dated.items() if day and includes(key, day)), None):
        return found
    if day and len(dated) == len(groups) > 1:
        cause = f"has a sheet for each kind of day, and none for {day}; name one (--sheet)"
        raise BadInput(timed[0].sheet.source, "", cause)
    return next(iter(groups.values()))


def _one_way_each(sheets: list[_Understood], stops: Stops) -> bool:
    steps: list[set[tuple[str, str]]] = []
    for each in sheets:
        reader = Reader(each.sheet.source, stops)
        try:
            for trains in each.trains:
                reader.read(trains, each.style, in_order=False)
        except BadInput:
            return False
        steps.append(reader.ways_run)
    first, second = steps
    return first.isdisjoint(second) and any((b, a) in second for a, b in first)


def _outline(understood: _Understood) -> UnderstoodSheet:
    """Where tables side by side differ over a row, it is shown as what is read from it."""
    rows: dict[int, Role] = {}
    columns: dict[int, Role] = {}
    for table in understood.tables:
        for merged, own in (
            (rows, table.rows),
            (columns, {**table.columns, table.places: Role.PLACES}),
        ):
            merged |= {n: r for n, r in own.items() if merged.get(n, Role.NOTES) is Role.NOTES}
    found = Roles(rows, columns)
    sheet = understood.sheet
    return UnderstoodSheet(
        sheet.name, sheet.rows, found.turned() if understood.grid.turned else found
    )


def _left_over(understood: _Understood) -> list[str]:
    """Bar a title at the top."""
    grid, shown = understood.grid, _outline(understood).roles
    rows, columns = shown.turned() if grid.turned else shown
    found = []
    for row in (each for each in grid.rows if rows.get(each, Role.NOTES) is Role.NOTES):
        if row > min(grid.rows) or len(grid.rows[row]) > 1:
            found.append(f'{grid.row_name(row)} ("{next(iter(grid.rows[row].values()))[:24]}")')
    timed = [row for table in understood.tables for row in table.stops]
    for column in (each for each in grid.columns if columns.get(each, Role.NOTES) is Role.NOTES):
        found += [grid.column_name(column)] if any(grid.at(row, column) for row in timed) else []
    return found
