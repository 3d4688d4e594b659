"""Records from the first release, met by a version that has a later format."""

import shutil

import pytest

from desktop.cli.main import main
from desktop.desk.other_entries import add_note
from desktop.record import schema, store
from desktop.record.migrations import upgrade
from desktop.record.roles import Account, grant_roles
from desktop.record.store import Record
from desktop.shift.people import sign_in
from desktop.toolkit.link import DeskLink
from desktop.training.screens.board import Board
from desktop.window.opening import desk_on
from tests.record.released import released_record
from tests.support import PASSWORD

ADD_AN_INDEX = "op.create_index('by_hash', 'entries', ['hash'])"


@pytest.fixture
def old(location, monkeypatch, tmp_path):
    scripts = shutil.copytree(upgrade.SCRIPTS, tmp_path / "100% migrations")
    monkeypatch.setattr(upgrade, "SCRIPTS", scripts)
    monkeypatch.setattr(store, "REVISION", "next")
    write_the_revision(ADD_AN_INDEX)
    return released_record("format_1", location)


def write_the_revision(statements):
    (upgrade.SCRIPTS / "versions" / "next.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'next', {schema.REVISION!r}\n"
        f"def upgrade(): {statements}"
    )


def contents(location):
    with Record(location, read_only=True) as record:
        return record.format, list(record.entries())


def works(location):
    desk = desk_on(location)
    with desk.record:
        sign_in(desk.actor, "Sam", PASSWORD)
        return add_note(desk.actor, "Still here") == desk.record.entry(desk.record.newest())


def test_the_schema_names_the_newest_revision():
    assert upgrade.known_revisions()[0] == schema.REVISION


def test_reading_leaves_an_older_format_as_it_is(old, tmp_path, qtbot, capfd):
    before = contents(old)
    for command in (
        ["record", "verify"],
        ["record", "export", "--format", "csv"],
        ["record", "backup"],
        ["report", "handover", "-o", str(tmp_path / "report.pdf")],
    ):
        assert main([*command, "--record", old]) == 0
    assert "entries verify" in capfd.readouterr().out
    link = DeskLink(desk_on(old, read_only=True))
    qtbot.addWidget(board := Board(link))
    assert board.link.situation.entry == before[1][-1]
    link.close()
    assert contents(old) == before


def test_a_desk_backs_up_in_the_old_format_and_then_upgrades(old, private_home):
    _, entries = before = contents(old)
    desk_on(old).record.close()
    assert contents(old) == ("next", entries)
    [backup] = (private_home / "backups").glob("*-format-0001.db")
    assert contents(backup) == before
    assert works(old)


def test_there_is_no_upgrade_without_a_backup(old, private_home):
    (private_home / "backups").write_text("A file is in the folder's way.")
    assert works(old)
    assert contents(old)[0] == "0001"


def test_an_upgrade_that_fails_part_way_leaves_nothing_behind(old):
    write_the_revision(f"{ADD_AN_INDEX}; op.execute('SELECT * FROM nowhere')")
    assert works(old)
    assert contents(old)[0] == "0001"
    write_the_revision(ADD_AN_INDEX)
    assert works(old)
    assert contents(old)[0] == "next"


@pytest.mark.parametrize("location", ["postgresql"], indirect=True)
def test_an_account_that_cannot_alter_tables_works_until_the_owner_upgrades(old):
    with Record(old) as record:
        grant_roles(record, Account("pilotstaff_desk", "d"), Account("pilotstaff_board", "b"))
    as_desk = old.replace("admin@", "pilotstaff_desk:d@")
    assert works(as_desk)
    assert contents(old)[0] == "0001"
    assert main(["record", "setup", "--record", old]) == 0
    assert contents(old)[0] == "next"
    assert works(as_desk)


def test_a_new_record_is_made_in_the_newest_format(old, tmp_path):
    with Record(tmp_path / "new.db", create=True) as record, record.reading() as reader:
        indexes = reader.connection.exec_driver_sql("SELECT name FROM sqlite_master").scalars()
        assert (record.format, "by_hash" in set(indexes)) == ("next", True)
