"""Trains on the board, and restraints (G1, G7)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.closed_stations import (
    require_not_at_closed_station,
    require_not_standing_inside,
)
from desktop.rules.common.guards import (
    occupant_of,
    require_no_assistant,
    require_train_not_in_doubt,
    require_unrestrained,
)
from desktop.rules.common.news import happening_in
from desktop.rules.common.positions import failed_and_still, require_out_of_assistant_s_way
from desktop.rules.common.warnings import check_may_be_freed, tell_crew
from desktop.rules.refusal import Refusal
from desktop.rules.state import SPOKEN_RESTRAINT, FormKind, State, Train
from desktop.rules.view import SectionView


def train_at(section: SectionView, report: act.TrainAt) -> Decision:
    require_place_on_network(section, report.at)
    require_free(section, report.train)
    if report.train not in section.standing_at(report.at):
        require_not_at_closed_station(section, report.at, "No train is put on the board")
        require_not_standing_inside(section, report.train)
    yield ev.TrainPlaced(report.train, report.at, report.driver, report.phone)


def name_crew(section: SectionView, report: act.NameCrew) -> Decision:
    """It says nothing of where the train is, so it is taken at any time."""
    train = _known(section, report.train)
    yield ev.CrewNamed(train.id, report.driver, report.phone)
    if train.driver and report.driver.casefold() not in ("", train.driver.casefold()):
        yield from _relieved(section, train.id)


def _relieved(section: SectionView, train: str) -> Decision:
    """C2: it was another driver who was told of the conditions on the line."""
    for key, movement in section.state.movements_of(train):
        there = section.neighbour(key)
        if not there.current.conditions:
            continue
        if movement.departed:
            yield from happening_in(there, section, [ev.LeftUnwarned(train)])
        elif not movement.outdated:
            yield ev.MovementOutdated(train, "its driver has been changed since", key)


def train_gone(section: SectionView, report: act.TrainGone) -> Decision:
    train = _known(section, report.train)
    require_train_not_in_doubt(section, train.id)
    require_free(section, train.id)
    require_not_standing_inside(section, train.id)
    require_unrestrained(section, train.id)
    require_holding_no_token(section, train.id)
    yield ev.TrainLeftBoard(train.id)


def restrain(section: SectionView, order: act.Restrain) -> Decision:
    train = _known(section, order.train)
    if train.let_move:
        yield from close_restraint(section.state, train)
    else:
        require_unrestrained(section, train.id)
    form = section.next_form(FormKind.RESTRAINT)
    yield ev.TrainRestrained(train.id, form)
    yield ev.FormIssued(form)


def lift_restraint(section: SectionView, order: act.LiftRestraint) -> Decision:
    train = _known(section, order.train)
    if train.restraint is None:
        raise Refusal("G7", f"{train.id} is not restrained.")
    require_train_not_in_doubt(section, train.id)
    for there in map(section.neighbour, section.state.inside(train.id)):
        if train.id not in failed_and_still(there):
            require_out_of_assistant_s_way(there, train.id)
            require_no_assistant(there, train.id)
        check_may_be_freed(there, occupant_of(there, train.id), behind=order.behind)
    yield ev.RestraintLifted(train.id)
    yield from close_restraint(section.state, train)
    yield from tell_crew(section, train.id)


def close_restraint(state: State, train: Train) -> Decision:
    """F1: a part that was shed may still be held by the same form."""
    others = (each.restraint for each in state.trains.values() if each.id != train.id)
    if train.restraint and train.restraint not in (SPOKEN_RESTRAINT, *others):
        yield ev.FormClosed(train.restraint, fulfilled=False)


def sections_that_free(state: State, train: str) -> list[str]:
    """D6: only the controller of one of these may let the train move again."""
    moving = [*state.inside(train), *(key for key, _ in state.movements_of(train))]
    beside = state.network.sections_at.get(state.last_known(train).at, ())
    return moving or [each.id for each in beside]


def _known(section: SectionView, train: str) -> Train:
    if known := section.state.trains.get(train):
        return known
    if section.state.doubting(train):
        return Train(train)
    raise Refusal("G1", f"{train} is not on the board.", "Record where it stands first.")


def require_place_on_network(section: SectionView, place: str) -> None:
    if place not in section.state.network.sections_at:
        raise Refusal("G0", f"{section.name(place)} is not a place where a train can stand.")


def require_holding_no_token(section: SectionView, train: str) -> None:
    for owner, item in section.state.tokens_with(train):
        there = section.neighbour(owner)
        message = f"{train} has {there.token_name(item)} of {there.layout.title}."
        raise Refusal("D7", message, "Get it back, and take stock of that section.")


def require_free(section: SectionView, train: str) -> None:
    sections = section.state.network.sections
    for astray_in in section.state.astray_in(train):
        message = f"{train} is, or may be, in {sections[astray_in].title} without authority."
        raise Refusal("G1", message, "Report it arrived complete first.")
    if found := section.state.movement_of(train):
        title = sections[found[0]].title
        if found[1].departed:
            message = f"{train} is in {title}, and has not been reported arrived."
            raise Refusal("G1", message, "Get its arrival report first.")
        message = f"{train} already holds an authority for {title}."
        raise Refusal("G1", message, "Cancel that authority first.")


HANDLERS: Handlers = {
    act.TrainAt: train_at,
    act.NameCrew: name_crew,
    act.TrainGone: train_gone,
    act.Restrain: restrain,
    act.LiftRestraint: lift_restraint,
}
