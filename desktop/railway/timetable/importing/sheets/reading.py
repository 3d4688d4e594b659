"""From the cells that a sheet lists for each train to the trains that run on one day."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import combinations

from desktop.files.reading import BadInput
from desktop.railway.importing.workbook import NO_STORED_VALUE
from desktop.railway.timetable.importing.runs import ImportedTrain, Stop, some
from desktop.railway.timetable.importing.sheets.cells import Style, is_mistyped_time, read_cell
from desktop.railway.timetable.importing.sheets.grid import Listed, TimeCell
from desktop.railway.timetable.importing.sheets.half_days import (
    Start,
    Verdict,
    judged,
    small_hours_of_a_night,
)
from desktop.railway.timetable.importing.sheets.running_days import (
    EVERY_DAY,
    Days,
    coded_days,
    days_after_a_number,
    days_in_a_title,
    includes,
)
from desktop.railway.timetable.importing.sheets.timing import NOON, Written, timed
from desktop.railway.timetable.importing.stops import Stops
from desktop.railway.timetable.timetable import DAY, hhmm

_REMARK = re.compile(
    r"\W*(\w{1,3}|(cross|x|meet|plat|pf|p|water|wait|run|shunt|attach|detach|stop|set|pick)\w*\b.*"
    r"|\d[A-Z]\d\d)\W*",
    re.IGNORECASE,
)
"""What a working timetable has between a train's times."""
UNSAVED = "is a formula with no stored value; open the workbook, and save it again"
_DATE = re.compile(r"\b20\d\d-\d\d-\d\d")


class Reader:
    """Reads the tables of one timetable, and remembers what it has had to pass over."""

    def __init__(self, source: str, stops: Stops) -> None:
        self._source, self._stops = source, stops
        self._trains: list[tuple[ImportedTrain, Days]] = []
        self._dates: set[str] = set()
        self._latest = 0
        self._marked, self._ambiguous = False, ""
        self._noticed: dict[str, dict[str, None]] = {}

    def read(self, table: list[Listed], style: Style, *, in_order: bool) -> None:
        """`in_order`, each train is later than its neighbour, whichever way they run."""
        written = [list(self._written(train, style)) for train in table]
        marked = any(each.time.half or each.entry.half for times in written for each in times)
        self._marked, before = self._marked or marked, 0
        last_from: dict[tuple[str, str], int] = {}
        for train, times in zip(table, written, strict=True):
            calls: list[tuple[TimeCell, int]] = []
            if times:
                calls, settled, exchanged = timed(
                    self._source, times, train.half_below, twelve_hours=marked
                )
                self._notice("An arrival that is after its departure is taken for it", *exchanged)
                way = calls[0][0].stop, train.days
                by = self._moved_on(
                    calls, before if in_order else 0, last_from.get(way, 0), said=marked and settled
                )
                calls = [(entry, minute + by) for entry, minute in calls]
                before = last_from[way] = calls[0][1]
            if calls and not marked and 60 <= before < 5 * 60 and calls[0][0].text[0] != "0":
                self._notice(
                    "Times that are taken for the small hours; if they are not, add pm",
                    calls[0][0].where,
                )
            if train.cancelled:
                self._notice("Trains left out, as cancelled", train.name)
            elif train.name or calls:
                self._trains.append(self._train(train, calls, style))

    def running_on(self, day: date | None) -> list[ImportedTrain]:
        if self._ambiguous and self._latest < NOON + 60:
            raise BadInput(self._source, self._ambiguous, Verdict.AMBIGUOUS.value)
        self._run_on_past_midnight()
        if len(self._dates) > 1:
            self._notice(
                "Dates beside times were passed over, so every train is taken to run",
                *sorted(self._dates),
            )
        if day is None:
            if self.depends_on_the_day:
                cause = (
                    "has trains that run only on some days, so it needs the day to import (--date)"
                )
                raise BadInput(self._source, "", cause)
            return [train for train, _ in self._trains]
        unclear = (t.name for t, days in self._trains if day in days and len(days) > 1)
        self._notice("Trains whose date may have its month first, and that are kept", *unclear)
        resting = (train.name for train, days in self._trains if not includes(days, day))
        self._notice(f"Trains left out, as not running on {day}", *resting)
        return [train for train, days in self._trains if includes(days, day)]

    @property
    def depends_on_the_day(self) -> bool:
        return len({days for _, days in self._trains}) > 1

    @property
    def ways_run(self) -> set[tuple[str, str]]:
        """Each pair of places that some train runs between, in that order."""
        runs = ([stop.place for stop in train.stops if stop.place] for train, _ in self._trains)
        return {(a, b) for places in runs for a, b in combinations(places[:40], 2) if a != b}

    @property
    def notices(self) -> list[str]:
        return [each for what, names in self._noticed.items() for each in some(what, list(names))]

    def _notice(self, what: str, *names: str) -> None:
        self._noticed.setdefault(what, {}).update(dict.fromkeys(names))

    def _written(self, train: Listed, style: Style) -> Iterator[Written]:
        """Its times at this railway's places."""
        ours = [each for each in train.entries if each.text and self._stops.place(each.stop)]
        cells = [read_cell(each.text, style) for each in ours]
        run = [index for index, cell in enumerate(cells) if cell and cell.times]
        for index, (entry, cell) in enumerate(zip(ours, cells, strict=True)):
            if cell is None:
                self._pass_over(entry, within_the_run=bool(run) and run[0] < index < run[-1])
                continue
            self._dates.update(_DATE.findall(entry.text))
            if cell.notes and coded_days(cell.notes) is None:
                self._notice(
                    "Footnotes were passed over, so every train is taken to run", *cell.notes
                )
            yield from (Written(entry, time) for time in cell.times)

    def _pass_over(self, entry: TimeCell, *, within_the_run: bool) -> None:
        if entry.text == NO_STORED_VALUE:
            raise BadInput(self._source, entry.where, UNSAVED)
        if is_mistyped_time(entry.text) or (within_the_run and not _REMARK.fullmatch(entry.text)):
            cause = f'"{entry.text[:40]}" is not a time, or a passing mark such as |'
            raise BadInput(self._source, entry.where, cause)
        self._notice("Cells left out, as not times", f'"{entry.text[:20]}" ({entry.where})')

    def _moved_on(
        self, calls: list[tuple[TimeCell, int]], before: int, same_way: int, *, said: bool
    ) -> int:
        """`said` is whether the sheet gives this train's half of the day."""
        first, minute = calls[0]
        self._latest = max(self._latest, DAY if self._marked else calls[-1][1])
        could_be_pm = not said and 60 <= minute < NOON and not first.text.startswith("0")
        verdict = judged(Start(minute, could_be_pm), before, same_way, marked=self._marked)
        if verdict is Verdict.AMBIGUOUS:
            self._ambiguous = self._ambiguous or first.where
            verdict = Verdict.OUT_OF_ORDER if could_be_pm else Verdict.AS_WRITTEN
        if verdict is not Verdict.AS_WRITTEN:
            self._notice(verdict.value, first.where)
        return verdict.adds

    def _run_on_past_midnight(self) -> None:
        for index in small_hours_of_a_night([train for train, _ in self._trains]):
            train, days = self._trains[index]
            stops = [e._replace(arrive=e.arrive + DAY, depart=e.depart + DAY) for e in train.stops]
            self._trains[index] = train._replace(stops=stops), days
            self._notice(Verdict.AFTER_MIDNIGHT.value, train.name)

    def _train(
        self, train: Listed, calls: list[tuple[TimeCell, int]], style: Style
    ) -> tuple[ImportedTrain, Days]:
        if train.name == NO_STORED_VALUE:
            raise BadInput(self._source, "a train’s number", UNSAVED)
        name, days = self._name_and_days(train, style)
        if not name:
            name = hhmm(calls[0][1]).replace(":", "") if calls else "one with no number"
            self._notice("Trains with no number are named by their time", name)
        stops = [Stop(e.stop, self._stops.place(e.stop), minute, minute) for e, minute in calls]
        elsewhere = (
            each for each in train.entries if each.text and not self._stops.place(each.stop)
        )
        stops += (Stop(each.stop, "", 0, 0) for each in elsewhere)
        return ImportedTrain(name, stops, train.forms, train.formed_by), days

    def _name_and_days(self, train: Listed, style: Style) -> tuple[str, Days]:
        """The days may have a cell of their own, or follow the number or a time."""
        if named := days_after_a_number(train.name):
            return named
        if said := days_in_a_title(train.days):
            return train.name, said
        if re.search(r"\w", train.days):
            self._notice("Days that cannot be read, so that the train is taken to run", train.days)
        cells = filter(None, (read_cell(each.text, style) for each in train.entries))
        return train.name, next(filter(None, (coded_days(cell.notes) for cell in cells)), EVERY_DAY)
