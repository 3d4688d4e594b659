"""ARTC ANPR 726, half pilot staffs (H1 to H8).

Working goes normal, one-way, two-way, ending, and back to normal.
"""

from desktop.railway.tokens import STAFF, half_of, home_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.books import halves
from desktop.rules.books.half_staff import block_posts
from desktop.rules.common import tokens
from desktop.rules.common.boundaries import require_posts_expecting
from desktop.rules.common.guards import (
    require_clear,
    require_end,
    require_lying_at,
    require_no_possession,
    require_no_post,
    require_no_unused_ticket,
    require_token_is,
    require_working,
)
from desktop.rules.common.work_on_track import into_possession
from desktop.rules.refusal import Refusal
from desktop.rules.state import (
    PILOT_STAFF_WORKING,
    Authority,
    FormKind,
    Token,
    Whereabouts,
    Working,
)
from desktop.rules.view import SectionView

_IN_HALVES = (Working.ONE_WAY, Working.ENDING)
_WORKSITES_ON_A_NOTICE = 2


# Authorities


def on_signal(section: SectionView, order: act.Authorise) -> Grant:
    require_working(section, (Working.NORMAL,), "H1", "Signals give no authority until it ends.")
    halves.require_sound_signal(section, order.origin, "H1", "Introduce pilot staff working.")
    halves.require_halves_in(section, section.layout.ends, "H1")
    halves.require_tested(section, section.layout.ends, "H1")
    return Grant()


def on_ticket(section: SectionView, order: act.Authorise) -> Grant:
    if section.current.working is Working.ONE_WAY:
        require_entry_end(section, order.origin)
        _check_one_way_halves(section, order.origin, "H3")
    else:
        _check_staff_at(section, order.origin)
    return Grant(forms=(*_notices(section), FormKind.TICKET))


def with_staff(section: SectionView, order: act.Authorise) -> Grant:
    _check_staff_at(section, order.origin)
    return Grant((STAFF,), _notices(section))


def with_half(section: SectionView, order: act.Authorise) -> Grant:
    remedy = "A half-staff travels only in one-way working, or when the working is being ended."
    require_working(section, _IN_HALVES, "H4", remedy)
    home = travelling_half(section, order.origin)
    require_lying_at(section, half_of(home), order.origin, "H4")
    _check_secured(section, section.layout.other_end(home), "H4")
    return Grant((half_of(home),), _notices(section))


def by_special_arrangement(section: SectionView, order: act.Authorise) -> Grant:
    grant = tokens.by_special_arrangement(section, order)
    return (
        Grant(forms=_notices(section)) if section.current.working in PILOT_STAFF_WORKING else grant
    )


def travelling_half(section: SectionView, origin: str) -> str:
    """Whose half a train from `origin` takes: the far end's if it lies there, else its own."""
    far = section.layout.other_end(origin)
    return far if section.lies_at(half_of(far), origin) else origin


def vet(section: SectionView, order: act.Authorise) -> None:
    require_end(section, order.origin)
    require_end(section, order.to)
    if order.authority is not Authority.ASSIST:
        block_posts.require_no_post_awaited(section)
        require_posts_expecting(section, section.current.posts, order.origin)


def _notices(section: SectionView) -> tuple[FormKind, ...]:
    """H6."""
    if len(section.current.worksites) > _WORKSITES_ON_A_NOTICE:
        return FormKind.NOTICE, FormKind.WORKSITE_WARNING
    return (FormKind.NOTICE,)


def _check_staff_at(section: SectionView, entry: str) -> None:
    remedy = "Introduce pilot staff working and join the half-staffs first."
    require_working(section, (Working.TWO_WAY,), "H5", remedy)
    require_lying_at(section, STAFF, entry, "H5")


def _check_one_way_halves(section: SectionView, entry: str, rule: str) -> None:
    remedy = f"It must be in hand at {section.name(entry)}, and not secured."
    require_token_is(section, half_of(entry), Whereabouts.HELD, rule, remedy)
    require_lying_at(section, half_of(entry), entry, rule)
    _check_secured(section, section.layout.other_end(entry), rule)


def _check_secured(section: SectionView, end: str, rule: str) -> None:
    remedy = f"It must be secured out of use at {section.name(end)} first."
    require_token_is(section, half_of(end), Whereabouts.SECURED, rule, remedy)


def require_entry_end(section: SectionView, origin: str) -> None:
    if origin != section.current.entry:
        raise Refusal(
            "H3",
            f"One half-staff gives one direction only: from {section.name(section.current.entry)}.",
            f"Join the half-staffs at {section.name(origin)} to run trains from there.",
        )


# The halves


def withdraw(section: SectionView, order: act.Withdraw) -> Decision:
    end = halves.end_named(section, order)
    require_not_handed_to_crew(order)
    block_posts.require_no_manual_block(section)
    halves.check_withdrawal(section, end, signals_held=section.layout.ends)
    yield ev.TokenMoved(Token(half_of(end), Whereabouts.HELD, end))


def secure(section: SectionView, order: act.Secure) -> Decision:
    require_end(section, order.at)
    require_no_possession(section)
    require_no_unused_ticket(section)
    require_lying_at(section, half_of(order.at), order.at, "H2")
    require_token_is(section, half_of(order.at), Whereabouts.HELD, "H2")
    yield ev.TokenMoved(Token(half_of(order.at), Whereabouts.SECURED, order.at))


def release(section: SectionView, order: act.Release) -> Decision:
    require_end(section, order.at)
    require_no_possession(section)
    require_token_is(section, half_of(order.at), Whereabouts.SECURED, "H2", "It is not secured.")
    require_clear(section, "H2")
    yield ev.TokenMoved(Token(half_of(order.at), Whereabouts.HELD, order.at))


def send(section: SectionView, order: act.Send) -> Decision:
    on_road = tokens.dispatch(section, order)
    require_end(section, order.to)
    require_clear(section, "H4")
    home = home_of(order.item)
    if order.to != home:
        require_working(section, PILOT_STAFF_WORKING, "H4", "Introduce pilot staff working first.")
    if section.current.working is Working.ENDING:
        stays = section.layout.other_end(home)
        if section.lies_at(half_of(stays), on_road.token.place):
            _check_secured(section, stays, "H4")
    yield on_road


def join(section: SectionView, order: act.Join) -> Decision:
    require_no_possession(section)
    require_end(section, order.at)
    require_working(section, _IN_HALVES, "H5", "Halves are joined only under pilot staff working.")
    halves.require_both_halves_at(section, order.at, "H5")
    yield ev.HalvesJoined(order.at)
    yield ev.WorkingChanged(Working.TWO_WAY, introduction=section.current.introduction)


def separate(section: SectionView, order: act.Separate) -> Decision:
    require_no_possession(section)
    require_no_unused_ticket(section)
    require_lying_at(section, STAFF, order.at, "H7")
    yield ev.StaffSeparated(order.at)
    yield ev.WorkingChanged(Working.ENDING, introduction=section.current.introduction)


def replace(section: SectionView, order: act.Replace) -> Decision:
    return halves.put_back(section, order, "H8")


def require_not_handed_to_crew(order: act.Withdraw) -> None:
    if order.train:
        message = f"A half-staff is not handed straight from its lock to {order.train}."
        raise Refusal("H4", message, "Withdraw it, then authorise the train to take it.")


# The working


def introduce(section: SectionView, order: act.Introduce) -> Decision:
    require_end(section, order.origin)
    require_no_possession(section)
    require_working(section, (Working.NORMAL,), "H2", "That working must end first.")
    require_clear(section, "H2")
    _check_one_way_halves(section, order.origin, "H2")
    form = section.next_form(FormKind.INTRODUCTION)
    yield ev.WorkingChanged(Working.ONE_WAY, order.origin, form)
    yield ev.FormIssued(form)


def end_working(section: SectionView, _: act.EndWorking) -> Decision:
    require_no_possession(section)
    remedy = "Pilot staff working ends with the staff separated and each half at its own end."
    require_working(section, _IN_HALVES, "H7", remedy)
    for end in section.layout.ends:
        require_lying_at(section, half_of(end), end, "H7")
    require_clear(section, "H7")
    require_no_post(section, "H7")
    yield ev.WorkingChanged(Working.NORMAL)
    if section.current.introduction:
        yield ev.FormClosed(section.current.introduction, fulfilled=True)


def after_stock(section: SectionView) -> Decision:
    working, introduction = section.current.working, section.current.introduction
    if section.token(STAFF) and working not in (Working.TWO_WAY, Working.MANUAL_BLOCK):
        yield ev.WorkingChanged(Working.TWO_WAY, introduction=introduction)
    elif working is Working.TWO_WAY and not section.token(STAFF):
        yield ev.WorkingChanged(Working.ENDING, introduction=introduction)


def test_signals(section: SectionView, report: act.TestSignals) -> Decision:
    require_end(section, report.at)
    halves.require_test_due(section, report.at, "H8")
    halves.require_sound_signal(section, report.at, "H8", "Have it repaired first.")
    halves.require_halves_in(section, section.layout.ends, "H8")
    yield ev.SignalsTested(report.at)


BOOK = Book(
    handlers={
        **halves.HANDLERS,
        **block_posts.HANDLERS,
        act.Withdraw: withdraw,
        act.Secure: secure,
        act.Release: release,
        act.Send: send,
        act.Join: join,
        act.Separate: separate,
        act.Replace: replace,
        act.Introduce: introduce,
        act.EndWorking: end_working,
        act.TestSignals: test_signals,
    },
    authorities={
        Authority.SIGNAL: on_signal,
        Authority.TICKET: on_ticket,
        Authority.STAFF: with_staff,
        Authority.HALF: with_half,
        Authority.BLOCK: block_posts.on_manual_block,
        Authority.POSSESSION: into_possession,
        Authority.SPECIAL: by_special_arrangement,
    },
    vet=vet,
    after_stock=after_stock,
)
