"""A SQLite record against kills, full disks, locks and files that are not what they seem."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from random import Random

import pytest
from sqlalchemy import event

from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.record import sqlite
from desktop.record.errors import RecordUnavailable, RecordUnusable
from desktop.record.store import Record
from desktop.record.verify import verify
from tests.support import ONE_WAY, action, go, pilotstaff, work

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs fork, signals and user ids")


@posix_only
@pytest.mark.soak
def test_fifty_kills_lose_no_acknowledged_entry():
    # The killing is done from a process with no threads, where forking is safe.
    script = Path(__file__).with_name("kill_at_random.py")
    result = subprocess.run(
        [sys.executable, script, "50"], capture_output=True, text=True, check=False
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert int(result.stdout.split()[3]) > 150


def refuses_and_stays_true(controller, words):
    before = controller.screen.link.situation
    controller.drag(("token", "half:ALD"), ("tray", "ALD")).fill(
        **{"worker:ALD": "x" * 1900}
    ).answer()
    controller.click(controller.wizard.confirm)
    assert controller.wizard.notice.text().startswith("Nothing was recorded.")
    assert words in controller.wizard.notice.text()
    assert controller.screen.link.situation is before
    assert controller.desk.record.newest() == before.entry.number


def test_a_full_disk(seat, desk):
    engine, full = desk.record.database.engine, [True]

    @event.listens_for(engine, "checkout")
    def limit(connection, *_):
        connection.execute(f"PRAGMA max_page_count = {1 if full else 10**6}")

    controller = seat(desk)
    refuses_and_stays_true(controller, "the disk is full")
    full.clear()
    controller.click(controller.wizard.confirm)
    assert desk.situation.entry.kind == "withdraw"


@posix_only
def test_a_write_that_the_system_refuses_part_way(desk, tmp_path):
    import resource

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    desk.record.close()
    drill = tmp_path / "long.toml"
    steps = '{ do = "notify-crews" },' * 500
    drill.write_text(f'network = "territory"\nsection = "DAR-ELL"\nsteps = [{steps}]')
    result = pilotstaff(
        "drill", "run", drill, "--json", "--record", desk.record.name, preexec_fn=limit
    )
    assert (result.returncode, "may be full" in result.stderr) == (2, True)
    assert verify(desk.record) == (
        (1 + len(result.stdout.splitlines()), desk.record.entry(desk.record.newest()).hash),
        "",
    )


def test_a_locked_file(seat, desk_at, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "LOCK_WAIT_SECONDS", 0.05)
    controller = seat(desk_at(tmp_path / "locked.db"))
    with closing(sqlite3.connect(tmp_path / "locked.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        refuses_and_stays_true(controller, "another program has the file locked")


def test_a_read_only_file(seat, desk, monkeypatch):
    desk.record.close()
    # Root may write to anything, so the system's answer is given for it.
    monkeypatch.setattr(sqlite.os, "access", lambda *_: False)
    refuses_and_stays_true(
        seat(Desk(Record(desk.record.name), desk.clock)), "the file is read-only"
    )


@posix_only
def test_a_file_that_has_been_removed_takes_no_more_entries(desk):
    desk.record.database.path.unlink()
    with pytest.raises(RecordUnavailable, match="moved or removed"):
        desk.actor.act(action("withdraw at=ALD"))


def spoil(path, how):
    data = bytearray(path.read_bytes())
    if how == "text":
        path.write_text("Dear controller,\n" * 50)
    elif how == "truncated":
        path.write_bytes(data[: len(data) // 2])
    elif how == "scribbled on":
        data[4096:12288] = Random(1).randbytes(8192)
        path.write_bytes(data)
    else:
        if how == "another program's":
            path.unlink()
        with closing(sqlite3.connect(path)) as other, other:
            other.execute(
                "UPDATE alembic_version SET version_num = '9999'"
                if how == "newer"
                else "CREATE TABLE entries (x)"
            )


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("text", "not a Pilotstaff record"),
        ("another program's", "not a Pilotstaff record"),
        ("truncated", "damaged"),
        ("scribbled on", "damaged"),
        ("newer", "newer version"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_and_left_untouched(desk, how, words):
    work(desk, ONE_WAY)
    desk.record.close()
    spoil(path := desk.record.database.path, how)
    before = path.read_bytes()
    with pytest.raises(RecordUnusable, match=words):
        Record(path, create=True)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_restart_with_a_train_in_the_section(desk):
    work(desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    desk.record.close()
    again = Desk(desk.record)
    assert again.actor.act(action("authorise B from=ALD with=ticket")).refusal.rule == "G3"
    assert "Ticket 1 fulfilled" in work(again, "arrive A").entry.text


@posix_only
@pytest.mark.soak
def test_backup_and_restore_while_the_desk_is_open(seat, desk, tmp_path):
    work(desk, ONE_WAY)
    controller, backup = seat(desk), tmp_path / "backup.db"
    assert (
        pilotstaff("record", "backup", "--record", desk.record.name, "-o", backup).returncode == 0
    )
    add_note(desk.actor, "Made after the backup")
    restore = ("record", "restore", "--record", desk.record.name, "--from", backup)
    assert pilotstaff(*restore).returncode == 0
    assert desk.record.newest() == 6

    with closing(sqlite3.connect(desk.record.name)) as other, other:
        other.executescript("DROP TRIGGER no_delete; DELETE FROM entries WHERE number = 2")
    assert "has been kept as" in pilotstaff(*restore).stdout
    controller.wait_until(
        lambda: (
            "restored or replaced" in controller.banner and "NO CONTACT" not in controller.banner
        )
    )
    assert add_note(desk.actor, "Checked").number == 6
    assert verify(desk.record).fault == ""
