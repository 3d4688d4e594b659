"""What signallers, drivers, handsignallers and shunters say when all is well."""

from collections.abc import Iterator

from desktop.desk.situation import Situation
from desktop.desk.wording import conditions
from desktop.desk.wording.read_back import terms
from desktop.desk.wording.speaker import speaker
from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.common.briefing import briefing
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.books import wizards_of
from desktop.workflows.checks import Check
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Page


def caller(section: SectionView, action: act.Action) -> str:
    """Whoever the wizard says is asked, so that no answer is wanted of someone who never called."""
    roles = (each.role for each in _questions(section, action) if each.at_an_end)
    return next(roles, speaker(section, action))


def report(situation: Situation, action: act.Action) -> str:
    """A call that comes by itself, because something has happened on the ground."""
    section = situation.view(action.section)
    name = section.name
    movement = section.movement(train_of(action))
    match action:
        case act.ReadBack(train) if movement:
            return f"{train} reading back. {' '.join(terms(situation, section, movement))}"
        case act.Depart(train) if movement:
            return f"{train} is leaving {name(movement.origin)} now, and entering the section."
        case act.Pass(train, at) if section.post(at):
            return (
                "Block ahead was clear, so I lifted the detonators and gave PROCEED. "
                f"{train} is complete beyond me, tail marker seen."
            )
        case act.Pass(train, at):
            return f"{name(at)} showed Proceed, and the whole of {train} is beyond it."
        case act.Arrive():
            return arrival(section, action, whole=True)
        case act.Recover(train, at) if movement:
            return (
                f"{train} has brought {movement.assisting} out at {name(at)}, complete. "
                "Nothing is left behind."
            )
        case act.Receive(item):
            return f"I have {section.token_name(item)}, {_markings(section, item)}."
    return ""


def arrival(section: SectionView, arrive: act.Arrive, *, whole: bool) -> str:
    train, movement = arrive.train, section.movement(arrive.train)
    at = section.name(arrive.at or (movement.destination if movement else ""))
    handed = listed([section.token_name(item) for item in section.carried_by(train)])
    on_paper = movement and movement.on_paper_ticket
    given = handed or (f"only its {section.words.paper}" if on_paper else "no token")
    if whole:
        return f"{train} has arrived complete at {at}, with {given}. The tail marker is on."
    return f"{train} has arrived at {at}, with {given}. I can see no tail marker."


def at_the_signal(section: SectionView, order: act.Authorise, aspect: str) -> str:
    understood = (f"Understood: {each}" for each in _warnings(section, order))
    return " ".join([f"Signal {section.signal_at(order.origin)} shows {aspect}.", *understood])


def reply(section: SectionView, action: act.Action) -> str:
    """An answer to the questions that a wizard's page asks; nothing if it asks none."""
    if isinstance(action, act.Authorise) and action.authority is Authority.SIGNAL:
        return at_the_signal(section, action, "Proceed")
    own = _own_words(section, action)
    return own or " ".join(each.spoken or each.text for each in _questions(section, action))


def _questions(section: SectionView, action: act.Action) -> list[Check]:
    return [each for each in checks_on(section, Page("", "", action)) if each.question]


def _warnings(section: SectionView, order: act.Authorise) -> Iterator[str]:
    journey = Movement(
        order.train, order.origin, section.layout.other_end(order.origin), order.authority
    )
    brief = briefing(section, journey)
    return (conditions.sentence(section, each, brief.start) for each in brief.conditions)


def _own_words(section: SectionView, action: act.Action) -> str:
    match action:
        case act.Withdraw(at, item):
            item = item or half_of(at)
            shunter = " Yard shunter, on 020 7946 0000."
            signals = f" Signal {section.layout.end(at).signal} is at Stop." if at else shunter
            return (
                f"{capitalised(section.token_name(item))} is out, "
                f"{_markings(section, item)}.{signals}"
            )
        case act.Replace(at, item):
            item = item or half_of(at)
            return (
                f"{capitalised(section.token_name(item))} is back in its {section.words.lock}, "
                f"{_markings(section, item)}."
            )
        case act.Authorise():
            return _offered_authority(section, action)
        case act.Secure():
            return "My half-staff is locked away out of use, and I have told the other end."
        case act.Join():
            return f"The halves are joined, {_markings(section, STAFF)}."
        case act.TestSignals(at):
            return (
                f"Signal {section.layout.end(at).signal} clears and returns to Stop as it should."
            )
        case act.Cancel(train):
            return f"Understood: the authority is cancelled, and {train} is not moving."
        case act.Restrain(train):
            return f"Reading back: {train} must not depart until you lift this restraint."
        case act.AwaitPost(at):
            return (
                "Both ends have the line empty, and will let nothing in. "
                f"A handsignaller has been briefed, and is going to {section.name(at)}."
            )
        case act.EstablishPost():
            return (
                "Relief handsignaller here, on 0491 570 006. "
                "I am in place, in touch with both sides, and have a clear view. "
                "My WARNING signs are out."
            )
        case act.TellPost(_, next_from):
            return f"The next is from {section.name(next_from)}. My detonators now face that way."
        case act.RemovePost():
            return "Detonators and signs are all taken up."
    return ""


def _offered_authority(section: SectionView, order: act.Authorise) -> str:
    if order.authority is Authority.ASSIST:
        return (
            "The failed train’s driver says it is secured and will not move. "
            "I will go in at caution."
        )
    if order.authority not in (Authority.TICKET, Authority.STAFF, Authority.HALF):
        return ""
    return wizards_of(section).driver_says(section, order)


def _markings(section: SectionView, item: TokenId) -> str:
    return f"marked {section.markings(item) if section.book.has_halves else section.layout.title}"
