"""The mimic board."""

import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta
from threading import Timer

import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QPainter
from PySide6.QtTest import QTest

from desktop.desk.desk import Desk
from desktop.training.exercise_file import course, load_exercise
from desktop.training.screens import board as board_module
from desktop.training.screens.board import Board, pick_screen
from desktop.training.session import Mode, Session
from tests.support import ONE_WAY, PRACTICE, TWO_WAY, VALLEY, go, work


@pytest.fixture
def drawn(monkeypatch):
    """Everything that a board writes: its words, its height on screen, and its box."""
    written = []

    class Watching(QPainter):
        def drawText(self, where, *rest):
            text, metrics = rest[-1], self.fontMetrics()
            box = (
                QRectF(metrics.boundingRect(text)).translated(where)
                if len(rest) == 1
                else metrics.boundingRect(where.toRect(), int(rest[0]), text)
            )
            to_screen = self.worldTransform()
            written.append(
                (text, self.font().pixelSize() * to_screen.m22(), to_screen.mapRect(QRectF(box)))
            )
            super().drawText(where, *rest)

    monkeypatch.setattr(board_module, "QPainter", Watching)

    def look_at(board):
        written.clear()
        board.grab()
        return list(written)

    return look_at


def on_the_wall(controller):
    controller.window.board = board = Board(controller.screen.link)
    board.resize(1920, 1080)
    board.show()
    controller.settle()
    return board


@pytest.mark.parametrize("network", [PRACTICE, VALLEY], ids=lambda each: each.name)
def test_on_1080p_nothing_is_small_or_cut_off_and_all_is_shown_in_turn(
    seat, record, clock, network, drawn
):
    desk, sections = Desk.begin(record, network, clock), list(network.sections.values())
    for number, section in enumerate(sections):
        work(desk, f"report-unauthorised X{number}", section.id)
    board, seen = on_the_wall(seat(desk, sections[0].id)), []
    for board._turn in range(48):
        seen += drawn(board)
    assert min(height for _, height, _ in seen) >= 24 - 1e-6
    assert [
        text for text, _, box in seen if "…" in text or not QRectF(0, 0, 1920, 1080).contains(box)
    ] == []
    words = " ".join(text for text, _, _ in seen)
    assert all(each in words for each in (*board.working, *board.alarms))
    assert not any(each.id in words for each in sections)
    assert {place.name for line in network.lines for place in line.places} <= {
        text for text, _, _ in seen
    }


def test_trouble_comes_first_and_keeps_coming_back(seat, record, clock, drawn):
    desk = Desk.begin(record, PRACTICE, clock)
    work(desk, TWO_WAY)
    controller = seat(desk)
    board = on_the_wall(controller)
    board._turn = 3
    work(desk, "report-unauthorised X", "NOR-OYS")
    controller.settle()
    assert board._turn == 0 and board.working[0].startswith("Norcott – Oyster Quay")
    for board._turn in (0, 2, 4):
        assert "Oyster Quay" in [text for text, _, _ in drawn(board)]


def test_it_shows_one_line_a_graph_and_a_replay_and_owns_up_to_a_lost_record(
    seat, desk, monkeypatch
):
    monkeypatch.setattr(board_module, "CYCLE_SECONDS", 1)
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket')}; arrive 4SA8")
    c = seat(desk)
    c.menu("View", "Mimic board")
    board = c.window.board
    assert board.isFullScreen()

    def press(key):
        QTest.keyClick(board, key)
        c.settle()

    press(Qt.Key.Key_Right)
    assert [s for page in board.pages for row in page for s in row.schematic.spans] == [
        "ALD-BRK",
        "BRK-CAR",
    ]
    press(Qt.Key.Key_G)
    assert [each.label for each in board._graph.graph.trips] == ["4SA8"]
    press(Qt.Key.Key_R)
    press(Qt.Key.Key_Right)
    assert board.situation.entry.number == 2 and "half-staff" in board.events[0]
    press(Qt.Key.Key_C)
    c.wait_until(lambda: board.title == "Saltbush line")

    if sys.platform != "win32":  # There, an open file cannot be moved.
        path = desk.record.database.path
        away = path.rename(path.with_name("away"))
        c.wait_until(lambda: board.warnings)
        assert "NO CONTACT WITH THE RECORD. This picture is" in board.warnings[0]
        away.rename(path)
        c.wait_until(lambda: not board.warnings)


def test_with_the_projector_unplugged_the_board_opens_on_a_screen_that_exists(qapp):
    assert pick_screen(2, avoiding=qapp.primaryScreen()) is QGuiApplication.primaryScreen()


WATCHER = """
import sys
from desktop.cli.main import main
from desktop.training.screens.board import Board

refresh = Board.refresh

def telling(board):
    refresh(board)
    clock = board.situation.times.time(board.now)
    print(board.events[:1], board.working[0], "at", clock, flush=True)

Board.refresh = telling
main(["board", "--record", sys.argv[1]])
"""


@contextmanager
def board_in_another_process(location):
    command = [sys.executable, "-X", "utf8", "-c", WATCHER, location]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as board:
        watchdog = Timer(60, board.kill)
        watchdog.start()
        try:
            yield lambda *words: any(all(each in line for each in words) for line in board.stdout)
        finally:
            watchdog.cancel()
            board.kill()


def test_a_board_in_a_second_process_follows_the_desk(desk_at, location):
    desk = desk_at(location)
    with board_in_another_process(location) as shows:
        assert shows("Practice record opened")
        work(desk, go("4SA8", "ALD", "signal"))
        assert shows("4SA8 departed", "4SA8 in the section")


def test_it_follows_an_exercise_s_clock():
    session = Session(load_exercise(course()[0]), Mode.GUIDED, "Trainee")
    with session.desk.record, board_in_another_process(session.path) as shows:
        assert shows("at 06:04")
        session.run_for(timedelta(minutes=30))
        assert shows("at 06:34")
