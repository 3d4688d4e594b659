"""The planner beside CP-SAT, and how soon the desk shows its advice."""

import re
import time
from datetime import date
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.measuring import drain, milliseconds, percentile, report, window_on
from desktop.desk.clock import RailwayTime, SetClock
from desktop.desk.desk import Desk
from desktop.desk.timetable_entries import adopt
from desktop.planning.day import MINUTE, midnight_of
from desktop.planning.planner import make_plan
from desktop.railway.network_file import load_network
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.record.store import Record
from tests.planning.days import breaches, pose
from tests.support import work

DAYS = Path(__file__).parent / "days"


def _day(file):
    network = load_network(file.with_name(file.name.replace("timetable", "network")))
    return network, load_timetable(file, Routes(network))[0]


def _timed(work, *arguments):
    began = time.perf_counter()
    return work(*arguments), time.perf_counter() - began


def _by_cp_sat(problem, seconds, *, small):
    if not find_spec("ortools"):
        return "OR-Tools is not installed"
    from benchmarks import cp_sat

    (cost, proved), took = _timed(cp_sat.whole, problem, 20 if small else seconds)
    if small:
        return f"CP-SAT {cost}{', proved' if proved else ''}, in {took:.2f} s"
    rolled, rolling = _timed(cp_sat.rolling, problem, seconds)
    return f"CP-SAT: whole, {cost or 'no plan'}; rolling, {rolled or 'no plan'} in {rolling:.0f} s"


def planning(*_):
    for file in sorted(DAYS.glob("*.timetable.toml"), key=lambda each: each.stat().st_size):
        name, (network, timetable) = file.name.partition(".")[0], _day(file)
        known, small = int(re.search(r"\d+", file.read_text())[0]), name.startswith("small")
        seconds, trains = 2 if small else 5, timetable.trains
        first = milliseconds(lambda n=network, t=trains: make_plan(pose(n, t), 0))
        plan, took = _timed(make_plan, to_plan := pose(network, trains), seconds)
        assert not list(breaches(network, trains, plan))
        proved = ", proved" if plan.optimal else ""
        report(
            f"{name}, {len(trains)} trains",
            f"{plan.cost}{proved}, in {took:.2f} s; first plan {first:.0f} ms",
            _by_cp_sat(to_plan.problem, seconds, small=small),
            f"{known} in 2 s" if small else f"{known} + 5% in 5 s; 500 ms",
            plan.cost <= known * (1 if small else 1.05) and took <= seconds and first <= 500,
        )


def replanning(_, folder):
    for name in ("busy-paper-tickets", "long-line"):
        network, timetable = _day(DAYS / f"{name}.timetable.toml")
        times, day = RailwayTime(network.timezone), date(2026, 3, 2)
        clock = SetClock(midnight_of(day, times) + MINUTE * min(t.leaves for t in timetable.trains))
        desk = Desk.begin(Record(folder / f"{name}.db", create=True), network, clock)
        adopt(desk.actor, timetable, day, daily=False)
        window = window_on(desk)
        shown, gaps = zip(*_reports(window.desk_screen), strict=True)
        window.close()
        report(
            f"a report, to new advice on screen, {name}",
            f"worst {max(shown):.0f} ms; median {percentile(shown, 50):.0f} ms; "
            f"longest frame {max(gaps):.0f} ms; median {percentile(gaps, 50):.0f} ms",
            "",
            "300 ms; 16 ms",
            max(shown) <= 300 and max(gaps) <= 16.7,
        )


def _reports(screen):
    """Puts trains on the board, and opens each one's authority as soon as that is recorded."""
    desk, adviser, beats = screen.link.desk, screen.link.adviser, []
    heart = QTimer(screen, interval=1, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    _until(lambda: adviser.plan)
    for _ in range(12):
        move = adviser.plan.moves[0]
        began = time.perf_counter()
        work(desk, f"train-at {move.train} at={move.origin}", move.section)
        drain(screen.link)
        screen.open_train(move.train)
        drain(screen.link)
        beats[:] = [time.perf_counter()]
        answered = []
        adviser.ask(screen, bool, answered.append)  # It queues behind the plan and the advice.
        _until(lambda answered=answered: answered and not adviser.planning)
        drain(screen.link)
        shown = (time.perf_counter() - began) * 1000
        yield shown, max(b - a for a, b in pairwise(beats)) * 1000
        screen.side.close_wizard(screen.side.front)
        work(desk, f"train-gone {move.train}", move.section)
        rest = time.perf_counter() + 0.6  # The planner is searching at leisure when the next comes.
        _until(lambda rest=rest: time.perf_counter() > rest)


def _until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
