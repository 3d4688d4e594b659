"""Finding the trains in a sheet: with stations down, across, or one call to a row."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from desktop.railway.importing.table import Row
from desktop.railway.timetable.importing.cells import Style, read_cell, style_of
from desktop.railway.timetable.importing.stops import Stops


def _words(pattern: str) -> Callable[[str], object]:
    return re.compile(rf"\W*({pattern})\W*", re.IGNORECASE).fullmatch


_ARRIVES, _DEPARTS = (
    r"a|an|arr|arrives?|arrivals?( time)?",
    r"d|ab|dep|departs?|departures?( time)?",
)
_is_side, _is_departure = _words(f"{_ARRIVES}|{_DEPARTS}|pass"), _words(_DEPARTS)
_is_number = _words(r"(train|service|trip|run)s?( (no|number|id|name))?|no|number|head ?code|id")
_is_direction = _words(r"(down|up|(north|south|east|west|in|out) ?(bound|ward)|return)( \w+)?")
_SIDE_IN_A_NAME = re.compile(rf"[ ,(]+({_ARRIVES}|{_DEPARTS})[.)]*$", re.IGNORECASE)
_is_aside = _words(
    r"plat(form)?s?|pf?|track|line|notes?|days?|locos?|stock|class|forms|type|code|"
    r"km|miles?|mileage|distance|m|ch|chains|(distance )?\(?(km|miles)\)?"
)


def _is_title(text: str) -> bool:
    return bool(_is_number(text) or _is_direction(text))


def _is_column_side(text: str) -> bool:
    """Over a column, A and D are more likely the names of trains."""
    return len(text) > 1 and bool(_is_side(text))


class Entry(NamedTuple):
    """A cell that should hold a time."""

    stop: str
    text: str
    where: str


class Listed(NamedTuple):
    """One train, in the order of the sheet."""

    name: str
    entries: list[Entry]


Block = list[Listed]
"""The trains under one set of headings."""


def blocks_in(rows: list[Row], stops: Stops) -> tuple[list[Block], Style]:
    known = {text for text in {c for row in rows for c in row.cells} if _names_a_place(text, stops)}
    style = style_of(cell for row in rows for cell in row.cells if cell not in known)
    down = Counter(n for row in rows for n, cell in enumerate(row.cells) if cell in known)
    if headings := [
        row for n, row in enumerate(rows) if _heads(row, rows[n + 1 : n + 4], known, style)
    ]:
        return list(_across(rows, headings, known, style)), style
    columns = sorted(n for n, count in down.items() if count > 1 and 2 * count > max(down.values()))
    # Where a station has both its code and its name, one will do.
    columns = [n for n in columns if n + 1 not in columns]
    if listing := _a_call_to_a_row(rows, columns):
        return listing, style
    return [block for n in columns for block in _down(rows, n, columns, known, style)], style


def stop_named(text: str) -> str:
    return _SIDE_IN_A_NAME.sub("", text)


def _names_a_place(text: str, stops: Stops) -> bool:
    return (
        len(text) < 300
        and not _is_side(text)
        and (stops.knows(text) or stops.knows(stop_named(text)))
    )


def _timed(cells: Sequence[str], style: Style) -> bool:
    read = [read_cell(each, style, strictly=True) for each in cells if each and not _is_side(each)]
    return sum(bool(each and each.minutes) for each in read) > read.count(None)


def _heads(row: Row, below: list[Row], known: set[str], style: Style) -> bool:
    """Whether stations run across it, with times under them."""
    columns = [n for n, cell in enumerate(row.cells) if cell in known]
    return len(columns) > 1 and any(
        _timed([each.cell(n) for n in columns], style) for each in below
    )


def _where(row: Row, column: int) -> str:
    return f"row {row.number}, column {column + 1}"


def _across(rows: list[Row], headings: list[Row], known: set[str], style: Style) -> Iterator[Block]:
    ends = [*(row.number for row in headings[1:]), rows[-1].number + 1]
    for heading, end in zip(headings, ends, strict=True):
        under = [row for row in rows if heading.number < row.number < end]
        sides = next((row for row in under[:1] if any(map(_is_column_side, row.cells))), Row(0, ()))
        names: dict[int, str] = {}
        for n in range(max(len(heading.cells), len(sides.cells))):
            text = heading.cell(n)
            timed = _timed([row.cell(n) for row in under], style)
            if _is_side(text or sides.cell(n)) and n - 1 in names:
                names[n] = names[n - 1]
            elif text in known or (text and timed and not _is_title(text) and not _is_aside(text)):
                names[n] = stop_named(text)
        numbered = next((n for n, each in enumerate(heading.cells) if _is_number(each)), 0)
        yield [
            Listed(
                row.cell(numbered) if numbered not in names else "",
                [Entry(name, row.cell(n), _where(row, n)) for n, name in names.items()],
            )
            for row in under
            if _timed([row.cell(n) for n in names], style)
        ]


def _a_call_to_a_row(rows: list[Row], columns: list[int]) -> list[Block]:
    for index, heading in enumerate(rows[:30] if len(columns) == 1 else ()):
        number = next((n for n, each in enumerate(heading.cells) if _is_number(each)), columns[0])
        times = [
            n for n, each in enumerate(heading.cells) if _is_side(each) or each.casefold() == "time"
        ]
        if (
            number != columns[0]
            and 0 < len(times) < 4
            and any(r.cell(number) for r in rows[index + 1 :])
        ):
            trains: dict[str, list[Entry]] = {}
            name = ""
            for row in rows[index + 1 :]:
                name = row.cell(number) or name
                entries = (Entry(row.cell(columns[0]), row.cell(n), _where(row, n)) for n in times)
                trains.setdefault(name, []).extend(entries)
            return [[Listed(*each)] for each in trains.items()]
    return []


def _down(
    rows: list[Row], label: int, labels: list[int], known: set[str], style: Style
) -> Iterator[Block]:
    """The trains to the right of a column of stations, and for the first those to its left too."""
    after = [n for n in labels if n > label]
    width = after[0] if after else max(len(row.cells) for row in rows)
    columns = [n for n in range(label if label != labels[0] else 0, width) if n != label]
    named = list(_with_stops(rows, label, columns, known, style))
    headings: list[Row] = []
    calls: list[tuple[str, Row]] = []
    for of_stops, group in groupby(named, key=lambda each: bool(each[0])):
        found = list(group)
        if of_stops:
            calls += found
            continue
        titles = [row for _, row in found if not _is_aside(row.cell(label))]
        if titles and calls:
            yield _block(headings, calls, label, columns, style)
            calls = []
        headings = [row for _, row in found] if not calls else headings
    yield _block(headings, calls, label, columns, style)


def _with_stops(
    rows: list[Row], label: int, columns: list[int], known: set[str], style: Style
) -> Iterator[tuple[str, Row]]:
    """Each row with its stop, or with nothing if it is a heading."""
    stop, last = "", 0
    for row in rows:
        text, cells = row.cell(label), [row.cell(n) for n in columns]
        timed, adjacent = _timed(cells, style), row.number == last + 1
        blank = all(read_cell(each, style) is not None or _is_side(each) for each in cells)
        if text in known:
            stop = stop_named(text)
        elif not text or _is_side(text):
            stop = (
                stop
                if adjacent and (timed or (blank and not any(map(str.isdecimal, cells))))
                else ""
            )
        elif _is_aside(text):
            yield "", row
            last = row.number
            continue
        else:
            passed = stop and adjacent and blank
            stop = stop_named(text) if (timed or passed) and not _is_title(text) else ""
        last = row.number
        yield stop, row


def _block(
    headings: list[Row], calls: list[tuple[str, Row]], label: int, columns: list[int], style: Style
) -> Block:
    used = [
        n
        for n in columns
        if not any(_is_aside(row.cell(n)) and len(row.cell(n)) > 1 for row in headings)
        and any(re.search(r"\d", row.cell(n)) for _, row in calls)
    ]

    def numbers_in(row: Row) -> tuple[bool, int]:
        given = {row.cell(n) for n in used if not _is_column_side(row.cell(n))} - {""}
        return bool(given and any(map(_is_number, row.cells))), len(given)

    numbers = max(
        (row for row in headings if not _is_aside(row.cell(label))),
        key=numbers_in,
        default=Row(0, ()),
    )
    trains: Block = []
    for n in used:
        entries = [Entry(stop, row.cell(n), _where(row, n)) for stop, row in calls]
        name = "" if _is_column_side(numbers.cell(n)) else numbers.cell(n)
        departures = any(
            _is_departure(row.cell(n)) and _is_column_side(row.cell(n)) for row in headings
        )
        if departures and n - 1 in used and name in ("", trains[-1].name):
            pairs = zip(trains[-1].entries, entries, strict=False)
            trains[-1] = Listed(trains[-1].name, [each for pair in pairs for each in pair])
        elif name or n > label or _timed([each.text for each in entries], style):
            trains.append(Listed(name, entries))
    return trains
