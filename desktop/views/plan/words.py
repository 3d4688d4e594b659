"""A plan in the railway's words."""

from collections.abc import Iterator

from desktop.desk.situation import Situation
from desktop.planning.plan import Move, Plan, RoadJourney, StationChange
from desktop.railway.tokens import STAFF
from desktop.rules.state import Authority, Movement, Working
from desktop.rules.words import listed

_BY_THE_WHOLE_STAFF = (Authority.STAFF, Authority.TICKET)


def clock(situation: Situation, plan: Plan, minute: int) -> str:
    return situation.times.time(plan.instant(minute))


def clock_and_day(situation: Situation, plan: Plan, minute: int) -> str:
    """With the day of the week, once the plan has run on into another."""
    first, day = (situation.times.date(plan.instant(each)) for each in (plan.start, minute))
    return clock(situation, plan, minute) + (f" {day.split()[0]}" if day != first else "")


def holds(situation: Situation, move: Move) -> str:
    """What the driver is to be given, in words that follow "on"."""
    section = situation.view(move.section)
    held = section.authority_name(Movement(move.train, "", "", move.authority))
    if move.authority is Authority.TICKET:
        held = f"{'the' if section.book.in_cabinet else 'a'} {section.words.paper}"
    if section.current.working is Working.ENDING and move.authority in _BY_THE_WHOLE_STAFF:
        return f"{held}, if the working is begun again"
    return f"{held}, with {section.token_name(move.carry)}" if move.carry else held


def road_words(situation: Situation, plan: Plan, journey: RoadJourney) -> str:
    section = situation.view(journey.section)
    items = listed([section.token_name(each) for each in journey.items])
    to, due = section.name(journey.to), clock(situation, plan, journey.arrive)
    if not journey.train:
        return f"Send {items} for {section.layout.title} to {to} by road. It is due there at {due}."
    start = section.name(section.layout.other_end(journey.to))
    return (
        f"Send {items} from {start} to {to} by road, for {journey.train}. It is due there at {due}."
    )


def change_words(situation: Situation, change: StationChange) -> str:
    return f"{'Close' if change.closes else 'Open'} {situation.network.name_of(change.at)}."


def staff_starts(situation: Situation, plan: Plan) -> list[str]:
    """Where the plan has chosen that each should start the day."""
    sections = ((situation.view(key), at) for key, at in plan.chosen_starts.items())
    return [
        f"{each.layout.title}: {each.token_name(STAFF)} should start at {each.name(at)}."
        for each, at in sections
    ]


def plan_lines(
    situation: Situation, plan: Plan, lines: list[str] | None = None, until: float = float("inf")
) -> list[str]:
    return [
        f"{clock(situation, plan, minute)}  {text}"
        for minute, section, text in sorted(_events(situation, plan), key=lambda each: each[0])
        if minute <= until and (lines is None or situation.state.layout(section).line in lines)
    ]


def _events(situation: Situation, plan: Plan) -> Iterator[tuple[int, str, str]]:
    name = situation.network.name_of
    for journey in plan.road:
        yield journey.depart, journey.section, road_words(situation, plan, journey)
    for change in plan.changes:
        beside = situation.network.sections_at[change.at][0]
        yield change.minute, beside.id, change_words(situation, change)
    for move in plan.moves:
        to = "and back" if move.origin == move.destination else f"to {name(move.destination)}"
        late = f", {move.depart - move.booked} min late" if move.depart > move.booked else ""
        text = f"{move.train} from {name(move.origin)} {to} on {holds(situation, move)}{late}."
        yield move.depart, move.section, text
