"""Finding a table's heading row, what each column holds, and how its distances are written."""

import re
from collections.abc import Collection
from typing import NamedTuple

from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.distance import Convention, DecimalMark, Unit, has_chains
from desktop.railway.importing.headings import (
    Part,
    Role,
    Steps,
    is_halt_column,
    is_phone,
    is_unit,
    part_in,
    roles_in,
    unit_in,
    words_of,
)
from desktop.railway.importing.table import Row, Table

NO_COLUMN = "none"
_TITLE_ROWS = 30
_AFTER_MILES: dict[Part, str] = {"chains": "ch", "yards": "y"}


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
    distances: Steps = ""
    halts: Collection[str] = ()
    """By name or code."""

    def column(self, role: Role) -> str:
        return str(getattr(self, f"{role}_column")).strip()


class Columns(NamedTuple):
    headings: tuple[str, ...]
    rows: list[Row]
    name: int
    distance: int
    code: int | None
    line: int | None
    parts: dict[Part, int]
    """The columns that hold the rest of each distance."""
    phone: int | None
    halt: int | None

    def distance_in(self, row: Row) -> str:
        whole, parts = row.cell(self.distance), self.parts
        if not (whole and parts):
            return whole
        whole, given = _plain(whole), {part: _plain(row.cell(at)) for part, at in parts.items()}
        if "metres" in given:
            return f"{whole}+{given['metres'].zfill(3)}"
        lesser = (f"{given[p] or 0}{unit}" for p, unit in _AFTER_MILES.items() if p in given)
        return f"{whole}m {' '.join(lesser)}"


def _plain(figure: str) -> str:
    """A spreadsheet may write a whole number as 3.0, or as 1.5E+03."""
    dressed = re.fullmatch(r"\d+\.00?|\d(\.\d+)?E\+0\d", figure)
    return f"{float(figure):g}" if dressed else figure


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
        if role == "distance":
            found = [each for each in found if not _metres_over(header, rows, each)]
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
    others = [i for i in range(width) if i not in chosen.values()]
    parts = _parts_of(table, header, rows, distance, others, chosen=bool(choices.distance_column))
    phone = next((index for index in others if is_phone(header.cell(index))), None)
    halt = next((index for index in others if is_halt_column(header.cell(index))), None)
    return Columns(
        header.cells, rows, name, distance, chosen["code"], chosen["line"], parts, phone, halt
    )


def _parts_of(
    table: Table, header: Row, rows: list[Row], distance: int, others: list[int], *, chosen: bool
) -> dict[Part, int]:
    """A column that looks like part of the distance is used or asked about, and never ignored."""
    heading = header.cell(distance)
    in_miles = unit_in(heading) == "miles" or words_of(heading)[-1:] == ["m"]
    parts: dict[Part, int] = {}
    for column in others:
        part, cells = (
            part_in(header.cell(column)),
            [c for row in rows[:500] if (c := row.cell(column))],
        )
        figures = bool(cells) and sum(cell[0].isdigit() for cell in cells) > len(cells) / 2
        unheaded = (
            bool(header.cells)
            and column == distance + 1
            and not header.cell(column)
            and column < len(header.cells) + (1 if unit_in(heading) == "miles" else 0)
        )
        # A lone C or Y could be anything, unless it follows the miles.
        initial = len(header.cell(column)) == 1 and column - 1 not in (distance, *parts.values())
        after_miles = in_miles and part in _AFTER_MILES and not initial and (figures or not cells)
        after_km = column == distance + 1 and _metres_over(header, rows, column)
        if part and part not in parts and (after_miles or after_km):
            parts[part] = column
        elif figures and not (chosen or initial) and (unheaded or part not in (None, "metres")):
            named = f'"{header.cell(column)}"' if part else f"column {column + 1}"
            cause = f'{named} may be part of the distance in "{heading}"; '
            cause += "head it chains or yards, or choose the whole distance (--distance-column)"
            raise BadInput(table.source, f"row {header.number}", cause)
    return parts


def _metres_over(header: Row, rows: list[Row], column: int) -> bool:
    """Whether a column has the odd metres of the whole kilometres in the one before."""
    if (
        column == 0
        or part_in(header.cell(column)) != "metres"
        or unit_in(header.cell(column - 1)) != "km"
    ):
        return False
    pairs = (f"{row.cell(column - 1)}+{row.cell(column)}" for row in rows if row.cell(column - 1))
    return all(re.fullmatch(r"[0-9]+\+[0-9]{0,3}", pair) for pair in pairs)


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
