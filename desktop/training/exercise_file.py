"""Exercises: drills with an `[exercise]` table. The drill's own steps are the model answer."""

from collections.abc import Collection, Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import Annotated, Any, NamedTuple

from msgspec import Meta, field
from msgspec.structs import astuple

from desktop.drills.drill_file import Drill, read_drill, read_step
from desktop.files.bundled import RESOURCES
from desktop.files.reading import (
    BadInput,
    convert,
    decode_text,
    did_you_mean,
    parse_toml,
    read_bytes,
)
from desktop.files.settings import data_folder
from desktop.railway.line import Value
from desktop.railway.network import Network
from desktop.railway.tokens import NO_TOKEN, STAFF, TICKET, TokenId, half_of
from desktop.rules.actions import ACTIONS, Action, authority_of, item_of, place_of, train_of
from desktop.rules.state import Authority
from desktop.workflows.checks import MixUp

Minutes = Annotated[int, Meta(ge=0, le=1440)]


class Match(Value, frozen=True):
    """Picks out actions. Whatever is left out matches anything."""

    do: str = ""
    train: str = ""
    at: str = ""
    item: TokenId = NO_TOKEN
    authority: str = field(name="with", default="")
    section: str = ""

    def fits(self, action: Action) -> bool:
        # A trap or a goal has more fields of its own, after these.
        pairs = zip(astuple(self), astuple(Match.like(action)), strict=False)
        return all(wanted in ("", found) for wanted, found in pairs)

    @staticmethod
    def like(action: Action) -> "Match":
        authority = authority_of(action) or ""
        about = train_of(action), place_of(action), item_of(action)
        return Match(action.do, *about, authority, action.section)


class Service(Value, frozen=True):
    """A train that wants to get somewhere."""

    id: str
    origin: str = field(name="from")
    to: str = ""
    due: Minutes = 0
    run: Minutes = 12
    driver: str = ""
    phone: str = ""
    says: str = ""
    runs: dict[str, Minutes] = field(default_factory=dict)
    """In place of `run`, for these sections."""

    def minutes_in(self, section_id: str) -> int:
        return self.runs.get(section_id, self.run)


class Scripted(Value, frozen=True):
    """A call that the exercise makes by itself."""

    who: str
    says: str
    after: Match = Match()
    wait: Minutes = 0
    report: dict[str, Any] = field(default_factory=dict)
    """Bad news that the trainee must then record, written as a step."""


class Trap(Match, frozen=True, kw_only=True):
    """A call that is wrong on purpose, until the trainee answers No to it."""

    says: str
    then: str
    risk: str
    mix_up: MixUp | None = None
    """Which answer says what is wrong with it. If none does, any will catch it."""


class Goal(Match, frozen=True, kw_only=True):
    says: str


class Script(Value, frozen=True):
    briefing: str
    lesson: str = ""
    given: Annotated[int, Meta(ge=0)] = 0
    limit: Annotated[int, Meta(ge=1, le=1440)] = 180
    normal_at_end: bool = False
    trains: tuple[Service, ...] = field(name="train", default=())
    calls: tuple[Scripted, ...] = field(name="call", default=())
    traps: tuple[Trap, ...] = field(name="trap", default=())
    goals: tuple[Goal, ...] = field(name="goal", default=())


class ScriptedCall(NamedTuple):
    """A scripted call, with its report read."""

    script: Scripted
    report: Action | None


class Exercise(NamedTuple):
    drill: Drill
    script: Script
    calls: tuple[ScriptedCall, ...]
    text: str = ""
    """Its whole file, to be sent to a class."""

    @property
    def section(self) -> str:
        return self.drill.section or self.drill.steps[0].action.section


def course() -> list[Path]:
    return sorted((RESOURCES / "exercises").glob("*.toml"))


def own_folder() -> Path:
    """For those that have been made or written on this PC."""
    return data_folder() / "exercises"


def own_exercises() -> list[Path]:
    """Oldest first, so that a new one does not renumber the rest."""
    found = (p for p in own_folder().glob("*.toml") if not p.name.endswith(".network.toml"))
    return sorted(found, key=lambda path: (path.lstat().st_mtime, path))


def set_aside(path: Path) -> None:
    """Out of the list, but not lost. Its network goes with it."""
    removed = own_folder() / "removed"
    removed.mkdir(exist_ok=True)
    folder = Path(mkdtemp(prefix=f"{path.stem}-", dir=removed))
    for each in filter(Path.exists, (path, path.with_name(f"{path.stem}.network.toml"))):
        each.rename(folder / each.name)


def load_exercise(path: Path) -> Exercise:
    return exercise_from(decode_text(read_bytes(path), path), path)


def exercise_from(text: str, path: Path, network: Network | None = None) -> Exercise:
    return read_exercise(read_drill(parse_toml(text, path), path, network))._replace(text=text)


def read_exercise(drill: Drill) -> Exercise:
    path = drill.path
    if not drill.exercise:
        raise BadInput(path, "", "is a drill with no [exercise] table")
    script = convert(drill.exercise, Script, path, "exercise")
    if script.given >= len(drill.steps):
        raise BadInput(path, "exercise, given", "leaves none of the steps for the trainee")
    if not (script.goals or script.normal_at_end or any(train.to for train in script.trains)):
        raise BadInput(path, "exercise", "has no goal, and no train with somewhere to go")
    _check_names(drill, script)
    calls = []
    for number, call in enumerate(script.calls, 1):
        where = f"exercise, call {number}, report"
        step = (
            read_step(call.report, drill.section, drill.network, path, where)
            if call.report
            else None
        )
        calls.append(ScriptedCall(call, step.action if step else None))
    return Exercise(drill, script, tuple(calls))


def _check_names(drill: Drill, script: Script) -> None:
    """A slip here would otherwise make a trap that never springs, or a goal that nobody meets."""
    network = drill.network
    trains = {each.id for each in script.trains} | {train_of(s.action) for s in drill.steps}
    items = {item_of(step.action) for step in drill.steps} | {STAFF, TICKET}
    items |= set(map(half_of, network.sections_at))

    def check(
        where: str, what: str, name: str, known: Collection[str], *, needed: bool = False
    ) -> None:
        if (name or needed) and name not in known:
            cause = f'unknown {what} "{name}"{did_you_mean(name, known)}'
            raise BadInput(drill.path, f"exercise, {where}", cause)

    for number, train in enumerate(script.trains, 1):
        check(f"train {number}", "place", train.origin, network.sections_at, needed=True)
        check(f"train {number}", "place", train.to, network.sections_at)
        for section in train.runs:
            check(f"train {number}", "section", section, network.sections)
    groups: dict[str, Sequence[Match]] = {
        "trap": script.traps,
        "goal": script.goals,
        "call": [each.after for each in script.calls],
    }
    for kind, matches in groups.items():
        for number, match in enumerate(matches, 1):
            check(f"{kind} {number}", "action", match.do, ACTIONS, needed=kind != "call")
            check(f"{kind} {number}", "train", match.train, trains)
            check(f"{kind} {number}", "id", match.at, network.names)
            check(f"{kind} {number}", "token", match.item, items)
            known = [*network.sections, *([match.section] if network.layout(match.section) else [])]
            check(f"{kind} {number}", "section", match.section, known)
            check(f"{kind} {number}", "authority", match.authority, list(Authority))
