"""A one-piece staff as it is: the shape and colour of its head, and that colour in words."""

from collections.abc import Sequence
from math import cos, radians, sin

from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.sizes import MATTERS
from desktop.railway.line import Staff
from desktop.views.picture.marks import Box, Ink, Label, Mark, Rect, Shape, paint_of
from desktop.views.picture.symbols import HALF, TOKEN_HEIGHT

_HEAD = 25.0
_MOST_HEADS = 3
_CORNERS = {
    "square": (4, 45),
    "triangular": (3, -90),
    "diamond": (4, 0),
    "hexagonal": (6, 0),
}
"""How many each has, and the angle of the first."""


def staff_width(staffs: Sequence[Staff]) -> float:
    return max(HALF, text_width(_words(staffs), MATTERS) + 12) + _HEAD * len(_headed(staffs))


def train_staff(staffs: Sequence[Staff], x: float, y: float, *, lost: bool = False) -> list[Mark]:
    """Several are bound together as one."""
    fill, edge, ink = (None, Ink.OCCUPIED, Ink.OCCUPIED) if lost else (Ink.METAL, None, Ink.GROUND)
    width, heads = staff_width(staffs), _headed(staffs)
    left = x - width / 2
    shaft = Rect(
        left + _HEAD * len(heads), y - TOKEN_HEIGHT / 2, x + width / 2, y + TOKEN_HEIGHT / 2
    )
    marks: list[Mark] = [Box(shaft, fill, edge, 2, lost)]
    marks += (head(each, left + _HEAD * (n + 0.5), y, _HEAD) for n, each in enumerate(heads))
    return [*marks, Label(_words(staffs), shaft.centre[0], y, MATTERS, ink, bold=True)]


def head(staff: Staff, x: float, y: float, size: float) -> Mark:
    fill, radius = paint_of(staff) or Ink.METAL, size / 2 - 1
    if staff.shape not in _CORNERS:
        height = 1.4 * radius if staff.shape == "oval" else 2 * radius
        return Box(
            Rect.around(x, y, 2 * radius, height), fill, Ink.METAL, height / 2 if staff.shape else 2
        )
    corners, first = _CORNERS[staff.shape]
    angles = (radians(first + 360 * each / corners) for each in range(corners))
    reach = radius * (1.2 if corners == 3 or staff.shape == "square" else 1.05)
    drop = radius / 4 if corners == 3 else 0
    return Shape([(x + reach * cos(a), y + drop + reach * sin(a)) for a in angles], fill, Ink.METAL)


def _headed(staffs: Sequence[Staff]) -> list[Staff]:
    return [each for each in staffs if each.looks][:_MOST_HEADS]


def _words(staffs: Sequence[Staff]) -> str:
    colours = [each.colour.capitalize() for each in staffs]
    if all(colours) and len(colours) <= 2:
        return "+".join(colours)
    return f"{len(staffs)} staffs" if staffs[1:] else "Staff"
