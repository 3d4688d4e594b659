"""A whole schematic's figures, for a report."""

from collections.abc import Iterator
from datetime import datetime

from desktop.desk.roads import on_roads, roads_at
from desktop.desk.situation import Situation
from desktop.desk.wording.status import report_age
from desktop.railway.geometry.schematic import Schematic
from desktop.rules.state import Train
from desktop.views.picture.marks import Figure
from desktop.views.picture.places import (
    ROOM_FOR_TRAINS,
    heading_figure,
    link_figure,
    station_figure,
)
from desktop.views.picture.sections import section_figure

TrainsByPlace = dict[str, list[Train | None]]
"""What stands on each road of each place."""


def trains_by_place(situation: Situation) -> TrainsByPlace:
    state, there = situation.state, dict[str, list[str]]()
    for train in state.trains.values():
        if train.at:
            there.setdefault(train.at, []).append(train.id)
    standing: TrainsByPlace = {}
    for place, trains in there.items():
        roads = situation.ledger.roads.get(place, ())
        if list(roads) != trains:
            roads = on_roads(state, place, trains, roads)
        standing[place] = [state.trains.get(each) for each in roads]
        if len(roads) > ROOM_FOR_TRAINS:
            _bring_forward_the_authorised(situation, standing[place], roads_at(state, place))
    return standing


def _bring_forward_the_authorised(
    situation: Situation, roads: list[Train | None], own: int
) -> None:
    """In an overfull place the last are only counted, and one with an authority must be seen."""
    if len(roads) > (room := max(own, ROOM_FOR_TRAINS)):
        going = [bool(each and situation.state.movement_of(each.id)) for each in roads]
        seen = room - 1
        waiting = (n for n in range(seen) if not going[n])
        for front, back in zip(
            waiting, (n for n in range(seen, len(roads)) if going[n]), strict=False
        ):
            roads[front], roads[back] = roads[back], roads[front]


def figures(situation: Situation, schematic: Schematic, now: datetime) -> Iterator[Figure]:
    yield from map(heading_figure, schematic.headings)
    yield from map(link_figure, schematic.links)
    for span in schematic.spans.values():
        yield section_figure(situation, span, lambda train: report_age(situation, train, now))
    standing = trains_by_place(situation)
    for station in schematic.stations:
        yield station_figure(situation, station, standing.get(station.place.id, []))
