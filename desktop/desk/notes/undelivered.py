"""Which forms have yet to reach their drivers. One has reached its holder when they say so."""

from msgspec.structs import replace

from desktop.desk.body import Body, EntryKind, SectionNotes, Undelivered
from desktop.desk.form import Delivery
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import FormRef, SectionState
from desktop.rules.words import form_name, listed

ABOUT_DELIVERY = (EntryKind.DELIVERY, EntryKind.RECEIPT, EntryKind.BROKEN_OFF)


def with_deliveries(
    notes: SectionNotes, entry: Entry, body: Body, section: SectionState
) -> SectionNotes:
    awaited = dict(notes.undelivered)
    if entry.kind == EntryKind.CORRECTION:  # Of a delivery or a receipt, if it names forms.
        for each in (m for m in section.movements if not m.departed):
            if any(str(form) in entry.forms.split() for form in each.forms):
                awaited[each.train] = Undelivered(each.forms, entry.entered_at)
    if entry.kind == act.Authorise.do and body.forms and not body.forms[0].on_paper:
        awaited[entry.train] = Undelivered(tuple(f.ref for f in body.forms), entry.entered_at)
    if entry.kind in ABOUT_DELIVERY:
        awaited = {train: _after_delivery(each, entry, body) for train, each in awaited.items()}
    for event in body.events:
        match event:
            case ev.AuthorityReadBack(train) if train in awaited:
                # It is read back from the form in hand, which the driver has only if it was sent.
                awaited[train] = _received(awaited[train], awaited[train].sent)
            case ev.MovementEnded(train):
                awaited.pop(train, None)
    moving = {each.train for each in section.movements}
    awaited = {train: each for train, each in awaited.items() if each.forms and train in moving}
    return notes if awaited == notes.undelivered else replace(notes, undelivered=awaited)


def _after_delivery(awaited: Undelivered, entry: Entry, body: Body) -> Undelivered:
    named = tuple(each for each in awaited.forms if str(each) in entry.forms.split())
    if entry.kind == EntryKind.BROKEN_OFF:
        return replace(awaited, broken_off=True) if named else awaited
    if entry.kind == EntryKind.RECEIPT or body.action["how"] == Delivery.DICTATED:
        return _received(awaited, named)
    return replace(awaited, sent=tuple(dict.fromkeys(awaited.sent + named)))


def _received(awaited: Undelivered, forms: tuple[FormRef, ...]) -> Undelivered:
    return replace(awaited, forms=tuple(each for each in awaited.forms if each not in forms))


def in_words(train: str, awaited: Undelivered) -> str:
    names = listed([form_name(each) for each in awaited.forms])
    how = "Nothing has been printed or dictated."
    if awaited.broken_off:
        how = "A dictation was broken off."
    elif set(awaited.forms) <= set(awaited.sent):
        how = "It has been sent, and nobody has said that it came."
    return f"The driver of {train} is not known to have {names}. {how}"
