"""A train takes another number, joins another, or sheds a part. Nothing is lost by it (F1)."""

from collections.abc import Iterable

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import Doubt, Part, SectionState, State, Train


def changed(state: State, change: ev.TrainChanged) -> State:
    old = state.trains[change.train]
    made = {each.id: each for each in _made_by(state, old, change)}
    trains, gone = state.trains | made, state.gone.copy()
    if old.id not in made:
        del trains[old.id]
        if old.arrival:
            gone[old.id] = Train(old.id, old.at, old.driver, old.phone, arrival=old.arrival)
    gone.pop(change.to, None)
    trains, gone = (
        {name: _remembering(train, change) for name, train in each.items()}
        for each in (trains, gone)
    )
    sections = {key: changed_in(state.section(key), change) for key in change.sections}
    return replace(state, sections=state.sections | sections, trains=trains, gone=gone)


def names_after(names: Iterable[str], change: ev.TrainChanged) -> tuple[str, ...]:
    """What some trains are, or are part of, once one has changed."""
    both = isinstance(change, ev.TrainDetached)
    made = (change.train, change.to) if both else (change.to,)
    found = (each for name in names for each in (made if name == change.train else (name,)))
    return tuple(dict.fromkeys(found))


def changed_in(current: SectionState, change: ev.TrainChanged) -> SectionState:
    (holder, *_), old = names_after([change.train], change), change.train
    tokens = (replace(each, train=holder) if each.train == old else each for each in current.tokens)
    doubts = (each for doubt in current.doubts for each in _doubts_after(doubt, change))
    return replace(current, tokens=tuple(tokens), doubts=tuple(doubts))


def _doubts_after(doubt: Doubt, change: ev.TrainChanged) -> list[Doubt]:
    trains = (
        replace(each, train=name)
        for each in doubt.trains
        for name in names_after([each.train], change)
    )
    doubt, claim = replace(doubt, trains=tuple(dict.fromkeys(trains))), doubt.claim
    if not (claim and claim.do == act.Restrain.do):
        return [doubt]
    names = names_after([claim.name], change)
    return [replace(doubt, claim=replace(claim, name=name)) for name in names]


def _made_by(state: State, old: Train, change: ev.TrainChanged) -> list[Train]:
    match change:
        case ev.TrainCoupled():
            host = state.trains[change.to]
            # Only one driver holds the token: the host's as before, unless the new part's does.
            kept = tuple(map(_without_token, host.parts)) if change.part.holds_token else host.parts
            return [
                replace(
                    host,
                    parts=(*kept, *map(_without_token, old.parts), change.part),
                    restraint=host.restraint or old.restraint,
                    let_move=host.let_move and not old.restraint,
                )
            ]
        case ev.TrainDetached():
            part = next((each for each in old.parts if each.name == change.part), Part(""))
            rest = tuple(each for each in old.parts if each is not part)
            shed = replace(old, id=change.to, driver=part.driver, phone="", parts=())
            return [replace(old, parts=rest), shed]
    return [replace(old, id=change.to)]


def _without_token(part: Part) -> Part:
    return replace(part, holds_token=False)


def _remembering(train: Train, change: ev.TrainChanged) -> Train:
    """An arrival may yet prove false, and then all that the train became is in doubt."""
    if (arrival := train.arrival) is None:
        return train
    touched = (change.train, change.to)
    if train.id in touched and not arrival.became:
        was = change.to if isinstance(change, ev.TrainCoupled) else change.train
        return replace(train, arrival=replace(arrival, became=names_after([was], change)))
    if change.train in arrival.became:
        return replace(train, arrival=replace(arrival, became=names_after(arrival.became, change)))
    return train
