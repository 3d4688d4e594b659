"""What recording a page would do, and how deliberately it must be asked for."""

from collections.abc import Sequence

from desktop.desk.form import Form
from desktop.railway.tokens import home_of
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.attempts import attempt
from desktop.rules.state import Authority, FormKind, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name
from desktop.workflows.keys import ISSUE_KEY, RECORD_KEY
from desktop.workflows.procedure import Page

_AUTHORITIES = (act.Authorise, act.Proceed, act.SetBack)
_REPORTS = (
    act.ReadBack,
    act.Depart,
    act.ReportDeparture,
    act.Pass,
    act.Arrive,
    act.Withdraw,
    act.Replace,
    act.Receive,
    act.TestSignals,
)


def lets_a_train_move(page: Page) -> bool:
    return isinstance(page.action, _AUTHORITIES) and not page.action.really


def submit_key(page: Page) -> str:
    """An authority has a key of its own, which no habit from other pages can press."""
    return ISSUE_KEY if lets_a_train_move(page) else RECORD_KEY


def is_plain_report(page: Page) -> bool:
    """It says only what the caller has said, so the last right answer is enough to record it."""
    return isinstance(page.action, _REPORTS) and not page.warning


def puts_right(page: Page) -> bool:
    """What will be true afterwards is then said before it is done."""
    return page.action.really or isinstance(
        page.action, (act.EntryAction, act.Rename, act.TakeStock)
    )


def consequence(section: SectionView, page: Page, forms: Sequence[Form]) -> str:
    """The words on the page's button. `forms` are those that it would issue."""
    action = page.action
    if isinstance(action, act.Authorise) and not action.really:
        return _authorising(section, action, forms)
    if forms:
        issue, train = f"Issue {form_name(forms[-1].ref)}", train_of(action)
        return f"{issue} to {train}" if train else issue
    if isinstance(action, act.TakeStep):
        return page.button or "Record that this has been done"
    return page.button or capitalised(attempt(section.state, action))


def _authorising(section: SectionView, order: act.Authorise, forms: Sequence[Form]) -> str:
    train = order.train or "the train"
    forms = [each for each in forms if each.ref.kind is not FormKind.CONDITIONS_WARNING]
    if order.authority is Authority.SIGNAL:
        return f"Signal {train} into {section.layout.title}"
    held = section.authority_name(
        Movement(train, "", "", order.authority, assisting=order.assisting)
    )
    if order.authority in (Authority.STAFF, Authority.HALF):
        token = section.token_name(order.carry) if home_of(order.carry) else held
        return f"Give {order.train or 'the driver'} {token}"
    return f"Issue {form_name(forms[-1].ref)} to {train}" if forms else f"Send {train} on {held}"
