"""Collecting Python's garbage only on the window's thread, and only between events.

Left to itself, Python collects on whichever thread is busy, and in the middle of anything. If that
destroys a closed dialog while Qt is going through its widgets, the desk crashes.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 1000


def collect_between_events(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=_MILLISECONDS)
    timer.timeout.connect(collect_what_is_due)
    timer.start()


def collect_what_is_due() -> None:
    """The oldest generation that Python would have collected by now."""
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    if due := [age for age, (count, most) in enumerate(counts) if count > most]:
        gc.collect(due[-1])
