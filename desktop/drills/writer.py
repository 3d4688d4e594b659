"""Saving a practice record as a drill that plays it again."""

import json
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.drills.drill_file import FORMAT
from desktop.record.verify import Progress, each_entry
from desktop.rules.actions import ACTIONS, ReportUnauthorised
from desktop.rules.refusal import Refusal


def check_is_a_drill(situation: Situation) -> None:
    if situation.ledger.live:
        raise Refusal("A1", "Only a practice record can be made into a drill or an exercise.")
    if situation.ledger.network_entry > 1:
        raise Refusal("N1", "The network was changed part-way, and a drill runs on only one.")


def drill_toml(desk: Desk, title: str, network_file: str, progress: Progress | None = None) -> str:
    check_is_a_drill(situation := desk.situation)
    start = situation.times.local(situation.ledger.opened)
    return drill_text(title, network_file, start, steps=recorded_steps(desk, progress))


def recorded_steps(desk: Desk, progress: Progress | None = None) -> Iterator[dict[str, Any]]:
    for entry in each_entry(desk.record, progress):
        body = body_of(entry)
        if "do" not in body.action:
            continue
        step = body.action | {"time": f"{desk.situation.times.local(entry.entered_at):%H:%M}"}
        if denied := step.pop("unconfirmed", ()):
            named = [name for name in denied if name in ACTIONS[step["do"]].confirmations]
            if not named:
                continue  # It was a wizard's own step that was answered No, and a drill has none.
            step["unconfirmed"] = named
        if body.refused:
            step["expect"] = "refused"
        if body.forms:
            step["forms"] = [form.ref.kind for form in body.forms]
        # If only its time was wrong, it is left out: a drill's times always run forward.
        if not (body.refused and body.refused.rule == "G18"):
            yield step
        if entry.kind == EntryKind.BREACH and body.events:
            report = {"do": ReportUnauthorised.do, "section": entry.section, "train": entry.train}
            yield report | {"time": step["time"]}


def drill_text(
    title: str,
    network_file: str,
    start: datetime,
    section: str = "",
    /,
    **lists: Iterable[dict[str, Any]],
) -> str:
    lines = _pairs({"format": FORMAT, "title": title, "network": network_file})
    lines += _pairs({"section": section}) if section else []
    lines.append(f"start = {start:%Y-%m-%dT%H:%M}:00")
    for key, steps in lists.items():
        lines += [f"{key} = [", *(f"  {{ {', '.join(_pairs(step))} }}," for step in steps), "]"]
    return "\n".join([*lines, ""])


def _pairs(table: dict[str, Any]) -> list[str]:
    """JSON's strings, numbers and flat lists are TOML's too. `do` goes first, to be read first."""
    keys = sorted(table, key=lambda key: key != "do")
    return [f"{key} = {json.dumps(table[key], ensure_ascii=False)}" for key in keys]
