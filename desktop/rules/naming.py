"""One train has one name, however it is typed (G1, D5)."""

from collections.abc import Collection

from msgspec.structs import replace

from desktop.railway.numbers import number_key
from desktop.rules import actions as act
from desktop.rules.state import State

WITH_TRAIN = "train:"
"""How a stocktaking says that a train has a token."""


def named_as_known(state: State, action: act.Action) -> act.Action:
    """So that `4sa 8` can never be taken for a second train beside `4SA8`."""
    if isinstance(action, act.TakeStock):
        return _stock_named_as_known(_names(state), action)
    if not isinstance(action, act.MAY_NAME_A_TRAIN):
        return action
    trains = _names(state)
    if isinstance(action, (act.WithdrawArrival, act.Rename, act.EntryAction)):
        trains += state.gone
    if (train := known_as(trains, action.train)) != action.train:
        action = replace(action, train=train)
    if isinstance(action, act.Authorise) and action.assisting:
        return replace(action, assisting=known_as(trains, action.assisting))
    if isinstance(action, act.Recover) and action.bringing:
        return replace(action, bringing=tuple(known_as(trains, t) for t in action.bringing))
    if isinstance(action, act.CHANGES_A_TRAIN):
        return replace(action, to=known_as(trains, action.to))
    if isinstance(action, act.Rename):
        others = [each for each in _names(state) if each != train]
        return replace(action, to=known_as(others, action.to))
    return action


def known_as(trains: Collection[str], typed: str) -> str:
    if not typed or typed in trains:
        return typed
    wanted = number_key(typed)
    return next((name for name in trains if number_key(name) == wanted), typed)


def _names(state: State) -> list[str]:
    """A doubt can name a train that is not on the board."""
    doubted = (name for each in state.sections.values() if each.doubts for name in each.doubted)
    return [*state.trains, *doubted]


def _stock_named_as_known(known: list[str], stock: act.TakeStock) -> act.TakeStock:
    def name(typed: str) -> str:
        known.append(known_as(known, typed))
        return known[-1]

    def whereabouts(said: str) -> str:
        carried = said.startswith(WITH_TRAIN)
        return WITH_TRAIN + name(said.removeprefix(WITH_TRAIN).strip()) if carried else said

    return replace(
        stock,
        inside=tuple(map(name, stock.inside)),
        standing={name(train): at for train, at in stock.standing.items()},
        elsewhere={name(train): section for train, section in stock.elsewhere.items()},
        gone=tuple(map(name, stock.gone)),
        tokens={item: whereabouts(said) for item, said in stock.tokens.items()},
    )
