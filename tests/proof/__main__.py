"""The longer proof: `python -m tests.proof [tests|exhausted|sampled|faults]...`, or all four."""

import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed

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

if __name__ == "__main__":
    print("| what | states | steps | seconds |\n|---|--:|--:|--:|")
    # A fresh process for each, so that the memory of one is given back before the next.
    with ProcessPoolExecutor(max_tasks_per_child=1) as pool:
        jobs = [pool.submit(timed, *job) for part in sys.argv[1:] or PARTS for job in PARTS[part]]
        for job in as_completed(jobs):
            print(job.result(), flush=True)
    sys.exit(any(job.result().startswith(FAILED) for job in jobs))
