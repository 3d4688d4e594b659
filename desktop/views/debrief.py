"""How an exercise went, as plain data for the screen and for paper."""

from datetime import datetime, timedelta
from typing import NamedTuple

from desktop.desk.clock import duration
from desktop.desk.situation import Situation
from desktop.rules.words import capitalised, listed
from desktop.views.graph import Graph


class Slip(NamedTuple):
    when: datetime
    what: str
    why: str
    risk: str


class Delay(NamedTuple):
    train: str
    place: str
    ready: datetime
    left: datetime | None
    on_the_way: timedelta | None
    """How much longer than its running time it took; nothing if it never arrived."""

    def __str__(self) -> str:
        if self.left is None:
            return f"{self.train} never left {self.place}."
        waited = f"{self.train} waited {duration(self.left - self.ready)} at {self.place}"
        if self.on_the_way is None:
            return f"{waited}, and never arrived."
        late = self.on_the_way >= timedelta(minutes=1)
        return f"{waited}, and lost {duration(self.on_the_way) if late else 'no time'} on the way."


class Debrief(NamedTuple):
    situation: Situation
    title: str
    trainee: str
    mode: str
    when: datetime
    goals: list[tuple[str, bool]]
    unsafe: list[Slip]
    wrongly_confirmed: list[Slip]
    delays: list[Delay]
    graph: Graph
    lesson: str
    out_of_time: bool
    interventions: list[str]
    """What the instructor did."""

    @property
    def sitting(self) -> str:
        return self.trainee if self.trainee.lower() == self.mode else f"{self.trainee}, {self.mode}"

    @property
    def passed(self) -> bool:
        return not self._failings()

    @property
    def reason(self) -> str:
        return (
            f"{capitalised(listed(self._failings()))}."
            if self._failings()
            else "Every goal was met, safely."
        )

    @property
    def slips(self) -> dict[str, list[Slip]]:
        return {"Unsafe attempts": self.unsafe, "Wrong confirmations": self.wrongly_confirmed}

    def _failings(self) -> list[str]:
        counts = (
            (len(self.unsafe), "unsafe attempt", ""),
            (len(self.wrongly_confirmed), "wrong confirmation", ""),
            (sum(not met for _, met in self.goals), "goal", " not met"),
        )
        failings = [f"{n} {noun}{'s' * (n > 1)}{tail}" for n, noun, tail in counts if n]
        return failings + ["time ran out"] * self.out_of_time
