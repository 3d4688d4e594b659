"""Clearing each train by name, when stock is taken (D3)."""

from collections import Counter
from collections.abc import Collection

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.closed_stations import put_away, standing_in
from desktop.rules.common.guards import require_named
from desktop.rules.common.movements import close
from desktop.rules.common.news import happening_in
from desktop.rules.common.positions import has_entered
from desktop.rules.common.strays import as_astray, go_astray
from desktop.rules.common.trains import close_restraint, require_place_on_network
from desktop.rules.refusal import Refusal
from desktop.rules.state import Occupant, Stray, Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import listed


def to_account_for(section: SectionView) -> list[str]:
    """Every train that the desk has inside, or that a doubt names."""
    inside = [each.train for each in section.current.occupants if has_entered(each)]
    inside += [each.id for each in section.at_closed_stations]
    return list(dict.fromkeys([*inside, *section.current.doubted]))


def as_known(section: SectionView, train: str) -> Stray:
    """All that the desk and the section's doubts know of a train's troubles."""
    doubted = (each for doubt in section.current.doubts for each in doubt.trains)
    elsewhere = (each for there in _in_others(section, train) for each in there.current.occupants)
    known: list[Occupant] = [*section.current.occupants, *doubted, *elsewhere]
    return as_astray(Stray(train), *(each for each in known if each.train == train))


def clear_absent(section: SectionView, stock: act.TakeStock, together: Collection[str]) -> Decision:
    """The trains that are not in the section."""
    for train in stock.trains:
        require_named(train, "train")
    require_each_named_once(stock)
    require_all_accounted_for(section, stock)
    for train, at in stock.standing.items():
        require_place_on_network(section, at)
        require_in_no_other_section(section, train, together)
        if train not in section.standing_at(at):
            require_not_standing_in_another(section, train, together)
        require_not_divided(as_known(section, train))
        if _in_others(section, train):
            yield from _not_here(section, train)
        else:
            yield from _standing(section, train, at)
    for train, other in stock.elsewhere.items():
        require_another_section(section, other)
        yield from _not_here(section, train)
    for train in stock.gone:
        require_in_no_other_section(section, train, together)
        require_not_standing_in_another(section, train, together)
        yield from _not_here(section, train)
        if not _in_others(section, train):
            yield from _gone(section, train)


def place_present(before: SectionView, section: SectionView, stock: act.TakeStock) -> Decision:
    """The trains that are in it, or in another. `section` no longer has those that are absent."""
    for train in (*stock.inside, *stock.elsewhere):
        named_in = section.neighbour(stock.elsewhere.get(train, section.layout.id))
        there, *further = named_in.worked_as
        there = next((each for each in further if each.occupant(train)), there)
        known, found = as_known(before, train), there.occupant(train)
        if found and has_entered(found):
            named = there is section and train in before.current.doubted
            if isinstance(found, Stray) or not named:
                events = list(happening_in(there, section, _troubles_kept(found, known)))
                yield from events
                section = section.after(events)
                continue
        yield from (
            events := list(
                go_astray(section, [each.layout.id for each in named_in.worked_as], [known])
            )
        )
        section = section.after(events)


def _in_others(section: SectionView, train: str) -> list[SectionView]:
    return [
        section.neighbour(key) for key in section.state.inside(train) if key != section.layout.id
    ]


def _troubles_kept(found: Occupant, known: Stray) -> Decision:
    if (known.failed and not found.failed) or (known.divided and not found.divided):
        yield ev.TrainFailed(found.train, known.divided or found.divided)


def _leave(section: SectionView, train: str, at: str = "") -> Decision:
    if section.stray(train):
        yield ev.StrayCleared(train)
    if (movement := section.movement(train)) and movement.departed:
        yield from close(movement, fulfilled=at == movement.bound_for == movement.destination)


def _not_here(section: SectionView, train: str) -> Decision:
    if section.layout.id in section.state.inside(train):
        yield from _leave(section, train)
        yield ev.FoundAbsent(train)


def _standing(section: SectionView, train: str, at: str) -> Decision:
    state = section.state
    if section.layout.id in state.inside(train):
        yield from _leave(section, train, at)
        yield ev.TrainArrived(train, at)
        yield from put_away(section, as_known(section, train), at)
    elif train not in state.trains or state.trains[train].at != at:
        yield ev.TrainPlaced(train, at)
    for elsewhere, movement in state.movements_of(train):
        if elsewhere != section.layout.id and movement.origin != at and not movement.outdated:
            yield ev.MovementOutdated(train, f"it has been found at {section.name(at)}", elsewhere)


def _gone(section: SectionView, train: str) -> Decision:
    state = section.state
    for owner, item in state.tokens_with(train):
        if owner != section.layout.id:
            yield ev.Elsewhere(owner, ev.TokenMoved(Token(item, Whereabouts.LOST)))
    unused = [(key, each) for key, each in state.movements_of(train) if not each.departed]
    for elsewhere, _ in unused:
        yield ev.MovementOutdated(train, "the train is not on the railway", elsewhere)
    if unused:
        # It stays on the board until that authority has been cancelled.
        yield ev.TrainPlaced(train, unused[0][1].origin)
    elif train in state.trains:
        if state.trains[train].restraint:
            yield ev.RestraintLifted(train)
            yield from close_restraint(state, state.trains[train])
        yield ev.TrainLeftBoard(train)


def require_each_named_once(stock: act.TakeStock) -> None:
    for train, times in Counter(stock.trains).items():
        if times > 1:
            raise Refusal("D3", f"{train} is given in more than one place.")


def require_all_accounted_for(section: SectionView, stock: act.TakeStock) -> None:
    if missing := [each for each in to_account_for(section) if each not in stock.trains]:
        message = f"Nothing is said of {listed(missing)}."
        raise Refusal("D3", message, "A train is cleared only by name: say where each one is.")


def require_in_no_other_section(
    section: SectionView, train: str, together: Collection[str]
) -> None:
    """A stray that two sections both doubt is cleared from each in turn, or neither could start."""
    for there in _in_others(section, train):
        in_turn = section.stray(train) and there.stray(train) and train in there.current.doubted
        if not (in_turn or there.layout.id in together):
            message = f"The desk has {train} in {there.layout.title}."
            remedy = "Report its arrival from that section first, or say that it is in it."
            raise Refusal("D3", message, remedy)


def require_not_standing_in_another(
    section: SectionView, train: str, together: Collection[str]
) -> None:
    for there in map(section.neighbour, standing_in(section.state, train)):
        if there.layout.id not in together:
            message = f"The desk has {train} at a closed station in {there.layout.title}."
            raise Refusal("D3", message, "Take stock of that section first.")


def require_not_divided(train: Stray) -> None:
    if train.divided:
        message = f"{train.train} has been reported divided, and part of it may be inside."
        raise Refusal("G11", message, "Count it as inside until it is found complete.")


def require_another_section(section: SectionView, other: str) -> None:
    if not section.state.network.layout(other) or section.shares_track(other):
        raise Refusal("D3", f"{other} is not another section of this railway.")
