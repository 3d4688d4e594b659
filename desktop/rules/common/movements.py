"""An authority from its read-back until it is used or cancelled (G6 to G8)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import (
    movement_of,
    require_line_open,
    require_no_stray,
    require_train_not_in_doubt,
    require_unrestrained,
)
from desktop.rules.common.handing_in import hand_in
from desktop.rules.common.positions import standing_still
from desktop.rules.refusal import Refusal
from desktop.rules.state import Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised


def read_back(section: SectionView, report: act.ReadBack) -> Decision:
    movement = movement_of(section, report.train)
    require_read_back_due(section, movement)
    require_up_to_date(movement)
    yield ev.AuthorityReadBack(movement.train)


def depart(section: SectionView, report: act.Depart) -> Decision:
    movement = movement_of(section, report.train)
    require_unused(movement)
    require_train_not_in_doubt(section, movement.train)
    require_no_stray(section, besides=standing_still(section) if movement.assistant else ())
    require_line_open(section, movement.authority)
    require_up_to_date(movement)
    require_read_back(section, movement)
    require_unrestrained(section, movement.train)
    yield ev.TrainDeparted(movement.train)
    passes_through = movement.origin != movement.destination and not movement.assistant
    if section.current.speak_directly and passes_through:
        yield ev.DirectSpeechLifted()


def cancel(section: SectionView, order: act.Cancel) -> Decision:
    movement = movement_of(section, order.train)
    require_unused(movement)
    yield from close(movement, fulfilled=False)
    if not section.stray(movement.train):
        at = section.state.last_known(movement.train).at or movement.origin
        yield from hand_in(section, [movement.train], at)


def close(movement: Movement, *, fulfilled: bool) -> Decision:
    yield ev.MovementEnded(movement.train)
    yield from (ev.FormClosed(form, fulfilled) for form in movement.forms)


def require_read_back_due(section: SectionView, movement: Movement) -> None:
    if not movement.spoken:
        raise Refusal("G6", f"{movement.train} runs on the signal: there is nothing to read back.")
    if movement.read_back:
        held = section.authority_name(movement)
        raise Refusal("G6", f"{movement.train} has already read back {held}.")


def require_read_back(section: SectionView, movement: Movement) -> None:
    if movement.needs_read_back:
        held = section.authority_name(movement) if movement.written_authority else "its authority"
        message = f"{movement.train} has not read back {held}."
        raise Refusal("G6", message, "Have the authority read back correctly first.")


def require_unused(movement: Movement) -> None:
    if movement.departed:
        message = f"{movement.train} has already departed."
        raise Refusal(
            "G6", message, "Its authority stands until it is reported out of the section."
        )


def require_up_to_date(movement: Movement) -> None:
    if movement.outdated:
        message = (
            f"The authority for {movement.train} is out of date. {capitalised(movement.outdated)}."
        )
        raise Refusal("G8", message, "Cancel it and issue a new one.")


HANDLERS: Handlers = {act.ReadBack: read_back, act.Depart: depart, act.Cancel: cancel}
