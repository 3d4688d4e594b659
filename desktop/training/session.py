"""One sitting of an exercise, on a practice record of its own and a simulated clock."""

from contextlib import suppress
from copy import deepcopy
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import islice
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple
from uuid import uuid4

import msgspec
from msgspec.structs import replace

from desktop.desk.body import body_of
from desktop.desk.clock import SetClock
from desktop.desk.desk import PREVIOUS_SHIFT, Desk
from desktop.desk.safekeeping.backups import new_record_path
from desktop.desk.situation import Situation, advance
from desktop.drills.drill_file import DrillStep, with_placeholders
from desktop.drills.player import DrillPlayer
from desktop.planning.day import MINUTE
from desktop.planning.groundwork import after
from desktop.railway.timetable.journeys import Routes
from desktop.record.store import Record
from desktop.rules import actions as act
from desktop.rules.actions import origin_of, place_of, train_of
from desktop.rules.refusal import Refusal
from desktop.training.best import best_plan, graph_of, legs_of
from desktop.training.callers import REPORTED, Callers, Message, subject_of
from desktop.training.clock_file import tell_the_time
from desktop.training.exercise_file import Exercise, ScriptedCall
from desktop.training.injections import injections
from desktop.training.lots import FALLIBLE, draw
from desktop.training.marking import Marking
from desktop.views.debrief import Best, Debrief
from desktop.views.graph.making import train_graphs
from desktop.views.graph.traces import Graph

_TOO_MANY_TO_GUESS = 6
"""With fewer read-backs and arrivals, one free false alarm would let a guess pass."""
_THE_EXERCISE = "Exercise"
"""Who says what no caller does."""


class Mode(StrEnum):
    DEMONSTRATION = "demonstration"
    GUIDED = "guided"
    ASSESSED = "assessed"


class Moment(NamedTuple):
    """Everything needed to take the exercise up again from just after an entry."""

    situation: Situation
    callers: Callers
    marking: Marking
    shown: int


class Session:
    """It only ever makes its own record, so it has no way to write to a live one."""

    def __init__(
        self,
        exercise: Exercise,
        mode: Mode,
        trainee: str,
        earlier: "tuple[Session, int] | None" = None,
        folder: Path | None = None,
    ) -> None:
        """With a `folder`, its record is made there, and not with the others."""
        self.exercise, self.mode, self.trainee = exercise, mode, trainee
        self.path = new_record_path("training")
        self.path = folder / self.path.name if folder else self.path
        self.sitting: str = earlier[0].sitting if earlier else uuid4().hex
        self._told = ""
        self.moments: list[Moment] = []
        self.shown = exercise.script.given
        """How many steps of the model answer have been played."""
        record = Record(self.path, create=True)
        if earlier:
            self._take_up(record, *earlier)
        else:
            self._set_up(record)
        self.desk.user = trainee
        self.catch_up()

    def _set_up(self, record: Record) -> None:
        script = self.exercise.script
        player = DrillPlayer(self.exercise.drill, record)
        player.desk.user = PREVIOUS_SHIFT
        for _ in player.play(script.given):
            pass
        self.desk, self.clock, self.situation = player.desk, player.clock, player.desk.situation
        start = self.clock.now
        calls = [(call, None if call.script.after.do else start) for call in self.exercise.calls]
        self.callers = Callers(start, script.trains, list(script.trains), calls, list(script.traps))
        if self.mode is Mode.ASSESSED:
            self.callers.traps, self.callers.lots = draw(self.exercise, Random(self.sitting))
        steps = (each.action for each in self.exercise.drill.steps if each.action.unconfirmed)
        denied = (each for each in steps if not any(trap.fits(each) for trap in script.traps))
        stock = [s.action for s in self.exercise.drill.steps if isinstance(s.action, act.TakeStock)]
        self.marking = Marking(denied=frozenset(map(subject_of, denied)), true_stock=stock)
        model = (each.action for each in self.exercise.drill.steps if each.expect == "accepted")
        self.marking.model_orders = [each for each in model if isinstance(each, act.Authorise)]
        self.marking.given_away = script.traps if self.mode is Mode.ASSESSED else ()
        self._remember()

    def _take_up(self, record: Record, old: "Session", index: int) -> None:
        """A record is never unwritten, so rewinding copies its beginning into a new one."""
        self.moments = old.moments[: index + 1]
        self.situation, callers, marking, self.shown = self.moments[-1]
        self.callers, self.marking = deepcopy(callers), deepcopy(marking)
        with record.writing() as writer:
            writer.append(list(islice(old.desk.record.entries(), self.situation.entry.number)))
        self.clock = SetClock(self.situation.entry.entered_at)
        self.desk = Desk(record, self.clock)
        undone = self.situation.times.time(old.clock.now)
        self.marking.interventions.append((self.clock.now, f"Rewound to here from {undone}."))

    def rewound(self, index: int) -> "Session":
        """Someone who has heard the calls once is no longer being assessed on them."""
        mode = Mode.GUIDED if self.mode is Mode.ASSESSED else self.mode
        return Session(self.exercise, mode, self.trainee, (self, index))

    # Time passing

    def catch_up(self) -> None:
        """Mark what the trainee has entered, then let everyone else respond."""
        self._mark_new_entries()
        for service in self.callers.call_in(self.situation, self.clock.now):
            if service.id not in self.situation.state.trains:
                section = self.situation.network.sections_at[service.origin][0].id
                standing = act.TrainAt(
                    service.id, service.origin, service.driver, section=section, phone=service.phone
                )
                self.desk.actor.act(standing)
        self._mark_new_entries()
        if (minute := f"{self.clock.now:%d %H:%M}") != self._told:
            self._told = minute
            tell_the_time(self.path, self.clock.now)

    def run_for(self, span: timedelta) -> None:
        self.clock.now += span
        self.catch_up()

    def skip_to_next_call(self) -> bool:
        """False if nobody will call until the trainee does something."""
        due = self.callers.next_call(self.situation)
        if due is not None:
            self.run_for(max(due - self.clock.now, timedelta()))
        return due is not None

    def nudge(self) -> None:
        """Say that nobody will call, unless that is the last thing that was said."""
        if self.callers.messages[-1:] and self.callers.messages[-1].who == _THE_EXERCISE:
            return
        self.callers.messages.append(
            Message(
                self.clock.now, _THE_EXERCISE, "Nobody has anything new to report. It is your move."
            )
        )

    def ask(self, action: act.Action) -> None:
        self.callers.answer(self.situation, action, self.clock.now)

    def way_of(self, train: str) -> str:
        """The section that a standing train wants next, if it has said where it is going."""
        at, routes = self.situation.state.last_known(train).at, Routes(self.situation.network)
        legs = (
            leg.section
            for each in self.exercise.script.trains
            if each.id == train and (train, each.to) not in self.marking.arrivals
            for leg in legs_of(each, routes)
            if leg.origin == at
        )
        return next(legs, "")

    @property
    def troubles(self) -> dict[str, ScriptedCall]:
        """What an instructor could inject: in the exercise's own section, or where a train is."""
        busy = (each for each in self.situation.worked() if each.current.movements)
        found: dict[str, ScriptedCall] = {}
        for section in (self.situation.view(self.exercise.section), *busy):
            found |= {k: v for k, v in injections(section).items() if k not in found}
        return found

    def inject(self, call: ScriptedCall) -> None:
        self.callers.announce(call, self.clock.now)
        self.marking.interventions.append((self.clock.now, f"Injected: “{call.script.says}”"))
        if isinstance(call.report, act.Fail):
            self.callers.send_for_spares(self.situation, call.report.section)

    def _mark_new_entries(self) -> None:
        newest = self.desk.situation.entry.number
        if newest == self.situation.entry.number:
            return
        for entry in self.desk.record.entries(self.situation.entry.number + 1, newest):
            body, before = body_of(entry), self.situation
            if "do" in body.action:
                action = msgspec.convert(body.action, act.ACTIONS[body.action["do"]])
                self.marking.mark(before, entry, body, action, self.callers)
            self.situation = advance(before, entry, body)
            self._remember()

    def _remember(self) -> None:
        self.moments.append(
            Moment(self.situation, deepcopy(self.callers), deepcopy(self.marking), self.shown)
        )

    # The model answer

    @property
    def next_step(self) -> DrillStep | None:
        return next(iter(self.exercise.drill.steps[self.shown :]), None)

    @property
    def progress(self) -> str:
        """Counted from where the trainee sat down."""
        given = self.exercise.script.given
        return f"Step {self.shown - given + 1} of {len(self.exercise.drill.steps) - given}"

    def wait_for(self, action: act.Action) -> None:
        """Let time pass until whoever has to speak before this action has spoken."""
        while not self.ready_for(action) and self.skip_to_next_call():
            pass
        self.ask(action)

    def demonstrate(self) -> bool:
        """Play the model answer's next step. False if there is none left."""
        step = self.next_step
        if step is None:
            return False
        self.wait_for(step.action)
        self.shown += 1
        self.desk.actor.act(with_placeholders(step.action, self.situation.state))
        self.run_for(timedelta(seconds=30))
        return True

    def ready_for(self, action: act.Action) -> bool:
        if isinstance(action, REPORTED):
            return subject_of(action) in self.callers.heard
        if any(
            call.report and subject_of(call.report) == subject_of(action)
            for call, _ in self.callers.scripted
        ):
            return False
        train, origin = train_of(action), origin_of(action) or place_of(action)
        return not any((each.id, each.origin) == (train, origin) for each in self.callers.expected)

    # The result

    @property
    def goals(self) -> list[tuple[str, bool]]:
        return self.marking.goals(self.exercise, self.situation, self.callers)

    @property
    def deadline(self) -> datetime:
        return self.callers.start + timedelta(minutes=self.exercise.script.limit)

    @property
    def over(self) -> bool:
        demonstrating = self.mode is Mode.DEMONSTRATION and self.next_step is not None
        return self.clock.now > self.deadline or (
            all(met for _, met in self.goals) and not demonstrating
        )

    def debrief(self) -> Debrief:
        callers, marking, now = self.callers, self.marking, self.clock.now
        delays = [
            marking.delay(service, self.situation, callers)
            for service in self.exercise.script.trains
            if service.to
        ]
        judged = sum(isinstance(each, FALLIBLE) for each in marking.done)
        line = self.situation.state.layout(self.exercise.section).line
        graph = train_graphs(
            self.desk, [line], callers.start, max(now, callers.start + timedelta(minutes=10))
        )[0]
        return Debrief(
            self.situation,
            self.exercise.drill.title,
            self.trainee,
            self.mode,
            now,
            self.goals,
            marking.unsafe,
            marking.wrongly_confirmed,
            delays,
            graph,
            self.exercise.script.lesson,
            out_of_time=now > self.deadline,
            interventions=[
                f"{self.situation.times.time(when)}  {what}" for when, what in marking.interventions
            ],
            caught=marking.caught,
            false_alarms=marking.false_alarms,
            poor_choices=marking.poor_choices,
            forgiving=self.mode is not Mode.ASSESSED or judged >= _TOO_MANY_TO_GUESS,
            rules=marking.by_rule(),
            best=self._best(graph),
            given_up=not self.over,
        )

    def _best(self, own: Graph) -> Best | None:
        """The planner is told of every signal that is going to fail."""
        start, begun = self.moments[0].situation, self.callers.start
        state, wanted = start.state, [each for each in self.exercise.script.trains if each.to]
        for call in self.exercise.calls:
            if isinstance(call.report, act.FailSignal):
                with suppress(Refusal):
                    state = after(state, [call.report])
        to_plan, plan = best_plan(replace(start, state=state), wanted, begun)
        if plan.stranded or not plan.moves:
            return None
        arrivals = [
            self.marking.arrivals.get((t.id.rstrip("′"), t.calls[-1].at))
            for t in to_plan.day.trains
        ]
        lost = (
            max((arrived - begun) // MINUTE - train.calls[-1].times[0], 0)
            for train, arrived in zip(to_plan.day.trains, arrivals, strict=True)
            if arrived
        )
        end = max(own.end, plan.instant(max(each.arrive for each in plan.moves)))
        graph = graph_of(plan, start.network, own.line.name, end)
        return Best(graph, plan.cost, sum(lost) if all(arrivals) else None)


def fault_in_playing(exercise: Exercise) -> str:
    """Why its own model answer does not pass, if it does not."""
    with TemporaryDirectory() as folder:
        session = Session(exercise, Mode.DEMONSTRATION, "Author", folder=Path(folder))
        with session.desk.record:
            while session.demonstrate():
                pass
            debrief = session.debrief()
    slips = [f"{each.what} {each.why}" for each in (*debrief.unsafe, *debrief.wrongly_confirmed)]
    unmet = [f"Not met: {goal}" for goal, met in debrief.goals if not met]
    return "" if debrief.passed else " ".join([debrief.reason, *[*slips, *unmet][:2]])
