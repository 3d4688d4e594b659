"""What the plan has to say about a choice, and what each alternative would cost."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from desktop.desk.body import Amendment
from desktop.desk.situation import Situation
from desktop.desk.timetabling import running_on
from desktop.planning.alternatives import Alternative, ways_of_working
from desktop.planning.day import HOURS_AHEAD
from desktop.planning.forecaster import Forecaster
from desktop.planning.plan import Plan, RoadJourney
from desktop.planning.sections import PlannedSection
from desktop.planning.weighing import Choice, weigh
from desktop.railway.tokens import STAFF, TICKET, half_of
from desktop.rules.actions import Authorise
from desktop.rules.state import Authority
from desktop.rules.words import capitalised, listed
from desktop.views.plan.words import clock, holds


class Advice(NamedTuple):
    authority: Authority | None = None
    """The best, if there is more than one."""
    headline: str = ""
    otherwise: tuple[str, ...] = ()
    hold: str = ""
    """Why this train had better not go yet."""
    unplanned: str = ""
    """Who else stands at its entry, and may want the staff that the plan does not keep for it."""


class WhatIf(NamedTuple):
    day: date
    train: str
    amendment: Amendment
    plan: Plan
    cost: str


class Compared(NamedTuple):
    way: str
    cost: str


def advice_on(order: Authorise, forecaster: Forecaster) -> Advice:
    situation, choices = forecaster.situation, weigh(forecaster, order)
    if not choices:
        return Advice()
    best, *others = choices
    hold = _no_road(situation, order, best.plan) or _why_hold(
        situation, order, forecaster.plan, best.plan
    )
    if not others:
        return Advice(hold=hold)
    named = f"{'if it must go now, ' if hold else ''}{_name(situation, best.order)}"
    headline = f"{capitalised(named)}: {_reason(situation, best)}"
    otherwise = tuple(
        f"With {_article(situation, each.order)}: "
        f"{_difference(situation, best.plan, each.plan, order.section)}"
        for each in others
    )
    unplanned = _left_waiting(forecaster, best)
    if unplanned and others[0].plan.merit == best.plan.merit:
        return Advice(hold=hold, unplanned=unplanned)
    return Advice(best.order.authority, headline, otherwise, hold, unplanned)


def what_if(day: date, train: str, amendment: Amendment, forecaster: Forecaster) -> WhatIf:
    plan = forecaster.if_amended(day, train, amendment)
    cost = _difference(forecaster.situation, forecaster.plan, plan, besides=train)
    return WhatIf(day, train, amendment, plan, capitalised(cost))


def what_if_later(train: str, late: int, forecaster: Forecaster) -> WhatIf | None:
    """None if the train has meanwhile left the plan."""
    if (day := forecaster.to_plan.day.dates.get(train)) is None:
        return None
    running = running_on(forecaster.timetables, forecaster.situation, day)[train]
    return what_if(day, train, Amendment(running.train, late), forecaster)


def comparison(section_id: str, forecaster: Forecaster, set_up: int = 0) -> list[Compared]:
    """The best first."""
    situation, planned = forecaster.situation, forecaster.to_plan.sections.get(section_id)
    if planned is None:
        return [Compared(f"No train is booked through it in the next {HOURS_AHEAD} hours.", "")]
    ways = ways_of_working(forecaster, section_id, set_up)
    least = ways[0].plan
    rows = []
    for way in ways:
        difference = _difference(situation, least, way.plan, section_id)
        cost = _in_all(least) if way is ways[0] else capitalised(difference)
        rows.append(Compared(" ".join(_way_words(planned, situation, way)), cost))
    return rows


def _name(situation: Situation, order: Authorise) -> str:
    section = situation.view(order.section)
    names = {Authority.TICKET: section.words.paper, Authority.HALF: section.words.half}
    both = f" and {section.words.paper}" if order.carry == TICKET else ""
    return names.get(order.authority, section.words.staff) + both


def _article(situation: Situation, order: Authorise) -> str:
    paper = (
        order.authority is Authority.TICKET and not situation.view(order.section).book.in_cabinet
    )
    return f"{'a' if paper else 'the'} {_name(situation, order)}"


def _reason(situation: Situation, choice: Choice) -> str:
    order, plan = choice
    after = next((each for each in plan.moves if each.section == order.section), None)
    if after is None:
        return f"no other train is planned here in the next {HOURS_AHEAD} hours."
    when = clock(situation, plan, after.depart)
    if after.origin != order.origin:
        return f"{after.train} comes the other way at {when}."
    return f"{after.train} follows at {when}."


def _left_waiting(forecaster: Forecaster, choice: Choice) -> str:
    (order, plan), situation = choice, forecaster.situation
    waiting = [
        name
        for name, train in situation.state.trains.items()
        if train.at == order.origin and name != order.train
        if not (plan.next_move(name) or forecaster.to_plan.has_finished(name))
    ]
    if not waiting or order.authority is Authority.TICKET:
        return ""
    section = situation.view(order.section)
    return (
        f"The plan has no move for {listed(waiting)}, at {section.name(order.origin)}. "
        f"Nothing can follow once {section.token_name(STAFF)} has gone."
    )


def _no_road(situation: Situation, order: Authorise, plan: Plan) -> str:
    """If trains that are still to run will have every road as this one arrives."""
    own = plan.next_move(order.train)
    if own is None or own.origin == own.destination:
        return ""
    place, trains = own.destination, situation.state.trains
    there = [name for name, train in trains.items() if train.at == place]
    there += (m.train for m in plan.under_way if m.destination == place and m.arrive <= own.arrive)
    onward = {m.train: m.depart for m in reversed(plan.moves) if m.origin == place}
    staying = [each for each in there if each != own.train and onward.get(each, -1) >= own.arrive]
    if len(staying) < situation.network.roads_at(place):
        return ""
    return f"{listed(staying)} will have every road at {situation.network.name_of(place)}."


def _why_hold(situation: Situation, order: Authorise, planned: Plan, now: Plan) -> str:
    if now.merit[:2] <= planned.merit[:2]:
        return ""
    cost, move = _difference(situation, planned, now, order.section), planned.next_move(order.train)
    if move is None or (move.section, move.origin) != (order.section, order.origin):
        return f"This movement is not in the plan. If it goes now: {cost}"
    here = [each for each in planned.moves if each.section == order.section]
    first = f", after {here[0].train}" if here and here[0] is not move else ""
    until = clock(situation, planned, move.depart)
    if not first and move.depart <= max(planned.start, move.booked):
        return ""
    return f"The plan holds {order.train} until {until}{first}. If it is authorised now: {cost}"


def _difference(
    situation: Situation, best: Plan, other: Plan, section_id: str = "", besides: str = ""
) -> str:
    """The worst that follows from `other`, and then its cost."""
    safe = {each.train for each in best.stranded}
    if stranded := [each.train for each in other.stranded if each.train not in safe]:
        more = f" So are {len(stranded) - 1} more." if len(stranded) > 2 else ""
        named = stranded[:1] if more else stranded
        return f"{listed(named)} {'is' if len(named) == 1 else 'are'} stranded.{more}"
    extra = other.cost - best.cost
    said, minutes = _worst_wait(situation, best, other, section_id, besides)
    if said and extra == minutes and not besides:
        return said
    more = f"{abs(extra):,} min {'more' if extra > 0 else 'less'} delay in all{_weighted(other)}."
    return f"{said} {more}".strip() if extra else said or "no more delay."


def _worst_wait(
    situation: Situation, best: Plan, other: Plan, section_id: str, besides: str
) -> tuple[str, int]:
    had = {(each.section, each.train) for each in best.road}
    for journey in other.road:
        if (journey.section, journey.train) not in had and section_id in ("", journey.section):
            section = situation.view(journey.section)
            token = listed([section.token_name(each) for each in journey.items])
            wait = _leaves(other, journey) - _leaves(best, journey)
            if wait > 0 and journey.train != besides:
                return f"{journey.train} waits {wait} min for {token} by road.", wait
            return f"{token} must go by road, for {journey.train}.", 0
    later = {t: late - best.late.get(t, late) for t, late in other.late.items() if t != besides}
    worst = max(later, key=later.__getitem__, default="")
    if later.get(worst, 0) <= 0:
        return "", 0
    return f"{worst} arrives {later[worst]} min later.", later[worst]


def _leaves(plan: Plan, journey: RoadJourney) -> int:
    way = journey.train, journey.section, journey.to
    moves = (each for each in plan.moves if (each.train, each.section, each.origin) == way)
    return next((each.depart for each in moves), journey.arrive + 1)


def _weighted(plan: Plan) -> str:
    return ", counting priorities" if plan.cost != sum(plan.late.values()) else ""


def _in_all(plan: Plan) -> str:
    delay = f"{plan.cost:,} min of delay in all{_weighted(plan)}." if plan.cost else "No delay."
    stranded = [each.train for each in plan.stranded]
    return delay + (f" Stranded: {listed(stranded[:6])}." if stranded else "")


def _way_words(planned: PlannedSection, situation: Situation, way: Alternative) -> Iterator[str]:
    section, plan = planned.section, way.plan
    if end := way.sent_from:
        half, to = section.token_name(half_of(end)), section.name(section.layout.other_end(end))
        yield f"Send {half} to {to} by road at once, and join there."
    elif end := way.one_way_from:
        half, here = section.token_name(half_of(end)), section.layout.id
        yield f"Work one way from {section.name(end)}."
        for move in plan.moves:
            if move.section == here and move.authority is Authority.HALF:
                yield f"{move.train} takes {half} at {clock(situation, plan, move.depart)}."
        for journey in plan.road:
            if journey.section == here and half_of(end) in journey.items:
                yield f"Send {half} by road at {clock(situation, plan, journey.depart)}."
    else:
        moves = (each for each in plan.moves if each.section == section.layout.id)
        held = list(dict.fromkeys(holds(situation, each) for each in moves))
        yield f"As it is now: trains go on {' or '.join(held)}." if held else "As it is now."
        yield from filter(None, [planned.how_worked.closed])
    if way.posts:
        sites = listed([section.name(each) for each in way.posts])
        yield f"Put in {'block posts' if way.posts[1:] else 'a block post'} at {sites}."
