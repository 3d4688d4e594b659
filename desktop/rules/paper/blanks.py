"""What a railway's own blank must have room for (G6)."""

from collections.abc import Collection, Iterable, Mapping

from desktop.rules.paper.boxes import Box
from desktop.rules.refusal import Refusal
from desktop.rules.words import listed

# Anything not named here is needed, so that a new item is never left off by oversight.
_MAY_BE_LEFT_OFF = (
    Box.HEADING,
    Box.DATE,
    Box.TIME,
    Box.REASON,
    Box.ASSURANCES,
    Box.GOES_WITH,
    Box.AUTHORITY,
    Box.KEY_SEEN,
    Box.CLEARANCE_SIGN,
    Box.READ_BACK,
    Box.FULFILLED,
    Box.LIFTED,
)


def needed(items: Collection[str]) -> list[str]:
    """The line and limits only repeat From and To, on a form that has those."""
    repeated = [Box.LIMITS] if Box.FROM in items else []
    return [each for each in items if each not in (*_MAY_BE_LEFT_OFF, *repeated)]


def require_room_for(items: Mapping[str, str], placed: Iterable[str]) -> None:
    """`items` has each box's heading, by its key."""
    there = set(placed)
    if missing := [f"“{items[each]}”" for each in needed(items) if each not in there]:
        message = f"This blank has no place for {listed(missing)}, which its holder needs."
        raise Refusal("G6", message, "Give each a place. Several items can share one box.")
