"""Coming out where it went in: a trip there and back, and setting back (G17)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.closed_stations import require_none_at_closed_stations
from desktop.rules.common.guards import (
    movement_of,
    occupant_remedy,
    require_departed,
    require_no_assistant,
    require_no_stray,
    require_not_assisting,
    require_not_worked_round,
    require_whole,
)
from desktop.rules.common.positions import obstacles, require_out_of_assistant_s_way
from desktop.rules.common.warnings import tell_crew
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView

MAY_RETURN = (Authority.STAFF, Authority.SIGNAL, Authority.PILOT, Authority.POSSESSION)


def set_back(section: SectionView, order: act.SetBack) -> Decision:
    movement = movement_of(section, order.train)
    require_departed(movement)
    require_not_assisting(movement)
    require_not_already_returning(section, movement)
    require_whole(movement)
    require_not_worked_round(section, movement.train)
    require_no_assistant(section, movement.train)
    require_out_of_assistant_s_way(section, movement.train)
    require_no_stray(section)
    require_none_at_closed_stations(section)
    require_nothing_behind(section, movement)
    if movement.failed:
        yield ev.TrainResumed(movement.train)
    if section.state.last_known(movement.train).restraint:
        yield ev.RestraintWaived(movement.train)
    if movement.first_since:  # It is not going to pass through after all.
        yield ev.DirectSpeechRequired(movement.first_since)
    yield (turned := ev.SetBackAuthorised(movement.train))
    yield from tell_crew(section.after([turned]), movement.train)


def require_authority_to_return(order: act.Authorise) -> None:
    if order.authority not in MAY_RETURN:
        message = "That kind of authority is for one journey, in one direction."
        remedy = "A trip there and back needs the staff itself, or the signal in normal working."
        raise Refusal("G17", message, remedy)


def require_nothing_coming_back(section: SectionView) -> None:
    for other in section.current.movements:
        if other.setting_back or other.there_and_back or other.holds_all:
            message = f"{other.train} holds the whole section, and may be moving either way."
            raise Refusal("G17", message, occupant_remedy(other))


def require_not_already_returning(section: SectionView, movement: Movement) -> None:
    if movement.bound_for == movement.origin:
        message = f"{movement.train} is already to come back to {section.name(movement.origin)}."
        raise Refusal("G17", message)


def require_nothing_behind(section: SectionView, movement: Movement) -> None:
    for other, _ in obstacles(section, movement, movement.origin):
        if isinstance(other, Movement):
            message = f"{other.train} is behind {movement.train}."
            remedy = f"Get {other.train} back to where it started, or cancel its authority."
            raise Refusal("G17", message, remedy)


HANDLERS: Handlers = {act.SetBack: set_back}
