"""ARTC's forms for pilot staff working."""

from msgspec.structs import replace

from desktop.desk.form import Item
from desktop.desk.papers.items import (
    FULFILLED,
    GAP,
    READ_BACK,
    FormDesign,
    Issue,
    assurances,
    crossings,
    instructions,
    issued_by,
    issued_to,
    last_train,
    limits,
    line_and_limits,
    marked,
    on_the_line,
    token_seen,
    train_item,
)
from desktop.desk.papers.record_sheets import RecordSheet
from desktop.desk.papers.specimen_railway import FAR, HERE, NEAR, TRAIN, sent_on
from desktop.desk.wording.conditions import extent
from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules.common.briefing import briefing
from desktop.rules.hazards import Hazard
from desktop.rules.paper.boxes import Box
from desktop.rules.state import (
    Authority,
    FormKind,
    Whereabouts,
)
from desktop.rules.words import capitalised, form_name, listed

_NO_TRAFFIC = "No rail traffic is in the section, and none holds an authority to enter it"
_ONCE_JOINED = (
    "Once both halves are joined, the pilot staff, for movements in either direction. "
    "A driver who transfers a half, or takes it home, travels on that half."
)
_TICKET = (
    "One journey, in this direction only. Accept it only if you have seen {}. "
    "Hand the ticket to the Signaller at {}."
)
_CLEARANCE = (
    "Keep to each speed until the whole train has passed that worksite’s clearance sign. "
    "The last worksite is {}, at {}."
)


def _introduction(issue: Issue, order: act.Introduce) -> list[Item]:
    section, entry = issue.section, order.origin
    layout, name = section.layout, section.name
    exit_end = layout.other_end(entry)
    signals = listed([layout.end(end).signal for end in (entry, exit_end)])
    return [
        line_and_limits(issue, entry, exit_end),
        *limits(issue, entry, exit_end),
        Item(Box.REASON, "Reason", order.reason),
        assurances(
            (_NO_TRAFFIC, True),
            (f"Signals {signals} are at STOP", True),
            (f"The {name(exit_end)} half-staff is secured out of use at {name(exit_end)}", True),
            ("Every worksite in the section has been told", bool(section.current.worksites)),
            ("Level crossings have been provided for", bool(layout.detail.level_crossings)),
        ),
        Item(
            Box.AUTHORITY_TO_ENTER,
            "Authority to enter",
            f"{capitalised(marked(issue, half_of(entry)))}, for movements from {name(entry)} only. "
            f"{_ONCE_JOINED}",
        ),
        *(
            Item(
                box,
                f"Issued to the Signaller at {name(end)}",
                who or "Signaller on duty",
                narrow=True,
                when_empty=f"Issued to the Signaller at the {which} end",
            )
            for box, end, which, who in (
                (Box.ENTRY_SIGNALLER, entry, "entry", order.entry_signaller),
                (Box.EXIT_SIGNALLER, exit_end, "exit", order.exit_signaller),
            )
        ),
        issued_by(issue, order, Box.AUTHORISED_BY, "Authorised by"),
        FULFILLED,
    ]


def _notice(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    layout, name = section.layout, section.name
    posts = briefing(section, movement).posts
    secured = [
        t.place
        for t in section.current.tokens
        if t.whereabouts is Whereabouts.SECURED and t.item not in issue.carried
    ]
    signed = [name(post.site) for post in posts if post.warning_signs]
    warning = next((f for f in movement.forms if f.kind is FormKind.WORKSITE_WARNING), None)
    carried = [
        f"Carry {section.token_name(item)}, and hand it in at {name(movement.destination)}."
        for item in issue.carried
    ]
    told = carried or [
        f"Travel under special arrangements, approved by {order.approved_by}."
        if movement.authority is Authority.SPECIAL
        else f"Travel on {form_name(movement.forms[-1])}, having seen {token_seen(issue)}."
    ]
    told += instructions(issue, replace(order, facing_points=""))
    unusual = (each for each in section.current.conditions if each.kind is Hazard.POINTS)
    points = [order.facing_points, *(f"{each.name}: {each.lie}" for each in unusual)]
    if posts:
        told.append("Be ready to STOP at each block post. Go on only when it gives you PROCEED.")
    return [
        train_item(order),
        Item(
            Box.SECURED_AT,
            "Half-staff secured out of use at",
            listed(list(map(name, secured))),
            narrow=True,
        ),
        line_and_limits(issue, movement.origin, movement.destination),
        last_train(issue, Box.LAST_TRAIN, "Last train"),
        Item(Box.CROSSINGS, "Level crossings", "\n".join(crossings(issue)), narrow=True),
        Item(
            Box.POSTS,
            "Block posts",
            "\n".join(issue.place(post.site) for post in posts),
            narrow=True,
        ),
        Item(
            Box.WARNING_SIGNS,
            "WARNING signs",
            f"500 m before {listed(signed)}" if signed else "",
            narrow=True,
        ),
        Item(Box.FACING_POINTS, "Facing points", "\n".join(filter(None, points)), narrow=True),
        Item(Box.WORKSITES_ELSEWHERE, "Worksites and conditions", f"See {form_name(warning)}.")
        if warning
        else on_the_line(issue),
        Item(
            Box.SIGNALS,
            "Signals to pass at STOP",
            f"{layout.end(movement.origin).signal} at {name(movement.origin)}",
            narrow=True,
        ),
        Item(
            Box.SECTION_END,
            "End of the section",
            issue.place(section.route(movement)[-1]),
            narrow=True,
        ),
        Item(Box.SPECIAL_INSTRUCTIONS, "Special instructions", "\n".join(told)),
        issued_to(issue, order),
        _issued_at_the_entry(issue, order),
    ]


def _ticket(issue: Issue, order: act.Authorise) -> list[Item]:
    section, movement = issue.section, issue.movement
    seen = token_seen(issue)
    return [
        train_item(order),
        issued_to(issue, order),
        *limits(issue, movement.origin, movement.destination),
        line_and_limits(issue, movement.origin, movement.destination),
        Item(Box.AUTHORITY, "Authority", _TICKET.format(seen, section.name(movement.destination))),
        Item(
            Box.GOES_WITH,
            "Goes with",
            listed([form_name(form) for form in movement.forms[:-1]]),
            narrow=True,
        ),
        _issued_at_the_entry(issue, order),
        READ_BACK,
        FULFILLED,
    ]


def _worksite_warning(issue: Issue, order: act.Authorise) -> list[Item]:
    movement = issue.movement
    start = briefing(issue.section, movement).start
    sites = sorted(issue.section.current.worksites, key=lambda each: abs(each.km - start))
    staffed = [f"{site.handsignaller} at {site.name}" for site in sites if site.handsignaller]
    return [
        train_item(order),
        issued_to(issue, order),
        line_and_limits(issue, movement.origin, movement.destination),
        on_the_line(issue),
        Item(Box.HANDSIGNALLERS, "Handsignallers", "\n".join(staffed)),
        Item(
            Box.CLEARANCE_SIGN,
            "Clearance sign",
            _CLEARANCE.format(sites[-1].name, extent(issue.section, sites[-1].condition, start)),
        ),
        _issued_at_the_entry(issue, order),
        READ_BACK,
    ]


def _issued_at_the_entry(issue: Issue, order: act.Authorise) -> Item:
    """ANPR 726: the entry-end Signaller issues it, on the Train Controller's authority."""
    section = issue.section
    words, place = section.words, section.layout.end(order.origin).place
    signaller = ", ".join(
        filter(None, (order.by or place.contact, f"{words.signaller} at {place.name}"))
    )
    authority = f"on the authority of {issue.issuer}, {words.controller}"
    return Item(Box.ISSUED_BY, "Issued by", f"{signaller}, {authority}\n{issue.time}", narrow=True)


_AT_THE_ENTRY = ("{signaller}", "{driver}")
DESIGNS = {
    FormKind.INTRODUCTION: FormDesign(
        "Pilot Staff Working Introduction",
        "ARTC ANRF 010",
        _introduction,
        ("{controller}", "{signaller}"),
        {
            Box.ASSURANCES: f"{_NO_TRAFFIC}\n"
            f"Signals {GAP} are at STOP\n"
            f"The {GAP} half-staff is secured out of use at {GAP}\n"
            "Every worksite in the section has been told\n"
            "Level crossings have been provided for",
            Box.AUTHORITY_TO_ENTER: f"The {GAP * 2}, marked {GAP * 2}, "
            f"for movements from {GAP} only. {_ONCE_JOINED}",
        },
    ),
    FormKind.NOTICE: FormDesign("Pilot Staff Notice", "ARTC ANRF 008", _notice, _AT_THE_ENTRY),
    FormKind.TICKET: FormDesign(
        "Pilot Staff Ticket",
        "ARTC ANRF 007",
        _ticket,
        _AT_THE_ENTRY,
        {Box.AUTHORITY: _TICKET.format(GAP * 4, GAP * 2)},
    ),
    FormKind.WORKSITE_WARNING: FormDesign(
        "Worksite Warning",
        "ARTC ANRF 011",
        _worksite_warning,
        _AT_THE_ENTRY,
        {Box.CLEARANCE_SIGN: _CLEARANCE.format(GAP, GAP)},
    ),
}

SPECIMEN = (
    act.AddWorksite(2, 20, "Culvert", "A. Handsignaller", section=HERE),
    act.Withdraw(NEAR, section=HERE),
    act.Withdraw(FAR, section=HERE),
    act.Secure(FAR, section=HERE),
    act.Introduce(NEAR, "Signal failed", "A. Signaller", "B. Signaller", section=HERE),
    sent_on(Authority.TICKET),
    act.Cancel(TRAIN, section=HERE),
    act.AddWorksite(5, 40, "Bridge", section=HERE),
    act.AddWorksite(9, 25, "Cutting", section=HERE),
    sent_on(Authority.TICKET),
)

SHEETS = (
    RecordSheet(
        "Signaller’s record",
        "Signaller",
        "ANPR 726 ending 4, 15; ANPR 723 establishing 11, removing 8",
        "Write down when a half-staff is secured out of use, when a block post is established "
        "or removed, and when normal working resumes.",
        ("Time", "Section", "What was done", "Told by", "Initials"),
        (1.2, 3, 5, 2.4, 1.2),
    ),
    RecordSheet(
        "Block post log",
        "Handsignaller",
        "ANPR 723 establishing 15, working 6, removing 12",
        f"Write down every train that comes to the post. Established at {GAP}    Removed at {GAP}",
        ("Train", "Coming from", "Arrived", "Left", "Tail marker seen?", "Remarks"),
        (1.6, 2.4, 1.3, 1.3, 1.6, 4),
    ),
)
