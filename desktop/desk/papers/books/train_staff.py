"""The paper ticket of ordinary train staff working."""

from desktop.desk.form import Item
from desktop.desk.papers.items import (
    FULFILLED,
    GAP,
    READ_BACK,
    FormDesign,
    Issue,
    instructions,
    issued_by,
    issued_to,
    limits,
    line_and_limits,
    on_the_line,
    train_item,
)
from desktop.desk.papers.specimen_railway import HERE, sent_on
from desktop.desk.wording.local import staff_in_words
from desktop.rules import actions as act
from desktop.rules.paper.boxes import Box
from desktop.rules.state import Authority, FormKind
from desktop.rules.view import SectionView

_TICKET = (
    "One journey, in this direction only. Accept it only if you have seen the train staff "
    "for {} at {}. The staff will follow. Give up this ticket at {}."
)


def _ticket(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    origin, destination = section.name(movement.origin), section.name(movement.destination)
    return [
        train_item(order),
        issued_to(issue, order),
        *limits(issue, movement.origin, movement.destination),
        line_and_limits(issue, movement.origin, movement.destination),
        Item(Box.AUTHORITY, "Authority", _TICKET.format(_staff_for(section), origin, destination)),
        on_the_line(issue),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(instructions(issue, order))),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _staff_for(section: SectionView) -> str:
    layout, staff = section.layout, section.layout.detail.staff
    looks = staff_in_words(layout) if layout.parts or staff.inscription else staff.looks
    return f"{layout.title} ({looks})" if looks else layout.title


DESIGNS = {
    FormKind.TICKET: FormDesign(
        "Train Staff Ticket",
        "the railway’s own ticket",
        _ticket,
        ("{signaller}", "{driver}"),
        {Box.AUTHORITY: _TICKET.format(GAP * 3, GAP * 2, GAP * 2)},
    )
}

SPECIMEN = (act.AddWorksite(2, 20, "Culvert", section=HERE), sent_on(Authority.TICKET))
