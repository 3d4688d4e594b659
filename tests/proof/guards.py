"""Finding the guards, switching one off, and where the ground finds the danger without it."""

import pkgutil
from contextlib import contextmanager
from importlib import import_module

import desktop.rules
from tests.proof.settings import (
    ADJOINING,
    FALLIBLE,
    METAL,
    SAMPLED,
    SIGNALS,
    TWO_WAY_POST,
    WHOLE_BOOKS,
)

GUARDS = {
    name: function
    for module in pkgutil.walk_packages(desktop.rules.__path__, "desktop.rules.")
    for name, function in vars(import_module(module.name)).items()
    if name.startswith("require_")
}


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
    "require_no_danger_ahead": troubled(SIGNALS, "intruder"),
    "require_no_doubt": FALLIBLE._replace(kinds=("breach",), trains=1),
    "require_none_authorised_against": SAMPLED[0]._replace(
        sections=("ALD-BRK",), trains=2, troubles=0, errors=1, kinds=("breach",)
    ),
    "require_no_other_assistant": troubled(SIGNALS, "failure"),
}
SLOW_TO_SHOW = {
    "require_no_unused_ticket",
    "require_way_in",
    "require_way_home",
    "require_none_authorised_against",
}
"""They are left to the longer proof."""
UNSAFE = r"the desk (allows|calls|is wrong)"


@contextmanager
def disabled(name):
    """Its code is swapped, so that it is off wherever it has been imported."""
    guard, code = GUARDS[name], GUARDS[name].__code__
    guard.__code__ = (lambda *_, **__: None).__code__
    try:
        yield
    finally:
        guard.__code__ = code
