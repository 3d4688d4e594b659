"""Making a network from a table of places. Whatever is unclear is asked about, never guessed."""

import re
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.checks import MOST_SECTIONS, problems
from desktop.railway.distance import Convention, UnclearDistance, kilometres, says_miles
from desktop.railway.importing.columns import Choices, Columns, convention_of, find_columns
from desktop.railway.importing.headings import words_of
from desktop.railway.importing.intervals import along_the_line, steps_of
from desktop.railway.importing.table import Row, Table
from desktop.railway.line import Line, Place, Rulebook
from desktop.railway.network import Network

ONLY_LINE = "Main line"
_TOTAL = re.compile(
    r"((grand|line|route|sub)[ -]?)?(totals?|sum|summe|gesamt|somme|totale?|totaal|overall)"
    r"( (length|distance|km|miles|mileage|line|route))*\W*",
    re.IGNORECASE,
)
_BLANKS = ("", "null", "n/a", "#n/a", "-", "–", "?")


class Imported(NamedTuple):
    network: Network
    notices: list[str]
    left_out: dict[int, str]
    """Why, by row."""


class _Stop(NamedTuple):
    row: int
    place: Place


class _Notes:
    """What had to be assumed, and what was left out."""

    def __init__(self, first: str) -> None:
        self.notices = [first] if first else []
        self.left_out: dict[int, str] = {}

    def leave_out(self, row: int, name: str, why: str) -> None:
        self.left_out[row] = why
        self.notices.append(f"Left out row {row}, {name}: {why}.")


def import_network(table: Table, choices: Choices, rulebook: Rulebook, timezone: str) -> Imported:
    columns, notes = find_columns(table, choices), _Notes(table.notice)
    by_line = _rows_by_line(table, columns, choices.line, notes)
    if sum(max(len(rows) - 1, 1) for rows in by_line.values()) > MOST_SECTIONS:
        cause = f"has more than the limit of {MOST_SECTIONS:,} sections; choose one line (--line)"
        raise BadInput(table.source, "", cause)
    _check_halts_named(table, columns, choices)
    ids = _Ids({row.cell(columns.code).upper() for rows in by_line.values() for row in rows})
    lines: list[Line] = []
    rows_of: list[list[int]] = []
    laid: dict[frozenset[str], tuple[str, float]] = {}
    for name, rows in by_line.items():
        convention = convention_of(table, columns, rows, choices)
        miles = convention.m_is_miles or any(says_miles(columns.distance_in(row)) for row in rows)
        stops = _stops(table, columns, rows, choices, convention, ids, notes)
        for number, run in enumerate(_own_track(name, stops, laid, notes), 1):
            places = tuple(stop.place for stop in run)
            lines.append(
                Line(f"{name} ({number})" if number > 1 else name, rulebook, places, miles=miles)
            )
            rows_of.append([stop.row for stop in run] or [rows[0].number])
    title = choices.name or (lines[0].name if len(lines) == 1 else "Imported network")
    network = Network(title, timezone, tuple(lines))
    for problem in problems(network):
        match problem.path:
            case ("line", int(line), "places", int(index), field):
                where = f"row {rows_of[line][index]}, {'distance' if field == 'km' else field}"
            case ("line", int(line), *_):
                where = f'row {rows_of[line][0]}, line "{lines[line].name}"'
            case _:
                where = problem.where
        raise BadInput(table.source, where, problem.cause)
    return Imported(network, notes.notices, notes.left_out)


def _rows_by_line(
    table: Table, columns: Columns, wanted: str, notes: _Notes
) -> dict[str, list[Row]]:
    rows = []
    for row in columns.rows:
        if _TOTAL.fullmatch(
            name := row.cell(columns.name) or row.cell(columns.line) or row.cell(0)
        ):
            notes.leave_out(row.number, name, "it is a total, and no place")
        else:
            rows.append(row)
    if not rows:
        raise BadInput(table.source, "", "has no places under its headings")
    if columns.line is None:
        return {wanted.strip() or ONLY_LINE: rows}
    named = [name.casefold() for row in rows if (name := row.cell(columns.line))]
    # As with merged cells. If any line is named twice, a blank is more likely a slip.
    carries_down = len(set(named)) == len(named)
    names: dict[str, str] = {}
    by_line: dict[str, list[Row]] = {}
    name = ""
    for row in rows:
        name = row.cell(columns.line) or (name if carries_down else "")
        if name:
            by_line.setdefault(names.setdefault(name.casefold(), name), []).append(row)
        elif not wanted:
            raise BadInput(table.source, f"row {row.number}", "does not say which line it is on")
        else:
            notes.leave_out(
                row.number, row.cell(columns.name), "it does not say which line it is on"
            )
    if not wanted:
        return by_line
    if (name := names.get(wanted.strip().casefold(), "")) not in by_line:
        raise BadInput(table.source, "", f'has no line "{wanted}"{did_you_mean(wanted, by_line)}')
    return {name: by_line[name]}


def _check_halts_named(table: Table, columns: Columns, choices: Choices) -> None:
    known = (
        [row.cell(column) for row in columns.rows for column in (columns.name, columns.code)]
        if choices.halts
        else []
    )
    for halt in {each.casefold() for each in choices.halts} - {each.casefold() for each in known}:
        raise BadInput(
            table.source, "", f'has no place "{halt}" to be a halt{did_you_mean(halt, known)}'
        )


def _stops(
    table: Table,
    columns: Columns,
    rows: list[Row],
    choices: Choices,
    convention: Convention,
    ids: "_Ids",
    notes: _Notes,
) -> list[_Stop]:
    heading = Row(0, columns.headings).cell(columns.distance)
    kms = [_distance(table, columns, row, convention) for row in rows]
    steps = steps_of(table, heading, rows, kms, choices.distances)
    if steps != "from-start" and not choices.distances:
        notes.notices.append(
            f'"{heading}" was added up, as distances between stations (--distances).'
        )
    halts, stops = {each.casefold() for each in choices.halts}, []
    for row, km in zip(rows, along_the_line(table, rows, kms, steps), strict=True):
        name, code = row.cell(columns.name), row.cell(columns.code)
        if km is not None:
            halt = bool(halts & {name.casefold(), code.casefold()}) or _marked_as_halt(columns, row)
            place = Place(ids.of(code, name), name, km, phone=row.cell(columns.phone), halt=halt)
            stops.append(_Stop(row.number, place))
        elif choices.skip_incomplete:
            notes.leave_out(row.number, name, "its distance is missing")
        else:
            raise BadInput(table.source, f"row {row.number}", f"the distance of {name} is missing")
    if choices.sort:
        stops.sort(key=lambda stop: stop.place.km)
    stops = _without_repeats(stops, notes) if choices.skip_incomplete else stops
    for end in (0, -1) if stops else ():
        if stops[end].place.halt:
            notes.notices.append(f"{stops[end].place.name} ends its line, so it is not a halt.")
            stops[end] = stops[end]._replace(place=replace(stops[end].place, halt=False))
    return stops


def _distance(table: Table, columns: Columns, row: Row, convention: Convention) -> float | None:
    where, distance = f"row {row.number}", columns.distance_in(row)
    if columns.headings and len(row.cells) > len(columns.headings) and row.cells[-1].isdigit():
        cause = "has more cells than there are headings; is a decimal comma not in quotes?"
        raise BadInput(table.source, where, cause)
    if not row.cell(columns.name):
        raise BadInput(table.source, where, "has no name")
    try:
        return None if distance.casefold() in _BLANKS else kilometres(distance, convention)
    except UnclearDistance as error:
        raise BadInput(table.source, where, f'"{distance[:60]}" {error}') from None


def _marked_as_halt(columns: Columns, row: Row) -> bool:
    ticked = "halt" in words_of(Row(0, columns.headings).cell(columns.halt))
    said = row.cell(columns.halt).casefold()
    return said == "halt" or (ticked and said in ("yes", "y", "true", "x", "1"))


def _without_repeats(stops: list[_Stop], notes: _Notes) -> list[_Stop]:
    kept: list[_Stop] = []
    seen: dict[object, int] = {}
    for stop in stops:
        if earlier := seen.get(stop.place.id) or seen.get(stop.place.km):
            notes.leave_out(
                stop.row, stop.place.name, f"it repeats the id or distance of row {earlier}"
            )
        else:
            kept.append(stop)
            seen |= {stop.place.id: stop.row, stop.place.km: stop.row}
    return kept


def _own_track(
    name: str, stops: list[_Stop], laid: dict[frozenset[str], tuple[str, float]], notes: _Notes
) -> list[list[_Stop]]:
    """The stretches of a line that are not already on an earlier one."""
    stations = [index for index, stop in enumerate(stops) if not stop.place.halt]
    runs: list[list[_Stop]] = [stops[:1]]
    shared_with = ""
    for start, finish in pairwise(stations):
        near, far = stops[start].place, stops[finish].place
        length = abs(far.km - near.km)
        other, known = laid.setdefault(frozenset((near.id, far.id)), (name, length))
        # One of quite another length is a second route, and is left to be refused.
        if other != name and abs(known - length) <= 0.05 * known:
            shared_with = other
            runs.append([stops[finish]])
        else:
            runs[-1] += stops[start + 1 : finish + 1]
    if not shared_with:
        return [stops]
    own = [run for run in runs if len(run) > 1]
    stretches = " and ".join(f"{run[0].place.name} to {run[-1].place.name}" for run in own)
    notes.notices.append(
        f"{name} shares track with {shared_with}. Its own is {stretches or 'none'}."
    )
    return own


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
