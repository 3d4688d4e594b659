"""One entry of the record, and the hash that chains it to the one before."""

from collections.abc import Sequence
from datetime import UTC, datetime
from hashlib import sha256
from typing import NamedTuple

import msgspec

_encode = msgspec.json.Encoder().encode


class Entry(NamedTuple):
    """A row of the `entries` table. The hash covers every other column."""

    number: int
    happened: str
    entered: str
    author: str
    kind: str
    section: str
    train: str
    forms: str
    """The forms that it issued, read back or closed, as `ticket-12`, with spaces between."""
    text: str
    body: str
    hash: str = ""

    @property
    def happened_at(self) -> datetime:
        return datetime.fromisoformat(self.happened)

    @property
    def entered_at(self) -> datetime:
        return datetime.fromisoformat(self.entered)

    def chained_to(self, previous_hash: str) -> "Entry":
        return self._replace(hash=digest(previous_hash, self))

    def follows(self, number: int, previous_hash: str) -> bool:
        return self.number == number + 1 and self.hash == digest(previous_hash, self)


def digest(previous_hash: str, row: Sequence[object]) -> str:
    """SHA-256 of a compact JSON array: the previous hash, then each column but the last."""
    return sha256(_encode((previous_hash, *row[:-1]))).hexdigest()


def stamp(instant: datetime) -> str:
    """An instant as it is stored: UTC to the second, so that text order is time order."""
    return instant.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")
