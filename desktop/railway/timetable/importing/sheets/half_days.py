"""Which half of the day, or which side of midnight, a train is in, going by its neighbours."""

from enum import Enum
from typing import NamedTuple

from desktop.railway.timetable.importing.runs import ImportedTrain
from desktop.railway.timetable.importing.sheets.timing import NOON
from desktop.railway.timetable.timetable import DAY

_HOUR = 60
_FAR_BACK, _LULL = 5 * _HOUR, 3 * _HOUR
_DAWN, _BREAKFAST, _EVENING, _NIGHT = (each * _HOUR for each in (5, 8, 18, 20))


class Start(NamedTuple):
    minute: int
    could_be_pm: bool
    """It is written as a 12-hour clock would have it, with no am or pm."""


class Verdict(Enum):
    AS_WRITTEN = ""
    AFTERNOON = "Times with no am or pm that are taken for the afternoon"
    AFTER_MIDNIGHT = "Trains that are taken to run after midnight"
    OUT_OF_ORDER = "Trains that are out of order, and taken for the morning; if not, add pm"
    AMBIGUOUS = "may be in the morning or the afternoon; use the 24-hour clock, or add am or pm"

    @property
    def adds(self) -> int:
        return {Verdict.AFTERNOON: NOON, Verdict.AFTER_MIDNIGHT: DAY}.get(self, 0)


def judged(start: Start, before: int, same_way: int, *, marked: bool) -> Verdict:
    """`before` is when the train before it left, and `same_way` the last from its own place.

    `marked` is whether the timetable says am or pm anywhere.
    """
    minute = start.minute
    if minute >= before - _FAR_BACK and not (start.could_be_pm and minute < same_way - _HOUR):
        return Verdict.AS_WRITTEN
    if before >= _NIGHT and (minute < _DAWN or (before >= DAY and minute + DAY < before + _LULL)):
        return Verdict.AFTER_MIDNIGHT
    if minute < _HOUR:
        return Verdict.AFTER_MIDNIGHT
    if not start.could_be_pm:
        return Verdict.AMBIGUOUS if minute < _DAWN and before > _BREAKFAST else Verdict.AS_WRITTEN
    unlikely_as_it_is = minute < _BREAKFAST or minute < max(before, same_way) - _FAR_BACK
    if marked and before < _NIGHT and unlikely_as_it_is:
        return Verdict.AFTERNOON
    if minute < _BREAKFAST < max(before, same_way):
        return Verdict.AMBIGUOUS
    return Verdict.OUT_OF_ORDER if minute < same_way - _HOUR else Verdict.AS_WRITTEN


def small_hours_of_a_night(trains: list[ImportedTrain]) -> list[int]:
    """Of a sheet that begins in the evening, has nothing by day, and runs on past midnight."""
    starts = {n: each.stops[0].depart for n, each in enumerate(trains) if _is_ours(each)}
    small = [n for n, minute in starts.items() if minute < _BREAKFAST]
    late = [minute for minute in starts.values() if minute >= _EVENING]
    if not (small and late) or len(small) + len(late) < len(starts) or min(starts) in small:
        return []
    return small if min(starts[n] for n in small) + DAY - max(late) <= _LULL else []


def _is_ours(train: ImportedTrain) -> bool:
    return bool(train.stops and train.stops[0].place)
