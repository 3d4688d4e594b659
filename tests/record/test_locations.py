"""How a record's location is read. Nothing here connects to a server."""

import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from desktop.record.locations import address_of, database_at
from desktop.record.sqlite import sqlite_uri


@pytest.mark.parametrize("who", ["", "desk@", "desk:secret@"])
def test_an_at_sign_in_a_certificate_s_path_is_part_of_the_path(who):
    server = "localhost:5432/railway?sslrootcert=/home/desk@centre/root.crt"
    database = database_at(f"postgresql+psycopg://{who}{server}", create=False, read_only=True)
    # The name is what the desk remembers, and connects to next time.
    again = database_at(database.name, create=False, read_only=True)
    for url in (database.engine.url, again.engine.url):
        assert (url.host, url.port, url.database) == ("localhost", 5432, "railway")
        assert url.query["sslrootcert"] == "/home/desk@centre/root.crt"
    assert "secret" not in database.name


def test_a_windows_share_is_named_as_sqlite_takes_it(tmp_path):
    """The share is simulated: its server and share names are this folder's first two parts."""
    assert (
        sqlite_uri(PureWindowsPath(r"\\centre\backups\a b.db"))
        == "file:////centre/backups/a%20b.db"
    )
    share = PureWindowsPath("\\\\" + "\\".join(tmp_path.parts[1:]), "record.db")
    with closing(sqlite3.connect(sqlite_uri(share), uri=True)) as connection:
        connection.execute("CREATE TABLE made (here)")
    assert (tmp_path / "record.db").exists()


def test_a_file_whose_name_begins_like_a_server_s_is_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert address_of("postgres-copy.db") == str(tmp_path.resolve() / "postgres-copy.db")
    assert address_of("postgresql://desk:secret@db/line") == "postgresql://desk@db/line"
