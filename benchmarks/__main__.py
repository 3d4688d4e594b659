"""`python -m benchmarks [NAME...]`: each figure beside its baseline. It needs Linux."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.at_the_desk import behind_a_printout, confirm, form, frames, looking_back, memory
from benchmarks.centre import centre
from benchmarks.fresh_days import fresh_days
from benchmarks.large import large_record, warm
from benchmarks.planning import planning, replanning
from benchmarks.processes import idle, launch, verify
from desktop.files.log_file import start_log
from desktop.window.app import start_application

EVERY = {
    each.__name__: each
    for each in (
        launch,
        confirm,
        frames,
        form,
        behind_a_printout,
        looking_back,
        verify,
        idle,
        memory,
        centre,
        planning,
        fresh_days,
        replanning,
    )
}

if unknown := set(sys.argv[1:]) - set(EVERY):
    sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(EVERY)}")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
wanted = sys.argv[1:] or list(EVERY)
large = None if set(wanted) <= {"planning", "fresh_days", "replanning"} else large_record()
with TemporaryDirectory() as folder:
    os.environ["PILOTSTAFF_HOME"] = folder
    start_log()
    app = start_application()
    sys.excepthook = sys.__excepthook__
    print("| what | figure | baseline | target | |\n|---|---|---|---|---|")
    for name in wanted:
        if large:
            warm(large)
        EVERY[name](large, Path(folder))
