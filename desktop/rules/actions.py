"""What can be asked of the desk."""

import re
from typing import ClassVar, Literal

from msgspec import Struct, field

from desktop.railway.tokens import NO_TOKEN, TokenId
from desktop.rules.state import Authority, CoupledAs, Duty


def _hyphenated(class_name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "-", class_name).lower()


class Action(
    Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="do", tag=_hyphenated
):
    do: ClassVar[str]
    """Its name in a drill, and the kind of the entry that records it."""
    confirmations: ClassVar[tuple[str, ...]] = ()

    section: str
    unconfirmed: tuple[str, ...] = ()
    """The confirmations that were answered No."""
    by: str = ""
    """Who did the work on the ground, or reported it."""
    phone: str = ""
    remarks: str = ""
    really: bool = False
    """It has been done, whatever the rules say."""

    def __init_subclass__(cls) -> None:
        cls.do = _hyphenated(cls.__name__)


class TrainAction(Action, frozen=True):
    train: str


class EndAction(Action, frozen=True):
    at: str


class TokenAction(Action, frozen=True):
    item: TokenId


# Trains


class TrainAt(TrainAction, frozen=True):
    at: str
    driver: str = ""


class NameCrew(TrainAction, frozen=True):
    driver: str = ""


class TrainGone(TrainAction, frozen=True):
    pass


class Restrain(TrainAction, frozen=True):
    confirmations = ("correct",)
    reason: str = ""


class LiftRestraint(TrainAction, frozen=True):
    behind: bool = False
    """The danger in its section is reported to be behind the train."""


class Warn(TrainAction, frozen=True):
    confirmations = ("correct",)


class Become(TrainAction, frozen=True):
    to: str = field(name="as")


class Couple(TrainAction, frozen=True):
    to: str
    role: CoupledAs = CoupledAs.SECOND_ENGINE
    holds_token: bool = False
    """Its driver holds the token, and not the driver of the train that it joins."""


class Detach(TrainAction, frozen=True):
    to: str = field(name="as")
    part: str = ""
    """By default the part that had that number, or else the last to be coupled."""


# Movements


class Authorise(TrainAction, frozen=True):
    confirmations = (
        "correct-token",
        "sighted",
        "introduction-shown",
        "crew-advised",
        "signal-at-proceed",
        "leading-locomotive",
        "failed-train-held",
    )
    origin: str = field(name="from")
    authority: Authority = field(name="with")
    to: str = ""
    carry: TokenId = NO_TOKEN
    marked: str = ""
    """The section as it is read off the token."""
    via: Literal["direct", "shunter"] = "direct"
    purpose: str = ""
    caution: str | bool = ""
    assisting: str = ""
    approved_by: str = ""
    driver: str = ""
    reason: str = ""
    facing_points: str = ""
    instructions: str = ""

    @property
    def examines_the_line(self) -> bool:
        """A drill may spell it as it likes, and taking one for an examination is the safe error."""
        return "examin" in self.purpose.casefold()


class ReadBack(TrainAction, frozen=True):
    confirmations = ("correct",)


class Depart(TrainAction, frozen=True):
    pass


class ReportDeparture(TrainAction, frozen=True):
    """A stationmaster has sent a train in, and tells control afterwards."""

    origin: str = field(name="from")
    authority: Authority = field(name="with")
    to: str = ""
    marked: str = ""
    warned: bool = False
    """The driver was told of every condition and worksite in the section."""
    serial: int | None = None
    """The number on the stationmaster's own ticket."""
    gap: Literal["", "spoiled", "new-book"] = ""
    """Why that does not follow the last one from its book, if it does not."""

    @property
    def order(self) -> Authorise:
        """The authority that was given."""
        train, origin, authority = self.train, self.origin, self.authority
        return Authorise(
            train, origin, authority, self.to, marked=self.marked, section=self.section
        )


class Cancel(TrainAction, frozen=True):
    confirmations = ("acknowledged",)
    reason: str = ""


class Proceed(TrainAction, frozen=True):
    confirmations = ("detonators-removed",)
    at: str
    at_stop: bool = False
    stood: str = ""
    """When it came to a stand at a post, as HH:MM, if it did."""


class Pass(TrainAction, frozen=True):
    confirmations = ("complete", "detonators-removed")
    at: str
    at_stop: bool = False
    tail_marker: bool = True
    next_from: str = ""
    stood: str = ""


class Arrive(TrainAction, frozen=True):
    confirmations = ("complete", "in-clear")
    at: str = ""
    handed_in: tuple[TokenId, ...] | None = None
    """If it is not given, the train has just what the desk expects."""
    portion: Literal["", "front"] = ""
    kept: bool | None = None
    """Whether the tokens stay on the locomotive, at an end with no cabinet."""


class SetBack(TrainAction, frozen=True):
    confirmations = ("danger-ahead",)
    reason: str = ""


# Trouble


class Fail(TrainAction, frozen=True):
    divided: bool = False
    km: float | None = None


class Resume(TrainAction, frozen=True):
    behind: bool = False


class FoundComplete(TrainAction, frozen=True):
    confirmations = ("complete",)


class Recover(TrainAction, frozen=True):
    confirmations = ("complete", "in-clear")
    at: str
    bringing: tuple[str, ...] | None = None
    """By default, the train that it was sent to. `4SA8 front` or `4SA8 rear` is just that part."""
    handed_in: tuple[TokenId, ...] | None = None


class ReportUnauthorised(TrainAction, frozen=True):
    beyond: tuple[str, ...] = ()


class WithdrawArrival(TrainAction, frozen=True):
    pass


class BlockLine(Action, frozen=True):
    reason: str = ""


class UnblockLine(Action, frozen=True):
    confirmations = ("line-safe",)


# Tokens


class LockAction(Action, frozen=True):
    """Names a half by its end, or a staff or ticket as the item."""

    at: str = ""
    item: TokenId = NO_TOKEN
    train: str = ""


class Withdraw(LockAction, frozen=True):
    confirmations = ("correct-token", "signals-at-stop")


class Replace(LockAction, frozen=True):
    confirmations = ("correct-token",)


class Secure(EndAction, frozen=True):
    pass


class Release(EndAction, frozen=True):
    pass


class Join(EndAction, frozen=True):
    confirmations = ("correct-token",)
    leave: str = ""
    """Where it is to be left."""


class Separate(EndAction, frozen=True):
    pass


class Send(TokenAction, frozen=True):
    to: str
    approved_by: str = ""
    leave: str = ""
    """Where it is to be left."""


class Receive(TokenAction, frozen=True):
    confirmations = ("correct-token",)


class Lose(TokenAction, frozen=True):
    damaged: bool = False


class Find(TokenAction, frozen=True):
    at: str
    renewed: bool = False


class Retire(TokenAction, frozen=True):
    pass


class CutOut(EndAction, frozen=True):
    approved_by: str = ""


# Special working


class Introduce(Action, frozen=True):
    confirmations = ("assurances", "issued-to-both-ends")
    origin: str = field(name="from")
    reason: str = ""
    entry_signaller: str = ""
    exit_signaller: str = ""


class EndWorking(Action, frozen=True):
    pass


class NotifyCrews(Action, frozen=True):
    instructions: str = ""


class AwaitPost(EndAction, frozen=True):
    """A post has been authorised, and its handsignaller is on the way."""


class EstablishPost(EndAction, frozen=True):
    confirmations = ("communication", "line-of-sight")
    origin: str = field(name="from", default="")
    first_from: str = ""
    warning_signs: bool = True


class TellPost(EndAction, frozen=True):
    next_from: str


class RecallPost(EndAction, frozen=True):
    """A post's removal has been authorised, and its handsignaller is taking it up."""


class RemovePost(EndAction, frozen=True):
    confirmations = ("protection-removed",)


class BeginManualBlock(Action, frozen=True):
    origin: str = field(name="from")
    reason: str = ""


class EndManualBlock(Action, frozen=True):
    pass


class AppointPilot(Action, frozen=True):
    name: str = ""


class WithdrawPilot(Action, frozen=True):
    pass


class Relieve(Action, frozen=True):
    duty: Duty
    name: str = ""
    at: str = ""
    """The post, for a handsignaller."""


class CloseStation(EndAction, frozen=True):
    confirmations = ("correct-token",)


class OpenStation(EndAction, frozen=True):
    confirmations = ("correct-token",)


class TakeStep(Action, frozen=True):
    """A step of a procedure that changes nothing, but belongs in the record."""

    title: str


# Signals and work on track


class FailSignal(EndAction, frozen=True):
    pass


class RepairSignal(EndAction, frozen=True):
    pass


class TestSignals(EndAction, frozen=True):
    confirmations = ("signals-work",)


class TakePossession(Action, frozen=True):
    confirmations = ("tokens-surrendered",)
    holder: str = ""
    until: str = ""
    """When it is expected to finish: `HH:MM`, or a date and time."""


class GiveUpPossession(Action, frozen=True):
    confirmations = ("tokens-surrendered",)


class AddWorksite(Action, frozen=True):
    km: float
    speed: float
    name: str = ""
    handsignaller: str = ""
    to_km: float | None = None
    landmark: str = ""
    until: str = ""


class RemoveWorksite(Action, frozen=True):
    name: str = ""


class ExtendWork(Action, frozen=True):
    until: str
    name: str = ""
    """The worksite; nothing for the possession."""


# Conditions on the line


class ConditionAction(Action, frozen=True, kw_only=True):
    name: str = ""


class NewCondition(ConditionAction, frozen=True, kw_only=True):
    reason: str = ""
    review_hours: float = 24


class AddRestriction(NewCondition, frozen=True):
    km: float
    speed: float
    landmark: str = ""
    to_km: float | None = None
    published: bool = False


class RemoveRestriction(ConditionAction, frozen=True):
    pass


class FailCrossing(NewCondition, frozen=True):
    pass


class RepairCrossing(ConditionAction, frozen=True):
    pass


class SetPoints(NewCondition, frozen=True):
    lie: str
    km: float | None = None
    speed: float | None = None
    landmark: str = ""


class ClearPoints(ConditionAction, frozen=True):
    pass


class ReviewCondition(ConditionAction, frozen=True):
    """It has been looked at, and still stands."""

    review_hours: float = 24


# When the desk is wrong


class Doubt(Action, frozen=True):
    reason: str = ""
    train: str = ""


class TakeStock(Action, frozen=True):
    confirmations = ("both-ends", "complete")
    tokens: dict[TokenId, str]
    """A place, `lock`, `secured`, `lost`, `road:` and a place, or `train:` and a train."""
    inside: tuple[str, ...] = ()
    standing: dict[str, str] = field(default_factory=dict)
    """Where each of these trains has been seen complete."""
    elsewhere: dict[str, str] = field(default_factory=dict)
    """The section that each of these is in instead."""
    gone: tuple[str, ...] = ()
    posts: tuple[str, ...] | None = None
    """Those that are manned; by default, as the desk has them."""
    denied: tuple[str, ...] = ()
    """The actions that a doubt speaks of, and that were not done after all."""
    replacement: bool = False
    """The token that might have been an original is confirmed to be the replacement."""
    closed: tuple[str, ...] | None = None
    """The stations in a long section that are closed; by default, as the desk has them."""
    tickets_found: bool = False
    """Every ticket that was missing from a stationmaster's book has been accounted for."""

    @property
    def trains(self) -> tuple[str, ...]:
        return (*self.inside, *self.standing, *self.elsewhere, *self.gone)


class EntryAction(Action, frozen=True):
    """It is about the section's latest entry of one kind. The other fields say which."""

    what: str
    train: str = ""
    at: str = ""
    item: TokenId = NO_TOKEN
    name: str = ""
    entry: int = 0
    """Its number, if it is not the latest that fits."""
    reason: str = ""


class Annul(EntryAction, frozen=True):
    confirmations = ("checked",)


class Retime(EntryAction, frozen=True, kw_only=True):
    to: str


class Rename(TrainAction, frozen=True):
    to: str


CHANGES_A_TRAIN = (Become, Couple, Detach)
WITH_FORMS = (Authorise, Introduce, Restrain, NotifyCrews)
BAD_NEWS = (
    ReportUnauthorised,
    WithdrawArrival,
    Fail,
    BlockLine,
    FailSignal,
    Lose,
    AddWorksite,
    AddRestriction,
    FailCrossing,
    SetPoints,
    Doubt,
)
MAY_NAME_A_TRAIN = (TrainAction, LockAction, EntryAction, Doubt)


def _leaves(kind: type[Action]) -> list[type[Action]]:
    return [leaf for child in kind.__subclasses__() for leaf in _leaves(child)] or [kind]


ACTIONS = {kind.do: kind for kind in _leaves(Action)}


def train_of(action: Action) -> str:
    return action.train if isinstance(action, MAY_NAME_A_TRAIN) else ""


def item_of(action: Action) -> TokenId:
    return action.item if isinstance(action, (TokenAction, LockAction, EntryAction)) else NO_TOKEN


def place_of(action: Action) -> str:
    placed = (EndAction, LockAction, TrainAt, Proceed, Pass, Arrive, Recover, Find)
    return action.at if isinstance(action, (*placed, EntryAction, Relieve)) else ""


def origin_of(action: Action) -> str:
    directed = (Authorise, ReportDeparture, Introduce, EstablishPost, BeginManualBlock)
    return action.origin if isinstance(action, directed) else ""


def authority_of(action: Action) -> Authority | None:
    return action.authority if isinstance(action, (Authorise, ReportDeparture)) else None


def km_of(action: Action) -> float | None:
    located = (Fail, AddWorksite, AddRestriction, SetPoints)
    return action.km if isinstance(action, located) else None
