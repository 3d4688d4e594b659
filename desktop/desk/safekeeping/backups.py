"""Where records and their backups are kept on this PC, and the backup that precedes an upgrade."""

import logging
import re
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from desktop.files.settings import data_folder
from desktop.record.copying import copy_record, file_at, set_aside
from desktop.record.errors import RecordError, RecordTooNew, RecordUnusable
from desktop.record.store import Record
from desktop.record.verify import Landmark, Progress


class Copied(NamedTuple):
    newest: Landmark
    remark: str = ""
    """What the person who asked for the copy must know about it."""


def new_record_path(kind: str, railway: str = "") -> Path:
    """`kind` is practice, live or training: each has a folder of its own, so they never mix."""
    words = (
        *re.findall(r"\w+", railway[:40]),
        f"{datetime.now(UTC):%Y%m%d-%H%M%S}",
        uuid4().hex[:6],
    )
    return data_folder() / kind / f"{'-'.join(words)}.db"


def backup_path(record: Record) -> Path:
    """A record only grows, so one standing backup, topped up, holds every shift."""
    return data_folder() / "backups" / f"record-{record.identity}.db"


def back_up(record: Record, location: str | Path, progress: Progress | None = None) -> Copied:
    try:
        newest = copy_record(record, location, progress, as_backup=True)
    except RecordUnusable as error:
        path = file_at(location)
        if error.record == record.name or not (path and _is_its_backup(path, record)):
            raise
        # After a restore, the old backup may be all that is left of some entries.
        aside = set_aside(path, "superseded")
        remark = (
            "The previous backup was damaged, or had entries that this record lacks. "
            f"It has been kept as {aside}"
        )
        return Copied(copy_record(record, location, progress, as_backup=True), remark)
    if (more := newest.number - record.newest()) > 0:
        return Copied(newest, f"The backup has {more:,} more than the record. Restore from it.")
    return Copied(newest)


def upgrade(record: Record) -> Path | None:
    """Bring a record to today's format, if it is older and may be altered. Gives its backup."""
    if record.is_backup or not record.can_be_upgraded():
        return None
    backup = None
    if record.newest():
        name = f"record-{record.identity}-format-{record.format}.db"
        back_up(record, backup := data_folder() / "backups" / name)
    record.upgrade()
    return backup


def upgrade_if_possible(record: Record) -> None:
    """Trains do not wait for a full disk: an older format can be worked as it is."""
    try:
        upgrade(record)
    except RecordError as error:
        logging.getLogger(__name__).warning("The record stays in its older format: %s", error)


def _is_its_backup(path: Path, record: Record) -> bool:
    try:
        with Record(path, read_only=True) as held:
            return held.is_backup and held.identity == record.identity
    except RecordTooNew:
        raise
    except RecordUnusable:
        return path.parent == backup_path(record).parent and record.identity in path.name
