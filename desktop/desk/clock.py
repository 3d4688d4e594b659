"""Time as the railway tells it. Instants are UTC; people see the railway's zone, never the PC's."""

import math
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from datetime import time as time_of_day
from zoneinfo import ZoneInfo

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


class SetClock:
    """A clock that moves only when it is told to, for drills and exercises."""

    def __init__(self, now: datetime) -> None:
        self.now = now

    def __call__(self) -> datetime:
        return self.now


class RailwayTime:
    def __init__(self, timezone: str) -> None:
        self.zone = ZoneInfo(timezone)

    def local(self, instant: datetime) -> datetime:
        return instant.astimezone(self.zone)

    def time(self, instant: datetime) -> str:
        """24-hour, naming the zone only in the hour that happens twice."""
        local = self.local(instant)
        twice = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
        return f"{local:%H:%M %Z}" if twice else f"{local:%H:%M}"

    def date(self, instant: datetime) -> str:
        local = self.local(instant)
        return f"{_DAYS[local.weekday()]} {local.day} {_MONTHS[local.month - 1]} {local.year}"

    def brief(self, instant: datetime) -> str:
        local = self.local(instant)
        return f"{local.day} {_MONTHS[local.month - 1]} {self.time(instant)}"

    def full(self, instant: datetime) -> str:
        return f"{self.local(instant):%H:%M %Z}, {self.date(instant)}"

    def ticks(self, start: datetime, end: datetime, most: int) -> list[datetime]:
        """Round times on the railway's clock, for an axis."""
        minutes = (end - start).total_seconds() / 60
        steps = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
        step = 60 * next(
            (each for each in steps if minutes / each <= most),
            1440 * (int(minutes / 1440 / most) + 1),
        )
        offset = (self.local(start).utcoffset() or timedelta()).total_seconds()
        first = math.ceil((start.timestamp() + offset) / step) * step - int(offset)
        return [
            datetime.fromtimestamp(each, UTC)
            for each in range(first, int(end.timestamp()) + 1, step)
        ]

    def instant(self, wall: datetime) -> datetime:
        """A time with no zone is taken as the railway's."""
        return (wall if wall.tzinfo else wall.replace(tzinfo=self.zone)).astimezone(UTC)

    def next_occurrence(self, wall: time_of_day, after: datetime) -> datetime:
        found = min(each for each in self._occurrences(wall, after) if each >= after)
        self._check_not_skipped(wall, after, found)
        return found

    def last_occurrence(self, wall: time_of_day, before: datetime) -> datetime:
        found = max(each for each in self._occurrences(wall, before) if each <= before)
        self._check_not_skipped(wall, found, before)
        return found

    def nearest_occurrence(self, wall: time_of_day, near: datetime) -> datetime:
        found = min(self._occurrences(wall, near), key=lambda each: abs(each - near))
        self._check_not_skipped(wall, near - abs(found - near), near + abs(found - near))
        return found

    def _check_not_skipped(self, wall: time_of_day, start: datetime, end: datetime) -> None:
        """A time that the clocks jumped over is a mistake, and must not be put on another day."""
        first, last = (self.local(each).replace(tzinfo=None) for each in (start, end))
        for days in range(3):
            meant = datetime.combine(first.date() + timedelta(days), wall)
            if first < meant < last and self.local(self.instant(meant)).time() != wall:
                raise ValueError(
                    f"There was no {wall:%H:%M} on {self.date(self.instant(meant))}: "
                    "the clocks went forward."
                )

    def _occurrences(self, wall: time_of_day, near: datetime) -> list[datetime]:
        """A time of day happens twice when the clocks go back, and not at all when they go on."""
        today = self.local(near).date()
        candidates = (
            self.instant(datetime.combine(today + timedelta(days), wall.replace(fold=fold)))
            for days in range(-2, 3)
            for fold in (0, 1)
        )
        return [each for each in candidates if self.local(each).time() == wall]


def time_typed(
    text: str, times: RailwayTime, now: datetime, *, minutes_alone: bool = False
) -> datetime | None:
    """When something happened, from `23:40` or `2340`; None if nothing was typed.

    With `minutes_alone`, `40` is the last time that it was forty minutes past the hour.
    """
    if not text.strip():
        return None
    if minutes_alone and re.fullmatch(r"[0-5]?[0-9]", text.strip()):
        ago = timedelta(minutes=(times.local(now).minute - int(text)) % 60)
        return now.replace(second=0, microsecond=0) - ago
    match = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.]?([0-5][0-9])", text.strip())
    if match is None:
        raise ValueError("Give the time as HH:MM, on the 24-hour clock.")
    return times.last_occurrence(time_of_day(int(match[1]), int(match[2])), now)


def duration(span: timedelta) -> str:
    # A clock that has been set back must not give a report a negative age.
    minutes = max(0, int(span.total_seconds() // 60))
    if minutes < 60:
        return f"{minutes} min"
    if minutes < 48 * 60:
        return f"{minutes // 60} h {minutes % 60:02} min"
    return f"{minutes // (24 * 60)} days"


# Spelled out, because strftime would follow the PC's language.
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
