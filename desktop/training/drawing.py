"""Drawing an assessed sitting's wrong calls by lot, so that no earlier run gives them away."""

from dataclasses import dataclass, field
from random import Random

from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.training.exercise_file import Exercise, Trap
from desktop.training.mistakes import Mistake, mistakes_in

_ALWAYS_FALLIBLE = (act.ReadBack, act.Arrive)
"""Every such call can be made wrongly, in a way that its page can catch."""


@dataclass
class Lots:
    scripted: tuple[Trap, ...] = ()
    turns: set[int] = field(default_factory=set)
    """Counting the calls that could be wrong, those that will be."""
    seed: int = 0
    taken: int = 0
    drawn: dict[Trap, Mistake] = field(default_factory=dict)

    def next_for(self, situation: Situation, action: act.Action) -> Trap | None:
        if not _is_a_turn(action, self.scripted):
            return None
        self.taken += 1
        if self.taken - 1 not in self.turns or not (found := mistakes_in(situation, action)):
            return None
        mistake = Random(self.seed + self.taken).choice(found)
        self.drawn[trap := mistake.trap(action)] = mistake
        return trap


def draw(exercise: Exercise, random: Random) -> tuple[list[Trap], Lots]:
    """Each of the script's own wrong calls is kept or not. At least one comes where none did."""
    script = exercise.script
    steps = (each for each in exercise.drill.steps[script.given :] if each.expect == "accepted")
    turns = sum(_is_a_turn(step.action, script.traps) for step in steps)
    kept = [each for each in script.traps if random.random() < 0.5]
    if not (turns and script.traps):
        return list(script.traps), Lots()
    how_many = min(max(len(script.traps) - len(kept), 1), turns)
    return kept, Lots(
        script.traps, set(random.sample(range(turns), how_many)), random.getrandbits(32)
    )


def _is_a_turn(action: act.Action, scripted: tuple[Trap, ...]) -> bool:
    """A call that the script gets wrong is the one place where a slip would be looked for."""
    return isinstance(action, _ALWAYS_FALLIBLE) and not any(each.fits(action) for each in scripted)
