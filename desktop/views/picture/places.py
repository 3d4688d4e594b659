"""Stations, the trains that stand in them, the tracks to their branches, and lines' headings."""

from desktop.desk.situation import Situation
from desktop.railway.geometry.schematic import (
    NAME_SIZE,
    STATION,
    Fork,
    Heading,
    Station,
    name_width,
)
from desktop.railway.tokens import TokenId
from desktop.rules.state import Train
from desktop.views.picture import symbols
from desktop.views.picture.marks import Box, DiagramElement, Figure, Ink, Label, Rect, Stroke

TRACK_WIDTH = 4.0
_ROAD_SPACING = 21.0
_ROADS = 4


def heading_figure(heading: Heading) -> Figure:
    name = f"{heading.line.name}{' (continued)' if heading.continued else ''}"
    text = f"{name.upper()}  ·  {heading.line.book.words.book}"
    return Figure([Label(text, heading.x, heading.y, 11.5, Ink.DIM, anchor=0).within(heading.room)])


def fork_figure(fork: Fork) -> Figure:
    x, top, y = fork.junction.x, fork.junction.y + _ROAD_SPACING, fork.y
    down = [(x - 20, top), (x - 6, top + _ROAD_SPACING), (x - 6, y - 30), (x + 14, y)]
    figure = Figure([Stroke([*down, (x + STATION / 2, y)], Ink.TRACK, 3)])
    figure.spot(
        DiagramElement("place", "", fork.junction.place.id),
        Rect(x - 20, y - 50, x + STATION / 2, y + 30),
    )
    return figure


def station_figure(situation: Situation, station: Station, trains: list[Train]) -> Figure:
    place, x, y = station.place, station.x, station.y
    left, right, loop = x - STATION / 2, x + STATION / 2, y + _ROAD_SPACING
    km = f"{place.km:.9g} km{' Jct' if station.junction else ''}"
    figure = Figure()
    figure.add(
        Stroke([(left, y), (right, y)], Ink.TRACK, TRACK_WIDTH),
        Stroke(
            [(left + 2, y), (left + 16, loop), (right - 16, loop), (right - 2, y)], Ink.TRACK, 3
        ),
        Label(place.name, x, y - 40, NAME_SIZE, Ink.TEXT, bold=True).within(name_width(place)),
        Label(km, x, y - 21, 12, Ink.DIM).within(STATION - 4),
    )
    figure.spot(DiagramElement("place", "", place.id), Rect(left, y - 50, right, y + 72))
    shown = trains if len(trains) <= _ROADS else trains[: _ROADS - 1]
    for road, train in enumerate(shown):
        standing_train(figure, situation, train, station.line, x, y + road * _ROAD_SPACING)
    if hidden := len(trains) - len(shown):
        figure.add(Label(f"+{hidden} more", x, y + len(shown) * _ROAD_SPACING, 12, Ink.TEXT))
    return figure


def standing_train(
    figure: Figure, situation: Situation, train: Train, line: str, x: float, y: float
) -> None:
    """Grey while it waits; coloured, with what it holds, once authorised.

    It points only along the `line` that it is drawn on, so never down the wrong one at a junction.
    """
    way, ink, section_id, carried = 0, Ink.TEXT, "", []
    if found := situation.state.movement_of(train.id):
        section_id, movement = found
        section = situation.view(section_id)
        if section.plan.line == line:
            way = 1 if section.entry_of(movement) == section.plan.ends[0] else -1
        ink = Ink.DIM if movement.outdated else Ink.AUTHORISED
        carried = symbols.cargo_of(section, movement)[:1]
        x -= 3 * way
    ink = Ink.SPECIAL if train.restraint else ink
    draw_train(
        figure, DiagramElement("train", section_id, train.id), x, y, way, ink, carried, solid=False
    )
    if train.restraint:
        # A bar across each end: it is going nowhere.
        reach = (symbols.TRAIN + symbols.CARGO * len(carried)) / 2
        bars = (
            Box(Rect.around(x + side, y, 5, 20), Ink.SPECIAL, radius=0) for side in (-reach, reach)
        )
        figure.add(*bars)


def draw_train(
    figure: Figure,
    element: DiagramElement,
    x: float,
    y: float,
    way: int,
    ink: Ink,
    carried: list[TokenId],
    *,
    solid: bool,
    label: str = "",
) -> None:
    width = symbols.TRAIN + symbols.CARGO * len(carried)
    marks = symbols.train(label or element.id, x, y, way, ink, solid=solid, cargo=len(carried))
    for index, item in enumerate(carried):
        tail = x - (way or 1) * (width / 2 - symbols.CARGO * (index + 0.5) - 1)
        marks += symbols.cargo(item, tail, y)
    figure.piece(element, Rect.around(x, y, width + 6, symbols.TRAIN_HEIGHT + 2), marks)
