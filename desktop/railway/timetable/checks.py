"""Everything that can be wrong with a timetable."""

from collections.abc import Iterator
from itertools import islice, pairwise

from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.checks import LONGEST_NAME
from desktop.railway.timetable.journeys import NoRoute, Routes
from desktop.railway.timetable.timetable import (
    LATEST,
    MOST_CALLS,
    MOST_TRAINS,
    BookedTrain,
    Closure,
    Timetable,
    hhmm,
)

LONGEST_ID = 40
HIGHEST_PRIORITY = 1000
MOST_CLOSURES = 200
_SLOWEST, _FASTEST = 4.0, 200.0
"""In km/h: a walk, and more than any single line allows."""
_SHORT_RUN, _MOST_QUERIES = 40, 8


def check_timetable(timetable: Timetable, routes: Routes, source: object) -> list[str]:
    """Refuses it, or gives notices of what will not be planned as it is written."""
    trains = timetable.trains
    for count, most, what in (
        (len(trains), MOST_TRAINS, "trains"),
        (sum(len(each.calls) for each in trains), MOST_CALLS, "calls"),
        (len(timetable.name), LONGEST_NAME, "characters in its name"),
        (len(timetable.closures), MOST_CLOSURES, "closures"),
    ):
        if count > most:
            raise BadInput(source, "", f"has {count:,} {what}; the limit is {most:,}")
    for number, closure in enumerate(timetable.closures, 1):
        if cause := _fault_in_closure(closure, timetable.closures[: number - 1], routes):
            raise BadInput(source, f"closed {number}", cause)
    by_id: dict[str, BookedTrain] = {}
    for train in trains:
        # The desk takes no account of capitals in a train's number.
        twice = by_id.setdefault(train.id.casefold(), train) is not train
        if cause := "is listed twice" if twice else fault_in(train, routes):
            raise BadInput(source, f"train {train.id[:LONGEST_ID]}", cause)
    formed: dict[str, str] = {}
    for train in (each for each in trains if each.after):
        other = formed.setdefault(train.after.casefold(), train.id)
        cause = f"{train.after} already forms {other}" if other != train.id else ""
        if cause := cause or _fault_in_forming(train, by_id, routes):
            raise BadInput(source, f"train {train.id}, after", cause)
    queries = [query for train in trains for query in islice(_impossible_runs(train, routes), 1)]
    if more := len(queries[_MOST_QUERIES:]):
        queries[_MOST_QUERIES:] = [f"The times of {more:,} more trains are as unlikely."]
    return queries + [notice for train in trains if (notice := _cut_short(train, routes))]


def fault_in(train: BookedTrain, routes: Routes) -> str:
    if not (0 < len(train.id) <= LONGEST_ID and train.id.isprintable()):
        return f"needs an id of 1 to {LONGEST_ID} ordinary characters"
    if not 1 <= train.priority <= HIGHEST_PRIORITY:
        return f"its priority must be from 1 to {HIGHEST_PRIORITY:,}"
    if len(train.calls) < 2:
        return "needs at least two calls"
    latest = 0
    for number, call in enumerate(train.calls, 1):
        if not routes.has(call.at):
            return f'call {number}: unknown place "{call.at}"{did_you_mean(call.at, routes.places)}'
        name = routes.network.name_of(call.at)
        if call.arrive is None and call.depart is None:
            return f"call {number}, at {name}, has no time"
        for minute in call.times:
            if not 0 <= minute < LATEST:
                return f"its time at {name} is not from 00:00 to {hhmm(LATEST - 1)}"
            if minute < latest:
                hint = "; after midnight, go on past 24:00" if latest - minute > 12 * 60 else ""
                return f"{hhmm(minute)} at {name} is earlier than {hhmm(latest)} before it{hint}"
            latest = minute
    try:
        routes.timings(train)
    except NoRoute as error:
        return str(error)
    return ""


def _fault_in_closure(closure: Closure, earlier: tuple[Closure, ...], routes: Routes) -> str:
    if not routes.has(closure.at):
        return f'unknown place "{closure.at}"{did_you_mean(closure.at, routes.places)}'
    name = routes.network.name_of(closure.at)
    if not routes.network.may_close(closure.at):
        return f"{name} is not a station that can be closed"
    if closure.until <= closure.since:
        return f"{name} opens at {hhmm(closure.until)}, which is not after it closes"
    same = (each for each in earlier if each.at == closure.at)
    if any(each.since <= closure.until and closure.since <= each.until for each in same):
        return f"{name} is closed already for some of that time"
    return ""


def _fault_in_forming(train: BookedTrain, by_id: dict[str, BookedTrain], routes: Routes) -> str:
    before, name = by_id.get(train.after.casefold()), routes.network.name_of
    if before is None:
        ids = [each.id for each in by_id.values()]
        return f'there is no train "{train.after[:LONGEST_ID]}"{did_you_mean(train.after, ids)}'
    end, start = before.calls[-1], train.calls[0]
    if end.at != start.at:
        return f"{before.id} ends at {name(end.at)}, and this starts at {name(start.at)}"
    if end.times[0] > train.leaves or before.leaves >= train.leaves:
        return (
            f"{before.id} arrives at {hhmm(end.times[0])}, and this leaves at {hhmm(train.leaves)}"
        )
    return ""


def _impossible_runs(train: BookedTrain, routes: Routes) -> Iterator[str]:
    """A minute is allowed for rounding, and a short run may be as slow as it likes."""
    for before, call in pairwise(train.calls):
        km, minutes = routes.km_between(before.at, call.at), call.times[0] - before.times[1]
        quick = km > _FASTEST * (minutes + 1) / 60
        if quick or (minutes > _SHORT_RUN and km < _SLOWEST * minutes / 60):
            start, end = map(routes.network.name_of, (before.at, call.at))
            run = f"{train.id} takes {minutes} min from {start} to {end}, which is {km:.1f} km"
            yield f"{run}. That is impossibly {'quick' if quick else 'slow'}: check its times."


def _cut_short(train: BookedTrain, routes: Routes) -> str:
    if not any(routes.is_halt(train.calls[end].at) for end in (0, -1)):
        return ""
    legs, name = routes.legs(train), routes.network.name_of
    if not legs:
        return f"{train.id} runs through no whole section, so it is not planned."
    run = f"{name(legs[0].origin)} to {name(legs[-1].destination)}"
    return f"{train.id} starts or ends at a halt, so it is planned only from {run}."
