"""The few shapes that a picture is made of, and the elements in it that can be pointed at."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

from desktop.railway.geometry.lettering import SMALLEST, shortened, text_width
from desktop.railway.geometry.schematic import XY
from desktop.railway.line import Staff
from desktop.railway.tokens import NO_TOKEN, TokenId


class Ink(Enum):
    """A colour by its meaning. Each theme, and paper, has its own for each."""

    GROUND = auto()
    PANEL = auto()
    TRACK = auto()
    TEXT = auto()
    DIM = auto()
    METAL = auto()
    OCCUPIED = auto()
    AUTHORISED = auto()
    SPECIAL = auto()
    POSSESSION = auto()
    PROCEED = auto()
    ON_SPECIAL = auto()
    SPECIAL_TEXT = auto()
    """Amber is too pale to read on a light ground, and no longer amber if it is darkened."""
    # The paint on a staff, which means only which staff it is.
    RED = auto()
    BLUE = auto()
    GREEN = auto()
    YELLOW = auto()
    WHITE = auto()
    BLACK = auto()
    BROWN = auto()
    ORANGE = auto()
    PURPLE = auto()


PAINTS = {
    Ink.RED: "#d62b20",
    Ink.BLUE: "#1f5fd6",
    Ink.GREEN: "#1d9645",
    Ink.YELLOW: "#f7d917",
    Ink.WHITE: "#ffffff",
    Ink.BLACK: "#000000",
    Ink.BROWN: "#7d4a1e",
    Ink.ORANGE: "#f27d14",
    Ink.PURPLE: "#8335b8",
}
"""The same in every theme."""


def paint_of(staff: Staff) -> Ink | None:
    return Ink[staff.colour.upper()] if staff.colour else None


def on_fill(fill: Ink) -> Ink:
    return Ink.ON_SPECIAL if fill is Ink.SPECIAL else Ink.GROUND


def as_text(ink: Ink) -> Ink:
    return Ink.SPECIAL_TEXT if ink is Ink.SPECIAL else ink


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, x: float, y: float, width: float, height: float) -> "Rect":
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def centre(self) -> XY:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def overlaps(self, other: "Rect") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class Stroke(NamedTuple):
    points: Sequence[XY]
    ink: Ink
    width: float = 1.5
    dashed: bool = False


class Shape(NamedTuple):
    points: Sequence[XY]
    fill: Ink | None
    edge: Ink | None = None
    dashed: bool = False

    @property
    def rect(self) -> Rect:
        xs, ys = zip(*self.points, strict=True)
        return Rect(min(xs), min(ys), max(xs), max(ys))


class Box(NamedTuple):
    rect: Rect
    fill: Ink | None
    edge: Ink | None = None
    radius: float = 2
    dashed: bool = False


class Label(NamedTuple):
    """Centred on `y`. At `x` lies its left edge (`anchor` 0), its middle (0.5) or its right (1)."""

    text: str
    x: float
    y: float
    size: float
    ink: Ink
    bold: bool = False
    anchor: float = 0.5

    @property
    def rect(self) -> Rect:
        width = text_width(self.text, self.size)
        return Rect.around(self.x + width * (0.5 - self.anchor), self.y, width, self.size)

    def within(self, room: float, least: float = 0) -> "Label":
        """A little smaller, or as small as `least`, if that fits it; and cut short if not."""
        size = max(
            least or self.size * SMALLEST, min(self.size, room / (text_width(self.text, 1) or 1))
        )
        return self._replace(text=shortened(self.text, size, room), size=size)


Mark = Stroke | Shape | Box | Label
Kind = Literal[
    "section",
    "place",
    "signal",
    "lock",
    "tray",
    "token",
    "train",
    "site",
    "spare-post",
    "condition",
    "landmark",
]


class DiagramElement(NamedTuple):
    """`id` is the place for a signal, lock or tray. A place or standing train has no section."""

    kind: Kind
    section: str
    id: str = ""

    @property
    def token(self) -> TokenId:
        return TokenId(self.id) if self.kind == "token" else NO_TOKEN


class Spot(NamedTuple):
    element: DiagramElement
    rect: Rect
    marks: Sequence[Mark] = ()
    """What lifts off the diagram when it is dragged; nothing if it cannot be."""


@dataclass
class Figure:
    """One section, station or heading. Later marks and spots lie over earlier ones."""

    marks: list[Mark] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)

    def add(self, *marks: Mark) -> None:
        self.marks += marks

    def spot(self, element: DiagramElement, rect: Rect) -> None:
        self.spots.append(Spot(element, rect))

    def has_room_for(self, rect: Rect) -> bool:
        return not any(m.rect.overlaps(rect) for m in self.marks if not isinstance(m, Stroke))

    def piece(self, element: DiagramElement, rect: Rect, marks: Sequence[Mark]) -> None:
        self.marks += marks
        self.spots.append(Spot(element, rect, marks))


def disc(x: float, y: float, radius: float, fill: Ink | None, edge: Ink | None = None) -> Box:
    return Box(Rect.around(x, y, 2 * radius, 2 * radius), fill, edge, radius)
