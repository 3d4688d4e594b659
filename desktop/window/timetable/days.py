"""The days that a timetable can be chosen or changed for."""

from datetime import datetime, timedelta

from desktop.desk.situation import Situation
from desktop.planning.day import midnight_of


def days_to_offer(
    situation: Situation, now: datetime, first: int, last: int
) -> list[tuple[str, str]]:
    times, names = situation.times, {-1: "Yesterday, ", 0: "Today, ", 1: "Tomorrow, "}
    today = times.local(now).date()
    return [
        (str(day), names.get(ahead, "") + times.date(midnight_of(day, times) + timedelta(hours=12)))
        for ahead in range(first, last + 1)
        for day in [today + timedelta(ahead)]
    ]
