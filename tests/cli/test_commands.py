import csv
import hashlib
import io
import json
import os
import sys
from datetime import UTC, datetime, timedelta

import pytest
from PIL import Image

from desktop import __version__
from desktop.cli import display
from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.files.bundled import bundled_networks
from desktop.views.reports.export import export_csv
from tests.support import DRILLS, ONE_WAY, TERRITORY, pilotstaff, text_of, work

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it is about Linux desktops")


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main([str(each) for each in arguments]), *capsys.readouterr()

    return call


@pytest.fixture
def drill(tmp_path):
    def write(*steps, head="", name="a.toml", encoding="utf-8"):
        text = f'format = 1\r\nnetwork = "territory"\r\nsection = "ALD-BRK"\r\n{head}\r\n'
        (tmp_path / name).write_bytes(f"{text}steps = [{','.join(steps)}]".encode(encoding))
        return tmp_path / name

    return write


@pytest.mark.parametrize("path", DRILLS, ids=lambda path: path.stem)
def test_every_drill_passes(run, path):
    status, out, _ = run("drill", "run", path)
    assert status == 0, out


def test_a_bare_number_names_a_train_in_a_list_too(run, drill):
    status, out, _ = run(
        "drill",
        "run",
        drill(
            '{do="report-unauthorised",train=9821}',
            '{do="fail",train=9821}',
            '{do="authorise",train="H",from="ALD",with="assist"}',
            '{do="read-back",train="H"}',
            '{do="depart",train="H"}',
            '{do="recover",train="H",at="ALD",bringing=[9821]}',
        ),
    )
    assert status == 0 and "9821 and H out of the section" in out


def test_json_lines_and_a_failed_expectation(run, drill):
    path = drill(
        '{do="train-at",train=9821,at="ALD"}',
        '{do="depart",train="9821"}',
        '{do="restrain",train="9821"}',
        encoding="utf-16",
    )
    status, out, _ = run("drill", "run", path, "--json")
    _, refused, accepted = map(json.loads, out.splitlines())
    assert status == 1
    assert (refused["step"], refused["outcome"], refused["rule"]) == (2, "refused", "G0")
    assert accepted == {
        "file": str(path),
        "step": 3,
        "do": "restrain",
        "outcome": "accepted",
        "forms": ["restraint"],
    }
    assert run("drill", "run", drill('{do="withdraw",at="ALD",forms=["notice"]}'))[0] == 1


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ('{do="authorize"}', 'unknown action "authorize"; did you mean "authorise"?'),
        ('{do="withdraw",att="ALD"}', 'withdraw has no key "att"; did you mean "at"?'),
        ('{do="withdraw",at="ALDD"}', 'unknown id "ALDD"; did you mean "ALD"?'),
        ('{do="lose",item="half:ADL"}', 'did you mean "half:ALD"?'),
        ('{do="depart"}', 'needs "train"'),
        ('{do="depart",train="A",section="BRK-ALD"}', 'did you mean "ALD-BRK"?'),
        ('{do="depart",train="A",time="25:00"}', "is not a 24-hour"),
        ('{do="depart",train="A",expect="refuse"}', 'did you mean "refused"?'),
        ('{do="arrive",train="A",unconfirmed=["compleet"]}', 'did you mean "complete"?'),
        ('{do="authorise",train="A",from="ALD",with="tiket"}', 'did you mean "ticket"?'),
    ],
)
def test_a_bad_drill_is_named_before_anything_is_played(run, drill, tmp_path, step, message):
    status, out, err = run(
        "drill", "run", drill('{do="withdraw",at="ALD"}', step), "--record", tmp_path / "r.db"
    )
    assert (status, out, (tmp_path / "r.db").exists()) == (2, "", False)
    assert "a.toml: step 2" in err and message in err


def test_a_record_is_continued_with_its_times_forms_and_placeholders(run, drill, tmp_path):
    record, forms = ("--record", f"sqlite:///{tmp_path}/r.db"), ("--forms", tmp_path / "forms")
    first = drill(
        '{do="withdraw",at="ALD"}',
        '{do="withdraw",at="BRK",time="00:10"}',
        '{do="secure",at="BRK"}',
        head="start=2026-03-02T23:40:00",
    )
    assert run("drill", "run", first, *record)[0] == 0
    assert run("drill", "run", drill('{do="introduce",from="ALD"}'), *record, *forms)[0] == 0
    text = text_of(tmp_path / "forms" / "introduction-1.pdf")
    assert "00:12 AEDT, Tue 3 Mar 2026" in text and "[reason not given]" in text


def test_one_drill_s_forms_do_not_replace_another_s(run, drill, tmp_path):
    files = [
        drill('{do="notify-crews",section="DAR-ELL"}', name=name) for name in ("a.toml", "b.toml")
    ]
    run("drill", "run", *files, "--forms", tmp_path / "out")
    assert len(list((tmp_path / "out").rglob("special-train-notice-1.pdf"))) == 2


def test_csv_opens_in_a_spreadsheet_as_text(desk):
    work(desk, "train-at train==1+1 at=ALD; train-at 2E10 at=ALD; train-at @Ōtaki at=ALD")
    add_note(desk.actor, 'Two\nlines, "quoted"')
    data = pilotstaff(
        "record",
        "export",
        "--record",
        desk.record.name,
        "--format",
        "csv",
        encoding=None,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    ).stdout
    table = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert data.startswith(b"\xef\xbb\xbf") and data.count(b"\r\n") == data.count(b"\n") == 6
    assert [row["train"] for row in table] == ["", "'=1+1", "'2E10", "'@Ōtaki", ""]
    assert (table[1]["text"], table[1]["happened_local"]) == (
        "'=1+1 is at Aldgrove.",
        "2026-03-02 23:41:00",
    )


def test_csv_keeps_figures_as_typed_and_tells_the_repeated_hours_apart(record, clock):
    clock.now = datetime(2026, 4, 4, 15, 29, tzinfo=UTC)
    desk = Desk.begin(record, TERRITORY, clock)
    changed = ["2E+10", "1.10", "12345678901234567890", "3-4", "0412"]
    for train in (*changed, "9821", "4SA8"):
        work(desk, f"train-at {train} at=ALD")
        clock.now += timedelta(minutes=59)
    export_csv(record, out := io.BytesIO())
    _, *table = csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig")))
    assert [row["train"] for row in table] == [*(f"'{each}" for each in changed), "9821", "4SA8"]
    assert [(row["happened_local"], row["happened_zone"]) for row in table[:2]] == [
        ("2026-04-05 02:30:00", "UTC+1100"),
        ("2026-04-05 02:30:00", "UTC+1000"),
    ]


@pytest.mark.parametrize("start", ["2026-10-04T01:50:00", "2026-10-03T23:00:00"])
def test_a_drill_time_that_the_clocks_skip_is_refused(run, drill, start):
    path = drill('{do="train-at",train="A",at="ALD",time="02:30"}', head=f"start = {start}")
    status, _, error = run("drill", "run", path)
    assert status == 2 and "step 1: There was no 02:30 on Sun 4 Oct 2026" in error


def test_the_chain_can_be_checked_from_jsonl_by_the_documented_method(desk):
    work(desk, ONE_WAY.replace("Failure", "Ōtaki"))
    previous = ""
    for line in pilotstaff(
        "record", "export", "--record", desk.record.name, "--format", "jsonl"
    ).stdout.splitlines():
        *columns, claimed = json.loads(line).values()
        previous = hashlib.sha256(
            json.dumps([previous, *columns], separators=(",", ":"), ensure_ascii=False).encode()
        ).hexdigest()
        assert previous == claimed
    assert previous == desk.situation.entry.hash


def test_verify_against_the_handover_report(run, desk, tmp_path):
    work(desk, ONE_WAY)
    record = ("--record", desk.record.name)
    assert run("report", "handover", *record, "-o", tmp_path / "h.pdf")[0] == 0
    digest = text_of(tmp_path / "h.pdf").partition("Newest entry 5, hash ")[2][:64]
    assert run("record", "verify", *record, "--entry", 5, "--hash", digest)[0] == 0
    assert run("record", "verify", *record, "--entry", 6, "--hash", digest)[0] == 1
    assert run("record", "verify", *record, "--entry", 5)[0] == 2


@pytest.mark.parametrize("in_use", [True, False])
def test_no_output_is_ever_written_over_a_record(run, desk, in_use):
    if not in_use:
        desk.record.close()
    path = desk.record.database.path
    status, _, err = run(
        "report", "handover", "--record", path, "-o", path.parent / "x" / ".." / path.name
    )
    assert (status, "never written over" in err, desk.record.newest()) == (2, True, 1)


def test_verify_names_an_entry_that_cannot_even_be_read(run, desk):
    work(desk, ONE_WAY)
    with desk.record.writing() as writer:
        writer.connection.exec_driver_sql("DROP TRIGGER no_update")
        writer.connection.exec_driver_sql(
            "UPDATE entries SET text = CAST(x'ff41' AS TEXT) WHERE number = 4"
        )
    status, out, _ = run("record", "verify", "--record", desk.record.name)
    assert (status, "Entry 4 cannot be read" in out) == (1, True)


def test_import_then_check(run, tmp_path):
    (table := tmp_path / "t.csv").write_text("Ligne;Nom;PK\n1;A;0,5\n1;B;2\n2;C;NULL\n")
    importing = (
        "network",
        "import",
        table,
        "--rulebook",
        "pilot-key",
        "--timezone",
        "Europe/Paris",
        "-o",
        tmp_path / "n.toml",
    )
    assert run(*importing)[0::2] == (
        2,
        f"pilotstaff: {table}: row 4: the distance of C is missing\n",
    )
    assert run(*importing, "--line", "1")[0] == 0
    places = [{"id": "A", "name": "A", "km": 0.5}, {"id": "B", "name": "B", "km": 2}]
    assert json.loads(run("network", "check", tmp_path / "n.toml", "--json")[1]) == {
        "lines": [{"name": "1", "rulebook": "pilot-key", "places": places}]
    }


@pytest.mark.parametrize(
    "words",
    [
        "record verify --record {}",
        "report handover -o x.pdf --record {}",
        "network check {}",
        "drill run {}",
        "board --screenshot x.png --record {}",
    ],
)
def test_a_missing_file_is_named_and_not_made(run, tmp_path, words):
    status, _, err = run(*(each.format(tmp_path / "nowhere") for each in words.split()))
    assert (status, "nowhere" in err, list(tmp_path.iterdir())) == (2, True, [])


def test_only_the_desk_and_the_board_load_qt(desk, tmp_path):
    for arguments in (
        ("drill", "run", DRILLS[1], "--forms", tmp_path),
        ("report", "handover", "--record", desk.record.name, "-o", tmp_path / "h.pdf"),
    ):
        imports = pilotstaff(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
        assert "reportlab" in imports and "PySide6" not in imports


def without_display(**more):
    return {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    } | more


def test_a_screenshot_needs_no_display_and_loads_only_what_it_draws(tmp_path):
    (home := tmp_path / "Zoë O’Neil").mkdir()
    (home / "settings.json").write_bytes(b"\x00damaged")
    environment = without_display(PILOTSTAFF_HOME=str(home), PYTHONPROFILEIMPORTTIME="1")
    result = pilotstaff(
        "--network",
        bundled_networks()["territory"],
        "--screenshot",
        home / "desk.png",
        env=environment,
    )
    assert result.returncode == 0
    assert [
        name for name in ("reportlab", "pyqtgraph", "alembic", "Traceback") if name in result.stderr
    ] == []
    with Image.open(home / "desk.png") as picture:
        assert picture.size == (1366, 768) and len(picture.getcolors(10**6)) > 100
    assert "All the settings could not be read" in (home / "pilotstaff.log").read_text("utf-8")


def test_the_board_s_screenshot(desk, tmp_path):
    assert (
        pilotstaff(
            "board",
            "--record",
            desk.record.name,
            "--screenshot",
            tmp_path / "b.png",
            "--size",
            "3840x2160",
        ).returncode
        == 0
    )
    with Image.open(tmp_path / "b.png") as picture:
        assert picture.size == (3840, 2160)


@linux_only
def test_with_no_display_it_says_so():
    result = pilotstaff(env=without_display())
    assert (result.returncode, "no display" in result.stderr, "--screenshot" in result.stderr) == (
        2,
        True,
        True,
    )


@linux_only
def test_a_missing_library_gives_the_command_to_install_it(run, monkeypatch):
    monkeypatch.setitem(display.X_LIBRARIES, "libnothing.so.9", "libnothing9")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "unused")
    status, _, err = run()
    assert (status, "sudo apt-get install" in err, err.split()[-1]) == (2, True, "libnothing9")


@linux_only
def test_the_desktop_entry(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert run("shortcut")[0] == 0
    assert (
        f'Exec="{sys.executable}" -m desktop'
        in (tmp_path / "applications" / "pilotstaff.desktop").read_text()
    )
    assert list(tmp_path.glob("icons/**/pilotstaff.svg"))


def test_version():
    assert pilotstaff("--version").stdout == f"pilotstaff {__version__}\n"


def test_a_backup_makes_no_folder_in_place_of_a_missing_drive(desk, tmp_path):
    done = pilotstaff(
        "record", "backup", "--record", desk.record.name, "-o", tmp_path / "mnt" / "x.db"
    )
    assert done.returncode == 2 and "its folder does not exist" in done.stderr
    assert not (tmp_path / "mnt").exists()
