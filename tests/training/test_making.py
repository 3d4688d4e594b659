"""Exercises made from a seed."""

import os

import pytest

from desktop.cli.main import main
from desktop.forms.debrief import debrief_pdf
from tests.support import pilotstaff, text_of
from tests.training.endless import debriefs


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.soak
def test_it_plays_to_a_pass_and_fails_a_trainee_who_agrees_with_everything(seed, tmp_path):
    good, bad = debriefs(seed, tmp_path)
    assert (good.verdict, bad.verdict) == ("PASS", "FAIL")
    assert len(good.caught) == len(bad.wrongly_confirmed) == 1 + seed % 3
    assert good.best.own_delay >= good.best.delay
    assert "The planner’s best" in text_of(debrief_pdf(good))


def test_the_same_seed_gives_the_same_exercise_in_any_process_and_it_plays_as_a_drill(tmp_path):
    made = []
    for folder, seed in (("a", 7), ("b", 7), ("c", 8)):
        file = tmp_path / folder / "day.toml"
        words = (
            "exercise",
            "make",
            "--network",
            "practice",
            "-o",
            file,
            "--seed",
            seed,
            "--level",
            3,
        )
        assert (
            pilotstaff(*words, env=os.environ | {"PYTHONHASHSEED": str(ord(folder))}).returncode
            == 0
        )
        made.append(file.read_text("utf-8"))
    assert made[0] == made[1] != made[2]
    assert main(["drill", "run", str(file)]) == 0


def test_a_timetable_with_nothing_to_work_is_refused(tmp_path, capsys):
    calls = '[{ at = "ASH", depart = "10:00" }, { at = "BEA", arrive = "10:05" }]'
    (file := tmp_path / "t.toml").write_text(f'format = 1\n[[train]]\nid = "A"\ncalls = {calls}\n')
    words = [
        "exercise",
        "make",
        "--network",
        "valley",
        "--timetable",
        str(file),
        "-o",
        str(tmp_path / "x.toml"),
    ]
    assert main(words) == 2 and "none of its trains" in capsys.readouterr().err
