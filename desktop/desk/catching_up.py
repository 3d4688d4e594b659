"""Entering what was done on paper. It has already happened, so nothing is turned away."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import EntryKind, FromPaper
from desktop.desk.desk import Actor, as_entry
from desktop.desk.drafting import EntryDraft, draft_action, tidied
from desktop.desk.papers.writing import write_form
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation, advance
from desktop.desk.text import printable
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules.naming import named_as_known
from desktop.rules.refusal import Refusal
from desktop.rules.words import listed

FROM_PAPER = "From paper: "


class PaperLine(NamedTuple):
    action: act.Action
    happened: datetime
    numbers: tuple[str, ...] = ()
    """Those of the forms that were written, in the order that they are issued."""
    implied: bool = False
    """Nobody wrote it down, so it is left out if the rules refuse it."""


def catch_up(actor: Actor, lines: Sequence[PaperLine]) -> list[Entry]:
    entries: list[Entry] = []
    for line in lines:
        if not (
            line.implied
            and _draft(actor.name, line, actor.desk.situation, actor.desk.clock()).body.refused
        ):
            entries.append(actor.commit(partial(_draft, actor.name, line), about=line))
    return entries


def rehearse(actor: Actor, lines: Sequence[PaperLine]) -> list[EntryDraft]:
    """What would be entered, so that a slip of typing is seen before it is called a breach."""
    situation, now, drafts = actor.desk.situation, actor.desk.clock(), []
    for line in lines:
        draft = _draft(actor.name, line, situation, now)
        if not (line.implied and draft.body.refused):
            drafts.append(draft)
            situation = advance(situation, as_entry(draft, 0, now, actor.name), draft.body)
    return drafts


def _draft(user: str, line: PaperLine, situation: Situation, now: datetime) -> EntryDraft:
    if refusal := forbidden(situation, user, line.action):
        raise refusal
    if line.happened > now:
        raise Refusal("G18", "That time has not come yet.", "Check the time and the day.")
    if line.happened < situation.ledger.opened.replace(second=0, microsecond=0):
        raise Refusal(
            "G18", "That is before this record was opened.", "Check the time and the day."
        )
    action = named_as_known(situation.state, tidied(replace(line.action, really=True)))
    numbers = tuple(printable(each)[:40] for each in line.numbers)
    draft = draft_action(situation, user, action, (), (), now, line.happened)
    if draft.kind == EntryKind.REFUSED and (refused := draft.body.refused):
        raise refused.as_refusal()
    when = draft.happened or line.happened
    forms = tuple(
        replace(
            write_form(situation, action, draft.body.events, form.ref, user, when, when),
            on_paper=True,
            paper_number=number,
        )
        for form, number in zip(draft.body.forms, chain(numbers, repeat("")), strict=False)
    )
    on_paper = listed([f"no. {each}" for each in numbers if each])
    written = on_paper and f" On paper: {on_paper}."
    body = replace(draft.body, forms=forms, paper=FromPaper(numbers))
    return draft._replace(text=f"{FROM_PAPER}{draft.text}{written}", body=body)
