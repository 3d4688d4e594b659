"""The one way in: an action and the state give events, or a refusal."""

from desktop.rules.actions import Action, Authorise, TakeStep, TrainAction
from desktop.rules.book import Decision, Handlers
from desktop.rules.books import BOOKS
from desktop.rules.common import (
    arrivals,
    assistance,
    boundaries,
    failures,
    movements,
    returns,
    strays,
    tokens,
    trains,
    work_on_track,
)
from desktop.rules.common.authorities import authorise
from desktop.rules.common.guards import require_named
from desktop.rules.events import Event
from desktop.rules.naming import named_as_known
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, State
from desktop.rules.view import SectionView

_IN_EVERY_BOOK: Handlers = {
    **trains.HANDLERS,
    **movements.HANDLERS,
    **boundaries.HANDLERS,
    **arrivals.HANDLERS,
    **returns.HANDLERS,
    **failures.HANDLERS,
    **assistance.HANDLERS,
    **strays.HANDLERS,
    **tokens.HANDLERS,
    **work_on_track.HANDLERS,
    TakeStep: lambda section, step: (),
}

CONFIRMATIONS = {
    "acknowledged": "the driver has acknowledged the cancellation",
    "assurances": "every assurance has been given",
    "communication": "the handsignaller can be reached",
    "complete": "the train is complete",
    "correct": "the read-back was correct",
    "correct-token": "the token is the right one for the section",
    "crew-advised": "the crew has been advised of Pilot Key Working",
    "detonators-removed": "the detonators are off the line",
    "failed-train-held": "the failed train will not move",
    "in-clear": "the train is in clear in the siding, with the points locked behind it",
    "introduction-shown": "the driver has been shown the Introduction",
    "issued-to-both-ends": "both ends have the Introduction",
    "leading-locomotive": "the driver of the leading locomotive has the token",
    "line-of-sight": "drivers and the handsignaller can see each other",
    "line-safe": "the line is safe for trains",
    "protection-removed": "the detonators and signs have been taken up",
    "sighted": "the driver has seen the token",
    "signal-at-proceed": "the signal shows Proceed",
    "signals-at-stop": "the signals are at Stop",
    "signals-work": "the signals work correctly",
    "tokens-surrendered": "every crew has given up its token",
}

_WHAT_IS_TRUE_INSTEAD = {
    "acknowledged": "If the train has already gone, report that.",
    "complete": "If part of it may have been left behind, report it divided.",
    "in-clear": "It holds the section until it is.",
    "signal-at-proceed": "If the signal will not clear, report it failed.",
    "signals-work": "If they do not, report the signal failed.",
}


def decide(state: State, action: Action) -> tuple[Event, ...] | Refusal:
    if action.section not in state.network.sections:
        return Refusal("G0", f"There is no section {action.section}.")
    try:
        events = tuple(_judge(SectionView(state, action.section), named_as_known(state, action)))
        require_every_confirmation(action)
    except Refusal as refusal:
        return refusal.with_traceback(None)
    return events


def actions_in(section: SectionView) -> list[type[Action]]:
    return [Authorise, *_IN_EVERY_BOOK, *BOOKS[section.book.name].handlers]


def authorities_in(section: SectionView) -> list[Authority]:
    return list(BOOKS[section.book.name].authorities)


def _judge(section: SectionView, action: Action) -> Decision:
    book = BOOKS[section.book.name]
    if isinstance(action, TrainAction):
        require_named(action.train, "train")
    if isinstance(action, Authorise):
        return authorise(section, action, book)
    if handler := _IN_EVERY_BOOK.get(type(action)) or book.handlers.get(type(action)):
        return handler(section, action)
    raise Refusal("G0", f'"{action.do}" is no part of {section.words.book}.')


def require_every_confirmation(action: Action) -> None:
    for name in action.unconfirmed:
        message = f"The answer was No to “{name}”"
        if name in CONFIRMATIONS:
            message = f"It has not been confirmed that {CONFIRMATIONS[name]}."
        raise Refusal(
            "G12", message, _WHAT_IS_TRUE_INSTEAD.get(name, "Put it right, then ask again.")
        )
