"""Where records and their backups are kept on this PC."""

from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

from desktop.desk.settings import data_folder
from desktop.record.copying import copy_record
from desktop.record.store import Record
from desktop.record.verify import Progress


def new_record_path(kind: str) -> Path:
    """`kind` is practice, live or training: each has a folder of its own, so they never mix."""
    return data_folder() / kind / f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{uuid4().hex[:6]}.db"


def backup_path(record: Record) -> Path:
    """A record only grows, so one standing backup, topped up, holds every shift."""
    first = record.entry(1)
    return data_folder() / "backups" / f"record-{first.hash[:12] if first else 'empty'}.db"


def back_up(record: Record, progress: Progress | None = None) -> Path:
    path = backup_path(record)
    copy_record(record, path, progress, as_backup=True)
    return path
