"""Every guard is needed, and the gravest are needed by the ground itself."""

import re
from functools import cache
from pathlib import Path

import pytest

import desktop.rules
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from tests.proof.explorer import Explorer, Violation
from tests.proof.guards import GUARDS, LIFE_AND_LIMB, SLOW_TO_SHOW, UNSAFE, disabled
from tests.rules.cases import CASES, SIDING_BEYOND_A_SIGNAL
from tests.rules.stories import steps_of

# Without this, a later guard refuses the same nonsense, in worse words.
ONLY_EXPLAIN = {"require_arrival_place_given", "require_each_staff"}

# `decide` does not call these. The tests of late entries and of forms hold them.
OUTSIDE_DECIDE = {
    "require_not_before",
    "require_not_after",
    "require_correctable",
    "require_room_for",
}


@cache
def refused_in_the_stories():
    stories = [*CASES.values(), SIDING_BEYOND_A_SIGNAL]
    return [asked for each in stories for _, asked, rule in steps_of(*each) if rule]


def accepted(state, order, past):
    try:
        return not isinstance(decide(state, order, past), Refusal)
    except (AttributeError, LookupError, StopIteration, ValueError):
        return False  # A crash lets nothing through, so it does not show that a guard is needed.


def test_every_guard_in_the_source_is_found():
    files = Path(desktop.rules.__file__).parent.rglob("*.py")
    written = [n for f in files for n in re.findall(r"def (require_\w+)", f.read_text("utf-8"))]
    assert sorted(written) == sorted(GUARDS)
    assert len(GUARDS) == 150


@pytest.mark.parametrize("guard", sorted(GUARDS.keys() - OUTSIDE_DECIDE))
def test_something_that_must_be_refused_is_accepted_without(guard):
    refused = refused_in_the_stories()
    with disabled(guard):
        assert any(accepted(*each) for each in refused) == (guard not in ONLY_EXPLAIN)


@pytest.mark.parametrize("guard", sorted(LIFE_AND_LIMB.keys() - SLOW_TO_SHOW))
def test_the_ground_finds_the_danger_without(guard):
    with disabled(guard), pytest.raises(Violation, match=UNSAFE):
        Explorer(LIFE_AND_LIMB[guard]).exhaust()
