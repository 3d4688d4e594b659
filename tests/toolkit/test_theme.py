import subprocess
import sys

# It is a process of its own, because the fault is a crash.
CHANGING_THEME = """
import gc
from PySide6.QtWidgets import QApplication, QWidget
from desktop.toolkit.theme import apply_theme

class Busy(QWidget):
    def changeEvent(self, event):
        if event.type() == event.Type.StyleChange:
            self.work = [[] for _ in range(3000)]

app = QApplication([])
kept = [Busy() for _ in range(50)]
for each in kept:
    each.ensurePolished()
gc.collect()
gc.set_threshold(2000)
for _ in range(50):
    forgotten = QWidget()
    forgotten.cycle = forgotten
    forgotten.ensurePolished()
apply_theme("light")
assert gc.isenabled()
"""


def test_the_theme_changes_while_closed_windows_wait_to_be_collected():
    assert subprocess.run([sys.executable, "-c", CHANGING_THEME]).returncode == 0
