"""What an assisting driver gets in writing. No book has such a form, so every book has this one."""

from desktop.desk.body import Item
from desktop.desk.papers.items import (
    FULFILLED,
    READ_BACK,
    Blank,
    Issue,
    instructions,
    issued_by,
    issued_to,
    train_item,
)
from desktop.desk.read_back import described, on_the_way
from desktop.rules import actions as act
from desktop.rules.state import FormKind
from desktop.rules.words import capitalised


def _assistance(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section_after, issue.movement
    casualty = section.occupant(movement.assisting)
    assert casualty is not None
    has_signal = section.words.half and movement.origin in section.plan.ends
    signal = section.plan.end(movement.origin).signal if has_signal else ""
    return [
        train_item(order),
        Item("Signal to pass at STOP", signal, vital=True, narrow=True),
        Item("Enter at", section.name(movement.origin), vital=True, narrow=True),
        Item("Come out at", section.name(movement.destination), vital=True, narrow=True),
        Item(
            "Proceed at caution. You are sent to",
            f"{capitalised(described(section, casualty))}.",
            vital=True,
        ),
        Item(
            "Also in, or near, your path",
            "\n".join(map(capitalised, on_the_way(section, movement))),
        ),
        Item("Instructions", "\n".join(instructions(order))),
        issued_to(issue, order),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


BLANKS = {
    FormKind.ASSISTANCE: Blank(
        "Assistance Authority",
        "an authority to assist, for which the rule book names no form",
        _assistance,
        ("{controller}", "{driver}"),
    )
}
