"""The forms that every book has: Pilotstaff's own for assistance, and a borrowed restraint."""

from desktop.desk.body import Item
from desktop.desk.papers.items import (
    BY_RADIO,
    FULFILLED,
    READ_BACK,
    Issue,
    Layout,
    instructions,
    issued_by,
    issued_to,
    train_item,
)
from desktop.desk.wording.read_back import described, on_the_way
from desktop.rules import actions as act
from desktop.rules.state import FormKind
from desktop.rules.words import capitalised


def _assistance(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section_after, issue.movement
    casualty = section.occupant(movement.assisting)
    assert casualty is not None
    signal = section.signal_at(movement.origin)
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


def _restraint(issue: Issue, order: act.Restrain) -> list[Item]:
    at = issue.situation.state.last_known(order.train).at
    hold = "DO NOT DEPART" if at else "STOP NOW, and DO NOT MOVE"
    return [
        train_item(order),
        Item("Place", issue.section.name(at) or "Where it now is", vital=True, narrow=True),
        Item("Instruction", f"{hold} until this is lifted, whatever signal or authority you have."),
        Item("Reason", order.reason),
        issued_by(issue, order, "Issued at, and by"),
        Item("Read back at", issue.time, narrow=True),
        Item("Lifted at, and by", awaits="closed"),
    ]


LAYOUTS = {
    FormKind.RESTRAINT: Layout(
        "Restraint Authority", "the Brookfield Rail Restraint Authority", _restraint, BY_RADIO
    ),
    FormKind.ASSISTANCE: Layout(
        "Assistance Authority",
        "an authority to assist, for which the rule book names no form",
        _assistance,
        BY_RADIO,
    ),
}
