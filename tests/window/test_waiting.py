"""A desk that starts without its live record."""

from pathlib import Path

import pytest

from desktop.files.settings import Settings
from desktop.files.writing import write_atomically
from desktop.forms.fallback import fallback_pdf
from desktop.shift.fallback import kept_sheet
from desktop.window import waiting
from desktop.window.opening import LiveRecordAway, desk_to_start_with
from tests.support import pilotstaff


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
    assert not Path(unplugged).exists()
    Path(f"{unplugged}.away").rename(unplugged)
    qtbot.waitUntil(lambda: window.desk is not None)
    assert window.desk.situation.ledger.live and Settings.load().behind_paper
    window.desk.record.close()


def test_a_picture_of_it_is_refused_and_no_practice_record_takes_its_place(unplugged, tmp_path):
    result = pilotstaff("--record", unplugged, "--screenshot", tmp_path / "desk.png")
    assert result.returncode == 2 and "print the fallback sheet" in result.stderr
    assert not Path(unplugged).exists()
