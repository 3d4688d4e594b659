"""What a live desk will not do with nobody signed in, or behind its controller's back."""

import pytest

from desktop.desk.safekeeping.backups import backup_path
from desktop.files.settings import Settings
from desktop.rules.refusal import Refusal
from desktop.shift.charge import take_charge
from desktop.shift.handover import hand_over
from tests.support import ONE_WAY, work


def lengthen_the_reminder(c):
    c.menu("Shift", "Reminders")
    c.dialog.limits["overdue_minutes"].setValue(600)
    c.click(c.dialog.go)


def test_nobody_changes_a_reminder_exports_or_backs_up(seat, live, monkeypatch, tmp_path):
    monkeypatch.setattr(
        "desktop.window.housekeeping.file_to_save", lambda *_: str(tmp_path / "a.csv")
    )
    c = seat(live)
    c.menu("Shift", "Sign out")
    for item in ("Export", "Back up"):
        c.menu("Record", item)
        assert "Nobody is signed in" in c.toast
    lengthen_the_reminder(c)
    assert "Nobody is signed in" in c.dialog.notice.text()
    assert (c.window.settings.overdue_minutes, Settings.load().overdue_minutes) == (45, 45)
    assert not (tmp_path / "a.csv").exists() and not backup_path(live.record).exists()


def test_a_changed_reminder_is_in_the_live_record(seat, live):
    lengthen_the_reminder(seat(live))
    entry = live.situation.entry
    assert (entry.author, Settings.load().overdue_minutes) == ("Sam", 600)
    assert "not reported for 600 min, where it was 45 min" in entry.text


def test_quitting_while_in_charge_asks_first(seat, live):
    take_charge(live.actor, ["Tableland line"])
    c = seat(live)
    c.menu("File", "Quit")
    assert "You are in charge of Tableland line" in c.dialog.about.text()
    c.press(c.dialog, "Cancel")
    assert c.window.isVisible()
    c.menu("File", "Quit")
    c.dialog.go.click()
    assert not c.window.isVisible()


def test_a_form_that_is_cancelled_while_it_is_being_saved_is_not_saved(
    seat, desk, monkeypatch, tmp_path
):
    work(desk, ONE_WAY)
    c = seat(desk).choose("Authorise").record(train="A")
    c.click(c.wizard.giving[None])
    preview = c.screen.printing.preview

    def choosing_a_file(*_):
        work(desk, "cancel A")
        c.wait_until(lambda: not preview.isVisible())
        return str(tmp_path / "ticket.pdf")

    monkeypatch.setattr("desktop.window.preview.file_to_save", choosing_a_file)
    c.press(preview, "Save")
    assert "Nothing was saved" in c.toast and not (tmp_path / "ticket.pdf").exists()


def test_handover_notes_keep_to_their_limit(controller):
    c = controller
    c.menu("Shift", "Hand over")
    c.dialog.notes.setPlainText("x" * 2001)
    c.click(c.dialog.go)
    assert "The limit is 2,000" in c.dialog.notice.text() and not c.dialog.reviewed
    with pytest.raises(Refusal, match="the limit is 2,000"):
        hand_over(c.desk.actor, "Relief", "", "x" * 2001, [])


def test_a_competence_is_entered_and_its_lapse_is_in_the_banner(seat, live):
    controller = seat(live)
    controller.menu("Shift", "Record a competence")
    controller.type(controller.dialog.assessor, "An Assessor")
    controller.type(controller.dialog.until, "2026-03-01")
    controller.press(controller.dialog, "Enter")
    assert "The competence of Sam lapsed" in controller.banner
