"""However a live record is moved, backed up or restored, only one copy can be worked."""

import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.desk.safekeeping import moving
from desktop.desk.safekeeping.backups import back_up, backup_path
from desktop.files.settings import Settings
from desktop.record.errors import RecordError, RecordUnavailable
from desktop.record.sqlite import SqliteFile
from desktop.record.store import Record
from desktop.rules.refusal import Refusal
from desktop.shift.people import sign_in
from tests.support import ONE_WAY, PASSWORD, action, work


@pytest.fixture
def run(capsys):
    def command(verb, record, *more, status=0):
        assert main(["record", verb, "--record", *map(str, (record, *more))]) == status
        return "".join(capsys.readouterr())

    return command


@pytest.fixture
def home(live):
    work(live, ONE_WAY)
    return live.record.name


@pytest.fixture
def backup(home, run, tmp_path):
    run("backup", home, "-o", tmp_path / "backup.db")
    return tmp_path / "backup.db"


def workable(*locations):
    found = []
    for location in locations:
        with suppress(Refusal, RecordError), Record(location) as record:
            sign_in((desk := Desk(record)).actor, "Sam", PASSWORD)
            add_note(desk.actor, f"Entered at {location}")
            found.append(location)
    return found


def lose(live):
    live.record.close()
    return Path(live.record.name).rename(f"{live.record.name}.away")


def test_a_move_seals_the_source_and_says_where_it_went(live, home, location, run):
    assert "is sealed" in run("copy", home, "--to", location)
    with pytest.raises(Refusal, match="moved") as raised:
        live.actor.act(action("authorise 6A14 from=ALD with=ticket"))
    assert location in f"{raised.value.message} {raised.value.remedy}"
    assert workable(home, location) == [location]
    assert "entries verify" in run("verify", home)
    with Record(location) as record:
        assert Desk(record).situation.state == live.situation.state


def test_a_second_copy_of_a_moved_record_is_sealed_too(home, location, run, tmp_path):
    run("copy", home, "--to", location)
    assert "this copy is sealed" in run("copy", home, "--to", second := tmp_path / "second.db")
    assert workable(home, location, second) == [location]


def test_a_record_can_be_moved_back(home, location, run):
    run("copy", home, "--to", location)
    assert workable(location)
    run("copy", location, "--to", home)
    assert workable(home, location) == [home]


@pytest.mark.parametrize("step", ["_enter_seal", "_enter_taking_up"])
def test_a_move_that_is_cut_short_is_finished_by_giving_it_again(home, location, run, step):
    def fail(*_):
        raise RecordUnavailable(location, "the link went down")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(moving, step, fail)
        assert "give the same command again" in run("copy", home, "--to", location, status=2)
    assert location not in workable(home, location)
    run("copy", home, "--to", location)
    assert workable(home, location) == [location]


def test_a_practice_record_is_simply_copied(desk, location, run):
    run("copy", desk.record.name, "--to", location)
    assert add_note(desk.actor, "Still mine").number == 2


def test_a_backup_of_a_record_that_is_still_live_restores_only_to_be_read(
    home, backup, location, run
):
    assert f"still live at {home}" in run("restore", location, "--from", backup)
    assert workable(home, backup, location) == [home]


def test_a_restore_follows_a_move_made_after_the_backup(home, backup, location, run, tmp_path):
    run("copy", home, "--to", location)
    assert "still live at" in run("restore", again := tmp_path / "again.db", "--from", backup)
    assert workable(home, again, location) == [location]


def test_a_lost_record_is_restored_once_and_sealed_if_it_comes_back(
    live, home, backup, location, run, tmp_path
):
    away = lose(live)
    assert "record seal" in run("restore", location, "--from", backup)
    run("restore", twice := tmp_path / "twice.db", "--from", backup)
    assert workable(location, twice) == [location]
    away.rename(home)
    run("seal", home, "--to", location)
    assert workable(home, location) == [location]


def test_a_record_is_not_sealed_in_favour_of_one_that_cannot_be_worked(home, backup, run):
    for successor in (home, backup):
        assert "not another live copy" in run("seal", home, "--to", successor, status=2)
    assert workable(home)


def test_a_record_is_not_sealed_in_favour_of_itself_under_another_name(home, run, cluster):
    run("copy", home, "--to", server := cluster.new_database())
    alias = f"{server}?application_name=other"
    assert "not another live copy" in run("seal", server, "--to", alias, status=2)
    assert workable(server)


def test_a_seal_names_the_entries_that_it_strands(live, home, backup, run, tmp_path):
    first, last = (add_note(live.actor, "After the backup").number for _ in range(2))
    away = lose(live)
    run("restore", restored := tmp_path / "restored.db", "--from", backup)
    assert workable(restored)
    away.rename(home)
    assert f"lacks entries {first} to {last}" in run("seal", home, "--to", restored)


def test_an_original_that_cannot_be_looked_at_is_not_taken_to_be_gone(home, run, cluster, tmp_path):
    run("copy", home, "--to", server := cluster.new_database())
    run("backup", server, "-o", backup := tmp_path / "backup.db")
    cluster.ask(f"ALTER DATABASE {server.rpartition('/')[2]} ALLOW_CONNECTIONS false")
    copy = tmp_path / "copy.db"
    assert "--original-lost" in run("restore", copy, "--from", backup)
    assert not workable(copy)
    run("restore", copy, "--from", backup, "--original-lost")
    assert workable(copy)


def test_nor_is_one_whose_folder_is_missing(home, run, tmp_path):
    run("copy", home, "--to", disk := tmp_path / "disk" / "live.db")
    run("backup", disk, "-o", backup := tmp_path / "backup.db")
    unplugged = disk.parent.rename(tmp_path / "unplugged")
    copy = tmp_path / "copy.db"
    assert "may still be live" in run("restore", copy, "--from", backup)
    unplugged.rename(disk.parent)
    run("restore", copy, "--from", backup, "--original-lost")
    assert workable(disk, copy) == [disk]


@pytest.mark.parametrize("step", ["_enter_taking_up", "unmark"])
def test_a_restore_after_a_move_was_cut_short_makes_no_second(
    home, run, tmp_path, monkeypatch, step
):
    with monkeypatch.context() as cut, pytest.raises(ZeroDivisionError):
        cut.setattr(SqliteFile if step == "unmark" else moving, step, lambda *_: 1 / 0)
        run("copy", home, "--to", target := tmp_path / "target.db")
    copy = tmp_path / "copy.db"
    assert "can still be finished" in run("restore", copy, "--from", home)
    run("copy", home, "--to", target)
    assert workable(home, target, copy) == [target]


def test_a_file_copied_by_hand_is_not_restored_beside_its_original(home, run, tmp_path):
    run("copy", home, "--to", original := tmp_path / "original.db")
    by_hand = shutil.copy(original, tmp_path / "by-hand.db")
    copy = tmp_path / "copy.db"
    assert "still live at" in run("restore", copy, "--from", by_hand)
    assert workable(original, copy) == [original]


def test_backups_go_on_after_a_restore_from_an_older_copy(live, home, backup, run):
    lost = add_note(live.actor, "Only in the standing backup")
    back_up(live.record, standing := backup_path(live.record))
    lose(live)
    assert "A newer backup is at" in run("restore", home, "--from", backup)
    assert workable(home)
    assert "has been kept as" in run("backup", home)
    assert "kept" not in run("backup", home)
    [kept] = standing.parent.glob("*.superseded-*Z")
    with Record(kept) as superseded, Record(standing) as fresh, Record(home) as restored:
        assert superseded.entry(lost.number) == lost
        assert list(fresh.entries()) == list(restored.entries())


def test_an_open_desk_shows_that_its_record_has_moved(seat, live, home, location, run):
    c = seat(live)
    run("copy", home, "--to", location)
    c.wait_until(lambda: location in c.banner)
    assert c.screen.strip.badge.text() == "MOVED, READ-ONLY"
    assert c.screen.diagram.caution.startswith("MOVED")


def test_a_pc_warns_of_entries_that_it_saw_until_someone_has_checked(seat, live, home, backup, run):
    c = seat(live)
    seen = add_note(live.actor, "Made after the backup")
    c.wait_until(lambda: c.screen.link.situation.entry == seen)
    c.settle()
    live.user = ""
    c.window.close()
    lose(live)
    run("restore", home, "--from", backup)
    c = seat(desk := Desk(Record(home)))
    sign_in(desk.actor, "Sam", PASSWORD)
    c.settle()
    assert f"this desk saw entry {seen.number}" in c.banner
    add_note(desk.actor, "Every train and token checked")
    c.wait_until(lambda: "lacks recent entries" not in c.banner)


def test_another_pc_that_restores_onto_a_sealed_record_follows_the_seal(
    home, backup, run, tmp_path, monkeypatch
):
    run("copy", home, "--to", new := tmp_path / "new.db")
    monkeypatch.setenv("PILOTSTAFF_HOME", str(tmp_path / "another PC"))
    assert "can only be read" in run("restore", home, "--from", backup)
    assert workable(home, new) == [new]


def test_a_file_copied_by_hand_is_known_by_the_settings_alone(live, home, run, tmp_path):
    Settings(home, home).save()
    live.record.close()
    shutil.copy(home, tmp_path / "copy.db")
    run("restore", tmp_path / "restored.db", "--from", tmp_path / "copy.db")
    assert workable(home, tmp_path / "restored.db") == [home]


def test_a_pc_that_knows_nothing_of_a_file_copied_by_hand_wants_to_be_told(
    live, home, run, tmp_path
):
    live.record.close()
    by_hand, restored = shutil.copy(home, tmp_path / "copy.db"), tmp_path / "restored.db"
    assert "--original-lost" in run("restore", restored, "--from", by_hand)
    assert workable(home, restored) == [home]
    run("restore", restored, "--from", by_hand, "--original-lost")
    assert workable(by_hand, restored) == [restored]
