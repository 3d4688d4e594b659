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
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.free_start import plan_from_the_best_start
from desktop.planning.plan import Plan
from desktop.planning.planner import make_plan
from desktop.planning.search.solving import Stopwatch
from desktop.planning.sections import Supposition
from desktop.planning.whole_day import WholeDay, from_rest, plan_the_day
from desktop.railway.timetable.journeys import Routes
from desktop.rules.state import State

_AT_ONCE, _AT_LEISURE, _FOR_A_QUESTION = 0.08, 2.0, 0.04
"""Seconds of search."""


class Forecast(NamedTuple):
    plan: Plan
    dates: Mapping[str, date]
    """Whose timetable each train is in."""


def plan_for(
    timetables: Timetables,
    situation: Situation,
    now: datetime,
    day: date,
    last: Plan | None,
    stopwatch: Stopwatch = monotonic,
) -> WholeDay:
    """The rest of today, from things as they stand; or a later day, from its best start."""
    if day > situation.times.local(now).date():
        planned = as_amended(timetables, situation, day)
        situation, _ = from_rest(at_rest(situation.network.all_open), planned)
        return plan_from_the_best_start(situation, planned, _AT_LEISURE, stopwatch)
    planned = around(timetables, situation, now, to_its_end=True)
    to_plan = DayToPlan(situation, planned, Routes(situation.network))
    return plan_the_day(to_plan, _AT_LEISURE, last, stopwatch)


class Forecaster:
    def __init__(
        self,
        situation: Situation,
        timetables: Timetables,
        now: datetime,
        last: "Forecaster | None" = None,
        stopwatch: Stopwatch = monotonic,
    ) -> None:
        self.situation, self.timetables, self.now = situation, timetables, now
        self._stopwatch = stopwatch
        same = last and last.situation.network is situation.network
        self._routes: Routes = last._routes if last and same else Routes(situation.network)
        self.to_plan = self._to_plan(situation)
        self.plan: Plan = make_plan(self.to_plan, _AT_ONCE, last.plan if last else None, stopwatch)

    def forecast(self) -> Forecast:
        return Forecast(self.plan, self.to_plan.day.dates)

    def improve(self) -> Forecast | None:
        """Nothing unless it is really better, so that advice does not flicker."""
        found = make_plan(self.to_plan, _AT_LEISURE, self.plan, self._stopwatch)
        if found.merit >= self.plan.merit:
            return None
        self.plan = found
        return self.forecast()

    def if_it_stood(self, state: State) -> Plan:
        return self._replanned(self._to_plan(replace(self.situation, state=state)))

    def if_amended(self, day: date, train: str, amendment: Amendment) -> Plan:
        ledger = self.situation.ledger
        amendments = ledger.amendments | {day: ledger.amendments.get(day, {}) | {train: amendment}}
        amended = replace(self.situation, ledger=replace(ledger, amendments=amendments))
        return self._replanned(self._to_plan(amended))

    def if_worked(self, section_id: str, supposition: Supposition) -> Plan:
        to_plan = DayToPlan(
            self.situation, self.to_plan.day, self._routes, {section_id: supposition}
        )
        return self._replanned(to_plan, _AT_ONCE)

    def _to_plan(self, situation: Situation) -> DayToPlan:
        return DayToPlan(situation, around(self.timetables, situation, self.now), self._routes)

    def _replanned(self, to_plan: DayToPlan, seconds: float = _FOR_A_QUESTION) -> Plan:
        return make_plan(to_plan, seconds, self.plan, self._stopwatch)
