"""An instructor and a class."""

import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QPlainTextEdit

from desktop.desk.desk import Desk
from desktop.record.errors import RecordError
from desktop.training.classes.room import CourseSet, Room, Task
from desktop.training.exercise_file import course, load_exercise
from desktop.training.results import results
from desktop.training.screens.dialogs import RoomDialog
from desktop.training.session import Mode
from tests.support import text_of

NAMES = [f"Trainee {each}" for each in range(1, 4)]


def cells(grid, column):
    rows = grid.grid.rows
    return {name: rows.shown(n).cells[column] for n, (name, _) in enumerate(rows.rows)}


@pytest.mark.soak
def test_an_instructor_and_three_trainees_each_in_a_process(controller, cluster, tmp_path):
    c, location = controller, cluster.new_database()
    c.menu("Training", "Exercises")
    room = c.window.training
    console, grid = room.console, room.console.grid
    console.setCurrentWidget(grid)
    c.click(grid.open)
    dialog = console.findChild(RoomDialog)
    c.type(dialog.location, location)
    c.click(dialog.go)
    c.wait_until(lambda: grid.link)
    trainees = [
        subprocess.Popen(
            [
                sys.executable,
                "-m",
                "tests.training.trainee",
                location,
                name,
                "badly" if name == NAMES[-1] else "well",
            ],
            env=os.environ | {"PILOTSTAFF_HOME": str(tmp_path / name)},
        )
        for name in NAMES
    ]

    def wait_for_all(state, column=6):
        c.wait_until(lambda: list(cells(grid, column).values()) == [state] * 3, seconds=120)

    try:
        wait_for_all("Waiting")
        console.setCurrentWidget(console.chooser)
        for row in (0, 5):
            console.chooser.titles.item(row).setSelected(True)
        c.click(console.chooser.set)
        wait_for_all("Working")
        console.results.refresh()
        assert "WORKING" in console.results.sittings.item(0).text()
        c.click(grid.pause)
        wait_for_all("Paused")

        grid.grid.selectRow(list(cells(grid, 0)).index(NAMES[0]))
        c.pick(grid.everyone, False)
        c.pick(grid.trouble, "Signal BC 7 fails")
        c.click(grid.inject)
        c.click(grid.board)
        assert room.board.title.startswith(NAMES[0]) and "One-way" in room.board.working[0]
        c.pick(grid.everyone, True)
        c.click(grid.resume)
        c.wait_until(lambda: all(each.poll() is not None for each in trainees), seconds=120)
    finally:
        for each in trainees:
            each.kill()
    assert [each.wait() for each in trainees] == [0] * 3
    c.wait_until(lambda: sum(bool(each.debrief) for each in results()[0]) == 6)
    c.wait_until(lambda: cells(grid, 6) == dict.fromkeys(NAMES, "PASS") | {NAMES[-1]: "FAIL"})
    assert cells(grid, 4) == dict.fromkeys(NAMES, "1") | {NAMES[-1]: "0"}
    injected = [
        each.trainee for each in results()[0] if "Injected" in text_of(each.pdf.read_bytes())
    ]
    assert injected == NAMES[:1] and len(results()[0]) == 6
    c.wait_until(lambda: "WT28" in " ".join(room.board.events))
    grid.grid.selectRow(list(cells(grid, 0)).index(NAMES[-1]))
    c.press(grid, "Mistakes")
    assert "What could have happened" in grid.findChild(QPlainTextEdit).toPlainText()


def test_a_trainee_who_comes_back_sits_again_and_both_sittings_are_kept(seat, desk_at, tmp_path):
    teacher, exercise = Room(tmp_path / "class.db", create=True), load_exercise(course()[0])
    teacher.say(
        "Instructor",
        [CourseSet(Mode.GUIDED, (Task("One", exercise.text, exercise.drill.network),))],
    )
    for attempt in range(2):
        c = seat(desk_at(tmp_path / f"{attempt}.db"))
        c.window.training_room().join(Room(tmp_path / "class.db"), "Late")
        c.wait_until(lambda c=c: c.window.training.runner)
        c.menu("Training", "Exercises")
        assert "in a class" in c.toast
        c.window.close()
    sent = {note.result.sitting for _, _, note in teacher.news() if getattr(note, "pdf", b"")}
    teacher.record.close()
    assert len(sent) == 2


def test_a_class_and_a_railway_are_never_taken_for_each_other(live, tmp_path):
    entries = live.record.newest()
    with pytest.raises(RecordError, match="not a class"):
        Room(live.record.address, create=True)
    with (
        Room(tmp_path / "class.db", create=True).record as record,
        pytest.raises(RecordError, match="holds a class"),
    ):
        Desk(record)
    assert live.record.newest() == entries
