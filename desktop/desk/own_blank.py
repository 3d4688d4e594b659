"""A railway's own form, as the record keeps it: pictures of its pages, and where each item goes.

Sizes are in points, from the top left of a page.
"""

import re
from collections.abc import Iterable

from desktop.railway.line import Value

NARROWEST, LOWEST = 36.0, 12.0
"""A box must at least have room to say where its words have gone."""


class BlankPage(Value, frozen=True):
    width: float
    height: float
    jpeg: bytes


class Area(Value, frozen=True):
    page: int
    left: float
    top: float
    width: float
    height: float

    def holds(self, page: int, x: float, y: float) -> bool:
        inside = 0 <= x - self.left <= self.width and 0 <= y - self.top <= self.height
        return page == self.page and inside


class Slot(Value, frozen=True):
    """Several items may share one area."""

    item: str
    """Its `Box`."""
    area: Area
    name: str = ""
    number: str = ""
    """The railway's own, if it has them."""


class OwnBlank(Value, frozen=True):
    title: str
    pages: tuple[BlankPage, ...]
    slots: tuple[Slot, ...] = ()
    preprinted: bool = False
    """The printer is loaded with it, so only the words are printed."""


def in_order(slots: Iterable[Slot]) -> list[Slot]:
    """Those with no number first, down the page; then by number, so that 2b is before 10."""

    def turn(slot: Slot) -> tuple[list[str], int, int, float]:
        number = [each.zfill(6) for each in re.findall(r"\d+|[^\W\d]+", slot.number.casefold())]
        return number, slot.area.page, round(slot.area.top / LOWEST), slot.area.left

    return sorted(slots, key=turn)
