"""The register of forms: each as it was issued, and what has become of it since."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from desktop.desk.body import Correction, EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.form import Awaits, Delivery, Form, Item
from desktop.desk.own_blank import OwnBlank
from desktop.desk.situation import Situation
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import actions as act
from desktop.rules.events import FormClosed, located
from desktop.rules.paper.boxes import Box
from desktop.rules.state import FormRef, State
from desktop.rules.words import form_name
from desktop.views.reports.assistance import with_assistance

REPORTS: dict[str, str] = {
    EntryKind.HANDOVER: "Handover report",
    EntryKind.CLOSE_DAY: "Day sheet",
    EntryKind.REVISE_NETWORK: "Network changes",
}
"""The kinds of entry that have a report, with its title."""


class Fate(StrEnum):
    FULFILLED = "FULFILLED"
    CANCELLED = "CANCELLED"


class Delivered(NamedTuple):
    how: Delivery
    serial: str = ""

    def __str__(self) -> str:
        return f"{self.how} {self.serial}".strip()


class FiledForm(NamedTuple):
    form: Form
    entry: Entry
    read_back: str = ""
    closed: str = ""
    fate: Fate | None = None
    corrections: tuple[Correction, ...] = ()
    logo: bytes = b""
    blank: OwnBlank | None = None
    delivered: tuple[Delivered, ...] = ()
    """Each way that it has been sent."""
    received: bool = False
    """Its holder has said that they have it."""
    in_evidence: bool = False
    broken_off: bool = False
    """A dictation of it was begun, and not finished."""

    @property
    def stamp(self) -> str:
        """What is written across it, if it must not be acted on."""
        return self.fate or ("NOT AN AUTHORITY" if self.form.on_paper or self.in_evidence else "")

    @property
    def reached(self) -> str:
        if self.form.on_paper:
            return f"On paper {self.form.paper_number}".strip()
        ways = ", ".join(dict.fromkeys(map(str, self.delivered)))
        if self.received:
            return f"Received: {ways}" if ways else "Received"
        if ways:
            return f"Only {ways}"
        return "Part dictated" if self.broken_off else "Not sent"

    @property
    def provenance(self) -> str:
        form = self.form
        number = f" The paper form is number {form.paper_number}." if form.paper_number else ""
        by_hand = (
            f" It was written by hand, and entered afterwards.{number}" if form.on_paper else ""
        )
        issued = f"{form_name(form.ref)}, issued {form.issued}"
        return f"{issued}; record entry {self.entry.number}.{by_hand}"

    def says(self, item: Item) -> str:
        """Nothing if the item does not apply, or has yet to be filled in."""
        if item.awaits is None:
            return item.words
        if item.awaits is Awaits.READ_BACK:
            return self.read_back
        if item.box == Box.FULFILLED and self.fate is Fate.CANCELLED:
            return f"Not fulfilled: cancelled at {self.closed}"
        return self.closed

    def corrections_to(self, item: Item) -> list[Correction]:
        return [each for each in self.corrections if each.item == item.label]


def as_issued(desk: Desk, entry: Entry) -> list[FiledForm]:
    return [_dressed(desk, FiledForm(form, entry)) for form in body_of(entry).forms]


def as_it_stands(desk: Desk, filed: FiledForm) -> FiledForm:
    """With its read-back, fate and corrections. The search stops where the form was closed."""
    ref, after, filed = filed.form.ref, filed.entry.number, FiledForm(filed.form, filed.entry)
    # A restraint can be lifted from any section's panel, and an overrun reported from the next.
    near = desk.situation.on_the_same_track(desk.situation.network.around([filed.entry.section]))
    sections = () if filed.entry.kind == act.Restrain.do else tuple(near)
    while not filed.fate:
        wanted = Query(with_forms=True, sections=sections, after=after)
        later = desk.record.search(wanted, 200, oldest_first=True)
        if not later:
            break
        filed = _updated(desk, {ref: filed}, later)[ref]
        after = later[-1].number
    return _dressed(desk, filed)


def register(desk: Desk, wanted: Query, limit: int) -> list[FiledForm]:
    """The newest forms that match, first."""
    wanted = with_assistance(desk.record, wanted)
    entries = desk.record.search(wanted._replace(with_forms=True), limit)[::-1]
    issued = {f.ref: FiledForm(f, entry) for entry in entries for f in body_of(entry).forms}
    filed = list(_updated(desk, issued, entries).values())[::-1]
    if wanted == Query():
        return filed
    # A filter may have hidden the entry that closed a form.
    return [each if each.fate else as_it_stands(desk, each) for each in filed]


def with_reports(desk: Desk, wanted: Query, limit: int) -> list[FiledForm | Entry]:
    """The register, with each report in its place among the forms."""
    kinds = tuple(each for each in REPORTS if not wanted.kinds or each in wanted.kinds)
    reports = desk.record.search(wanted._replace(kinds=kinds), limit) if kinds else []
    both: list[FiledForm | Entry] = [*register(desk, wanted, limit), *reports]
    return sorted(both, key=lambda each: -(each if isinstance(each, Entry) else each.entry).number)


def _updated(
    desk: Desk, forms: dict[FormRef, FiledForm], entries: Iterable[Entry]
) -> dict[FormRef, FiledForm]:
    names = {str(ref): ref for ref in forms}
    standing = desk.situation.ledger.standing
    for entry in map(standing.corrected, entries):
        touched = [names[name] for name in entry.forms.split() if name in names]
        if not touched or entry.number in standing.annulled:
            continue
        when = f"{desk.situation.times.full(entry.happened_at)}\n{entry.author}"
        if entry.kind == act.ReadBack.do:
            forms |= {ref: forms[ref]._replace(read_back=when) for ref in touched}
        if entry.kind == EntryKind.CORRECTION:
            forms |= {ref: forms[ref]._replace(delivered=(), received=False) for ref in touched}
        if entry.kind == EntryKind.BROKEN_OFF:
            forms |= {ref: forms[ref]._replace(broken_off=True) for ref in touched}
        if entry.kind == EntryKind.DELIVERY:
            said = body_of(entry).action
            how = Delivered(Delivery(said["how"]), said.get("serial", ""))
            forms |= {r: forms[r]._replace(delivered=(*forms[r].delivered, how)) for r in touched}
        forms |= {r: forms[r]._replace(received=True) for r in touched if _has_it(forms[r], entry)}
        for _, event in located(entry.section, body_of(entry).events):
            if isinstance(event, FormClosed) and event.form in touched:
                fate = Fate.FULFILLED if event.fulfilled else Fate.CANCELLED
                forms[event.form] = forms[event.form]._replace(closed=when, fate=fate)
    return forms


def _has_it(filed: FiledForm, entry: Entry) -> bool:
    dictated = any(each.how is Delivery.DICTATED for each in filed.delivered)
    read_from = entry.kind == act.ReadBack.do and bool(filed.delivered)
    return dictated or read_from or entry.kind == EntryKind.RECEIPT


def _dressed(desk: Desk, filed: FiledForm) -> FiledForm:
    situation, form = desk.situation, filed.form
    current = form.network_entry == situation.ledger.network_entry
    network = situation.network if current else desk.history.network(form.network_entry)
    corrections = tuple(each for each in situation.ledger.corrections if each.form == form.ref)
    blank = desk.history.blank(form.blank_entry) if form.blank_entry else None
    return filed._replace(corrections=corrections, logo=network.logo, blank=blank)


def open_forms(state: State) -> set[FormRef | None]:
    return {
        *(
            form
            for each in state.sections.values()
            for held in each.movements
            for form in held.forms
        ),
        *(each.introduction for each in state.sections.values()),
        *(each.restraint for each in state.trains.values()),
        *(form for notices in state.notices.values() for form in notices),
    }


def any_closed(situation: Situation, forms: Iterable[FiledForm]) -> bool:
    """Whether one that reads as an authority is one no longer. Then none of them may go out."""
    live = {each.form.ref for each in forms if not each.stamp}
    return bool(live) and not live <= open_forms(situation.state)


def as_last_heard(situation: Situation, entry: Entry) -> list[FiledForm]:
    """With no record to ask. Those that are still open, as copies on Pilotstaff's own layout."""
    corrections, still_open = situation.ledger.corrections, open_forms(situation.state)
    return [
        FiledForm(form, entry, corrections=tuple(c for c in corrections if c.form == form.ref))
        for form in body_of(entry).forms
        if form.ref in still_open
    ]
