"""What makes a sound, and what does not."""

import io
import wave
from datetime import timedelta

import pytest
from PySide6.QtTest import QTest

from desktop.desk.desk import Desk
from desktop.toolkit.sounds import as_wav
from desktop.views.alarms import Tone
from tests.support import ONE_WAY, go, work


def later(controller, minutes):
    controller.desk.clock.now += timedelta(minutes=minutes)
    controller.screen.tick()
    controller.settle()


def test_work_as_authorised_and_one_s_own_bad_news_make_no_sound(controller, heard):
    work(controller.desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    later(controller, 20)
    work(controller.desk, "fail A")
    later(controller, 5)
    assert "FAILED" in controller.banner and heard == []
    assert controller.screen.banner.acknowledge.isHidden()


def test_another_desk_s_bad_news_sounds_until_it_is_acknowledged(controller, heard, clock):
    other = Desk(controller.desk.record, clock)
    other.user = "Next door"
    work(other, "report-unauthorised X")
    controller.wait_until(lambda: heard)
    assert heard == [Tone.DANGER]
    controller.click(controller.screen.banner.acknowledge)
    assert controller.desk.situation.entry.text.startswith("Alarm acknowledged. Aldgrove")
    later(controller, 1)
    assert "WITHOUT AUTHORITY" in controller.banner and heard == [Tone.DANGER]


def test_an_overdue_train_sounds_once_and_is_shown_first(controller, heard):
    work(controller.desk, go("A", "ALD", "signal"))
    work(controller.desk, "block-line", "BRK-CAR")
    later(controller, 50)
    later(controller, 1)
    assert heard == [Tone.OVERDUE]
    assert "is overdue" in controller.screen.banner.lines[0].words.text()


def test_a_driver_who_holds_an_authority_from_before_the_news_is_to_be_rung(controller):
    work(
        controller.desk, "authorise A from=ALD with=signal; add-restriction name=R km=425 speed=20"
    )
    controller.settle()
    assert "holds an authority that is out of date" in controller.banner


def test_a_silence_is_recorded_and_ends_by_itself(controller, heard):
    work(controller.desk, go("A", "ALD", "signal"))
    controller.menu("Shift", "Alarm sounds")
    controller.press(controller.dialog, "Test “danger”")
    controller.dialog.minutes.setValue(60)
    controller.click(controller.dialog.go)
    assert controller.desk.situation.entry.text.startswith("Alarm sounds silenced until 00:4")
    assert "silenced until" in controller.banner
    later(controller, 50)
    assert heard == [Tone.DANGER] and controller.screen.banner.acknowledge.isVisible()
    later(controller, 11)
    controller.screen.bell._again.start(1)
    QTest.qWait(20)
    assert heard[-1] is Tone.OVERDUE


@pytest.mark.parametrize("tone", Tone)
def test_a_tone_is_a_sound_file_of_its_length(tone):
    with wave.open(io.BytesIO(as_wav(tone))) as file:
        seconds = file.getnframes() / file.getframerate()
    assert seconds == pytest.approx(sum(each for _, each in tone.value), abs=0.01)
