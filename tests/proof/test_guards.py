"""Every guard is needed, and the gravest are needed by the ground itself."""

import re
from functools import cache
from pathlib import Path

import pytest

import desktop.rules
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from tests.proof.explorer import Explorer, Violation
from tests.proof.guards import GUARDS, disabled
from tests.proof.settings import ADJOINING, METAL, SIGNALS, TWO_WAY_POST, WHOLE_BOOKS
from tests.rules.cases import CASES, SIDING_BEYOND_A_SIGNAL
from tests.rules.stories import steps_of

_, PILOT_KEY, PERMISSIVE, STAFF_AND_TICKET = WHOLE_BOOKS


def troubled(setting, *kinds):
    return setting._replace(kinds=kinds, troubles=len(kinds))


LIFE_AND_LIMB = {
    "require_no_opposing_movement": PERMISSIVE,
    "require_first_block_clear": troubled(TWO_WAY_POST),
    "require_block_ahead_clear": troubled(TWO_WAY_POST),
    "require_clear": troubled(METAL, "possession"),
    "require_lying_at": troubled(TWO_WAY_POST),
    "require_token_is": STAFF_AND_TICKET,
    "require_no_unused_ticket": PILOT_KEY,
    "require_no_unused_signal": PILOT_KEY,
    "require_halves_in": PILOT_KEY,
    "require_sound_signal": troubled(SIGNALS, "signal"),
    "require_no_stray": troubled(SIGNALS, "intruder"),
    "require_no_possession": troubled(METAL, "possession"),
    "require_up_to_date": troubled(SIGNALS, "worksite"),
    "require_read_back": troubled(METAL),
    "require_unrestrained": troubled(SIGNALS, "restraint"),
    "require_staff_at_this_end": STAFF_AND_TICKET,
    "require_both_halves_at": PILOT_KEY,
    "require_free": troubled(ADJOINING),
    "require_right_markings": troubled(METAL),
    "require_direct_speech": troubled(METAL),
    "require_line_open": troubled(SIGNALS, "obstruction"),
    "require_posts_expecting": troubled(TWO_WAY_POST),
    "require_none_still_to_pass": troubled(TWO_WAY_POST),
    "require_authority_to_return": troubled(METAL),
    "require_nothing_behind": troubled(TWO_WAY_POST),
    "require_nothing_coming_back": troubled(TWO_WAY_POST),
    "require_way_in": troubled(TWO_WAY_POST, "failure"),
    "require_way_home": troubled(TWO_WAY_POST, "failure"),
    "require_no_other_assistant": troubled(SIGNALS, "failure"),
}

# Without this, a later guard refuses the same nonsense, in worse words.
ONLY_EXPLAIN = {"require_arrival_place_given"}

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
    assert len(GUARDS) == 127


@pytest.mark.parametrize("guard", sorted(GUARDS.keys() - OUTSIDE_DECIDE))
def test_something_that_must_be_refused_is_accepted_without(guard):
    refused = refused_in_the_stories()
    with disabled(guard):
        assert any(accepted(*each) for each in refused) == (guard not in ONLY_EXPLAIN)


@pytest.mark.parametrize("guard", LIFE_AND_LIMB)
def test_the_ground_finds_the_danger_without(guard):
    with disabled(guard), pytest.raises(Violation, match=r"the desk (allows|calls|is wrong)"):
        Explorer(LIFE_AND_LIMB[guard]).exhaust()
