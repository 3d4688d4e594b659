"""Entering what was done on paper. It has already happened, so nothing is turned away."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from desktop.desk.body import EntryKind, FromPaper, Refused
from desktop.desk.desk import Desk, as_entry
from desktop.desk.drafting import EntryDraft, draft_action, tidied
from desktop.desk.papers.writing import write_form
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation, advance
from desktop.desk.text import printable
from desktop.desk.wording.attempts import attempt
from desktop.railway.tokens import TokenId
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules.events import TokenMoved
from desktop.rules.naming import named_as_known
from desktop.rules.refusal import Refusal
from desktop.rules.state import Token, Whereabouts
from desktop.rules.words import listed

_WAS_IN_THE_SECTION = (act.Depart, act.Pass, act.Arrive, act.Recover)


class PaperLine(NamedTuple):
    action: act.Action
    happened: datetime
    numbers: tuple[str, ...] = ()
    """Those of the forms that were written, in the order that they are issued."""
    implied: bool = False
    """Nobody wrote it down, so it is left out if the rules refuse it."""
    carrying: tuple[TokenId, ...] = ()
    """What a train took in with it, in case its authority was refused."""


def catch_up(desk: Desk, lines: Sequence[PaperLine]) -> list[Entry]:
    entries: list[Entry] = []
    waiting = list(lines)
    while waiting:
        line = waiting.pop(0)
        if not (
            line.implied and _draft(desk.user, line, desk.situation, desk.clock()).body.refused
        ):
            entries.append(desk.commit(partial(_draft, desk.user, line), about=line))
            waiting[:0] = _follows(line, entries[-1].kind)
    return entries


def rehearse(desk: Desk, lines: Sequence[PaperLine]) -> list[EntryDraft]:
    """What would be entered, so that a slip of typing is seen before it is called a breach."""
    situation, now, drafts = desk.situation, desk.clock(), []
    waiting = list(lines)
    while waiting:
        line = waiting.pop(0)
        draft = _draft(desk.user, line, situation, now)
        if not (line.implied and draft.body.refused):
            drafts.append(draft)
            situation = advance(situation, as_entry(draft, 0, now, desk.user), draft.body)
            waiting[:0] = _follows(line, draft.kind)
    return drafts


def _follows(line: PaperLine, kind: str) -> list[PaperLine]:
    """An arrival that made its train a stray is still an arrival, and is tried again."""
    again = kind == EntryKind.BREACH and isinstance(line.action, act.Arrive)
    return [line._replace(implied=True)] * again


def _draft(user: str, line: PaperLine, situation: Situation, now: datetime) -> EntryDraft:
    if refusal := forbidden(situation, user, line.action):
        raise refusal
    if line.happened > now:
        raise Refusal("G18", "That time has not come yet.", "Check the time and the day.")
    if line.happened < situation.ledger.opened.replace(second=0, microsecond=0):
        raise Refusal(
            "G18", "That is before this record was opened.", "Check the time and the day."
        )
    action = named_as_known(situation.state, tidied(line.action))
    numbers = tuple(printable(each)[:40] for each in line.numbers)
    draft = draft_action(situation, user, action, (), (), now, line.happened)
    if refused := draft.body.refused:
        draft = _breach(situation, user, line._replace(action=action), draft, refused)
    when = draft.happened or line.happened
    forms = tuple(
        replace(
            write_form(situation, action, draft.body.events, form.ref, user, when, when),
            on_paper=True,
            paper_number=number,
        )
        for form, number in zip(draft.body.forms, chain(numbers, repeat("")), strict=False)
    )
    written = f" On paper: {listed([f'no. {each}' for each in numbers if each])}." * any(numbers)
    body = replace(draft.body, forms=forms, paper=FromPaper(numbers))
    return draft._replace(text=f"From paper: {draft.text}{written}", body=body)


def _breach(
    situation: Situation,
    user: str,
    line: PaperLine,
    draft: EntryDraft,
    refused: Refused,
) -> EntryDraft:
    """A train that really went in becomes a stray in the same entry, so that it cannot vanish."""
    action, when = line.action, line.happened
    text = (
        f"BREACH. The rules refuse to {attempt(situation.state, action)}, but it was done. "
        f"{refused.message} (Rule {refused.rule})"
    )
    draft = draft._replace(kind=EntryKind.BREACH, text=text, happened=when)
    if not isinstance(action, _WAS_IN_THE_SECTION):
        return draft
    report = act.ReportUnauthorised(action.train, section=action.section)
    stray = draft_action(situation, user, report, (), (), when)
    if stray.body.refused:
        raise Refusal(*msgspec.structs.astuple(stray.body.refused))
    section = situation.view(action.section)
    taken = (
        TokenMoved(Token(item, Whereabouts.WITH_TRAIN, train=action.train))
        for item in line.carrying
        if (token := section.token(item)) and token.lying
    )
    body = replace(draft.body, events=(*stray.body.events, *taken))
    return draft._replace(text=f"{text} {stray.text}", body=body, forms=stray.forms)
