"""Saving a plan as a drill that carries it out."""

from pathlib import Path
from typing import Any

import msgspec

from desktop.desk.desk import Desk
from desktop.drills.drill_file import MOST_STEPS
from desktop.drills.writer import drill_text, recorded_steps
from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically
from desktop.planning.whole_day import WholeDay
from desktop.railway.network_file import save_network

_LONGEST_OPENING = 20_000


def save_plan_as_drill(day: WholeDay, title: str, path: Path, desk: Desk | None) -> None:
    """Its network goes beside it. From a `desk`, it opens with what that has recorded."""
    situation, plan = day.spells[0].situation, day.plan
    times = situation.times
    steps: list[dict[str, Any]] = [
        msgspec.to_builtins(action) | {"time": f"{times.local(plan.instant(minute)):%H:%M}"}
        for minute, action in day.steps()
    ]
    if len(steps) > MOST_STEPS:
        raise BadInput(path, "", f"would have more than the limit of {MOST_STEPS:,} steps")
    lists = {"steps": steps}
    if desk and situation.ledger.network_entry == 1 and situation.entry.number <= _LONGEST_OPENING:
        done = recorded_steps(desk, refusals=False)
        lists = {
            "opening": [{k: v for k, v in step.items() if k != "time"} for step in done]
        } | lists
    network = path.with_name(f"{path.stem}.network.toml")
    save_network(situation.network, network)
    start = times.local(plan.instant(plan.start))
    write_atomically(path, drill_text(title, network.name, start, **lists).encode())
