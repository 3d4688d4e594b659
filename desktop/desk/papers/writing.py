"""Filling in a form that the rules have called for."""

from collections.abc import Mapping
from datetime import datetime

from msgspec.structs import replace

from desktop.desk.form import Form
from desktop.desk.papers import books, common
from desktop.desk.papers.items import FormDesign, Issue
from desktop.desk.situation import Situation
from desktop.railway.profile import Profile
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import train_of
from desktop.rules.state import (
    FormKind,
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
    if isinstance(action, act.ReportDeparture):
        form = write_form(
            situation, replace(action.order, by=action.by), events, ref, issuer, given, given
        )
        return replace(form, on_paper=True, paper_number=str(action.serial or ""))
    section = situation.view(_section_for(situation, action))
    issue = Issue(situation, section, events, issuer, when, given)
    key, design = designs_of(section.book)[ref.kind]
    blank_entry, title = situation.ledger.blanks.get(key, (0, design.title))
    return Form(
        ref=ref,
        title=title,
        stands_for=design.stands_for,
        section=f"{section.layout.line}: {section.layout.title}",
        items=tuple(design.items(issue, action)),
        signatures=tuple(role.format(**section.words._asdict()) for role in design.signatures),
        issued=issue.time,
        network_entry=situation.ledger.network_entry,
        train=train_of(action),
        operator=situation.network.operator,
        training=not situation.ledger.live,
        blank_entry=blank_entry,
        design=key,
        date=situation.times.date(when),
        time=situation.times.time(when),
        staffs=tuple(section.layout.staffs)
        if ref.kind is FormKind.TICKET and section.book.loose
        else (),
    )


def designs_of(book: Profile) -> dict[FormKind, tuple[str, FormDesign]]:
    """Each with its key, which is stored with a railway's own layout."""
    own = books.DESIGNS.get(book.name, {})
    return {kind: (f"{book.name}/{kind}", each) for kind, each in own.items()} | {
        kind: (str(kind), each) for kind, each in common.DESIGNS.items()
    }


def pad_wording(form: Form) -> Mapping[str, str]:
    """What an empty copy of it already says."""
    book, _, _ = form.design_key.rpartition("/")
    own = books.DESIGNS.get(book, {}) if book else common.DESIGNS
    return own[form.ref.kind].on_a_pad if form.ref.kind in own else {}


def _section_for(situation: Situation, action: act.Action) -> str:
    """A train can be restrained from anywhere, and its form belongs to where it is."""
    if not isinstance(action, act.Restrain):
        return action.section
    if moving := situation.state.movement_of(action.train):
        return moving[0]
    near = [
        each.id
        for each in situation.network.sections_at.get(
            situation.state.last_known(action.train).at, ()
        )
    ]
    return action.section if action.section in near or not near else near[0]
