"""Plans from a railway at rest."""

from itertools import count
from random import Random

import pytest
from msgspec.structs import replace

from desktop.planning.planner import make_plan, plan_from
from desktop.planning.search import solving
from desktop.planning.search.building import in_haste
from desktop.planning.search.solving import Solution
from desktop.planning.steps import steps_of
from desktop.railway.timetable.timetable import BookedTrain, Call
from tests.planning.brute_force import least_cost
from tests.planning.days import (
    BOOKS,
    breaches,
    planned,
    pose,
    railway,
    random_railway,
    random_trains,
    ticking,
    train,
)
from tests.support import VALLEY

TWO_DOWN = [train("A", "P0 10:00, P1 10:10"), train("B", "P0 10:20, P1 10:30")]


def ways(plan):
    return [(move.train, move.authority, move.carry) for move in plan.moves]


def test_the_first_of_two_takes_a_ticket():
    plan = planned(railway("train-staff", [2, 2]), TWO_DOWN)
    assert (ways(plan), plan.cost, plan.optimal) == (
        [("A", "ticket", ""), ("B", "staff", "")],
        0,
        True,
    )


def test_with_no_tickets_the_staff_comes_back_by_road():
    plan = planned(railway("train-staff", [2, 2], tickets=False, road_minutes=15), TWO_DOWN)
    assert plan.road[0][:5] == ("P0-P1", ("staff",), "P0", 611, 626) and plan.late == {
        "A": 0,
        "B": 7,
    }


def test_with_no_road_either_the_second_is_stranded():
    plan = planned(railway("train-staff", [2, 2], tickets=False), TWO_DOWN)
    assert [each.train for each in plan.stranded] == ["B"] and not plan.optimal
    assert (
        "no train brings the train staff for Place 0 – Place 1 to Place 0" in plan.stranded[0].why
    )


def test_a_metal_ticket_is_carried_to_where_it_will_be_wanted():
    trains = [
        train("U", "P0 09:00, P1 09:10"),
        train("A", "P1 10:00, P0 10:10"),
        train("B", "P1 10:20, P0 10:30"),
    ]
    plan = planned(railway("staff-and-ticket", [2, 2]), trains)
    assert ways(plan) == [("U", "staff", "ticket"), ("A", "ticket", ""), ("B", "staff", "")]


def test_two_that_each_bring_the_other_s_staff_cross_in_the_middle():
    network = railway("train-staff", [2, 2, 2], tickets=False)
    first, second = network.lines[0].details
    network = replace(
        network, lines=(replace(network.lines[0], details=(first, replace(second, cabinet="P2"))),)
    )
    trains = [
        train("D", "P0 10:00, P1 10:10, P2 10:20"),
        train("U", "P2 10:05, P1 10:15, P0 10:25"),
    ]
    plan = planned(network, trains)
    assert (plan.stranded, plan.late) == ([], {"D": 6, "U": 0})


def test_a_train_that_turns_back_at_a_halt_takes_the_staff_and_brings_it_back():
    trains = [
        train("S", "ASH 10:00, BEA 10:06/10:10, ASH 10:16"),
        train("A", "ASH 10:10, CHM 10:22"),
    ]
    to_plan = pose(VALLEY, trains)
    plan = make_plan(to_plan, 1, stopwatch=ticking())
    assert [(m.train, m.destination, m.authority, m.depart) for m in plan.moves] == [
        ("S", "ASH", "staff", 600),
        ("A", "CHM", "staff", 617),
    ]
    assert next(steps_of(to_plan, plan)).action.to == "ASH"


def test_vehicles_that_are_late_make_their_next_train_late():
    trains = [
        train("X", "P1 09:55, P0 10:15", priority=9),
        train("A", "P0 10:00, P1 10:10"),
        train("B", "P1 10:20, P0 10:30", after="A"),
    ]
    assert planned(railway("half-staff", [2, 2]), trains).late == {"X": 0, "A": 16, "B": 11}


def test_of_two_equal_plans_the_last_one_is_kept():
    network = railway("half-staff", [2, 2])
    trains = [train("A", "P0 10:00, P1 10:10"), train("B", "P1 10:00, P0 10:10")]
    for first in (0, 1):
        favoured = [replace(each, priority=1 + (n == first)) for n, each in enumerate(trains)]
        plan = planned(network, trains, last=planned(network, favoured))
        assert plan.moves[0].train == trains[first].id


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("book", BOOKS[1:])
def test_a_tiny_day_costs_what_brute_force_finds(book, seed):
    random = Random(seed)
    network = random_railway(random, book, 2)
    trains = random_trains(random, network.lines[0], 3 + seed % 2, 600, 40)
    plan, least = planned(network, trains, 20), least_cost(network, trains)
    assert (None if plan.stranded else plan.cost, plan.optimal) == (least, least is not None)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("book", BOOKS)
def test_a_busy_day_keeps_every_rule_of_planning_and_is_accepted(book, seed):
    random = Random(seed)
    network = random_railway(random, book, 4)
    line = network.lines[0]
    line = replace(line, details=tuple(replace(each, road_minutes=20) for each in line.details))
    network, trains = replace(network, lines=(line,)), random_trains(random, line, 10, 600, 240)
    for before in trains[:3]:
        mirror = 2 * before.calls[-1].times[0] + random.randint(0, 9)
        calls = (Call(c.at, mirror - c.times[1], mirror - c.times[0]) for c in before.calls[::-1])
        trains.append(BookedTrain(f"{before.id}R", tuple(calls), after=before.id))
    to_plan = pose(network, trains)
    plan = make_plan(to_plan, 0.15 * (1 + seed % 2 * 3), stopwatch=ticking(0.002))
    assert plan.stranded == [] and list(breaches(network, trains, plan)) == []
    assert sum(step.action.do == "arrive" for step in steps_of(to_plan, plan)) == len(plan.moves)


@pytest.mark.parametrize("book", BOOKS)
def test_trains_that_there_is_no_time_to_plan_follow_the_rest_within_the_rules(book):
    in_procession = 0
    for seed in range(8):
        random = Random(seed)
        network = random_railway(random, book, 3)
        trains = random_trains(random, network.lines[0], 12, 360, 240)
        to_plan, turns = pose(network, trains), count()
        if times := in_haste(to_plan.problem, lambda turns=turns: next(turns) >= 4):
            plan = plan_from(to_plan, Solution(times, optimal=False))
            assert list(breaches(network, trains, plan)) == []
            in_procession += 1
    assert in_procession


def test_a_very_large_day_is_given_up_to_the_procession_on_time(monkeypatch):
    monkeypatch.setattr(solving, "_LARGEST_FOR_SEARCH", 100)
    network = random_railway(Random(1), "half-staff", 4)
    trains = random_trains(Random(1), network.lines[0], 100, 0, 1440)
    hurried, unhurried = (
        make_plan(pose(network, trains), 1, None, ticking(step)) for step in (0.1, 0.005)
    )
    assert list(breaches(network, trains, hurried)) == []
    assert unhurried.cost < hurried.cost
