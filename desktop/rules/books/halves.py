"""What half-staffs and Half Pilot Keys have in common: two halves that hold the signals."""

from desktop.railway.tokens import half_of, home_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import (
    require_end,
    require_lying_at,
    require_no_possession,
    require_token_is,
    require_working,
)
from desktop.rules.common.news import outdate_unused
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Token, Whereabouts, Working
from desktop.rules.view import SectionView


def end_named(section: SectionView, order: act.LockAction) -> str:
    """The end whose half is meant, whether the order names the end or the half."""
    end = order.at or home_of(order.item)
    if not end:
        raise Refusal("G0", f"Say which end’s {section.words.half} is meant.")
    if order.item not in ("", half_of(end)):
        lock = f"The {section.words.lock} at {section.name(end)}"
        raise Refusal(
            "G4", f"{lock} takes only its own half, not {section.token_name(order.item)}."
        )
    require_end(section, end)
    return end


def check_withdrawal(section: SectionView, end: str, signals_held: tuple[str, ...]) -> None:
    # D3: a possession that was really taken may have left a half in its lock.
    if not section.half_in_lock(end):
        require_no_possession(section)
    require_token_is(section, half_of(end), Whereabouts.IN_LOCK, "G4")
    require_no_unused_signal(section, signals_held)


def put_back(section: SectionView, order: act.Replace, rule: str) -> Decision:
    end = end_named(section, order)
    require_no_possession(section)
    require_working(section, (Working.NORMAL,), rule, "That working must end first.")
    require_lying_at(section, half_of(end), end, rule)
    yield ev.TokenMoved(Token(half_of(end), Whereabouts.IN_LOCK, end))
    yield ev.TestFellDue(end)


def require_both_halves_at(section: SectionView, place: str, rule: str) -> None:
    for end in section.layout.ends:
        if not section.lies_at(half_of(end), place):
            remedy = f"Both halves must be in hand at {section.name(place)}."
            raise Refusal(rule, section.token_sentence(half_of(end)), remedy)


def fail_signal(section: SectionView, report: act.FailSignal) -> Decision:
    require_end(section, report.at)
    require_sound_signal(section, report.at, "G0", "That is already in the record.")
    yield ev.SignalFailed(report.at)
    signal = section.layout.end(report.at).signal
    yield from outdate_unused(section, f"signal {signal} has failed since")


def repair_signal(section: SectionView, report: act.RepairSignal) -> Decision:
    require_end(section, report.at)
    require_failed_signal(section, report.at, "G0", "There is nothing to repair.")
    yield ev.SignalRepaired(report.at)


def require_no_unused_signal(section: SectionView, entries: tuple[str, ...]) -> None:
    for movement in section.current.movements:
        waiting = movement.authority is Authority.SIGNAL and not movement.departed
        if waiting and movement.origin in entries:
            raise Refusal(
                "G5",
                f"The signal is cleared for {movement.train}, and would go to Stop in its face.",
                f"Wait until {movement.train} has passed it, or cancel its authority.",
            )


def require_sound_signal(section: SectionView, end: str, rule: str, remedy: str) -> None:
    if end in section.current.failed_signals:
        signal = section.layout.end(end).signal
        raise Refusal(rule, f"Signal {signal} at {section.name(end)} has failed.", remedy)


def require_failed_signal(section: SectionView, end: str, rule: str, remedy: str) -> None:
    if end not in section.current.failed_signals:
        signal = section.layout.end(end).signal
        raise Refusal(rule, f"Signal {signal} at {section.name(end)} has not failed.", remedy)


def require_halves_in(section: SectionView, ends: tuple[str, ...], rule: str) -> None:
    for end in ends:
        if not section.half_in_lock(end):
            remedy = f"The signal stays at Stop until it is back in its {section.words.lock}."
            raise Refusal(rule, section.token_sentence(half_of(end)), remedy)


def require_tested(section: SectionView, ends: tuple[str, ...], rule: str) -> None:
    for end in ends:
        if end in section.current.untested:
            message = f"The signals at {section.name(end)} have not been tested."
            raise Refusal(rule, message, "Test them first.")


def require_test_due(section: SectionView, end: str, rule: str) -> None:
    if end not in section.current.untested:
        raise Refusal(rule, f"The signals at {section.name(end)} are not waiting for a test.")


HANDLERS: Handlers = {act.FailSignal: fail_signal, act.RepairSignal: repair_signal}
