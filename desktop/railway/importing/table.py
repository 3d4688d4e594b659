"""A CSV file, a workbook or pasted text, as rows of trimmed text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from desktop.files.code_pages import code_page
from desktop.files.reading import (
    BadInput,
    decode_text,
    normalised,
    read_bytes,
    unicode_encoding,
)
from desktop.railway.importing.headings import roles_in
from desktop.railway.importing.workbook import Workbook, unreadable_as_bad_input

MOST_ROWS = 100_000
MOST_COLUMNS = 200
_MOST_SHEETS = 400
_LAST_ROW_OF_A_SHEET = 1_048_576
_HEADINGS_WITHIN = 1000
_DELIMITERS = "\t;,|"
_ZIP = b"PK\x03\x04"
_INVISIBLE = re.compile("[\x00-\x1f\x7f\u200b\ufeff]")


class Row(NamedTuple):
    number: int
    """As a spreadsheet or an editor shows it."""
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(NamedTuple):
    source: str
    rows: list[Row]
    """Without the empty ones."""
    notice: str = ""
    """What had to be assumed in order to read it."""
    name: str = ""
    """Of its sheet, in a workbook."""


class Kind(NamedTuple):
    """What is being looked for in a file."""

    headings_in: Callable[[Sequence[str]], int] = lambda cells: len(roles_in(cells))
    """How much a row looks like it, which is what picks a sheet or a delimiter."""
    columns: int = MOST_COLUMNS
    as_shown: bool = False
    """A workbook's hidden rows and columns are left out, and its times are to the minute."""


PLACES = Kind()


def read_table(path: Path, encoding: str = "", sheet: str = "", kind: Kind = PLACES) -> Table:
    """Of a workbook, the likeliest sheet."""
    data = read_bytes(path)
    return (
        _sheets(data, str(path), sheet, kind)[0]
        if data.startswith(_ZIP)
        else _text_table(data, path, encoding, kind)
    )


def read_sheets(path: Path, encoding: str, sheet: str, kind: Kind) -> list[Table]:
    """Of a workbook, every sheet that looks much like what is wanted."""
    data = read_bytes(path)
    if data.startswith(_ZIP):
        return _sheets(data, str(path), sheet, kind, every=True)
    return [_text_table(data, path, encoding, kind)]


def _text_table(data: bytes, path: Path, encoding: str, kind: Kind) -> Table:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadInput(path, "", "is an old or password-protected workbook; save it as xlsx or CSV")
    notice = ""
    if not encoding and unicode_encoding(data) == "utf-8" and not _meant_as_utf8(data):
        encoding = code_page(data)
        notice = (
            f"It is not Unicode, and was read as {encoding}: check the accented names (--encoding)."
        )
    return parse_table(decode_text(data, path, encoding), str(path), kind)._replace(notice=notice)


def parse_table(text: str, source: str, kind: Kind = PLACES) -> Table:
    if text.count("\n") > MOST_ROWS:
        raise BadInput(source, "", f"has more than the limit of {MOST_ROWS:,} rows")
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return Table(source, _rows(_split(text, declared[1], source), source, kind)[1:])
    delimiter = max(_DELIMITERS, key=lambda each: _fit(text[:20_000], each, kind))
    return Table(source, _rows(_split(text, delimiter, source), source, kind))


def _meant_as_utf8(data: bytes) -> bool:
    """One bad byte among good letters is damage, to be pointed out, and not another encoding."""
    text = data.decode(errors="replace")
    bad = text.count("\ufffd")
    return bad == 0 or len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * bad


def _split(text: str, delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from enumerate(reader, 1)
    except csv.Error as error:
        raise BadInput(source, f"row {reader.line_num}", f"is not CSV ({error})") from error


def _fit(sample: str, delimiter: str, kind: Kind) -> tuple[int, int]:
    """How well a delimiter explains the text: by the headings it finds, then by even rows."""
    rows = [cells for _, cells in islice(_split(sample, delimiter, ""), 60) if len(cells) > 1]
    widths = Counter(map(len, rows))
    return max(map(kind.headings_in, rows), default=0), max(widths.values(), default=0)


def _rows(numbered: Iterable[tuple[int, Sequence[object]]], source: str, kind: Kind) -> list[Row]:
    rows = []
    for number, values in numbered:
        cells = [_text(value, source, number) for value in values[: kind.columns]]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
        # An empty row that has only been formatted may lie anywhere on a sheet.
        if number > (MOST_ROWS if cells else _LAST_ROW_OF_A_SHEET):
            raise BadInput(source, "", f"has more than the limit of {MOST_ROWS:,} rows")
    return rows


def _text(value: object, source: str, row: int) -> str:
    if isinstance(value, float):
        # Six places, so that 4.627 can never be mistaken for a figure grouped in thousands.
        places = 0 if value.is_integer() else 2 if round(value, 2) == value else 6
        return f"{value:z.{places}f}"
    text = "" if value is None else normalised(str(value), source, f"row {row}")
    return " ".join(_INVISIBLE.sub(" ", text).split())


def _sheets(
    data: bytes, source: str, wanted: str, kind: Kind, *, every: bool = False
) -> list[Table]:
    """They are chosen by the top of each, so that a long sheet of something else is never read."""
    with unreadable_as_bad_input(source):
        book = Workbook(data, source)

        def read(name: str, most: int | None = None) -> list[Row]:
            values = book.rows(name, most, as_shown=kind.as_shown and most is None)
            return _rows(enumerate(values, 1), source, kind)

        tops = {
            name: read(name, _HEADINGS_WITHIN)[:30] for name in book.sheets(wanted)[:_MOST_SHEETS]
        }
        likeness = {
            name: max((kind.headings_in(row.cells) for row in top), default=-1)
            for name, top in tops.items()
        }
        best = max(likeness, key=likeness.__getitem__)
        if every:
            names = [name for name, score in likeness.items() if 2 * score > likeness[best]] or [
                best
            ]
            return [Table(source, read(name), book.hidden_in(name), name) for name in names]
        several = sum(map(bool, tops.values())) > 1
        notice = f'Only the sheet "{best}" was read (--sheet).' if several else ""
        return [Table(source, read(best), notice, best)]
