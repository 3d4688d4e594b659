"""Each trainee's results, kept as one JSON line a sitting, with the debrief's PDF beside them."""

from datetime import datetime
from pathlib import Path

import msgspec

from desktop.desk.clock import system_clock
from desktop.files.settings import data_folder
from desktop.files.writing import write_atomically
from desktop.forms.debrief import debrief_pdf
from desktop.rules.words import listed
from desktop.views.debrief import Debrief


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


def results() -> tuple[list[Result], str]:
    """By trainee, and then newest first; with a warning if any cannot be read."""
    path, found, damaged = _folder() / "results.jsonl", [], []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else (), 1):
        try:
            found += [msgspec.json.decode(line, type=Result)] if line.strip() else []
        except (msgspec.DecodeError, UnicodeDecodeError):
            damaged.append(str(number))
    found.sort(key=lambda each: (each.trainee.casefold(), -each.when.timestamp()))
    lines = (
        f"line{'s' * (len(damaged) > 1)} {listed(damaged[:10])}{' and more' * (len(damaged) > 10)}"
    )
    return found, f"Damaged results are not shown: see {lines} of {path}." if damaged else ""


def _folder() -> Path:
    return data_folder() / "training"
