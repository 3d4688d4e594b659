"""The planner's own process."""

from contextlib import closing
from operator import methodcaller
from threading import Event

from desktop.desk.desk import Desk
from desktop.planning import worker
from tests.support import VALLEY


def search_for_an_hour(forecaster):
    end = forecaster._stopwatch() + 3600
    while forecaster._stopwatch() < end:
        pass
    return "gave way"


def test_a_search_gives_way_though_it_was_hurried_while_it_waited_its_turn(record, clock):
    desk, needed = Desk.begin(record, VALLEY, clock), Event()
    with closing(worker.Worker(desk.history.timetable)) as planner:
        needed.set()
        planner.hurry()
        planner.ask(methodcaller("forecast"), desk.situation, clock())
        assert planner.ask(search_for_an_hour, desk.situation, clock(), until=needed) == "gave way"
