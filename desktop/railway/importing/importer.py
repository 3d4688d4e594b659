"""Making a network from a table of places. Whatever is unclear is asked about, never guessed."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.checks import MOST_SECTIONS, problems
from desktop.railway.distance import UnclearDistance, kilometres
from desktop.railway.importing.columns import Choices, Columns, convention_of, find_columns
from desktop.railway.importing.headings import words_of
from desktop.railway.importing.table import Row, Table
from desktop.railway.network import Line, Network, Place, Rulebook

ONLY_LINE = "Main line"
_BLANKS = ("", "null", "n/a", "#n/a", "-", "–", "?")


class Imported(NamedTuple):
    network: Network
    notices: list[str]


class _Stop(NamedTuple):
    row: int
    place: Place


def import_network(table: Table, choices: Choices, rulebook: Rulebook, timezone: str) -> Imported:
    columns = find_columns(table, choices)
    notices = [table.notice] if table.notice else []
    by_line = _rows_by_line(table, columns, choices.line)
    if sum(max(len(rows) - 1, 1) for rows in by_line.values()) > MOST_SECTIONS:
        cause = f"has more than the limit of {MOST_SECTIONS:,} sections; choose one line (--line)"
        raise BadInput(table.source, "", cause)
    ids = _Ids({row.cell(columns.code).upper() for rows in by_line.values() for row in rows})
    stops = {
        name: _stops(table, columns, rows, choices, ids, notices) for name, rows in by_line.items()
    }
    lines = tuple(
        Line(name, rulebook, tuple(s.place for s in each)) for name, each in stops.items()
    )
    title = choices.name or (lines[0].name if len(lines) == 1 else "Imported network")
    network = Network(title, timezone, lines)
    for problem in problems(network):
        match problem.path:
            case ("line", int(line), "places", int(index), field):
                row = stops[lines[line].name][index].row
                where = f"row {row}, {'distance' if field == 'km' else field}"
            case ("line", int(line), *_):
                where = f'row {by_line[lines[line].name][0].number}, line "{lines[line].name}"'
            case _:
                where = problem.where
        raise BadInput(table.source, where, problem.cause)
    return Imported(network, notices)


def _rows_by_line(table: Table, columns: Columns, wanted: str) -> dict[str, list[Row]]:
    if not columns.rows:
        raise BadInput(table.source, "", "has no places under its headings")
    if columns.line is None:
        return {wanted.strip() or ONLY_LINE: columns.rows}
    names: dict[str, str] = {}
    by_line: dict[str, list[Row]] = {}
    for row in columns.rows:
        name = row.cell(columns.line)
        if not name:
            raise BadInput(table.source, f"row {row.number}", "does not say which line it is on")
        by_line.setdefault(names.setdefault(name.casefold(), name), []).append(row)
    if not wanted:
        return by_line
    if (name := names.get(wanted.strip().casefold(), "")) not in by_line:
        raise BadInput(table.source, "", f'has no line "{wanted}"{did_you_mean(wanted, by_line)}')
    return {name: by_line[name]}


def _stops(
    table: Table,
    columns: Columns,
    rows: list[Row],
    choices: Choices,
    ids: "_Ids",
    notices: list[str],
) -> list[_Stop]:
    convention = convention_of(table, columns, rows, choices)
    stops: list[_Stop] = []
    for row in rows:
        where = f"row {row.number}"
        name = row.cell(columns.name)
        distance = columns.distance_in(row)
        if columns.headings and len(row.cells) > len(columns.headings) and row.cells[-1].isdigit():
            cause = "has more cells than there are headings; is a decimal comma not in quotes?"
            raise BadInput(table.source, where, cause)
        if not name:
            raise BadInput(table.source, where, "has no name")
        if distance.casefold() in _BLANKS:
            if not choices.skip_incomplete:
                raise BadInput(table.source, where, f"the distance of {name} is missing")
            notices.append(f"Left out {where}, {name}: its distance is missing.")
            continue
        try:
            km = kilometres(distance, convention)
        except UnclearDistance as error:
            raise BadInput(table.source, where, f'"{distance[:60]}" {error}') from None
        place = Place(ids.of(row.cell(columns.code), name), name, km, phone=row.cell(columns.phone))
        stops.append(_Stop(row.number, place))
    if choices.sort:
        stops.sort(key=lambda stop: stop.place.km)
    return _without_repeats(stops, notices) if choices.skip_incomplete else stops


def _without_repeats(stops: list[_Stop], notices: list[str]) -> list[_Stop]:
    kept: list[_Stop] = []
    seen: dict[object, int] = {}
    for stop in stops:
        if earlier := seen.get(stop.place.id) or seen.get(stop.place.km):
            notices.append(
                f"Left out row {stop.row}, {stop.place.name}: "
                f"it repeats the id or distance of row {earlier}."
            )
        else:
            kept.append(stop)
            seen |= {stop.place.id: stop.row, stop.place.km: stop.row}
    return kept


class _Ids:
    """Makes up an id for a place with no code. One name keeps one id, which makes a junction."""

    def __init__(self, codes: set[str]) -> None:
        self._taken = codes
        self._by_name: dict[str, str] = {}
        self._candidates: dict[str, Iterator[str]] = {}

    def of(self, code: str, name: str) -> str:
        if code.casefold() not in _BLANKS:
            return code.upper()
        if name not in self._by_name:
            # Each stem carries on from its last number, or many like names would be slow.
            stem = _stem(name)
            candidates = self._candidates.setdefault(stem, _numbered(stem))
            self._by_name[name] = next(each for each in candidates if each not in self._taken)
            self._taken.add(self._by_name[name])
        return self._by_name[name]


def fresh_id(name: str, taken: set[str]) -> str:
    return next(each for each in _numbered(_stem(name)) if each not in taken)


def _stem(name: str) -> str:
    return re.sub(r"[^A-Z]", "", "".join(words_of(name)).upper())[:3] or "P"


def _numbered(stem: str) -> Iterator[str]:
    return (f"{stem}{number if number > 1 else ''}" for number in count(1))
