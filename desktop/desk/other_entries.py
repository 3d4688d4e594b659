"""Entries that change nothing on the line, such as notes and corrections of wording."""

from datetime import datetime
from textwrap import shorten

from msgspec.structs import replace

from desktop.desk.body import (
    Body,
    Correction,
    EntryCorrected,
    EntryKind,
    ProcedureEnded,
    Underway,
    body_of,
)
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_charge, check_role
from desktop.desk.recall import action_of
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.record.entry import Entry
from desktop.rules.actions import TakeStep
from desktop.rules.paper.corrections import require_correctable
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef
from desktop.rules.words import form_name, listed


def add_note(actor: Actor, text: str, section: str = "", happened: datetime | None = None) -> Entry:
    def compose(situation: Situation, now: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        when = min(happened or now, now)
        return EntryDraft(EntryKind.NOTE, f"Note: {_written(text)}", section=section, happened=when)

    return actor.commit(compose, about=("note", text))


def correct(
    actor: Actor, number: int, text: str, form: FormRef | None = None, item: str = ""
) -> Entry:
    """Strike through the words of an entry, or an item on the forms it issued.

    The railway is untouched, so an entry that changed it must be annulled, retimed or renamed.
    """
    wrong = actor.desk.record.entry(number)
    if wrong is None:
        raise Refusal("G0", f"There is no entry {number}.")
    if form is None and has_a_meaning(wrong):
        remedy = "Take it back, or correct its time or its train’s number."
        raise Refusal("D4", f"Striking out entry {number} would not change what it did.", remedy)
    forms = _that_say_the_same(wrong, form, item) if form else []

    def compose(situation: Situation, now: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        right = _written(text)
        made = Correction(number, right, actor.name, situation.times.full(now), None, item)
        names = listed([form_name(each) for each in forms])
        subject = f"{names}, “{item}”" if forms else f"entry {number}"
        corrections = [replace(made, form=each) for each in forms] or [made]
        body = Body(events=tuple(map(EntryCorrected, corrections)))
        said = f"Correction to {subject}: {right}"
        unsent = wrong.forms if wrong.kind in (EntryKind.RECEIPT, EntryKind.DELIVERY) else ""
        return EntryDraft(EntryKind.CORRECTION, said, body, wrong.section, wrong.train, unsent)

    return actor.commit(compose, about=("correction", number, text))


def has_a_meaning(entry: Entry) -> bool:
    """The desk has acted on it, so its words cannot simply be struck out."""
    return not isinstance(action_of(entry), TakeStep | None)


def record_reminders(actor: Actor, changes: list[str]) -> Entry:
    """A longer limit silences a reminder, so the record says who set it."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        return EntryDraft(
            EntryKind.REMINDERS, f"Reminders changed at this desk. {' '.join(changes)}"
        )

    return actor.commit(compose)


def record_alarms(actor: Actor, text: str) -> Entry:
    """That one was acknowledged, or that they were silenced."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        return EntryDraft(EntryKind.REMINDERS, shorten(text, LONGEST, placeholder=" …"))

    return actor.commit(compose)


def mark_the_day(actor: Actor, kind: EntryKind, text: str) -> Entry:
    """Opening or closing it changes nothing on the line. The stocktakings before it did that."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        return EntryDraft(kind, text)

    return actor.commit(compose, about=(kind, text))


def abandon(actor: Actor, section: str, underway: Underway) -> Entry:
    """Stop a procedure part-way. Whatever has been done stays done."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_charge(situation, actor.name, situation.state.layout(section).line)
        body = Body(events=(ProcedureEnded(underway.procedure),))
        return EntryDraft(
            EntryKind.ABANDON, f"Abandoned part-way: {underway.title}.", body, section
        )

    return actor.commit(compose)


def _written(text: str) -> str:
    if not 0 < len(tidy := printable(text)) <= LONGEST:
        raise Refusal("G0", f"Write something, in {LONGEST:,} characters at most.")
    return tidy


def _that_say_the_same(entry: Entry, ref: FormRef, label: str) -> list[FormRef]:
    """A name that is wrong on one form of a set is wrong on all."""
    said = {f.ref: i for f in body_of(entry).forms for i in f.items if i.label == label}
    if ref not in said:
        raise Refusal("G0", f"Entry {entry.number} issued no {form_name(ref)} with “{label}”.")
    require_correctable(said[ref].box, label)
    return [each for each, item in said.items() if item.text == said[ref].text]
