"""Every book's forms: Pilotstaff's own for assistance and conditions, and a restraint."""

from desktop.desk.form import Awaits, Item
from desktop.desk.papers.items import (
    BY_RADIO,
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
from desktop.desk.wording.read_back import described, on_the_way, state_of_the_track
from desktop.rules import actions as act
from desktop.rules.paper.boxes import Box
from desktop.rules.state import FormKind
from desktop.rules.words import capitalised

_NO_AUTHORITY = "This warning is no authority to enter the section."
_ON_NO_TOKEN = (
    "One journey under special arrangements, with no token, as the only train in the section. "
    "Report when you enter, and when you have arrived complete."
)


def _assistance(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section_after, issue.movement
    casualty = section.occupant(movement.assisting)
    assert casualty is not None
    signal = section.signal_at(movement.origin)
    path = (*on_the_way(section, movement), *state_of_the_track(issue.situation, section, movement))
    return [
        train_item(order),
        Item(Box.ENTRY_SIGNAL, "Signal to pass at STOP", signal, vital=True, narrow=True),
        Item(Box.ENTER_AT, "Enter at", section.name(movement.origin), vital=True, narrow=True),
        Item(
            Box.COME_OUT_AT,
            "Come out at",
            section.name(movement.destination),
            vital=True,
            narrow=True,
        ),
        Item(
            Box.SENT_TO,
            "Proceed at caution. You are sent to",
            f"{capitalised(described(section, casualty))}.",
            vital=True,
        ),
        Item(
            Box.IN_THE_PATH,
            "Also in, or near, your path",
            "\n".join(map(capitalised, path)),
        ),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(instructions(issue, order))),
        issued_to(issue, order),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _special_authority(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    signal = section.signal_at(movement.origin)
    lost = " ".join(section.token_sentence(token.item) for token in section.lost)
    return [
        train_item(order),
        Item(Box.ENTRY_SIGNAL, "Signal to pass at STOP", signal, vital=True, narrow=True),
        *limits(issue, movement.origin, movement.destination),
        Item(Box.AUTHORITY, "Authority", _ON_NO_TOKEN),
        Item(Box.REASON, "Reason", lost, narrow=True),
        Item(Box.APPROVED_BY, "Special arrangements approved by", order.approved_by, narrow=True),
        on_the_line(issue),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(instructions(issue, order))),
        issued_to(issue, order),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _conditions_warning(issue: Issue, order: act.Authorise) -> list[Item]:
    movement = issue.movement
    held = f"You travel on {issue.section.authority_name(movement)}."
    return [
        train_item(order),
        issued_to(issue, order),
        line_and_limits(issue, movement.origin, movement.destination),
        on_the_line(issue),
        Item(Box.AUTHORITY, "Authority", f"{_NO_AUTHORITY} {held}"),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(instructions(issue, order))),
        issued_by(issue, order),
        READ_BACK,
    ]


def _restraint(issue: Issue, order: act.Restrain) -> list[Item]:
    at = issue.situation.state.surely_at(order.train)
    hold = "DO NOT DEPART" if at else "STOP NOW, and DO NOT MOVE"
    return [
        train_item(order),
        Item(
            Box.PLACE, "Place", issue.section.name(at) or "Where it now is", vital=True, narrow=True
        ),
        Item(
            Box.RESTRAINT,
            "Instruction",
            f"{hold} until this is lifted, whatever signal or authority you have.",
        ),
        Item(Box.REASON, "Reason", order.reason),
        issued_by(issue, order, Box.ISSUED_AT, "Issued at, and by"),
        Item(Box.READ_BACK, "Read back at", issue.time, narrow=True),
        Item(Box.LIFTED, "Lifted at, and by", awaits=Awaits.CLOSED),
    ]


DESIGNS = {
    FormKind.RESTRAINT: FormDesign(
        "Restraint Authority", "the Brookfield Rail Restraint Authority", _restraint, BY_RADIO
    ),
    FormKind.ASSISTANCE: FormDesign(
        "Assistance Authority",
        "an authority to assist, for which the rule book names no form",
        _assistance,
        BY_RADIO,
    ),
    FormKind.SPECIAL_AUTHORITY: FormDesign(
        "Special Authority",
        "special arrangements for a lost token, for which the rule book names no form",
        _special_authority,
        BY_RADIO,
        {Box.AUTHORITY: _ON_NO_TOKEN},
    ),
    FormKind.CONDITIONS_WARNING: FormDesign(
        "Warning of Conditions",
        "Pilotstaff’s own warning, since the rule book has no form to carry these",
        _conditions_warning,
        BY_RADIO,
        {Box.AUTHORITY: f"{_NO_AUTHORITY} You travel on {GAP * 2}."},
    ),
}
