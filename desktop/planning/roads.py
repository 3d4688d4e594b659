"""Fitting the trains that are on the railway already into the roads that it has (P4)."""

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from desktop.planning.search.problem import Duty


def fitted(
    duties: Sequence[Duty],
    free: Mapping[str, int],
    loops: Container[str],
    standing: Container[str],
    now: int,
) -> tuple[list[Duty], dict[str, int]]:
    """The duties, and each place's roads. Those `standing` are on the board at their first place.

    A train that is there can always leave. But a place that is overfull now gains no roads by it:
    those that leave last are taken to be put away until they go.
    """
    roads, held, changed = dict(free), Counter[str](), {}
    there = (each for each in duties if each.since is not None or each.legs[0].train in standing)
    for duty in sorted(there, key=lambda each: each.legs[0].ready):
        place = duty.legs[0].origin
        if duty.since is not None or place in loops or not free[place]:
            roads[place] = max(roads[place], 1)
            held[place] += 1
            since = now if duty.since is None else duty.since
            changed[duty] = replace(duty, since=since if held[place] <= roads[place] else None)
    return [changed.get(each, each) for each in duties], roads
