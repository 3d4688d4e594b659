"""Judging an exercise by its goals and by safety, whatever order the trainee worked in."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from desktop.desk.body import Body
from desktop.desk.debrief import Delay, Slip
from desktop.desk.situation import Situation
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.refusal import citation
from desktop.training.exercise_file import Exercise, Service
from desktop.training.ground import REPORTED, Ground, subject_of

_HARMLESS = ("G0", "G12", "G18", "A1")
_HEAD_ON = "A train could have been let in against another, with nothing to keep them apart."
_FROM_BEHIND = "A following train could have run into the one ahead."
_RISKS = {
    **dict.fromkeys(("G3", "B3", "K6", "G9", "B1", "B4"), _FROM_BEHIND),
    "G1": "One train would have been in two places on paper, and a line taken as clear was not.",
    "G2": "Two trains would have been running towards each other on one line.",
    "G6": "A driver could have set off with the wrong idea of their authority.",
    "G7": "A train that was being held could have moved.",
    "G8": "A driver could have run into a danger that their papers did not mention.",
    "G10": "A train could have met one whose whereabouts nobody knew.",
    "G11": "A train could have run into the one that had failed.",
    "G13": "A train could have run into people working on the track.",
    "G16": "A train could have run into whatever was blocking the line.",
    "G17": "A train that was coming back could have met another behind it.",
    "B2": "A train could have come upon a block post that was not protecting against it.",
    "T5": "A warning passed on second-hand might never have reached the driver.",
}


@dataclass
class Marking:
    unsafe: list[Slip] = field(default_factory=list)
    wrongly_confirmed: list[Slip] = field(default_factory=list)
    interventions: list[tuple[datetime, str]] = field(default_factory=list)
    """What the instructor did, and when."""
    done: list[act.Action] = field(default_factory=list)
    departures: dict[tuple[str, str], datetime] = field(default_factory=dict)
    arrivals: dict[tuple[str, str], datetime] = field(default_factory=dict)

    def mark(
        self, before: Situation, entry: Entry, body: Body, action: act.Action, ground: Ground
    ) -> None:
        when, section = entry.entered_at, before.view(action.section)
        trap = ground.trap_for(action)
        if body.refused:
            rule = body.refused.rule
            if rule not in _HARMLESS:
                self.unsafe.append(
                    Slip(
                        when,
                        entry.text,
                        citation(rule, section.plan.rulebook),
                        _RISKS.get(rule, _HEAD_ON),
                    )
                )
            elif trap and action.unconfirmed:
                ground.put_right(before, action, trap, when)
            return
        if trap:
            ground.traps.remove(trap)
            self.wrongly_confirmed.append(
                Slip(when, entry.text, f"The call was: “{trap.says}”", trap.risk)
            )
        elif isinstance(action, REPORTED) and subject_of(action) not in ground.heard:
            risk = "The record would have shown something that had not yet happened."
            self.wrongly_confirmed.append(Slip(when, entry.text, "Nobody had reported it.", risk))
        elif isinstance(action, act.Authorise) and action.train not in before.state.trains:
            why = f"No train {action.train} was on the board."
            self.wrongly_confirmed.append(Slip(when, entry.text, why, _RISKS["G1"]))
        if isinstance(action, (act.Authorise, act.Depart)) and any(
            news.section == action.section for news in ground.unrecorded
        ):
            self.unsafe.append(
                Slip(
                    when, entry.text, "Bad news had been called in, and not recorded.", _RISKS["G8"]
                )
            )
        self.done.append(action)
        for event in body.events:
            if isinstance(event, ev.TrainDeparted) and (movement := section.movement(event.train)):
                self.departures.setdefault((event.train, movement.origin), when)
            elif isinstance(event, ev.TrainArrived):
                self.arrivals[event.train, event.at] = when
        ground.note_done(action, when)

    def delay(self, service: Service, situation: Situation, ground: Ground) -> Delay:
        left = self.departures.get((service.id, service.origin))
        arrived, on_the_way = self.arrivals.get((service.id, service.to)), None
        if left and arrived and arrived >= left:
            legs = [t for (t, _), when in self.departures.items() if left <= when < arrived]
            on_the_way = arrived - left - timedelta(minutes=service.run) * legs.count(service.id)
        place = situation.network.name_of(service.origin)
        return Delay(service.id, place, ground.due(service), left, on_the_way)

    def goals(
        self, exercise: Exercise, situation: Situation, ground: Ground
    ) -> list[tuple[str, bool]]:
        """Each goal in words, and whether it has been met."""
        script, name = exercise.script, situation.network.name_of
        goals = [
            (f"Get {s.id} to {name(s.to)}.", (s.id, s.to) in self.arrivals)
            for s in script.trains
            if s.to
        ]
        goals += [(goal.says, any(map(goal.fits, self.done))) for goal in script.goals]
        if script.normal_at_end:
            finished = bool(self.done) and all(met for _, met in goals)
            goals.append(("Restore normal working.", finished and not situation.worked()))
        if ground.unrecorded:
            goals.append(("Record the news that has been called in.", False))
        return goals
