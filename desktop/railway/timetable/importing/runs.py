"""From trains as a source lists them to a timetable for this railway."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from desktop.files.reading import BadInput
from desktop.railway.timetable.checks import LONGEST_ID, check_timetable
from desktop.railway.timetable.importing.forming import Formed, with_what_forms_them
from desktop.railway.timetable.importing.roles import UnderstoodSheet
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import BookedTrain, Call, Timetable

_NAMED_IN_A_NOTICE = 8


class Stop(NamedTuple):
    name: str
    place: str
    """Nothing if it is not on this railway."""
    arrive: int
    depart: int
    timed: bool = True
    """Otherwise its times are a guess, to be bettered by distance."""


class ImportedTrain(NamedTuple):
    name: str
    stops: Sequence[Stop]
    forms: str = ""
    formed_by: str = ""
    block: str = ""
    """Trains of one block are run by the same vehicles, one after another."""


class Imported(NamedTuple):
    timetable: Timetable
    notices: list[str]
    strangers: list[str]
    """The stops that were taken to be on another railway."""
    outlines: Sequence[UnderstoodSheet] = ()
    sheets: Sequence[str] = ()
    """Each of a workbook's that has trains, whether or not it was read."""
    for_one_day: bool = False
    """The source has other trains on other days."""


def as_timetable(
    source: str,
    name: str,
    runs: Iterable[ImportedTrain],
    routes: Routes,
    stops: Stops,
    notices: list[str],
) -> Imported:
    made, elsewhere, parted, renamed = [], [], [], []
    strangers: Counter[str] = Counter()
    taken: Counter[str] = Counter()
    for run in runs:
        parts = [part for part in _parts(run.stops, routes) if len(part) > 1]
        strangers.update(
            stop.name for stop in run.stops if not stop.place and (parts or len(run.stops) < 3)
        )
        if not parts:
            elsewhere.append(run.name)
            continue
        if len(parts) > 1:
            parted.append(run.name)
        number = _unused(run.name, taken)
        if number != run.name:
            renamed.append(number)
        train = BookedTrain(number, _calls(max(parts, key=len), routes))
        made.append(Formed(train, run.name, run.forms, run.formed_by, run.block))
    trains, unlinked = with_what_forms_them(made)
    hinted = [f"{each}{stops.hint(each)}" for each in list(strangers)[: _NAMED_IN_A_NOTICE + 1]]
    notices = [
        *notices,
        *some("Stops left out, as not on this railway (--stop)", hinted, len(strangers)),
        *some("Trains left out, with fewer than two stops on this railway", elsewhere),
        *some("Trains that leave this railway and come back, and keep their longest part", parted),
        *some("What these form, or are formed by, is no train that fits", unlinked),
        *some("Trains renamed, so that each has a number of its own", renamed),
    ]
    if not trains:
        raise BadInput(
            source, "", " ".join(["has no train on this railway.", *notices]).rstrip(".")
        )
    timetable = Timetable(name[:200], tuple(sorted(trains, key=lambda each: each.leaves)))
    return Imported(
        timetable, notices + check_timetable(timetable, routes, source), list(strangers)
    )


def some(what: str, names: Sequence[str], total: int = 0) -> list[str]:
    """A notice, if there is anything to give notice of."""
    more = (total or len(names)) - _NAMED_IN_A_NOTICE
    said = ", ".join(names[:_NAMED_IN_A_NOTICE]) + (f" and {more:,} more" if more > 0 else "")
    return [f"{what}: {said.removesuffix('.')}."] if names else []


def _parts(stops: Sequence[Stop], routes: Routes) -> Iterator[list[Stop]]:
    """Each stretch of a run that is on this railway."""
    part: list[Stop] = []
    for before, stop in zip((None, *stops), stops, strict=False):
        if before and stop.place and stop.place == before.place:
            part[-1] = part[-1]._replace(depart=stop.depart)
        elif stop.place:
            if part and not routes.connects(part[-1].place, stop.place):
                yield part
                part = []
            part.append(stop)
    yield part


def _calls(stops: list[Stop], routes: Routes) -> tuple[Call, ...]:
    calls, timed = [Call(stops[0].place, None, stops[0].depart)], 0
    for index, stop in enumerate(stops[1:], 1):
        if stop.timed or stop is stops[-1]:
            between = stops[timed + 1 : index]
            ends = (
                calls[-1],
                Call(stop.place, stop.arrive, None if stop is stops[-1] else stop.depart),
            )
            calls += [*_by_distance(between, ends, routes), ends[1]]
            timed = index
    return tuple(calls)


def _by_distance(stops: list[Stop], ends: tuple[Call, Call], routes: Routes) -> list[Call]:
    direct = stops and ends[0].at != ends[1].at
    passed = {each.place: each for each in routes.timings(BookedTrain("", ends))} if direct else {}
    known = all(stop.place in passed for stop in stops)
    timings = (passed[stop.place] if known else stop for stop in stops)
    return [Call(each.place, each.arrive, each.depart) for each in timings]


def _unused(name: str, taken: Counter[str]) -> str:
    """`taken` counts how often each has been asked for, so that none is tried twice."""
    found = stem = name if len(name) <= LONGEST_ID else name[-(LONGEST_ID - 6) :]
    while taken[found.casefold()]:
        taken[stem.casefold()] += 1
        found = f"{stem[: LONGEST_ID - 6]}-{taken[stem.casefold()]}"
    taken[found.casefold()] = 1
    return found
