"""Looking for the live copy of a record. One that cannot be looked at is not taken to be gone."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from desktop.desk.body import moved_to
from desktop.desk.safekeeping.bookmark import Bookmark
from desktop.files.settings import Settings
from desktop.record.errors import RecordEmpty, RecordError, RecordTooNew, RecordUnusable
from desktop.record.store import Record

_UNFINISHED = "a move to it was begun, and can still be finished"


class Found(NamedTuple):
    address: str
    unseen: str = ""
    """Why nobody can say whether it is live. Nothing if it has been seen to be."""


def is_worked(record: Record) -> bool:
    return not (record.is_backup or successor_of(record))


def successor_of(record: Record) -> str:
    last = record.entry(record.newest())
    return moved_to(last) if last else ""


def leads_from(copy: Record) -> list[str]:
    """Everywhere that this PC knows the record to have been."""
    bookmark = Bookmark.of(copy)
    leads = successor_of(copy), copy.origin, bookmark.address if bookmark else ""
    return list(filter(None, leads))


def is_a_stranger(copy: Record) -> bool:
    """It looks live, and this PC cannot say whether it is the original or was copied by hand."""
    return is_worked(copy) and not (
        leads_from(copy) or copy.address in Settings.load().live_records
    )


def look_for(copy: Record, besides: Iterable[str], also: Iterable[str] = ()) -> Found | None:
    """Follow the leads, and any seals that they end in. One that is seen to be live comes first."""
    waiting, tried, doubtful = [*leads_from(copy), *filter(None, also)], set(besides), None
    # These may be of other railways, so one that cannot be seen raises no doubt.
    guesses = [each for each in Settings.load().live_records if each not in waiting]
    waiting += guesses
    while waiting:
        if (lead := waiting.pop(0)) in tried:
            continue
        tried.add(lead)
        try:
            with Record(lead, read_only=True) as other:
                if not other.newest():
                    raise RecordEmpty(lead, _UNFINISHED)
                if other.identity != copy.identity or other.is_backup:
                    continue
                if not (further := successor_of(other)):
                    return Found(lead)
                if further == lead:
                    raise RecordEmpty(lead, _UNFINISHED)
                waiting.append(further)
        except RecordError as error:
            if not (lead in guesses or _is_gone(lead, error)):
                doubtful = doubtful or Found(lead, error.cause)
    return doubtful


def _is_gone(address: str, error: RecordError) -> bool:
    """It was there to be looked at and is no record, or its folder can be read and lacks it."""
    if not isinstance(error, RecordUnusable) or isinstance(error, (RecordEmpty, RecordTooNew)):
        return False
    return "://" not in address and os.access(Path(address).parent, os.R_OK | os.X_OK)
