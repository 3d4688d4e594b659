"""A form as it is dictated onto a pad, and read back item by item."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from desktop.desk.form import Item
from desktop.desk.own_blank import in_order
from desktop.desk.papers.items import GAP
from desktop.desk.papers.writing import pad_wording
from desktop.desk.stationery import boxes_of
from desktop.desk.wording.phonetic import spoken
from desktop.railway.numbers import is_plain_number
from desktop.rules.paper.boxes import Box
from desktop.views.filed_forms import FiledForm
from desktop.workflows.checks import Check, Question, Reply
from desktop.workflows.common import questions

_STRUCK_OUT = "Struck out"
_OPPOSITES: dict[str, str] = {
    Box.FROM: Box.TO,
    Box.TO: Box.FROM,
    Box.ENTER_AT: Box.COME_OUT_AT,
    Box.COME_OUT_AT: Box.ENTER_AT,
}
_ACTED_ON = {
    *_OPPOSITES,
    Box.TRAIN,
    Box.LIMITS,
    Box.SENT_TO,
    Box.IN_THE_PATH,
    Box.FACING_POINTS,
    Box.WORKSITES,
    Box.RESTRAINT,
    Box.SPECIAL_INSTRUCTIONS,
    Box.FURTHER_INSTRUCTIONS,
}
_SIGNAL_OR_SITE = r"\b[A-Z]{1,4} ?[0-9]{1,4}\b"


class Dictated(NamedTuple):
    heading: str
    """As the pad has it."""
    say: str
    check: Check | None
    """Only what a driver could act on wrongly is asked about by itself."""


def dictation(filed: FiledForm) -> list[Dictated]:
    """In the pad's order, without what is filled in later."""
    form = filed.form
    items = {each.box: each for each in form.items if not each.awaits}
    written: dict[str, str] = {Box.NUMBER: str(form.ref.number), **form.besides_its_items}
    written |= {name: _written(filed, item) for name, item in items.items()}
    printed = {} if filed.blank else pad_wording(form)
    found = []
    for key, number, name in _boxes(filed):
        if key not in written:
            continue
        heading, text = f"Item {number}, {name}" if number else name, written[key]
        gaps = None if key in items and items[key].rows else _gaps(printed.get(key, ""), text)
        if gaps == []:
            say, text = "That is printed on your form. Read it to yourself.", "As it is printed"
        elif gaps:
            text = "; ".join(gaps)
            say = f"In the gaps, write: {_spelled(text, form.train)}."
        elif key == Box.NUMBER:
            say = f"{text} ({spoken(form.ref.number)})."
        else:
            say = _spelled(text, form.train) or "Not applicable. Strike it out."
        mistaken = written.get(_OPPOSITES.get(key, ""), "")
        question = _read_back(
            f"What have you for {heading[0].lower()}{heading[1:]}?", text, mistaken
        )
        check = Check("Holder", f"Has written, for {heading}: {text or _STRUCK_OUT.lower()}")
        asked = key in _ACTED_ON and text and gaps != []
        found.append(Dictated(heading, say, check.asking(question) if asked else None))
    return found


def read_back_of(lines: list[Dictated]) -> list[Check]:
    """The holder reads the form through once, and these are answered along the way."""
    again = "Have them strike it through, and dictate that item again."
    replies = Reply("As I gave it"), Reply("Something differs, or is missing", again)
    rest = Check("Holder", "Has read back the rest of the form as it was given.")
    return [
        *(each.check for each in lines if each.check),
        rest.asking(Question("And the rest of the form?", replies)),
    ]


def _boxes(filed: FiledForm) -> Iterator[tuple[str, str, str]]:
    """Each one's key, number and name."""
    if filed.blank:
        headings = boxes_of(filed.form)
        yield from (
            (s.item, s.number, s.name or headings.get(s.item, ""))
            for s in in_order(filed.blank.slots)
        )
    else:
        yield from ((Box.NUMBER, "", "The number"), (Box.HEADING, "", "The section"))
        yield from ((item.box, str(n), item.heading) for n, item in enumerate(filed.form.items, 1))


def _written(filed: FiledForm, item: Item) -> str:
    corrections = filed.corrections_to(item)
    return corrections[-1].text if corrections else item.words


def _gaps(printed: str, text: str) -> list[str] | None:
    """What has to be added to the pad's own wording; None if that does not cover it."""
    pattern = "(.+)".join(map(re.escape, re.split(f"(?:{GAP})+", printed)))
    found = re.fullmatch(pattern, text, re.DOTALL) if printed else None
    return list(found.groups()) if found else None


def _spelled(text: str, train: str) -> str:
    own = [rf"(?<!\w){re.escape(train)}(?!\w)"] if train and not is_plain_number(train) else []
    pattern = "|".join([*own, _SIGNAL_OR_SITE])
    return re.sub(pattern, lambda found: f"{found[0]} ({spoken(found[0])})", text)


def _read_back(put: str, text: str, mistaken: str) -> Question:
    again = "Have them strike it through, and dictate it again."
    if not text:
        return Question(put, (Reply(_STRUCK_OUT), Reply("Something is written there", again)))
    right, *others = questions.repeated(put, text).replies
    near_miss = [Reply(mistaken, again)] if mistaken not in ("", text) else []
    return Question(put, (right, *near_miss, *(each._replace(means=again) for each in others)))
