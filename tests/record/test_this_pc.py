"""What a desk says when its own PC lets it down: the disk, the clock and its own small files."""

import json
import sqlite3
from datetime import timedelta
from pathlib import Path

import pytest

from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.desk.safekeeping.bookmark import Bookmark, LossWatch
from desktop.files import disk
from desktop.files.settings import Settings
from desktop.record import write_ahead_log
from desktop.record.errors import RecordUnavailable
from desktop.record.store import Record
from desktop.toolkit import link
from desktop.views.alerts import alerts
from tests.support import go, work


def test_a_deleted_log_is_noticed_and_what_it_held_is_saved(desk):
    note = add_note(desk.actor, "Only in the log")
    Path(f"{desk.record.name}-wal").unlink()
    with pytest.raises(RecordUnavailable, match="-wal file has been deleted"):
        add_note(desk.actor, "Nobody could find this")
    # As it would be found after a kill, with no log beside it.
    alone = sqlite3.connect(f"file:{desk.record.name}?immutable=1", uri=True)
    assert alone.execute("SELECT max(number) FROM entries").fetchone() == (note.number,)
    alone.close()


def test_the_log_is_checkpointed_only_under_the_lock_and_stays_short(desk, monkeypatch):
    checkpoint, others_could_write = write_ahead_log.WriteAheadLog.checkpoint, []

    def watched(log):
        other = sqlite3.connect(desk.record.name, timeout=0)
        try:
            others_could_write.append(bool(other.execute("BEGIN IMMEDIATE")))
        except sqlite3.OperationalError:
            others_could_write.append(False)
        other.close()
        checkpoint(log)

    monkeypatch.setattr(write_ahead_log.WriteAheadLog, "checkpoint", watched)
    for _ in range(300):
        add_note(desk.actor, "A note")
    assert 0 < len(others_could_write) < 10 and not any(others_could_write)
    assert Path(f"{desk.record.name}-wal").stat().st_size < 1.1 * write_ahead_log.LONGEST


def test_on_a_full_disk_a_record_opens_and_takes_entries_once_there_is_room(
    desk, seat, monkeypatch
):
    desk.record.close()
    free = [0]
    monkeypatch.setattr(disk, "free_bytes", lambda _: free[0])
    with Record(desk.record.name) as record:
        c = seat(Desk(record))
        assert "THE DISK IS FULL" in c.banner and not Path(f"{record.name}-shm").exists()
        with pytest.raises(RecordUnavailable, match="the disk is full"):
            add_note(c.desk.actor, "No room")
        free[0] = 200_000_000
        add_note(c.desk.actor, "Room again")
        c.wait_until(lambda: "nearly full: 200 MB" in c.banner)


def test_a_fault_in_following_the_record_is_shown_and_outlived(controller, desk_at, monkeypatch):
    c, other = controller, desk_at(controller.desk.record.name)
    with monkeypatch.context() as broken:
        broken.setattr(c.desk, "refresh", lambda: 1 / 0)
        c.wait_until(lambda: "has met a fault" in c.banner)
    note = add_note(other.actor, "From another desk")
    c.wait_until(lambda: c.screen.link.situation.entry == note and "fault" not in c.banner)


def test_a_clock_that_disagrees_with_the_server_s_is_shown(seat, desk_at, cluster, monkeypatch):
    desk, right = desk_at(cluster.new_database()), link.system_clock
    desk.clock = lambda: right() + timedelta(minutes=20, seconds=30)
    monkeypatch.setattr(link, "system_clock", desk.clock)
    c = seat(desk)
    c.wait_until(lambda: "clock is 20 min ahead of the server’s" in c.banner)


def test_a_report_from_a_desk_whose_clock_is_fast_silences_no_reminder(desk, clock):
    work(desk, go("A", "ALD", "signal"))
    said = alerts(desk.situation, clock() - timedelta(hours=3), Settings())
    assert "A may be overdue" in said[0].text


def test_a_board_makes_only_its_own_transactions_read_only(desk_at, cluster):
    location = desk_at(cluster.new_database()).record.location
    with Record(location, read_only=True) as board, board.reading() as reader:
        names = "transaction_read_only", "default_transaction_read_only"
        shown = [reader.connection.exec_driver_sql(f"SHOW {each}").scalar() for each in names]
    assert shown == ["on", "off"]


def test_one_bad_setting_is_named_and_the_rest_are_kept(private_home):
    stored = json.dumps({"theme": "mauve", "printer": "Desk", "overdue_minutes": 20})
    (private_home / "settings.json").write_text(stored)
    settings, complaint = Settings.salvaged()
    assert settings == Settings(printer="Desk", overdue_minutes=20)
    assert complaint.startswith("theme could not be read")
    assert (private_home / "settings.damaged.json").read_text() == stored


def test_a_zeroed_bookmark_is_owned_up_to_until_someone_has_checked(live, private_home):
    Bookmark.place(live.record)
    [file] = (private_home / "bookmarks").iterdir()
    file.write_bytes(bytes(100))
    live.listeners.append((watch := LossWatch(live)).follow)
    watch.save()
    assert "bookmark is damaged" in LossWatch(live).warning
    add_note(live.actor, "Checked against the paper")
    watch.save()
    assert watch.warning == LossWatch(live).warning == ""
