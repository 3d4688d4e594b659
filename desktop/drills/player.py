"""Playing a drill through the same desk as the wizards."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from desktop.desk.clock import RailwayTime, SetClock, system_clock
from desktop.desk.desk import Desk, Outcome
from desktop.drills.drill_file import Drill, DrillStep, with_placeholders
from desktop.files.reading import BadInput
from desktop.record.store import Record
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormKind, State

_MINUTE = timedelta(minutes=1)


class Played(NamedTuple):
    number: int
    step: DrillStep
    outcome: Outcome

    @property
    def result(self) -> str:
        return "refused" if self.outcome.refusal else "accepted"

    @property
    def forms(self) -> list[str]:
        return [form.ref.kind for form in self.outcome.forms]

    @property
    def surprise(self) -> str:
        """How it differed from what the drill expected, if it did."""
        if self.result != self.step.expect:
            return f"expected it to be {self.step.expect}"
        # Drills are older than the Special Authority, and need not name it.
        unnamed = {FormKind.SPECIAL_AUTHORITY} - {*(self.step.forms or ())}
        compared = sorted(each for each in self.forms if each not in unnamed)
        if self.step.forms is not None and sorted(self.step.forms) != compared:
            wanted, issued = (", ".join(each) or "none" for each in (self.step.forms, self.forms))
            return f"expected forms: {wanted}; issued: {issued}"
        return ""


class DrillPlayer:
    def __init__(self, drill: Drill, record: Record) -> None:
        self.drill = drill
        self._times = RailwayTime(drill.network.timezone)
        # With no start given, it ends about now, and leaves no entry dated in the future.
        lately = system_clock().replace(microsecond=0) - len(drill.steps) * _MINUTE
        self.clock = SetClock(self._times.instant(drill.start) if drill.start else lately)
        self.desk = Desk.begin(record, drill.network, self.clock)
        situation = self.desk.situation
        if situation.ledger.live:
            raise BadInput(record.name, "", "is a live record; drills run only on practice records")
        if any(
            not State(drill.network).layout(s).same_track(situation.network.layout(s))
            for s in {step.action.section for step in drill.steps}
        ):
            cause = f"differs from the one that the record {record.name} was made on"
            raise BadInput(drill.path, "network", cause)
        if not drill.start and situation.entry.number > 1:
            self.clock.now = situation.entry.entered_at + _MINUTE
        for number, step in enumerate(drill.opening if situation.entry.number == 1 else (), 1):
            if refusal := self.desk.actor.act(
                with_placeholders(step.action, self.desk.situation.state)
            ).refusal:
                raise BadInput(drill.path, f"opening {number}", refusal.message)

    def play(self, count: int | None = None) -> Iterator[Played]:
        """Each step is durable by the time it is yielded."""
        for number, step in enumerate(self.drill.steps[:count], 1):
            if step.at is not None:
                try:
                    self.clock.now = self._times.next_occurrence(step.at, self.clock.now)
                except ValueError as error:
                    raise BadInput(self.drill.path, f"step {number}", str(error)) from None
            elif number > 1:
                self.clock.now += _MINUTE
            try:
                outcome = self.desk.actor.act(
                    with_placeholders(step.action, self.desk.situation.state)
                )
                yield Played(number, step, outcome)
            except Refusal as refusal:
                raise BadInput(self.drill.path, f"step {number}", refusal.message) from None
