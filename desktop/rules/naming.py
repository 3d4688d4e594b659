"""One train has one name, however it is typed (G1)."""

from itertools import chain

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules.state import State


def named_as_known(state: State, action: act.Action) -> act.Action:
    """So that `4sa8` can never be taken for a second train beside `4SA8`."""
    if isinstance(action, (act.TrainAction, act.LockAction)):
        if (train := known_as(state, action.train)) != action.train:
            action = replace(action, train=train)
        if isinstance(action, act.Authorise) and action.assisting:
            return replace(action, assisting=known_as(state, action.assisting))
        if isinstance(action, act.Recover) and action.bringing:
            return replace(action, bringing=tuple(known_as(state, t) for t in action.bringing))
    return action


def known_as(state: State, typed: str) -> str:
    if not typed or typed in state.trains:
        return typed
    wanted = typed.strip().casefold()
    for name in chain(state.trains, () if typed in state.gone else state.gone):
        if name.casefold() == wanted:
            return name
    return typed
