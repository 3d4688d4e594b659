"""Stations, the trains that stand in them, links between rows, and lines' headings."""

from collections.abc import Iterator, Mapping, Sequence

from desktop.desk.situation import Situation
from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.schematic import XY, Heading, Link, OpenEnd, Station
from desktop.railway.geometry.sizes import (
    DETAIL,
    NAME_SIZE,
    ROAD_SLANT,
    ROAD_SPACING,
    SMALL_PRINT,
    STATION,
    THROAT,
    name_width,
)
from desktop.railway.numbers import abbreviated
from desktop.railway.tokens import TokenId
from desktop.rules.common.positions import has_entered, held
from desktop.rules.state import Movement, Occupant, State, Stray, Train, Working
from desktop.rules.view import SectionView
from desktop.views.picture import symbols
from desktop.views.picture.marks import Box, DiagramElement, Figure, Ink, Label, Mark, Rect, Stroke

TRACK_WIDTH = 4.0
_DISTANCE_SIZE = 16.0
ROOM_FOR_TRAINS, _LONGEST_NUMBER = 3, 6


def heading_words(heading: Heading, size: float, room: float) -> str:
    """The name, and as much else as fits whole."""
    parts = [heading.line.name.upper(), *filter(None, (heading.note, heading.line.book.words.book))]
    while len(parts) > 1 and text_width("  ·  ".join(parts), size) > room:
        parts.pop()
    return "  ·  ".join(parts)


def heading_figure(heading: Heading) -> Figure:
    text = heading_words(heading, DETAIL, heading.room)
    label = Label(text, heading.x, heading.y, DETAIL, Ink.DIM, anchor=0)
    return Figure([label.within(heading.room, SMALL_PRINT)])


def link_figure(link: Link) -> Figure:
    return Figure([Stroke(link.points, Ink.TRACK, link.width)])


def open_end_figure(end: OpenEnd) -> Figure:
    figure = Figure()
    figure.spot(DiagramElement("place", "", end.place), Rect.around(end.x, end.y, THROAT, 60))
    return figure


def station_figure(
    situation: Situation, station: Station, trains: Sequence[Train | None]
) -> Figure:
    """`trains` has what stands on each road."""
    place, size, x, y = station.place, station.footprint, station.x, station.y
    distance = station.line.measure.distance(place.km) + (" Jct" if size.sections > 2 else "")
    closed = place.id in situation.network.closed
    figure = Figure(list(_closed_roads(situation, station) if closed else _roads(station)))
    name = Label(place.name, x, y - 44, NAME_SIZE, Ink.DIM if closed else Ink.TEXT, bold=True)
    below = (
        Label("CLOSED", x, y - 22, DETAIL, Ink.TEXT, True)
        if closed
        else Label(distance, x, y - 23, _DISTANCE_SIZE, Ink.DIM)
    )
    figure.add(name.within(name_width(place)), below.within(2 * size.points - 4, SMALL_PRINT))
    area = Rect(x - size.body, y - 54, x + size.body, y + size.depth - 4)
    figure.spot(DiagramElement("place", "", place.id), area)
    room = max(size.roads, ROOM_FOR_TRAINS)
    shown = trains if len(trains) <= room else trains[: room - 1]
    for road, train in enumerate(shown):
        if train:
            standing_train(figure, situation, train, station.ways, x, y + road * ROAD_SPACING)
    if hidden := len(list(filter(None, trains[len(shown) :]))):
        more = Label(f"+{hidden} more", x, y + len(shown) * ROAD_SPACING, DETAIL, Ink.TEXT)
        figure.add(Box(more.rect, Ink.GROUND), more)
    return figure


def _closed_roads(situation: Situation, station: Station) -> Iterator[Mark]:
    """Its main line is part of the long section, and is lit with that. Its loops are out of use."""
    section = situation.view(situation.network.sections_at[station.place.id][0].id)
    _, *others = _roads(station)
    yield from (
        each._replace(dashed=True, width=1.5) if isinstance(each, Stroke) else each
        for each in others
    )
    through = [(station.left - 4, station.y), (station.right + 4, station.y)]
    yield Stroke(through, track_ink(section), TRACK_WIDTH)
    for train in sorted(section.current.occupants, key=has_entered):
        low, high = held(section, train)
        if low < station.place.km < high:
            yield from lit(through, train)
    if section.standing_at(station.place.id):
        yield Stroke(through, Ink.OCCUPIED, 6)


def track_ink(section: SectionView) -> Ink:
    current = section.current
    special = current.working is not Working.NORMAL or current.pilot
    return Ink.POSSESSION if current.possession else Ink.SPECIAL if special else Ink.TRACK


def lit(ends: Sequence[XY], train: Occupant) -> list[Mark]:
    """Track that a train holds."""
    ink = Ink.OCCUPIED if has_entered(train) else Ink.AUTHORISED
    dashed = isinstance(train, Stray) or not train.departed
    return [Stroke(ends, Ink.GROUND, 8), Stroke(ends, ink, 6, dashed)]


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
    way, ink, section_id, carried, paints = 0, Ink.TEXT, "", [], []
    if found := situation.state.movement_of(train.id):
        section_id, movement = found
        section = situation.view(section_id)
        way, paints = _way_out(section, movement, ways), symbols.paints_of(section)
        ink = Ink.DIM if movement.outdated else Ink.AUTHORISED
        carried = symbols.cargo_of(section, movement)[:1]
        x -= 3 * way
    ink = Ink.SPECIAL if train.restraint else ink
    element = DiagramElement("train", section_id, train.id)
    label = train_label(situation.state, train.id)
    if situation.state.doubting(train.id):
        ink, label = Ink.OCCUPIED, f"{label}?"
    draw_train(figure, element, x, y, way, ink, carried, solid=False, label=label, paints=paints)
    if train.restraint:
        # A bar across each end: it is going nowhere.
        reach = (symbols.TRAIN + symbols.CARGO * len(carried)) / 2
        bars = (
            Box(Rect.around(x + side, y, 5, 25), Ink.SPECIAL, radius=0) for side in (-reach, reach)
        )
        figure.add(*bars)


def _way_out(section: SectionView, movement: Movement, ways: Mapping[str, int]) -> int:
    pieces = [each for each in section.layout.pieces if movement.origin in each.stops]
    onward = section.entry_of(movement) == section.layout.ends[0]
    return ways.get(pieces[-1 if onward else 0].id, 0) if pieces else 0


def train_label(state: State, name: str) -> str:
    """A plus sign says that something is coupled to it."""
    number = abbreviated(name, _LONGEST_NUMBER, state.trains)
    return f"{number}+" if state.last_known(name).parts else number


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
    paints: Sequence[Ink] = (),
    body: float = symbols.TRAIN,
) -> None:
    width, name = body + symbols.CARGO * len(carried), label or element.id
    marks = symbols.train(name, x, y, way, ink, solid=solid, cargo=len(carried), body=body)
    for index, item in enumerate(carried):
        tail = x - (way or 1) * (width / 2 - symbols.CARGO * (index + 0.5) - 1)
        marks += symbols.cargo(item, tail, y, paints)
    figure.piece(element, Rect.around(x, y, width + 6, symbols.TRAIN_HEIGHT + 2), marks)
