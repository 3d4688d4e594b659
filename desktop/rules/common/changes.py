"""A train takes its next number, gains a part or sheds one (F1)."""

from desktop.railway.numbers import number_key
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.closed_stations import require_not_at_closed_station
from desktop.rules.common.guards import require_named
from desktop.rules.common.trains import close_restraint, require_free
from desktop.rules.refusal import Refusal
from desktop.rules.state import Part, State, Train
from desktop.rules.view import SectionView


def become(section: SectionView, order: act.Become) -> Decision:
    train = _standing(section, order.train)
    require_named(order.to, "new train")
    require_number_free(section.state, order.to)
    yield ev.TrainBecame(train.id, order.to, _knowing_of(section.state, train.id))


def couple(section: SectionView, order: act.Couple) -> Decision:
    train, host = _standing(section, order.train), _standing(section, order.to)
    require_together(section, train, host)
    part = Part(train.id, order.role, train.driver, order.holds_token)
    yield ev.TrainCoupled(train.id, host.id, part, _knowing_of(section.state, train.id))
    if host.restraint and host.restraint != train.restraint:
        yield from close_restraint(section.state, train)


def detach(section: SectionView, order: act.Detach) -> Decision:
    train = _standing(section, order.train)
    require_not_at_closed_station(section, train.at, "Nothing is detached")
    require_named(order.to, "new train")
    require_number_free(section.state, order.to)
    named = [each.name for each in train.parts if _is_called(each, order.part or order.to)]
    last = [] if order.part else [each.name for each in train.parts[-1:]]
    part = next(iter(named + last), "")
    yield ev.TrainDetached(train.id, order.to, part, _knowing_of(section.state, train.id))


def _is_called(part: Part, name: str) -> bool:
    return number_key(part.name) == number_key(name)


def _standing(section: SectionView, name: str) -> Train:
    require_free(section, name)
    train = section.state.trains.get(name)
    if train is None or not train.at:
        message = f"{name or 'That train'} is not known to stand anywhere."
        raise Refusal("F1", message, "Record where it stands first.")
    return train


def _knowing_of(state: State, train: str) -> tuple[str, ...]:
    holding = (owner for owner, _ in state.tokens_with(train))
    return tuple(dict.fromkeys([*holding, *state.doubting(train)]))


def require_number_free(state: State, number: str) -> None:
    if number in state.trains or state.doubting(number):
        message = f"{number} is on the board already."
        raise Refusal("F1", message, "If that train has finished, take it off the board first.")


def require_together(section: SectionView, train: Train, host: Train) -> None:
    if train is host:
        raise Refusal("F1", f"{train.id} cannot be coupled to itself.")
    if train.at != host.at:
        here, there = section.name(train.at), section.name(host.at)
        raise Refusal("F1", f"{train.id} stands at {here}, and {host.id} at {there}.")


HANDLERS: Handlers = {act.Become: become, act.Couple: couple, act.Detach: detach}
