"""Reading and appending to a record. Nothing here knows what an entry means."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, Self

from sqlalchemy import ColumnElement, Connection, bindparam, func, insert, select, text
from sqlalchemy.exc import DBAPIError

from desktop.record.database import Database
from desktop.record.entry import Entry, stamp
from desktop.record.errors import CommitInDoubt, RecordTooNew, RecordUnusable
from desktop.record.locations import database_at
from desktop.record.schema import (
    FIRST_REVISION,
    FORMS_INDEX,
    REVISION,
    credentials,
    entries,
    metadata,
    snapshots,
    version,
)

_PAGE = 2000
_NO_END = 2**62
_FROM_NUMBER = (
    select(entries)
    .where(entries.c.number.between(bindparam("first"), bindparam("last")))
    .order_by(entries.c.number)
    .limit(_PAGE)
)
_APPEND = insert(entries)
_as_entry = partial(tuple.__new__, Entry)


class Query(NamedTuple):
    """Which entries to find. Whatever is left empty matches everything."""

    words: str = ""
    train: str = ""
    sections: tuple[str, ...] = ()
    author: str = ""
    kinds: tuple[str, ...] = ()
    with_forms: bool = False
    since: datetime | None = None
    until: datetime | None = None
    after: int = 0
    before: int = 0
    also: tuple[int, ...] = ()
    """Entries that count as the train's, though they bear another's number."""


def _of_the_train(wanted: Query) -> ColumnElement[bool]:
    own = entries.c.train.in_({wanted.train, wanted.train.upper()})
    return own | entries.c.number.in_(wanted.also) if wanted.also else own


class Snapshot(NamedTuple):
    entry: Entry
    data: bytes


class Reader:
    """Queries on one connection."""

    def __init__(self, database: Database, connection: Connection) -> None:
        self.database = database
        self.connection = connection

    def page(self, first: int, last: int = _NO_END) -> list[Entry]:
        """Entries from number `first`, a few thousand at most."""
        rows = self.connection.execute(_FROM_NUMBER, {"first": first, "last": last})
        # Straight from the driver: wrapping every row twice is a third of the time of verifying.
        with closing(rows):
            try:
                return list(map(_as_entry, rows.cursor.fetchall()))
            except self.connection.dialect.loaded_dbapi.Error as error:
                raise self.database.explain(error) from None

    def await_standby(self) -> None:
        """A restarted server shows entries that its standby lacks. This may end the transaction."""
        self.database.await_standby(self.connection)

    def newest(self) -> int:
        return self.connection.scalar(select(func.max(entries.c.number))) or 0

    def entered_by(self, instant: datetime) -> int:
        """The number of the last entry made at or before `instant`; 0 if there was none."""
        query = select(entries.c.number).where(entries.c.entered <= stamp(instant))
        latest = query.order_by(entries.c.entered.desc(), entries.c.number.desc()).limit(1)
        return self.connection.scalar(latest) or 0

    def search(
        self, wanted: Query, limit: int | None, *, oldest_first: bool = False
    ) -> list[Entry]:
        column = entries.c
        numbers, order = select(column.number), column.number.expression
        if words := re.findall(r"[^\W_]+", wanted.words)[:20]:
            numbers, order = self.database.with_words(numbers, words)
        for given, condition in (
            (wanted.train, lambda: _of_the_train(wanted)),
            (wanted.sections, lambda: column.section.in_(wanted.sections)),
            (wanted.author, lambda: column.author == wanted.author),
            (wanted.kinds, lambda: column.kind.in_(wanted.kinds)),
            (wanted.with_forms, lambda: text("forms <> ''")),
            (wanted.after, lambda: order > wanted.after),
            (wanted.before, lambda: order < wanted.before),
        ):
            if given:
                numbers = numbers.where(condition())
        if wanted.since or wanted.until:
            period = column.happened.between(
                stamp(wanted.since) if wanted.since else "0",
                stamp(wanted.until) if wanted.until else "A",
            )
            # The index gives the period's first and last numbers, which spares reading the rest.
            limits = select(func.min(column.number), func.max(column.number)).where(period)
            first, last = self.connection.execute(limits).one()
            numbers = numbers.where(period, order.between(first or 0, last or 0))
        # Numbers are picked from the indexes first, so that only the rows wanted are read.
        picked = numbers.order_by(order if oldest_first else order.desc()).limit(limit)
        rows = self.connection.execute(select(entries).where(column.number.in_(picked)))
        return sorted(map(Entry._make, rows), reverse=not oldest_first)

    def fingerprint(self) -> object:
        return self.database.fingerprint(self.connection)

    def is_standby(self) -> bool:
        return self.database.is_standby(self.connection)

    def time(self) -> datetime | None:
        return self.database.time(self.connection)

    def snapshot(self, by_number: int = _NO_END) -> Snapshot | None:
        """The latest snapshot, up to an entry, that still matches its seal."""
        query = select(snapshots).where(snapshots.c.number <= by_number)
        for number, seal, data in self.connection.execute(
            query.order_by(snapshots.c.number.desc()).limit(3)
        ).all():
            for entry in self.page(number, number):
                if isinstance(data, bytes) and seal == _seal(entry, data):
                    return Snapshot(entry, data)
        return None

    def password_hash(self, fingerprint: str) -> str:
        """Nothing if it is missing, or has been swapped for another."""
        query = select(credentials.c.password_hash).where(credentials.c.fingerprint == fingerprint)
        found = self.connection.scalar(query) or ""
        return found if fingerprint_of(found) == fingerprint else ""


class Writer(Reader):
    """The one writer, until its transaction ends."""

    def append(self, new: Sequence[Entry]) -> None:
        self.connection.execute(_APPEND, [entry._asdict() for entry in new])

    def keep_snapshot(self, entry: Entry, data: bytes) -> None:
        row = {"number": entry.number, "seal": _seal(entry, data), "data": data}
        self.connection.execute(insert(snapshots), row)

    def keep_password_hash(self, password_hash: str) -> None:
        row = {"fingerprint": fingerprint_of(password_hash), "password_hash": password_hash}
        self.connection.execute(insert(credentials), row)


class Record:
    """Opening one never changes it. If `create` has to make one, it is made in `format`."""

    format: str

    def __init__(
        self,
        location: str | Path,
        *,
        create: bool = False,
        read_only: bool = False,
        format: str = "",
    ) -> None:
        self.location = location
        self.database = database_at(location, create=create, read_only=read_only)
        self.name = self.database.name
        self.address = str(self.database.path or self.name)
        """Where it is, from any folder, and with no password."""
        try:
            if create:
                self._create(format or REVISION)
            self._admit()
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def identity(self) -> str:
        """The same for every copy of one record."""
        first = self.entry(1)
        return first.hash[:12] if first else "empty"

    def can_be_upgraded(self) -> bool:
        if self.format == REVISION:
            return False
        with self._connection() as connection:
            return self.database.may_alter(connection)

    def upgrade(self, format: str = "") -> None:
        """All of it or none of it. A record that is as new already is left as it is."""
        wanted = format or REVISION
        if wanted == self.format:
            return
        from desktop.record.migrations.upgrade import known_revisions, upgrade

        if known_revisions().index(wanted) < known_revisions().index(self.format):
            with self.writing() as writer:
                upgrade(writer.connection, wanted)
            self.format = wanted

    @contextmanager
    def reading(self) -> Iterator[Reader]:
        with self._connection() as connection:
            yield Reader(self.database, connection)

    @contextmanager
    def writing(self) -> Iterator[Writer]:
        """Everything written inside is durable once this ends without an error."""
        with self._connection() as connection:
            self.database.lock(connection)
            yield Writer(self.database, connection)
            try:
                connection.commit()
            except DBAPIError as error:
                connection.invalidate()
                cause = self.database.explain(error.orig or error).cause
                raise CommitInDoubt(self.name, cause) from None

    def entries(self, first: int = -_NO_END, last: int = _NO_END) -> Iterator[Entry]:
        """In order, a page at a time, so that memory and transactions stay small."""
        while True:
            try:
                with self.reading() as reader:
                    page = reader.page(first, last)
            except RecordUnusable:
                # One bad entry spoils its whole page, so creep up to it and fail exactly there.
                for number in range(max(first, 1), min(last, max(first, 1) + _PAGE) + 1):
                    with self.reading() as reader:
                        one = reader.page(number, number)
                    yield from one
                raise
            yield from page
            if len(page) < _PAGE:
                return
            first = page[-1].number + 1

    def entry(self, number: int) -> Entry | None:
        return next(self.entries(number, number), None)

    def newest(self) -> int:
        with self.reading() as reader:
            return reader.newest()

    def search(
        self, wanted: Query, limit: int | None = None, *, oldest_first: bool = False
    ) -> list[Entry]:
        with self.reading() as reader:
            return reader.search(wanted, limit, oldest_first=oldest_first)

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self.database.connect() as connection:
                yield connection
        except DBAPIError as error:
            raise self.database.explain(error.orig or error) from None

    def _admit(self) -> None:
        """Check that this is a record we understand, before anything is written to it."""
        with self._connection() as connection:
            if not self.database.tables(connection) >= set(metadata.tables):
                raise RecordUnusable(self.name, "is not a Pilotstaff record")
            self.database.check_sound(connection)
            revision = connection.scalar(select(version))
            self.is_backup = self.database.is_backup(connection)
            self.origin = self.database.origin(connection) if self.is_backup else ""
        if revision is None:
            raise RecordUnusable(self.name, "is damaged: it does not say what format it is")
        self.format = str(revision)
        if self.format != REVISION:
            from desktop.record.migrations.upgrade import known_revisions

            if self.format not in known_revisions():
                cause = f"was made by a newer version of Pilotstaff (format {revision})"
                raise RecordTooNew(self.name, f"{cause}; update this one")

    def _create(self, format: str) -> None:
        with self._connection() as connection:
            if self.database.tables(connection):
                return
            self.database.make_ready(connection)
        with self.writing() as writer:
            if self.database.tables(writer.connection):
                return
            metadata.create_all(writer.connection, checkfirst=False)
            writer.connection.execute(insert(version), {"version_num": FIRST_REVISION})
            writer.connection.exec_driver_sql(FORMS_INDEX)
            self.database.furnish(writer.connection)
            if format != FIRST_REVISION:
                from desktop.record.migrations.upgrade import upgrade

                upgrade(writer.connection, format)


def fingerprint_of(password_hash: str) -> str:
    """What an entry holds in place of a password's hash."""
    return sha256(password_hash.encode()).hexdigest()


def _seal(entry: Entry, data: bytes) -> str:
    return sha256(entry.hash.encode() + data).hexdigest()
