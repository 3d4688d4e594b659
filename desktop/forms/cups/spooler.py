"""Printing through CUPS, and following the job until it has gone to the printer.

A stopped queue keeps a job, and would print it hours later. So one that is not printed soon is
taken back: an authority must never come out after it has been cancelled.
"""

import os
import re
import shutil
import subprocess
import threading
from time import monotonic
from typing import NamedTuple

from desktop.forms.cups.job_state import JobReport, JobState, report_on

PATIENCE_SECONDS = 60
PAPERS = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}
_POLL_SECONDS, _COMMAND_SECONDS = 0.25, 10
_ONE_OF_EACH = ("copies=1", "number-up=1")
"""Whatever the queue usually does. A second copy of a ticket would be a second authority."""


class NotPrinted(OSError):
    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


class PrintJob(NamedTuple):
    pdf: bytes
    title: str
    size: tuple[float, float]
    """Of its largest page."""
    on_stock: bool = False


def has_cups() -> bool:
    return all(map(shutil.which, ("lp", "lpstat", "cancel")))


def print_and_wait(job: PrintJob, printer: str, paper: str, withdrawn: threading.Event) -> str:
    """Gives the printer's name. With none named, it is the system's default."""
    printer = printer or _default_printer()
    queue = printer.partition("/")[0]  # An instance, such as Desk/draft, is a queue with options.
    _check_running(queue)
    options = [word for each in (*_ONE_OF_EACH, *_options(job, paper)) for word in ("-o", each)]
    said = _run("lp", "-d", printer, "-t", job.title, *options, data=job.pdf)
    if not (accepted := re.search(rf"{re.escape(queue)}-(\d+)", said, re.IGNORECASE)):
        raise NotPrinted(f"{printer} did not take it")
    try:
        ended = _wait_for(int(accepted[1]), queue, withdrawn)
    except NotPrinted as error:
        try:
            _run("cancel", accepted[0])
        except NotPrinted:
            left = f"job {accepted[0]} could not be taken back: destroy it if it prints"
            raise NotPrinted(f"{error.cause}, and {left}") from None
        raise
    if ended.state is JobState.CANCELLED:
        raise NotPrinted(f"it was cancelled at {printer}")
    if ended.state is JobState.ABORTED or "job-completed-with-errors" in ended.reasons:
        raise NotPrinted(f"{printer} gave the job up")
    return printer


def _options(job: PrintJob, paper: str) -> list[str]:
    fits = all(side <= room + 1 for side, room in zip(sorted(job.size), PAPERS[paper], strict=True))
    if not job.on_stock:
        return [
            f"media={paper}",
            "sides=one-sided",
            "print-scaling=none" if fits else "fit-to-page",
        ]
    width, height = sorted(job.size)
    known = (name for name, (w, h) in PAPERS.items() if abs(w - width) + abs(h - height) < 12)
    media = next(known, f"Custom.{width:.0f}x{height:.0f}")
    return [f"media={media}", "sides=one-sided", "print-scaling=none"]


def _wait_for(job: int, queue: str, withdrawn: threading.Event) -> JobReport:
    """Until the job has ended, well or badly."""
    give_up, server = monotonic() + PATIENCE_SECONDS, _run("lpstat", "-H").strip()
    while report := report_on(server, job):
        if report.state >= JobState.CANCELLED:
            return report
        _check_running(queue)
        if report.state is JobState.STOPPED:
            raise NotPrinted(f"{queue} has stopped the job")
        if monotonic() > give_up:
            raise NotPrinted(f"{queue} has not printed it in {PATIENCE_SECONDS} seconds")
        if withdrawn.wait(_POLL_SECONDS):
            raise NotPrinted("it was withdrawn while it waited")
    raise NotPrinted("the print service will not say what became of it")


def _default_printer() -> str:
    if found := re.search(r"destination: (\S+)", _run("lpstat", "-d")):
        return found[1]
    raise NotPrinted("this PC has no usual printer; choose one in Forms > Printer")


def _check_running(printer: str) -> None:
    state, *why = _run("lpstat", "-p", printer).splitlines() or [""]
    if " disabled " in state:
        reason = "".join(why[:1]).strip()
        raise NotPrinted(f"{printer} is stopped" + (f" ({reason})" if reason else ""))


def _run(*command: str, data: bytes = b"") -> str:
    # Its answers are read, so they must be in English. macOS heeds the locale only with SOFTWARE.
    english = os.environ | {"LC_ALL": "C", "LANG": "C", "SOFTWARE": "Pilotstaff"}
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            env=english,
            timeout=_COMMAND_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        raise NotPrinted("the print service is not answering") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rstrip(".").partition(": ")[2]
        raise NotPrinted(f"the print service says: {said or 'no'}")
    return done.stdout.decode(errors="replace")
