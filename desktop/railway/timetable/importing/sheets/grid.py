"""A sheet's cells, turned if need be so that places run down it and trains across."""

from collections.abc import Iterable
from typing import NamedTuple

from desktop.railway.importing.table import Row
from desktop.railway.timetable.importing.sheets.cells import Half


class Grid:
    """Rows and columns both count from 1, and only cells that have something in them are kept."""

    def __init__(self, rows: Iterable[Row], sheet: str = "", *, turned: bool = False) -> None:
        self.sheet, self.turned = sheet, turned
        cells: dict[int, dict[int, str]] = {}
        for row in rows:
            for column, text in enumerate(row.cells, 1):
                if text:
                    down, across = (column, row.number) if turned else (row.number, column)
                    cells.setdefault(down, {})[across] = text
        self.rows = dict(sorted(cells.items()))
        self.columns = sorted({column for row in cells.values() for column in row})

    def at(self, row: int, column: int) -> str:
        return self.rows.get(row, {}).get(column, "")

    def where(self, row: int, column: int) -> str:
        """As the user sees the sheet."""
        row, column = (column, row) if self.turned else (row, column)
        return self._on_the_sheet(f"row {row}, column {column}")

    def row_name(self, row: int) -> str:
        return self._on_the_sheet(f"{'column' if self.turned else 'row'} {row}")

    def column_name(self, column: int) -> str:
        return self._on_the_sheet(f"{'row' if self.turned else 'column'} {column}")

    def _on_the_sheet(self, where: str) -> str:
        return f"{self.sheet}, {where}" if self.sheet else where


class TimeCell(NamedTuple):
    """A cell that should hold a time."""

    stop: str
    text: str
    where: str
    side: str = ""
    half: Half = ""
    """What a cell above it says, with no other time in between."""


class Listed(NamedTuple):
    """One train, in the order of the sheet."""

    name: str
    entries: list[TimeCell]
    days: str = ""
    forms: str = ""
    formed_by: str = ""
    half_below: Half = ""
    """What a cell under its last time says."""
    cancelled: bool = False
