"""Turning an action into the entry that records it."""

from datetime import UTC, datetime
from typing import NamedTuple

import msgspec
from msgspec.structs import asdict, replace

from desktop.desk.body import Body, EntryKind, Refused, Step
from desktop.desk.papers.writing import write_form
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.desk.wording.attempts import attempt
from desktop.desk.wording.sentences import sentence
from desktop.rules import events as ev
from desktop.rules.actions import Action, train_of
from desktop.rules.decide import decide
from desktop.rules.naming import named_as_known
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef
from desktop.rules.timing import settled_time


class EntryDraft(NamedTuple):
    """An entry before it has its number, its time of entry and its hash."""

    kind: str
    text: str
    body: Body = Body()
    section: str = ""
    train: str = ""
    forms: str = ""
    happened: datetime | None = None
    author: str = ""
    password_hash: str = ""


def draft_action(
    situation: Situation,
    user: str,
    action: Action,
    steps: tuple[Step, ...],
    progress: tuple[ev.Event, ...],
    now: datetime,
    happened: datetime | None = None,
) -> EntryDraft:
    action = named_as_known(situation.state, tidied(action))
    asked = msgspec.json.decode(msgspec.json.encode(action))
    train = train_of(action)
    try:
        events = _allowed(situation, user, action)
        when = min(_checked_time(situation, action, events, happened), now) if happened else now
    except Refusal as refusal:
        if not user:
            raise
        heard = "".join(
            f"Heard: “{step.heard}”. " for step in steps if step.heard and not step.confirmed
        )
        text = (
            f"Refused to {attempt(situation.state, action)}. {heard}"
            f"{refusal.message} (Rule {refusal.rule})"
        )
        refused = Refused(refusal.rule, refusal.message, refusal.remedy)
        body = Body(asked, steps=steps, refused=refused)
        return EntryDraft(EntryKind.REFUSED, text, body, action.section, train)

    issued = [event.form for event in events if isinstance(event, ev.FormIssued)]
    forms = tuple(write_form(situation, action, events, form, user, now, when) for form in issued)
    body = Body(asked, events + progress, forms, steps)
    text = sentence(situation.view(action.section), action, events)
    touched = " ".join(map(str, _forms_touched(situation, action, events)))
    return EntryDraft(action.do, text, body, action.section, train, touched, when)


def tidied(action: Action) -> Action:
    """What was typed, made fit to store."""
    tidy: dict[str, object] = {}
    for name, given in asdict(action).items():
        if type(given) is str:
            tidy[name] = _tidied(given)
        elif type(given) in (tuple, list):
            tidy[name] = tuple(map(_tidied, given))
    return replace(action, **tidy)


def _allowed(situation: Situation, user: str, action: Action) -> tuple[ev.Event, ...]:
    decision = forbidden(situation, user, action) or decide(situation.state, action)
    if isinstance(decision, Refusal):
        raise decision
    return decision


def _checked_time(
    situation: Situation, action: Action, events: tuple[ev.Event, ...], happened: datetime
) -> datetime:
    """Only a time that somebody gave is checked: a clock that is wrong must stop no train."""
    seconds = settled_time(
        situation.ledger.timeline,
        situation.view(action.section),
        action,
        events,
        int(happened.timestamp()),
        lambda seconds: situation.times.time(datetime.fromtimestamp(seconds, UTC)),
    )
    return datetime.fromtimestamp(seconds, UTC)


def _tidied(text: str) -> str:
    if len(text) > LONGEST:
        raise Refusal("G0", f"That text is longer than the limit of {LONGEST:,} characters.")
    return printable(text)


def _forms_touched(
    situation: Situation, action: Action, events: tuple[ev.Event, ...]
) -> list[FormRef]:
    touched = []
    for _, event in ev.located(action.section, events):
        match event:
            case ev.FormIssued(form) | ev.FormClosed(form):
                touched.append(form)
            case ev.AuthorityReadBack(train):
                movement = situation.view(action.section).movement(train)
                touched += movement.forms if movement else ()
    return touched
