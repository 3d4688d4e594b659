"""Where each staff should start the day, and what the check of a timetable says."""

from datetime import date
from itertools import product
from random import Random

import pytest
from msgspec.structs import replace

from desktop.desk.situation import at_rest
from desktop.planning.conflicts import conflicts
from desktop.planning.day import whole_day
from desktop.planning.free_start import plan_from_the_best_start
from tests.planning.days import (
    breaches,
    planned,
    pose,
    railway,
    random_railway,
    random_trains,
    ticking,
    train,
)


def from_the_best_start(network, trains):
    situation = at_rest(network)
    day = whole_day(trains, date(2026, 3, 2), situation.times)
    return plan_from_the_best_start(situation, day, 1, ticking())


def starting_at(network, ends):
    (line,) = network.lines
    details = (replace(each, cabinet=end) for each, end in zip(line.details, ends, strict=True))
    return replace(network, lines=(replace(line, details=tuple(details)),))


@pytest.mark.parametrize("book", ["train-staff", "staff-and-ticket"])
@pytest.mark.parametrize("seed", range(4))
def test_the_start_is_the_best_of_all_and_its_steps_are_accepted(book, seed):
    random = Random(seed)
    network = random_railway(random, book, 2)
    trains = random_trains(random, network.lines[0], 4, 600, 90)
    whole = from_the_best_start(network, trains)
    every = product(*(each.ends for each in network.sections.values()))
    best = min(planned(starting_at(network, ends), trains).merit[:2] for ends in every)
    assert whole.plan.merit[:2] == best
    chosen = starting_at(network, whole.plan.chosen_starts.values())
    assert whole.plan.stranded or not list(breaches(chosen, trains, whole.plan))
    assert list(whole.steps())


def test_a_section_under_signals_has_no_start():
    network = railway("half-staff", [2, 2])
    assert not from_the_best_start(network, [train("A", "P1 10:00, P0 10:10")]).plan.chosen_starts


def test_a_crossing_in_the_same_minute_is_kept_apart_from_conflicts():
    down, up = train("A", "P0 10:00, P1 10:10"), train("U", "P1 10:10, P0 10:20")
    network = railway("train-staff", [2, 2])
    (close,) = conflicts(pose(network, [down, up]))
    assert close.same_minute and close.what.endswith("a minute to hand over the train staff.")
    assert not conflicts(pose(network, [down, up.moved(-1)]))[0].same_minute
