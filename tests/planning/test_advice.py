"""What the plan says of a choice, a change and a way of working."""

from datetime import date, timedelta

import pytest

from desktop.desk.body import Amendment
from desktop.desk.clock import RailwayTime
from desktop.desk.desk import Desk
from desktop.desk.timetable_entries import adopt, amend
from desktop.planning.day import around, on_the_clock, whole_day
from desktop.planning.forecaster import Forecaster
from desktop.railway.timetable.timetable import Timetable, minute_of
from desktop.rules.refusal import Refusal
from desktop.views.plan.advice import advice_on, comparison, what_if, what_if_later
from desktop.views.plan.due import Due
from desktop.views.plan.working_sheets import working_sheets
from desktop.window.opening import bundled_practice_desk
from tests.planning.days import ticking, train
from tests.support import ONE_WAY, PRACTICE, TWO_WAY, action, go, work

TODAY = date(2026, 3, 2)
A, B = train("A", "ALD 24:10, BRK 24:40"), train("B", "ALD 24:45, BRK 25:15")
UP = train("U", "BRK 24:45, ALD 25:15")


@pytest.fixture
def desk(record, clock):
    return Desk.begin(record, PRACTICE, clock)


def forecaster(desk, *trains):
    if trains:
        adopt(desk.actor, Timetable("Test", trains), TODAY, daily=False)
    return Forecaster(desk.situation, desk.history.timetable, desk.clock(), stopwatch=ticking())


def advice(desk, text, *trains, section="ALD-BRK"):
    return advice_on(action(f"authorise {text}", section), forecaster(desk, *trains))


def test_a_ticket_is_advised_before_a_following_train(desk):
    work(desk, TWO_WAY)
    said = advice(desk, "A from=ALD with=staff", A, B)
    assert said.headline == "Ticket: B follows at 00:45."
    assert said.otherwise == ("With the pilot staff: B waits 27 min for the pilot staff by road.",)


def test_the_half_is_advised_when_the_next_train_is_opposing(desk):
    work(desk, ONE_WAY)
    said = advice(desk, "A from=ALD with=ticket", A, UP)
    assert (said.authority, said.headline) == (
        "half",
        "Half-staff: U comes the other way at 00:45.",
    )


def test_a_metal_ticket_is_advised_to_travel_with_the_staff(desk):
    trains = train("A", "STL 24:00, BFD 24:10"), train("U", "BFD 24:20, STL 24:30")
    said = advice(desk, "A from=STL with=staff", *trains, section="STL-BFD")
    assert said.headline == "Train staff and ticket: U comes the other way at 00:20."


def test_a_train_is_held_for_one_that_matters_more(desk):
    express = train("X", "BRK 23:45, ALD 24:05", priority=9)
    said = advice(desk, "S from=ALD with=signal", train("S", "ALD 23:42, BRK 24:12"), express)
    assert said.hold.startswith(
        "The plan holds S until 00:06, after X. If it is authorised now: X arrives 28"
    )
    assert advice(desk, "X from=BRK with=signal").hold == ""


def test_a_train_in_no_timetable_is_told_whom_it_delays(desk):
    said = advice(desk, "Z from=ALD with=signal", train("U", "BRK 23:50, ALD 24:20"))
    assert said.hold == "This movement is not in the plan. If it goes now: U arrives 21 min later."


def test_a_what_if_changes_nothing(desk):
    seen = forecaster(desk, A, UP)
    assert what_if_later("A", 10, seen).cost == "U arrives 6 min later. 16 min more delay in all."
    assert what_if(TODAY, "U", Amendment(), seen).plan.next_move("U") is None
    assert (seen.plan.cost, desk.situation.ledger.amendments) == (0, {})


def test_a_train_that_is_marked_late_in_a_section_arrives_late(desk, clock):
    forecaster(desk, A, UP)
    clock.now += timedelta(minutes=28)
    work(desk, go("A", "ALD", "signal"))
    amend(desk.actor, TODAY, "A", Amendment(A, late=15))
    assert forecaster(desk).plan.late == {"A": 15, "U": 11}


def test_a_train_that_was_expected_late_but_leaves_on_time_is_on_time(desk, clock):
    forecaster(desk, A, UP)
    amend(desk.actor, TODAY, "A", Amendment(A, late=40))
    clock.now += timedelta(minutes=28)
    work(desk, go("A", "ALD", "signal"))
    assert forecaster(desk).plan.cost == 0


def test_the_ways_of_working_a_failed_section_are_ranked(desk):
    work(desk, "fail-signal at=ALD")
    close = train("B", "ALD 24:15, BRK 24:45")
    best, *others = comparison(
        "ALD-BRK", forecaster(desk, A, close, train("U", "BRK 25:20, ALD 25:50"))
    )
    assert best.way.startswith("Work one way from Aldgrove. B takes the Aldgrove half-staff at 00:")
    assert best.way.endswith("Put in block posts at P420 and P429.")
    assert all(
        "more delay" in each.cost or "waits" in each.cost or "later" in each.cost for each in others
    )
    assert sum("by road at once" in each.way for each in others) == 2


def test_an_apa_for_each_train_is_compared_with_joining_the_key(desk):
    work(desk, "fail-signal at=DAR", "DAR-ELL")
    ways = comparison("DAR-ELL", forecaster(desk, train("A", "DAR 23:50, ELL 24:20")))
    assert ways[0] == ("As it is now: trains go on an APA.", "No delay.")
    assert len(ways) == 3


def test_a_daily_timetable_runs_across_midnight_and_forgets_what_was_before_it(desk):
    trains = train("EARLY", "ALD 00:30, BRK 01:00"), train("PAST", "BRK 23:20, CAR 23:35")
    adopt(desk.actor, Timetable("Daily", trains), TODAY, daily=True)
    seen = forecaster(desk)
    assert [(move.train, move.depart) for move in seen.plan.moves] == [("EARLY", 24 * 60 + 30)]
    assert seen.forecast().dates["EARLY"] == TODAY + timedelta(1)


@pytest.mark.parametrize("name", ["practice", "valley"])
def test_a_bundled_railway_has_trains_due_at_any_hour_and_none_in_conflict(name):
    desk = bundled_practice_desk(name)
    opened = desk.clock()
    try:
        first = Forecaster(desk.situation, desk.history.timetable, opened, stopwatch=ticking()).plan
        assert (first.cost, first.stranded, first.road) == (0, [], [])
        for hour in range(1, 50, 3):
            day = around(desk.history.timetable, desk.situation, opened + timedelta(hours=hour))
            assert any(0 <= each.leaves - day.start <= 60 for each in day.trains)
    finally:
        desk.record.close()


def test_a_change_to_a_train_is_refused_if_another_desk_has_just_changed_it(desk):
    seen = desk.situation
    amend(desk.actor, TODAY, "A", Amendment(A.moved(10)), seen)
    amend(desk.actor, TODAY, "B", Amendment(), seen)
    with pytest.raises(Refusal, match="changed at another desk"):
        amend(desk.actor, TODAY, "A", Amendment(A, late=5), seen)
    assert desk.situation.ledger.amendments[TODAY]["A"].train == A.moved(10)


def test_no_staff_is_advised_once_it_has_been_separated(desk):
    work(desk, f"{TWO_WAY}; separate at=ALD")
    assert advice(desk, "A from=ALD with=half", A, B).authority is None


def test_the_staff_is_not_advised_away_from_a_train_that_is_in_no_plan(desk):
    work(desk, f"{TWO_WAY}; train-at W at=ALD")
    said = advice(desk, "A from=ALD with=staff", A)
    assert said.authority is None and said.unplanned.startswith("The plan has no move for W, at")


def test_a_train_can_leave_a_place_that_is_full(desk):
    work(desk, "train-at X at=ALD; train-at Y at=ALD; train-at A at=ALD")
    plan = forecaster(desk, A).plan
    assert (plan.stranded, plan.cost) == ([], 0)


def test_a_train_that_waits_at_a_loop_holds_its_road_however_late_it_is(desk):
    work(desk, "train-at X at=BRK; train-at U at=BRK")
    seen = forecaster(desk, train("A", "ALD 23:45, BRK 24:15"), train("U", "BRK 23:50, CAR 24:10"))
    assert what_if_later("U", 60, seen).plan.next_move("A").arrive == 24 * 60 + 51


def test_a_train_is_held_for_a_road_and_the_place_gains_none(desk):
    work(desk, "train-at U at=BRK; train-at V at=BRK")
    waiting = train("U", "BRK 25:00, CAR 25:20"), train("V", "BRK 25:30, CAR 25:50")
    said = advice(desk, "A from=ALD with=signal", A, *waiting)
    assert said.hold == "U and V will have every road at Barrack Creek."
    work(desk, go("A", "ALD", "signal"))
    onward = train("A", "ALD 23:40, BRK 24:10, CAR 24:30")
    assert forecaster(desk, onward, *waiting).to_plan.problem.roads["BRK"] == 2


def test_time_to_set_up_can_make_a_change_not_worth_it(desk):
    work(desk, "fail-signal at=DAR", "DAR-ELL")
    seen = forecaster(desk, train("A", "DAR 23:50, ELL 24:20"))
    quick, slow = (comparison("DAR-ELL", seen, set_up)[1].cost for set_up in (0, 40))
    assert quick != slow and "min later" in slow


def test_a_train_that_is_just_overdue_is_listed_though_it_must_wait(desk):
    express = train("X", "BRK 23:41, ALD 24:40", priority=9)
    plan = forecaster(desk, train("A", "ALD 23:35, BRK 24:35"), express).plan
    assert plan.next_move("A").depart > plan.start + 30
    assert {each.train for each in Due(plan).among([], desk.situation, desk.clock())} == {"A", "X"}


def test_a_trip_that_is_in_two_days_timetables_is_planned_once(desk):
    adopt(desk.actor, Timetable("Monday", (A,)), TODAY, daily=False)
    again = train("A-again", "ALD 00:10, BRK 00:40")
    adopt(desk.actor, Timetable("Tuesday", (again,)), TODAY + timedelta(1), daily=False)
    assert [move.train for move in forecaster(desk).plan.moves] == ["A"]


@pytest.mark.parametrize("day", [date(2026, 3, 28), date(2026, 3, 29), date(2026, 10, 25)])
@pytest.mark.parametrize("booked", ["00:30", "09:00", "27:00"])
def test_a_train_sets_out_by_the_clock_when_the_clocks_change(day, booked):
    times = RailwayTime("Europe/London")
    planned = whole_day([train("A", f"ALD {booked}, BRK 28:00")], day, times)
    leaves = planned.midnight + timedelta(minutes=planned.start)
    assert on_the_clock(leaves, day, times) == minute_of(booked)


def test_a_sheet_names_true_crossings_and_marks_what_is_replanned(desk):
    work(desk, go("X", "ALD", "signal"))
    trains = (
        train("L", "ALD 23:41, BRK 23:51/23:52, CAR 24:30"),
        train("U", "CAR 23:45, BRK 24:00"),
        train("V", "BRK 26:00, CAR 26:20", after="U"),
    )
    plan = forecaster(desk, *trains).plan
    rows = {
        row[0]: row
        for log, _ in working_sheets(desk.situation, plan)
        for row in log.rows
        if log.subject == "Barrack Creek"
    }
    assert plan.next_move("L").depart > 24 * 60 - 10 and " +" in rows["L"][1]
    assert (rows["L"][-1], rows["V"][4:6]) == ("", ("02:00 Tue", "Carrow"))
