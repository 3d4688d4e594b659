"""The parts of the longer proof, each giving a row of a table."""

import re
import time

from tests.proof import day
from tests.proof.explorer import Explorer, Violation
from tests.proof.faults import FAULTS
from tests.proof.guards import LIFE_AND_LIMB, UNSAFE, disabled
from tests.proof.settings import AT_LENGTH, IN_THE_TESTS, SAMPLED, SAMPLED_WITH_ERRORS

SEEDS, LENGTH = range(1020, 1050), 60
FAILED = "FAILED:"


def exhausted(setting):
    found = (day.DayExplorer if isinstance(setting, day.DaySetting) else Explorer)(
        setting
    ).exhaust()
    return f"{setting} | {found.states:,} | {found.steps:,}"


def sampled(setting):
    found = Explorer(setting).sample(SEEDS, LENGTH)
    return f"{setting} | {found.states:,} | {found.steps:,}"


def fault_found(name):
    fault = FAULTS[name]
    return _shown(name, fault.shown_as, fault.narrowed, fault.rules)


def danger_found(guard):
    with disabled(guard):
        return _shown(f"no {guard}", UNSAFE, LIFE_AND_LIMB[guard])


def _shown(what, words, *explored):
    try:
        Explorer(*explored).exhaust()
    except Violation as violation:
        if re.search(words, str(violation)):
            return f"{what} | found | "
        raise
    raise AssertionError(f"the proof finds nothing wrong: {what}")


def timed(prove, what):
    began = time.perf_counter()
    try:
        return f"| {prove(what)} | {time.perf_counter() - began:.0f} |"
    except AssertionError as failure:
        return f"{FAILED} {failure}"


PARTS = {
    "tests": [(exhausted, each) for each in (*IN_THE_TESTS, *day.IN_THE_TESTS)],
    "exhausted": [(exhausted, each) for each in AT_LENGTH + day.AT_LENGTH],
    "sampled": [(sampled, each) for each in SAMPLED + SAMPLED_WITH_ERRORS],
    "faults": [
        *((fault_found, each) for each in FAULTS),
        *((danger_found, each) for each in LIFE_AND_LIMB),
    ],
}
