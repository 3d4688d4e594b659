"""From a path or a URL to a database, and to a name for it that gives no password away."""

import re
from pathlib import Path

from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from desktop.record.database import Database
from desktop.record.errors import RecordUnusable
from desktop.record.sqlite import SqliteFile


def database_at(location: str | Path, *, create: bool, read_only: bool) -> Database:
    """`location` is a SQLite file's path or a SQLAlchemy URL."""
    if isinstance(location, Path) or not re.match(r"[\w+]{2,}://", location):
        return SqliteFile(Path(location), create=create, read_only=read_only)
    shown = without_password(location)
    try:
        url = make_url(_at_signs_escaped(location))
    except (ArgumentError, ValueError):
        raise RecordUnusable(shown, "is not a database URL that can be understood") from None
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return SqliteFile(Path(str(url.database)), create=create, read_only=read_only)
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise RecordUnusable(shown, "a record is a SQLite file or a PostgreSQL database")
    if "@" in (url.host or "") + (url.database or ""):
        raise RecordUnusable(shown, "write an @ in the password as %40")
    try:
        from desktop.record.postgresql import PostgresqlServer
    except ImportError:
        cause = 'needs the PostgreSQL driver: install Pilotstaff with its "postgresql" extra'
        raise RecordUnusable(shown, cause) from None
    return PostgresqlServer(url, shown, read_only=read_only)


def _at_signs_escaped(location: str) -> str:
    """An @ in a certificate's path would be taken for the end of a user's name and password."""
    option = r"(?<=[?&])(ssl\w+|passfile|user)=[^&]*"
    return re.sub(option, lambda found: found[0].replace("@", "%40"), location)


def without_password(location: str) -> str:
    """Works on the text, so that a URL too broken to parse still gives nothing away."""
    bare = re.sub(
        r"(?<=[?&])\w*password=[^&]*&?", "", _at_signs_escaped(location), flags=re.IGNORECASE
    )
    return re.sub(r"(://[^:/]*):.*@", r"\1@", bare, flags=re.DOTALL).rstrip("?&")


def without_security(address: str) -> str:
    """How the link is secured, and whose driver it is, make it no other record."""
    if not is_on_a_server(address):
        return address
    bare = re.sub(r"(?<=[?&])ssl\w+=[^&]*&?", "", address).rstrip("?&")
    return f"postgresql://{bare.partition('://')[2]}"


def is_on_a_server(location: str) -> bool:
    """A file may well be called `postgres.db`."""
    return bool(re.match(r"postgres[\w+]*://", location))


def address_of(location: str) -> str:
    """As `Record.address` would be, for a record that cannot be opened."""
    if is_on_a_server(location):
        return without_password(location)
    return str(Path(location.removeprefix("sqlite:///")).resolve())
