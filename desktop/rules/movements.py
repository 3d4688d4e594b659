"""A movement from read-back to arrival (G6 to G9, B3)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.guards import movement_of, require_end, require_no_stray
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Stray, Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised


def read_back(section: SectionView, report: act.ReadBack) -> Decision:
    movement = movement_of(section, report.train)
    require_read_back_due(section, movement)
    require_up_to_date(movement)
    yield ev.AuthorityReadBack(movement.train)


def depart(section: SectionView, report: act.Depart) -> Decision:
    movement = movement_of(section, report.train)
    assistant = movement.authority is Authority.ASSIST
    require_unused(movement)
    require_no_stray(section, unless_failed=assistant)
    require_up_to_date(movement)
    require_read_back(section, movement)
    require_unrestrained(section, movement.train)
    yield ev.TrainDeparted(movement.train)
    if section.now.speak_directly and not assistant:
        yield ev.DirectSpeechLifted()


def cancel(section: SectionView, order: act.Cancel) -> Decision:
    movement = movement_of(section, order.train)
    require_unused(movement)
    yield from close(movement, fulfilled=False)
    yield from hand_in(section, movement.train, movement.origin)


def proceed(section: SectionView, order: act.Proceed) -> Decision:
    movement = _approaching(section, order.train, order.at)
    require_not_yet_let_past(section, movement, order.at)
    yield from _enter_next_block(section, movement, order.at)


def pass_complete(section: SectionView, report: act.Pass) -> Decision:
    movement = _approaching(section, report.train, report.at)
    if movement.front == movement.rear:
        yield from _enter_next_block(section, movement, report.at)
    yield ev.BoundaryPassed(movement.train, report.at)


def arrive(section: SectionView, report: act.Arrive) -> Decision:
    if stray := section.stray(report.train):
        require_arrival_place_given(report)
        require_end(section, report.at)
        require_able_to_move(section, stray)
        yield from bring_out(section, stray.train, report.at)
        return
    movement = movement_of(section, report.train)
    require_departed(movement)
    require_not_assisting(movement)
    require_able_to_move(section, movement)
    require_at_destination(section, movement, report.at)
    require_first_in_order(section, movement)
    unpassed = section.route(movement)[movement.rear + 1 : -1]
    unreported = tuple(site for site in unpassed if section.post(site))
    yield from bring_out(section, movement.train, movement.destination, unreported)


def bring_out(
    section: SectionView, train: str, at: str, unreported: tuple[str, ...] = ()
) -> Decision:
    """A train is out of the section at `at`, and hands in what it carried."""
    if movement := section.movement(train):
        yield from close(movement, fulfilled=at == movement.destination)
    else:
        yield ev.StrayCleared(train)
    moving = section.state.movement_of(train)
    inside = {
        *section.state.astray_in(train),
        *([moving[0]] if moving and moving[1].departed else ()),
    }
    yield ev.TrainArrived(
        train, at, section.carried_by(train), unreported, bool(inside - {section.plan.id})
    )
    yield from hand_in(section, train, at)


def close(movement: Movement, *, fulfilled: bool) -> Decision:
    yield ev.MovementEnded(movement.train)
    yield from (ev.FormClosed(form, fulfilled) for form in movement.forms)


def hand_in(section: SectionView, train: str, at: str) -> Decision:
    for item in section.carried_by(train):
        yield ev.TokenMoved(Token(item, Whereabouts.HELD, at))


def outdate_unused(section: SectionView, why: str) -> Decision:
    """G8: an authority that was written before the news cannot be used after it."""
    for movement in section.now.movements:
        if not movement.departed and not movement.outdated:
            yield ev.MovementOutdated(movement.train, why)


def _approaching(section: SectionView, train: str, boundary: str) -> Movement:
    movement = movement_of(section, train)
    require_departed(movement)
    require_not_assisting(movement)
    require_not_failed(movement)
    require_next_boundary(section, movement, boundary)
    return movement


def _enter_next_block(section: SectionView, movement: Movement, boundary: str) -> Decision:
    require_no_stray(section)
    require_block_ahead_clear(section, movement, boundary)
    yield ev.BlockEntered(movement.train, boundary)


def require_read_back_due(section: SectionView, movement: Movement) -> None:
    if movement.authority is Authority.SIGNAL:
        raise Refusal("G6", f"{movement.train} runs on the signal: there is nothing to read back.")
    if movement.read_back:
        held = section.authority_name(movement)
        raise Refusal("G6", f"{movement.train} has already read back {held}.")


def require_read_back(section: SectionView, movement: Movement) -> None:
    if movement.authority is not Authority.SIGNAL and not movement.read_back:
        held = section.authority_name(movement) if movement.forms else "its authority"
        message = f"{movement.train} has not read back {held}."
        raise Refusal("G6", message, "Have the authority read back correctly first.")


def require_unused(movement: Movement) -> None:
    if movement.departed:
        message = f"{movement.train} has already departed."
        raise Refusal(
            "G6", message, "Its authority stands until it is reported out of the section."
        )


def require_departed(movement: Movement) -> None:
    if not movement.departed:
        raise Refusal("G9", f"{movement.train} has not departed.", "Record its departure first.")


def require_up_to_date(movement: Movement) -> None:
    if movement.outdated:
        message = (
            f"The authority for {movement.train} is out of date. {capitalised(movement.outdated)}."
        )
        raise Refusal("G8", message, "Cancel it and issue a new one.")


def require_unrestrained(section: SectionView, train: str) -> None:
    if restraint := section.state.trains[train].restraint:
        message = f"{train} is held by Restraint Authority {restraint.number}."
        raise Refusal("G7", message, "Lift the restraint first.")


def require_not_assisting(movement: Movement) -> None:
    if movement.authority is Authority.ASSIST:
        message = f"{movement.train} is assisting {movement.assisting}."
        raise Refusal("G11", message, "Record the recovery when both are out of the section.")


def require_not_failed(movement: Movement) -> None:
    if movement.failed:
        message = (
            f"{movement.train} has failed, and keeps its block until it is out of the section."
        )
        raise Refusal("G11", message, "Report its arrival or its recovery.")


def require_able_to_move(section: SectionView, train: Movement | Stray) -> None:
    if not train.failed:
        return
    if train.divided:
        message = f"{train.train} is divided, so it cannot arrive complete by itself."
        raise Refusal("G11", message, "Send assistance and recover every portion.")
    for assistant in section.assistants_of(train.train):
        message = f"{assistant.train} is authorised to assist {train.train}."
        raise Refusal("G11", message, "Recover both together, or cancel the assistance.")


def require_next_boundary(section: SectionView, movement: Movement, boundary: str) -> None:
    expected = section.next_boundary(movement)
    if not expected or boundary != expected:
        ahead = section.name(expected or movement.destination)
        message = f"{movement.train} comes next to {ahead}, not {section.name(boundary)}."
        raise Refusal("B3", message, "Check which train and which place the report is about.")


def require_not_yet_let_past(section: SectionView, movement: Movement, boundary: str) -> None:
    if movement.front > movement.rear:
        raise Refusal("B3", f"{movement.train} has already been let past {section.name(boundary)}.")


def require_block_ahead_clear(section: SectionView, movement: Movement, boundary: str) -> None:
    for other in section.running:
        if other.holds(movement.front + 1):
            limit = section.name(section.route(other)[other.rear + 1])
            raise Refusal(
                "B3",
                f"{other.train} is in the block beyond {section.name(boundary)}.",
                f"Hold {movement.train} at Stop until {other.train} is complete beyond {limit}.",
            )


def require_arrival_place_given(report: act.Arrive) -> None:
    if not report.at:
        raise Refusal("G10", f"Say which end {report.train} has arrived at.")


def require_at_destination(section: SectionView, movement: Movement, at: str) -> None:
    if at not in ("", movement.destination):
        raise Refusal(
            "G9",
            f"{movement.train} is authorised to {section.name(movement.destination)}, "
            f"not {section.name(at)}.",
            "If it has set back, report it as moving without authority.",
        )


def require_first_in_order(section: SectionView, movement: Movement) -> None:
    ahead = section.running[0]
    if ahead.train != movement.train:
        raise Refusal(
            "G9",
            f"{ahead.train} entered ahead of {movement.train} and has not arrived.",
            "Check which train the report is about: trains arrive in the order of entry.",
        )


HANDLERS: Handlers = {
    act.ReadBack: read_back,
    act.Depart: depart,
    act.Cancel: cancel,
    act.Proceed: proceed,
    act.Pass: pass_complete,
    act.Arrive: arrive,
}
