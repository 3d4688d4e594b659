"""The register of forms: each as it was issued, and what has become of it since."""

from collections.abc import Iterable
from typing import NamedTuple

from desktop.desk.body import Correction, EntryKind, Form, body_of
from desktop.desk.desk import Desk
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import actions as act
from desktop.rules.events import FormClosed, located
from desktop.rules.state import FormRef


class FiledForm(NamedTuple):
    form: Form
    entry: Entry
    read_back: str = ""
    closed: str = ""
    fate: str = ""
    """FULFILLED or CANCELLED, once it is closed."""
    corrections: tuple[Correction, ...] = ()
    logo: bytes = b""


def as_issued(desk: Desk, entry: Entry) -> list[FiledForm]:
    return [_dressed(desk, FiledForm(form, entry)) for form in body_of(entry).forms]


def as_it_stands(desk: Desk, filed: FiledForm) -> FiledForm:
    """With its read-back, fate and corrections. The search stops where the form was closed."""
    ref, after = filed.form.ref, filed.entry.number
    # A restraint can be lifted from any section's panel, and an overrun reported from the next.
    near = desk.situation.network.around([filed.entry.section])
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
    entries = desk.record.search(wanted._replace(with_forms=True), limit)[::-1]
    issued = {f.ref: FiledForm(f, entry) for entry in entries for f in body_of(entry).forms}
    filed = list(_updated(desk, issued, entries).values())[::-1]
    if wanted == Query():
        return filed
    # A filter may have hidden the entry that closed a form.
    return [each if each.fate else as_it_stands(desk, each) for each in filed]


def with_reports(desk: Desk, wanted: Query, limit: int) -> list[FiledForm | Entry]:
    """The register, with each handover in its place among the forms."""
    asked_for = not wanted.kinds or EntryKind.HANDOVER in wanted.kinds
    handovers = (
        desk.record.search(wanted._replace(kinds=(EntryKind.HANDOVER,)), limit) if asked_for else []
    )
    both: list[FiledForm | Entry] = [*register(desk, wanted, limit), *handovers]
    return sorted(both, key=lambda each: -(each if isinstance(each, Entry) else each.entry).number)


def _updated(
    desk: Desk, forms: dict[FormRef, FiledForm], entries: Iterable[Entry]
) -> dict[FormRef, FiledForm]:
    names = {str(ref): ref for ref in forms}
    for entry in entries:
        touched = [names[name] for name in entry.forms.split() if name in names]
        if not touched:
            continue
        when = f"{desk.situation.times.full(entry.happened_at)}\n{entry.author}"
        if entry.kind == act.ReadBack.do:
            forms |= {ref: forms[ref]._replace(read_back=when) for ref in touched}
        for _, event in located(entry.section, body_of(entry).events):
            if isinstance(event, FormClosed) and event.form in touched:
                fate = "FULFILLED" if event.fulfilled else "CANCELLED"
                forms[event.form] = forms[event.form]._replace(closed=when, fate=fate)
    return forms


def _dressed(desk: Desk, filed: FiledForm) -> FiledForm:
    situation, form = desk.situation, filed.form
    current = form.network_entry == situation.ledger.network_entry
    network = situation.network if current else desk.history.network(form.network_entry)
    corrections = tuple(each for each in situation.ledger.corrections if each.form == form.ref)
    return filed._replace(corrections=corrections, logo=network.logo)
