"""Turning work that has been done into an exercise, and writing it out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import tomli_w
from msgspec.structs import replace

from desktop.desk.body import body_of
from desktop.desk.clock import RailwayTime, system_clock
from desktop.desk.desk import PRACTICE_AUTHOR, PREVIOUS_SHIFT, Desk, as_entry
from desktop.desk.drafting import draft_action
from desktop.desk.situation import Situation, advance, at_rest
from desktop.desk.wording.sentences import sentence
from desktop.drills.drill_file import Drill, read_drill
from desktop.drills.writer import check_is_a_drill, drill_text
from desktop.files.reading import BadInput, decode_text, parse_toml, read_bytes
from desktop.files.writing import legal_name, write_atomically
from desktop.railway.network import Network
from desktop.railway.network_file import save_network
from desktop.railway.timetable.extras import usual_minutes
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.attempts import attempt
from desktop.rules.refusal import Refusal
from desktop.rules.words import capitalised
from desktop.training.exercise_file import (
    Exercise,
    Goal,
    Match,
    Script,
    Scripted,
    Service,
    exercise_from,
    own_folder,
    read_exercise,
)
from desktop.training.injections import news_of
from desktop.training.mistakes import Mistake

_MOST_STEPS = 1000
_NEWS = (
    *act.BAD_NEWS,
    act.RemoveWorksite,
    act.RemoveRestriction,
    act.RepairCrossing,
    act.ClearPoints,
    act.RepairSignal,
    act.Resume,
    act.FoundComplete,
    act.UnblockLine,
    act.Find,
)
"""A trainee cannot know of these unless somebody calls."""


class Done(NamedTuple):
    before: Situation
    action: act.Action
    events: tuple[ev.Event, ...]

    @property
    def words(self) -> str:
        return sentence(self.before.view(self.action.section), self.action, self.events)

    @property
    def is_news(self) -> bool:
        return isinstance(self.action, _NEWS)


def worked_through(network: Network, actions: Iterable[act.Action]) -> list[Done]:
    """Without those that the rules refuse, or that only note a step."""
    situation, done = at_rest(network), []
    for action in (each for each in actions if not isinstance(each, act.TakeStep)):
        draft = draft_action(situation, PRACTICE_AUTHOR, action, (), (), situation.entry.entered_at)
        if not draft.body.refused:
            done.append(Done(situation, action, draft.body.events))
            entry = as_entry(draft, 0, situation.entry.entered_at, PRACTICE_AUTHOR)
            situation = advance(situation, entry, draft.body)
    return done


@dataclass
class ExerciseDraft:
    """What an author chooses. Steps are counted from 0."""

    network: Network
    steps: list[Done]
    start: datetime
    title: str = ""
    briefing: str = ""
    lesson: str = ""
    given: int = 0
    limit: int = 180
    normal_at_end: bool = False
    wrong: dict[int, Mistake] = field(default_factory=dict)
    goals: dict[int, str] = field(default_factory=dict)
    """Besides getting each train to where it went."""
    waits: dict[int, int] = field(default_factory=dict)
    """How many minutes after the step before each piece of news is called in."""
    trains: Sequence[Service] | None = None
    """If they are not to be worked out from the steps."""

    def services(self) -> list[Service]:
        return list(_services(self.steps[self.given :]) if self.trains is None else self.trains)

    def script(self) -> Script:
        later = list(enumerate(self.steps))[self.given :]
        return Script(
            self.briefing,
            self.lesson,
            self.given,
            self.limit,
            self.normal_at_end,
            tuple(self.services()),
            tuple(self._call(index) for index, step in later if step.is_news),
            tuple(self.wrong[n].trap(step.action) for n, step in later if n in self.wrong),
            tuple(_goal(step.action, self.goals[n]) for n, step in later if n in self.goals),
        )

    def text(self, network_file: str) -> str:
        section = self.steps[min(self.given, len(self.steps) - 1)].action.section
        drill = drill_text(
            self.title, network_file, self.start, section, steps=self._model(section)
        )
        return f"{drill}\n{tomli_w.dumps({'exercise': _plain(self.script())})}"

    def exercise(self, path: Path) -> Exercise:
        """As it would be if it were saved there."""
        return exercise_from(self.text(""), path, self.network)

    def save(self, path: Path) -> None:
        """Its network goes beside it."""
        network = path.with_name(f"{path.stem}.network.toml")
        self.exercise(path)
        save_network(self.network, network)
        write_atomically(path, self.text(network.name).encode())

    def _model(self, section: str) -> Iterator[dict[str, Any]]:
        arriving = {each.id for each in self.services()}
        for index, (_, action, _) in enumerate(self.steps):
            step = _plain(action)
            if step["section"] == section:
                del step["section"]
            if index >= self.given and isinstance(action, act.TrainAt) and action.train in arriving:
                continue  # It calls in, and is put on the board, by itself.
            if index >= self.given and (mistake := self.wrong.get(index)):
                caption = f"The call is wrong: {mistake.name.lower()}. Pick what you heard."
                yield step | {
                    "unconfirmed": [mistake.denies],
                    "expect": "refused",
                    "caption": caption,
                }
            yield step

    def _call(self, index: int) -> Scripted:
        step, earlier = self.steps[index], self.steps[self.given : index]
        cues = [each.action for each in earlier if not isinstance(each.action, act.TrainAt)]
        who, says = news_of(step.before.view(step.action.section), step.action) or (
            "Control",
            step.words,
        )
        after = _whatever_token(cues[-1]) if cues else Match()
        return Scripted(who, says, after, self.waits.get(index, 0), _plain(step.action))


def open_as_exercise(path: Path) -> Exercise:
    text = decode_text(read_bytes(path), path)
    drill = read_drill(parse_toml(text, path), path)
    if drill.exercise:
        return read_exercise(drill)._replace(text=text)
    return outline_of(drill).exercise(path)


def outline_of_record(desk: Desk) -> ExerciseDraft:
    """What the previous shift did is already done."""
    situation = desk.situation
    check_is_a_drill(situation)
    actions, given, undone = [], 0, situation.ledger.standing.undone()
    for entry in (each for each in desk.record.entries() if each.number not in undone):
        if entry.kind in act.ACTIONS and entry.kind != act.TakeStep.do:
            actions.append(msgspec.convert(body_of(entry).action, act.ACTIONS[entry.kind]))
            given += entry.author == PREVIOUS_SHIFT
    steps = worked_through(situation.network.all_open, actions)
    if len(steps) <= given:
        raise Refusal(
            "G0", "Nothing has been done yet.", "Work the job first, as the trainee should."
        )
    if len(steps) > _MOST_STEPS:
        raise Refusal(
            "G0",
            f"An exercise is written from {_MOST_STEPS:,} steps at most.",
            "Start a new practice record.",
        )
    return ExerciseDraft(
        situation.network.all_open,
        steps,
        situation.times.local(situation.ledger.opened),
        given=given,
    )


def outline_of(drill: Drill) -> ExerciseDraft:
    """A plain drill as an exercise: all of it is to be done."""
    accepted = (each.action for each in (*drill.opening, *drill.steps) if each.expect == "accepted")
    steps = worked_through(drill.network, accepted)
    if not steps:
        raise BadInput(drill.path, "", "has no step for a trainee to take")
    outline = ExerciseDraft(
        drill.network, steps, drill.start or drill_start(drill.network), drill.title
    )
    outline.briefing = "Work each train to where it is going. Confirm only what people really say."
    if not any(each.to for each in outline.services()):
        outline.goals[len(steps) - 1] = goal_words(steps[-1])
    return outline


def drill_start(network: Network) -> datetime:
    return RailwayTime(network.timezone).local(system_clock()).replace(second=0, microsecond=0)


def goal_words(step: Done) -> str:
    return f"{capitalised(attempt(step.before.state, step.action))}."


def _plain(value: object) -> dict[str, Any]:
    table: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(value))
    return table


def _whatever_token(action: act.Action) -> Match:
    match = replace(Match.like(action), authority="")
    return replace(match, at="") if isinstance(action, act.Arrive) else match


def _goal(action: act.Action, says: str) -> Goal:
    match = _whatever_token(action) if isinstance(action, act.Arrive) else Match.like(action)
    return Goal(**msgspec.structs.asdict(match), says=says)


def _services(steps: Sequence[Done]) -> Iterator[Service]:
    """One for each run of a train. A run ends where the train turns back."""
    runs: dict[str, Service] = {}
    for before, action, events in steps:
        layout = before.state.layout(action.section)
        if isinstance(action, act.Authorise) and action.origin in before.network.sections_at:
            run = runs.get(action.train)
            if run and run.to and action.section in run.runs:
                yield runs.pop(action.train)
            crew = before.state.last_known(action.train)
            fresh = Service(action.train, action.origin, driver=crew.driver, phone=crew.phone)
            run = runs.setdefault(action.train, fresh)
            runs[run.id] = replace(run, runs=run.runs | {layout.id: usual_minutes(layout, ())})
        for event in (each for each in events if isinstance(each, ev.TrainArrived)):
            run = runs.get(event.train, Service(event.train, layout.other_end(event.at)))
            runs[event.train] = replace(run, to=event.at)
    yield from runs.values()


def keep_exercise(outline: ExerciseDraft) -> Path:
    """Among this PC's own. Another of that title is replaced only if it is the same exercise."""
    stem = legal_name("-".join(re.findall(r"\w+", outline.title.casefold()))[:60] or "exercise")
    for path in (own_folder() / f"{stem}{f'-{n}' if n > 1 else ''}.toml" for n in count(1)):
        text = outline.text(f"{path.stem}.network.toml")
        if not path.exists() or path.read_bytes() == text.encode():
            outline.save(path)
            break
    return path
