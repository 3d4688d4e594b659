"""A plan as the actions that would carry it out, each of which `decide` has accepted."""

from collections.abc import Iterator

from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.groundwork import after, groundwork
from desktop.planning.plan import Move, Plan
from desktop.planning.work_in_hand import TimedAction, running, setting_off
from desktop.railway.section import Section
from desktop.rules import actions as act
from desktop.rules.common.conditions import must_be_read_back
from desktop.rules.naming import known_as
from desktop.rules.state import Authority, State


def steps_of(to_plan: DayToPlan, plan: Plan) -> Iterator[TimedAction]:
    state = to_plan.situation.state
    for step in sorted(_main_steps(to_plan, plan), key=lambda each: each.minute):
        needed = groundwork(state, step.action)
        if needed is None and (moved := _put_at_its_start(state, step.action)):
            needed = [moved, *(groundwork(after(state, [moved]), step.action) or ())]
        for action in (*(needed or ()), step.action):
            state = after(state, [action])
            yield TimedAction(step.minute, action)


def _main_steps(to_plan: DayToPlan, plan: Plan) -> Iterator[TimedAction]:
    for planned in to_plan.sections.values():
        yield from planned.work_in_hand.steps
    for journey in plan.road:
        for item in journey.items:
            yield TimedAction(journey.depart, act.Send(item, journey.to, section=journey.section))
            yield TimedAction(journey.arrive, act.Receive(item, section=journey.section))
    last = {move.train: move for move in plan.moves}
    stranded = {*to_plan.cut_short, *(each.train for each in plan.stranded)}
    for move in (each for each in plan.moves if each not in to_plan.under_way):
        yield TimedAction(
            move.depart, _authorising(move, to_plan.sections[move.section].section.layout)
        )
        cautioned = must_be_read_back(to_plan.sections[move.section].section)
        yield from setting_off(move, read_back=cautioned or move.authority is not Authority.SIGNAL)
        yield from running(move)
        if move is last[move.train] and move.train not in stranded:
            yield TimedAction(move.arrive, act.TrainGone(move.train, section=move.section))


def _authorising(move: Move, layout: Section) -> act.Authorise:
    through = {move.origin, move.destination} == {*layout.ends}
    to = "" if through else move.destination
    return act.Authorise(
        move.train, move.origin, move.authority, to, move.carry, section=move.section
    )


def _put_at_its_start(state: State, action: act.Action) -> act.TrainAt | None:
    """Another day's train of that number may have been left on the board somewhere else."""
    if isinstance(action, act.Authorise) and known_as(state.trains, action.train) in state.trains:
        return act.TrainAt(action.train, action.origin, section=action.section)
    return None
