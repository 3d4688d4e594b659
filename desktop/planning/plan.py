"""A plan, as plain data. Its times are minutes from its `midnight`."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from desktop.planning.day import MINUTE
from desktop.railway.numbers import number_key
from desktop.railway.tokens import NO_TOKEN, TokenId
from desktop.rules.state import Authority


class Move(NamedTuple):
    train: str
    section: str
    origin: str
    destination: str
    depart: int
    arrive: int
    booked: int
    """When it should have left; for a train that is not booked, when it did."""
    authority: Authority
    carry: TokenId = NO_TOKEN
    passes: tuple[tuple[str, int], ...] = ()
    """Each block post or intermediate signal that it has still to pass, and when."""

    @property
    def takes_the_staff(self) -> bool:
        return self.authority in (Authority.STAFF, Authority.HALF)


class RoadJourney(NamedTuple):
    section: str
    items: tuple[TokenId, ...]
    to: str
    depart: int
    arrive: int
    train: str
    """The one that needs it; nothing if a station needs it, to be closed or opened."""


class StationChange(NamedTuple):
    minute: int
    at: str
    closes: bool


class Stranded(NamedTuple):
    train: str
    why: str

    def __str__(self) -> str:
        return f"{self.train} is stranded: {self.why}"


class Plan(NamedTuple):
    midnight: datetime
    start: int
    cost: int
    optimal: bool
    moves: list[Move]
    """In order of departure."""
    road: list[RoadJourney]
    under_way: list[Move]
    """Those that have their authority already. When each will arrive is only an estimate."""
    stranded: list[Stranded]
    late: dict[str, int]
    """How late each train will be at the end of what is planned for it."""
    changes: tuple[StationChange, ...] = ()
    """At a desk, nothing is planned through a station beyond its next one."""
    forms: Mapping[tuple[str, str], str] = {}
    """The train that each one forms, by its `number_key` and the place where it does."""
    chosen_starts: Mapping[str, str] = {}
    """Where each section's staff should start the day, if the plan was asked to choose."""

    @property
    def merit(self) -> tuple[int, int, int]:
        """Less is better."""
        return len(self.stranded), self.cost, len(self.road)

    def next_move(self, train: str) -> Move | None:
        moves = (*self.under_way, *self.moves)
        return next((each for each in moves if number_key(each.train) == number_key(train)), None)

    def formed_by(self, train: str, at: str) -> str:
        """Nothing while it has further to go under its own number."""
        onward = any(
            number_key(m.train) == number_key(train) and m.origin == at for m in self.moves
        )
        return "" if onward else self.forms.get((number_key(train), at), "")

    def instant(self, minute: float) -> datetime:
        return self.midnight + minute * MINUTE
