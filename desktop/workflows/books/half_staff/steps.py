"""The numbered steps of ARTC ANPR 726, in our own words, by the action that they go with."""

from collections.abc import Callable, Iterator
from functools import partial

from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import place_of, train_of
from desktop.rules.books.half_staff.pilot_staff import travelling_half
from desktop.rules.hazards import Hazard
from desktop.rules.state import Authority, Movement, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.views.picture.tips import lock_description
from desktop.workflows.checks import Check, Question
from desktop.workflows.common import questions
from desktop.workflows.common.steps import entering

controller = partial(Check, "Train Controller")
driver = partial(Check, "Driver")
worker = partial(Check, "Qualified Worker")

_WITH_PAPERS = (Authority.TICKET, Authority.STAFF, Authority.HALF)


def signaller(section: SectionView, end: str, text: str, clause: str = "", name: str = "") -> Check:
    return Check(f"Signaller at {section.name(end)}", text, clause, name, at_an_end=True)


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
                text = f"With the block ahead clear, tell {movement.train} to go."
                yield signaller(section, movement.origin, text, clause)
            yield entering(section, movement.train)
        case act.Arrive() if movement:
            yield from _arriving(section, movement)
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
        question = questions.either(
            "What is in the first block?",
            "Nothing, and the far end is holding its trains",
            "A train",
            "Wait until it is reported clear.",
        )
        yield at_entry("The first block is clear, and the far end is holding its trains.").asking(
            question
        )
    if authority not in _WITH_PAPERS:
        return
    item = token_shown(section, order)
    token, shown = section.token_name(item), number("2", "2", "3", "4")
    secured = "" if item == STAFF else ", saying where the other half is secured"
    warning = " and a Worksite Warning" if len(section.current.worksites) > 2 else ""
    paperwork = f"Make out the notice{warning}{secured}, as Control prints or dictates it."
    yield at_entry(paperwork, number("1", "1", "3", "4"))
    if section.current.working is Working.ENDING:
        yield at_entry(
            "Be sure that this driver saw the pilot staff, and saw it parted.", shown, "sighted"
        )
    elif item != STAFF:
        yield at_entry("Show the driver the Introduction form.", shown, "introduction-shown")
    if authority is Authority.TICKET:
        yield at_entry(f"Show the driver {token} itself.", shown, "sighted")
    text = f"Has read the markings on {token}: {section.markings(item)}."
    yield driver(text, number("5", "5", "5", "6"), "correct-token").asking(
        questions.token_seen(section, item)
    )


def _handing_over(section: SectionView, movement: Movement) -> Iterator[Check]:
    number = partial(_clause, section, movement.authority)
    carried = section.carried_by(movement.train)
    given = section.token_name(carried[0]) if carried else "the ticket"
    clause = number("2", "3" if carried else "2", "3", "4")
    yield signaller(section, movement.origin, f"Give the driver the notice and {given}.", clause)
    if section.current.working is Working.ONE_WAY and not carried:
        text = "Check the assurances on the Introduction and the notice, and the section named."
        yield driver(text, "ANPR 726 one-way 4, 5")
    else:
        yield driver(
            f"Check that the notice and {given} are for this section.", number("5", "5", "5", "6")
        )


def _arriving(section: SectionView, movement: Movement) -> Iterator[Check]:
    """What it has handed in is asked openly, so no step here may say what that should be."""
    number = partial(_clause, section, movement.authority)
    at_exit = partial(signaller, section, movement.destination)
    if movement.authority in _WITH_PAPERS:
        yield driver("Hand the Signaller what you travelled on.", number("6", "6", "6", "7"))
    if movement.authority in (Authority.TICKET, Authority.STAFF):
        yield at_exit("Mark a ticket FULFILLED, or keep a staff safe.", number("7", "7", "", ""))
    yield at_exit(
        f"Tell {section.name(movement.origin)} of the arrival.", number("8", "8", "6", "7")
    )
    arrived = at_exit(
        f"Reports {movement.train} arrived complete.", number("8", "8", "6", "7"), "complete"
    )
    yield arrived.asking(questions.train_complete(section, movement.train))
    if movement.authority is Authority.HALF and section.current.working is Working.ENDING:
        yield at_exit("Check the signal number and place on a half-staff.", "ANPR 726 ending 8")
        yield at_exit("Tell the Train Controller what has been received.", "ANPR 726 ending 9")


def _working(section: SectionView, action: act.Introduce | act.EndWorking) -> Iterator[Check]:
    if isinstance(action, act.Introduce):
        for fact, question in _assurances(section):
            assured = controller(
                f"You are assured that {fact}.", "ANPR 726 authorising 3", "assurances"
            )
            yield assured._replace(spoken=f"{capitalised(fact)}.").asking(question)
        yield controller(
            "The Introduction form is made out.", "ANPR 726 authorising 4", automatic=True
        )
        text = "Give the Introduction’s details to the Signallers at both ends."
        yield controller(text, "ANPR 726 authorising 5", "issued-to-both-ends")
        yield controller(
            "The starting time goes in the record.", "ANPR 726 authorising 8", automatic=True
        )
        return
    empty = controller(
        "Both Signallers assure you that the section is empty.", "ANPR 726 ending 10"
    )
    yield empty._replace(spoken="The section is empty.").asking(questions.section_empty())
    text = "Tell both Signallers to have the half-staffs locked up and the signals tested."
    yield controller(text, "ANPR 726 ending 10")
    text = "The Introduction is marked FULFILLED, and the finishing time goes in the record."
    yield controller(text, "ANPR 726 ending 11, 12", automatic=True)


def _assurances(section: SectionView) -> Iterator[tuple[str, Question]]:
    either, layout = questions.either, section.layout
    yield "the section is clear", questions.section_empty()
    yield (
        "no authority is open",
        either(
            "Who holds an authority to enter?",
            "Nobody",
            "A driver or a work party does",
            "It must be used or cancelled first.",
        ),
    )
    signals = listed([layout.end(end).signal for end in layout.ends])
    yield (
        "the signals are at STOP",
        either(
            f"What do signals {signals} show?",
            "Both are at Stop",
            "One shows Proceed",
            "It could let a train in. Have it put to Stop first.",
        ),
    )
    if section.current.worksites:
        yield (
            "worksites have been told",
            either(
                "Which worksites have been told?",
                "Every one",
                "Some have not been reached",
                "Trains will come that they do not expect. Reach them first.",
            ),
        )
    if layout.detail.level_crossings:
        failed = any(each.kind is Hazard.CROSSING for each in section.current.conditions)
        yield (
            "level crossings are provided for",
            either(
                "How are the level crossings protected?",
                "Each is working, is guarded, or has every train stop before it"
                if failed
                else "Each is working, or is guarded",
                "One is not",
                "Have it protected first.",
            ),
        )


def _halves(section: SectionView, action: act.Action) -> Iterator[Check]:
    ending, end = section.current.working is Working.ENDING, place_of(action)
    at_end, far = partial(signaller, section, end), section.name(section.layout.other_end(end))
    signal = f"signal {section.layout.end(end).signal}"

    def marked(check: Callable[..., Check], item: TokenId, clause: str) -> Check:
        text = f"Reads the markings as {section.markings(item)}."
        return check(text, clause, "correct-token").asking(questions.which_token(section, item))

    match action:
        case act.Withdraw():
            yield at_end("Send a Qualified Worker for the half-staff.", "ANPR 726 getting 1")
            text = f"Go to t{lock_description(section, end)[1:]}, and take the half-staff out."
            yield worker(text, "ANPR 726 getting 2, 3")
            yield marked(worker, half_of(end), "ANPR 726 getting 4")
            stop = worker(
                f"Sees {signal}, and any other into the section, at STOP.",
                "ANPR 726 getting 5",
                "signals-at-stop",
            )
            yield stop.asking(questions.signal_aspect(signal, at_stop=True))
        case act.Secure():
            clause = "ANPR 726 ending 3, 4" if ending else "ANPR 726 authorising 2"
            question = questions.either(
                "Where is the half-staff now?",
                "Locked away, out of use",
                "Still to hand",
                "It could be given to a driver. Have it locked away.",
            )
            yield at_end("Has locked the half-staff away out of use.", clause).asking(question)
            if ending:
                yield at_end("Write in your own record that it is out of use.", clause)
            else:
                yield at_end(f"Tell {far} that it is secured.", clause)
        case act.Release():
            yield controller(f"Tell {far} that this half-staff will no longer be secured.")
        case act.Send() if token := section.token(action.item):
            at_an_end = token.place in section.layout.ends
            sender = partial(
                signaller,
                section,
                token.place if at_an_end else section.layout.other_end(action.to),
            )
            clause = "ANPR 726 ending 3" if ending else "ANPR 726 joining 2"
            if ending:
                text = "Be sure that the section is empty before you allow it."
                yield controller(text, "ANPR 726 ending 2")
            yield sender("Has checked that the section is empty.", clause).asking(
                questions.section_empty()
            )
            yield sender(f"Have it taken to the Signaller at {section.name(action.to)}.", clause)
        case act.Receive() if token := section.token(action.item):
            receiver = partial(signaller, section, token.bound_for)
            yield marked(receiver, token.item, "ANPR 726 ending 8, 9" if ending else "")
        case act.Join():
            yield at_end("Join the halves, and tell the Train Controller.", "ANPR 726 joining 7, 8")
            yield marked(at_end, STAFF, "ANPR 726 joining 7")
            yield controller(
                "The time of joining goes in the record.", "ANPR 726 joining 9", automatic=True
            )
        case act.Separate():
            yield at_end(
                "If a half is to go by road, see first that the section is empty.",
                "ANPR 726 ending 3",
            )
            text = "If a train is to take a half, show its driver the whole pilot staff."
            yield at_end(text, "ANPR 726 ending 4")
            yield at_end("Part the pilot staff, where that driver can see.", "ANPR 726 ending 3, 4")
        case act.Replace():
            yield at_end("Have the half-staff locked in again.", "ANPR 726 ending 13")
            yield marked(at_end, half_of(end), "ANPR 726 ending 13")
        case act.TestSignals():
            tried = at_end(
                f"Has tried {signal} and the others affected, and they work.",
                "ANPR 726 ending 14",
                "signals-work",
            )
            yield tried.asking(questions.signal_tested(signal))
            text = "When normal working resumes, write the time in your own record."
            yield at_end(text, "ANPR 726 ending 15")
