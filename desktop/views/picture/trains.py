"""The trains in a section."""

from collections.abc import Callable
from typing import NamedTuple

from desktop.railway.geometry.schematic import Span
from desktop.railway.geometry.sizes import DETAIL, SMALL_PRINT
from desktop.railway.tokens import TokenId
from desktop.rules.common.positions import held
from desktop.rules.state import Movement, Occupant, Stray
from desktop.rules.view import SectionView
from desktop.views.picture import symbols
from desktop.views.picture.marks import DiagramElement, Figure, Ink, Label
from desktop.views.picture.places import draw_train, train_label

_SMALLER_NOTE = 14.0
Age = Callable[[str], str]
"""How long ago a train was last reported."""


class _Placed(NamedTuple):
    x: float
    train: Occupant
    way: int
    carried: list[TokenId]

    @property
    def width(self) -> float:
        return symbols.TRAIN + symbols.CARGO * len(self.carried) + 9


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
            DiagramElement("train", section.layout.id, name),
            x - 3 * each.way,
            span.y,
            each.way,
            Ink.OCCUPIED,
            each.carried,
            solid=True,
            label="Rear" if each.train.rear_of else train_label(section.state.last_known(name)),
            paints=symbols.paints_of(section),
        )
        note = _caption(each.train) or age(name)
        if crowded and each is placed[-1]:
            note = "+ more"
        _note(figure, note, x, span.y)
        x += each.width / 2


def _caption(train: Occupant) -> str:
    if train.rear_of:
        return train.rear_of
    if train.failed:
        return "divided" if train.divided else "failed"
    if isinstance(train, Stray):
        return "where?"
    if train.tail_missed_at:
        return "no tail"
    return "backing" if train.setting_back else ("assisting" if train.assistant else "")


def _note(figure: Figure, words: str, x: float, y: float) -> None:
    """Wherever there is room. If there is none, the panel and the tooltip still say it."""
    for size in (DETAIL, _SMALLER_NOTE):
        clear = (symbols.TRAIN_HEIGHT + size) / 2 + 0.5
        for aside, down in ((0, clear), (0, -clear), (24, clear), (-24, clear)):
            label = Label(words, x + aside, y + down, size, Ink.TEXT)
            label = label.within(symbols.TRAIN, SMALL_PRINT)
            if figure.has_room_for(label.rect):
                figure.add(label)
                return


def _placed(section: SectionView, span: Span) -> list[_Placed]:
    placed = []
    layout = section.layout
    for stray in section.current.strays:
        if not span.shows(layout.km_of(stray.leads_to) if stray.leads_to else stray.km):
            continue
        x = span.x_of(stray.leads_to) if stray.leads_to else span.between(span.left, span.right)
        x = x if stray.km is None else span.x_at(stray.km)
        placed.append(_Placed(x, stray, 0, list(section.carried_by(stray.train))))
    for order, movement in enumerate(section.current.movements, 1):
        start, bound_for = layout.km_of(movement.origin), layout.km_of(movement.destination)
        if movement.departed and span.shows(
            start if movement.km is None else movement.km, bound_for
        ):
            way = span.way_from(section.entry_of(movement))
            # Of two that came in at one end, the later is the nearer to it.
            x = _x_of(section, span, movement) - way * order / 100
            facing = 0 if movement.rear_of else -way if movement.setting_back else way
            placed.append(_Placed(x, movement, facing, symbols.cargo_of(section, movement)))
    return placed


def _x_of(section: SectionView, span: Span, movement: Movement) -> float:
    if movement.assistant:
        return span.x_of(movement.origin)
    if movement.km is not None:
        return span.x_at(movement.km)
    if movement.rear_of:
        return sum(map(span.x_at, held(section, movement))) / 2
    route, block = section.route(movement), movement.head
    return span.between(span.x_of(route[block]), span.x_of(route[block + 1]))
