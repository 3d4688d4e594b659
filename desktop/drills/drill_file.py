"""Reading and writing drills: actions to play, each with what should become of it."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, Literal, NamedTuple

from msgspec import field
from msgspec.structs import asdict, replace

from desktop.files.bundled import bundled_networks
from desktop.files.reading import BadInput, convert, did_you_mean, read_toml, take_format
from desktop.railway.distance import KM_IN_A_MILE
from desktop.railway.line import Value
from desktop.railway.network import Network
from desktop.railway.network_file import load_network, read_mileage
from desktop.railway.tokens import STAFF, TICKET, half_of
from desktop.rules import actions as act
from desktop.rules.state import FormKind, State
from desktop.rules.wrong.breaches import unknown_ids

FORMAT = 1
MOST_STEPS = 200_000

# What the desk would have asked for. `approved_by` is never among them.
_PLACEHOLDERS: dict[type[act.Action], tuple[str, ...]] = {
    act.Authorise: ("driver", "phone"),
    act.Withdraw: ("by", "phone"),
    act.EstablishPost: ("by", "phone"),
    act.Introduce: ("reason", "entry_signaller", "exit_signaller"),
    act.Restrain: ("reason",),
    act.BlockLine: ("reason",),
    act.TakePossession: ("holder",),
    act.AppointPilot: ("name",),
    act.Relieve: ("name",),
    act.AddWorksite: ("name",),
    act.RemoveWorksite: ("name",),
    **dict.fromkeys((act.AddRestriction, act.RemoveRestriction), ("name",)),
    **dict.fromkeys((act.SetPoints, act.ClearPoints), ("name",)),
}


class Expectation(Value, frozen=True):
    expect: Literal["accepted", "refused"] = "accepted"
    forms: tuple[FormKind, ...] = ()
    caption: str = ""


class DrillStep(NamedTuple):
    action: act.Action
    at: time | None = None
    expect: str = "accepted"
    forms: tuple[FormKind, ...] | None = None
    """None if the drill does not say."""
    caption: str = ""


class _DrillFile(Value, frozen=True):
    network: str
    steps: list[dict[str, Any]]
    opening: list[dict[str, Any]] = field(default_factory=list)
    title: str = ""
    section: str = ""
    start: Any = None
    exercise: dict[str, Any] = field(default_factory=dict)


class Drill(NamedTuple):
    path: Path
    title: str
    network: Network
    section: str
    start: datetime | None
    steps: list[DrillStep]
    exercise: dict[str, Any]
    """The `[exercise]` table, unread: it is the training room's business."""
    opening: Sequence[DrillStep] = ()
    """It brings a new record to where the drill begins."""


def load_drill(path: Path) -> Drill:
    return read_drill(read_toml(path), path)


def read_drill(table: dict[str, Any], path: Path, network: Network | None = None) -> Drill:
    """If the `network` is given, the file that the drill names is not looked for."""
    take_format(table, path, FORMAT)
    file = convert(table, _DrillFile, path)
    if len(file.steps) + len(file.opening) > MOST_STEPS:
        raise BadInput(path, "steps", f"there are more than the limit of {MOST_STEPS:,}")
    network = network or _network(path, file.network)
    if file.section:
        _check_section(file.section, network, path, "section")
    steps, opening = (
        [
            read_step(step, file.section, network, path, f"{what} {n}")
            for n, step in enumerate(given, 1)
        ]
        for what, given in (("step", file.steps), ("opening", file.opening))
    )
    title, start = file.title or path.stem, _start(path, file.start)
    return Drill(path, title, network, file.section, start, steps, file.exercise, opening)


def read_step(
    table: dict[str, Any], section: str, network: Network, path: Path, where: str
) -> DrillStep:
    fields = {"section": section} | table
    do = str(fields.pop("do", "")).strip()
    if do not in act.ACTIONS:
        cause = f'unknown action "{do}"{did_you_mean(do, act.ACTIONS)}' if do else 'has no "do"'
        raise BadInput(path, where, cause)
    kind = act.ACTIONS[do]
    _to_metric(fields, kind, path, where)
    if isinstance(until := fields.get("until"), (time, datetime)):  # TOML has its own for these.
        fields["until"] = f"{until:%H:%M}" if isinstance(until, time) else f"{until:%Y-%m-%d %H:%M}"
    wall = _time_of_day(fields.pop("time", None), path, where)
    known = (*kind.__struct_encode_fields__, *Expectation.__struct_fields__, "time")
    for key in fields.keys() - set(known):
        raise BadInput(path, where, f'{do} has no key "{key}"{did_you_mean(key, known)}')
    said = {key: fields.pop(key) for key in Expectation.__struct_fields__ if key in fields}
    expected = convert(said, Expectation, path, where)
    action = convert(fields, kind, path, where)
    _check_section(action.section, network, path, where)
    _check_confirmations(action, path, where)
    # A step that is meant to be refused may name what does not exist: that can be its point.
    if expected.expect == "accepted":
        _check_ids(action, network, path, where)
    forms = expected.forms if "forms" in said else None
    return DrillStep(action, wall, expected.expect, forms, expected.caption)


def with_placeholders(action: act.Action, state: State) -> act.Action:
    """What the desk already knows of a train's crew needs none."""
    crew = state.trains.get(action.train) if isinstance(action, act.Authorise) else None
    given, known = asdict(action), asdict(crew) if crew else {}
    blanks = (n for n in _PLACEHOLDERS.get(type(action), ()) if not (given[n] or known.get(n)))
    return replace(action, **{name: _placeholder(name) for name in blanks})


def _to_metric(fields: dict[str, Any], kind: type[act.Action], path: Path, where: str) -> None:
    for imperial, metric in (("mileage", "km"), ("to_mileage", "to_km"), ("mph", "speed")):
        if imperial in fields and metric in kind.__struct_fields__:
            if metric in fields:
                raise BadInput(path, where, f"has both {metric} and {imperial}")
            given = fields.pop(imperial)
            if imperial != "mph":
                fields[metric] = read_mileage(given, path, where)
            else:
                fields[metric] = convert(given, float, path, f"{where}, mph") * KM_IN_A_MILE


def _placeholder(name: str) -> str:
    return f"[{name if name in ('phone', 'reason') else 'name'} not given]"


def _network(drill: Path, named: str) -> Network:
    bundled = bundled_networks()
    beside = drill.parent / named.replace("\\", "/")
    try:
        if beside.is_file():
            return load_network(beside)
    except (OSError, ValueError) as error:
        raise BadInput(drill, "network", f'"{named[:80]}" is not a usable path') from error
    if named.removesuffix(".toml") in bundled:
        return load_network(bundled[named.removesuffix(".toml")])
    choices = [*bundled, *(each.name for each in drill.parent.glob("*.toml") if each != drill)]
    cause = f'"{named}" is not a file beside it or a bundled network{did_you_mean(named, choices)}'
    raise BadInput(drill, "network", cause)


def _start(path: Path, start: object) -> datetime | None:
    if start is None:
        return None
    try:
        parsed = (
            datetime.fromisoformat(str(start).strip()) if isinstance(start, (str, date)) else None
        )
    except ValueError:
        parsed = None
    if parsed is None or not 1800 <= parsed.year <= 9000:
        raise BadInput(path, "start", f"{start} is not a date and time such as 2026-03-02T23:40:00")
    return parsed


def _time_of_day(given: object, path: Path, where: str) -> time | None:
    if given is None:
        return None
    if isinstance(given, time):
        return given.replace(microsecond=0)
    if match := re.fullmatch(
        r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?", str(given).strip()
    ):
        return time(int(match[1]), int(match[2]), int(match[3] or 0))
    raise BadInput(path, where, f'time "{given}" is not a 24-hour "HH:MM"')


def _check_section(section: str, network: Network, path: Path, where: str) -> None:
    if not section:
        raise BadInput(path, where, "names no section, and nor does the file")
    if network.layout(section) is None:
        backwards = "-".join(reversed(section.split("-")))
        hint = did_you_mean(
            backwards if backwards in network.sections else section, network.sections
        )
        raise BadInput(path, where, f'unknown section "{section}"{hint}')


def _check_confirmations(action: act.Action, path: Path, where: str) -> None:
    for name in set(action.unconfirmed) - set(action.confirmations):
        hint = did_you_mean(name, action.confirmations)
        raise BadInput(path, where, f'{action.do} has no confirmation "{name}"{hint}')


def _check_ids(action: act.Action, network: Network, path: Path, where: str) -> None:
    layout = State(network).layout(action.section)
    items = (STAFF, TICKET, *map(half_of, layout.ends))
    # What is handed in may be another section's, which is just what must be reported.
    named = [] if action.really else [act.item_of(action), getattr(action, "carry", "")]
    unknown = [*unknown_ids(network, action), *(each for each in named if each not in ("", *items))]
    for name in unknown:
        tokens = (*named, *(getattr(action, "handed_in", None) or ()))
        what, known = ("token", [*items]) if name in tokens else ("id", [*network.names])
        if isinstance(action, act.EntryAction) and name == action.what:
            what, known = "action", [*act.ACTIONS]
        raise BadInput(path, where, f'unknown {what} "{name}"{did_you_mean(name, known)}')
    if isinstance(action, act.FailCrossing) and not (action.really or layout.crossing(action.name)):
        hint = did_you_mean(action.name, [each.name for each in layout.detail.level_crossings])
        raise BadInput(path, where, f'unknown level crossing "{action.name}"{hint}')
