"""The trains in a section."""

from bisect import bisect
from collections.abc import Callable, Iterator
from itertools import groupby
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
_NOSE, _SHORTEST_BODY = 9.0, 48.0
_OVERHANG = 12.0
"""How far the end of a train's arrow may reach past a post that the train has not passed."""
Age = Callable[[str], str]
"""How long ago a train was last reported."""


class _Placed(NamedTuple):
    x: float
    train: Occupant
    way: int
    carried: list[TokenId]
    body: float = symbols.TRAIN

    @property
    def width(self) -> float:
        return self.body + symbols.CARGO * len(self.carried) + _NOSE


def draw_trains(figure: Figure, section: SectionView, span: Span, age: Age) -> None:
    """Each sits in the block it was last reported in, and is never moved on a guess."""
    room = span.right - span.left
    placed = _lightened(list(_within_their_blocks(section, span)), room)
    crowded = sum(each.width for each in placed) > room
    while sum(each.width for each in placed) > room:
        placed.pop()
    for each, x in zip(placed, _side_by_side(placed, span.left, span.right), strict=True):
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
            label="Rear" if each.train.rear_of else train_label(section.state, name),
            paints=symbols.paints_of(section),
            body=each.body,
        )
        note = _caption(each.train) or age(name)
        if crowded and each is placed[-1]:
            note = "+ more"
        _note(figure, note, x, span)


def _lightened(placed: list[_Placed], room: float) -> list[_Placed]:
    """That a train is there matters more than what it carries, and paper less than metal."""
    for keep in (bool, lambda _: False):
        if sum(each.width for each in placed) > room:
            placed = [each._replace(carried=list(filter(keep, each.carried))) for each in placed]
    return placed


def _within_their_blocks(section: SectionView, span: Span) -> Iterator[_Placed]:
    """From left to right. Two in one block are drawn smaller, and neither beyond its post."""
    placed = sorted(_placed(section, span), key=lambda each: each.x)
    posts = sorted(span.x_of(each.site) for each in section.current.posts)
    if not posts:
        yield from placed
        return
    for block, inside in groupby(placed, key=lambda each: bisect(posts, each.x)):
        left = posts[block - 1] - _OVERHANG if block else span.left
        right = posts[block] + _OVERHANG if block < len(posts) else span.right
        trains = _lightened(list(inside), right - left)
        body = min(max((right - left) / len(trains) - _NOSE, _SHORTEST_BODY), symbols.TRAIN)
        trains = [each._replace(body=body) for each in trains]
        for each, x in zip(trains, _side_by_side(trains, left, right), strict=True):
            yield each._replace(x=x)


def _side_by_side(placed: list[_Placed], left: float, right: float) -> Iterator[float]:
    """The middle of each, as near as it can be to where it was reported."""
    for index, each in enumerate(placed):
        still_to_come = sum(later.width for later in placed[index:])
        left = min(max(left, each.x - each.width / 2), right - still_to_come) + each.width
        yield left - each.width / 2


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


def _note(figure: Figure, words: str, x: float, span: Span) -> None:
    """Wherever there is room. If there is none, the panel and the tooltip still say it."""
    for size in (DETAIL, _SMALLER_NOTE):
        clear = (symbols.TRAIN_HEIGHT + size) / 2 + 0.5
        for aside, down in ((0, clear), (0, -clear), (24, clear), (-24, clear)):
            label = Label(words, x + aside, span.y + down, size, Ink.TEXT)
            label = label.within(symbols.TRAIN, SMALL_PRINT)
            inside = span.left - 4 <= label.rect.left and label.rect.right <= span.right + 4
            if inside and figure.has_room_for(label.rect):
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
            facing = 0 if movement.failed else -way if movement.setting_back else way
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
