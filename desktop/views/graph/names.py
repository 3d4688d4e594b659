"""Where the names of places go down the side of a train graph, on screen and on paper."""

from collections.abc import Sequence
from typing import NamedTuple

from desktop.railway.geometry.lettering import spread
from desktop.railway.line import Place


class Named(NamedTuple):
    place: Place
    level: float
    """Of its line across the graph."""
    y: float
    """Of its name."""


def names_down(
    places: Sequence[Place], levels: Sequence[float], pitch: float, top: float, bottom: float
) -> list[Named]:
    """Close names move apart. If there is no room for all, halts go first, and never the ends."""
    room = max(int((bottom - top) / pitch) + 1, 2)
    kept = list(zip(places, levels, strict=True))
    if len(kept) > room:
        kept = [each for each in kept if not each[0].halt]
    if len(kept) > room:
        kept = [kept[round(n * (len(kept) - 1) / (room - 1))] for n in range(room)]
    ys = spread([level for _, level in kept], pitch, top, bottom)
    return [Named(*each, y) for each, y in zip(kept, ys, strict=True)]
