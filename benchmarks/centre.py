"""Ten desks on one PostgreSQL record, each in its own process and with its own section selected."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from random import Random

from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest

from benchmarks.large import traffic
from benchmarks.measuring import milliseconds, percentile, report, window_on
from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.record.store import Record
from desktop.window.app import start_application
from tests.cluster import Cluster, binaries
from tests.relay import Relay
from tests.support import PRACTICE


def centre(*_):
    if binaries() is None:
        print("| commit to repaint on another desk | not measured: no PostgreSQL | | | |")
        return
    cluster = Cluster().create()
    try:
        alone, together = (_delay(cluster.new_database(), watchers) for watchers in (1, 9))
        noticed, held_up = _notice_of_a_hang(cluster), _wait_behind_a_dead_link(cluster)
    finally:
        cluster.destroy()
    report("a hung link is shown", f"after {noticed:.1f} s", "", "5 s", noticed <= 5)
    report(
        "a write, behind a link dead in mid-entry", f"{held_up:.1f} s", "", "20 s", held_up <= 20
    )
    report(
        "commit to repaint on another desk, 10 desks",
        f"p99 {together:.0f} ms",
        f"2 desks {alone:.0f} ms",
        "50 ms",
        together <= 50,
    )


def _notice_of_a_hang(cluster):
    relay = Relay(cluster.new_database(), cluster.port)
    window = window_on(Desk.begin(Record(relay.url, create=True), PRACTICE))
    QTest.qWait(1500)
    relay.hung, began = True, time.monotonic()
    while not window.desk_screen.diagram.caution:
        QTest.qWait(10)
    taken = time.monotonic() - began
    window.close()
    relay.close()
    return taken


def _wait_behind_a_dead_link(cluster):
    relay = Relay(url := cluster.new_database(), cluster.port)
    stricken, other = (Desk.begin(Record(at, create=True), PRACTICE) for at in (relay.url, url))
    relay.fall_silent_in = b"INSERT INTO entries"
    with closing(relay), ThreadPoolExecutor() as background:
        background.submit(add_note, stricken.actor, "Lost")
        relay.silent.wait()
        return milliseconds(lambda: add_note(other.actor, "Heard")) / 1000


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
            desk.actor.act(order)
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
