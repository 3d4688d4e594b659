"""Entries that change nothing on the line: notes, corrections, and revising the network."""

from collections.abc import Iterator
from datetime import datetime
from textwrap import shorten

from msgspec.structs import replace

from desktop.desk.body import (
    Body,
    ChargePassed,
    Correction,
    EntryCorrected,
    EntryKind,
    NetworkRevised,
    ProcedureEnded,
    Role,
    Underway,
    body_of,
    declaring,
)
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_charge, check_role
from desktop.desk.recall import action_of
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.desk.wording.consequences import now_in_doubt
from desktop.railway.network import Network
from desktop.record.entry import Entry
from desktop.rules.actions import TakeStep
from desktop.rules.corrections import require_correctable
from desktop.rules.refusal import Refusal
from desktop.rules.revision import tokens_after_revision, vet_revision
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


def revise_network(actor: Actor, network: Network) -> Entry:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name, (Role.SUPERVISOR,))
        if refusal := vet_revision(situation.state, network):
            raise refusal
        old, new = situation.network.all_open.sections, network.sections
        changed = sum(1 for each in old.keys() & new.keys() if old[each] != new[each])
        counts = f"{len(new.keys() - old.keys())} added, {len(old.keys() - new.keys())} removed"
        text = f"Network revised: {network.name}. Sections: {counts}, {changed} changed."
        tokens = tuple(tokens_after_revision(situation.network, network))
        text = " ".join([text, *now_in_doubt(network, "", tokens)])
        events = (
            NetworkRevised(network),
            *declaring(network),
            *tokens,
            *_charge_following(situation, network),
        )
        return EntryDraft(EntryKind.REVISE_NETWORK, text, Body(events=events))

    return actor.commit(compose)


def _charge_following(situation: Situation, network: Network) -> Iterator[ChargePassed]:
    """A line with a new name stays with whoever had its sections, if that was one person."""
    old, charge = situation.network.all_open.sections, situation.ledger.charge
    for line in network.lines:
        former = {old[each].line for each in line.section_ids if each in old}
        holders = {charge[name].person for name in former if name in charge}
        if line.name not in charge and len(holders) == 1:
            yield ChargePassed((line.name,), holders.pop())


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
