"""All that the rest of the desk may ask about a rule book. Nothing asks which book it is."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from desktop.railway.tokens import TokenId

SiteKind = Literal["block_posts", "intermediate_signals", "sidings", "level_crossings"]


class Words(NamedTuple):
    """A book's own words for the same things."""

    book: str
    staff: str
    ticket: str
    lock: str
    working: str
    controller: str
    signaller: str
    driver: str
    worker: str
    manager: str = "operations manager"
    half: str = "half"
    paper: str = "ticket"
    """The ticket, as it is called in passing."""


class Clauses(NamedTuple):
    """Where a book has a step that every book's procedures share, if it has."""

    token_lost: str = ""
    token_found: str = ""
    passing_at_stop: str = ""
    pilot: str = ""


class Profile(NamedTuple):
    name: str
    """As a network file gives it."""
    words: Words
    has_signals: bool
    has_halves: bool
    """The staff comes apart, and at rest each end has its own half in a lock."""
    in_cabinet: tuple[TokenId, ...] = ()
    """The tokens that rest in a section's one cabinet."""
    loose: tuple[TokenId, ...] = ()
    """The tokens that have no lock, and lie at either end between trains."""
    has_boards: bool = False
    lock_is_switch: bool = False
    marking: str = "{place} – {facing}"
    """What a token says, unless the network gives its markings."""
    sites: tuple[SiteKind, ...] = ("level_crossings",)
    may_be_permissive: bool = False
    keys_left_unattended: bool = False
    """No signaller keeps its tokens, so the controller says where each is to be left."""
    orders_relayed: bool = False
    """Someone on the ground may pass the controller's order on to the driver."""
    may_lack_tickets: bool = False
    closes_stations: bool = False
    """The staffs on each side of a closed station are bound together, and count as one."""
    may_have_stationmasters: bool = False
    register: Literal["", "cabinet", "places"] = ""
    """Where a train register is kept."""
    clauses: Clauses = Clauses()
    source: str = "{}"
    """How one of its `rules` is cited."""
    rules: Mapping[str, str] = {}
    """Where it has each rule. One that is not listed is Pilotstaff's own reading."""
