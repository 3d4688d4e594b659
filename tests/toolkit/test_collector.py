import subprocess
import sys

# It is a process of its own, because the fault is a crash.
CHANGING_THEME = """
import gc, weakref
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget
from desktop.window.app import start_application
from desktop.toolkit.theme import apply_theme

class Busy(QWidget):
    def changeEvent(self, event):
        if event.type() == event.Type.StyleChange:
            self.work = [[] for _ in range(3000)]

app = start_application()
kept = [Busy() for _ in range(50)]
for each in kept:
    each.ensurePolished()
gc.collect()
gc.set_threshold(2000)
for _ in range(50):
    forgotten = QWidget()
    forgotten.cycle = forgotten
    forgotten.ensurePolished()
last = weakref.ref(forgotten)
del forgotten
apply_theme("light")
for _ in range(600):
    if last() is None:
        raise SystemExit(0)
    QTest.qWait(50)
raise SystemExit(1)
"""


def test_closed_windows_are_collected_but_not_while_qt_is_restyling_them():
    assert subprocess.run([sys.executable, "-c", CHANGING_THEME]).returncode == 0
