"""Checking that no entry has been changed, removed or reordered."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from desktop.record.entry import Entry, digest
from desktop.record.errors import RecordUnusable
from desktop.record.store import Record

Progress = Callable[[int, int], None]
"""Told how much is done, and of how much. It may raise an error to stop the work."""

_PROGRESS_EVERY = 1000


class Landmark(NamedTuple):
    """An entry's number and hash, as a handover report printed them."""

    number: int
    hash: str


class Verdict(NamedTuple):
    sound: Landmark
    """The last entry that can be trusted."""
    fault: str = ""


def each_entry(record: Record, progress: Progress | None) -> Iterator[Entry]:
    total = record.newest()
    for entry in record.entries():
        yield entry
        if progress and entry.number % _PROGRESS_EVERY == 0:
            progress(entry.number, total)


def verify(
    record: Record, landmark: Landmark | None = None, progress: Progress | None = None
) -> Verdict:
    number, previous = 0, ""

    def fault(what: str) -> Verdict:
        return Verdict(Landmark(number, previous), f"Entry {number + 1} {what}.")

    try:
        for entry in each_entry(record, progress):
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
    except RecordUnusable as error:
        return fault(f"cannot be read: the record {error.cause}")
    if number < (landmark.number if landmark else 1):
        return fault("is missing: the end of the record has been cut off")
    return Verdict(Landmark(number, previous))
