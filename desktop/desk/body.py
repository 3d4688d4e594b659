"""What an entry's body holds. All of it is stored for ever: no name changes its meaning."""

from datetime import date, datetime
from enum import StrEnum
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec import field

from desktop.desk.form import Form
from desktop.desk.own_blank import OwnBlank
from desktop.railway.line import Value
from desktop.railway.network import Network
from desktop.railway.timetable.timetable import BookedTrain, Timetable
from desktop.railway.tokens import TokenId
from desktop.record.entry import Entry
from desktop.rules.events import Event
from desktop.rules.hazards import Condition
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef


class EntryKind(StrEnum):
    """The desk's own kinds of entry. An action that is accepted has its `do` as its kind."""

    REFUSED = "refused"
    NOTE = "note"
    CORRECTION = "correction"
    HANDOVER = "handover"
    TAKE_CHARGE = "take-charge"
    GIVE_UP_CHARGE = "give-up-charge"
    SIGN_IN = "sign-in"
    SIGN_IN_FAILED = "sign-in-failed"
    SIGN_OUT = "sign-out"
    ENROL = "enrol"
    ABANDON = "abandon"
    REVISE_NETWORK = "revise-network"
    REMINDERS = "reminders"
    TIMETABLE = "timetable"
    AMEND_TIMETABLE = "amend-timetable"
    OWN_BLANK = "own-blank"
    DELIVERY = "delivery"
    RECEIPT = "receipt"
    BROKEN_OFF = "dictation-broken-off"
    COMPETENCE = "competence"
    BREACH = "breach"
    OPEN = "open"
    MOVED = "moved"
    TAKEN_UP = "taken-up"
    OPEN_DAY = "open-day"
    CLOSE_DAY = "close-day"


class Role(StrEnum):
    CONTROLLER = "controller"
    SUPERVISOR = "supervisor"
    OBSERVER = "observer"
    RETIRED = "retired"


class Person(Value, frozen=True):
    name: str
    role: Role
    credential: str = ""
    """The fingerprint of the password's hash."""


class Step(Value, frozen=True):
    """One step of a rule book's procedure, as a wizard put it and as it was answered."""

    role: str
    text: str
    clause: str = ""
    confirmed: bool = True
    asked: bool = True
    """Otherwise it was shown as part of the script, and nobody was asked about it."""
    heard: str = ""

    def __str__(self) -> str:
        clause = f" [{self.clause}]" if self.clause else ""
        answer = f" {'Yes' if self.confirmed else 'NO'}" if self.asked else " (script)"
        heard = f". Heard: {self.heard}" if self.heard else ""
        return f"{self.role}: {self.text}{clause}{answer}{heard}"


class Underway(Value, frozen=True):
    """A procedure that has been begun, with all that its wizard needs to carry on."""

    procedure: str
    title: str
    answers: dict[str, str] = field(default_factory=dict)
    pages_done: tuple[str, ...] = ()
    ends_with: tuple[str, ...] = ()
    """The actions that finish it or make it pointless, whichever wizard they come from."""


class LastTrain(Value, frozen=True):
    train: str
    at: str
    when: datetime


class Holder(Value, frozen=True):
    name: str = ""
    train: str = ""
    """Instead, if the token stays on its locomotive."""

    def __str__(self) -> str:
        return self.name or f"the driver of {self.train}"


class Upkeep(Value, frozen=True):
    """Of a condition, a worksite or a possession."""

    since: datetime
    contact: str
    """Who reported it or is in charge of it, with their phone number."""
    due: datetime | None = None
    """When it is to be reviewed, or is expected to finish."""


class Undelivered(Value, frozen=True):
    """An authority's forms that its driver has not yet said that they have."""

    forms: tuple[FormRef, ...]
    issued: datetime
    sent: tuple[FormRef, ...] = ()
    """Those that have been printed or saved."""
    broken_off: bool = False


class SectionNotes(Value, frozen=True):
    """What the desk remembers about a section, though no rule depends on it."""

    underway: tuple[Underway, ...] = ()
    last_train: LastTrain | None = None
    working_since: datetime | None = None
    tokens_moved: dict[TokenId, datetime] = field(default_factory=dict)
    holders: dict[TokenId, Holder] = field(default_factory=dict)
    """Who has each token that is neither locked in nor on a train, if they were named."""
    instructions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What each train was told besides its authority, until it has read that back."""
    facing_points: dict[str, str] = field(default_factory=dict)
    """Those on each train's last authority, until it departs: a new one must repeat them."""
    upkeep: dict[str, Upkeep] = field(default_factory=dict)
    """By each one's `Danger`, as text."""
    known_to: dict[str, tuple[Condition, ...]] = field(default_factory=dict)
    """What was on the line when each of the latest trains last went in, oldest first."""
    serials: dict[str, int] = field(default_factory=dict)
    """The number of the last ticket that the stationmaster at each end wrote."""
    latest_ticket: FormRef | None = None
    """The record's form for the last of those."""
    missing_tickets: tuple[str, ...] = ()
    """A sentence for each gap in those numbers that nobody has explained."""
    undelivered: dict[str, Undelivered] = field(default_factory=dict)
    """By train, for as long as its authority stands."""
    left_in: str = ""
    """Where the worker who has a token was told to leave it."""


class Correction(Value, frozen=True):
    entry: int
    text: str
    by: str
    when: str
    form: FormRef | None = None
    item: str = ""


class Amendment(Value, frozen=True):
    """How one train runs on one day. With no `train`, it is cancelled."""

    train: BookedTrain | None = None
    late: int = 0
    said: datetime | None = None
    """When. Only the ledger fills it in."""


class Refused(Value, frozen=True):
    rule: str
    message: str
    remedy: str = ""

    def as_refusal(self) -> Refusal:
        return Refusal(self.rule, self.message, self.remedy)


# Events of the desk's own, which change nothing on the railway.


class RecordOpened(Event, frozen=True):
    live: bool
    network: Network


class RecordMoved(Event, frozen=True):
    """The seal on a live record. While it is the newest entry, no desk adds another."""

    to: str


class RecordTakenUp(Event, frozen=True):
    pass


class NetworkRevised(Event, frozen=True):
    network: Network


class HaltsDeclared(Event, frozen=True):
    """It stops an older desk, which would take each halt for the end of a section."""


class LocalWorkingDeclared(Event, frozen=True):
    """It stops an older desk, which would pass over local instructions, or booked closures."""


def declaring(network: Network) -> tuple[Event, ...]:
    """What must go in an entry beside a network."""
    places = [place for line in network.lines for place in line.places]
    details = (detail for line in network.lines for detail in line.details)
    declared: list[Event] = [HaltsDeclared()] if any(place.halt for place in places) else []
    if any(each.instructions for each in places) or any(each.instructions for each in details):
        declared.append(LocalWorkingDeclared())
    return tuple(declared)


class BlankAdopted(Event, frozen=True):
    form: str
    """The key of its `FormDesign`."""
    blank: OwnBlank | None = None
    """None to go back to Pilotstaff's own."""


class TimetableAdopted(Event, frozen=True):
    timetable: Timetable
    day: date
    daily: bool
    """It goes on applying to later days, until another does."""


class TimetableAmended(Event, frozen=True):
    day: date
    id: str
    amendment: Amendment


class PersonEnrolled(Event, frozen=True):
    person: Person


class Competence(Value, frozen=True):
    assessor: str
    until: date
    """The last day on which it holds."""


class CompetenceRecorded(Event, frozen=True):
    name: str
    competence: Competence


class SignInFailed(Event, frozen=True):
    name: str


class SignedIn(Event, frozen=True):
    name: str


class ChargePassed(Event, frozen=True):
    lines: tuple[str, ...]
    to: str
    """Nobody, if they have been given up."""


class ProcedureAdvanced(Event, frozen=True):
    underway: Underway


class ProcedureEnded(Event, frozen=True):
    procedure: str


class EntryCorrected(Event, frozen=True):
    correction: Correction


class EntryAnnulled(Event, frozen=True):
    entry: int
    undone: bool
    """Otherwise it was too late, and its effects have stayed."""


class EntryRetimed(Event, frozen=True):
    entry: int
    to: datetime


class NumberCorrected(Event, frozen=True):
    train: str
    to: str
    since: int
    """The first entry that can be about this train, and not an earlier one of that number."""


class LedgerAmended(Event, frozen=True):
    """The desk's books as they would be, had an entry been right. None takes a key out."""

    notes: dict[str, SectionNotes | None]
    reported: dict[str, datetime | None]
    left: dict[str, datetime | None]
    timeline: dict[str, dict[str, int] | None]


if TYPE_CHECKING:
    AnyEvent = Event
else:
    AnyEvent = reduce(or_, Event.__subclasses__())


class FromPaper(Value, frozen=True):
    numbers: tuple[str, ...] = ()
    """Those on the forms that were written by hand."""


class Body(Value, frozen=True):
    action: dict[str, Any] = field(default_factory=dict)
    """What was asked, as a drill would write it. Replay never reads it."""
    events: tuple[AnyEvent, ...] = ()
    forms: tuple[Form, ...] = ()
    steps: tuple[Step, ...] = ()
    refused: Refused | None = None
    paper: FromPaper | None = None


_decoder = msgspec.json.Decoder(Body)


def body_of(entry: Entry) -> Body:
    return _decoder.decode(entry.body)


def is_a_catch(body: Body) -> bool:
    """A question was answered in a way that stopped the step."""
    denied = bool(body.refused and body.action.get("unconfirmed"))
    return denied or any(not step.confirmed for step in body.steps)


def moved_to(newest: Entry) -> str:
    """Where the record has gone, if its newest entry is a seal."""
    events = body_of(newest).events if newest.kind == EntryKind.MOVED else ()
    return next((each.to for each in events if isinstance(each, RecordMoved)), "")
