"""Stations, the trains that stand in them, the tracks to their branches, and lines' headings."""

from desktop.desk.picture import symbols
from desktop.desk.picture.marks import Box, Figure, Ink, Label, Rect, Stroke, Thing
from desktop.desk.situation import Situation
from desktop.railway.schematic import NAME_SIZE, STATION, Fork, Heading, Station, name_width
from desktop.rules.state import Authority, Train
from desktop.rules.words import WORDS

TRACK_WIDTH = 4.0
_ROAD_SPACING = 21.0
_ROADS = 4


def heading_figure(heading: Heading) -> Figure:
    name = f"{heading.line.name}{' (continued)' if heading.continued else ''}"
    text = f"{name.upper()}  ·  {WORDS[heading.line.rulebook].book}"
    return Figure([Label(text, heading.x, heading.y, 11.5, Ink.DIM, anchor=0).within(heading.room)])


def fork_figure(fork: Fork) -> Figure:
    x, top, y = fork.junction.x, fork.junction.y + _ROAD_SPACING, fork.y
    down = [(x - 20, top), (x - 6, top + _ROAD_SPACING), (x - 6, y - 30), (x + 14, y)]
    figure = Figure([Stroke([*down, (x + STATION / 2, y)], Ink.TRACK, 3)])
    figure.spot(
        Thing("place", "", fork.junction.place.id), Rect(x - 20, y - 50, x + STATION / 2, y + 30)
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
    figure.spot(Thing("place", "", place.id), Rect(left, y - 50, right, y + 72))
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
        on_paper = movement.authority is Authority.TICKET and movement.forms
        carried = list(section.carried_by(train.id)[:1] or ([""] if on_paper else []))
        x -= 3 * way
    ink = Ink.SPECIAL if train.restraint else ink
    draw_train(figure, Thing("train", section_id, train.id), x, y, way, ink, carried, solid=False)
    if train.restraint:
        # A bar across each end: it is going nowhere.
        reach = (symbols.TRAIN + symbols.CARGO * len(carried)) / 2
        figure.add(
            *(
                Box(Rect.around(x + side, y, 5, 20), Ink.SPECIAL, radius=0)
                for side in (-reach, reach)
            )
        )


def draw_train(
    figure: Figure,
    thing: Thing,
    x: float,
    y: float,
    way: int,
    ink: Ink,
    carried: list[str],
    *,
    solid: bool,
    label: str = "",
) -> None:
    width = symbols.TRAIN + symbols.CARGO * len(carried)
    marks = symbols.train(label or thing.id, x, y, way, ink, solid=solid, cargo=len(carried))
    for index, item in enumerate(carried):
        tail = x - (way or 1) * (width / 2 - symbols.CARGO * (index + 0.5) - 1)
        marks += symbols.cargo(item, tail, y)
    figure.piece(thing, Rect.around(x, y, width + 6, symbols.TRAIN_HEIGHT + 2), marks)
