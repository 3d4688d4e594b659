"""Filling in a form that the rules have called for."""

from datetime import datetime

from desktop.desk.body import Form
from desktop.desk.papers import books, common
from desktop.desk.papers.items import Issue
from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import train_of
from desktop.rules.state import (
    FormRef,
)


def write_form(
    situation: Situation,
    action: act.Action,
    events: tuple[ev.Event, ...],
    ref: FormRef,
    issuer: str,
    when: datetime,
    given: datetime,
) -> Form:
    """`when` is now. A late entry may say that the authority was `given` earlier."""
    section = situation.view(_section_for(situation, action))
    issue = Issue(situation, section, events, issuer, when, given)
    blank = (common.BLANKS | books.BLANKS.get(section.book.name, {}))[ref.kind]
    return Form(
        ref=ref,
        title=blank.title,
        stands_for=blank.stands_for,
        section=f"{section.plan.line}: {section.plan.title}",
        items=tuple(blank.items(issue, action)),
        signatures=tuple(role.format(**section.words._asdict()) for role in blank.signatures),
        issued=issue.time,
        network_entry=situation.ledger.network_entry,
        train=train_of(action),
        operator=situation.network.operator,
        training=not situation.ledger.live,
    )


def _section_for(situation: Situation, action: act.Action) -> str:
    """A train can be restrained from anywhere, and its form belongs to where it is."""
    if not isinstance(action, act.Restrain):
        return action.section
    if moving := situation.state.movement_of(action.train):
        return moving[0]
    near = [
        each.id
        for each in situation.network.sections_at.get(situation.state.trains[action.train].at, ())
    ]
    return action.section if action.section in near or not near else near[0]
