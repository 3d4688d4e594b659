"""The trains in a section."""

from collections.abc import Callable
from typing import NamedTuple

from desktop.desk.picture import symbols
from desktop.desk.picture.marks import Box, Figure, Ink, Label, Thing
from desktop.desk.picture.places import draw_train
from desktop.railway.schematic import Span
from desktop.rules.state import Authority, Movement, Stray
from desktop.rules.view import SectionView

Age = Callable[[str], str]
"""How long ago a train was last reported."""


class _Placed(NamedTuple):
    x: float
    train: Movement | Stray
    way: int
    carried: list[str]

    @property
    def width(self) -> float:
        return symbols.TRAIN + symbols.CARGO * len(self.carried) + 12


def draw_trains(figure: Figure, section: SectionView, span: Span, age: Age) -> None:
    """Each sits in the block it was last reported in, and is never moved on a guess."""
    placed = sorted(_placed(section, span), key=lambda each: each.x)
    room = span.right - span.left
    # That a train is there matters more than what it carries, and paper less than metal.
    for keep in (bool, lambda _: False):
        if sum(each.width for each in placed) > room:
            placed = [each._replace(carried=list(filter(keep, each.carried))) for each in placed]
    crowded = sum(each.width for each in placed) > room
    while sum(each.width for each in placed) > room:
        placed.pop()
    x = span.left
    for index, each in enumerate(placed):
        still_to_come = sum(later.width for later in placed[index:])
        x = min(max(x, each.x - each.width / 2), span.right - still_to_come) + each.width / 2
        name = each.train.train
        draw_train(
            figure,
            Thing("train", section.plan.id, name),
            x - 3 * each.way,
            span.y,
            each.way,
            Ink.OCCUPIED,
            each.carried,
            solid=True,
        )
        note = (
            "divided"
            if each.train.divided
            else "failed"
            if each.train.failed
            else "where?"
            if not each.way
            else age(name)
        )
        if crowded and each is placed[-1]:
            note = "+ more"
        _note(figure, Label(note, x, span.y + 17, 11.5, Ink.TEXT).within(54), span.y - 18)
        x += each.width / 2


def _note(figure: Figure, below: Label, above: float) -> None:
    """Wherever there is room. If there is none, the panel and the tooltip still say it."""
    taken = [mark.rect for mark in figure.marks if isinstance(mark, (Label, Box))]
    beside = (below._replace(x=below.x + by) for by in (24, -24))
    for label in (below, below._replace(y=above), *beside):
        if not any(map(label.rect.overlaps, taken)):
            figure.add(label)
            return


def _placed(section: SectionView, span: Span) -> list[_Placed]:
    middle = (span.left + span.right) / 2
    placed = [
        _Placed(middle, stray, 0, list(section.carried_by(stray.train)))
        for stray in section.now.strays
    ]
    for movement in section.now.movements:
        if not movement.departed:
            continue
        route = section.route(movement)
        x = (span.x_of(route[movement.rear]) + span.x_of(route[movement.rear + 1])) / 2
        way = 1 if section.entry_of(movement) == section.plan.ends[0] else -1
        on_paper = movement.authority is Authority.TICKET and movement.forms
        carried = list(section.carried_by(movement.train)) or ([""] if on_paper else [])
        placed.append(
            _Placed(span.x_of(movement.origin) if movement.assisting else x, movement, way, carried)
        )
    return placed
