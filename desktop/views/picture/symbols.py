"""The symbols of the diagram, each drawn about a point. `way` is 1 for rightward, -1 for left."""

from collections.abc import Sequence

from desktop.railway.geometry.lettering import SMALLEST
from desktop.railway.geometry.schematic import Span
from desktop.railway.geometry.sizes import MATTERS
from desktop.railway.tokens import NO_TOKEN, STAFF, TICKET, TokenId, half_of, home_of
from desktop.rules.signals import Aspect
from desktop.rules.state import Movement
from desktop.rules.view import SectionView
from desktop.views.picture.marks import Box, Ink, Label, Mark, Rect, Shape, Stroke, disc, paint_of

HALF, TOKEN_HEIGHT = 58.0, 23.0
TRAIN, TRAIN_HEIGHT = 72.0, 25.0
CARGO = 24.0


def signal(x: float, y: float, way: int, aspect: Aspect, *, failed: bool = False) -> list[Mark]:
    """The lamp's shape says what its colour does: a bar for Stop, an arrow for Proceed."""
    lamp, top = x + 17 * way, y - 19
    marks: list[Mark] = [Stroke([(x, y - 5), (x, top), (lamp, top)], Ink.TRACK, 2)]
    if aspect is Aspect.FREE:
        return [*marks, disc(lamp, top, 7, Ink.GROUND, Ink.DIM)]
    marks.append(disc(lamp, top, 7.5, Ink.PROCEED if aspect is Aspect.PROCEED else Ink.OCCUPIED))
    if failed:
        marks += [
            Stroke([(lamp - 4, top - d), (lamp + 4, top + d)], Ink.GROUND, 2) for d in (-4, 4)
        ]
    elif aspect is Aspect.PROCEED:
        tip = [(lamp - 3 * way, top - 4), (lamp + 5 * way, top), (lamp - 3 * way, top + 4)]
        marks.append(Shape(tip, Ink.GROUND))
    else:
        marks.append(Stroke([(lamp - 4.5, top), (lamp + 4.5, top)], Ink.GROUND, 2.5))
    return marks


def board(x: float, y: float, way: int) -> list[Mark]:
    """A Commencement of Single Line board."""
    face = x + 17 * way
    return [
        Stroke([(x, y - 5), (x, y - 19), (face, y - 19)], Ink.TRACK, 2),
        Box(Rect.around(face, y - 19, 16, 15), Ink.METAL),
        disc(face, y - 19, 4, Ink.GROUND),
    ]


def platform(x: float, y: float, length: float) -> Mark:
    return Box(Rect.around(x, y - 8, length, 5), Ink.DIM, radius=1)


def buffer_stop(x: float, y: float) -> Mark:
    return Stroke([(x, y - 6), (x, y + 6)], Ink.TRACK, 3)


def token(span: Span, item: TokenId, x: float, y: float, *, lost: bool = False) -> list[Mark]:
    """The left end's half has the peg and the right's the socket; the staff is the two joined."""
    layout = span.section
    fill, edge, ink = (None, Ink.OCCUPIED, Ink.OCCUPIED) if lost else (Ink.METAL, None, Ink.GROUND)
    if item == STAFF:
        left, right = (half_of(end) for end in layout.ends[:: span.way])
        return token(span, left, x - HALF / 2 + 2, y, lost=lost) + token(
            span, right, x + HALF / 2 - 2, y, lost=lost
        )
    if item == TICKET:
        tag = Box(Rect.around(x, y, HALF - 2, TOKEN_HEIGHT), fill, edge or Ink.GROUND, 8, lost)
        return [tag, Label("Tkt", x, y, MATTERS, ink, bold=True)]
    way = span.way_from(home_of(item))
    end, edge_y = HALF / 2, TOKEN_HEIGHT / 2
    peg = [(end - 5, -edge_y), (end - 5, -4), (end, -4), (end, 4), (end - 5, 4), (end - 5, edge_y)]
    socket = [(end, -edge_y), (end, -5), (end - 6, -5), (end - 6, 5), (end, 5), (end, edge_y)]
    outline = [
        (-end, edge_y - 3),
        (-end, 3 - edge_y),
        (3 - end, -edge_y),
        *(peg if way > 0 else socket),
        (3 - end, edge_y),
    ]
    return [
        Shape([(x + dx * way, y + dy) for dx, dy in outline], fill, edge, lost),
        Label(layout.tag(home_of(item)), x - 3 * way, y, MATTERS, ink, bold=True).within(HALF - 4),
    ]


def padlock(x: float, y: float) -> list[Mark]:
    return [
        Box(Rect.around(x, y - 3, 8, 11), None, Ink.SPECIAL, 4),
        Box(Rect.around(x, y + 3, 13, 10), Ink.SPECIAL),
        disc(x, y + 3, 1.5, Ink.GROUND),
    ]


def train(
    name: str, x: float, y: float, way: int, ink: Ink, *, solid: bool, cargo: int, body: float
) -> list[Mark]:
    """An arrow, or a plain block if nobody knows which way it will go (`way` 0)."""
    half, edge = (body + CARGO * cargo) / 2, TRAIN_HEIGHT / 2
    nose = way or 1
    outline = [(-half, -edge), (half, -edge), (half + 8 * abs(way), 0), (half, edge), (-half, edge)]
    return [
        Shape([(x + dx * nose, y + dy) for dx, dy in outline], ink if solid else Ink.GROUND, ink),
        Label(
            name,
            x + CARGO * cargo * nose / 2,
            y,
            MATTERS,
            Ink.GROUND if solid else ink,
            bold=True,
        ).within(body - 2, MATTERS * SMALLEST * body / TRAIN),
    ]


def cargo_of(section: SectionView, movement: Movement) -> list[TokenId]:
    return list(section.carried_by(movement.train)) or (
        [NO_TOKEN] if movement.on_paper_ticket else []
    )


def cargo(item: TokenId, x: float, y: float, paints: Sequence[Ink] = ()) -> list[Mark]:
    """What a train carries, on its tail: a token, or a paper authority if `item` is empty."""
    letter = {STAFF: "S", TICKET: "T", NO_TOKEN: "T"}.get(item, "½")
    rect = Rect.around(x, y, CARGO - 4, 19)
    tag = Box(
        rect, Ink.METAL if item else Ink.GROUND, Ink.GROUND if item else Ink.METAL, 6 if item else 0
    )
    each = (rect.right - rect.left) / max(len(paints), 1)
    painted = (
        Box(Rect(left, y - 17, left + each, y - 11), ink, Ink.METAL, 0)
        for index, ink in enumerate(paints)
        for left in [rect.left + index * each]
    )
    return [*painted, tag, Label(letter, x, y, 17, Ink.GROUND if item else Ink.METAL, bold=True)]


def paints_of(section: SectionView) -> list[Ink]:
    """Those of its staff, which its tickets match."""
    return list(filter(None, map(paint_of, section.layout.staffs))) if section.book.loose else []


def flag(x: float, y: float, ink: Ink, *, solid: bool = True) -> list[Mark]:
    """A handsignaller's flag on a pole whose foot is at the point."""
    cloth = [(x, y - 22), (x + 15, y - 16.5), (x, y - 11)]
    return [
        Stroke([(x, y), (x, y - 22)], Ink.TEXT if solid else ink),
        Shape(cloth, ink if solid else None, ink),
    ]


def signal_box(x: float, y: float, ink: Ink) -> list[Mark]:
    return [
        Shape(
            [(x - 7, y + 5), (x - 7, y - 2), (x, y - 7), (x + 7, y - 2), (x + 7, y + 5)], None, ink
        )
    ]


def detonators(x: float, y: float, way: int) -> list[Mark]:
    """Three, on the side that trains come from, and above any train that waits there."""
    return [disc(x - way * (5 + 5 * index), y - 15, 2.1, Ink.SPECIAL) for index in range(3)]


def warning_sign(x: float, y: float) -> list[Mark]:
    return [
        Shape([(x - 7, y + 6), (x, y - 7), (x + 7, y + 6)], Ink.SPECIAL),
        Stroke([(x, y - 2.5), (x, y + 1.5)], Ink.GROUND, 1.6),
        disc(x, y + 3.7, 0.9, Ink.GROUND),
    ]


def stop_board(x: float, y: float) -> list[Mark]:
    """Across the track: the line is blocked."""
    return [
        Box(Rect.around(x, y, 16, 16), Ink.OCCUPIED, Ink.GROUND),
        *(Stroke([(x - 4, y - d), (x + 4, y + d)], Ink.GROUND, 2) for d in (-4, 4)),
    ]


def level_crossing(x: float, y: float) -> list[Mark]:
    return [Stroke([(x + dx - 2, y + 9), (x + dx + 2, y - 9)], Ink.DIM, 1.2) for dx in (-2.5, 2.5)]
