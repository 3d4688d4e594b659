"""Backing up, restoring and moving a record. A copy only ever adds what its target lacks."""

from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

from sqlalchemy import Table, insert, select

from desktop.record.errors import RecordUnavailable, RecordUnusable
from desktop.record.schema import credentials, snapshots
from desktop.record.store import Record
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
    newest = _sound_head(source)
    with Record(location, create=True) as target:
        held = target.newest()
        shared = min(held, newest.number)
        if shared and source.entry(shared) != target.entry(shared):
            cause = "already holds a different record, which has been left as it is"
            raise RecordUnusable(target.name, cause)
        if as_backup and not held:
            with target.writing() as writer:
                target.database.mark_as_backup(writer.connection)
        # First, so that no entry ever names a password that is not there.
        _copy_rows(source, target, credentials)
        remaining = source.entries(held + 1, newest.number)
        while batch := list(islice(remaining, _BATCH)):
            with target.writing() as writer:
                if writer.newest() != batch[0].number - 1:
                    raise RecordUnavailable(target.name, "a desk has written to it during the copy")
                writer.append(batch)
            if progress:
                progress(batch[-1].number, newest.number)
        _copy_rows(source, target, snapshots, up_to=newest.number)
        return _sound_head(target, newest)


def set_aside_if_damaged(backup: Record, location: str) -> Path | None:
    """Make way for a sound backup. The damaged file is kept, under the name returned."""
    path = Path(location.removeprefix("sqlite:///"))
    if "://" in location.removeprefix("sqlite:///") or not path.is_file() or not _damaged(path):
        return None
    _sound_head(backup)
    return _set_aside(path)


def _sound_head(record: Record, landmark: Landmark | None = None) -> Landmark:
    verdict = verify(record, landmark)
    if verdict.fault:
        raise RecordUnusable(record.name, f"does not verify. {verdict.fault}")
    return verdict.sound


def _damaged(path: Path) -> bool:
    try:
        with Record(path, read_only=True) as record:
            return bool(record.newest() and verify(record).fault)
    except RecordUnusable as error:
        if "newer version" in error.cause:
            raise
        return path.stat().st_size > 0


def _set_aside(path: Path) -> Path:
    aside = path.with_name(f"{path.name}.damaged-{datetime.now(UTC):%Y%m%dT%H%M%S%fZ}")
    try:
        for suffix in ("", "-wal", "-shm"):
            if (part := Path(f"{path}{suffix}")).exists():
                part.rename(f"{aside}{suffix}")
    except OSError as error:
        cause = f"is damaged, and cannot be set aside ({error.strerror}); close the desk first"
        raise RecordUnavailable(str(path), cause) from error
    return aside


def _copy_rows(source: Record, target: Record, table: Table, up_to: int | None = None) -> None:
    key = table.c[0]
    keys = select(key) if up_to is None else select(key).where(key <= up_to)
    with source.reading() as theirs, target.reading() as ours:
        missing = set(theirs.connection.scalars(keys)) - set(ours.connection.scalars(keys))
    wanted = iter(sorted(missing))
    while batch := list(islice(wanted, 100)):
        with source.reading() as reader:
            rows = reader.connection.execute(select(table).where(key.in_(batch))).mappings().all()
        with target.writing() as writer:
            writer.connection.execute(insert(table), [dict(row) for row in rows])
