"""What Brookfield Rail rule 5003 asks of each person, in our own words, by action."""

from collections.abc import Iterator
from functools import partial

from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.workflows.procedure import Check

controller = partial(Check, "Network Controller")
crew = partial(Check, "Rail Traffic Crew")
worker = partial(Check, "Crew or Competent Worker")


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    plan = section.plan
    movement = section.movement(train_of(action))
    both = f"{plan.first.place.name} and {plan.second.place.name}"
    if isinstance(action, act.Authorise) and action.carry:
        yield crew(f"Has {section.token_name(action.carry)} in hand.", "Rule 5003 4.1, 8")
    match action:
        case act.Authorise(authority=Authority.STAFF | Authority.TICKET):
            yield controller(
                "This crew was told beforehand of Pilot Key Working, "
                "by voice or by Special Train Notice.",
                "Rule 5003 3.3",
                "crew-advised",
            )
            if action.authority is Authority.TICKET:
                yield crew("Has seen the Pilot Key itself.", "Rule 5003 5.1, 5.2", "sighted")
            has = "Has the key" if action.authority is Authority.STAFF else "Finds the key"
            text = f"{has} properly screwed together, and naming {both}."
            yield crew(text, "Rule 5003 3.1, 5.1, 5.3", "correct-token")
        case act.Authorise(authority=Authority.APA):
            yield controller(
                "No rail traffic is in the section, and the far end is held at Stop.",
                "Rule 5003 4.1",
            )
        case act.Depart() if movement:
            yield crew(f"Reports {movement.train} entering the section.", "Rule 5003 7")
        case act.Arrive() if movement:
            paper = (
                f", and has fulfilled {section.authority_name(movement)}" if movement.forms else ""
            )
            text = (
                f"Reports {movement.train} arrived complete at "
                f"{section.name(movement.destination)}{paper}."
            )
            yield crew(text, "Rule 5003 5.2, 7", "complete")
        case act.Withdraw(at=end):
            kind = "male" if end == plan.ends[0] else "female"
            yield controller(
                "You have given permission for the key to be removed.", "Rule 5003 2, 3.2"
            )
            yield worker(
                f"Has turned the switch to OUT and drawn the {kind} half, "
                f"engraved “{plan.end(end).marking}”.",
                "Rule 5003 2.1, 4.1, 4.2",
                "correct-token",
            )
            text = f"Sees Departure Signal {plan.end(end).signal} at Stop."
            yield worker(text, "Rule 5003 2.1", "signals-at-stop")
        case act.Join():
            text = f"Has screwed the halves together, and reads {both} on the key."
            yield worker(text, "Rule 5003 3.1, 4.3", "correct-token")
            yield worker(
                "Has told you that Pilot Key Working is instituted, "
                "and left the key where you said.",
                "Rule 5003 4.3",
            )
            yield controller(
                "The details go in the permanent record.", "Rule 5003 9", automatic=True
            )
        case act.Send():
            yield controller(
                f"You have said who takes it, and where at {section.name(action.to)} to leave it.",
                "Rule 5003 4.5",
            )
        case act.Receive():
            yield worker(f"Has it in hand, and it names {both}.", "Rule 5003 4.5", "correct-token")
        case act.Separate():
            yield worker("Has unscrewed the Pilot Key, on your instruction.", "Rule 5003 8")
        case act.Replace(at=end):
            yield worker(
                f"Has put the half engraved “{plan.end(end).marking}” in the switch, "
                "turned it to IN, and told you.",
                "Rule 5003 8",
                "correct-token",
            )
        case act.TestSignals(at=end):
            text = f"You have tested Departure Signal {plan.end(end).signal}, and it works."
            yield controller(text, "Rule 5003 8", "signals-work")
