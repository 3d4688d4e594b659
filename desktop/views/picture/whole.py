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
    unplaced = {name: train for name, train in situation.state.trains.items() if train.at}
    standing: Roads = {}
    for place, roads in (before or {}).items():
        stays = (unplaced.get(each.id) if each else None for each in roads)
        standing[place] = [unplaced.pop(t.id) if t and t.at == place else None for t in stays]
    for train in unplaced.values():
        roads = standing.setdefault(train.at, [])
        if None in roads:
            roads[roads.index(None)] = train
        else:
            roads.append(train)
    for place, roads in standing.items():
        # A train that had no road of its own moves up, so that it can be seen.
        own = situation.network.roads_at(place) if place in situation.network.sections_at else 1
        while None in roads and (roads[-1] is None or len(roads) > own):
            if (last := roads.pop()) is not None:
                roads[roads.index(None)] = last
        _bring_forward_the_authorised(situation, roads, own)
    return {place: roads for place, roads in standing.items() if roads}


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
