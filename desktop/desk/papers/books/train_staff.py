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
from desktop.rules import actions as act
from desktop.rules.boxes import Box
from desktop.rules.state import Authority, FormKind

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
        Item(Box.AUTHORITY, "Authority", _TICKET.format(section.layout.title, origin, destination)),
        on_the_line(issue),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(instructions(order))),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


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
