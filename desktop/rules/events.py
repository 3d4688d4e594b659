"""What happened. These are stored for ever: a name or field never changes its meaning."""

from msgspec import Struct

from desktop.rules.state import FormRef, Movement, Post, Token, Working, Worksite


class Event(Struct, frozen=True, omit_defaults=True, tag=True, tag_field="event"):
    """Something that happened in the section of the action that caused it."""


class TokenMoved(Event, frozen=True):
    token: Token


class HalvesJoined(Event, frozen=True):
    at: str


class StaffSeparated(Event, frozen=True):
    at: str


class TokenRenewed(Event, frozen=True):
    item: str


class OriginalRetired(Event, frozen=True):
    item: str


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


class TrainFailed(Event, frozen=True):
    train: str
    divided: bool = False


class MovementEnded(Event, frozen=True):
    train: str


class TrainArrived(Event, frozen=True):
    train: str
    at: str
    brought: tuple[str, ...] = ()
    unreported: tuple[str, ...] = ()
    """Block posts that never reported it."""
    in_doubt: bool = False
    """Another report still puts it in some other section."""


class ArrivalWithdrawn(Event, frozen=True):
    train: str


class StrayReported(Event, frozen=True):
    train: str


class StrayCleared(Event, frozen=True):
    train: str


class TrainPlaced(Event, frozen=True):
    train: str
    at: str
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


class PostRemoved(Event, frozen=True):
    site: str


class WorksiteAdded(Event, frozen=True):
    worksite: Worksite


class WorksiteRemoved(Event, frozen=True):
    name: str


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
