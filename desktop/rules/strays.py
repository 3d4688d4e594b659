"""Bad news about where a train is. It is never refused (G10)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.assistance import speak_directly
from desktop.rules.book import Decision, Handlers
from desktop.rules.movements import close, outdate_unused
from desktop.rules.refusal import Refusal
from desktop.rules.state import Token, Whereabouts
from desktop.rules.view import SectionView


def report_unauthorised(section: SectionView, report: act.TrainAction) -> Decision:
    train = report.train
    why = f"{train} has been reported without authority since"
    yield from outdate_unused(section, why)
    for stray in (train, *_gone_to_help(section, train)):
        if movement := section.movement(stray):
            yield from close(movement, fulfilled=False)
        yield ev.StrayReported(stray)
    match section.state.movement_of(train):
        case (elsewhere, movement) if elsewhere != section.plan.id and not movement.departed:
            yield ev.MovementOutdated(train, why, elsewhere)
    yield from speak_directly(section, "a train has moved without authority")


def withdraw_arrival(section: SectionView, report: act.WithdrawArrival) -> Decision:
    arrival = section.state.last_known(report.train).arrival
    if arrival is None or arrival.section != section.plan.id:
        raise Refusal(
            "G10",
            f"The last report of {report.train} was not an arrival from {section.plan.title}.",
            "If it may be in the section, report it as there without authority.",
        )
    yield ev.ArrivalWithdrawn(report.train)
    for item in arrival.brought:
        if section.lies_at(item, arrival.place):
            yield ev.TokenMoved(Token(item, Whereabouts.WITH_TRAIN, train=report.train))
    yield from report_unauthorised(section, report)


def _gone_to_help(section: SectionView, train: str) -> list[str]:
    """The assistants that went in relying on `train` to stay where it was."""
    movement = section.movement(train)
    if movement and movement.assisting:
        party = section.assistants_of(movement.assisting)
        helpers = party[party.index(movement) + 1 :]
    else:
        helpers = section.assistants_of(train)
    return [helper.train for helper in helpers if helper.departed]


HANDLERS: Handlers = {
    act.ReportUnauthorised: report_unauthorised,
    act.WithdrawArrival: withdraw_arrival,
}
