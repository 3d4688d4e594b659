"""Exercises, the console and the board, through real widgets."""

import subprocess
import sys
from threading import Timer

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from desktop.drills.drill_file import load_drill
from desktop.training.results import results
from desktop.training.screens import board as board_module
from desktop.training.screens.board import pick_screen
from tests.support import DRILLS, ONE_WAY, action, go, pilotstaff, text_of, work


def begin(c, mode=0):
    c.menu("Training", "Exercises")
    chooser = c.window.training.console.chooser
    c.type(chooser.trainee, "A <b> Trainee")
    chooser.mode.setCurrentIndex(mode)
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
    assert "arrived complete" in heard(room)
    c.choose("4SA8 has arrived").finish()
    assert c.dialog.verdict.text().startswith("PASS")
    c.press(c.dialog, "Print or save")
    assert "A <b> Trainee, guided" in text_of(c.screen.printing.preview.pdf)
    assert [(each.trainee, each.passed) for each in results()[0]] == [("A <b> Trainee", True)]


def test_an_assessed_trainee_gets_no_hint_and_the_instructor_injects_and_rewinds(controller):
    c, room = controller, begin(controller, mode=1)
    c.press(c.dialog, "Begin")
    assert not room.calls.advice.isVisible()
    c.choose("Authorise a train from Aldgrove").record(2)
    c.menu("Training", "Exercises")
    watcher = room.console.watcher
    assert "Wrong confirmations: 1" in watcher.standing.text()
    c.click(watcher.pause)
    assert room.runner.paused

    watcher.steps.setCurrentRow(watcher.steps.count() - 2)
    c.click(watcher.rewind)
    assert "Wrong confirmations: 0" in watcher.standing.text()
    assert not c.current.movements[0].read_back
    watcher.trouble.setCurrentText("Signal BC 7 fails")
    c.click(watcher.inject)
    assert "BC 7 has failed" in heard(room)


def test_a_demonstration_plays_itself_with_captions(controller):
    c, room = controller, begin(controller, mode=2)
    c.press(c.dialog, "Begin")
    c.choose("Authorise a train")
    assert "plays itself" in c.toast
    captions = set()
    while not room.runner.finished:
        room.runner.beat()
        captions.add(room.calls.advice.text())
    c.settle()
    assert {step.caption for step in room.runner.session.exercise.drill.steps[5:]} <= captions
    assert c.dialog.verdict.text().startswith("PASS") and results() == ([], "")


def test_training_cannot_write_to_a_live_record(seat, live):
    c, entries = seat(live), live.record.newest()
    assert "Sign out" in begin(c).console.chooser.notice.text()
    result = pilotstaff("drill", "run", DRILLS[0], "--record", live.record.name)
    assert (result.returncode, "is a live record" in result.stderr) == (2, True)
    assert (c.desk, live.record.newest()) == (live, entries)


def test_a_practice_session_is_saved_as_a_drill_that_passes(seat, desk, tmp_path, monkeypatch):
    work(desk, f"{ONE_WAY}; {go('Ōtaki', 'ALD', 'ticket')}")
    desk.act(action("arrive Ōtaki unconfirmed=complete"))
    desk.act(action("authorise B from=BRK with=ticket"))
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


def test_the_board_shows_one_line_cycles_and_owns_up_to_a_lost_record(seat, desk, monkeypatch):
    monkeypatch.setattr(board_module, "CYCLE_SECONDS", 1)
    work(desk, ONE_WAY)
    c = seat(desk)
    c.menu("View", "Mimic board")
    board = c.window.board
    assert board.isFullScreen() and board.working.lines[0].startswith(
        "ALD-BRK  One-way pilot staff working"
    )
    QTest.keyClick(board, Qt.Key.Key_Right)
    assert list(board.diagram.scene.schematic.spans) == ["ALD-BRK", "BRK-CAR"]
    QTest.keyClick(board, Qt.Key.Key_C)
    c.wait_until(lambda: board.title.text() == "Saltbush line")

    if sys.platform != "win32":  # There, an open file cannot be moved.
        path = desk.record.database.path
        away = path.rename(path.with_name("away"))
        c.wait_until(board.alarm.isVisible)
        assert "NO CONTACT WITH THE RECORD. This picture is" in board.alarm.text()
        away.rename(path)
        c.wait_until(lambda: not board.alarm.isVisible())


def test_with_the_projector_unplugged_the_board_opens_on_a_screen_that_exists(qapp):
    assert pick_screen(2, avoiding=qapp.primaryScreen()) is QGuiApplication.primaryScreen()


WATCHER = """
import sys
from desktop.cli.main import main
from desktop.training.screens.board import Board

refresh = Board.refresh

def telling(board):
    refresh(board)
    print(board.events.lines[:1], board.working.lines[0], flush=True)

Board.refresh = telling
main(["board", "--record", sys.argv[1]])
"""


def test_a_board_in_a_second_process_follows_the_desk(desk_at, location):
    desk = desk_at(location)
    with subprocess.Popen(
        [sys.executable, "-X", "utf8", "-c", WATCHER, location],
        stdout=subprocess.PIPE,
        encoding="utf-8",
    ) as board:
        watchdog = Timer(60, board.kill)
        watchdog.start()
        assert any("Practice record opened" in line for line in board.stdout)
        work(desk, go("4SA8", "ALD", "signal"))
        assert any(
            "4SA8 departed" in line and "4SA8 in the section" in line for line in board.stdout
        )
        watchdog.cancel()
        board.kill()
