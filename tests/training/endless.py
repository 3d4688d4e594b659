"""`python -m tests.training.endless 100`: made exercises, each played well and badly."""

import sys
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from desktop.drills.drill_file import with_placeholders
from desktop.files.bundled import RESOURCES
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.training.exercise_file import load_exercise
from desktop.training.making import make_exercise
from desktop.training.session import Mode, Session
from tests.planning.days import random_railway
from tests.support import PRACTICE, TERRITORY, VALLEY

_VALLEY_TIMETABLE = RESOURCES / "networks" / "valley-timetable.toml"
RAILWAYS = (
    (PRACTICE, None),
    (VALLEY, load_timetable(_VALLEY_TIMETABLE, Routes(VALLEY))[0]),
    (TERRITORY, None),
    (random_railway(Random(4), "staff-and-ticket", 5), None),
)


def agree_with_everything(session):
    for step in session.exercise.drill.steps[session.shown :]:
        if step.expect == "accepted":
            session.wait_for(step.action)
            session.desk.actor.act(with_placeholders(step.action, session.situation.state))
            session.catch_up()


def follow_the_model(session):
    while session.demonstrate():
        pass


def debriefs(seed, folder):
    """Of a trainee who follows the model answer, and of one who agrees with everything."""
    file = folder / f"{seed}.toml"
    make_exercise(*RAILWAYS[seed % len(RAILWAYS)], seed, 1 + seed % 3).save(file)
    for play in (follow_the_model, agree_with_everything):
        session = Session(load_exercise(file), Mode.GUIDED, "Trainee", folder=folder)
        with session.desk.record:
            play(session)
            yield session.debrief()


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        verdicts = Counter()
        for seed in range(int(sys.argv[1])):
            good, bad = debriefs(seed, Path(scratch))
            verdicts[good.verdict, bad.verdict] += 1
            if (good.verdict, bad.verdict) != ("PASS", "FAIL"):
                print(
                    seed, good.title, good.reason, good.unsafe, good.wrongly_confirmed, bad.reason
                )
    print(dict(verdicts))
    sys.exit(set(verdicts) != {("PASS", "FAIL")})
