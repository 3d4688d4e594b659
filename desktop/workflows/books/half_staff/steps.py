"""The numbered steps of ARTC ANPR 726, in our own words, by the action that they go with."""

from collections.abc import Iterator
from functools import partial

from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import place_of, train_of
from desktop.rules.books.half_staff.pilot_staff import travelling_half
from desktop.rules.state import Authority, Movement, Working
from desktop.rules.view import SectionView
from desktop.views.picture.tips import lock_description
from desktop.workflows.procedure import Check

controller = partial(Check, "Train Controller")
driver = partial(Check, "Driver")
worker = partial(Check, "Qualified Worker")

_WITH_PAPERS = (Authority.TICKET, Authority.STAFF, Authority.HALF)


def signaller(
    section: SectionView,
    end: str,
    text: str,
    clause: str = "",
    name: str = "",
    *,
    automatic: bool = False,
) -> Check:
    return Check(f"Signaller at {section.name(end)}", text, clause, name, automatic)


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    movement = section.movement(train_of(action))
    match action:
        case act.Authorise():
            yield from _authorising(section, action)
        case act.ReadBack() if movement and movement.authority in _WITH_PAPERS:
            yield from _handing_over(section, movement)
        case act.Depart() if movement:
            clause = _clause(section, movement.authority, "3", "4", "4", "5")
            if clause:
                text = f"The block ahead is clear, and {movement.train} has been told to go."
                yield signaller(section, movement.origin, text, clause)
            yield driver(f"{movement.train} has entered the section.")
        case act.Arrive() if movement:
            yield from _arriving(section, movement, action)
        case act.Introduce() | act.EndWorking():
            yield from _working(section, action)
        case _:
            yield from _halves(section, action)


def _clause(
    section: SectionView,
    authority: Authority,
    one_way: str,
    two_way: str,
    joining: str,
    ending: str,
) -> str:
    """The same step has a different number in each of the book's four kinds of movement."""
    working = section.current.working
    if authority is Authority.HALF:
        step = f"ending {ending}" if working is Working.ENDING else f"joining {joining}"
    else:
        step = f"one-way {one_way}" if working is Working.ONE_WAY else f"two-way {two_way}"
    return f"ANPR 726 {step}" if authority in _WITH_PAPERS else ""


def token_shown(section: SectionView, order: act.Authorise) -> TokenId:
    if section.current.working is Working.TWO_WAY or order.authority is Authority.STAFF:
        return STAFF
    carrying = order.authority is Authority.HALF
    return half_of(travelling_half(section, order.origin) if carrying else order.origin)


def _authorising(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    authority = order.authority
    at_entry = partial(signaller, section, order.origin)
    number = partial(_clause, section, authority)
    if authority is Authority.BLOCK:
        yield at_entry("The first block is clear, and the far end is holding its trains.")
    if not number("", "", "", ""):
        return
    joined = section.current.working is Working.TWO_WAY
    item = token_shown(section, order)
    token, shown = section.token_name(item), number("2", "2", "3", "4")
    if not joined and authority is not Authority.STAFF:
        yield at_entry("Has shown the driver the Introduction form.", shown, "introduction-shown")
    if authority is Authority.TICKET:
        yield at_entry(f"Has shown the driver {token} itself.", shown, "sighted")
    text = f"Has read the markings on {token}: {section.markings(item)}."
    yield driver(text, number("5", "5", "5", "6"), "correct-token")
    secured = "" if joined else " It records where the other half-staff is secured."
    paperwork = (
        "The notice is made out, with a Worksite Warning if there are three or more "
        f"worksites.{secured}"
    )
    yield at_entry(paperwork, number("1", "1", "3", "4"), automatic=True)


def _handing_over(section: SectionView, movement: Movement) -> Iterator[Check]:
    number = partial(_clause, section, movement.authority)
    carried = section.carried_by(movement.train)
    given = section.token_name(carried[0]) if carried else "the ticket"
    clause = number("2", "3" if carried else "2", "3", "4")
    yield signaller(
        section, movement.origin, f"Has given the driver the notice and {given}.", clause
    )
    if section.current.working is Working.ONE_WAY and not carried:
        yield driver(
            "Is satisfied with the assurances on the Introduction and the notice, "
            "and that the papers are for this section.",
            "ANPR 726 one-way 4, 5",
        )
    else:
        yield driver(
            f"Is satisfied that the notice and {given} are for this section.",
            number("5", "5", "5", "6"),
        )


def _arriving(section: SectionView, movement: Movement, report: act.Arrive) -> Iterator[Check]:
    number = partial(_clause, section, movement.authority)
    at_exit = partial(signaller, section, movement.destination)
    carried = section.carried_by(movement.train)
    reported = (
        f"Reports {movement.train} arrived complete, and has told {section.name(movement.origin)}."
    )
    yield at_exit(reported, number("8", "8", "6", "7"), "complete")
    # What it has handed in is asked openly, and these steps follow only from the right answer.
    if movement.authority not in _WITH_PAPERS or report.handed_in != carried:
        return
    held = section.token_name(carried[0]) if carried else "the ticket"
    handed = f"Has handed {held} to the Signaller."
    yield driver(handed, number("6", "6", "6", "7"), automatic=True)
    if movement.authority is Authority.HALF and section.current.working is Working.ENDING:
        yield from _half_home(
            section, carried[0] if carried else half_of(movement.destination), movement.destination
        )
    elif movement.authority is not Authority.HALF:
        kept = (
            "Has the pilot staff in safe keeping."
            if carried
            else "Has marked the ticket FULFILLED."
        )
        yield at_exit(kept, number("7", "7", "", ""))


def _half_home(section: SectionView, item: TokenId, end: str) -> Iterator[Check]:
    text = f"Finds the signal number and place on it correct: {section.markings(item)}."
    yield signaller(section, end, text, "ANPR 726 ending 8", "correct-token")
    yield signaller(section, end, "Has told you that it has been received.", "ANPR 726 ending 9")


def _working(section: SectionView, action: act.Introduce | act.EndWorking) -> Iterator[Check]:
    if isinstance(action, act.Introduce):
        also = [
            text
            for text, applies in (
                ("worksites have been told", section.current.worksites),
                ("level crossings are provided for", section.plan.detail.level_crossings),
            )
            if applies
        ]
        assured = ", ".join(
            ["the section is clear", "no authority is open", "the signals are at STOP", *also]
        )
        yield controller(
            f"You have these assurances: {assured}.", "ANPR 726 authorising 3", "assurances"
        )
        text = "The Introduction form is made out from this page."
        yield controller(text, "ANPR 726 authorising 4", automatic=True)
        text = "The Signallers at both ends have been given the Introduction’s details."
        yield controller(text, "ANPR 726 authorising 5", "issued-to-both-ends")
        yield controller(
            "The starting time goes in the record.", "ANPR 726 authorising 8", automatic=True
        )
        return
    yield controller(
        "Each half-staff is reported at its own end, "
        "and both Signallers assure you that the section is empty.",
        "ANPR 726 ending 10",
    )
    yield controller(
        "You have told both Signallers to have the half-staffs locked up again and the "
        "signals tested.",
        "ANPR 726 ending 10",
    )
    text = "The Introduction is marked FULFILLED, and the finishing time goes in the record."
    yield controller(text, "ANPR 726 ending 11, 12", automatic=True)


def _halves(section: SectionView, action: act.Action) -> Iterator[Check]:
    ending = section.current.working is Working.ENDING
    at_end = partial(signaller, section, place_of(action))
    match action:
        case act.Withdraw(at=end):
            text = "Has sent a Qualified Worker for the half-staff."
            yield at_end(text, "ANPR 726 getting 1")
            yield worker(
                f"Is at t{lock_description(section, end)[1:]}, and has taken the half-staff out.",
                "ANPR 726 getting 2, 3",
            )
            text = f"Reads its markings as {section.markings(half_of(end))}."
            yield worker(text, "ANPR 726 getting 4", "correct-token")
            text = (
                f"Sees signal {section.plan.end(end).signal}, and any other into the section, "
                "at STOP."
            )
            yield worker(text, "ANPR 726 getting 5", "signals-at-stop")
        case act.Secure(at=end):
            also = f", and has told you and {section.name(section.plan.other_end(end))}"
            told = "" if ending else also
            clause = "ANPR 726 ending 3, 4" if ending else "ANPR 726 authorising 2"
            yield at_end(f"Has locked the half-staff away out of use{told}.", clause)
        case act.Release(at=end):
            yield controller(
                f"{section.name(section.plan.other_end(end))} knows that this half-staff will no "
                "longer be secured."
            )
        case act.Send() if token := section.token(action.item):
            if ending:
                yield controller(
                    "You have made sure that the section is empty before agreeing to this.",
                    "ANPR 726 ending 2",
                )
            at_an_end = token.place in section.plan.ends
            sender = token.place if at_an_end else section.plan.other_end(action.to)
            sent = (
                "Has checked that the section is empty, "
                f"and has someone taking it to the Signaller at {section.name(action.to)}."
            )
            yield signaller(
                section, sender, sent, "ANPR 726 ending 3" if ending else "ANPR 726 joining 2"
            )
        case act.Receive() if token := section.token(action.item):
            if ending:
                yield from _half_home(section, token.item, token.bound_for)
            else:
                text = f"Has it in hand, marked {section.markings(token.item)}."
                yield signaller(section, token.bound_for, text, name="correct-token")
        case act.Join():
            text = f"Has joined the halves, marked {section.markings(STAFF)}, into the pilot staff."
            yield at_end(text, "ANPR 726 joining 7", "correct-token")
            yield at_end("Has told you so.", "ANPR 726 joining 8")
            yield controller(
                "The time of joining goes in the record.", "ANPR 726 joining 9", automatic=True
            )
        case act.Separate():
            yield at_end(
                "Has parted the pilot staff. If a train is to take a half, "
                "its driver saw the staff whole and saw it parted.",
                "ANPR 726 ending 3, 4",
            )
        case act.Replace(at=end):
            text = (
                f"Has had the half-staff marked {section.markings(half_of(end))} locked in again."
            )
            yield at_end(text, "ANPR 726 ending 13", "correct-token")
        case act.TestSignals(at=end):
            yield at_end(
                f"Has tried signal {section.plan.end(end).signal} and the others affected, "
                "and reports them working.",
                "ANPR 726 ending 14",
                "signals-work",
            )
            text = "The time that normal working resumes goes in the record."
            yield at_end(text, "ANPR 726 ending 15", automatic=True)
