"""The whole record as CSV for a spreadsheet, or as JSON Lines for a program."""

import codecs
import csv
import re
from collections.abc import Iterator
from typing import BinaryIO

import msgspec

from desktop.desk.body import NetworkRevised, RecordOpened, body_of
from desktop.desk.clock import RailwayTime
from desktop.record.entry import Entry
from desktop.record.errors import RecordUnusable
from desktop.record.store import Record

_HEADINGS = (
    "number",
    "happened",
    "entered",
    "happened_local",
    "author",
    "kind",
    "section",
    "train",
    "forms",
    "text",
    "steps",
    "hash",
)
# Excel would run the first kind as a formula, and turn the train 2E10 or 0412 into a number.
_MISREAD = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]|\d+[eE]\d+$|0\d+$")


def export_csv(record: Record, out: BinaryIO) -> None:
    out.write(codecs.BOM_UTF8)  # Without it, Excel assumes the PC's own code page.
    writer = csv.writer(codecs.getwriter("utf-8")(out))
    writer.writerow(_HEADINGS)
    times = RailwayTime("UTC")
    for entry in record.entries():
        try:
            body = body_of(entry)
            if body.events and isinstance(opened := body.events[0], (RecordOpened, NetworkRevised)):
                times = RailwayTime(opened.network.timezone)
            local = f"{times.local(entry.happened_at):%Y-%m-%d %H:%M:%S}"
        except (ValueError, TypeError) as error:
            raise _unreadable(record, entry) from error
        steps = " | ".join(map(str, body.steps))
        texts = (
            entry.author,
            entry.kind,
            entry.section,
            entry.train,
            entry.forms,
            entry.text,
            steps,
        )
        writer.writerow((*entry[:3], local, *map(_as_text, texts), entry.hash))


def export_jsonl(record: Record, out: BinaryIO) -> None:
    out.writelines(_json_lines(record))


def _json_lines(record: Record) -> Iterator[bytes]:
    """The body stays the very string that was hashed, so the chain can be checked from here."""
    for entry in record.entries():
        line = msgspec.json.encode(entry._asdict())
        # JSON allows these two bare, but many readers take them for the end of a line.
        yield (
            line.replace("\u2028".encode(), rb"\u2028").replace("\u2029".encode(), rb"\u2029")
            + b"\n"
        )


def _as_text(cell: str) -> str:
    flat = " ".join(str(cell).splitlines())
    return f"'{flat}" if _MISREAD.match(flat) else flat


def _unreadable(record: Record, entry: Entry) -> RecordUnusable:
    return RecordUnusable(record.name, f"entry {entry.number} cannot be read; export it as jsonl")
