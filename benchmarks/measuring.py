"""Timing, and a line of the table."""

import gc
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop
from PySide6.QtWidgets import QApplication

from desktop.files.settings import Settings
from desktop.window.main_window import MainWindow


def report(what, figure, baseline, target, met):
    print(
        f"| {what} | {figure} | {baseline} | {target} | {'met' if met else '**missed**'} |",
        flush=True,
    )


def milliseconds(work):
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) * 1000


def percentile(times, part):
    return sorted(times)[min(int(len(times) * part / 100), len(times) - 1)]


def resident_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def drain(link):
    """Return once the desk has answered and the window has been repainted."""
    while link.busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()


def window_on(desk):
    window = MainWindow(desk, Settings(), remember=False)
    window.resize(1920, 1080)
    window.show()
    gc.freeze()  # As the command does.
    drain(window.desk_screen.link)
    return window
