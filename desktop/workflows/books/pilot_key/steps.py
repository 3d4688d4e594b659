"""What Brookfield Rail rule 5003 asks of each person, in our own words, by action."""

from collections.abc import Iterator
from functools import partial

from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import place_of, train_of
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.workflows.checks import Check, Reply
from desktop.workflows.common import questions
from desktop.workflows.common.steps import entering

controller = partial(Check, "Network Controller")
crew = partial(Check, "Rail Traffic Crew")
worker = partial(Check, "Crew or Competent Worker")


_LOOSE = Reply(
    "The right names, but it is not screwed home",
    "A key that is not whole is no authority. Check both halves.",
    "correct-token",
)


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    movement = section.movement(train_of(action))
    match action:
        case act.Authorise():
            yield from _authorising(section, action)
        case act.Depart() if movement:
            yield entering(section, movement.train, "Rule 5003 7")
        case act.Arrive() if movement:
            yield crew("Fulfil any written authority that you travelled on.", "Rule 5003 5.2")
            at = section.name(movement.destination)
            text = f"Reports {movement.train} arrived complete at {at}."
            yield crew(text, "Rule 5003 5.2, 7", "complete").asking(
                questions.train_complete(section, movement.train)
            )
        case _:
            yield from _keys(section, action)


def _authorising(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    if order.carry:
        in_hand = crew(f"Has {section.token_name(order.carry)} in hand.", "Rule 5003 4.1, 8")
        yield in_hand.asking(questions.token_seen(section, order.carry))
    if order.authority in (Authority.STAFF, Authority.TICKET):
        text = "Tell the crew of Pilot Key Working, unless a Special Train Notice has."
        yield controller(text, "Rule 5003 3.3", "crew-advised")
        has = (
            "Has the Pilot Key" if order.authority is Authority.STAFF else "Has seen the Pilot Key"
        )
        text = f"{has}, screwed together and marked {section.markings(STAFF)}."
        yield crew(text, "Rule 5003 3.1, 5.1, 5.2, 5.3", "correct-token").asking(
            questions.token_seen(section, STAFF, _LOOSE)
        )
    elif order.authority is Authority.APA:
        yield controller("Hold the signal at the far end at Stop.", "Rule 5003 4.1")
        yield controller("No rail traffic is in the section.", "Rule 5003 4.1").asking(
            questions.section_empty()
        )


def _keys(section: SectionView, action: act.Action) -> Iterator[Check]:
    end = place_of(action)
    signal = f"Departure Signal {section.layout.end(end).signal}"

    def engraved(item: TokenId, clause: str, *more: Reply) -> Check:
        question = questions.which_token(section, item, "Read me what is engraved on it.", *more)
        return worker(
            f"Reads the engraving as {section.markings(item)}.", clause, "correct-token"
        ).asking(question)

    match action:
        case act.Withdraw():
            kind = "male" if end == section.layout.ends[0] else "female"
            yield controller("Give permission for the key to be removed.", "Rule 5003 2, 3.2")
            yield worker(
                f"Turn the switch to OUT, and draw the {kind} half.", "Rule 5003 2.1, 4.1, 4.2"
            )
            yield engraved(half_of(end), "Rule 5003 2.1")
            stop = worker(f"Sees {signal} at Stop.", "Rule 5003 2.1", "signals-at-stop")
            yield stop.asking(questions.signal_aspect(signal, at_stop=True))
        case act.Join():
            yield worker("Screw the halves together, and report it.", "Rule 5003 4.3")
            yield engraved(STAFF, "Rule 5003 3.1, 4.3", _LOOSE)
            yield controller("Say where the key is to be left.", "Rule 5003 4.3")
            yield controller(
                "The details go in the permanent record.", "Rule 5003 9", automatic=True
            )
        case act.Send():
            yield controller(
                f"Say who takes it, and where at {section.name(action.to)} to leave it.",
                "Rule 5003 4.5",
            )
        case act.Receive():
            yield engraved(action.item, "Rule 5003 4.5")
        case act.Separate():
            yield worker("Unscrew the Pilot Key.", "Rule 5003 8")
        case act.Replace():
            yield worker("Put the half in its switch, turn it to IN, and report it.", "Rule 5003 8")
            yield engraved(half_of(end), "Rule 5003 8")
        case act.TestSignals():
            tested = controller(
                f"You have tested {signal}, and it works.", "Rule 5003 8", "signals-work"
            )
            yield tested.asking(questions.signal_tested(signal))
