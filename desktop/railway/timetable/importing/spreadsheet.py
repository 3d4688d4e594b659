"""A timetable as people type it."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from pathlib import Path

from desktop.files.reading import BadInput
from desktop.railway.importing.table import Kind, Table
from desktop.railway.timetable.importing.cells import Style, read_cell
from desktop.railway.timetable.importing.layouts import Block, Entry, Listed, blocks_in, stop_named
from desktop.railway.timetable.importing.runs import (
    Imported,
    ImportedTrain,
    Stop,
    as_timetable,
    some,
)
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import DAY, MOST_TRAINS, hhmm

_WIDEST = 2 * MOST_TRAINS + 20
_LONGEST_GAP = 10 * 60
"""Between two times of one train. A longer one is a slip, or a 12-hour clock."""
_ONE_IN_THE_AFTERNOON = 13 * 60


def kind_of_table(stops: Stops) -> Kind:
    def likeness(cells: Sequence[str]) -> int:
        times = sum(
            bool((cell := read_cell(each, "10:05")) and cell.minutes) for each in cells[:40]
        )
        return min(times, 3) + (
            9 if len(cells) > 1 and any(stops.knows(stop_named(c)) for c in cells[:40]) else 0
        )

    return Kind(likeness, _WIDEST)


def from_spreadsheet(table: Table, routes: Routes, stops: Stops) -> Imported:
    if any(len(row.cells) >= _WIDEST for row in table.rows):
        raise BadInput(table.source, "", f"has more than the limit of {MOST_TRAINS:,} trains")
    blocks, style = blocks_in(table.rows, stops)
    if sum(map(len, blocks)) > MOST_TRAINS:
        raise BadInput(table.source, "", f"has more than the limit of {MOST_TRAINS:,} trains")
    if not any(blocks):
        cause = "has no row or column of this railway’s places with times beside them"
        raise BadInput(table.source, "", cause)
    reader = _Reader(table.source, style, stops)
    runs = [run for block in blocks for run in reader.runs_in(block)]
    reader.check_the_clock()
    notices = [
        *filter(None, [table.notice]),
        *some("Footnotes were passed over, so every train is taken to run", sorted(reader.notes)),
        *some("Trains with no number are named by their time", reader.unnamed),
        *some("Columns or rows left out, as having no train’s number", reader.passed_over),
    ]
    first = table.rows[0].cells
    title = first[0] if len(first) == 1 else Path(table.source).stem
    return as_timetable(table.source, title, runs, routes, stops, notices)


class _Reader:
    def __init__(self, source: str, style: Style, stops: Stops) -> None:
        self._source, self._style, self._stops = source, style, stops
        self._places: dict[str, str] = {}
        self._latest = 0
        self._went_back = ""
        self.notes: set[str] = set()
        self.unnamed: list[str] = []
        self.passed_over: list[str] = []

    def runs_in(self, block: Block) -> Iterator[ImportedTrain]:
        """Trains are listed in order, so one that starts much earlier starts after midnight."""
        before, numbered = 0, sum(bool(each.name) for each in block) * 2 > len(block)
        for train in block:
            if numbered and not train.name and not self._all_times(train):
                self.passed_over.append(train.entries[0].where)
                continue
            if not (times := self._times(train)):
                continue
            start = times[0][1]
            if start < before - 5 * 60:
                self._went_back = self._went_back or (
                    times[0][0].where if start < 8 * 60 < before else ""
                )
            overnight = DAY if start < 5 * 60 and before >= 20 * 60 else 0
            before = start + overnight
            name = train.name or hhmm(before).replace(":", "")
            if not train.name:
                self.unnamed.append(name)
            stops = (
                Stop(e.stop, self._place(e.stop), t + overnight, t + overnight) for e, t in times
            )
            yield ImportedTrain(name, list(stops))

    def check_the_clock(self) -> None:
        if self._went_back and 11 * 60 <= self._latest < _ONE_IN_THE_AFTERNOON:
            cause = "may be in the morning or the afternoon; use the 24-hour clock, or add am or pm"
            raise BadInput(self._source, self._went_back, cause)

    def _all_times(self, train: Listed) -> bool:
        """A column of distances may look like times, but starts from nought."""
        cells = [read_cell(each.text, self._style, strictly=True) for each in train.entries]
        return all(
            each and 0 not in each.minutes for each in cells if each != read_cell("", self._style)
        )

    def _place(self, stop: str) -> str:
        if stop not in self._places:
            self._places[stop] = self._stops.place(stop)
        return self._places[stop]

    def _times(self, train: Listed) -> list[tuple[Entry, int]]:
        """In the order of travel, which may be up the page, and running on past 24:00."""
        cells = []
        for entry in (each for each in train.entries if each.text):
            if (cell := read_cell(entry.text, self._style)) is None:
                cause = f'"{entry.text[:40]}" is not a time, or a passing mark such as |'
                raise BadInput(self._source, entry.where, cause)
            self.notes.update(cell.notes)
            self._latest = max(self._latest, *cell.minutes, 0)
            cells.append([(entry, minute) for minute in cell.minutes])
        # A station's arrival is above its departure, even for a train that is read upwards.
        stops = [
            [t for cell in group for t in cell]
            for _, group in groupby(filter(None, cells), key=lambda c: c[0][0].stop)
        ]
        orders = (
            [time for stop in stops for time in stop],
            [time for stop in stops[::-1] for time in stop],
            [time for stop in stops[::-1] for time in stop[::-1]],
        )
        times = min(orders, key=lambda order: sum(_gaps(order)))
        for gap, ((_, before), (entry, _)) in zip(_gaps(times), pairwise(times), strict=True):
            if gap > _LONGEST_GAP:
                cause = (
                    f'"{entry.text}" cannot follow {hhmm(before)}; times are on the 24-hour clock'
                )
                raise BadInput(self._source, entry.where, cause)
        minutes = accumulate(_gaps(times), initial=times[0][1]) if times else ()
        return [(entry, minute) for (entry, _), minute in zip(times, minutes, strict=True)]


def _gaps(times: list[tuple[Entry, int]]) -> list[int]:
    return [(after - before) % DAY for (_, before), (_, after) in pairwise(times)]
