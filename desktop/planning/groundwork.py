"""What must be done with the tokens and posts before an action is allowed.

No book's rules are written here. Likely steps are tried in turn, and `decide` says which work.
"""

from collections.abc import Iterable, Iterator

from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, State, Working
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
    likely = list(_likely_steps(SectionView(state, goal.section), goal))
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


def _likely_steps(section: SectionView, goal: act.Action) -> Iterator[act.Action]:
    """None of them ends a way of working that the controller has not begun to end."""
    here, current = section.plan.id, section.current
    ends = section.plan.ends if section.book.has_halves else ()
    authority = goal.authority if isinstance(goal, act.Authorise) else Authority.STAFF
    if current.working is Working.ENDING:
        yield act.EndWorking(section=here)
    if isinstance(goal, act.Authorise):
        yield from (act.TellPost(post.site, goal.origin, section=here) for post in current.posts)
        if authority is Authority.BLOCK and current.working is Working.MANUAL_BLOCK:
            yield act.EndManualBlock(section=here)
            yield act.BeginManualBlock(goal.origin, section=here)
    if authority is Authority.SIGNAL:
        for end in ends:
            yield act.Replace(end, section=here)
            yield act.TestSignals(end, section=here)
    elif authority in (Authority.STAFF, Authority.TICKET, Authority.HALF):
        yield from (act.Withdraw(item=item, section=here) for item in section.book.in_cabinet)
        for end in ends:
            yield act.Withdraw(end, section=here)
            yield act.Join(end, section=here)
            yield act.Secure(end, section=here)
            yield act.Release(end, section=here)
            yield act.Introduce(end, section=here)
