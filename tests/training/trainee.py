"""A trainee's desk in a process of its own: `python -m tests.training.trainee ROOM NAME HOW`.

It works two exercises, once the instructor has paused and resumed the class.
"""

import sys

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from desktop.files.settings import Settings
from desktop.training.classes.room import Room
from desktop.window.app import start_application
from desktop.window.main_window import MainWindow
from desktop.window.opening import new_practice_desk
from tests.support import TERRITORY
from tests.training.endless import agree_with_everything, follow_the_model


def wait_for(condition):
    while not condition():
        QTest.qWait(50)


def press(window, words):
    buttons = (each for each in window.findChildren(QPushButton) if each.isVisible())
    next(each for each in buttons if each.text().startswith(words)).click()


def work_through(runner, how):
    session = runner.session
    for news in list(session.callers.unrecorded):
        session.desk.actor.act(news)
    (follow_the_model if how == "well" else agree_with_everything)(session)
    runner.react()


if __name__ == "__main__":
    location, name, how = sys.argv[1:]
    app = start_application()
    sys.excepthook = sys.__excepthook__
    window = MainWindow(new_practice_desk(TERRITORY), Settings())
    window.show()
    room = window.training_room()
    room.join(Room(location), name)
    wait_for(lambda: room.runner)
    press(window, "Begin")
    wait_for(lambda: room.runner.held)
    wait_for(lambda: not room.runner.held)
    work_through(room.runner, how)
    press(window, "Next:")
    press(window, "Begin")
    work_through(room.runner, how)
    window.close()
