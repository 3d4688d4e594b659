"""Correcting a mistyped train number (D5)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import require_named
from desktop.rules.common.trains import close_restraint
from desktop.rules.evolving.names import renamed_in
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.rules.view import SectionView


def rename(section: SectionView, order: act.Rename) -> Decision:
    state, old, new = section.state, order.train, order.to
    require_named(new, "right train")
    require_heard_of(state, old)
    require_another_number(old, new)
    require_one_train(section, old, new)
    for key, current in state.sections.items():
        for movement in current.movements:
            on_its_papers = old in (movement.train, movement.assisting, *movement.relies_on)
            if on_its_papers and not (movement.departed or movement.outdated):
                yield ev.MovementOutdated(movement.train, f"{old} is really {new}", key)
    if state.last_known(old).restraint and new in state.trains:
        yield from close_restraint(state, state.trains[new])
    rears = {
        each.train: new + each.train.removeprefix(old)
        for current in state.sections.values()
        for each in current.occupants
        if each.rear_of == old
    }
    for mistyped, right in {old: new, **rears}.items():
        if mistyped == old or right not in state.trains:
            known_in = (k for k, v in state.sections.items() if renamed_in(v, mistyped, right) != v)
            yield ev.TrainRenamed(mistyped, right, tuple(known_in))


def _stands_or_entered(state: State, name: str) -> set[str]:
    train, layouts = state.trains.get(name), state.network.sections
    if train is None:
        return set()
    places = {train.at, *(movement.origin for _, movement in state.movements_of(name))}
    places.update(stop for key in state.astray_in(name) for stop in layouts[key].stops)
    if (came := train.arrival) and came.place == train.at:
        layout = state.network.layout(came.section)
        if layout and came.place in layout.ends:
            places.add(layout.other_end(came.place))
    return places


def require_heard_of(state: State, train: str) -> None:
    if not (train in state.trains or train in state.gone or state.doubting(train)):
        raise Refusal("G1", f"{train} is not on the board.")


def require_another_number(old: str, new: str) -> None:
    if old == new:
        raise Refusal("D5", f"Its number is {new} already.")


def require_one_train(section: SectionView, old: str, new: str) -> None:
    state = section.state
    if (right := state.trains.get(new)) is None:
        return
    only_named = old not in state.trains and old not in state.gone
    moving = state.inside(new) or state.movements_of(new)
    if not only_named and (moving or right.at not in _stands_or_entered(state, old) - {""}):
        where = (
            "has an authority, or is in a section"
            if moving
            else f"stands at {section.name(right.at)}"
        )
        remedy = "If the entry was about that train, take it back and enter it again."
        raise Refusal("D5", f"{new} is another train: it {where}.", remedy)


HANDLERS: Handlers = {act.Rename: rename}
