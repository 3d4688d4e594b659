"""What each form says. The words are fixed at issue and stored with the entry."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple

from desktop.desk.body import Form, Item
from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import (
    STAFF,
    FormKind,
    FormRef,
    Movement,
    Whereabouts,
    Working,
    half_of,
)
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name, listed


class Issue(NamedTuple):
    """The circumstances of a form's issue. `section` is as it stood just before."""

    situation: Situation
    section: SectionView
    events: tuple[ev.Event, ...]
    issuer: str
    when: datetime

    @property
    def movement(self) -> Movement:
        return next(e.movement for e in self.events if isinstance(e, ev.MovementAuthorised))

    @property
    def carried(self) -> list[str]:
        return [event.token.item for event in self.events if isinstance(event, ev.TokenMoved)]

    @property
    def time(self) -> str:
        return self.situation.times.full(self.when)

    def place(self, point: str) -> str:
        return f"{self.section.name(point)} ({self.section.plan.km_of(point):.9g} km)"

    def in_order_of_travel(self, km: float) -> float:
        return abs(km - self.section.plan.km_of(self.movement.origin))


def write_form(
    situation: Situation,
    action: act.Action,
    events: tuple[ev.Event, ...],
    ref: FormRef,
    issuer: str,
    when: datetime,
) -> Form:
    section = situation.view(_section_for(situation, action))
    issue = Issue(situation, section, events, issuer, when)
    blank = _BLANKS[ref.kind]
    return Form(
        ref=ref,
        title=blank.title,
        stands_for=blank.stands_for,
        section=f"{section.plan.line}: {section.plan.title}",
        items=tuple(blank.items(issue, action)),
        signatures=tuple(role.format(**section.words._asdict()) for role in blank.signatures),
        issued=issue.time,
        network_entry=situation.ledger.network_entry,
        train=getattr(action, "train", ""),
        operator=situation.network.operator,
        training=not situation.ledger.live,
    )


def _section_for(situation: Situation, action: act.Action) -> str:
    """A train can be restrained from anywhere, and its form belongs to where it is."""
    if not isinstance(action, act.Restrain):
        return action.section
    if moving := situation.state.movement_of(action.train):
        return moving[0]
    near = [
        each.id
        for each in situation.network.sections_at.get(situation.state.trains[action.train].at, ())
    ]
    return action.section if action.section in near or not near else near[0]


# Items that several forms share


def _limits(issue: Issue, origin: str, destination: str) -> list[Item]:
    return [
        Item("From", issue.section.name(origin), vital=True, narrow=True),
        Item("To", issue.section.name(destination), vital=True, narrow=True),
    ]


def _line(issue: Issue, origin: str, destination: str) -> Item:
    plan = issue.section.plan
    direction = plan.end(plan.entry_end(origin, destination)).direction
    limits = f"{issue.place(origin)} to {issue.place(destination)}"
    return Item("Line and limits", f"{plan.line}, {direction} direction: {limits}")


def _train(order: act.TrainAction) -> Item:
    return Item("Train", order.train, vital=True, narrow=True)


def _issued_to(issue: Issue, order: act.Authorise) -> Item:
    known = issue.situation.state.trains.get(order.train)
    driver = order.driver or (known.driver if known else "")
    crew = f"{issue.section.words.driver} of {order.train}"
    return Item("Issued to", f"{driver}, {crew}" if driver else crew, narrow=True)


def _issued_by(issue: Issue, order: act.Action, label: str = "Issued by") -> Item:
    words = issue.section.words
    through = f", through {order.by}" if order.by else ""
    return Item(label, f"{issue.issuer}, {words.controller}{through}\n{issue.time}", narrow=True)


def _last_train(issue: Issue, label: str) -> Item:
    section = issue.section
    if section.running:
        ahead = section.running[-1]
        beyond = section.name(section.route(ahead)[ahead.rear])
        when = issue.situation.times.full(issue.situation.ledger.reported[ahead.train])
        still = f"{ahead.train} is STILL IN THE SECTION ahead"
        return Item(label, f"{still}. It was reported beyond {beyond} at {when}.")
    last = issue.situation.notes(section.plan.id).last_train
    if last is None:
        return Item(label)
    when = issue.situation.times.full(last.when)
    return Item(label, f"{last.train} arrived complete at {section.name(last.at)} at {when}.")


def _table(label: str, headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> Item:
    return Item(label, rows=(headings, *rows) if rows else ())


def _worksites(issue: Issue) -> Item:
    sites = sorted(issue.section.now.worksites, key=lambda w: issue.in_order_of_travel(w.km))
    rows: list[tuple[str, ...]] = [(w.name, f"{w.km:.9g} km", f"{w.speed:g} km/h") for w in sites]
    return _table("Worksites, in the order of travel", ("Worksite", "At", "Speed"), rows)


def _instructions(order: act.Authorise) -> list[str]:
    caution = "" if order.caution is True else f": {order.caution}"
    lines = [order.instructions, f"Proceed at caution{caution}." if order.caution else ""]
    return [line for line in (*lines, order.purpose and f"Purpose: {order.purpose}.") if line]


def _marked(issue: Issue, end: str) -> str:
    return (
        f"{issue.section.token_name(half_of(end))}, marked “{issue.section.plan.end(end).marking}”"
    )


def _assurances(*rows: tuple[str, bool]) -> Item:
    answers: list[tuple[str, ...]] = [(text, "Yes" if applies else "NA") for text, applies in rows]
    return _table("Assurances", ("Assurance", "Given"), answers)


_READ_BACK = Item("Read back at", narrow=True, awaits="read-back")


# ARTC forms


def _introduction(issue: Issue, order: act.Introduce) -> list[Item]:
    section, entry = issue.section, order.origin
    plan, name = section.plan, section.name
    exit_end = plan.other_end(entry)
    signals = listed([plan.end(end).signal for end in (entry, exit_end)])
    return [
        _line(issue, entry, exit_end),
        *_limits(issue, entry, exit_end),
        Item("Reason", order.reason),
        _assurances(
            ("No rail traffic is in the section, and none holds an authority to enter it", True),
            (f"Signals {signals} are at STOP", True),
            (f"The {name(exit_end)} half-staff is secured out of use at {name(exit_end)}", True),
            ("Every worksite in the section has been told", bool(section.now.worksites)),
            ("Level crossings have been provided for", bool(plan.detail.level_crossings)),
        ),
        Item(
            "Authority to enter",
            f"{capitalised(_marked(issue, entry))}, for movements from {name(entry)} only. "
            "Once both halves are joined, the pilot staff, for movements in either direction.",
        ),
        *(
            Item(f"Issued to the Signaller at {name(end)}", who or "Signaller on duty", narrow=True)
            for end, who in ((entry, order.entry_signaller), (exit_end, order.exit_signaller))
        ),
        _issued_by(issue, order, "Authorised by"),
        Item("Fulfilled at", narrow=True, awaits="closed"),
    ]


def _notice(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    plan, name = section.plan, section.name
    posts = [post for site in section.route(movement) if (post := section.post(site))]
    crossings = sorted(plan.detail.level_crossings, key=lambda c: issue.in_order_of_travel(c.km))
    secured = [
        t.place
        for t in section.now.tokens
        if t.whereabouts is Whereabouts.SECURED and t.item not in issue.carried
    ]
    signed = [name(post.site) for post in posts if post.warning_signs]
    warning = next((f for f in movement.forms if f.kind is FormKind.WORKSITE_WARNING), None)
    carried = [
        f"Carry {section.token_name(item)}, and hand it in at {name(movement.destination)}."
        for item in issue.carried
    ]
    if section.now.working is not Working.TWO_WAY and not carried:
        carried = [
            f"Travel on {form_name(movement.forms[-1])}, "
            f"having seen {_marked(issue, movement.origin)}."
        ]
    return [
        _train(order),
        Item("Half-staff secured out of use at", listed(list(map(name, secured))), narrow=True),
        _line(issue, movement.origin, movement.destination),
        _last_train(issue, "Last train"),
        Item(
            "Level crossings", "\n".join(f"{c.name}, {c.km:.9g} km" for c in crossings), narrow=True
        ),
        Item("Block posts", "\n".join(issue.place(post.site) for post in posts), narrow=True),
        Item("WARNING signs", f"500 m before {listed(signed)}" if signed else "", narrow=True),
        Item("Facing points", order.facing_points, narrow=True),
        Item("Worksites", f"See {form_name(warning)}.") if warning else _worksites(issue),
        Item(
            "Signals to pass at STOP",
            f"{plan.end(movement.origin).signal} at {name(movement.origin)}",
            narrow=True,
        ),
        Item("End of the section", issue.place(movement.destination), narrow=True),
        Item("Special instructions", "\n".join(carried + _instructions(order))),
        _issued_to(issue, order),
        _issued_by(issue, order),
    ]


def _ticket(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    joined = section.now.working is Working.TWO_WAY
    seen = section.token_name(STAFF) if joined else _marked(issue, movement.origin)
    return [
        _train(order),
        _issued_to(issue, order),
        *_limits(issue, movement.origin, movement.destination),
        _line(issue, movement.origin, movement.destination),
        Item(
            "Authority",
            f"One journey, in this direction only. Accept it only if you have seen {seen}. "
            f"Hand the ticket to the Signaller at {section.name(movement.destination)}.",
        ),
        Item("Goes with", listed([form_name(form) for form in movement.forms[:-1]]), narrow=True),
        _issued_by(issue, order),
        _READ_BACK,
        Item("Fulfilled at", narrow=True, awaits="closed"),
    ]


def _worksite_warning(issue: Issue, order: act.Authorise) -> list[Item]:
    movement = issue.movement
    sites = sorted(issue.section.now.worksites, key=lambda w: issue.in_order_of_travel(w.km))
    staffed = [f"{site.handsignaller} at {site.name}" for site in sites if site.handsignaller]
    return [
        _train(order),
        _issued_to(issue, order),
        _line(issue, movement.origin, movement.destination),
        _worksites(issue),
        Item("Handsignallers", "\n".join(staffed)),
        Item(
            "Clearance sign",
            "Keep to each speed until the whole train has passed that worksite’s clearance sign. "
            f"The last worksite is {sites[-1].name}, at {sites[-1].km:.9g} km.",
        ),
        _issued_by(issue, order),
        _READ_BACK,
    ]


# Brookfield forms


def _apa(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    signal, name = section.plan.end(movement.origin).signal, section.name
    key = [
        f"Carry {section.token_name(item)} to {name(movement.destination)}."
        for item in issue.carried
    ]
    return [
        _train(order),
        Item("Pass at Stop: this Departure Signal only", signal, vital=True, narrow=True),
        *_limits(issue, movement.origin, movement.destination),
        Item("Reason", order.reason or f"Departure Signal {signal} has failed."),
        _assurances(
            ("No rail traffic is in the section", True),
            ("No other authority to enter it is open", True),
            ("Every worksite in the section is shown below", bool(section.now.worksites)),
        ),
        _worksites(issue),
        Item("Half Pilot Key and other instructions", "\n".join(key + _instructions(order))),
        _issued_to(issue, order),
        _issued_by(issue, order),
        _READ_BACK,
        Item("Fulfilled at", narrow=True, awaits="closed"),
    ]


def _caution_authority(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    return [
        _train(order),
        _issued_to(issue, order),
        *_limits(issue, movement.origin, movement.destination),
        Item(
            "Pilot Key seen",
            f"The crew has seen the Pilot Key for {section.plan.title}, screwed together, at "
            f"{section.name(movement.origin)}. This authority is for one journey, and covers the "
            "Departure Signal only.",
        ),
        _last_train(issue, "Last train clear at"),
        _worksites(issue),
        Item("Instructions", "\n".join(_instructions(order)), narrow=True),
        _issued_by(issue, order),
        _READ_BACK,
        Item("Fulfilled at", narrow=True, awaits="closed"),
    ]


def _restraint(issue: Issue, order: act.Restrain) -> list[Item]:
    at = issue.situation.state.trains[order.train].at
    return [
        _train(order),
        Item(
            "Place", issue.section.name(at) or "The next place it reaches", vital=True, narrow=True
        ),
        Item(
            "Instruction",
            "DO NOT DEPART until this is lifted, whatever signal or authority you have.",
        ),
        Item("Reason", order.reason),
        _issued_by(issue, order, "Issued at, and by"),
        Item("Read back at", issue.time, narrow=True),
        Item("Lifted at, and by", awaits="closed"),
    ]


def _special_train_notice(issue: Issue, order: act.NotifyCrews) -> list[Item]:
    section = issue.section
    since = issue.situation.notes(section.plan.id).working_since
    in_force = since and section.now.working is Working.PILOT_KEY
    start = issue.situation.times.full(since) if since and in_force else f"{issue.time} (expected)"
    return [
        Item("Section", section.plan.title, vital=True),
        Item("Pilot Key Working applies from", f"{start}, until further advice."),
        Item(
            "What crews must do",
            "Stop at the Departure Signal and call the Network Controller.\n"
            "Enter only with the Pilot Key, or with a Caution Authority after seeing the key.\n"
            "Refuse a key that is not screwed together, or that does not name both stations.\n"
            "Pass no Intermediate Signal at Stop without a separate authority.\n"
            "Report when you enter the section, and when you have arrived complete.",
        ),
        Item("Further instructions", order.instructions, narrow=True),
        _issued_by(issue, order),
    ]


class _Blank(NamedTuple):
    title: str
    stands_for: str
    items: Callable[[Issue, Any], list[Item]]
    signatures: tuple[str, ...]


_AT_THE_ENTRY = ("{signaller}", "{driver}")
_BY_RADIO = ("{controller}", "{driver}")
_BLANKS = {
    FormKind.INTRODUCTION: _Blank(
        "Pilot Staff Working Introduction",
        "ARTC ANRF 010",
        _introduction,
        ("{controller}", "{signaller}"),
    ),
    FormKind.NOTICE: _Blank("Pilot Staff Notice", "ARTC ANRF 008", _notice, _AT_THE_ENTRY),
    FormKind.TICKET: _Blank("Pilot Staff Ticket", "ARTC ANRF 007", _ticket, _AT_THE_ENTRY),
    FormKind.WORKSITE_WARNING: _Blank(
        "Worksite Warning", "ARTC ANRF 011", _worksite_warning, _AT_THE_ENTRY
    ),
    FormKind.APA: _Blank(
        "Alternative Proceed Authority", "the Brookfield Rail APA form", _apa, _BY_RADIO
    ),
    FormKind.CAUTION_AUTHORITY: _Blank(
        "Pilot Key Caution Authority",
        "the Brookfield Rail Pilot Key Caution Authority",
        _caution_authority,
        _BY_RADIO,
    ),
    FormKind.RESTRAINT: _Blank(
        "Restraint Authority", "the Brookfield Rail Restraint Authority", _restraint, _BY_RADIO
    ),
    FormKind.SPECIAL_TRAIN_NOTICE: _Blank(
        "Special Train Notice",
        "a Brookfield Rail Special Train Notice",
        _special_train_notice,
        ("{controller}",),
    ),
}
