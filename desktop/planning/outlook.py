"""The next hours as a desk sees them, and what they would be if something were different."""

from collections.abc import Mapping
from datetime import date, datetime
from time import monotonic
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import Amendment
from desktop.desk.situation import Situation, at_rest
from desktop.desk.timetabling import Timetables
from desktop.planning.day import around, as_amended
from desktop.planning.plan import Plan
from desktop.planning.planner import make_plan
from desktop.planning.posing import Posed
from desktop.planning.prospects import Supposition
from desktop.planning.search.solving import Stopwatch
from desktop.railway.timetable.journeys import Routes
from desktop.rules.state import State

_AT_ONCE, _AT_LEISURE, _FOR_A_QUESTION = 0.1, 2.0, 0.06
"""Seconds of search."""


class Forecast(NamedTuple):
    plan: Plan
    dates: Mapping[str, date]
    """Whose timetable each train is in."""


def posed_for(timetables: Timetables, situation: Situation, now: datetime, day: date) -> Posed:
    """The rest of today, from things as they stand; or a later day, from the railway at rest."""
    routes, times = Routes(situation.network), situation.times
    if day > times.local(now).date():
        return Posed(at_rest(situation.network), as_amended(timetables, situation, day), routes)
    return Posed(situation, around(timetables, situation, now, to_its_end=True), routes)


class Outlook:
    def __init__(
        self,
        situation: Situation,
        timetables: Timetables,
        now: datetime,
        last: "Outlook | None" = None,
        stopwatch: Stopwatch = monotonic,
    ) -> None:
        self.situation, self.timetables, self.now = situation, timetables, now
        self._stopwatch = stopwatch
        same = last and last.situation.network is situation.network
        self._routes: Routes = last._routes if last and same else Routes(situation.network)
        self.posed = self._pose(situation)
        self.plan: Plan = make_plan(self.posed, _AT_ONCE, last.plan if last else None, stopwatch)

    def forecast(self) -> Forecast:
        return Forecast(self.plan, self.posed.day.dates)

    def improve(self) -> Forecast | None:
        """Nothing unless it is really better, so that advice does not flicker."""
        found = make_plan(self.posed, _AT_LEISURE, self.plan, self._stopwatch)
        if found.merit >= self.plan.merit:
            return None
        self.plan = found
        return self.forecast()

    def if_it_stood(self, state: State) -> Plan:
        return self._replanned(self._pose(replace(self.situation, state=state)))

    def if_amended(self, day: date, train: str, amendment: Amendment) -> Plan:
        ledger = self.situation.ledger
        amendments = ledger.amendments | {day: ledger.amendments.get(day, {}) | {train: amendment}}
        amended = replace(self.situation, ledger=replace(ledger, amendments=amendments))
        return self._replanned(self._pose(amended))

    def if_worked(self, section_id: str, supposition: Supposition) -> Plan:
        posed = Posed(self.situation, self.posed.day, self._routes, {section_id: supposition})
        return self._replanned(posed, _AT_ONCE)

    def _pose(self, situation: Situation) -> Posed:
        return Posed(situation, around(self.timetables, situation, self.now), self._routes)

    def _replanned(self, posed: Posed, seconds: float = _FOR_A_QUESTION) -> Plan:
        return make_plan(posed, seconds, self.plan, self._stopwatch)
