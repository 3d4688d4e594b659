"""A day's exercise on any railway, from a seed. The planner writes its model answer."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import accumulate, pairwise, takewhile
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.clock import RailwayTime
from desktop.desk.situation import at_rest
from desktop.planning.day import MINUTE, midnight_of
from desktop.planning.groundwork import after
from desktop.planning.steps import steps_of
from desktop.railway.network import Network
from desktop.railway.section import Section
from desktop.railway.timetable.extras import usual_minutes
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import DAY, Timetable
from desktop.rules import actions as act
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.training.authoring import ExerciseDraft, worked_through
from desktop.training.best import best_plan
from desktop.training.exercise_file import Service
from desktop.training.injections import half_way, restriction_in
from desktop.training.mistakes import Mistake, mistakes_in


class Level(NamedTuple):
    sections: int
    trains: int
    wrong_calls: int
    slow_track: bool
    """A worksite or a speed restriction goes on part-way through."""
    breakdown: bool


LEVELS = {
    1: Level(1, 2, 1, False, False),
    2: Level(2, 3, 2, True, False),
    3: Level(3, 5, 3, True, True),
}
_DAY = date(2026, 3, 2)
_TRIES = 200
_FAILS_AFTER, _CURED_AFTER = 2, 6
_LONGEST_RUN = 120


class NoExercise(Exception):
    pass


def make_exercise(
    network: Network, timetable: Timetable | None, seed: int, level: int
) -> ExerciseDraft:
    """The same arguments give the same exercise."""
    random, routes, wanted = Random(f"{seed} {level}"), Routes(network), LEVELS[level]
    for _ in range(_TRIES):
        line = random.choices(network.lines, [len(each.section_ids) for each in network.lines])[0]
        first = random.randrange(max(len(line.section_ids) - wanted.sections, 0) + 1)
        stretch = [
            network.sections[each] for each in line.section_ids[first : first + wanted.sections]
        ]
        start, trains = (
            _booked(random, timetable, routes, stretch, wanted)
            if timetable
            else _invented(random, stretch, wanted)
        )
        if trains and (outline := _worked(random, network, stretch, start, trains, wanted)):
            outline.title = f"{line.name}, level {level}, number {seed}"
            return outline
    raise NoExercise("none of its trains runs through a whole section in a way that can be worked")


def _invented(
    random: Random, stretch: Sequence[Section], wanted: Level
) -> tuple[int, list[Service]]:
    runs = {each.id: min(max(usual_minutes(each, ()), 5), 30) for each in stretch}
    gaps = (random.randint(2, max(runs.values()) + 4) for _ in range(wanted.trains - 1))
    numbers, trains = random.sample(range(10, 100), wanted.trains), []
    for number, due in zip(numbers, accumulate(gaps, initial=0), strict=True):
        origin, to = [stretch[0].ends[0], stretch[-1].ends[1]][:: random.choice((1, -1))]
        name = f"{random.choice('12467')}{random.choice('ABCDEFGH')}{number}"
        trains.append(Service(name, origin, to, due, runs=runs))
    return random.randrange(0, DAY, 5), trains


def _booked(
    random: Random, timetable: Timetable, routes: Routes, stretch: Sequence[Section], wanted: Level
) -> tuple[int, list[Service]]:
    """Some trains that follow each other in the timetable, each cut to the stretch."""
    ids, found = {each.id for each in stretch}, []
    for train in timetable.trains:
        legs = [
            each
            for each in routes.legs(train)
            if each.section in ids and each.origin != each.destination
        ]
        joined = [
            *legs[:1],
            *(
                b
                for _, b in takewhile(
                    lambda p: p[0].destination == p[1].origin and p[0].section != p[1].section,
                    pairwise(legs),
                )
            ),
        ]
        if joined:
            runs = {
                each.section: min(max(each.arrive - each.depart, 1), _LONGEST_RUN)
                for each in joined
            }
            found.append(
                (
                    joined[0].depart,
                    Service(train.id, joined[0].origin, joined[-1].destination, runs=runs),
                )
            )
    found.sort(key=lambda each: each[0])
    first = random.randrange(max(len(found) - wanted.trains, 0) + 1)
    some = found[first : first + wanted.trains]
    start = some[0][0] if some else 0
    return start % DAY, [
        replace(each, due=due - start) for due, each in some if due - start <= DAY // 4
    ]


def _worked(
    random: Random,
    network: Network,
    stretch: Sequence[Section],
    start: int,
    trains: list[Service],
    wanted: Level,
) -> ExerciseDraft | None:
    """None if these trains cannot all be got through."""
    used = [each for each in stretch if any(each.id in train.runs for train in trains)]
    failed = random.choice(used)
    news = (
        [act.FailSignal(random.choice(failed.ends), section=failed.id)]
        if failed.book.has_signals
        else []
    )
    situation = at_rest(network)
    to_plan, plan = best_plan(
        replace(situation, state=after(situation.state, news)), trains, situation.entry.entered_at
    )
    if plan.stranded:
        return None
    planned = [
        each.action
        for each in steps_of(to_plan, plan)
        if not isinstance(each.action, act.TrainGone)
    ]
    actions = [*news, *_with_trouble(random, network, planned, trains, wanted)]
    actions = list(_with_read_backs(situation.state, actions))
    steps = worked_through(network, actions)
    if len(steps) < len(actions):
        return None
    times = RailwayTime(network.timezone)
    outline = ExerciseDraft(
        network, steps, times.local(midnight_of(_DAY, times) + start * MINUTE), trains=trains
    )
    outline.limit = min(2 * (max(each.arrive for each in plan.moves) - plan.start) + 60, DAY)
    for index, step in enumerate(steps):
        if wait := {act.Fail.do: _FAILS_AFTER, act.Resume.do: _CURED_AFTER}.get(step.action.do):
            outline.waits[index] = wait
    outline.wrong = _wrong_calls(random, outline, wanted.wrong_calls)
    ends = (network.name_of(each) for each in (used[0].ends[0], used[-1].ends[1]))
    stretch_words, book = " to ".join(ends), failed.book.words.book
    outline.briefing = (
        f"You have charge from {stretch_words}, under {book}. Work each train "
        "through with as little delay as you safely can. Things may fail, and callers may be "
        "wrong: record what they really say."
    )
    return outline


def _with_trouble(
    random: Random,
    network: Network,
    actions: list[act.Action],
    trains: list[Service],
    wanted: Level,
) -> list[act.Action]:
    """Slow track is found after an arrival, and a train fails soon after it has left."""
    runs = {each.id: each for each in trains}
    arrivals = [each for each in actions if isinstance(each, act.Arrive)][:-1]
    departures = [
        each
        for each in actions
        if isinstance(each, act.Depart) and runs[each.train].minutes_in(each.section) > _FAILS_AFTER
    ]
    following: dict[act.Action, list[act.Action]] = {}
    for arrival in random.sample(arrivals, min(wanted.slow_track, len(arrivals))):
        layout = network.sections[arrival.section]
        site = act.AddWorksite(
            half_way(layout, layout.ends),
            layout.measure.read_speed("20"),
            "Defect",
            section=layout.id,
        )
        following[arrival] = [random.choice([site, restriction_in(layout)])]
    for left in random.sample(departures, min(wanted.breakdown, len(departures))):
        following[left] = [
            kind(left.train, section=left.section) for kind in (act.Fail, act.Resume)
        ]
    return [each for action in actions for each in (action, *following.get(action, ()))]


def _with_read_backs(state: State, actions: list[act.Action]) -> Iterator[act.Action]:
    """A train that was planned to run on a plain signal may now have a restriction to read back."""
    for action in actions:
        held = state.movement_of(action.train) if isinstance(action, act.Depart) else None
        if held and held[1].needs_read_back:
            yield (read_back := act.ReadBack(held[1].train, section=held[0]))
            state = after(state, [read_back])
        yield action
        with suppress(Refusal):
            state = after(state, [action])


def _wrong_calls(random: Random, outline: ExerciseDraft, how_many: int) -> dict[int, Mistake]:
    """One is always in an arrival or a read-back, which no way of working avoids."""
    could = {
        index: mistakes
        for index, step in enumerate(outline.steps)
        if isinstance(step.action, act.TrainAction)
        and (mistakes := mistakes_in(step.before, step.action))
    }
    sure = random.choice(
        [n for n in could if isinstance(outline.steps[n].action, (act.Arrive, act.ReadBack))]
    )
    others = random.sample([n for n in could if n != sure], min(how_many, len(could)) - 1)
    return {index: random.choice(could[index]) for index in sorted([sure, *others])}
