"""Reading whichever kind of timetable a file holds."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from desktop.files.reading import BadInput
from desktop.railway.importing.table import parse_table, read_sheets
from desktop.railway.timetable.importing.gtfs.feed import is_feed
from desktop.railway.timetable.importing.gtfs.trips import from_gtfs
from desktop.railway.timetable.importing.roles import Roles
from desktop.railway.timetable.importing.runs import Imported
from desktop.railway.timetable.importing.sheets.spreadsheet import from_spreadsheet, kind_of_table
from desktop.railway.timetable.importing.stops import AmbiguousStop, Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import load_timetable


class Answers(NamedTuple):
    day: date | None = None
    stops: Mapping[str, str] = {}
    encoding: str = ""
    sheet: str = ""
    roles: Mapping[str, Roles] = {}
    """By sheet. Under no name, they are for every sheet."""


class WhichPlace(BadInput):
    def __init__(self, source: object, question: AmbiguousStop) -> None:
        super().__init__(source, "", str(question))
        self.stop = question.stop


def import_timetable(source: Path | str, routes: Routes, answers: Answers) -> Imported:
    """From a file, a folder, or pasted text."""
    stops = Stops(routes, answers.stops)
    kind = kind_of_table(stops)
    try:
        if isinstance(source, str):
            pasted = parse_table(source, "Pasted timetable", kind)
            return from_spreadsheet([pasted], routes, stops, answers.day, answers.roles)
        if source.suffix.lower() == ".toml":
            return Imported(*load_timetable(source, routes), [])
        if not is_feed(source):
            sheets = read_sheets(source, answers.encoding, answers.sheet, kind)
            return from_spreadsheet(sheets, routes, stops, answers.day, answers.roles)
        if answers.day is None:
            raise BadInput(source, "", "is a GTFS feed, so it needs the day to import (--date)")
        return from_gtfs(source, answers.day, routes, stops)._replace(for_one_day=True)
    except AmbiguousStop as question:
        raise WhichPlace(source if isinstance(source, Path) else "", question) from None
