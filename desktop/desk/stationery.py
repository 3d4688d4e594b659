"""The railway's own blanks in the record, and how each form reached its holder."""

from collections.abc import Sequence
from datetime import datetime

from desktop.desk.body import BlankAdopted, Body, EntryKind, Role, Step
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.form import Delivery, Form
from desktop.desk.own_blank import LOWEST, NARROWEST, OwnBlank
from desktop.desk.papers.specimens import Specimen
from desktop.desk.permissions import check_role
from desktop.desk.situation import Situation
from desktop.desk.text import LONGEST, printable
from desktop.record.entry import Entry
from desktop.rules.paper.blanks import require_room_for
from desktop.rules.paper.boxes import Box
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef
from desktop.rules.words import form_name, listed

_LONGEST_WORDS = 120


def boxes_of(form: Form) -> dict[str, str]:
    """The heading of each, by its key. Every form has four besides its items."""
    common: dict[str, str] = {Box.NUMBER: "Form number", Box.HEADING: "Section heading"}
    dated: dict[str, str] = {Box.DATE: "Date of issue", Box.TIME: "Time of issue"}
    return common | {each.box: each.heading for each in form.items} | dated


def check_blank(specimen: Specimen, blank: OwnBlank) -> None:
    headings = boxes_of(specimen.form)
    require_room_for(headings, (slot.item for slot in blank.slots))
    words = [blank.title, *(text for slot in blank.slots for text in (slot.name, slot.number))]
    if not blank.title or any(len(w) > _LONGEST_WORDS or w != printable(w) for w in words):
        raise Refusal("G0", f"It needs a title, and no name may pass {_LONGEST_WORDS} characters.")
    for slot in blank.slots:
        area, page = slot.area, blank.pages[slot.area.page]
        across = 0 <= area.left <= page.width - area.width + 1 and area.width >= NARROWEST
        down = 0 <= area.top <= page.height - area.height + 1 and area.height >= LOWEST
        if not (across and down):
            raise Refusal(
                "G0", f"The box for “{headings[slot.item]}” is too small, or off the page."
            )


def adopt_blank(actor: Actor, specimen: Specimen, blank: OwnBlank | None) -> Entry:
    """With None, Pilotstaff's own layout is used again."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name, (Role.SUPERVISOR,))
        if blank:
            check_blank(specimen, blank)
        on = f"the railway’s own blank, “{blank.title}”" if blank else "Pilotstaff’s own layout"
        text = f"From now on, each {specimen.form.title} is made out on {on}."
        body = Body(events=(BlankAdopted(specimen.key, blank),))
        return EntryDraft(EntryKind.OWN_BLANK, text, body)

    return actor.commit(compose, about=("blank", specimen.key, blank))


def record_delivery(
    actor: Actor,
    issue: Entry,
    forms: Sequence[FormRef],
    how: Delivery,
    detail: str,
    steps: tuple[Step, ...] = (),
) -> Entry:
    """`detail` is the printer, the file, or the serial number on the pad."""
    detail = printable(detail)[:LONGEST]

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        if not detail:
            raise Refusal("G0", "Give the serial number on the pad.")
        names = listed([form_name(each) for each in forms])
        where = {Delivery.PRINTED: "on", Delivery.SAVED: "as"}.get(how, "onto pad serial")
        text = f"{names} {how} {where} {detail}" + (", and read back." if steps else "")
        field = "serial" if how is Delivery.DICTATED else "to"
        body = Body({"how": how, field: detail}, steps=steps)
        touched = " ".join(map(str, forms))
        return EntryDraft(EntryKind.DELIVERY, text, body, issue.section, issue.train, touched)

    return actor.commit(compose, about=("delivery", tuple(forms), how, detail))


def record_receipt(actor: Actor, section: str, train: str) -> Entry:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        if (awaited := situation.notes(section).undelivered.get(train)) is None:
            raise Refusal("G0", f"No form is on its way to {train}.")
        names = listed([form_name(each) for each in awaited.forms])
        text = f"The driver of {train} says that they have {names}."
        touched = " ".join(map(str, awaited.forms))
        return EntryDraft(EntryKind.RECEIPT, text, Body(), section, train, touched)

    return actor.commit(compose, about=("receipt", section, train))


def record_broken_off(
    actor: Actor, issue: Entry, form: FormRef, serial: str, steps: tuple[Step, ...]
) -> Entry:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        onto = f"{form_name(form)} onto pad serial {printable(serial)}"
        text = f"The dictation of {onto} was broken off before it was all read back."
        body = Body(steps=steps)
        return EntryDraft(EntryKind.BROKEN_OFF, text, body, issue.section, issue.train, str(form))

    return actor.commit(compose)
