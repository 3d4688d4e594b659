"""A desk that starts without its live record."""

from pathlib import Path

import pytest

from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.files.settings import Settings
from desktop.files.writing import write_atomically
from desktop.forms.fallback import fallback_pdf
from desktop.record.locations import address_of
from desktop.record.roles import Account, grant_roles
from desktop.record.store import Record
from desktop.shift.fallback import kept_sheet
from desktop.shift.people import open_live_record
from desktop.window import waiting
from desktop.window.dialogs.records import ConnectDialog
from desktop.window.opening import LiveRecordAway, desk_to_start_with
from tests.support import DRILLS, PASSWORD, TERRITORY, pilotstaff


@pytest.fixture
def unplugged(live):
    write_atomically(kept_sheet(live.record.address), fallback_pdf(live.situation, live.clock()))
    live.record.close()
    Path(live.record.name).rename(f"{live.record.name}.away")
    return live.record.name


@pytest.mark.parametrize("named", [True, False])
def test_it_shows_the_sheet_waits_and_then_must_catch_up(
    unplugged, qtbot, seat, monkeypatch, named
):
    monkeypatch.setattr(waiting, "_RETRY_MILLISECONDS", 20)
    settings = Settings() if named else Settings(unplugged, unplugged)
    with pytest.raises(LiveRecordAway) as away:
        desk_to_start_with(settings, unplugged if named else None, None)
    qtbot.addWidget(window := waiting.Waiting(away.value, settings))
    window.show()
    assert "CANNOT BE OPENED" in window.notice.text() and window.sheet.count
    assert window.focusWidget().widget() is window.sheet and not Path(unplugged).exists()
    Path(f"{unplugged}.away").rename(unplugged)
    qtbot.waitUntil(lambda: window.desk is not None)
    assert window.desk.situation.ledger.live and Settings.load().behind_paper
    window.desk.record.close()


def test_a_picture_of_it_is_refused_and_no_practice_record_takes_its_place(unplugged, tmp_path):
    result = pilotstaff("--record", unplugged, "--screenshot", tmp_path / "desk.png")
    assert result.returncode == 2 and "print the fallback sheet" in result.stderr
    assert not Path(unplugged).exists()


def test_it_asks_for_the_server_s_password_and_that_is_no_outage(cluster, clock, qtbot):
    url = cluster.new_database()
    with Record(url, create=True) as record:
        open_live_record(record, TERRITORY, "Sam", PASSWORD, clock)
        grant_roles(record, Account("pilotstaff_desk", "d"), Account("pilotstaff_board", "b"))
    address = address_of(url.replace("admin@", "pilotstaff_desk@"))
    settings = Settings(address, address)
    with pytest.raises(LiveRecordAway) as away:
        desk_to_start_with(settings, None, None)
    qtbot.addWidget(window := waiting.Waiting(away.value, settings))
    window.show()
    qtbot.waitUntil(lambda: window.findChild(ConnectDialog) is not None)
    dialog = window.findChild(ConnectDialog)
    dialog.password.setText("wrong")
    dialog.go.click()
    qtbot.waitUntil(lambda: "password" in dialog.notice.text())
    dialog.password.setText("d")
    dialog.go.click()
    qtbot.waitUntil(lambda: window.desk is not None)
    assert window.desk.situation.ledger.live and not settings.behind_paper
    window.desk.record.close()


def test_nor_does_a_drill_make_one_there(unplugged, capsys):
    assert main(["drill", "run", str(DRILLS[0]), "--record", unplugged]) == 2
    assert "a live record’s place" in capsys.readouterr().err
    assert not Path(unplugged).exists()


def test_a_practice_record_in_its_place_is_called_one(unplugged):
    with Record(unplugged, create=True) as record:
        Desk.begin(record, TERRITORY)
    desk, warning = desk_to_start_with(Settings(unplugged, unplugged), None, None)
    desk.record.close()
    assert "PRACTICE RECORD, though a live one" in warning


def test_with_the_settings_lost_the_live_record_is_still_the_one_opened(live, seat):
    seat(live)
    desk, _ = desk_to_start_with(Settings(), None, None)
    desk.record.close()
    assert desk.record.address == live.record.address


def test_with_the_bookmark_lost_too_it_says_that_it_is_practising(unplugged):
    desk, warning = desk_to_start_with(Settings(), None, None)
    desk.record.close()
    assert "no longer knows where" in warning


def test_one_server_has_one_sheet_however_its_link_is_secured():
    spellings = "postgresql://d@db/line", "postgresql+psycopg://d@db/line?sslmode=prefer"
    assert len(set(map(kept_sheet, spellings))) == 1
    assert kept_sheet(spellings[0]) != kept_sheet("postgresql://d@db/branch")
