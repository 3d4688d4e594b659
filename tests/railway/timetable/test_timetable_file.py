import re

import pytest

from desktop.files.reading import BadInput
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import Timetable
from desktop.railway.timetable.timetable_file import load_timetable, save_timetable
from tests.planning.days import train
from tests.support import PRACTICE, VALLEY

ROUTES = Routes(VALLEY)
OUT = train("A", "ASH 10:00, DEN 10:23")


def through_a_file(tmp_path, *trains, routes=ROUTES):
    save_timetable(Timetable("Green “one”", trains), tmp_path / "t.toml")
    return load_timetable(tmp_path / "t.toml", routes)


def test_a_timetable_comes_back_as_it_was_saved(tmp_path):
    trains = OUT, train("B", "DEN 24:30, CHM 24:40/24:42, GOR 24:50", priority=3, after="A")
    assert through_a_file(tmp_path, *trains) == (Timetable("Green “one”", trains), [])


def test_a_place_that_is_passed_is_timed_by_distance():
    assert ROUTES.legs(OUT) == [
        ("ASH-CHM", "ASH", "CHM", 600, 613),
        ("CHM-DEN", "CHM", "DEN", 613, 623),
    ]


def test_a_run_that_ends_at_a_halt_is_cut_with_a_notice(tmp_path):
    _, (notice,) = through_a_file(tmp_path, train("A", "BEA 10:00, EAS 10:30"))
    assert notice.endswith("planned only from Chalk Mill to Dene.")


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (train("a", "ASH 11:00, CHM 11:10"), "train a: is listed twice"),
        (train("B", "ASH 11:00"), "at least two calls"),
        (train("B", "ASH 11:00, CHN 11:10"), 'unknown place "CHN"; did you mean "CHM"?'),
        (train("B", "ASH 23:50, CHM 00:10"), "after midnight, go on past 24:00"),
        (train("B", "ASH 11:00, CHM 11:10", priority=0), "priority"),
        (
            train("B", "ASH 11:00, CHM 11:10", after="A"),
            "A ends at Dene, and this starts at Ashcombe",
        ),
        (train("B", "DEN 10:20, CHM 10:30", after="A"), "A arrives at 10:23"),
        (train("B", "DEN 11:00, CHM 11:10", after="Z"), 'there is no train "Z"'),
    ],
)
def test_a_fault_is_refused_with_its_train(tmp_path, other, message):
    with pytest.raises(BadInput, match=re.escape(message)):
        through_a_file(tmp_path, OUT, other)


def test_a_train_cannot_jump_between_railways(tmp_path):
    with pytest.raises(BadInput, match="no line leads from Aldgrove to Darrin"):
        through_a_file(tmp_path, train("A", "ALD 10:00, DAR 11:00"), routes=Routes(PRACTICE))
