"""Exercises, the console and the board, through real widgets."""

import pytest
from PySide6.QtWidgets import QPushButton

from desktop.desk.desk import Desk
from desktop.drills.drill_file import load_drill
from desktop.files.bundled import bundled_networks
from desktop.training import session as sessions
from desktop.training.authoring import open_as_exercise
from desktop.training.exercise_file import course, own_exercises
from desktop.training.lots import Lots
from desktop.training.making import make_exercise
from desktop.training.results import results
from desktop.training.screens.author import AuthorDialog
from desktop.training.screens.dialogs import MakeDialog
from desktop.training.session import Mode, fault_in_playing
from tests.controller import choose_file
from tests.support import DRILLS, ONE_WAY, VALLEY, action, go, pilotstaff, text_of, work
from tests.training.endless import follow_the_model


@pytest.fixture(autouse=True)
def wrong_calls_as_scripted(monkeypatch):
    monkeypatch.setattr(sessions, "draw", lambda exercise, _: ([*exercise.script.traps], Lots()))


def begin(c, mode=0, password=""):
    c.menu("Training", "Exercises")
    chooser = c.window.training.console.chooser
    c.type(chooser.trainee, "A <b> Trainee")
    chooser.mode.setCurrentIndex(mode)
    c.type(chooser.password, password)
    c.click(chooser.start)
    return c.window.training


def heard(room):
    return room.calls.calls.item(0).text()


def test_a_guided_exercise_from_briefing_to_debrief(controller):
    c, room = controller, begin(controller)
    assert "Get 4SA8 to Barrack Creek" in c.dialog.about.text()
    c.press(c.dialog, "Begin")
    assert c.screen.strip.badge.text() == "EXERCISE"
    assert "so authorise 4SA8 from Aldgrove by ticket" in room.calls.advice.text()
    c.choose("Authorise a train from Aldgrove")
    assert "I can see the Aldgrove half-staff" in heard(room)
    c.record()
    assert "to Carrow" in heard(room)
    c.hear("4SA8, Aldgrove to Carrow")
    assert "My mistake" in heard(room)
    c.finish()
    c.click(room.calls.skip)
    assert heard(room).startswith("NOT YET RECORDED") and "arrived complete" in heard(room)
    assert "NOT YET" not in room.calls.calls.item(1).text()
    c.choose("4SA8 has arrived").finish()
    assert c.dialog.verdict.text().startswith("PASS")
    assert any(
        each.text() == "Next: Introducing pilot staff working"
        for each in c.dialog.findChildren(QPushButton)
    )
    c.press(c.dialog, "Print or save")
    assert "A <b> Trainee, guided" in text_of(c.screen.printing.preview.pdf)
    assert [(each.trainee, each.passed) for each in results()[0]] == [("A <b> Trainee", True)]


def test_an_assessed_trainee_gets_no_hint_and_the_instructor_injects_and_rewinds(controller):
    c, room = controller, begin(controller, mode=1, password="chalk")
    c.press(c.dialog, "Begin")
    assert not room.calls.advice.isVisible()
    c.choose("Authorise a train from Aldgrove").record(2)
    c.menu("Training", "Exercises")
    for guess in ("cheese", "chalk"):
        assert not room.console.isVisible()
        c.type(c.dialog.password, guess)
        c.click(c.dialog.go)
    watcher = room.console.watcher
    assert "Wrong confirmations: 1" in watcher.standing.text()
    room.console.results.refresh()
    assert "WORKING" in room.console.results.sittings.item(0).text()
    c.click(watcher.pause)
    assert room.runner.paused

    watcher.steps.setCurrentRow(watcher.steps.count() - 2)
    c.click(watcher.rewind)
    assert "Wrong confirmations: 0" in watcher.standing.text()
    assert not c.current.movements[0].read_back
    assert [(each.mode, each.verdict) for each in results()[0]] == [
        ("guided", "ABANDONED"),
        ("assessed", "FAIL"),
    ]
    watcher.trouble.setCurrentText("Signal BC 7 fails")
    c.click(watcher.inject)
    assert "BC 7 has failed" in heard(room)


def test_a_demonstration_plays_itself_with_captions(controller):
    c, room = controller, begin(controller, mode=2)
    c.press(c.dialog, "Begin")
    c.choose("Authorise a train")
    assert "plays itself" in c.toast
    c.screen.side.setCurrentIndex(0)
    captions, picked = set(), set()
    while not room.runner.finished:
        room.runner.beat()
        c.settle()
        captions.add(room.calls.advice.text().partition(". ")[2])
        picked |= {each.reply.words for each in c.questions if each.reply} if c.wizard else set()
    c.settle()
    assert {step.caption for step in room.runner.session.exercise.drill.steps[5:]} <= captions
    assert {"4SA8, Aldgrove to Carrow", "4SA8, Aldgrove to Barrack Creek"} <= picked
    assert c.dialog.verdict.text().startswith("PASS") and results() == ([], "")


def test_training_cannot_write_to_a_live_record(seat, live):
    c, entries = seat(live), live.record.newest()
    assert "Sign out" in begin(c).console.chooser.notice.text()
    result = pilotstaff("drill", "run", DRILLS[0], "--record", live.record.name)
    assert (result.returncode, "is a live record" in result.stderr) == (2, True)
    assert (c.desk, live.record.newest()) == (live, entries)


def test_a_practice_session_is_saved_as_a_drill_that_passes(seat, desk, tmp_path, monkeypatch):
    work(desk, f"{ONE_WAY}; {go('Ōtaki', 'ALD', 'ticket')}")
    desk.actor.act(action("arrive Ōtaki unconfirmed=complete"))
    desk.actor.act(action("authorise B from=BRK with=ticket"))
    c, path = seat(desk), tmp_path / "saved.toml"
    c.choose("has arrived").finish()
    monkeypatch.setattr("desktop.window.housekeeping.file_to_save", lambda *_: str(path))
    c.menu("Training", "Save this session")
    assert [step.expect for step in load_drill(path).steps][-3:] == [
        "refused",
        "refused",
        "accepted",
    ]
    assert pilotstaff("drill", "run", path).returncode == 0
    assert fault_in_playing(open_as_exercise(path)) == ""


def test_a_candidate_sees_no_answers_and_cannot_make_a_sitting_vanish(controller):
    c, room = controller, begin(controller, mode=1)
    c.press(c.dialog, "Begin")
    assert [each.verdict for each in results()[0]] == ["ABANDONED"]
    c.menu("Training", "Exercises")
    assert not room.console.isVisible() and "assessment" in c.toast
    c.choose("Authorise a train from Aldgrove").record(2)
    assert [each.verdict for each in results()[0]] == ["FAIL"]
    desk = c.desk
    c.menu("File", "New practice record")
    assert c.desk is desk and "in progress" in c.toast
    c.menu("Training", "Write an exercise")
    assert not c.window.findChildren(AuthorDialog)
    c.click(room.calls.end)
    c.press(c.dialog, "Carry on")
    assert not room.runner.finished
    c.window.close()
    (kept,) = results()[0]
    assert kept.verdict == "FAIL" and "1 wrong confirmation" in text_of(kept.pdf.read_bytes())


@pytest.mark.parametrize("leave", ["End", "New practice record"])
def test_a_sitting_that_is_left_with_no_mistake_is_kept_as_abandoned(controller, leave):
    c, room = controller, begin(controller)
    c.press(c.dialog, "Begin")
    if leave == "End":
        c.click(room.calls.end)
        c.press(c.dialog, "End it")
    else:
        c.menu("File", leave)
    (kept,) = results()[0]
    assert kept.verdict == "ABANDONED" and kept.pdf.exists()


def test_an_exercise_is_made_in_the_window_and_demonstrated(controller, monkeypatch):
    c = controller
    c.menu("Training", "Exercises")
    room = c.window.training
    c.press(room.console, "Make one")
    dialog = room.console.findChild(MakeDialog)
    file = str(bundled_networks()["valley"])
    choose_file(monkeypatch, file)
    c.press(dialog, "Use a network file")
    assert dialog.railway.currentText() == "valley.toml"
    dialog.seed.setValue(3)
    c.click(dialog.go)
    c.wait_until(lambda: "number 3" in room.console.chooser.titles.currentItem().text())
    room.console.chooser.mode.setCurrentIndex(2)
    c.click(room.console.chooser.start)
    c.press(c.dialog, "Begin")
    while not room.runner.finished:
        room.runner.skip()
        c.settle()
    assert c.dialog.verdict.text().startswith("PASS")


def test_an_exercise_is_written_by_doing_it(seat, record, clock):
    desk = Desk.begin(record, VALLEY, clock)
    script = (
        f"train-at 1D01 at=ASH; {go('1D01', 'ASH', 'staff')}; fail 1D01; resume 1D01; arrive 1D01"
    )
    work(desk, f"{script}; {go('1D01', 'CHM', 'staff')}; arrive 1D01", "ASH-CHM")
    c = seat(desk, "ASH-CHM")
    c.menu("Training", "Write an exercise")
    dialog = c.dialog
    assert dialog.goals.text() == "Goals: Get 1D01 to Chalk Mill. Get 1D01 to Ashcombe."
    c.click(dialog.go)
    assert "needs a title" in dialog.notice.text()
    c.type(dialog.title, "There & back")
    dialog.briefing.setPlainText('Take "1D01" up and down.')
    dialog.steps.selectRow(2)
    c.pick(dialog.mistake, "The wrong limits")
    assert "from Ashcombe to " in dialog.says.toPlainText()
    dialog.normal.setChecked(True)
    c.click(dialog.go)
    assert c.window.training.runner, dialog.notice.text()
    (file,) = own_exercises()
    assert pilotstaff("drill", "run", file).returncode == 0
    session = c.window.training.runner.session
    follow_the_model(session)
    assert (session.debrief().verdict, len(session.marking.caught)) == ("PASS", 1)
    assert any("has failed in the section" in each.text for each in session.callers.messages)
    assert results() == ([], "")
    chooser = c.window.training.console.chooser
    c.menu("Training", "Exercises")
    c.window.training.console.setCurrentWidget(chooser)
    c.click(chooser.remove)
    assert not own_exercises() and chooser.titles.count() == len(course())
    (removed,) = file.parent.glob(f"removed/*/{file.name}")
    assert open_as_exercise(removed).drill.title == "There & back"


def test_a_train_is_offered_the_way_that_it_said_it_was_going(controller, tmp_path):
    c, file = controller, tmp_path / "up.toml"
    make_exercise(VALLEY, None, 963, 2).save(file)
    c.window.training_room().start(open_as_exercise(file), Mode.ASSESSED, "Trainee")
    c.press(c.dialog, "Begin")
    first = c.window.training.runner.session.exercise.script.trains[0]
    assert (first.origin, first.to) == ("DEN", "ASH")
    assert c.screen.trains.step_for(first.id).label == f"Authorise {first.id} to Chalk Mill"
