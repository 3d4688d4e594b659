"""What a crew must be told of: conditions on the line, worksites, and graver dangers."""

from collections.abc import Iterable
from enum import StrEnum

from desktop.railway.line import Value


class Hazard(StrEnum):
    DOUBT = "doubt"
    BLOCKED = "blocked"
    STRAY = "stray"
    FAILED = "failed"
    POSSESSION = "possession"
    WORKSITE = "worksite"
    RESTRICTION = "restriction"
    CROSSING = "crossing"
    POINTS = "points"


ON_THE_LINE = (Hazard.WORKSITE, Hazard.RESTRICTION, Hazard.CROSSING, Hazard.POINTS)
"""The kinds of `Condition`."""


class Danger(Value, frozen=True, order=True):
    """Something in a section that a crew must be told of. A set of them is stored in order."""

    kind: Hazard
    name: str
    """Its train or condition, or the reason that was given for it."""

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


class Condition(Value, frozen=True):
    """It belongs to the line, and stands until it is removed (C1)."""

    kind: Hazard
    name: str
    km: float | None = None
    """Facing points may be known only by name."""
    to_km: float | None = None
    speed: float | None = None
    landmark: str = ""
    lie: str = ""
    """Of facing points, in the words for the driver."""
    reason: str = ""
    published: bool = False

    @property
    def danger(self) -> Danger:
        return Danger(self.kind, self.name)

    @property
    def kms(self) -> list[float]:
        """Its one point or its two ends, lowest first; none if it has no position."""
        return sorted({km for km in (self.km, self.to_km) if km is not None})

    @property
    def signed(self) -> bool:
        """C2: its signs are up, so a signalled train need not read it back."""
        return self.published or self.kind is Hazard.WORKSITE

    @property
    def blocks_the_line(self) -> bool:
        return self.speed == 0

    def reaches(self, low: float, high: float) -> bool:
        return not self.kms or (self.kms[0] <= high and low <= self.kms[-1])

    def eases(self, other: "Condition") -> bool:
        """In place of `other`, it would ask less of a driver somewhere."""
        faster = other.speed is not None and (self.speed is None or self.speed > other.speed)
        covers = (
            self.kms and other.kms and self.kms[0] <= other.kms[0] <= other.kms[-1] <= self.kms[-1]
        )
        moved = bool(other.kms) and not covers
        return faster or moved or (self.published and not other.published)


def in_order_from(start: float, conditions: Iterable[Condition]) -> list[Condition]:
    """As a train meets them. One with no position comes first, since it may be anywhere."""
    return sorted(
        conditions, key=lambda each: min((abs(km - start) for km in each.kms), default=-1)
    )


class Worksite(Value, frozen=True):
    name: str
    km: float
    speed: float
    handsignaller: str = ""
    to_km: float | None = None
    landmark: str = ""

    @property
    def condition(self) -> Condition:
        """Crews are told of it just as of one."""
        return Condition(Hazard.WORKSITE, self.name, self.km, self.to_km, self.speed, self.landmark)
