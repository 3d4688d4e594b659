"""Stations, the trains that stand in them, links between rows, and lines' headings."""

from collections.abc import Iterator, Mapping

from desktop.desk.situation import Situation
from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.schematic import Heading, Link, OpenEnd, Station
from desktop.railway.geometry.sizes import (
    NAME_SIZE,
    ROAD_SLANT,
    ROAD_SPACING,
    STATION,
    THROAT,
    name_width,
)
from desktop.railway.tokens import TokenId
from desktop.rules.state import Train
from desktop.views.picture import symbols
from desktop.views.picture.marks import Box, DiagramElement, Figure, Ink, Label, Mark, Rect, Stroke

TRACK_WIDTH = 4.0
_HEADING_SIZE = 11.5
_ROOM_FOR_TRAINS = 4


def heading_words(heading: Heading, size: float, room: float) -> str:
    """The name, and as much else as fits whole."""
    parts = [heading.line.name.upper(), *filter(None, (heading.note, heading.line.book.words.book))]
    while len(parts) > 1 and text_width("  ·  ".join(parts), size) > room:
        parts.pop()
    return "  ·  ".join(parts)


def heading_figure(heading: Heading) -> Figure:
    text = heading_words(heading, _HEADING_SIZE, heading.room)
    label = Label(text, heading.x, heading.y, _HEADING_SIZE, Ink.DIM, anchor=0)
    return Figure([label.within(heading.room)])


def link_figure(link: Link) -> Figure:
    return Figure([Stroke(link.points, Ink.TRACK, link.width)])


def open_end_figure(end: OpenEnd) -> Figure:
    figure = Figure()
    figure.spot(DiagramElement("place", "", end.place), Rect.around(end.x, end.y, THROAT, 60))
    return figure


def station_figure(situation: Situation, station: Station, trains: list[Train]) -> Figure:
    place, size, x, y = station.place, station.footprint, station.x, station.y
    distance = station.line.measure.distance(place.km) + (" Jct" if size.sections > 2 else "")
    figure = Figure(list(_roads(station)))
    figure.add(
        Label(place.name, x, y - 40, NAME_SIZE, Ink.TEXT, bold=True).within(name_width(place)),
        Label(distance, x, y - 21, 12, Ink.DIM).within(2 * size.points - 4),
    )
    area = Rect(x - size.body, y - 50, x + size.body, y + size.depth - 4)
    figure.spot(DiagramElement("place", "", place.id), area)
    room = max(size.roads, _ROOM_FOR_TRAINS)
    shown = trains if len(trains) <= room else trains[: room - 1]
    for road, train in enumerate(shown):
        standing_train(figure, situation, train, station.ways, x, y + road * ROAD_SPACING)
    if hidden := len(trains) - len(shown):
        figure.add(Label(f"+{hidden} more", x, y + len(shown) * ROAD_SPACING, 12, Ink.TEXT))
    return figure


def _roads(station: Station) -> Iterator[Mark]:
    """Loops rejoin the main line, except at a terminus, where each ends at a buffer stop."""
    size, x, y = station.footprint, station.x, station.y
    dead_end = -sum(station.ways.values()) if size.sections == 1 else 0
    yield Stroke([(station.left, y), (station.right, y)], Ink.TRACK, TRACK_WIDTH)
    if size.roads == 1:
        yield symbols.platform(x, y, STATION / 2)
    for road in range(size.roads):
        level, inset = y + road * ROAD_SPACING, 2 + road * ROAD_SLANT
        left, right = (
            [(x + way * size.body, level)]
            if way == dead_end
            else [
                (x + way * (size.body - inset + ROAD_SLANT), level - ROAD_SPACING),
                (x + way * (size.body - inset), level),
            ]
            for way in (-1, 1)
        )
        if road:
            yield Stroke([*left, *right[::-1]], Ink.TRACK, 3)
        if dead_end:
            yield symbols.buffer_stop(x + dead_end * size.body, level)


def standing_train(
    figure: Figure, situation: Situation, train: Train, ways: Mapping[str, int], x: float, y: float
) -> None:
    """Grey while it waits; coloured, with what it holds, once authorised.

    It points only to a section in `ways`, which lie straight ahead, so never down the wrong line.
    """
    way, ink, section_id, carried = 0, Ink.TEXT, "", []
    if found := situation.state.movement_of(train.id):
        section_id, movement = found
        section = situation.view(section_id)
        way = ways.get(section_id, 0)
        ink = Ink.DIM if movement.outdated else Ink.AUTHORISED
        carried = symbols.cargo_of(section, movement)[:1]
        x -= 3 * way
    ink = Ink.SPECIAL if train.restraint else ink
    if situation.state.doubting(train.id):
        ink = Ink.OCCUPIED
        figure.add(Label("?", x + symbols.TRAIN / 2 + 9, y - 11, 15, ink, bold=True))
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
