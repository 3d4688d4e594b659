"""Kills a working desk at random moments, and checks that what it had acknowledged is all there.

`python -m tests.record.kill_at_random 1000` is the long run.
"""

import os
import signal
import sys
import time
from itertools import cycle
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from desktop.desk import desk as desk_module
from desktop.desk.desk import Desk
from desktop.drills.drill_file import load_drill
from desktop.files.bundled import RESOURCES
from desktop.record.store import Record
from desktop.record.verify import verify

DRILL = load_drill(RESOURCES / "drills" / "half-staff-whole-job.toml")
desk_module.SNAPSHOT_EVERY = 7  # So that some kills fall while a snapshot is being written.


def work_until_killed(path, report):
    desk = Desk.begin(Record(path, create=True), DRILL.network)
    for step in cycle(DRILL.steps):
        os.write(report, f"{desk.actor.act(step.action).entry.hash}\n".encode())


def acknowledged_before_a_kill(path, at_least, random):
    heard, report = os.pipe()
    if (child := os.fork()) == 0:
        work_until_killed(path, report)
    os.close(report)
    with os.fdopen(heard) as reports:
        hashes = [next(reports) for _ in range(at_least)]
        time.sleep(random.uniform(0, 0.03))
        os.kill(child, signal.SIGKILL)
        assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "the desk stopped by itself"
        return {line.strip() for line in (*hashes, *reports)}


def kill_ten_times(path, random):
    # The first run is killed while the record is being made, and the rest while it is worked.
    acknowledged = acknowledged_before_a_kill(path, 0, random)
    for _ in range(9):
        acknowledged |= acknowledged_before_a_kill(path, random.randint(1, 8), random)
    with Record(path) as record:
        assert verify(record).fault == ""
        assert acknowledged <= {entry.hash for entry in record.entries()}
    return len(acknowledged)


if __name__ == "__main__":
    kills, random = int(sys.argv[1]), Random(726)
    with TemporaryDirectory() as folder:
        checked = sum(kill_ten_times(Path(folder, f"{n}.db"), random) for n in range(kills // 10))
    print(f"{kills} kills: all {checked} acknowledged entries are in the record.")
