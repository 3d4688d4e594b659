"""Which rules an action shows that a trainee can keep. The first is the one that it is about."""

from collections.abc import Iterator

from desktop.rules import actions as act
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.workflows.books import wizards_of

_IN_EVERY_BOOK: dict[type[act.Action], tuple[str, ...]] = {
    act.ReadBack: ("G6",),
    act.Cancel: ("G8",),
    act.Restrain: ("G7",),
    act.Arrive: ("G9",),
    act.Pass: ("B3",),
    act.ReportUnauthorised: ("G10",),
    act.WithdrawArrival: ("G10",),
    act.Fail: ("G11",),
    act.Recover: ("G11",),
    act.TakePossession: ("G13",),
    act.Lose: ("G14",),
    act.BlockLine: ("G16",),
    act.Withdraw: ("G4",),
    act.Replace: ("G4",),
    act.Receive: ("G4",),
    act.Join: ("G4",),
    act.Doubt: ("D2",),
    act.TakeStock: ("D3",),
    act.Annul: ("D4",),
    act.Rename: ("D5",),
    act.Warn: ("D6",),
    act.AddRestriction: ("C1",),
    act.FailCrossing: ("C1",),
    act.SetPoints: ("C1",),
}
_BY_TOKEN = (Authority.STAFF, Authority.TICKET, Authority.HALF)


def rules_practised(section: SectionView, action: act.Action) -> tuple[str, ...]:
    own = wizards_of(section).practises
    if action.really:
        return ("D1",)
    if isinstance(action, act.ReadBack) and section.current.conditions:
        return "C2", "G6"
    if not isinstance(action, act.Authorise):
        return *_IN_EVERY_BOOK.get(type(action), ()), *own.get(action.do, ())
    token = ("G4",) if action.authority in _BY_TOKEN else ()
    return *token, *own.get(action.authority, ()), "G1", *_keeping_apart(section, action)


def _keeping_apart(section: SectionView, order: act.Authorise) -> Iterator[str]:
    """With no other train about, there was nothing to keep this one from."""
    behind = set(section.standing_at(order.origin)) - {order.train}
    if any(section.standing_at(end) for end in section.layout.ends if end != order.origin):
        yield "G2"
    if behind or section.current.occupants:
        yield "G3"
