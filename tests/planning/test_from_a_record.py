"""Plans from things as they stand."""

from random import Random

import pytest
from msgspec.structs import replace

from desktop.desk.desk import Desk
from desktop.desk.situation import at_rest
from desktop.planning.day import whole_day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.planner import make_plan
from desktop.planning.steps import steps_of
from desktop.railway.timetable.journeys import Routes
from desktop.rules.actions import Authorise
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority
from tests.planning.days import random_trains, ticking, train
from tests.rules.cases import CASES
from tests.rules.stories import steps_of as steps_of_a_story
from tests.support import KEY_AT_DAR, ONE_WAY, PRACTICE, START, TWO_WAY, VALLEY, go, work
from tests.wandering import wanderings


def with_roads(network):
    lines = (
        replace(
            line,
            details=tuple(
                replace(network.sections[s].detail, road_minutes=20) for s in line.section_ids
            ),
        )
        for line in network.lines
    )
    return replace(network, lines=tuple(lines))


@pytest.fixture
def desk(record, clock):
    return Desk.begin(record, with_roads(PRACTICE), clock)


def plan_at(situation, now, trains, seconds=0.3):
    """Every step of it has been accepted."""
    day = whole_day(trains, situation.times.local(START).date(), situation.times)
    to_plan = DayToPlan(situation, day._replace(start=day.minute(now)), Routes(situation.network))
    plan = make_plan(to_plan, seconds, stopwatch=ticking())
    return plan, [step.action.do for step in steps_of(to_plan, plan)]


def plan_after(desk, script, *trains, section="ALD-BRK"):
    work(desk, script, section)
    return plan_at(desk.situation, desk.clock(), trains)


def ways(plan):
    return [(move.train, move.authority) for move in plan.moves]


DOWN, ALSO_DOWN = train("A", "ALD 24:10, BRK 24:40"), train("B", "ALD 24:15, BRK 24:45")
UP = train("U", "BRK 25:30, ALD 26:00")


def test_one_way_working_ends_with_the_last_train_taking_the_half(desk):
    plan, steps = plan_after(desk, ONE_WAY, DOWN, ALSO_DOWN, UP)
    assert ways(plan) == [("A", "ticket"), ("B", "half"), ("U", "staff")] and "join" in steps


def test_with_no_train_to_take_it_the_half_goes_by_road(desk):
    plan, _ = plan_after(desk, ONE_WAY, UP)
    assert [(each.items, each.to) for each in plan.road] == [(("half:ALD",), "BRK")]


def test_a_failed_signal_is_planned_as_pilot_staff_working_from_the_first_train_s_end(desk):
    plan, steps = plan_after(desk, "fail-signal at=BRK", DOWN, UP)
    assert ways(plan) == [("A", "half"), ("U", "staff")] and "introduce" in steps


def test_under_rule_5003_a_failed_signal_is_passed_on_an_apa(desk):
    trains = train("A", "DAR 24:10, ELL 24:40"), train("U", "ELL 25:00, DAR 25:30")
    plan, _ = plan_after(desk, "fail-signal at=DAR", *trains, section="DAR-ELL")
    assert ways(plan) == [("A", "apa"), ("U", "signal")]


def test_a_block_post_lets_a_train_follow_sooner(desk):
    assert plan_after(desk, TWO_WAY, DOWN, ALSO_DOWN)[0].late["B"] == 26
    assert plan_after(desk, "establish-post at=P429", DOWN, ALSO_DOWN)[0].late["B"] == 16


def test_a_train_in_the_section_runs_on_and_is_followed(desk):
    script = f"{TWO_WAY}; establish-post at=P429; {go('A', 'ALD', 'ticket')}"
    first, second = (
        train("A", "ALD 23:50, BRK 24:20, CAR 24:40"),
        train("B", "ALD 23:55, BRK 24:25"),
    )
    plan, _ = plan_after(desk, script, first, second)
    (inside,), (follower, onward) = plan.under_way, plan.moves
    assert follower.depart == inside.passes[0][1] + 1 < inside.arrive == onward.depart


@pytest.mark.parametrize("closure", ["block-line", f"{go('F', 'ALD', 'signal')}; fail F"])
def test_a_train_runs_only_as_far_as_a_closed_section(desk, closure):
    plan, _ = plan_after(desk, closure, train("U", "CAR 24:00, BRK 24:20, ALD 24:50"))
    assert [move.section for move in plan.moves] == ["BRK-CAR"]
    assert str(plan.stranded[0]).startswith(
        "U is stranded: it cannot go through Aldgrove – Barrack"
    )


def test_a_train_that_has_run_is_not_planned_again(desk):
    early = train("A", "ALD 23:40, BRK 23:50")
    assert plan_after(desk, f"{go('A', 'ALD', 'signal')}; arrive A", early)[0].moves == []
    assert plan_after(desk, "train-gone A", early)[0].moves == []
    assert ways(plan_at(desk.situation, desk.clock(), [early.moved(1440)])[0]) == [("A", "signal")]


def test_a_train_that_is_in_no_timetable_still_takes_a_road(desk):
    plan, _ = plan_after(desk, "train-at X at=BRK; train-at Y at=BRK", DOWN)
    assert plan.stranded[0].why == "there is no free road for it at Barrack Creek."


@pytest.mark.parametrize(
    ("section", "opening"),
    [
        ("ALD-BRK", "fail-signal at=ALD"),
        ("ALD-BRK", f"{ONE_WAY}; establish-post at=P420"),
        ("ALD-BRK", f"{TWO_WAY}; establish-post at=P420; establish-post at=P429"),
        ("ALD-BRK", "begin-manual-block from=ALD; establish-post at=P420"),
        ("DAR-ELL", "fail-signal at=DAR"),
        ("DAR-ELL", KEY_AT_DAR),
        ("ELL-FEN", "fail-signal at=FEN"),
        ("STL-BFD", "withdraw item=staff"),
        ("ASH-CHM", "train-at A at=ASH"),
    ],
)
def test_every_plan_from_a_random_state_is_accepted_step_by_step(record, clock, section, opening):
    desk = Desk.begin(record, VALLEY if section in VALLEY.sections else with_roads(PRACTICE), clock)
    work(desk, opening, section)
    random, network, planned = Random(section), desk.situation.network, 0
    line = network.line(network.sections[section].line)
    for situation in wanderings(desk.situation, section, walks=3):
        start = whole_day([], situation.times.local(START).date(), situation.times).minute(clock())
        trains = random_trains(random, line, 5, start - 20, 90)
        names = [name for name in situation.state.trains if name.isalnum()]
        trains[: len(names)] = [replace(t, id=n) for t, n in zip(trains, names, strict=False)]
        plan, _ = plan_at(situation, clock(), trains, 0.01)
        planned += sum(move.section == section for move in plan.moves)
    assert planned > 8


@pytest.mark.parametrize(("line_speed", "lost"), [(0, 0), (80, 6)])
def test_a_restriction_costs_time_where_the_line_s_speed_is_known(record, clock, line_speed, lost):
    lines = tuple(replace(each, speed=line_speed) for each in PRACTICE.lines)
    desk = Desk.begin(record, replace(PRACTICE, lines=lines), clock)
    # 2.2 km at 20 km/h in place of 80 is 4.95 minutes, and braking and starting are 0.75.
    plan, steps = plan_after(desk, "add-restriction name=R km=420 to_km=422 speed=20", DOWN)
    assert (plan.cost, plan.moves[0].arrive - plan.moves[0].depart) == (lost, 30 + lost)
    assert "read-back" in steps


ORDINARY = (Authority.SIGNAL, Authority.STAFF, Authority.TICKET, Authority.PILOT, Authority.APA)


def story_states():
    """Every state that a story of the rules reaches, with the section that it is about."""
    for story in CASES.values():
        for _, (state, order, _), _ in steps_of_a_story(*story):
            if order.section in state.network.sections:
                yield state, state.network.sections[order.section]


def test_from_the_stories_every_step_is_accepted_and_no_train_with_a_way_is_stranded():
    random, every, with_a_way = Random(1), list(story_states()), 0
    for state, layout in random.sample(every, 300):
        situation = replace(at_rest(state.network), state=state)
        origin, to = random.sample(layout.ends, 2)
        name = random.choice(["N", *(n for n, each in state.trains.items() if each.at == origin)])
        plan, _ = plan_at(situation, START, [train(name, f"{origin} 47:00, {to} 47:20")], 0.01)
        ways = (Authorise(name, origin, each, section=layout.id) for each in ORDINARY)
        has_a_way = any(not isinstance(decide(state, each), Refusal) for each in ways)
        others = [n for n, each in state.trains.items() if n != name and each.at in layout.ends]
        # The plan promises no road that a train in no timetable has, or is making for.
        room = len(others) + len(state.section(layout.id).movements) < 2
        inside = (each.train for each in state.section(layout.id).movements)
        held = any(state.last_known(each).restraint for each in (name, *inside))
        if has_a_way and room and not held:
            with_a_way += 1
            assert not plan.stranded, (layout.id, state.section(layout.id))
    assert with_a_way > 10
