"""The paper ticket of ordinary train staff working."""

from desktop.desk.body import Item
from desktop.desk.papers.items import (
    FULFILLED,
    READ_BACK,
    Blank,
    Issue,
    instructions,
    issued_by,
    issued_to,
    limits,
    line_and_limits,
    train_item,
    worksites,
)
from desktop.rules import actions as act
from desktop.rules.state import FormKind


def _ticket(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    origin, destination = section.name(movement.origin), section.name(movement.destination)
    return [
        train_item(order),
        issued_to(issue, order),
        *limits(issue, movement.origin, movement.destination),
        line_and_limits(issue, movement.origin, movement.destination),
        Item(
            "Authority",
            f"One journey, in this direction only. Accept it only if you have seen the train staff "
            f"for {section.plan.title} at {origin}. The staff will follow. "
            f"Give up this ticket at {destination}.",
        ),
        worksites(issue),
        Item("Instructions", "\n".join(instructions(order))),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


BLANKS = {
    FormKind.TICKET: Blank(
        "Train Staff Ticket", "the railway’s own ticket", _ticket, ("{signaller}", "{driver}")
    )
}
