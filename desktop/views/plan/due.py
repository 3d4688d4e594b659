"""What the plan adds to the trains list and the banner."""

from datetime import datetime

from desktop.desk.situation import Situation
from desktop.planning.plan import Move, Plan, RoadJourney
from desktop.railway.numbers import number_key
from desktop.views.alerts import Alert, Urgency
from desktop.views.plan.words import change_words, clock, holds, road_words
from desktop.views.train_list import Attention, Listed

_SOON, _NOTICE_FOR_THE_CAR = 30, 5
"""Minutes."""


class Due:
    """A plan, looked up by train. One that is `old` gives no times and no reminders."""

    def __init__(self, plan: Plan, *, old: bool = False) -> None:
        self.plan, self._old = plan, old
        self._next = {number_key(each.train): each for each in (*plan.under_way, *plan.moves)[::-1]}
        self._stranded = {number_key(each.train): each.why for each in plan.stranded}
        self._late = {number_key(train): late for train, late in plan.late.items()}

    def move_of(self, train: str) -> Move | None:
        return self._next.get(number_key(train))

    def stranded(self, train: str) -> str:
        return self._stranded.get(number_key(train), "")

    def expected(self) -> dict[str, str]:
        """The section that each planned train wants next."""
        return {each.train: each.section for each in self._next.values()}

    def among(self, listed: list[Listed], situation: Situation, now: datetime) -> list[Listed]:
        """With those expected soon. Trains that stand come in the order that they leave."""
        known = {number_key(each) for each in situation.state.trains}
        # One that is formed by a train on the board comes by that train taking its number.
        formed = {name for (former, _), name in self.plan.forms.items() if former in known}
        expected = [
            Listed(Attention.STANDING, now, move.train)
            for name, move in self._next.items()
            if name not in known
            and move.train not in formed
            and move.section in situation.network.sections
            and move.booked <= self.plan.start + _SOON
            and move not in self.plan.under_way
        ]

        def turn(each: Listed) -> tuple[Attention, float]:
            move = self.move_of(each.train)
            standing = each.need is Attention.STANDING
            return each.need, move.depart if move and standing else float("inf")

        return sorted(listed + expected, key=turn)

    def words(self, situation: Situation, train: str) -> str:
        move, late = self.move_of(train), self._late.get(number_key(train), 0)
        if self._old:
            return "Replanning…" if move or self.stranded(train) else ""
        # The railway may just have been changed, and the plan have yet to follow.
        if move is None or move.section not in situation.network.sections:
            return "Stranded" if self.stranded(train) else ""
        movement = situation.state.section(move.section).movements
        running = any(each.train == train and each.departed for each in movement)
        what, minute = ("Arr", move.arrive) if running else ("Dep", move.depart)
        return f"{what} {clock(situation, self.plan, minute)}" + (f"  +{late}" if late else "")

    def tip(self, situation: Situation, train: str) -> str:
        if self._old:
            return ""
        said = []
        if (move := self.move_of(train)) and move.section in situation.network.sections:
            late, to = (
                self._late.get(number_key(train)),
                situation.network.name_of(move.destination),
            )
            arrives = clock(situation, self.plan, move.arrive)
            said += [f"Planned: on {holds(situation, move)}, to reach {to} at {arrives}."]
            if late:
                said.append(f"It will end its run {late} min late.")
        if why := self.stranded(train):
            said.append(f"It will be stranded: {why}")
        return " ".join(said)

    def cars_to_send(self, situation: Situation) -> dict[str, RoadJourney]:
        """By section: only once it is clear, and the car is the next thing to use it."""
        plan, found = self.plan, dict[str, RoadJourney]()
        for journey in (j for j in plan.road if j.depart <= plan.start + _NOTICE_FOR_THE_CAR):
            if journey.section not in situation.network.sections:
                continue  # The railway has just been changed, and the plan has yet to follow.
            current = situation.state.section(journey.section)
            before = (each.section for each in plan.moves if each.depart < journey.depart)
            on_road = any(each.bound_for for each in current.tokens)
            if current.clear and not (on_road or journey.section in before):
                found.setdefault(journey.section, journey)
        return found

    def reminders(self, situation: Situation) -> list[Alert]:
        if self._old:
            return []
        sections, plan = situation.network.sections, self.plan
        due = (
            Alert(
                Urgency.REMINDER,
                situation.network.sections_at[each.at][0].id,
                f"{change_words(situation, each)} It is booked for "
                f"{clock(situation, plan, each.minute)}. The plan stops there until then.",
            )
            for each in plan.changes
            if each.minute <= plan.start + _NOTICE_FOR_THE_CAR
            and each.closes != (each.at in situation.network.closed)
            and each.at in situation.network.sections_at
        )
        return [*due] + [
            Alert(
                Urgency.REMINDER,
                here,
                f"{sections[here].title}: {road_words(situation, self.plan, journey)}",
            )
            for here, journey in self.cars_to_send(situation).items()
        ]
