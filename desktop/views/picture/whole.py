"""A whole schematic's figures, for a report."""

from collections.abc import Iterator
from datetime import datetime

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

Roads = dict[str, list[Train | None]]
"""What stands on each road of each place."""


def trains_by_place(situation: Situation, before: Roads | None = None) -> Roads:
    """A train keeps the road that it had `before`, and a newcomer takes the first that is free."""
    there: dict[str, list[Train]] = {}
    for train in situation.state.trains.values():
        if train.at:
            there.setdefault(train.at, []).append(train)
    standing: Roads = {}
    for place, trains in there.items():
        was = before.get(place, []) if before else []
        unchanged = was == trains and len(trains) <= ROOM_FOR_TRAINS
        standing[place] = was if unchanged else _on_roads(situation, place, trains, was)
    return standing


def _on_roads(
    situation: Situation, place: str, trains: list[Train], was: list[Train | None]
) -> list[Train | None]:
    unplaced = {each.id: each for each in trains}
    roads = [unplaced.pop(each.id, None) if each else None for each in was]
    for train in unplaced.values():
        if None in roads:
            roads[roads.index(None)] = train
        else:
            roads.append(train)
    # A train that had no road of its own moves up, so that it can be seen.
    own = situation.network.roads_at(place) if place in situation.network.sections_at else 1
    while None in roads and (roads[-1] is None or len(roads) > own):
        if (last := roads.pop()) is not None:
            roads[roads.index(None)] = last
    _bring_forward_the_authorised(situation, roads, own)
    return roads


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
