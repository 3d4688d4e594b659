"""Reading, checking and writing a timetable's TOML file."""

import json
from collections.abc import Iterator
from datetime import time
from pathlib import Path
from typing import Any

from msgspec import field

from desktop.files.reading import BadInput, convert, read_toml, take_format
from desktop.files.writing import write_atomically
from desktop.railway.line import Value
from desktop.railway.timetable.checks import check_timetable
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import (
    LATEST,
    BookedTrain,
    Call,
    Closure,
    Timetable,
    hhmm,
    minute_of,
)

FORMAT = 1


class _Call(Value, frozen=True):
    at: str
    arrive: Any = None
    depart: Any = None


class _Train(Value, frozen=True):
    id: str
    calls: tuple[_Call, ...]
    priority: int = 1
    after: str = ""


class _Closed(Value, frozen=True):
    at: str
    since: Any = field(default=None, name="from")
    until: Any = None


class _File(Value, frozen=True):
    trains: tuple[_Train, ...] = field(name="train")
    name: str = ""
    closed: tuple[_Closed, ...] = ()


def load_timetable(path: Path, routes: Routes) -> tuple[Timetable, list[str]]:
    """Also gives notices of what will not be planned as it is written."""
    table = read_toml(path)
    take_format(table, path, FORMAT)
    file = convert(table, _File, path)
    trains = (
        BookedTrain(each.id, tuple(_calls(each, path)), each.priority, each.after)
        for each in file.trains
    )
    timetable = Timetable(file.name or path.stem, tuple(trains), tuple(_closures(file, path)))
    return timetable, check_timetable(timetable, routes, path)


def save_timetable(timetable: Timetable, path: Path) -> None:
    lines = [f"format = {FORMAT}", _pair("name", timetable.name)]
    for closure in timetable.closures:
        lines += ["", "[[closed]]", _pair("at", closure.at)]
        lines += [_pair("from", hhmm(closure.since))] if closure.since else []
        lines += [_pair("until", hhmm(closure.until))] if closure.until < LATEST else []
    for train in timetable.trains:
        lines += ["", "[[train]]", _pair("id", train.id)]
        if train.priority != 1:
            lines.append(_pair("priority", train.priority))
        if train.after:
            lines.append(_pair("after", train.after))
        calls = (", ".join(_pair(*pair) for pair in as_written(c).items()) for c in train.calls)
        lines += ["calls = [", *(f"  {{ {call} }}," for call in calls), "]"]
    write_atomically(path, "\n".join([*lines, ""]).encode())


def as_written(call: Call) -> dict[str, str]:
    times = {"arrive": call.arrive, "depart": call.depart}
    return {"at": call.at} | {key: hhmm(each) for key, each in times.items() if each is not None}


def _pair(key: str, value: object) -> str:
    return f"{key} = {json.dumps(value, ensure_ascii=False)}"


def _calls(train: _Train, path: Path) -> Iterator[Call]:
    for number, call in enumerate(train.calls, 1):
        try:
            yield Call(call.at, _minute(call.arrive), _minute(call.depart))
        except ValueError as error:
            raise BadInput(path, f"train {train.id[:40]}, call {number}", str(error)) from None


def _closures(file: _File, path: Path) -> Iterator[Closure]:
    for number, each in enumerate(file.closed, 1):
        try:
            since, until = _minute(each.since), _minute(each.until)
        except ValueError as error:
            raise BadInput(path, f"closed {number}", str(error)) from None
        yield Closure(each.at, since or 0, LATEST if until is None else until)


def _minute(given: object) -> int | None:
    if isinstance(given, (str, time)):
        return minute_of(str(given))
    if given is not None:
        raise ValueError(f'{given} is not a time in quotes, such as "10:05"')
    return None
