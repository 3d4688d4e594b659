"""A timetable as its file describes it. Times are minutes from the day's midnight."""

import re
from functools import lru_cache

from desktop.railway.line import Value

MOST_TRAINS = 5000
MOST_CALLS = 200_000
DAY = 24 * 60
LATEST = 3 * DAY


class Call(Value, frozen=True):
    at: str
    arrive: int | None = None
    depart: int | None = None

    @property
    def times(self) -> tuple[int, int]:
        """If only one is given, it stands for both."""
        arrive = self.depart if self.arrive is None else self.arrive
        assert arrive is not None
        return arrive, arrive if self.depart is None else self.depart


class BookedTrain(Value, frozen=True):
    id: str
    calls: tuple[Call, ...]
    priority: int = 1
    """What a minute of its lateness costs."""
    after: str = ""
    """The train whose vehicles form it."""

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def leaves(self) -> int:
        return self.calls[0].times[1]

    def moved(self, minutes: int) -> "BookedTrain":
        calls = (
            Call(each.at, *(t if t is None else t + minutes for t in (each.arrive, each.depart)))
            for each in self.calls
        )
        return BookedTrain(self.id, tuple(calls), self.priority, self.after)


class Closure(Value, frozen=True):
    """A spell for which a station is booked to be closed. With no times, it is the whole day."""

    at: str
    since: int = 0
    until: int = LATEST

    def covers(self, minute: int) -> bool:
        return self.since <= minute < self.until

    @property
    def in_words(self) -> str:
        since = f"from {hhmm(self.since)}" if self.since else ""
        until = f"until {hhmm(self.until)}" if self.until < LATEST else ""
        return f"{since} {until}".strip() or "all day"


class Timetable(Value, frozen=True):
    name: str
    trains: tuple[BookedTrain, ...]
    closures: tuple[Closure, ...] = ()


def hhmm(minute: int) -> str:
    """It goes on past 24:00."""
    return f"{minute // 60:02}:{minute % 60:02}"


@lru_cache(maxsize=LATEST)
def minute_of(text: str) -> int:
    """From `10:05`, `10.05` or `1005`."""
    found = re.fullmatch(r"([0-9]{1,2})[:.]?([0-5][0-9])(?::[0-5][0-9])?", text.strip())
    if found is None or (minute := 60 * int(found[1]) + int(found[2])) >= LATEST:
        raise ValueError(f'"{text[:40]}" is not a time from 00:00 to {hhmm(LATEST - 1)}')
    return minute
