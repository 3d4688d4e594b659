"""One train has one name, however it is typed (G1)."""

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules.state import State, Train


def named_as_known(state: State, action: act.Action) -> act.Action:
    """So that `4sa8` can never be taken for a second train beside `4SA8`."""
    if not isinstance(action, (act.TrainAction, act.LockAction)):
        return action
    trains = state.trains | state.gone if isinstance(action, act.WithdrawArrival) else state.trains
    if (train := known_as(trains, action.train)) != action.train:
        action = replace(action, train=train)
    if isinstance(action, act.Authorise) and action.assisting:
        return replace(action, assisting=known_as(trains, action.assisting))
    if isinstance(action, act.Recover) and action.bringing:
        return replace(action, bringing=tuple(known_as(trains, t) for t in action.bringing))
    return action


def known_as(trains: dict[str, Train], typed: str) -> str:
    if not typed or typed in trains:
        return typed
    wanted = typed.strip().casefold()
    return next((name for name in trains if name.casefold() == wanted), typed)
