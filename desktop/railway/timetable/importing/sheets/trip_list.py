"""A sheet with one train to a row: where it is from and when, and where it is for and when."""

from itertools import islice

from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.roles import Role, Roles
from desktop.railway.timetable.importing.sheets.grid import Grid, Listed, TimeCell
from desktop.railway.timetable.importing.sheets.running_days import days_in
from desktop.railway.timetable.importing.sheets.tables import Table
from desktop.railway.timetable.importing.stops import Stops

_HEADINGS_WITHIN = 30


def as_a_list_of_trips(grid: Grid, stops: Stops, said: Roles) -> Table | None:
    for row, cells in islice(grid.rows.items(), _HEADINGS_WITHIN):
        below = [each for each in grid.rows if each > row]
        columns = {n: _role(text) for n, text in cells.items()} | dict(said.columns)
        table = Table(0, {row: Role.SIDES}, dict(sorted(columns.items())))
        ends = table.columns_for(Role.PLACES)
        if len(ends) == 2 == len(table.columns_for(Role.TIMES)):
            trips = [r for r in below if any(stops.is_place(grid.at(r, n)) for n in ends)]
            table.places = ends[0]
            table.rows |= {each: said.rows.get(each, Role.TIMES) for each in trips}
            table.stops = {each: grid.at(each, ends[0]) for each in table.rows_for(Role.TIMES)}
            return table if trips else None
    return None


def trips_in_list(grid: Grid, table: Table) -> list[Listed]:
    def said(row: int, role: Role) -> str:
        return next(filter(None, (grid.at(row, n) for n in table.columns_for(role))), "")

    heading = table.rows_for(Role.SIDES)[0]
    places = sorted(
        table.columns_for(Role.PLACES), key=lambda n: not roles.is_origin(grid.at(heading, n))
    )
    times = sorted(
        table.columns_for(Role.TIMES), key=lambda n: bool(roles.is_arrival(grid.at(heading, n)))
    )
    return [
        Listed(
            said(row, Role.NUMBERS),
            [
                TimeCell(grid.at(row, place), grid.at(row, time), grid.where(row, time))
                for place, time in zip(places, times, strict=True)
            ],
            table.days_along(grid, row),
            said(row, Role.FORMS),
            said(row, Role.FORMED_BY),
        )
        for row in table.stops
    ]


def _role(heading: str) -> Role:
    if roles.is_about_the_ends(heading):
        return Role.PLACES
    if roles.is_side(heading) or heading.casefold() == "time":
        return Role.TIMES
    role = Role.DAYS if days_in(heading) else roles.role_of_caption(heading)
    return Role.NOTES if role is None or role is Role.PLACES else role
