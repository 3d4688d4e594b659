"""Brookfield Rail's forms."""

from desktop.desk.form import Item
from desktop.desk.papers.items import (
    BY_RADIO,
    FULFILLED,
    GAP,
    READ_BACK,
    FormDesign,
    Issue,
    assurances,
    instructions,
    issued_by,
    issued_to,
    last_train,
    limits,
    on_the_line,
    token_seen,
    train_item,
)
from desktop.desk.papers.specimen_railway import FAR, HERE, NEAR, TRAIN, sent_on
from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules.common.briefing import briefing
from desktop.rules.paper.boxes import Box
from desktop.rules.state import (
    Authority,
    FormKind,
    Working,
)

_KEY_SEEN = "The crew has seen {}, screwed together, at {}. This authority is for one journey."
_FOR_CREWS = (
    "Stop at the Departure Signal and call the Network Controller.\n"
    "Enter only with the Pilot Key, or with a Caution Authority after seeing the key.\n"
    "Refuse a key that is not screwed together, or that does not name both stations.\n"
    "Pass no Intermediate Signal at Stop without a separate authority.\n"
    "Report when you enter the section, and when you have arrived complete."
)
_APA_ASSURANCES = (
    "No rail traffic is in the section",
    "No other authority to enter it is open",
    "Every worksite in the section is shown below",
)


def _signal_to_pass(issue: Issue) -> Item:
    signal = issue.section.layout.end(issue.movement.origin).signal
    return Item(
        Box.DEPARTURE_SIGNAL,
        "Pass at Stop: this Departure Signal only",
        signal,
        vital=True,
        narrow=True,
    )


def _apa(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    signal, name = section.layout.end(movement.origin).signal, section.name
    key = [
        f"Carry {section.token_name(item)} to {name(movement.destination)}."
        for item in issue.carried
    ]
    return [
        train_item(order),
        _signal_to_pass(issue),
        *limits(issue, movement.origin, movement.destination),
        Item(Box.REASON, "Reason", order.reason or f"Departure Signal {signal} has failed."),
        assurances(
            *zip(_APA_ASSURANCES, (True, True, bool(section.current.worksites)), strict=True)
        ),
        on_the_line(issue),
        Item(
            Box.KEY_INSTRUCTIONS,
            "Half Pilot Key and other instructions",
            "\n".join(key + instructions(issue, order)),
        ),
        issued_to(issue, order),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _caution_authority(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    held = [
        f"Do not pass signal {section.name(signal)} at Stop without a separate authority."
        for signal in briefing(section, movement).signals
    ]
    return [
        train_item(order),
        _signal_to_pass(issue),
        *limits(issue, movement.origin, movement.destination),
        Item(
            Box.KEY_SEEN,
            "Pilot Key seen",
            _KEY_SEEN.format(token_seen(issue), section.name(movement.origin)),
        ),
        last_train(issue, Box.LAST_TRAIN_CLEAR, "Last train clear at"),
        on_the_line(issue),
        Item(Box.INSTRUCTIONS, "Instructions", "\n".join(held + instructions(issue, order))),
        issued_to(issue, order),
        issued_by(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _special_train_notice(issue: Issue, order: act.NotifyCrews) -> list[Item]:
    section = issue.section
    since = issue.situation.notes(section.layout.id).working_since
    in_force = since and section.current.working is Working.PILOT_KEY
    start = issue.situation.times.full(since) if since and in_force else f"{issue.time} (expected)"
    return [
        Item(Box.SECTION, "Section", section.layout.title, vital=True),
        Item(Box.APPLIES_FROM, "Pilot Key Working applies from", f"{start}, until further advice."),
        Item(Box.FOR_CREWS, "What crews must do", _FOR_CREWS),
        Item(Box.FURTHER_INSTRUCTIONS, "Further instructions", order.instructions, narrow=True),
        issued_by(issue, order),
    ]


DESIGNS = {
    FormKind.APA: FormDesign(
        "Alternative Proceed Authority",
        "the Brookfield Rail APA form",
        _apa,
        BY_RADIO,
        {Box.ASSURANCES: "\n".join(_APA_ASSURANCES)},
    ),
    FormKind.CAUTION_AUTHORITY: FormDesign(
        "Pilot Key Caution Authority",
        "the Brookfield Rail Pilot Key Caution Authority",
        _caution_authority,
        BY_RADIO,
        {Box.KEY_SEEN: _KEY_SEEN.format(GAP * 4, GAP * 2)},
    ),
    FormKind.SPECIAL_TRAIN_NOTICE: FormDesign(
        "Special Train Notice",
        "a Brookfield Rail Special Train Notice",
        _special_train_notice,
        ("{controller}",),
        {Box.FOR_CREWS: _FOR_CREWS},
    ),
}

SPECIMEN = (
    act.AddWorksite(2, 20, "Culvert", section=HERE),
    act.FailSignal(NEAR, section=HERE),
    sent_on(Authority.APA),
    act.Cancel(TRAIN, section=HERE),
    act.TrainGone(TRAIN, section=HERE),
    act.Withdraw(FAR, section=HERE),
    act.Send(half_of(FAR), NEAR, "A. Manager", section=HERE),
    act.Receive(half_of(FAR), section=HERE),
    act.Withdraw(NEAR, section=HERE),
    act.Join(NEAR, section=HERE),
    act.NotifyCrews(section=HERE),
    sent_on(Authority.TICKET),
)
