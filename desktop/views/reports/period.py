"""A stretch of the record, by when things happened once corrections are counted."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from desktop.desk.clock import RailwayTime
from desktop.desk.desk import Desk
from desktop.files.reading import BadInput
from desktop.record.entry import Entry
from desktop.record.store import Query


class Period(NamedTuple):
    since: datetime
    until: datetime
    """All of this minute is in it."""

    @property
    def end(self) -> datetime:
        return self.until + timedelta(seconds=59)

    def holds(self, instant: datetime) -> bool:
        return self.since <= instant <= self.end


def period_typed(since: str, until: str, times: RailwayTime) -> Period:
    """On the railway's clock. A date alone is the whole of that day."""
    period = Period(_instant(since, times, time.min), _instant(until, times, time(23, 59)))
    if period.until < period.since:
        raise BadInput("The period", "", f"ends at {until}, which is before it begins at {since}")
    return period


def _instant(text: str, times: RailwayTime, otherwise: time) -> datetime:
    try:
        typed = datetime.fromisoformat(text.strip())
        if not 1970 < typed.year < 9000:
            raise ValueError
    except ValueError:
        cause = f'"{text[:40]}" is not a time such as 2026-05-02T09:30'
        raise BadInput("The period", "", cause) from None
    whole_day = len(text.strip()) <= len("2026-05-02")
    return times.instant(datetime.combine(typed, otherwise) if whole_day else typed)


def entries_in(desk: Desk, period: Period, limit: int | None = None) -> list[Entry]:
    """As they were stored, in the order that they were entered."""
    standing, record = desk.situation.ledger.standing, desk.record
    found = record.search(Query(since=period.since, until=period.end), limit, oldest_first=True)
    moved_in = (number for number, made in standing.retimed.items() if period.holds(made[-1].to))
    both = {*found, *filter(None, map(record.entry, moved_in))}
    return sorted(each for each in both if period.holds(standing.corrected(each).happened_at))
