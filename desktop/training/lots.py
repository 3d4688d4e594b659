"""Drawing an assessed sitting's wrong calls by lot, so that no earlier run gives them away."""

from dataclasses import dataclass, field
from random import Random

from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.training import voices
from desktop.training.exercise_file import Exercise, Trap
from desktop.training.mistakes import Mistake, mistakes_in, wrong_train

FALLIBLE = (act.ReadBack, act.Arrive)
"""Every such call can be made wrongly, in a way that its page can catch."""

Turn = tuple[str, str, str]
"""A kind of call, its train and its section."""


@dataclass
class Lots:
    turns: set[Turn] = field(default_factory=set)
    """The calls that are still to be made wrongly."""
    seed: int = 0
    drawn: set[Trap] = field(default_factory=set)

    def next_for(self, situation: Situation, action: act.Action) -> Trap | None:
        turn = _turn_of(action)
        if turn not in self.turns or not (found := _ways_to_err(situation, action)):
            return None
        self.turns.remove(turn)
        mistake = Random(f"{self.seed} {turn}").choice(found)
        self.drawn.add(trap := mistake.trap(action))
        return trap

    def put_back(self, trap: Trap) -> None:
        """Its words were for an authority that has been cancelled, so it will be drawn afresh."""
        self.turns.add((trap.do, trap.train, trap.section))


def draw(exercise: Exercise, random: Random) -> tuple[list[Trap], Lots]:
    """Each of the script's own wrong calls is kept or not. At least one comes where none did."""
    script = exercise.script
    steps = (each for each in exercise.drill.steps[script.given :] if each.expect == "accepted")
    fallible = (step.action for step in steps if isinstance(step.action, FALLIBLE))
    turns = sorted({_turn_of(e) for e in fallible if not any(t.fits(e) for t in script.traps)})
    if not (turns and script.traps):
        return list(script.traps), Lots()
    kept = [each for each in script.traps if random.random() < 0.5]
    how_many = min(max(len(script.traps) - len(kept), 1), len(turns))
    return kept, Lots(set(random.sample(turns, how_many)), random.getrandbits(32))


def _turn_of(action: act.Action) -> Turn:
    return action.do, act.train_of(action), action.section


def _ways_to_err(situation: Situation, action: act.Action) -> list[Mistake]:
    found = mistakes_in(situation, action)
    if found and isinstance(action, act.Arrive):
        section, truth = situation.view(action.section), voices.report(situation, action)
        then = f"Sorry, wrong number. {truth}"
        found.append(wrong_train(section, action.train, truth, "complete", then, "G9"))
    return found
