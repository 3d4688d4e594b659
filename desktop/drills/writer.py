"""Saving a practice record as a drill that plays it again."""

import json
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.drafting import breach_in
from desktop.desk.situation import Situation
from desktop.drills.drill_file import FORMAT
from desktop.record.entry import Entry
from desktop.record.verify import Progress, each_entry
from desktop.rules.actions import ACTIONS, Doubt, ReportDeparture, ReportUnauthorised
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


def recorded_steps(
    desk: Desk, progress: Progress | None = None, *, refusals: bool = True
) -> Iterator[dict[str, Any]]:
    """A drill has no notes, so an entry that is named by its number is numbered afresh."""
    numbers, played = {}, 1
    for entry in each_entry(desk.record, progress):
        numbers[entry.number] = played + 1
        time = f"{desk.situation.times.local(entry.entered_at):%H:%M}"
        for step in (each for each in _steps_for(entry) if refusals or "expect" not in each):
            played += 1
            which = {"entry": numbers.get(step["entry"], 0)} if "entry" in step else {}
            yield step | which | {"time": time}


def _steps_for(entry: Entry) -> Iterator[dict[str, Any]]:
    body = body_of(entry)
    step, about = body.action.copy(), {"section": entry.section, "train": entry.train}
    if "do" not in step:
        return
    if denied := step.pop("unconfirmed", ()):
        named = [name for name in denied if name in ACTIONS[step["do"]].confirmations]
        if not named:
            return  # It was a wizard's own step that was answered No, and a drill has none.
        step["unconfirmed"] = named
    breach = breach_in(body.events)
    if body.refused and not breach:
        step["expect"] = "refused"
    if body.forms and entry.kind != ReportDeparture.do:
        step["forms"] = [form.ref.kind for form in body.forms]
    # If only its time was wrong, it is left out: a drill's times always run forward.
    if not (body.refused and body.refused.rule == "G18"):
        yield step
    elif breach:
        yield {"do": Doubt.do, "reason": breach.message, **about}
    if entry.kind == EntryKind.BREACH and body.events and not breach:
        yield {"do": ReportUnauthorised.do, **about}  # As the second release took a breach.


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
    return [f"{key} = {_value(table[key])}" for key in keys]


def _value(value: object) -> str:
    if not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return f"{{ {', '.join(f'{_value(key)} = {_value(each)}' for key, each in value.items())} }}"
