"""Giving a train its right number, wherever the state speaks of it."""

from typing import TypeVar

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules.events import TrainRenamed
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.state import Doubt, Movement, SectionState, State, Stray, Train

T = TypeVar("T", Movement, Stray)


def renamed(state: State, change: TrainRenamed) -> State:
    old, new = change.train, change.to
    sections = {key: renamed_in(state.section(key), old, new) for key in change.sections}
    trains, gone = (
        {name: _arrival_renamed(train, old, new) for name, train in each.items() if name != new}
        for each in (state.trains, state.gone)
    )
    if old in trains:
        trains[new] = _merged(trains.pop(old), state.trains.get(new) or Train(new))
    elif new in state.trains:
        trains[new] = state.trains[new]
    elif old in gone:
        gone[new] = replace(gone.pop(old), id=new)
    return replace(state, sections=state.sections | sections, trains=trains, gone=gone)


def renamed_in(current: SectionState, old: str, new: str) -> SectionState:
    def name(train: str) -> str:
        return new if train == old else train

    def movement(each: Movement) -> Movement:
        relies_on = tuple(map(name, each.relies_on))
        each = replace(each, assisting=name(each.assisting), relies_on=relies_on)
        return _occupant(each, old, new)

    def doubt(each: Doubt) -> Doubt:
        claim = each.claim
        if claim and claim.do == act.Restrain.do:
            claim = replace(claim, name=name(claim.name))
        trains = tuple(_occupant(train, old, new) for train in each.trains)
        authority = each.authority and movement(each.authority)
        return replace(each, trains=trains, claim=claim, authority=authority)

    return replace(
        current,
        tokens=tuple(replace(each, train=name(each.train)) for each in current.tokens),
        movements=tuple(map(movement, current.movements)),
        strays=tuple(_occupant(each, old, new) for each in current.strays),
        unexpected=tuple(replace(each, train=name(each.train)) for each in current.unexpected),
        doubts=tuple(map(doubt, current.doubts)),
    )


def _occupant(train: T, old: str, new: str) -> T:
    about = {Danger(kind, old): Danger(kind, new) for kind in (Hazard.STRAY, Hazard.FAILED)}
    return replace(
        train,
        train=new if train.train == old else train.train,
        rear_of=new if train.rear_of == old else train.rear_of,
        told=frozenset(about.get(each, each) for each in train.told),
    )


def _arrival_renamed(train: Train, old: str, new: str) -> Train:
    if not (train.arrival and (train.arrival.party or train.arrival.became)):
        return train
    party = tuple(_occupant(each, old, new) for each in train.arrival.party)
    became = tuple(dict.fromkeys(new if each == old else each for each in train.arrival.became))
    return replace(train, arrival=replace(train.arrival, party=party, became=became))


def _merged(mistyped: Train, right: Train) -> Train:
    """One train, where the mistyped one is, with all that was known of either."""
    return replace(
        mistyped,
        id=right.id,
        parts=mistyped.parts or right.parts,
        driver=mistyped.driver or right.driver,
        phone=mistyped.phone or right.phone,
        arrival=mistyped.arrival or (right.arrival if mistyped.at else None),
        restraint=mistyped.restraint or right.restraint,
        # A restraint under the other number has not stopped a train that is under way.
        let_move=mistyped.let_move
        if mistyped.restraint
        else bool(right.restraint and not mistyped.at),
    )
