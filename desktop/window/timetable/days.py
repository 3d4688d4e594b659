"""The days that a timetable can be chosen or changed for."""

from datetime import datetime, timedelta

from desktop.desk.situation import Situation
from desktop.planning.day import midnight_of, on_the_clock
from desktop.railway.timetable.timetable import Timetable

_NOON = 12 * 60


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


def is_last_night_s(timetable: Timetable, situation: Situation, now: datetime) -> bool:
    """A sheet that starts in the evening, chosen after midnight with some of it still to run."""
    yesterday = situation.times.local(now).date() - timedelta(1)
    minute, trains = on_the_clock(now, yesterday, situation.times), timetable.trains
    to_run = any(each.calls[-1].times[0] >= minute for each in trains)
    return to_run and all(each.leaves >= _NOON for each in trains)
