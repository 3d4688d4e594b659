"""A record on a PostgreSQL server, shared by many desks and boards."""

import time
from collections.abc import Generator
from datetime import datetime
from typing import Any

import psycopg
from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Select,
    create_engine,
    event,
    func,
    literal_column,
)
from sqlalchemy import inspect as inspect_schema
from sqlalchemy.exc import DBAPIError

from desktop.record.database import Database
from desktop.record.errors import (
    PasswordWanted,
    RecordError,
    RecordUnavailable,
    RecordUnusable,
    StandbyAwaited,
)
from desktop.record.schema import entries

ANSWER_SECONDS = 6.0
"""How long either end of a link bears the other's silence."""
STANDBY_SECONDS = 2.0
LOCK_WAIT_SECONDS = 15.0
_WRITER_LOCK = 0x5354414646  # "STAFF"
_CHANNEL = "pilotstaff"
_LOCKED = "another desk has the record locked"
_WORDS = "to_tsvector('simple', regexp_replace(text, '[[:punct:]]|’|“|”|–', ' ', 'g'))"

_FURNISHINGS = (
    f"CREATE INDEX by_words ON entries USING gin ({_WORDS})",
    "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql"
    " AS $$ BEGIN RAISE 'the record is append-only'; END $$",
    "CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries"
    " EXECUTE FUNCTION refuse_change()",
    "CREATE FUNCTION announce_entry() RETURNS trigger LANGUAGE plpgsql"
    f" AS $$ BEGIN NOTIFY {_CHANNEL}; RETURN NULL; END $$",
    "CREATE TRIGGER announce AFTER INSERT ON entries EXECUTE FUNCTION announce_entry()",
)

_SESSION = """
SET lock_timeout = '1s';
SET idle_in_transaction_session_timeout = '{silence}s';
SET client_min_messages = warning
"""
# Behind a pooler the session may be another's, so a writer sets these for each transaction. One
# that falls silent must not hold up the others, and no entry may be acknowledged before it is on
# the disks of the server and its standby, however the server is tuned.
_AS_A_WRITER = """
SET LOCAL lock_timeout = '1s';
SET LOCAL idle_in_transaction_session_timeout = '{silence}s';
SET LOCAL client_min_messages = warning;
SELECT set_config('synchronous_commit', 'on', true)
WHERE current_setting('synchronous_commit') <> 'remote_apply';
{statement}
"""
# The server has no timeout for a link that dies in mid-message. A writer that is waiting for the
# standby is left alone: ending it would show everyone an entry that the standby lacks.
_EVICT_SILENT_WRITER = """
SELECT pg_terminate_backend(pid) FROM pg_stat_activity JOIN pg_locks USING (pid)
WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32) + objid::bigint = {lock}
AND datname = current_database() AND wait_event IN ('ClientRead', 'ClientWrite')
AND state_change < clock_timestamp() - interval '{silence} s'
"""
_STANDBY_IS_LATE = """
SELECT EXISTS (
    SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'SyncRep'
    AND query_start < clock_timestamp() - interval '{late} s'
)"""
_HAS_STANDBY = """
SELECT current_setting('synchronous_standby_names') <> '' AND NOT pg_is_in_recovery()
"""
# Only a commit that wrote to the server's log waits for the standby. This touches no table.
_WRITE_TO_LOG = "SELECT pg_logical_emit_message(true, 'pilotstaff', '')"


class _ImpatientConnection(psycopg.Connection[Any]):
    """Gives up on a link that hangs without closing, which no libpq setting does."""

    def commit(self) -> None:
        """A wait for the standby that is cancelled ends as a success, with only a warning."""
        warnings: list[str] = []

        def note(notice: psycopg.errors.Diagnostic) -> None:
            warnings.append(notice.message_primary or "")

        self.add_notice_handler(note)
        try:
            super().commit()
        finally:
            self.remove_notice_handler(note)
        if warnings:
            raise psycopg.OperationalError(warnings[0])

    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        return super().wait(self._until_deadline(gen), *args, **kwargs)

    def _until_deadline(self, exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        deadline = time.monotonic() + ANSWER_SECONDS
        try:
            waiting_for = next(exchange)
            while True:
                ready = yield waiting_for
                if ready:
                    deadline = time.monotonic() + ANSWER_SECONDS
                elif time.monotonic() > deadline:
                    self.pgconn.finish()
                    raise psycopg.OperationalError("the server has stopped answering")
                waiting_for = exchange.send(ready)
        except StopIteration as finished:
            return finished.value


class PostgresqlServer(Database):
    def __init__(self, url: URL, name: str, *, read_only: bool) -> None:
        super().__init__(name)
        self._read_only = read_only
        self._listener: psycopg.Connection[Any] | None = None
        self.engine = create_engine(
            url.set(drivername="postgresql+psycopg"),
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            hide_parameters=True,
        )
        event.listen(self.engine, "do_connect", self._open)

    def _open(
        self, dialect: object, record: object, args: list[Any], options: dict[str, Any]
    ) -> Any:
        defaults: dict[str, Any] = {
            "connect_timeout": 3,
            "application_name": "Pilotstaff",
            "client_encoding": "utf8",
            # A statement in one message keeps the server's idle timeout running until it is whole.
            "cursor_factory": psycopg.ClientCursor,
        }
        connection = _ImpatientConnection.connect(*args, **(defaults | options))
        connection.execute(_SESSION.format(silence=ANSWER_SECONDS))
        connection.commit()
        if self._read_only:
            connection.read_only = True  # Said with each BEGIN, so a pooler cannot pass it on.
        return connection

    def close(self) -> None:
        self._stop_listening()
        super().close()

    def tables(self, connection: Connection) -> set[str]:
        return set(inspect_schema(connection).get_table_names())

    def check_sound(self, connection: Connection) -> None:
        """The server looks after its own pages."""

    def fingerprint(self, connection: Connection) -> object:
        # A standby has its primary's identifier, but did not start in the same microsecond.
        asked = "SELECT pg_postmaster_start_time(), current_database()"
        return tuple(connection.exec_driver_sql(asked).one())

    def is_standby(self, connection: Connection) -> bool:
        return bool(connection.exec_driver_sql("SELECT pg_is_in_recovery()").scalar())

    def time(self, connection: Connection) -> datetime:
        now: datetime = connection.exec_driver_sql("SELECT clock_timestamp()").scalar_one()
        return now

    def make_ready(self, connection: Connection) -> None:
        encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if encoding not in ("UTF8", "SQL_ASCII"):
            cause = f"stores {encoding}, which cannot hold every name; create it with UTF8"
            raise RecordUnusable(self.name, cause)

    def furnish(self, connection: Connection) -> None:
        for statement in _FURNISHINGS:
            connection.exec_driver_sql(statement)

    def may_alter(self, connection: Connection) -> bool:
        owns = "SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = 'entries'::regclass"
        return not self._read_only and bool(connection.exec_driver_sql(owns).scalar())

    def lock(self, connection: Connection) -> None:
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        evict = _EVICT_SILENT_WRITER.format(lock=_WRITER_LOCK, silence=ANSWER_SECONDS)
        take = _as_a_writer(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
        while not _succeeds(connection, take):
            _succeeds(connection, evict)
            # Another account's wait cannot be seen, but a commit of our own would meet it too.
            self.await_standby(connection)
            connection.rollback()
            if time.monotonic() > deadline:
                raise RecordUnavailable(self.name, _LOCKED)

    def await_standby(self, connection: Connection) -> None:
        if not connection.exec_driver_sql(_HAS_STANDBY).scalar():
            return
        # A commit that we give up on keeps its place on the server, so they must not pile up.
        self._require_standby(connection)
        connection.exec_driver_sql(_as_a_writer(_WRITE_TO_LOG))
        try:
            connection.commit()
        except DBAPIError:
            connection.invalidate()
            with self.connect() as fresh:
                self._require_standby(fresh)
            raise

    def _require_standby(self, connection: Connection) -> None:
        if connection.exec_driver_sql(_STANDBY_IS_LATE.format(late=STANDBY_SECONDS)).scalar():
            raise StandbyAwaited(self.name)

    def wait_for_change(self) -> None:
        try:
            if self._listener is None:
                # Return at once: whatever landed before we were listening must be fetched.
                self._listen()
            else:
                self._hear_or_check(self._listener)
        except psycopg.Error as error:
            self._stop_listening()
            raise self.explain(error) from None

    def _hear_or_check(self, listener: psycopg.Connection[Any]) -> None:
        if list(listener.notifies(timeout=1.0, stop_after=1)):
            return
        if listener.execute(_STANDBY_IS_LATE.format(late=STANDBY_SECONDS)).fetchone() == (True,):
            raise StandbyAwaited(self.name)

    def _listen(self) -> None:
        args, options = self.engine.dialect.create_connect_args(self.engine.url)
        listener = self._listener = self._open(None, None, list(args), dict(options))
        listener.autocommit = True
        listener.execute(f"LISTEN {_CHANNEL}")

    def _stop_listening(self) -> None:
        if self._listener is not None:
            self._listener.close()
            self._listener = None

    def with_words(
        self, query: Select[tuple[int]], words: list[str]
    ) -> tuple[Select[tuple[int]], ColumnElement[int]]:
        pattern = func.to_tsquery(literal_column("'simple'"), " & ".join(words) + ":*")
        return query.where(literal_column(_WORDS).op("@@")(pattern)), entries.c.number

    def explain(self, error: BaseException) -> RecordError:
        match error:
            case psycopg.errors.InsufficientPrivilege() | psycopg.errors.ReadOnlySqlTransaction():
                cause = "this database account is not allowed to do that"
            case psycopg.errors.DiskFull():
                cause = "the server’s disk is full"
            case psycopg.errors.LockNotAvailable():
                cause = _LOCKED
            # A failure to connect has no code to go by.
            case psycopg.OperationalError() if "no password supplied" in str(error):
                return PasswordWanted(self.name)
            case psycopg.OperationalError() if "password authentication failed" in str(error):
                cause = "the database account or its password is wrong"
            case psycopg.OperationalError() if "certificate" in (why := _first_line(error)):
                cause = f"the server’s certificate is not one that this PC trusts ({why})"
            case psycopg.OperationalError() if "pg_hba.conf" in (why := _first_line(error)):
                cause = f"the server does not admit this PC and account ({why})"
            case psycopg.OperationalError() | psycopg.InterfaceError():
                cause = f"the server cannot be reached ({_first_line(error)})"
            case _:
                cause = f"the server refused ({_first_line(error)})"
        return RecordUnavailable(self.name, cause)


def _as_a_writer(statement: str) -> str:
    return _AS_A_WRITER.format(silence=ANSWER_SECONDS, statement=statement)


def _succeeds(connection: Connection, statement: str) -> bool:
    """Run a statement that may find a lock taken, or an account that outranks this one."""
    try:
        connection.exec_driver_sql(statement)
    except DBAPIError as error:
        barred = psycopg.errors.LockNotAvailable, psycopg.errors.InsufficientPrivilege
        if not isinstance(error.orig, barred):
            raise
        connection.rollback()
        return False
    return True


def _first_line(error: BaseException) -> str:
    return str(error).partition("\n")[0].rpartition("failed: ")[2].strip()
