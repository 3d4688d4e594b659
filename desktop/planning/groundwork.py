"""What must be done with the tokens and posts before an action is allowed.

No book's rules are written here. The book's likely steps are tried in turn,
and `decide` says which work.
"""

from collections.abc import Iterable

from desktop.planning.books import tactics_of
from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.rules.view import SectionView


def after(state: State, actions: Iterable[act.Action]) -> State:
    """Raises the refusal of the first that is refused."""
    for action in actions:
        decision = decide(state, action)
        if isinstance(decision, Refusal):
            raise decision
        state = evolve_all(state, action.section, decision)
    return state


def groundwork(state: State, goal: act.Action) -> list[act.Action] | None:
    """The fewest steps that lead to it; None if none do."""
    if not isinstance(decide(state, goal), Refusal):
        return []
    section = SectionView(state, goal.section)
    likely = list(tactics_of(section).preparations(section, goal))
    reached: list[tuple[State, list[act.Action]]] = [(state, [])]
    seen = {state.section(goal.section)}
    for here, steps in reached:
        for step in likely:
            if isinstance(decision := decide(here, step), Refusal):
                continue
            there = evolve_all(here, goal.section, decision)
            if not isinstance(decide(there, goal), Refusal):
                return [*steps, step]
            if (current := there.section(goal.section)) not in seen:
                seen.add(current)
                reached.append((there, [*steps, step]))
    return None
