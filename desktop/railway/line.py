"""A line as a network file describes it: its places, and what lies between them."""

from itertools import pairwise
from typing import Annotated, Literal, get_args

from msgspec import Meta, Struct, field

from desktop.railway.books import PROFILES
from desktop.railway.measure import Measure
from desktop.railway.profile import Profile, SiteKind

Lock = Literal["cabinet", "post", "signal"]
Rulebook = Annotated[str, Meta(extra={"choices": PROFILES.keys()})]
Colour = Literal[
    "", "red", "blue", "green", "yellow", "white", "black", "brown", "orange", "purple"
]
HeadShape = Literal["", "round", "square", "triangular", "diamond", "hexagonal", "oval"]
FEATURES: tuple[SiteKind, ...] = get_args(SiteKind)


class Value(Struct, frozen=True, omit_defaults=True):
    """A frozen value that is stored without its defaults, so a default must never change."""


class Place(Value, frozen=True):
    id: str
    name: str
    km: float
    contact: str = ""
    phone: str = ""
    halt: bool = False
    """Trains call here, but it ends no section."""
    roads: int = 2
    """How many trains it can hold."""
    always_open: bool = False
    instructions: tuple[str, ...] = ()
    """Local ones, for every train that leaves, passes or reaches it."""


class Site(Value, frozen=True):
    """A point inside a section: an intermediate signal, a siding or a site for a block post."""

    id: str
    km: float
    name: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id


class PostSite(Site, frozen=True):
    signal_box: bool = False
    signals_from: str = ""
    """At a signal box, the end whose trains run in the right direction and so have signals."""


class LevelCrossing(Value, frozen=True):
    name: str
    km: float


class Staff(Value, frozen=True):
    """How a section's one-piece staff is told from the others. Its ticket book matches it."""

    colour: Colour = ""
    shape: HeadShape = ""
    inscription: str = ""

    @property
    def looks(self) -> str:
        return ", ".join(filter(None, (self.colour, self.shape)))


class SectionDetail(Value, frozen=True):
    """A `[[line.section]]` table. Every pair is in the order of `ends`."""

    ends: tuple[str, str]
    signals: tuple[str, str] = ("", "")
    locks: tuple[Lock, Lock] = ("cabinet", "cabinet")
    markings: tuple[str, str] = ("", "")
    cabinet: str = ""
    permissive: bool = False
    block_posts: tuple[PostSite, ...] = ()
    intermediate_signals: tuple[Site, ...] = ()
    sidings: tuple[Site, ...] = ()
    level_crossings: tuple[LevelCrossing, ...] = ()
    tickets: bool = True
    road_minutes: int = 0
    """How long a token takes by road; 0 if that is not known."""
    staff: Staff = Staff()
    instructions: tuple[str, ...] = ()
    """Local ones, for every train in the section."""


class Line(Value, frozen=True):
    name: str
    rulebook: Rulebook
    places: tuple[Place, ...]
    directions: tuple[str, str] = ("Down", "Up")
    """What travel in the order of `places`, and against it, is called."""
    details: tuple[SectionDetail, ...] = field(default=(), name="section")
    miles: bool = False
    flipped: bool = False
    """It is drawn with its first place on the right."""
    side: Literal["", "above", "below"] = ""
    """Where it is drawn from the line that it branches off."""
    breaks: tuple[str, ...] = ()
    """The places at which its drawing goes on to a new row."""
    speed: float = 0
    """The line speed, in km/h; 0 if that is not known."""
    stationmasters: bool = False
    """They hand over the staff or write the ticket, and control hears of it afterwards."""

    def __post_init__(self) -> None:
        # A record of a line under a later version's book must be refused, not worked by another.
        if self.rulebook not in PROFILES:
            raise ValueError(f'unknown rule book "{self.rulebook}"')

    @property
    def book(self) -> Profile:
        return PROFILES[self.rulebook]

    @property
    def measure(self) -> Measure:
        return Measure.MILES if self.miles else Measure.METRIC

    @property
    def stations(self) -> list[Place]:
        """The places at which sections end."""
        return [place for place in self.places if not place.halt]

    @property
    def section_ids(self) -> list[str]:
        return [f"{first.id}-{second.id}" for first, second in pairwise(self.stations)]
