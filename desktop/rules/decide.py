"""The one way in: an action and the state give events, or a refusal."""

from desktop.rules.actions import Action, Annul, Authorise, Retime, TakeStep, TakeStock, TrainAction
from desktop.rules.book import Decision, Handlers
from desktop.rules.books import BOOKS
from desktop.rules.common import (
    arrivals,
    assistance,
    boundaries,
    changes,
    conditions,
    failures,
    movements,
    relief,
    returns,
    strays,
    tokens,
    trains,
    warnings,
    work_on_track,
)
from desktop.rules.common.authorities import authorise
from desktop.rules.common.closed_stations import newly_in_the_way
from desktop.rules.common.guards import require_named, require_no_doubt
from desktop.rules.events import Event
from desktop.rules.naming import named_as_known
from desktop.rules.out_of_use import FIND_THEIR_OWN_TRACK, on_its_track
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, State
from desktop.rules.view import SectionView
from desktop.rules.wrong import doubts, renaming
from desktop.rules.wrong.annulment import Past, annul, retime
from desktop.rules.wrong.breaches import breach, can_be_taken
from desktop.rules.wrong.stock_stations import take_stock_of_the_track


def _take_step(_: SectionView, step: TakeStep) -> Decision:
    require_named(step.title, "step")
    return ()


_IN_EVERY_BOOK: Handlers = {
    **trains.HANDLERS,
    **changes.HANDLERS,
    **movements.HANDLERS,
    **boundaries.HANDLERS,
    **arrivals.HANDLERS,
    **returns.HANDLERS,
    **failures.HANDLERS,
    **assistance.HANDLERS,
    **strays.HANDLERS,
    **tokens.HANDLERS,
    **work_on_track.HANDLERS,
    **conditions.HANDLERS,
    **warnings.HANDLERS,
    **relief.HANDLERS,
    **doubts.HANDLERS,
    **renaming.HANDLERS,
    TakeStep: _take_step,
}

CONFIRMATIONS = {
    "acknowledged": "the driver has acknowledged the cancellation",
    "assurances": "every assurance has been given",
    "both-ends": "both ends have been asked",
    "checked": "the person concerned says that it did not happen",
    "communication": "the handsignaller can be reached",
    "complete": "the train is complete",
    "correct": "the read-back was correct",
    "correct-token": "the token is the right one for the section",
    "crew-advised": "the crew has been advised of Pilot Key Working",
    "danger-ahead": "the obstruction is ahead of the train",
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
    "checked": "If they have acted on it, it has happened, and the entry stands.",
    "danger-ahead": "If it may be behind, keep the train where it is.",
    "in-clear": "It holds the section until it is.",
    "signal-at-proceed": "If the signal will not clear, report it failed.",
    "signals-work": "If they do not, report the signal failed.",
}


def decide(state: State, action: Action, past: Past | None = None) -> tuple[Event, ...] | Refusal:
    """`past` is the entry that an `annul` or a `retime` is about, if there is one."""
    if state.network.layout(action.section) is None:
        return Refusal("G0", f"There is no section {action.section}.")
    try:
        section = SectionView(state, action.section)
        events = tuple(_judge(section, named_as_known(state, action), past))
        require_every_confirmation(action)
    except Refusal as refusal:
        return overruled(state, action, refusal.with_traceback(None))
    return (*events, *newly_in_the_way(section, events))


def overruled(state: State, action: Action, refusal: Refusal) -> tuple[Event, ...] | Refusal:
    """What follows from a refusal: nothing, unless the action has really been done (D1)."""
    if not (action.really and can_be_taken(state.network, action)):
        return refusal
    return tuple(breach(SectionView(state, action.section), named_as_known(state, action), refusal))


def actions_in(section: SectionView) -> list[type[Action]]:
    own = BOOKS[section.book.name].handlers
    return [Authorise, *_IN_EVERY_BOOK, TakeStock, Annul, Retime, *own]


def authorities_in(section: SectionView) -> list[Authority]:
    return list(BOOKS[section.book.name].authorities)


def _judge(section: SectionView, action: Action, past: Past | None = None) -> Decision:
    if not (section.in_use or isinstance(action, FIND_THEIR_OWN_TRACK)):
        return on_its_track(section, action, _judge)
    book = BOOKS[section.book.name]
    if isinstance(action, TrainAction):
        require_named(action.train, "train")
    if isinstance(action, doubts.GRANTS):
        require_no_doubt(section)
    match action:
        case Authorise():
            return authorise(section, action, book)
        case TakeStock():
            return take_stock_of_the_track(section, action, book)
        case Annul():
            return annul(section, action, past)
        case Retime():
            return retime(section, action, past)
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
