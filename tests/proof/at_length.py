"""The parts of the longer proof, each giving a row of a table."""

import time

from tests.proof.explorer import Explorer, Violation
from tests.proof.faults import FAULTS
from tests.proof.settings import AT_LENGTH, IN_THE_TESTS, SAMPLED

SEEDS, LENGTH = range(200), 60
FAILED = "FAILED:"


def exhausted(setting):
    found = Explorer(setting).exhaust()
    return f"{setting} | {found.states:,} | {found.steps:,}"


def sampled(setting):
    found = Explorer(setting).sample(SEEDS, LENGTH)
    return f"{setting} | {found.states:,} | {found.steps:,}"


def fault_found(name):
    try:
        Explorer(FAULTS[name].setting, FAULTS[name].rules).exhaust()
    except Violation:
        return f"{name} | found | "
    raise AssertionError(f"the proof does not find that {name}")


def timed(prove, what):
    began = time.perf_counter()
    try:
        return f"| {prove(what)} | {time.perf_counter() - began:.0f} |"
    except AssertionError as failure:
        return f"{FAILED} {failure}"


PARTS = {
    "tests": [(exhausted, each) for each in IN_THE_TESTS],
    "exhausted": [(exhausted, each) for each in AT_LENGTH],
    "sampled": [(sampled, each) for each in SAMPLED],
    "faults": [(fault_found, each) for each in FAULTS],
}
