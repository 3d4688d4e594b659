"""What happened. These are stored for ever: a name or field never changes its meaning.

An older desk ignores a field that it does not know, but refuses an event that it does not know.
So anything new that bears on safety is a new event, never a new field of an old one.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from msgspec import Struct

from desktop.railway.tokens import TokenId
from desktop.rules.hazards import Condition, Danger, Worksite
from desktop.rules.state import (
    Doubt,
    Duty,
    FormRef,
    Movement,
    Part,
    Post,
    SectionState,
    Stray,
    Token,
    Train,
    UnexpectedToken,
    Working,
)


class Event(Struct, frozen=True, omit_defaults=True, tag=True, tag_field="event"):
    """Something that happened in the section of the action that caused it."""


class TokenMoved(Event, frozen=True):
    token: Token


class HalvesJoined(Event, frozen=True):
    at: str


class StaffSeparated(Event, frozen=True):
    at: str


class TokenRenewed(Event, frozen=True):
    item: TokenId


class OriginalRetired(Event, frozen=True):
    item: TokenId


class TokenUnexpected(Event, frozen=True):
    token: UnexpectedToken


class WorkingChanged(Event, frozen=True):
    working: Working
    entry: str = ""
    introduction: FormRef | None = None


class SignalFailed(Event, frozen=True):
    at: str


class SignalRepaired(Event, frozen=True):
    at: str


class TestFellDue(Event, frozen=True):
    at: str


class SignalsTested(Event, frozen=True):
    at: str


class ContactCutOut(Event, frozen=True):
    at: str


class ContactRestored(Event, frozen=True):
    at: str


class MovementAuthorised(Event, frozen=True):
    movement: Movement


class MovementOutdated(Event, frozen=True):
    train: str
    why: str
    elsewhere: str = ""
    """The movement's section, if it is not the action's."""


class AuthorityReadBack(Event, frozen=True):
    train: str


class TrainDeparted(Event, frozen=True):
    train: str


class BlockEntered(Event, frozen=True):
    train: str
    at: str


class BoundaryPassed(Event, frozen=True):
    train: str
    at: str


class TailMissed(Event, frozen=True):
    train: str
    at: str


class BlocksHeld(Event, frozen=True):
    train: str
    rear: int
    head: int
    front: int


class WholeSectionHeld(Event, frozen=True):
    train: str


class SetBackAuthorised(Event, frozen=True):
    train: str


class TrainFailed(Event, frozen=True):
    train: str
    divided: bool = False


class FailureLocated(Event, frozen=True):
    train: str
    km: float


class TrainResumed(Event, frozen=True):
    train: str


class TrainFoundComplete(Event, frozen=True):
    train: str


class RearLeftBehind(Event, frozen=True):
    """The train's place in the section passes to its rear portion, which is now called `rear`."""

    train: str
    rear: str


class TrainsRecovered(Event, frozen=True):
    party: tuple[Stray, ...]


class MovementEnded(Event, frozen=True):
    train: str


class TrainArrived(Event, frozen=True):
    train: str
    at: str
    brought: tuple[TokenId, ...] = ()
    unreported: tuple[str, ...] = ()
    """Block posts that never reported it."""
    in_doubt: bool = False
    """Another report still puts it in some other section."""


class ArrivalWithdrawn(Event, frozen=True):
    train: str


class StrayReported(Event, frozen=True):
    train: str


class StrayDescribed(Event, frozen=True):
    """What was known of a train before it strayed, and still holds."""

    stray: Stray


class StrayCleared(Event, frozen=True):
    train: str


class TrainPlaced(Event, frozen=True):
    train: str
    at: str
    driver: str = ""
    phone: str = ""


class CrewNamed(Event, frozen=True):
    train: str
    driver: str = ""
    phone: str = ""


class TrainLeftBoard(Event, frozen=True):
    train: str


class TrainRestrained(Event, frozen=True):
    train: str
    form: FormRef


class RestraintLifted(Event, frozen=True):
    train: str


class PostAwaited(Event, frozen=True):
    site: str


class PostEstablished(Event, frozen=True):
    post: Post


class PostTold(Event, frozen=True):
    site: str
    next_from: str


class PostRemoved(Event, frozen=True):
    site: str


class WorksiteAdded(Event, frozen=True):
    worksite: Worksite


class WorksiteRemoved(Event, frozen=True):
    name: str


class WorksiteHasExtent(Event, frozen=True):
    """It stops an older desk, which would take the worksite for one spot."""


class ConditionSet(Event, frozen=True):
    """It takes the place of any of its kind and name."""

    condition: Condition


class ConditionRemoved(Event, frozen=True):
    danger: Danger


class PossessionSurrounds(Event, frozen=True):
    train: str


class LineBlocked(Event, frozen=True):
    reason: str


class LineUnblocked(Event, frozen=True):
    pass


class PossessionTaken(Event, frozen=True):
    holder: str


class PossessionGivenUp(Event, frozen=True):
    pass


class PilotAppointed(Event, frozen=True):
    name: str


class PilotWithdrawn(Event, frozen=True):
    pass


class DirectSpeechRequired(Event, frozen=True):
    why: str


class DirectSpeechLifted(Event, frozen=True):
    pass


class FormIssued(Event, frozen=True):
    form: FormRef


class FormClosed(Event, frozen=True):
    form: FormRef
    fulfilled: bool


class Relieved(Event, frozen=True):
    duty: Duty
    name: str
    phone: str = ""
    site: str = ""


class ReadBackRequired(Event, frozen=True):
    """Of a movement on the signal."""

    train: str


class CrewWarned(Event, frozen=True):
    train: str
    dangers: tuple[Danger, ...]


class RestraintWaived(Event, frozen=True):
    """It still holds, but the train can no longer be relied on to stand still."""

    train: str


class RuleBreached(Event, frozen=True):
    """The action was refused, and is taken because it has been done."""

    rule: str
    message: str
    remedy: str = ""


class DoubtRaised(Event, frozen=True):
    doubt: Doubt


class TokensCounted(Event, frozen=True):
    """All of the section's tokens, in place of those that the desk had."""

    tokens: tuple[Token, ...]


class FoundAbsent(Event, frozen=True):
    """The train is not in the section, though it has not arrived from it."""

    train: str


class StockTaken(Event, frozen=True):
    pass


class TrainRenamed(Event, frozen=True):
    train: str
    to: str
    sections: tuple[str, ...] = ()
    """Those that knew of it."""


class SectionsRelaid(Event, frozen=True):
    """Stations are closed or opened, so that other sections are worked over the same track."""

    closed: tuple[str, ...]
    opened: tuple[str, ...]
    replaced: tuple[str, ...]
    sections: dict[str, SectionState]
    """Those that come into use, with all that has carried over to them."""


class TrainBecame(Event, frozen=True):
    train: str
    to: str
    sections: tuple[str, ...] = ()
    """Those that have a token with it, or a doubt about it."""


class TrainCoupled(Event, frozen=True):
    train: str
    to: str
    part: Part
    sections: tuple[str, ...] = ()


class TrainDetached(Event, frozen=True):
    train: str
    to: str
    part: str
    """Its name among the train's parts; nothing if it was never a train of its own."""
    sections: tuple[str, ...] = ()


TrainChanged = TrainBecame | TrainCoupled | TrainDetached


class LeftUnwarned(Event, frozen=True):
    """Its crew has been told nothing of what is on the line."""

    train: str


class Restored(Event, frozen=True):
    """What an annulled entry had changed, as it was before. None is for what was not there."""

    sections: dict[str, SectionState | None]
    trains: dict[str, Train | None]
    gone: dict[str, Train | None]
    notices: dict[str, tuple[FormRef, ...] | None]


if TYPE_CHECKING:
    LocalEvent = Event
else:
    LocalEvent = reduce(or_, Event.__subclasses__())


class Elsewhere(Event, frozen=True):
    """An event in another section than the action's, as when a train overruns a station."""

    section: str
    happened: LocalEvent


ON_THE_RAILWAY = tuple(Event.__subclasses__())
"""The desk adds events of its own, which change nothing on the line."""


def located(section_id: str, events: Iterable[Event]) -> Iterator[tuple[str, Event]]:
    """Each event with the section that it happened in."""
    for event in events:
        if isinstance(event, Elsewhere):
            yield event.section, event.happened
        elif isinstance(event, MovementOutdated):
            yield event.elsewhere or section_id, event
        else:
            yield section_id, event
