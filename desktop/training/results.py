"""Each trainee's results, kept as one JSON line a sitting, with the debrief's PDF beside them."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec

from desktop.desk.clock import system_clock
from desktop.desk.debrief import Debrief
from desktop.desk.settings import data_folder
from desktop.forms.debrief import debrief_pdf
from desktop.railway.writing import write_atomically


class Result(msgspec.Struct, frozen=True):
    trainee: str
    exercise: str
    mode: str
    when: datetime
    passed: bool
    reason: str
    debrief: str

    @property
    def pdf(self) -> Path:
        return _folder() / self.debrief


def keep_result(debrief: Debrief) -> Result:
    now = system_clock()
    result = Result(
        debrief.trainee,
        debrief.title,
        debrief.mode,
        now,
        debrief.passed,
        debrief.reason,
        f"debrief-{now:%Y%m%d-%H%M%S-%f}.pdf",
    )
    write_atomically(result.pdf, debrief_pdf(debrief))
    with (_folder() / "results.jsonl").open("ab") as file:
        # A line of its own, even if a crash left the last one unfinished.
        file.write(b"\n" + msgspec.json.encode(result))
    return result


def results() -> list[Result]:
    """By trainee, and then newest first."""
    path, found = _folder() / "results.jsonl", []
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(msgspec.DecodeError, UnicodeDecodeError):
            found.append(msgspec.json.decode(line, type=Result))
    return sorted(found, key=lambda each: (each.trainee.casefold(), -each.when.timestamp()))


def _folder() -> Path:
    return data_folder() / "training"
