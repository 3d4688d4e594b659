"""An exercise's clock, kept beside its record so that a board in another process can follow it."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

from desktop.desk.clock import Clock


def tell_the_time(record: Path, now: datetime) -> None:
    """A board is not worth stopping an exercise for."""
    scratch = Path(f"{record}.clock.part")
    with suppress(OSError):
        scratch.write_text(now.isoformat())
        scratch.replace(f"{record}.clock")


def clock_beside(record: Path) -> Clock | None:
    """None unless it is an exercise's record."""
    if (last := _read(record)) is None:
        return None
    heard = [last]

    def now() -> datetime:
        heard[0] = _read(record) or heard[0]
        return heard[0]

    return now


def _read(record: Path) -> datetime | None:
    try:
        told = datetime.fromisoformat(Path(f"{record}.clock").read_text())
    except (OSError, ValueError):
        return None
    return told if told.tzinfo else None
