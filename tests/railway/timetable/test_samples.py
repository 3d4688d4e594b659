"""Small files of each shape, with the right result of each in `samples/expected.toml`."""

import tomllib
from datetime import date
from pathlib import Path

import pytest

from desktop.files.reading import BadInput
from desktop.railway.network_file import load_network
from desktop.railway.timetable.importing.importer import Answers, import_timetable
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import hhmm

SAMPLES = Path(__file__).parent / "samples"
FEN = Routes(load_network(SAMPLES / "fen.toml"))
CASES = tomllib.loads((SAMPLES / "expected.toml").read_text("utf-8"))["case"]


def ends_of(train):
    first, last = train.calls[0], train.calls[-1]
    return f"{first.at} {hhmm(train.leaves)}, {last.at} {hhmm(last.times[0])}"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_it_gives_the_right_trains(case):
    answers = Answers(date.fromisoformat(case["flags"][1]) if "flags" in case else None)
    if "trains" not in case:
        with pytest.raises(BadInput, match="--date"):
            import_timetable(SAMPLES / case["file"], FEN, answers)
        return
    trains = import_timetable(SAMPLES / case["file"], FEN, answers).timetable.trains
    found = {each.id: ends_of(each) for each in trains}
    assert (found if isinstance(case["trains"], dict) else list(found.values())) == case["trains"]
    assert {each.id: each.after for each in trains if each.after} == case.get("after", {})
