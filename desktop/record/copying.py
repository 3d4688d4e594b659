"""Copying a record between stores. A copy only ever adds what its target lacks."""

from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

from sqlalchemy import Table, insert, select

from desktop.record.errors import RecordTooNew, RecordUnavailable, RecordUnusable
from desktop.record.schema import credentials, snapshots
from desktop.record.store import Record, Writer
from desktop.record.verify import Landmark, Progress, verify

_BATCH = 2000


def copy_record(
    source: Record,
    location: str | Path,
    progress: Progress | None = None,
    *,
    as_backup: bool = False,
) -> Landmark:
    """Bring the record at `location` up to `source`, and verify it. Either may be in use.

    A backup is marked so that no desk works on it, which would make two records of one railway.
    """
    newest = sound_head(source, progress=progress)
    with target_for(source, location) as target:
        with target.writing() as writer:
            if as_backup and writer.newest() < newest.number:
                target.database.mark_as_backup(writer.connection, source.origin or source.address)
            fill(writer, source, progress)
        return sound_head(target, newest, progress)


def target_for(source: Record, location: str | Path) -> Record:
    """Open or make a record that can take `source`. A copy keeps the format of its original."""
    target = Record(location, create=True, format=source.format)
    try:
        if not agree(source, target):
            raise _different(target.name)
        if target.is_backup:
            target.upgrade(source.format)
    except BaseException:
        target.close()
        raise
    return target


def agree(one: Record, other: Record) -> bool:
    """Whether the shorter of two records is how the longer begins."""
    shared = min(one.newest(), other.newest())
    return not shared or one.entry(shared) == other.entry(shared)


def fill(target: Writer, source: Record, progress: Progress | None = None) -> None:
    """Add all that the target lacks. It is one transaction, so no half-made copy is ever seen."""
    held, newest = target.newest(), source.newest()
    if 0 < held <= newest and target.page(held, held) != [source.entry(held)]:
        raise _different(target.database.name)
    remaining = source.entries(held + 1, newest)
    while batch := list(islice(remaining, _BATCH)):
        target.append(batch)
        if progress:
            progress(batch[-1].number, newest)
    _fill_table(target, source, credentials)
    _fill_table(target, source, snapshots, up_to=newest)


def sound_head(
    record: Record, landmark: Landmark | None = None, progress: Progress | None = None
) -> Landmark:
    verdict = verify(record, landmark, progress)
    if verdict.fault:
        raise RecordUnusable(record.name, f"does not verify. {verdict.fault}")
    return verdict.sound


def set_aside_if_damaged(backup: Record, location: str) -> Path | None:
    """Make way for a sound backup. The damaged file is kept, under the name returned."""
    path = file_at(location)
    if path is None or not _damaged(path):
        return None
    sound_head(backup)
    return set_aside(path, "damaged")


def file_at(location: str | Path) -> Path | None:
    """The file that is at a location, if there is one."""
    text = str(location).removeprefix("sqlite:///")
    return Path(text) if "://" not in text and Path(text).is_file() else None


def set_aside(path: Path, why: str) -> Path:
    aside = path.with_name(f"{path.name}.{why}-{datetime.now(UTC):%Y%m%dT%H%M%S%fZ}")
    try:
        for suffix in ("", "-wal", "-shm"):
            if (part := Path(f"{path}{suffix}")).exists():
                part.rename(f"{aside}{suffix}")
    except OSError as error:
        cause = f"is {why}, and cannot be set aside ({error.strerror}); close the desk first"
        raise RecordUnavailable(str(path), cause) from error
    return aside


def _different(name: str) -> RecordUnusable:
    return RecordUnusable(name, "already holds a different record, which has been left as it is")


def _damaged(path: Path) -> bool:
    try:
        with Record(path, read_only=True) as record:
            return bool(record.newest() and verify(record).fault)
    except RecordTooNew:
        raise
    except RecordUnusable:
        return path.stat().st_size > 0


def _fill_table(target: Writer, source: Record, table: Table, up_to: int | None = None) -> None:
    key = table.c[0]
    keys = select(key) if up_to is None else select(key).where(key <= up_to)
    with source.reading() as theirs:
        missing = set(theirs.connection.scalars(keys)) - set(target.connection.scalars(keys))
    wanted = iter(sorted(missing))
    while batch := list(islice(wanted, 100)):
        with source.reading() as reader:
            rows = reader.connection.execute(select(table).where(key.in_(batch))).mappings().all()
        target.connection.execute(insert(table), [dict(row) for row in rows])
