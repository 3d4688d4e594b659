"""Trains on the board, and restraints (G1, G7)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import require_unrestrained
from desktop.rules.common.positions import failed_and_still, require_out_of_assistant_s_way
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormKind, Train
from desktop.rules.view import SectionView


def train_at(section: SectionView, report: act.TrainAt) -> Decision:
    require_place_on_network(section, report.at)
    require_free(section, report.train)
    yield ev.TrainPlaced(report.train, report.at, report.driver, report.phone)


def name_crew(section: SectionView, report: act.NameCrew) -> Decision:
    """It says nothing of where the train is, so it is taken at any time."""
    yield ev.CrewNamed(_known(section, report.train).id, report.driver, report.phone)


def train_gone(section: SectionView, report: act.TrainGone) -> Decision:
    train = _known(section, report.train)
    require_free(section, train.id)
    require_unrestrained(section, train.id)
    yield ev.TrainLeftBoard(train.id)


def restrain(section: SectionView, order: act.Restrain) -> Decision:
    train = _known(section, order.train)
    require_unrestrained(section, train.id)
    form = section.next_form(FormKind.RESTRAINT)
    yield ev.TrainRestrained(train.id, form)
    yield ev.FormIssued(form)


def lift_restraint(section: SectionView, order: act.LiftRestraint) -> Decision:
    train = _known(section, order.train)
    if train.restraint is None:
        raise Refusal("G7", f"{train.id} is not restrained.")
    for section_id in section.state.inside(train.id):
        there = section.neighbour(section_id)
        if train.id not in failed_and_still(there):
            require_out_of_assistant_s_way(there, train.id)
    yield ev.RestraintLifted(train.id)
    yield ev.FormClosed(train.restraint, fulfilled=False)


def _known(section: SectionView, train: str) -> Train:
    if known := section.state.trains.get(train):
        return known
    raise Refusal("G1", f"{train} is not on the board.", "Record where it stands first.")


def require_place_on_network(section: SectionView, place: str) -> None:
    if place not in section.state.network.sections_at:
        raise Refusal("G0", f"{section.name(place)} is not a place where a train can stand.")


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
