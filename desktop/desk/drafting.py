"""Turning an action into the entry that records it."""

from datetime import datetime
from typing import NamedTuple

import msgspec
from msgspec.structs import asdict, replace

from desktop.desk.attempts import attempt
from desktop.desk.body import Body, Refused, Step
from desktop.desk.papers.writing import write_form
from desktop.desk.permissions import forbidden
from desktop.desk.sentences import sentence
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.rules import events as ev
from desktop.rules.actions import Action, Separate
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef, State

REFUSED = "refused"
_NAMES_A_TRAIN = ("train", "assisting")


class Draft(NamedTuple):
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
    when: datetime,
) -> Draft:
    action = spelled_as_known(situation.state, action)
    asked = msgspec.json.decode(msgspec.json.encode(action))
    train = getattr(action, "train", "")
    decision = forbidden(situation, user, action) or decide(situation.state, action)
    if isinstance(decision, Refusal):
        if not user:
            raise decision
        text = (
            f"Refused to {attempt(situation.state, action)}. "
            f"{decision.message} (Rule {decision.rule})"
        )
        refused = Refused(decision.rule, decision.message, decision.remedy)
        body = Body(asked, steps=steps, refused=refused)
        return Draft(REFUSED, text, body, action.section, train, happened=when)

    decision += _notices_withdrawn(situation, action)
    issued = [event.form for event in decision if isinstance(event, ev.FormIssued)]
    forms = tuple(write_form(situation, action, decision, form, user, when) for form in issued)
    body = Body(asked, decision + progress, forms, steps)
    text = sentence(situation.view(action.section), action, decision)
    touched = " ".join(map(str, _forms_touched(situation, action, decision)))
    return Draft(action.do, text, body, action.section, train, touched, when)


def spelled_as_known(state: State, action: Action) -> Action:
    """Tidy what was typed, so that `4sa8` can never be taken for a second train beside `4SA8`."""
    tidy = {name: _tidied(text) for name, text in asdict(action).items() if type(text) is str}
    for name in _NAMES_A_TRAIN:
        if (typed := tidy.get(name)) and typed not in state.trains:
            same = (known for known in state.trains if known.casefold() == typed.casefold())
            tidy[name] = next(same, typed)
    return replace(action, **tidy)


def _tidied(text: str) -> str:
    if len(text) > LONGEST:
        raise Refusal("G0", f"That text is longer than the limit of {LONGEST:,} characters.")
    return printable(text)


def _notices_withdrawn(situation: Situation, action: Action) -> tuple[ev.Event, ...]:
    """A Special Train Notice ends with the working. It is no authority, so no rule tracks it."""
    notices = situation.notes(action.section).notices if isinstance(action, Separate) else ()
    return tuple(ev.FormClosed(notice, fulfilled=False) for notice in notices)


def _forms_touched(
    situation: Situation, action: Action, events: tuple[ev.Event, ...]
) -> list[FormRef]:
    touched = []
    for event in events:
        match event:
            case ev.FormIssued(form) | ev.FormClosed(form):
                touched.append(form)
            case ev.AuthorityReadBack(train):
                movement = situation.view(action.section).movement(train)
                touched += movement.forms if movement else ()
    return touched
