"""How an exercise went, as plain data for the screen and for paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from desktop.desk.clock import RailwayTime, duration
from desktop.desk.situation import Situation
from desktop.rules.words import capitalised, counted, listed
from desktop.views.graph.traces import Graph


class Slip(NamedTuple):
    when: datetime
    what: str
    why: str
    risk: str
    rule: str = ""

    def in_words(self, times: RailwayTime) -> str:
        what = f"{times.time(self.when)}  {self.what}"
        return f"{what}\n{self.why}\nWhat could have happened: {self.risk}"


class Showing(NamedTuple):
    """How a trainee did by one rule."""

    kept: int = 0
    caught: int = 0
    """Wrong calls that were not let through."""
    broken: int = 0


class Best(NamedTuple):
    """The planner's way through the same day."""

    graph: Graph
    delay: int
    own_delay: int | None
    """The trainee's, if every train arrived."""

    def __str__(self) -> str:
        own = (
            "Not every train arrived"
            if self.own_delay is None
            else f"Your trains lost {self.own_delay} min in all"
        )
        return (
            f"{own}. The planner’s best is {self.delay} min, with no time allowed for talking, "
            "for worksites or for a train that fails."
        )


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
    caught: Sequence[Slip] = ()
    rules: Mapping[str, Showing] = {}
    best: Best | None = None
    given_up: bool = False
    """It was ended or left with time in hand and goals still to meet."""
    false_alarms: Sequence[Slip] = ()
    """Right calls that were recorded as wrong."""
    forgiving: bool = True
    """One of those does not count, for doubt is a good habit."""
    poor_choices: Sequence[Slip] = ()
    """Of the staff or a ticket."""

    @property
    def abandoned(self) -> bool:
        """Stopping early hides no mistake."""
        clean = not (
            self.unsafe or self.wrongly_confirmed or self._false_alarms_counted or self.poor_choices
        )
        return self.given_up and clean and not self.passed

    @property
    def verdict(self) -> str:
        return "PASS" if self.passed else "ABANDONED" if self.abandoned else "FAIL"

    @property
    def delay_words(self) -> str:
        return "\n".join(map(str, filter(None, (self.best, *self.delays)))) or "None."

    @property
    def graphs(self) -> dict[str, Graph]:
        """By title, over the same hours."""
        if self.best is None:
            return {"Train graph": self.graph}
        own = replace(self.graph, end=self.best.graph.end)
        return {"Train graph": own, "The planner’s best": self.best.graph}

    @property
    def credit(self) -> list[str]:
        times = self.situation.times
        return [
            f"{times.time(each.when)}  “{each.what}”\nIt prevented this: {each.risk}"
            for each in self.caught
        ]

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
        found = {"Unsafe attempts": self.unsafe, "Wrong confirmations": self.wrongly_confirmed}
        lesser = {"False alarms": self.false_alarms, "Staff or ticket": self.poor_choices}
        return found | {title: list(slips) for title, slips in lesser.items() if slips}

    @property
    def _false_alarms_counted(self) -> int:
        return len(self.false_alarms) if self.false_alarms[1:] or not self.forgiving else 0

    def _failings(self) -> list[str]:
        counts = (
            (len(self.unsafe), "unsafe attempt", ""),
            (len(self.wrongly_confirmed), "wrong confirmation", ""),
            (self._false_alarms_counted, "false alarm", ""),
            (len(self.poor_choices), "poor choice", " of staff or ticket"),
            (sum(not met for _, met in self.goals), "goal", " not met"),
        )
        failings = [f"{counted(n, noun)}{tail}" for n, noun, tail in counts if n]
        return failings + (["time ran out"] if self.out_of_time else [])
