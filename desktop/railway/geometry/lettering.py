"""How wide text is, without asking a font: the layout must be the same on screen and on paper."""

from functools import lru_cache
from unicodedata import east_asian_width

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
