"""Choosing the end at which each staff should start the day."""

from time import monotonic

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.planning.books import tactics_of
from desktop.planning.day import Day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.groundwork import after
from desktop.planning.plan import Plan
from desktop.planning.planner import make_plan
from desktop.planning.search.solving import Stopwatch
from desktop.planning.sections import Supposition
from desktop.planning.whole_day import WholeDay, plan_the_day
from desktop.planning.work_in_hand import TimedAction
from desktop.railway.timetable.journeys import Routes
from desktop.railway.tokens import STAFF
from desktop.rules.actions import TakeStock
from desktop.rules.view import SectionView


def with_staffs_anywhere(situation: Situation, day: Day) -> DayToPlan:
    free = (each for each in situation.network.sections if _may_be_moved(situation.view(each)))
    supposing = dict.fromkeys(free, Supposition(free_start=True))
    return DayToPlan(situation, day, Routes(situation.network), supposing)


def plan_from_the_best_start(
    situation: Situation, day: Day, seconds: float, stopwatch: Stopwatch = monotonic
) -> WholeDay:
    """Its steps open with a stocktaking of each staff that is not where it should be."""
    began, anywhere = stopwatch(), with_staffs_anywhere(situation, day)
    share = seconds / (2 + 2 * len(day.closures)) if anywhere.changes else seconds
    plan = make_plan(anywhere, share - (stopwatch() - began), None, stopwatch)
    starts = _starts(situation, plan)
    sections = (situation.view(each) for each in starts)
    stocks = [
        TakeStock(dict.fromkeys((t.item for t in each.current.tokens), at), section=each.layout.id)
        for each in sections
        if _may_be_moved(each)
        for at in [starts[each.layout.id]]
        if any(token.place != at for token in each.current.tokens)
    ]
    situation = replace(situation, state=after(situation.state, stocks))
    to_plan = DayToPlan(situation, day, Routes(situation.network))
    whole = WholeDay([to_plan], plan, [], plan)
    if anywhere.changes:
        whole = plan_the_day(to_plan, seconds - share, plan, stopwatch)
    opening = [TimedAction(day.start, each) for each in stocks]
    return whole._replace(
        plan=whole.plan._replace(chosen_starts=starts), earlier=opening + whole.earlier
    )


def _starts(situation: Situation, plan: Plan) -> dict[str, str]:
    first = {move.section: move.origin for move in reversed(plan.moves)}
    return {
        key: first.get(key, staff.place) if _may_be_moved(section) else staff.place
        for key in situation.network.sections
        if (staff := (section := situation.view(key)).token(STAFF)) and staff.place
    }


def _may_be_moved(section: SectionView) -> bool:
    """Nothing is going on that a stocktaking would have to ask about, and it has no halves."""
    current = section.current
    busy = current.pilot or current.possession or current.doubts or section.at_closed_stations
    at_rest = current.clear and all(each.place and not each.bound_for for each in current.tokens)
    return at_rest and not (busy or tactics_of(section).may_be_set_up)
