"""Ten desks on one PostgreSQL record, each in its own process and with its own section selected."""

import subprocess
import sys
import time
from itertools import islice
from random import Random

from PySide6.QtCore import QTimer

from benchmarks.large import traffic
from benchmarks.measuring import percentile, report, window_on
from desktop.desk.desk import Desk
from desktop.record.store import Record
from desktop.window.app import start_application
from tests.cluster import Cluster, binaries
from tests.support import PRACTICE


def centre(*_):
    if binaries() is None:
        print("| commit to repaint on another desk | not measured: no PostgreSQL | | | |")
        return
    cluster = Cluster()
    try:
        alone, together = (_delay(cluster.new_database(), watchers) for watchers in (1, 9))
    finally:
        cluster.destroy()
    report(
        "commit to repaint on another desk, 10 desks",
        f"p99 {together:.0f} ms",
        f"2 desks {alone:.0f} ms",
        "100 ms",
        together <= 100,
    )


def _delay(url, count):
    with Record(url, create=True) as record:
        desk, delays = Desk.begin(record, PRACTICE), []
        others = [
            subprocess.Popen(
                [sys.executable, "-m", "benchmarks.centre", url, section],
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
            for section in list(PRACTICE.sections)[:count]
        ]
        for other in others:
            other.stdout.readline()
        time.sleep(2)
        for order in islice(traffic(PRACTICE.sections["ALD-BRK"], Random(3)), 300):
            began = time.monotonic()
            desk.act(order)
            delays += [(float(other.stdout.readline()) - began) * 1000 for other in others]
            time.sleep(0.03)
    for other in others:
        other.kill()
        other.wait()
    return percentile(delays, 99)


if __name__ == "__main__":
    app = start_application()
    window = window_on(Desk(Record(sys.argv[1])))
    window.desk_screen.select(sys.argv[2])

    def repainted():
        app.processEvents()
        print(time.monotonic(), flush=True)

    window.desk_screen.link.changed.connect(lambda: QTimer.singleShot(0, repainted))
    repainted()
    app.exec()
