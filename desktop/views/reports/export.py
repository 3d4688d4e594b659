"""The whole record as CSV for a spreadsheet, or as JSON Lines for a program."""

import codecs
import csv
import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import msgspec

from desktop.desk.body import NetworkRevised, RecordOpened, body_of
from desktop.desk.clock import RailwayTime
from desktop.desk.standing import CORRECTING, Standing
from desktop.desk.wording.putting_right import as_it_reads
from desktop.record.entry import Entry
from desktop.record.errors import RecordUnusable
from desktop.record.store import Query, Record
from desktop.record.verify import Progress, each_entry


class _CsvRow(NamedTuple):
    """Its fields are the headings."""

    number: int
    happened: str
    entered: str
    happened_local: str
    author: str
    kind: str
    section: str
    train: str
    forms: str
    text: str
    steps: str
    hash: str
    happened_zone: str


_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
# Excel turns 2E+10, 1.10, 0412, 3-4 or 5% into a number or a date, and keeps only 15 digits.
_FIGURES = re.compile(r"[\s($€£]*[.,]?\d[\d\s.,:/-]*([eE][+-]?\d+)?[\s%)]*")
_KEPT_AS_IT_IS = re.compile(r"0|[1-9]\d{0,10}")


def export_csv(record: Record, out: BinaryIO, progress: Progress | None = None) -> None:
    out.write(codecs.BOM_UTF8)  # Without it, Excel assumes the PC's own code page.
    writer = csv.writer(codecs.getwriter("utf-8")(out))
    writer.writerow(_CsvRow._fields)
    times, standing = RailwayTime("UTC"), _standing(record)
    for entry in each_entry(record, progress):
        try:
            body = body_of(entry)
            if body.events and isinstance(opened := body.events[0], (RecordOpened, NetworkRevised)):
                times = RailwayTime(opened.network.timezone)
            entry = as_it_reads(standing, entry, times)
            local = times.local(entry.happened_at)
        except (ValueError, TypeError) as error:
            raise _unreadable(record, entry) from error
        row = _CsvRow(
            number=entry.number,
            happened=entry.happened,
            entered=entry.entered,
            happened_local=f"{local:%Y-%m-%d %H:%M:%S}",
            author=as_text_cell(entry.author),
            kind=as_text_cell(entry.kind),
            section=as_text_cell(entry.section),
            train=as_text_cell(entry.train),
            forms=as_text_cell(entry.forms),
            text=as_text_cell(entry.text),
            steps=as_text_cell(" | ".join(map(str, body.steps))),
            hash=entry.hash,
            happened_zone=f"UTC{local:%z}",
        )
        writer.writerow(row)


def export_jsonl(
    record: Record, out: BinaryIO, progress: Progress | None = None, *, corrections: bool = False
) -> None:
    """With `corrections`, an entry that has been put right has one more key, which says how."""
    out.writelines(_json_lines(record, progress, _standing(record) if corrections else Standing()))


def _json_lines(record: Record, progress: Progress | None, standing: Standing) -> Iterator[bytes]:
    """The body stays the very string that was hashed, so the chain can be checked from here."""
    for entry in each_entry(record, progress):
        line = msgspec.json.encode(entry._asdict() | _what_stands(standing, entry))
        # JSON allows these two bare, but many readers take them for the end of a line.
        yield (
            line.replace("\u2028".encode(), rb"\u2028").replace("\u2029".encode(), rb"\u2029")
            + b"\n"
        )


def _what_stands(standing: Standing, entry: Entry) -> dict[str, object]:
    if annulment := standing.annulled.get(entry.number):
        return {"corrected": {"annulled_by": annulment.by}}
    right = standing.corrected(entry)
    return (
        {} if right == entry else {"corrected": {"happened": right.happened, "train": right.train}}
    )


def _standing(record: Record) -> Standing:
    standing = Standing()
    try:
        for entry in record.search(Query(kinds=CORRECTING), oldest_first=True):
            for event in body_of(entry).events:
                standing = standing.after(event, entry.number)
    except msgspec.DecodeError as error:
        raise RecordUnusable(
            record.name, "has a correction that cannot be read; export it as jsonl"
        ) from error
    return standing


def as_text_cell(cell: str) -> str:
    flat = " ".join(str(cell).splitlines())
    changed = _FIGURES.fullmatch(flat) and not _KEPT_AS_IT_IS.fullmatch(flat)
    return f"'{flat}" if changed or _FORMULA.match(flat) else flat


def _unreadable(record: Record, entry: Entry) -> RecordUnusable:
    return RecordUnusable(record.name, f"entry {entry.number} cannot be read; export it as jsonl")
