"""Putting one train's times in the order of travel, and on the 24-hour clock."""

from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from desktop.files.reading import BadInput
from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.importing.sheets.cells import Half, Time
from desktop.railway.timetable.importing.sheets.grid import TimeCell
from desktop.railway.timetable.timetable import DAY, hhmm

NOON = DAY // 2
_LONGEST_GAP = 10 * 60
"""Between two times of one train. A longer one is a slip, or a 12-hour clock."""
_LONGEST_GAP_IN_12_HOURS = 8 * 60


class Written(NamedTuple):
    entry: TimeCell
    time: Time


class Timed(NamedTuple):
    calls: list[tuple[TimeCell, int]]
    """In the order of travel, running on past 24:00."""
    settled: bool
    """Otherwise the sheet has a 12-hour clock, and does not say which half this train is in."""
    exchanged: list[str]
    """Where an arrival was written later than its departure."""


def timed(source: str, written: list[Written], below: Half, *, twelve_hours: bool) -> Timed:
    """`written` is in the order of the page, which the train may run up or down."""
    twelve_hours = twelve_hours and all(60 <= each.time.minute < NOON + 60 for each in written)
    span = NOON if twelve_hours else DAY
    stops = [list(group) for _, group in groupby(written, key=lambda each: each.entry.stop)]
    downward, upward = (
        [t for stop in way for t in _in_order(stop, span)] for way in (stops, stops[::-1])
    )
    order = min(downward, upward, key=lambda each: sum(_gaps(each, span)))
    gaps = _gaps(order, span)
    for gap, (before, after) in zip(gaps, pairwise(order), strict=True):
        if gap > (_LONGEST_GAP_IN_12_HOURS if twelve_hours else _LONGEST_GAP):
            clock = "" if twelve_hours else "; use the 24-hour clock, or add am or pm"
            cause = f'"{after.entry.text}" cannot follow {hhmm(before.time.minute)}{clock}'
            raise BadInput(source, after.entry.where, cause)
    elapsed = list(accumulate(gaps, initial=0))
    start = (
        _start(order, elapsed, written[0], below) if twelve_hours else _on_24_hours(order[0].time)
    )
    calls = [
        (each.entry, (order[0].time.minute if start is None else start) + on)
        for each, on in zip(order, elapsed, strict=True)
    ]
    exchanged = [
        after.entry.where
        for gap, (before, after) in zip(gaps, pairwise(order), strict=True)
        if order is downward
        and gap
        and before.entry.stop == after.entry.stop
        and roles.is_departure(before.entry.side)
        and roles.is_arrival(after.entry.side)
    ]
    return Timed(calls, start is not None, exchanged)


def _in_order(stop: list[Written], span: int) -> list[Written]:
    """At one place the arrival is the earlier, whichever is written first."""
    return min(stop, stop[::-1], key=lambda each: sum(_gaps(each, span)))


def _gaps(order: list[Written], span: int) -> list[int]:
    return [_gap(before.time, after.time, span) for before, after in pairwise(order)]


def _gap(before: Time, after: Time, span: int) -> int:
    if span == DAY or (before.half and after.half):
        return (_on_24_hours(after) - _on_24_hours(before)) % DAY
    return (after.minute - before.minute) % span


def _on_24_hours(time: Time) -> int:
    if not time.half or time.minute >= NOON + 60:
        return time.minute
    return time.minute % NOON + (NOON if time.half == "pm" else 0)


def _start(order: list[Written], elapsed: list[int], top: Written, below: Half) -> int | None:
    """A cell's own am or pm is surest. One over or under a column is for the train's start."""
    for each, on in zip(order, elapsed, strict=True):
        if each.time.half:
            return (_on_24_hours(each.time) - on) % DAY
    upward = order[0].entry.stop != top.entry.stop
    if half := (below if upward else "") or top.entry.half:
        return _on_24_hours(Time(order[0].time.minute, half))
    for each, on in zip(order, elapsed, strict=True):
        if half := each.entry.half or (below if each is order[-1] else ""):
            return (_on_24_hours(Time(each.time.minute, half)) - on) % DAY
    return None
