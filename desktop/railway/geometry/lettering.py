"""How wide text is, without asking a font: the layout must be the same on screen and on paper."""

from collections.abc import Sequence
from functools import lru_cache
from unicodedata import east_asian_width

SMALLEST = 0.8
"""How far text may be shrunk to fit."""

# In ems, a little over the widths of Fira Sans SemiBold.
_WIDTHS = {
    **dict.fromkeys(" iIjJl.,:;'’!|·", 0.31),
    **dict.fromkeys("frt-()[]/", 0.41),
    **dict.fromkeys("mwMW@%&…—→←ЖШЩЮжшщюŒœÆæ", 0.9),
}


@lru_cache(maxsize=20_000)
def _ems(text: str) -> float:
    return sum(
        _WIDTHS.get(c) or (1.0 if east_asian_width(c) in "WF" else 0.67 if c.isupper() else 0.58)
        for c in text
    )


def text_width(text: str, size: float) -> float:
    return _ems(text) * size


def shortened(text: str, size: float, room: float) -> str:
    """The text, or as much of it as fits with an ellipsis."""
    if text_width(text, size) <= room + 0.01:
        return text
    text = text[:120]
    while text and text_width(f"{text}…", size) > room:
        text = text[:-1]
    return f"{text.rstrip()}…"


def spread(wanted: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Rising positions, moved as little as will put them `pitch` apart and within the bounds."""
    # Each huddle is the sum of where its members would have it start, and their number.
    huddles: list[tuple[float, int]] = []
    for index, position in enumerate(wanted):
        total, count = position - index * pitch, 1
        while huddles and huddles[-1][0] / huddles[-1][1] > total / count:
            before, more = huddles.pop()
            total, count = total + before, count + more
        huddles.append((total, count))
    latest = high - pitch * (len(wanted) - 1)
    starts = (max(min(total / n, latest), low) for total, n in huddles for _ in range(n))
    return [start + index * pitch for index, start in enumerate(starts)]
