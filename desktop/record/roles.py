"""Least-privilege PostgreSQL accounts for desks and boards."""

from typing import Any, NamedTuple

import psycopg
from psycopg import sql

from desktop.record.store import Record


class Account(NamedTuple):
    name: str
    password: str = ""
    """Left as it is when not given."""


def grant_roles(record: Record, desk: Account, board: Account) -> None:
    """Create the two accounts if need be, and give each exactly what it needs."""
    with record.writing() as writer:
        connection = writer.connection.connection.driver_connection
        assert isinstance(connection, psycopg.Connection)
        try:
            _grant(connection, desk, "SELECT, INSERT ON entries, snapshots, credentials")
            _grant(connection, board, "SELECT ON entries, snapshots")
        except psycopg.Error as error:
            raise record.database.explain(error) from None


def _grant(connection: psycopg.Connection[Any], account: Account, privileges: Any) -> None:
    role = sql.Identifier(account.name)
    known = connection.execute("SELECT 1 FROM pg_roles WHERE rolname = %s", [account.name])
    if not known.fetchone():
        connection.execute(sql.SQL("CREATE ROLE {} LOGIN").format(role))
    if account.password:
        # Hashed here, so that the password itself never reaches the server's log.
        hashed = connection.pgconn.encrypt_password(
            account.password.encode(), account.name.encode(), b"scram-sha-256"
        )
        connection.execute(sql.SQL("ALTER ROLE {} PASSWORD {}").format(role, hashed.decode()))
    [(database, schema)] = connection.execute("SELECT current_database(), current_schema()")
    for statement in (
        "REVOKE ALL ON entries, snapshots, credentials, alembic_version FROM {role}",
        "GRANT CONNECT ON DATABASE {database} TO {role}",
        "GRANT USAGE ON SCHEMA {schema} TO {role}",
        "GRANT SELECT ON alembic_version TO {role}",
        "GRANT {privileges} TO {role}",
    ):
        names = {"database": sql.Identifier(database), "schema": sql.Identifier(schema)}
        connection.execute(
            sql.SQL(statement).format(role=role, privileges=sql.SQL(privileges), **names)
        )
