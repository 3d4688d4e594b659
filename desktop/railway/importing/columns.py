"""Finding a table's heading row, what each column holds, and how its distances are written."""

import re
from typing import NamedTuple

from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.distance import Convention, DecimalMark, Unit, has_chains
from desktop.railway.importing.headings import (
    Role,
    is_chains,
    is_phone,
    is_unit,
    roles_in,
    unit_in,
    words_of,
)
from desktop.railway.importing.table import Row, Table

NO_COLUMN = "none"
_TITLE_ROWS = 30


class Choices(NamedTuple):
    """What the person has said. Anything left empty is worked out from the table."""

    name_column: str = ""
    code_column: str = ""
    line_column: str = ""
    distance_column: str = ""
    unit: Unit = ""
    decimal: DecimalMark = ""
    line: str = ""
    name: str = ""
    sort: bool = False
    skip_incomplete: bool = False

    def column(self, role: Role) -> str:
        return str(getattr(self, f"{role}_column")).strip()


class Columns(NamedTuple):
    headings: tuple[str, ...]
    rows: list[Row]
    name: int
    distance: int
    code: int | None
    line: int | None
    chains: int | None
    phone: int | None

    def distance_in(self, row: Row) -> str:
        miles = row.cell(self.distance)
        return f"{miles}m {row.cell(self.chains) or 0}ch" if self.chains and miles else miles


class _Doubt(NamedTuple):
    """Figures that read two ways, unless another in the column can be read only one way."""

    raised_by: str
    settled_by: str
    either: str
    flag: str


# 2.70 is in doubt, but 2.85 cannot be chains.
_MILES_OR_CHAINS = _Doubt(
    r"\d+[.,](?!0+$)\d\d?",
    r"\d+[.,]([89]\d?|\d{3,})",
    "decimal miles, or miles and chains",
    "--unit",
)
# 3m is in doubt, but 4627m is not miles.
_METRES_OR_MILES = _Doubt(
    r"[1-9][\d.,]*\s?m", r"[\d.,' ]{4,}m|\d{3}\s?m", "metres or miles", "--unit"
)
# 1,020 after 980 is in doubt, but 1,5 is a decimal.
_DECIMAL_OR_THOUSANDS = _Doubt(
    r"[1-9],\d{3}",
    r"\d+,(\d{1,2}|\d{4,})|(0|\d{2,}),\d+",
    "a decimal or a number in thousands",
    "--decimal",
)


def split_headings(table: Table) -> tuple[Row, list[Row]]:
    """The headings, which are empty if there are none, and the rows under them."""
    if not table.rows:
        raise BadInput(table.source, "", "is empty")
    top = table.rows[:_TITLE_ROWS]
    best = max(range(len(top)), key=lambda index: len(roles_in(top[index].cells)))
    if len(roles_in(top[best].cells)) < 2:
        figures = (
            i
            for i, row in enumerate(top)
            if len(row.cells) > 1 and any(re.match(r"-?\d", c) for c in row.cells)
        )
        best = next(figures, 1) - 1
    if best < 0 or len(top[best].cells) < 2:
        return Row(0, ()), table.rows[best + 1 :]
    # A long list may repeat its headings at the top of each printed page.
    header = top[best]
    rows = [row for row in table.rows[best + 1 :] if row.cells != top[best].cells]
    if rows and all(map(is_unit, filter(None, rows[0].cells))):
        units = rows.pop(0)  # A second line of headings.
        both = (f"{cell} {units.cell(index)}".strip() for index, cell in enumerate(header.cells))
        header = header._replace(cells=tuple(both))
    return header, rows


def find_columns(table: Table, choices: Choices) -> Columns:
    header, rows = split_headings(table)
    roles: tuple[Role, ...] = ("name", "distance", "code", "line")
    width = max((len(row.cells) for row in (header, *rows)), default=0)
    chosen = {
        role: _chosen(table, header, width, choices.column(role))
        for role in roles
        if choices.column(role)
    }
    guesses = roles_in(
        ["" if index in chosen.values() else cell for index, cell in enumerate(header.cells)]
    )
    where = f"row {header.number}" if header.number else ""
    for role in (role for role in roles if role not in chosen):
        found = guesses.get(role, [])
        if len(found) > 1:
            rivals = " or ".join(f'"{header.cells[column]}"' for column in found)
            cause = f"the {role} could be {rivals}; choose its column (--{role}-column)"
            raise BadInput(table.source, where, cause)
        chosen[role] = found[0] if found else None
    name, distance = chosen["name"], chosen["distance"]
    if name is None or distance is None:
        missing = "name" if name is None else "distance"
        cause = f"no heading says which column has the {missing}; choose it (--{missing}-column)"
        raise BadInput(table.source, where, cause)
    in_miles = unit_in(header.cell(distance)) == "miles" or words_of(header.cell(distance)) == ["m"]
    chains = distance + 1 if in_miles and is_chains(header.cell(distance + 1)) else None
    phone = next((index for index, cell in enumerate(header.cells) if is_phone(cell)), None)
    return Columns(
        header.cells, rows, name, distance, chosen["code"], chosen["line"], chains, phone
    )


def convention_of(table: Table, columns: Columns, rows: list[Row], choices: Choices) -> Convention:
    """How this column writes its distances, unless it could honestly be read two ways."""
    heading = Row(0, columns.headings).cell(columns.distance)
    cells = {row.number: columns.distance_in(row) for row in rows}
    unit = choices.unit or unit_in(heading)
    chains = any(map(has_chains, cells.values()))

    def having(pattern: str) -> list[int]:
        return [n for n, cell in cells.items() if re.fullmatch(pattern, cell, re.IGNORECASE)]

    doubts = []
    if unit == "miles" and not choices.unit and (chains or "mileage" in words_of(heading)):
        doubts.append(_MILES_OR_CHAINS)
    if not unit and not chains:
        doubts.append(_METRES_OR_MILES)
    if unit != "m" and not choices.decimal and having(r"\d{3}"):
        doubts.append(_DECIMAL_OR_THOUSANDS)
    for doubt in doubts:
        if (unclear := having(doubt.raised_by)) and not having(doubt.settled_by):
            cause = f'"{cells[unclear[0]]}" could be {doubt.either}; say which ({doubt.flag})'
            raise BadInput(table.source, f"row {unclear[0]}", cause)
    return Convention(unit, choices.decimal, m_is_miles=chains or unit in ("miles", "miles-chains"))


def _chosen(table: Table, header: Row, width: int, given: str) -> int | None:
    folded = [cell.casefold() for cell in header.cells]
    if given.casefold() in folded:
        return folded.index(given.casefold())
    if given.casefold() == NO_COLUMN:
        return None
    if re.fullmatch(r"[0-9]{1,3}", given) and 1 <= int(given) <= width:
        return int(given) - 1
    raise BadInput(table.source, "", f'has no column "{given}"{did_you_mean(given, header.cells)}')
