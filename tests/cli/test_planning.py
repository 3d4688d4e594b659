import json
from random import Random

import pytest

from desktop.cli.main import main
from desktop.railway.network_file import save_network
from desktop.railway.timetable.timetable import Timetable
from desktop.railway.timetable.timetable_file import save_timetable
from tests.planning.days import railway, random_trains, train
from tests.support import ONE_WAY, go, text_of, work

GRID = "Gala\n,1D01,1D03,2U02\nAshcombe,10.00,10.10,11.12\nChalk Mill,10.12,10.22,11.00\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda words: (main(words.split()), *capsys.readouterr())


def test_a_typed_timetable_is_imported_checked_planned_played_and_printed(run, tmp_path):
    (tmp_path / "gala.csv").write_text(GRID)
    assert run("timetable import gala.csv --network valley -o t.toml")[0] == 0
    calls = json.loads(run("timetable check t.toml --network valley --json")[1])["trains"][0][
        "calls"
    ]
    assert calls[0] == {"at": "ASH", "arrive": None, "depart": "10:00"}

    status, out, _ = run(
        "plan t.toml --network valley --json --drill d.toml --sheets s.pdf --check c.pdf"
    )
    plan = json.loads(out)
    assert (status, plan["cost"], plan["optimal"], plan["road"]) == (0, 3, True, [])
    assert plan["moves"][1] == {
        "train": "1D03",
        "section": "ASH-CHM",
        "from": "ASH",
        "depart": "10:13",
        "arrive": "10:25",
        "with": "staff",
    }
    assert run("drill run d.toml")[0] == 0
    sheets, check = (text_of((tmp_path / name).read_bytes()) for name in ("s.pdf", "c.pdf"))
    assert (
        "1D01 10:00 Chalk Mill Ticket" in sheets and "1D03 10:25 +3 Ashcombe Train staff" in sheets
    )
    assert "1D03 is booked in while 1D01 is still in the section ahead" in check


def test_with_no_possible_plan_the_stranded_train_is_named(run, tmp_path):
    save_timetable(Timetable("T", (train("Q", "GOR 10:00, CHM 10:10"),)), tmp_path / "t.toml")
    status, _, error = run("plan t.toml --network valley")
    assert status == 1 and "Q is stranded: no train brings the train staff" in error


def test_with_a_free_start_its_staff_is_put_where_it_is_wanted(run, tmp_path):
    save_timetable(Timetable("T", (train("Q", "GOR 10:00, CHM 10:10"),)), tmp_path / "t.toml")
    status, out, _ = run("plan t.toml --network valley --free-start --json --drill d.toml")
    plan = json.loads(out)
    assert (status, plan["cost"], plan["optimal"]) == (0, 0, True)
    assert plan["start"] == {"ASH-CHM": "ASH", "CHM-DEN": "CHM", "DEN-FOX": "DEN", "GOR-CHM": "GOR"}
    assert run("drill run d.toml")[0] == 0


def test_a_column_that_was_misread_is_named_for_what_it_is(run, tmp_path):
    (tmp_path / "gala.csv").write_text(GRID)
    assert run("timetable import gala.csv --network valley -o t.toml --column 3=notes")[0] == 0
    trains = json.loads(run("timetable check t.toml --network valley --json")[1])["trains"]
    assert [each["id"] for each in trains] == ["1D01", "2U02"]


def test_a_plan_from_a_record_only_reads_it_and_plays_on_it_or_alone(run, desk, tmp_path):
    work(desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    trains = train("A", "ALD 23:45, BRK 24:10"), train("U", "BRK 24:30, ALD 24:55")
    save_timetable(
        Timetable("T", (*trains, train("B", "ALD 24:00, BRK 24:25"))), tmp_path / "t.toml"
    )
    newest = desk.record.newest()
    status, out, _ = run("plan t.toml --record record.db --json --drill d.toml")
    assert [(each["train"], each["with"]) for each in json.loads(out)["moves"]] == [
        ("B", "half"),
        ("U", "staff"),
    ]
    assert (status, desk.record.newest()) == (0, newest)
    assert run("drill run d.toml")[0] == run("drill run d.toml --record record.db")[0] == 0


def test_two_thousand_trains_get_a_plan(run, tmp_path):
    network = railway("train-staff", [3, 2, 3], road_minutes=20)
    trains = random_trains(Random(1), network.lines[0], 2000, 0, 1400)
    save_network(network, tmp_path / "n.toml")
    save_timetable(Timetable("T", tuple(trains)), tmp_path / "t.toml")
    status, out, _ = run("plan t.toml --network n.toml --seconds 0 --json")
    assert (status, len({each["train"] for each in json.loads(out)["moves"]})) == (0, 2000)


@pytest.mark.parametrize("flags", ["--at tomorrow", "--seconds -1", "--seconds nan"])
def test_a_bad_flag_is_named(run, tmp_path, flags):
    save_timetable(Timetable("T", (train("Q", "ASH 10:00, CHM 10:10"),)), tmp_path / "t.toml")
    status, _, error = run(f"plan t.toml --network valley {flags}")
    assert status == 2 and flags.split()[0] in error
