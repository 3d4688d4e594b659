"""Run by the installed Python, under Wine: works one train on a PostgreSQL record."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2]))

from PySide6.QtWidgets import QApplication

from desktop.files.settings import Settings
from desktop.window.app import start_application
from desktop.window.main_window import MainWindow
from desktop.window.opening import new_practice_desk
from tests.controller import Controller
from tests.support import ONE_WAY, PRACTICE, work

url, picture = sys.argv[1:]
app = start_application()
sys.excepthook = sys.__excepthook__
assert app.platformName() == "windows"
QApplication.setDoubleClickInterval(0)
desk = new_practice_desk(PRACTICE, url)
work(desk, f"{ONE_WAY}; train-at 4SA8 at=ALD")
window = MainWindow(desk, Settings(), remember=False)
window.resize(1366, 768)
window.show()
controller = Controller(window)
controller.screen.open_train("4SA8")
controller.record()
controller.menu("Forms", "Print the latest")
controller.wait_until(lambda: desk.situation.entry.kind == "delivery", seconds=90)
controller.record(2)
assert window.grab().save(picture)
controller.screen.open_train("4SA8")
controller.record()
controller.menu("View", "Train graph")
controller.wait_until(lambda: controller.screen.graph.graph.graph)
window.grab()
window.close()
