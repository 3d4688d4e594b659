"""Brookfield Rail rule 5003, Half Pilot Keys (K1 to K9)."""

from desktop.railway.tokens import STAFF, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.books import halves
from desktop.rules.common import tokens
from desktop.rules.common.guards import (
    movement_of,
    occupant_remedy,
    require_approval,
    require_clear,
    require_end,
    require_lying_at,
    require_no_possession,
    require_stop,
    require_token_is,
    require_working,
)
from desktop.rules.common.movements import require_read_back, require_up_to_date
from desktop.rules.common.work_on_track import into_possession
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, FormKind, Movement, Token, Whereabouts, Working
from desktop.rules.view import SectionView

_NEEDS_THE_KEY = "A train needs the Pilot Key or a Caution Authority."


# Authorities


def on_signal(section: SectionView, order: act.Authorise) -> Grant:
    require_working(section, (Working.NORMAL,), "K1", _NEEDS_THE_KEY)
    if order.origin in section.layout.sidings:
        halves.require_halves_in(section, section.layout.ends, "K7")
        halves.require_tested(section, section.layout.ends, "K7")
    else:
        remedy = "Issue an Alternative Proceed Authority."
        halves.require_sound_signal(section, order.origin, "K1", remedy)
        _check_key_in_circuit(section, order.origin, "K1")
        halves.require_tested(section, (order.origin,), "K1")
        if lost_and_in_circuit(section):
            require_approval(section, order.approved_by, "K1")
    return Grant(_carried(section, order))


def lost_and_in_circuit(section: SectionView) -> bool:
    """K1: until its contact is cut out, a lost half means special arrangements for every train."""
    return any(home_of(token.item) not in section.current.cut_out for token in section.lost)


def on_apa(section: SectionView, order: act.Authorise) -> Grant:
    require_working(section, (Working.NORMAL,), "K2", _NEEDS_THE_KEY)
    require_end(section, order.origin)
    halves.require_failed_signal(section, order.origin, "K2", "Wait for it to show Proceed.")
    require_no_half_lost(section)
    require_clear(section, "K2")
    return Grant(_carried(section, order), (FormKind.APA,))


def with_key(section: SectionView, order: act.Authorise) -> Grant:
    _check_key_at(section, order.origin)
    return Grant((STAFF,))


def on_caution_authority(section: SectionView, order: act.Authorise) -> Grant:
    _check_key_at(section, order.origin)
    return Grant(forms=(FormKind.CAUTION_AUTHORITY,))


def vet(section: SectionView, order: act.Authorise) -> None:
    if order.authority is Authority.ASSIST:
        return
    require_no_half_on_road(section)
    if {order.origin, order.to} & set(section.layout.sidings):
        require_clear(section, "K7")
        require_key_for_siding(section, order)
    if not section.layout.detail.permissive:
        require_clear(section, "K6")
    require_no_siding_movement(section)


def _carried(section: SectionView, order: act.Authorise) -> tuple[TokenId, ...]:
    if not order.carry:
        return ()
    require_lying_at(section, order.carry, order.origin, "K2")
    return (order.carry,)


def _check_key_at(section: SectionView, entry: str) -> None:
    require_working(section, (Working.PILOT_KEY,), "K5", "Join the two Half Pilot Keys first.")
    require_lying_at(section, STAFF, entry, "K5")


def _check_key_in_circuit(section: SectionView, end: str, rule: str) -> None:
    if end not in section.current.cut_out:
        halves.require_halves_in(section, (end,), rule)


def require_no_half_lost(section: SectionView) -> None:
    for token in section.lost:
        remedy = f"Ask the {section.words.manager} for special arrangements."
        raise Refusal("K2", section.token_sentence(token.item), remedy)


def require_no_half_on_road(section: SectionView) -> None:
    for token in section.current.tokens:
        if token.whereabouts is Whereabouts.ON_ROAD and _away_from_home(
            token.item, token.bound_for
        ):
            raise Refusal("K4", section.token_sentence(token.item), "Wait until it is received.")


def require_key_for_siding(section: SectionView, order: act.Authorise) -> None:
    allowed = (Authority.STAFF, Authority.SPECIAL, Authority.POSSESSION)
    if section.current.working is Working.PILOT_KEY and order.authority not in allowed:
        message = "A movement to or from a siding must carry the Pilot Key itself."
        raise Refusal("K7", message, f"Give {order.train} the Pilot Key.")


def require_no_siding_movement(section: SectionView) -> None:
    for other in section.current.movements:
        if {other.origin, other.destination} & set(section.layout.sidings):
            message = f"{other.train} is running to or from a siding, and holds the whole section."
            raise Refusal("K7", message, occupant_remedy(other))


# The keys


def withdraw(section: SectionView, order: act.Withdraw) -> Decision:
    end = halves.end_named(section, order)
    halves.check_withdrawal(section, end, signals_held=(end, *section.layout.sidings))
    if not order.train:
        yield ev.TokenMoved(Token(half_of(end), Whereabouts.HELD, end))
        return
    movement = movement_of(section, order.train)
    require_crew_at_switch(section, movement, end)
    require_up_to_date(movement)
    require_read_back(section, movement)
    yield ev.TokenMoved(Token(half_of(end), Whereabouts.WITH_TRAIN, train=order.train))


def send(section: SectionView, order: act.Send) -> Decision:
    on_road = tokens.dispatch(section, order)
    if _away_from_home(order.item, order.to):
        require_approval(section, order.approved_by, "K4")
        require_clear(section, "K4")
        require_trains_restrained(section)
    yield on_road


def join(section: SectionView, order: act.Join) -> Decision:
    require_no_possession(section)
    require_stop(section, order.at)
    halves.require_both_halves_at(section, order.at, "K5")
    require_clear(section, "K5")
    yield ev.HalvesJoined(order.at)
    yield ev.WorkingChanged(Working.PILOT_KEY)


def separate(section: SectionView, order: act.Separate) -> Decision:
    require_no_possession(section)
    require_lying_at(section, STAFF, order.at, "K8")
    require_clear(section, "K8")
    yield ev.StaffSeparated(order.at)
    yield from _end_key_working(section)


def after_stock(section: SectionView) -> Decision:
    in_force = section.current.working is Working.PILOT_KEY
    if section.token(STAFF) and not in_force:
        yield ev.WorkingChanged(Working.PILOT_KEY)
    elif in_force and not section.token(STAFF):
        yield from _end_key_working(section)


def _end_key_working(section: SectionView) -> Decision:
    yield ev.WorkingChanged(Working.NORMAL)
    for notice in section.state.notices.get(section.layout.id, ()):
        yield ev.FormClosed(notice, fulfilled=False)


def replace(section: SectionView, order: act.Replace) -> Decision:
    return halves.put_back(section, order, "K8")


def test_signals(section: SectionView, report: act.TestSignals) -> Decision:
    require_end(section, report.at)
    halves.require_test_due(section, report.at, "K8")
    halves.require_sound_signal(section, report.at, "K8", "Have it repaired first.")
    _check_key_in_circuit(section, report.at, "K8")
    yield ev.SignalsTested(report.at)


def cut_out(section: SectionView, order: act.CutOut) -> Decision:
    require_end(section, order.at)
    require_no_possession(section)
    remedy = "Only the contact of a lost or damaged key is cut out."
    require_token_is(section, half_of(order.at), Whereabouts.LOST, "K9", remedy)
    require_contact_in_circuit(section, order.at)
    require_approval(section, order.approved_by, "K9")
    yield ev.ContactCutOut(order.at)


def notify_crews(section: SectionView, _: act.NotifyCrews) -> Decision:
    yield ev.FormIssued(section.next_form(FormKind.SPECIAL_TRAIN_NOTICE))


def _away_from_home(item: TokenId, place: str) -> bool:
    return home_of(item) not in ("", place)


def require_crew_at_switch(section: SectionView, movement: Movement, end: str) -> None:
    leaving = movement.origin == end and movement.front == 0
    if not leaving or movement.authority not in (Authority.SIGNAL, Authority.APA):
        message = f"{movement.train} is not leaving {section.name(end)} on the signal or an APA."
        raise Refusal("K3", message, "Only a crew that is still in the first block takes the key.")


def require_trains_restrained(section: SectionView) -> None:
    for end in section.layout.ends:
        for train in section.standing_at(end):
            if section.state.trains[train].restraint is None:
                message = f"{train} at {section.name(end)} is not restrained."
                raise Refusal("K4", message, f"Issue {train} a Restraint Authority first.")


def require_contact_in_circuit(section: SectionView, end: str) -> None:
    if end in section.current.cut_out:
        raise Refusal("K9", f"The contact at {section.name(end)} is already cut out.")


BOOK = Book(
    handlers={
        **halves.HANDLERS,
        act.Withdraw: withdraw,
        act.Send: send,
        act.Join: join,
        act.Separate: separate,
        act.Replace: replace,
        act.TestSignals: test_signals,
        act.CutOut: cut_out,
        act.NotifyCrews: notify_crews,
    },
    authorities={
        Authority.SIGNAL: on_signal,
        Authority.APA: on_apa,
        Authority.STAFF: with_key,
        Authority.TICKET: on_caution_authority,
        Authority.POSSESSION: into_possession,
        Authority.SPECIAL: tokens.by_special_arrangement,
    },
    vet=vet,
    after_stock=after_stock,
)
