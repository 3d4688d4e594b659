"""The longer proof: `python -m tests.proof`, or with `--quick`, the bounds that the tests use."""

import sys
import time
from concurrent.futures import ProcessPoolExecutor

from tests.proof.bounds import AT_LENGTH, IN_THE_TESTS
from tests.proof.explorer import Explorer


def prove(bounds):
    began = time.perf_counter()
    found = Explorer(bounds).explore()
    return (
        f"| {bounds} | {found.states:,} | {found.transitions:,} | "
        f"{time.perf_counter() - began:.0f} |"
    )


if __name__ == "__main__":
    print("| bounds | states | transitions | seconds |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for row in pool.map(prove, IN_THE_TESTS if "--quick" in sys.argv else AT_LENGTH):
            print(row, flush=True)
