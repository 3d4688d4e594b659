"""What must hold on every store."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from sqlalchemy import text

from desktop.desk import desk as desk_module
from desktop.desk.other_entries import add_note
from desktop.record.copying import copy_record
from desktop.record.errors import RecordError, RecordUnusable
from desktop.record.store import Query, Record
from desktop.record.verify import Landmark, verify
from tests.support import ONE_WAY, START, TWO_WAY, action, command, go, work


def tamper(record, *statements):
    """As someone with the file, or the owner's password, could."""
    sqlite = record.database.path is not None
    unguard = (
        ["DROP TRIGGER no_update", "DROP TRIGGER no_delete"]
        if sqlite
        else ["DROP TRIGGER append_only ON entries"]
    )
    with record.writing() as writer:
        for statement in (*unguard, *statements):
            writer.connection.execute(text(statement))


@pytest.fixture
def desk(desk_at, location):
    return desk_at(location)


def test_a_new_desk_sees_what_the_last_one_left(desk, desk_at, location):
    work(desk, f"{TWO_WAY}; {go('Ōtaki', 'ALD', 'staff')}")
    assert desk_at(location).situation == desk.situation
    assert verify(desk.record) == (Landmark(11, desk.situation.entry.hash), "")


@pytest.mark.parametrize("statement", ["UPDATE entries SET text = ''", "DELETE FROM entries"])
def test_entries_cannot_be_changed(desk, statement):
    with pytest.raises(RecordError, match="append-only"), desk.record.writing() as writer:
        writer.connection.execute(text(statement))


COLUMNS = [
    "happened",
    "entered",
    "author",
    "kind",
    "section",
    "train",
    "forms",
    "text",
    "body",
    "hash",
]


@pytest.mark.parametrize(
    "statements",
    [
        *([f"UPDATE entries SET {name} = {name} || ' ' WHERE number = 3"] for name in COLUMNS),
        ["DELETE FROM entries WHERE number = 3"],
        [
            f"UPDATE entries SET number = {new} WHERE number = {old}"
            for old, new in ((3, 99), (4, 3), (99, 4))
        ],
    ],
    ids=[*COLUMNS, "removed", "reordered"],
)
def test_verify_names_the_first_bad_entry_and_a_desk_will_not_open(
    desk, desk_at, location, statements
):
    work(desk, ONE_WAY)
    tamper(desk.record, *statements)
    assert verify(desk.record).fault.startswith("Entry 3 ")
    with pytest.raises(RecordUnusable, match="entry 3 is missing or has been changed"):
        desk_at(location)


def test_a_cut_off_tail_shows_against_a_handover_s_number_and_hash(desk):
    work(desk, ONE_WAY)
    printed = Landmark(5, desk.situation.entry.hash[:16])
    assert verify(desk.record, printed).fault == ""
    assert "does not have the hash" in verify(desk.record, Landmark(5, "0" * 16)).fault
    tamper(desk.record, "DELETE FROM entries WHERE number > 3")
    assert verify(desk.record).fault == ""
    assert "cut off" in verify(desk.record, printed).fault


def test_search(desk):
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket')}")
    work(desk, "withdraw at=DAR", "DAR-ELL")
    add_note(desk.actor, 'Ōtaki said: 100% of it\'s "fine"; DROP TABLE entries--')

    def found(limit=None, **wanted):
        return [entry.number for entry in desk.record.search(Query(**wanted), limit)]

    assert found(words="4sa8 depart") == [8]
    assert found(words="Ōtaki \"100% it's") == found(words="drop table;--") == [10]
    assert found(words="half-staff", sections=("ALD-BRK",), limit=2) == [4, 3]
    assert found(train="4sa8") == [8, 7, 6]
    assert found(sections=("DAR-ELL",)) == [9]
    assert found(kinds=("withdraw",), before=9, after=2) == [3]
    assert found(with_forms=True) == [7, 6, 5]
    assert found(since=START + timedelta(minutes=2), until=START + timedelta(minutes=3)) == [4, 3]
    assert found(author="Nobody") == found(words="zebra") == []


def test_snapshots_give_the_same_state_and_a_bad_one_is_passed_over(
    desk, desk_at, location, monkeypatch
):
    monkeypatch.setattr(desk_module, "SNAPSHOT_EVERY", 4)
    seen = [desk.situation]
    desk.listeners.append(lambda change: seen.append(change.situation))
    work(desk, f"fail-signal at=ALD; {TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'staff')}")
    with desk.record.reading() as reader:
        assert reader.snapshot().entry.number == 12
    assert [desk.history.after_entry(each.entry.number) for each in seen] == seen
    tamper(desk.record, "UPDATE snapshots SET data = (SELECT data FROM snapshots WHERE number = 4)")
    assert desk_at(location).situation == desk.situation


def race(desks, orders):
    gate = Barrier(len(desks))

    def run(desk, order):
        gate.wait()
        return desk.actor.act(order)

    with ThreadPoolExecutor(len(desks)) as pool:
        return sorted(
            each.refusal.rule if each.refusal else "" for each in pool.map(run, desks, orders)
        )


@pytest.mark.parametrize(
    ("rival", "section", "rules"),
    [
        ("authorise B from=ALD with=signal", "ALD-BRK", ["", "G2"]),
        ("authorise A from=BRK with=signal", "BRK-CAR", ["", "G1"]),
        ("authorise B from=BRK with=signal", "BRK-CAR", ["", ""]),
    ],
    ids=["one section", "one train", "neither"],
)
def test_two_desks_race(desk, desk_at, location, rival, section, rules):
    orders = [action("authorise A from=BRK with=signal"), action(rival, section)]
    assert race([desk, desk_at(location)], orders) == rules


@pytest.mark.soak
def test_eight_processes_race(location, tmp_path):
    runs = []
    for number in range(8):
        train = f'train = "T{number}"'
        steps = [f'{{ do = "authorise", {train}, from = "ALD", with = "signal" }}']
        steps += [f'{{ do = "{do}", {train} }}' for do in ("restrain", "lift-restraint")] * 10
        drill = tmp_path / f"{number}.toml"
        steps.insert(0, f'{{ do = "train-at", {train}, at = "ALD" }}')
        drill.write_text(f'network = "territory"\nsection = "ALD-BRK"\nsteps = [{",".join(steps)}]')
        runs.append(
            subprocess.Popen(
                command("drill", "run", drill, "--json", "--record", location),
                stdout=subprocess.PIPE,
            )
        )
    lines = [
        json.loads(line) for run in runs for line in run.communicate(timeout=120)[0].splitlines()
    ]
    assert sorted(run.returncode for run in runs) == [0] + [1] * 7
    assert (
        sorted(line.get("rule", "") for line in lines if line["do"] == "authorise")
        == [""] + ["G3"] * 7
    )
    with Record(location) as record:
        assert verify(record).sound.number == 1 + len(lines) == 177
        issued = [entry.forms for entry in record.entries() if entry.kind == "restrain"]
    assert issued == [f"restraint-{number}" for number in range(1, 81)]


def test_a_copy_is_topped_up_and_never_overwrites(desk, desk_at, location, tmp_path):
    work(desk, "withdraw at=ALD")
    copy_record(desk.record, tmp_path / "copy.db")
    work(desk, "withdraw at=BRK")
    assert copy_record(desk.record, tmp_path / "copy.db").number == 3

    elsewhere = desk_at(tmp_path / "copy.db")
    work(elsewhere, "secure at=BRK")
    copy_record(elsewhere.record, location)
    desk.refresh()
    assert desk.situation == elsewhere.situation

    work(desk, "release at=BRK")
    work(elsewhere, "secure at=ALD")
    with pytest.raises(RecordUnusable, match="different record"):
        copy_record(elsewhere.record, location)
    assert desk.record.entry(5).kind == "release"


def test_a_record_from_a_newer_version_is_refused(desk, location):
    tamper(desk.record, "UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(RecordUnusable, match="newer version"):
        Record(location, create=True)


def test_a_reader_cannot_write(desk, location):
    with Record(location, read_only=True) as record, pytest.raises(RecordError):
        work(desk_module.Desk(record), "withdraw at=ALD")
    assert desk.record.newest() == 1
