"""Kills a working desk at 100 random moments, printing each entry that it had acknowledged."""

import os
import signal
import sys
import time
from itertools import cycle
from pathlib import Path
from random import Random

from desktop.desk import desk as desk_module
from desktop.desk.desk import Desk
from desktop.desk.drill_file import load_drill
from desktop.railway.bundled import RESOURCES
from desktop.record.store import Record

DRILL = load_drill(RESOURCES / "drills" / "half-staff-whole-job.toml")
desk_module.SNAPSHOT_EVERY = 7  # So that some kills fall while a snapshot is being written.


def work_until_killed(path, busy):
    desk = Desk.begin(Record(path, create=True), DRILL.network)
    for step in cycle(DRILL.steps):
        entry = desk.act(step.action).entry
        os.write(1, f"{path.name} {entry.number} {entry.hash}\n".encode())
        os.write(busy, b".")


random = Random(726)
for run in range(100):
    heard, busy = os.pipe()
    if (child := os.fork()) == 0:
        work_until_killed(Path(sys.argv[1]) / f"{run // 10}.db", busy)
    os.close(busy)
    # Each record's first run is killed while it is being made, and the rest while it is worked.
    for _ in range(random.randint(1, 8) if run % 10 else 0):
        os.read(heard, 1)
    time.sleep(random.uniform(0, 0.03))
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    os.close(heard)
