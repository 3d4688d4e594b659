from functools import cache

import pytest

from desktop.rules.refusal import Refusal
from tests.proof.bounds import IN_THE_TESTS
from tests.proof.explorer import Explorer, Violation
from tests.proof.guards import GUARDS, disabled
from tests.rules.cases import CASES, SIDING_BEYOND_A_SIGNAL, surprise

# One worker takes the whole file, so that each exploration is made once and used twice.
pytestmark = pytest.mark.xdist_group("proof")

# Without any one of these, the invariants themselves must find the danger.
LIFE_AND_LIMB = [
    "require_no_opposing_movement",
    "require_first_block_clear",
    "require_block_ahead_clear",
    "require_clear",
    "require_lying_at",
    "require_token_is",
    "require_no_unused_ticket",
    "require_no_unused_signal",
    "require_halves_in",
    "require_tested",
    "require_sound_signal",
    "require_no_stray",
    "require_no_possession",
    "require_first_in_order",
    "require_up_to_date",
    "require_read_back",
    "require_unused",
    "require_unrestrained",
    "require_staff_at_this_end",
    "require_both_halves_at",
    "require_free",
]


@cache
def explored(bounds):
    return Explorer(bounds).explore()


@pytest.mark.parametrize("bounds", IN_THE_TESTS, ids=str)
def test_every_reachable_state_is_safe_and_leads_back_to_normal(bounds):
    assert explored(bounds).states > 500


def danger_without(guard):
    """Explore on from whatever the guard used to refuse, and give the violation found."""
    everything = [explored(bounds) for bounds in IN_THE_TESTS]
    with disabled(guard):
        for whole in everything:
            explorer, let_through = Explorer(whole.bounds), []
            try:
                for key, order in (pair for pairs in whole.refusals.values() for pair in pairs):
                    after = explorer.step(explorer.state(key), order)
                    if not isinstance(after, Refusal):
                        let_through.append(explorer.key(after))
                if let_through:
                    explorer.explore(list(dict.fromkeys(let_through)), limit=1000)
            except Violation as violation:
                return str(violation)
            except (AttributeError, LookupError, StopIteration, ValueError):
                continue  # Nonsense got through and broke the model, which proves no danger.
    return ""


@pytest.mark.parametrize("guard", LIFE_AND_LIMB)
def test_the_proof_fails_without(guard):
    assert danger_without(guard)


def goes_wrong(case):
    try:
        return surprise(*case)
    except (AttributeError, LookupError, StopIteration, ValueError) as error:
        return repr(error)


@pytest.mark.parametrize("guard", GUARDS)
def test_a_rule_s_story_goes_wrong_without(guard):
    with disabled(guard):
        assert any(map(goes_wrong, [*CASES.values(), SIDING_BEYOND_A_SIGNAL]))
