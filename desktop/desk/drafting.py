"""Turning an action into the entry that records it."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import asdict, replace

from desktop.desk.amending import annulling, checked_time, renaming, retiming
from desktop.desk.body import Body, EntryKind, Refused, Step
from desktop.desk.history import History
from desktop.desk.notes.ticket_books import remark_on
from desktop.desk.papers.writing import write_form
from desktop.desk.permissions import check_may_free, check_role, forbidden
from desktop.desk.recall import Recalled, find, recall
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.desk.wording.putting_right import breach_sentence, correction_sentence
from desktop.desk.wording.sentences import sentence
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import Action, train_of
from desktop.rules.attempts import attempt
from desktop.rules.decide import decide, overruled
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.naming import named_as_known
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef
from desktop.rules.wrong.annulment import require_annullable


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
    history: History | None = None,
) -> EntryDraft:
    """Without the `history`, there is no earlier entry to take back or retime."""
    action = named_as_known(situation.state, tidied(action))
    try:
        events, wrong = judged(situation, user, action, now, happened, history)
    except Refusal as refusal:
        if not user:
            raise
        return _refusal(situation, action, steps, refusal)

    section, when = situation.view(action.section), min(happened or now, now)
    if breach := breach_in(events):
        refused = Refused(breach.rule, breach.message, breach.remedy)
        body = Body(_as_stored(action), events, steps=steps, refused=refused)
        text = breach_sentence(section, action, events)
        touched = _forms_touched(situation, action, events)
        return EntryDraft(
            EntryKind.BREACH, text, body, action.section, train_of(action), touched, when
        )

    action, train = replace(action, really=False), train_of(action)
    if happened:
        when = min(checked_time(situation, action, events, happened), now)
    if wrong and history and isinstance(action, act.EntryAction):
        train = situation.ledger.standing.corrected(wrong.entry).train
        text = correction_sentence(situation, action, wrong.entry, events)
        # A drill that is made from the record can then say which entry without its number.
        if find(history, situation, latest := replace(action, entry=0)) == wrong.entry:
            action = latest
    else:
        text = sentence(section, action, events)
    if isinstance(action, act.ReportDeparture):
        text = f"{text} {remark_on(situation.notes(action.section), action)}".strip()
    issued = [event.form for event in events if isinstance(event, ev.FormIssued)]
    forms = tuple(write_form(situation, action, events, form, user, now, when) for form in issued)
    body = Body(_as_stored(action), events + progress, forms, steps)
    touched = _forms_touched(situation, action, events)
    return EntryDraft(action.do, text, body, action.section, train, touched, when)


def judged(
    situation: Situation,
    user: str,
    action: Action,
    now: datetime,
    happened: datetime | None = None,
    history: History | None = None,
) -> tuple[tuple[ev.Event, ...], Recalled | None]:
    """What follows from an action, and the entry that it corrects. Raises any `Refusal`."""
    check_role(situation, user)
    state, wrong = situation.state, None
    try:
        if not_theirs := forbidden(situation, user, replace(action, really=False)):
            raise not_theirs
        if history and isinstance(action, act.EntryAction):
            wrong = recall(history, situation, action)
        events = _raising(decide(state, action, wrong.past if wrong else None))
        if isinstance(action, (act.Annul, act.TakeStock)):
            check_may_free(situation, user, evolve_all(state, action.section, events))
        if happened:
            checked_time(situation, action, events, happened)
        if history and not breach_in(events):
            events += tuple(_for_the_ledger(history, situation, action, events, wrong, now))
    except Refusal as refusal:
        return _raising(overruled(state, action, refusal)), None
    return events, wrong


def foreseen(situation: Situation, user: str, action: Action) -> tuple[ev.Event, ...] | Refusal:
    """As far as can be told without reading the record."""
    try:
        action = named_as_known(situation.state, tidied(action))
        if isinstance(action, act.Annul):
            require_annullable(action)
        if isinstance(action, act.EntryAction):
            return forbidden(situation, user, action) or ()
        return judged(situation, user, action, situation.entry.entered_at)[0]
    except Refusal as refusal:
        return refusal


def breach_in(events: tuple[ev.Event, ...]) -> ev.RuleBreached | None:
    return next((each for each in events if isinstance(each, ev.RuleBreached)), None)


def tidied(action: Action) -> Action:
    """What was typed, made fit to store."""
    tidy: dict[str, object] = {}
    for name, given in asdict(action).items():
        if type(given) is str:
            tidy[name] = _tidied(given)
        elif type(given) in (tuple, list):
            tidy[name] = tuple(map(_tidied, given))
        elif type(given) is dict:
            tidy[name] = {_tidied(key): _tidied(value) for key, value in given.items()}
    return replace(action, **tidy)


def _raising(decision: tuple[ev.Event, ...] | Refusal) -> tuple[ev.Event, ...]:
    if isinstance(decision, Refusal):
        raise decision
    return decision


def _for_the_ledger(
    history: History,
    situation: Situation,
    action: Action,
    events: tuple[ev.Event, ...],
    wrong: Recalled | None,
    now: datetime,
) -> Iterable[ev.Event]:
    if wrong is None:
        return renaming(history, situation, events)
    if isinstance(action, act.Retime):
        return retiming(history, situation, wrong, action, now)
    return annulling(history, situation, wrong)


def _refusal(
    situation: Situation, action: Action, steps: tuple[Step, ...], refusal: Refusal
) -> EntryDraft:
    heard = "".join(
        f"Heard: “{step.heard}”. " for step in steps if step.heard and not step.confirmed
    )
    stopped = "Caught, and did not" if heard else "Refused to"
    text = f"{stopped} {attempt(situation.state, action)}. {heard}{refusal.message}"
    refused = Refused(refusal.rule, refusal.message, refusal.remedy)
    body = Body(_as_stored(action), steps=steps, refused=refused)
    return EntryDraft(EntryKind.REFUSED, text, body, action.section, train_of(action))


def _as_stored(action: Action) -> dict[str, Any]:
    stored: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(action))
    return stored


def _tidied(text: str) -> str:
    if len(text) > LONGEST:
        raise Refusal("G0", f"That text is longer than the limit of {LONGEST:,} characters.")
    return printable(text)


def _forms_touched(situation: Situation, action: Action, events: tuple[ev.Event, ...]) -> str:
    touched: list[FormRef] = []
    for _, event in ev.located(action.section, events):
        match event:
            case ev.FormIssued(form) | ev.FormClosed(form):
                touched.append(form)
            case ev.AuthorityReadBack(train) if isinstance(action, act.ReadBack):
                movement = situation.view(action.section).movement(train)
                touched += movement.forms if movement else ()
    return " ".join(map(str, touched))
