"""What a railway's own blank must have room for (G6)."""

from collections.abc import Collection, Iterable

from desktop.rules.refusal import Refusal
from desktop.rules.words import listed

# Anything not named here is needed, so that a new item is never left off by oversight.
_MAY_BE_LEFT_OFF = (
    "Section heading",
    "Reason",
    "Assurances",
    "Goes with",
    "Authority",
    "Pilot Key seen",
    "Clearance sign",
    "Read back at",
    "Fulfilled at",
    "Lifted at, and by",
)


def needed(items: Collection[str]) -> list[str]:
    """The line and limits only repeat From and To, on a form that has those."""
    repeated = ("Line and limits",) * ("From" in items)
    return [each for each in items if each not in (*_MAY_BE_LEFT_OFF, *repeated)]


def require_room_for(items: Collection[str], placed: Iterable[str]) -> None:
    there = set(placed)
    if missing := [f"“{each}”" for each in needed(items) if each not in there]:
        message = f"This blank has no place for {listed(missing)}, which its holder needs."
        raise Refusal("G6", message, "Give each a place. Several items can share one box.")
