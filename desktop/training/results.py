"""Every sitting, kept as JSON lines, with each debrief's PDF beside them.

A sitting gets a line when it begins and another when it ends, so one that is cut off still counts.
"""

import codecs
import csv
import io
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Annotated

import msgspec

from desktop.desk.clock import system_clock
from desktop.desk.situation import Situation
from desktop.files.settings import data_folder
from desktop.files.writing import write_atomically
from desktop.record.entry import stamp
from desktop.rules.words import counted, listed
from desktop.training.session import Session
from desktop.views.debrief import Debrief, Showing, Slip
from desktop.views.reports.export import as_text_cell


class Result(msgspec.Struct, frozen=True):
    trainee: str
    exercise: str
    mode: str
    when: Annotated[datetime, msgspec.Meta(tz=True)]
    passed: bool
    reason: str
    debrief: str
    """The name of its PDF; nothing if it never reached an end."""
    sitting: str = ""
    abandoned: bool = False
    rules: dict[str, Showing] = {}
    caught: int = 0
    mistakes: int = 0
    delay: int | None = None
    best_delay: int | None = None
    slips: tuple[str, ...] = ()
    """Each mistake, in words."""

    @property
    def pdf(self) -> Path:
        return _folder() / Path(self.debrief).name

    @property
    def verdict(self) -> str:
        return "PASS" if self.passed else "ABANDONED" if self.abandoned else "FAIL"


def so_far(session: Session) -> Result:
    """What stands if the sitting goes no further."""
    marking = session.marking
    mistakes = len(marking.mistakes)
    may_be_forgiven = len(marking.false_alarms[:1])
    made = f", after {counted(mistakes, 'mistake')}" if mistakes else ""
    return Result(
        session.trainee,
        session.exercise.drill.title,
        str(session.mode),
        system_clock(),
        passed=False,
        reason=f"It was never finished{made}.",
        debrief="",
        sitting=session.sitting,
        abandoned=mistakes == may_be_forgiven,
        rules=marking.by_rule(),
        caught=len(marking.caught),
        mistakes=mistakes,
        slips=_in_words(session.situation, marking.mistakes),
    )


def result_of(debrief: Debrief, sitting: str = "") -> Result:
    now, best = system_clock(), debrief.best
    mistakes = [slip for each in debrief.slips.values() for slip in each]
    return Result(
        debrief.trainee,
        debrief.title,
        str(debrief.mode),
        now,
        debrief.passed,
        debrief.reason,
        f"debrief-{now:%Y%m%d-%H%M%S-%f}.pdf",
        sitting,
        debrief.abandoned,
        dict(debrief.rules),
        len(debrief.caught),
        len(mistakes),
        best.own_delay if best else None,
        best.delay if best else None,
        _in_words(debrief.situation, mistakes),
    )


def _in_words(situation: Situation, slips: list[Slip]) -> tuple[str, ...]:
    return tuple(each.in_words(situation.times) for each in sorted(slips))


def keep(result: Result, pdf: bytes = b"") -> None:
    if pdf:
        write_atomically(result.pdf, pdf)
    _folder().mkdir(parents=True, exist_ok=True)
    with (_folder() / "results.jsonl").open("ab") as file:
        # A line of its own, even if a crash left the last one unfinished.
        file.write(b"\n" + msgspec.json.encode(result))


def results() -> tuple[list[Result], str]:
    """By trainee, and then newest first; with a warning if any cannot be read."""
    path, latest, damaged = _folder() / "results.jsonl", dict[str, Result](), []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else (), 1):
        try:
            if line.strip():
                result = msgspec.json.decode(line, type=Result)
                key = result.sitting or str(number)
                latest[key] = max(result, latest.get(key, result), key=lambda each: each.when)
        except (msgspec.DecodeError, UnicodeDecodeError):
            damaged.append(str(number))
    found = sorted(
        latest.values(), key=lambda each: (each.trainee.casefold(), -each.when.timestamp())
    )
    named = [*damaged[:10], "more"] if damaged[10:] else damaged
    lines = f"{'lines' if damaged[1:] else 'line'} {listed(named)}"
    return found, f"Damaged results are not shown: see {lines} of {path}." if damaged else ""


def as_csv(kept: Iterable[Result]) -> bytes:
    writer = csv.writer(text := io.StringIO())
    writer.writerow(
        (
            "trainee",
            "when",
            "exercise",
            "mode",
            "verdict",
            "reason",
            "caught",
            "mistakes",
            "delay",
            "best_delay",
            "rules_broken",
        )
    )
    for each in kept:
        words = (
            each.trainee,
            stamp(each.when),
            each.exercise,
            each.mode,
            each.verdict,
            each.reason,
        )
        broken = " ".join(rule for rule, showing in each.rules.items() if showing.broken)
        writer.writerow(
            (
                *map(as_text_cell, words),
                each.caught,
                each.mistakes,
                each.delay,
                each.best_delay,
                broken,
            )
        )
    return codecs.BOM_UTF8 + text.getvalue().encode()


def _folder() -> Path:
    return data_folder() / "training"
