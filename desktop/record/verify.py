"""Checking that no entry has been changed, removed or reordered."""

from collections.abc import Callable
from typing import NamedTuple

from desktop.record.entry import digest
from desktop.record.errors import RecordUnusable
from desktop.record.store import Record

Progress = Callable[[int, int], None]
"""Told how many entries are done, and of how many."""

_PROGRESS_EVERY = 10_000


class Landmark(NamedTuple):
    """An entry's number and hash, as a handover report printed them."""

    number: int
    hash: str


class Verdict(NamedTuple):
    sound: Landmark
    """The last entry that can be trusted."""
    fault: str = ""


def verify(
    record: Record, landmark: Landmark | None = None, progress: Progress | None = None
) -> Verdict:
    total = record.newest()
    number, previous = 0, ""

    def fault(what: str) -> Verdict:
        return Verdict(Landmark(number, previous), f"Entry {number + 1} {what}.")

    try:
        for entry in record.entries():
            if entry.number != number + 1:
                return fault(f"is missing: entry {entry.number} stands in its place")
            if entry.hash != digest(previous, entry):
                return fault("has been changed or moved: its hash does not match")
            if (
                landmark
                and entry.number == landmark.number
                and not entry.hash.startswith(landmark.hash)
            ):
                return fault("does not have the hash given: it, or an earlier one, was rewritten")
            number, previous = entry.number, entry.hash
            if progress and number % _PROGRESS_EVERY == 0:
                progress(number, total)
    except RecordUnusable as error:
        return fault(f"cannot be read: the record {error.cause}")
    if number < (landmark.number if landmark else 1):
        return fault("is missing: the end of the record has been cut off")
    return Verdict(Landmark(number, previous))
