"""What is known about the railway at one moment. Every value is frozen."""

from enum import StrEnum
from functools import cached_property

from msgspec import Struct, field

from desktop.railway.line import Value
from desktop.railway.network import Network
from desktop.railway.section import Section
from desktop.railway.tokens import NO_TOKEN, TokenId, half_of
from desktop.rules.hazards import Condition, Danger, Hazard, Worksite


class Whereabouts(StrEnum):
    IN_LOCK = "in-lock"
    HELD = "held"
    SECURED = "secured"
    WITH_TRAIN = "with-train"
    ON_ROAD = "on-road"
    LOST = "lost"


class Working(StrEnum):
    NORMAL = "normal"
    ONE_WAY = "one-way"
    TWO_WAY = "two-way"
    ENDING = "ending"
    MANUAL_BLOCK = "manual-block"
    PILOT_KEY = "pilot-key"


PILOT_STAFF_WORKING = (Working.ONE_WAY, Working.TWO_WAY, Working.ENDING)


class Authority(StrEnum):
    SIGNAL = "signal"
    STAFF = "staff"
    TICKET = "ticket"
    HALF = "half"
    APA = "apa"
    BLOCK = "block"
    PILOT = "pilot"
    POSSESSION = "possession"
    ASSIST = "assist"
    SPECIAL = "special"


class FormKind(StrEnum):
    INTRODUCTION = "introduction"
    NOTICE = "notice"
    TICKET = "ticket"
    WORKSITE_WARNING = "worksite-warning"
    APA = "apa"
    CAUTION_AUTHORITY = "caution-authority"
    RESTRAINT = "restraint"
    SPECIAL_TRAIN_NOTICE = "special-train-notice"
    ASSISTANCE = "assistance"
    CONDITIONS_WARNING = "conditions-warning"
    SPECIAL_AUTHORITY = "special-authority"


class Duty(StrEnum):
    """A job on the ground that is held by name."""

    HANDSIGNALLER = "handsignaller"
    PILOT = "pilot"
    HOLDER = "holder"


class FormRef(Value, frozen=True):
    kind: FormKind
    number: int

    def __str__(self) -> str:
        return f"{self.kind}-{self.number}"


SPOKEN_RESTRAINT = FormRef(FormKind.RESTRAINT, 0)
"""One that was really given though the desk refused it, and so has no form."""


class Token(Value, frozen=True):
    """A piece of metal: a half, a staff, or a ticket that is not paper."""

    item: TokenId
    whereabouts: Whereabouts
    place: str = ""
    """Where it is, or where it left from if it is on the road."""
    train: str = ""
    bound_for: str = ""
    damaged: bool = False

    @property
    def lying(self) -> bool:
        return self.whereabouts in (Whereabouts.HELD, Whereabouts.SECURED)

    def lies_at(self, place: str) -> bool:
        return self.lying and self.place == place


class Movement(Value, frozen=True):
    """One train's authority through a section. Blocks count from 0 in the order of travel."""

    train: str
    origin: str
    destination: str
    authority: Authority
    forms: tuple[FormRef, ...] = ()
    assisting: str = ""
    """The failed train that it was sent to, for as long as that is in the section."""
    read_back: bool = False
    departed: bool = False
    outdated: str = ""
    """What happened after it was issued that it takes no account of."""
    rear: int = 0
    """The block in which it was last seen complete."""
    front: int = 0
    """The furthest block that it has been let into."""
    failed: bool = False
    divided: bool = False
    head: int = 0
    """The block in which its leading end was last reported."""
    tail_missed_at: str = ""
    km: float | None = None
    """Where it stands, if it has failed and that has been reported."""
    rear_of: str = ""
    """The train that left it behind, if it is a rear portion."""
    relies_on: tuple[str, ...] = ()
    """The other trains that an assistant has been told are standing still."""
    setting_back: bool = False
    holds_all: bool = False
    """It may be anywhere in the section, whichever blocks it has been reported in."""
    cautioned: bool = False
    """It runs on the signal, but was told something besides."""
    told: frozenset[Danger] = frozenset()
    misinformed: tuple[Danger, ...] = ()
    """The conditions that it was told of, and that have been changed or removed since."""
    in_possession: bool = False
    """It has failed, and a possession has been taken round it."""
    first_since: str = ""
    """T5: the trouble after which it is the first train to go in."""

    @property
    def assistant(self) -> bool:
        return self.authority is Authority.ASSIST

    @property
    def needs_read_back(self) -> bool:
        return self.spoken and not self.read_back

    @property
    def spoken(self) -> bool:
        """G6, D6: every authority but a plain signal is read back before it is used."""
        return self.authority is not Authority.SIGNAL or self.cautioned

    @property
    def written_authority(self) -> tuple[FormRef, ...]:
        """Its forms, bar one that only warns and gives no authority."""
        return tuple(each for each in self.forms if each.kind is not FormKind.CONDITIONS_WARNING)

    @property
    def on_paper_ticket(self) -> bool:
        return self.authority is Authority.TICKET and bool(self.written_authority)

    @property
    def there_and_back(self) -> bool:
        return self.origin == self.destination and not self.assistant

    @property
    def bound_for(self) -> str:
        return self.origin if self.setting_back else self.destination


class Stray(Value, frozen=True):
    """A train that is, or may be, in the section without authority."""

    train: str
    failed: bool = False
    divided: bool = False
    km: float | None = None
    rear_of: str = ""
    moved: bool = False
    """It may have moved since it failed."""
    leads_to: str = ""
    """The end where its arrival was withdrawn. It is still ahead of the trains that followed."""
    tail_missed_at: str = ""
    told: frozenset[Danger] = frozenset()
    in_possession: bool = False
    stood_at: str = ""
    """The closed station where it stood, needing no authority, until it failed."""


Occupant = Movement | Stray


class UnexpectedToken(Value, frozen=True):
    """Something handed in by a train that was not known to have it."""

    item: TokenId
    train: str
    at: str


class Post(Value, frozen=True):
    site: str
    serves: str = ""
    """The one end whose trains it serves; nothing if it serves both."""
    first_from: str = ""
    handsignaller: str = ""
    phone: str = ""
    warning_signs: bool = False
    next_from: str = ""

    @property
    def expects(self) -> str:
        """The end that it was last told the next train would come from, if it was told."""
        return self.next_from or self.first_from


class Claim(Value, frozen=True):
    """A protection that a doubt speaks of. It stands once stock is taken, unless it is denied."""

    do: str
    """The action that gives it."""
    name: str = ""
    """The holder, the pilot or the train."""
    worksite: Worksite | None = None
    in_force: bool = False
    """The desk has it already, from an entry that was annulled too late to be undone."""
    form: FormRef | None = None
    """Which restraint that was. A later one is not denied with it."""
    condition: Condition | None = None


class Doubt(Value, frozen=True):
    """A reason not to trust the desk's picture of a section, until stock is taken."""

    reason: str
    trains: tuple[Stray, ...] = ()
    """The trains that it names, each as it would be if it were inside."""
    claim: Claim | None = None
    post: Post | None = None
    """One that is said to have been set up."""
    original: TokenId = NO_TOKEN
    """The renewed token whose original may have been handed in."""
    authority: Movement | None = None
    """One that was given to a train that had another here. It outlasts that other."""
    station: str = ""
    """One that may have been closed or opened, whatever the desk has."""


class SectionState(Value, frozen=True):
    tokens: tuple[Token, ...]
    working: Working = Working.NORMAL
    entry: str = ""
    """The end that one-way or manual block working runs from."""
    introduction: FormRef | None = None
    movements: tuple[Movement, ...] = ()
    """In the order of entry."""
    strays: tuple[Stray, ...] = ()
    failed_signals: frozenset[str] = frozenset()
    untested: frozenset[str] = frozenset()
    cut_out: frozenset[str] = frozenset()
    renewed: tuple[TokenId, ...] = ()
    """Tokens whose originals are still missing."""
    posts: tuple[Post, ...] = ()
    posts_awaited: tuple[str, ...] = ()
    """The sites where a post is being set up or removed."""
    worksites: tuple[Worksite, ...] = ()
    possession: str = ""
    pilot: str = ""
    speak_directly: str = ""
    """Why the next driver must be spoken to by the signaller and not the shunter."""
    blocked: tuple[str, ...] = ()
    """Each reason that has been given for blocking the line; an empty one is still to come."""
    unexpected: tuple[UnexpectedToken, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    conditions: tuple[Condition, ...] = ()
    own_names: tuple[tuple[Danger, str], ...] = ()
    """Of conditions that were renamed because another part of a long section had that name."""

    @classmethod
    def at_rest(cls, layout: Section) -> "SectionState":
        homes = {half_of(end): end for end in layout.ends if layout.book.has_halves}
        homes |= dict.fromkeys(layout.book.in_cabinet, layout.cabinet)
        locked = (Token(item, Whereabouts.IN_LOCK, at) for item, at in homes.items())
        return cls(
            (*locked, *(Token(i, Whereabouts.HELD, layout.cabinet) for i in layout.book.loose))
        )

    @property
    def clear(self) -> bool:
        return not (self.movements or self.strays or self.doubts)

    @property
    def doubted(self) -> list[str]:
        """The trains that its doubts name."""
        return list(dict.fromkeys(each.train for doubt in self.doubts for each in doubt.trains))

    @property
    def dangers(self) -> list[Danger]:
        """The gravest first."""
        found = [
            *(Danger(Hazard.STRAY, each.train) for each in self.strays),
            *(Danger(Hazard.BLOCKED, reason) for reason in self.blocked),
            *(Danger(Hazard.DOUBT, each.reason) for each in self.doubts),
            *([Danger(Hazard.POSSESSION, "")] if self.possession else []),
            *(Danger(Hazard.FAILED, each.train) for each in self.movements if each.failed),
            *(each.danger for each in self.on_the_line),
        ]
        return list(dict.fromkeys(found))

    @property
    def occupants(self) -> tuple[Occupant, ...]:
        return (*self.strays, *self.movements)

    @property
    def obstructed(self) -> bool:
        return bool(self.blocked) or any(each.blocks_the_line for each in self.on_the_line)

    @property
    def on_the_line(self) -> list[Condition]:
        """Its conditions, and its worksites as conditions."""
        return [*self.conditions, *(each.condition for each in self.worksites)]

    def condition(self, danger: Danger) -> Condition | None:
        return next((each for each in self.on_the_line if each.danger == danger), None)


class Arrival(Value, frozen=True):
    """A train's latest arrival, kept until it departs again in case the report was wrong."""

    section: str
    place: str
    brought: tuple[TokenId, ...] = ()
    """The tokens that it handed in, and that have not been taken away since."""
    also: tuple[str, ...] = ()
    """The other sections that it cleared: those it overran into, or that the line became."""
    party: tuple[Stray, ...] = ()
    """Every train of its recovery, as each would be if it were still inside."""
    led: bool = False
    """Whatever was still in the section was behind it."""
    became: tuple[str, ...] = ()
    """Every train that it now is or is part of, if it has changed since."""

    @property
    def sections(self) -> tuple[str, ...]:
        return (self.section, *self.also)


class CoupledAs(StrEnum):
    SECOND_ENGINE = "second-engine"
    BANKER = "banker"
    VEHICLES = "vehicles"


class Part(Value, frozen=True):
    """What has been coupled to a train, by the number that it had."""

    name: str
    role: CoupledAs = CoupledAs.SECOND_ENGINE
    driver: str = ""
    holds_token: bool = False


class Train(Value, frozen=True):
    id: str
    at: str = ""
    """Where it stands; nothing while it is, or may be, in a section."""
    driver: str = ""
    phone: str = ""
    restraint: FormRef | None = None
    arrival: Arrival | None = None
    let_move: bool = False
    """It may be moving in spite of its restraint, as it is when it has been told to set back."""
    parts: tuple[Part, ...] = ()


class State(Struct, frozen=True, dict=True):
    network: Network
    sections: dict[str, SectionState] = field(default_factory=dict)
    """Only those that have been worked; any other is at rest."""
    trains: dict[str, Train] = field(default_factory=dict)
    issued: dict[FormKind, int] = field(default_factory=dict)
    """The last number given to each kind of form."""
    gone: dict[str, Train] = field(default_factory=dict)
    """The latest trains to arrive and leave the board, oldest first: a report may yet be wrong."""
    notices: dict[str, tuple[FormRef, ...]] = field(default_factory=dict)
    """The Special Train Notices in force, by section."""

    def section(self, section_id: str) -> SectionState:
        return self.sections.get(section_id) or SectionState.at_rest(self.layout(section_id))

    def layout(self, section_id: str) -> Section:
        if layout := self.network.layout(section_id):
            return layout
        raise KeyError(section_id)

    def surely_at(self, train: str) -> str:
        """Where it stands. Nothing if it is in a section, or a doubt says that it may be."""
        return "" if self.doubting(train) else self.last_known(train).at

    def last_known(self, train: str) -> Train:
        return self.trains.get(train) or self.gone.get(train) or Train(train)

    def movement_of(self, train: str) -> tuple[str, Movement] | None:
        """The train's open movement anywhere on the network, with its section's id."""
        return max(self.movements_of(train), key=lambda found: found[1].departed, default=None)

    def movements_of(self, train: str) -> list[tuple[str, Movement]]:
        """There is more than one only if an authority was really given, though refused."""
        if train not in self.trains:
            return []
        return [
            (section_id, movement)
            for section_id, section in self._with_movements
            for movement in section.movements
            if movement.train == train
        ]

    def inside(self, train: str) -> list[str]:
        """Every section that the train is, or may be, in."""
        entered = [key for key, movement in self.movements_of(train) if movement.departed]
        return self.astray_in(train) + entered

    def doubting(self, train: str) -> list[str]:
        """Every section with a doubt that names the train."""
        return [key for key, each in self._in_trouble if train in each.doubted]

    def tokens_with(self, train: str) -> list[tuple[str, TokenId]]:
        """Every token that the train is believed to hold, with its section's id."""
        return [
            (section_id, token.item)
            for section_id, section in self.sections.items()
            for token in section.tokens
            if token.train == train
        ]

    def astray_in(self, train: str) -> list[str]:
        return [
            section_id
            for section_id, section in self._in_trouble
            if any(stray.train == train for stray in section.strays)
        ]

    # These are asked for many times over, and on a large railway few sections are among them.

    @cached_property
    def _with_movements(self) -> list[tuple[str, SectionState]]:
        return [each for each in self.sections.items() if each[1].movements]

    @cached_property
    def _in_trouble(self) -> list[tuple[str, SectionState]]:
        return [each for each in self.sections.items() if each[1].doubts or each[1].strays]
