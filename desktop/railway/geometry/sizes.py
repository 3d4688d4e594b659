"""How much room each station and section needs."""

from typing import NamedTuple

from desktop.railway.geometry.lettering import SMALLEST, text_width
from desktop.railway.line import Place
from desktop.railway.network import Network
from desktop.railway.section import Section

ABOVE, BELOW = 78.0, 86.0
ROW = ABOVE + BELOW
STATION = 92.0
ROAD_SPACING, ROAD_SLANT = 27.0, 13.0
READABLE = 0.69
"""The scale at which the capitals of what matters are 11 pixels high, or more."""
NAME_SIZE = 23.2
MATTERS, DETAIL, SMALL_PRINT = 23.2, 18.0, 11.2
"""The sizes of type for a train, a token or a section's state; for the rest; and the least."""
STATUS_WIDTH = 170.0
BEND = 42.0
"""How far along a branch goes while it crosses half a row."""
THROAT = BEND + 8

_LONG_NAME = 470.0
_SHORTEST_SECTION = 244.0
_BLOCK = 108.0
_SIDING = 144.0
_SIGNAL = 80.0


class Footprint(NamedTuple):
    """A station's shape. Each length is from its middle."""

    roads: int
    sections: int
    body: float
    points: float
    """To where a branch leaves, clear of its name."""
    edge: float
    """To where its sections begin."""
    reach: float
    """To the end of its track or of its name."""

    @property
    def depth(self) -> float:
        return max(BELOW, (self.roads - 1) * ROAD_SPACING + 16)


def footprint(network: Network, place: Place) -> Footprint:
    roads, sections = network.roads_at(place.id), network.sections_at[place.id]
    body, name = STATION / 2 + ROAD_SLANT * max(roads - 2, 0), name_width(place) / 2
    points = max(body, name - 8)
    edge = points + THROAT if len({each.line for each in sections}) > 1 else body
    return Footprint(roads, len(sections), body, points, edge, max(edge, name))


def name_width(place: Place) -> float:
    """A long name is set smaller, but never cut short."""
    whole = text_width(place.name, NAME_SIZE)
    return min(whole, max(_LONG_NAME, whole * SMALLEST))


def section_length(section: Section, overhang: float) -> float:
    """`overhang` is how far the names of its stations reach over it."""
    block, signed = _BLOCK, section.book.has_signals or section.book.has_boards
    if name := max(map(name_width, section.halts), default=0):
        block = max(block, name + 12, name / 2 + (_SIGNAL if signed or section.sites else 0))
    blocks = block * (len(section.sites) + len(section.halts) + 1)
    return max(
        _SHORTEST_SECTION if signed else 0,
        blocks + _SIDING * len(section.sidings),
        overhang + STATUS_WIDTH + 4,
    )
