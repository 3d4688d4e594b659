"""The longer proof: `python -m tests.proof [tests|exhausted|sampled|faults]...`, or all four."""

import sys
from concurrent.futures import ProcessPoolExecutor, as_completed

from tests.proof.at_length import FAILED, PARTS, timed

if __name__ == "__main__":
    print("| what | states | steps | seconds |\n|---|--:|--:|--:|")
    # A fresh process for each, so that the memory of one is given back before the next.
    with ProcessPoolExecutor(max_tasks_per_child=1) as pool:
        jobs = [pool.submit(timed, *job) for part in sys.argv[1:] or PARTS for job in PARTS[part]]
        for job in as_completed(jobs):
            print(job.result(), flush=True)
    sys.exit(any(job.result().startswith(FAILED) for job in jobs))
