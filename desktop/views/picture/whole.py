"""A whole schematic's figures, for a report."""

from collections.abc import Iterator
from datetime import datetime

from desktop.desk.situation import Situation
from desktop.desk.wording.status import report_age
from desktop.railway.geometry.schematic import Schematic
from desktop.rules.state import Train
from desktop.views.picture.marks import Figure
from desktop.views.picture.places import heading_figure, link_figure, station_figure
from desktop.views.picture.sections import section_figure


def trains_by_place(situation: Situation) -> dict[str, list[Train]]:
    """Those with an authority come first, so that they get the main line."""
    standing: dict[str, list[Train]] = {}
    for train in situation.state.trains.values():
        if train.at:
            standing.setdefault(train.at, []).append(train)
    for trains in standing.values():
        if len(trains) > 1:
            near = (
                situation.state.sections.get(s.id)
                for s in situation.network.sections_at[trains[0].at]
            )
            moving = {each.train for current in near if current for each in current.movements}
            trains.sort(key=lambda each: each.id not in moving)
    return standing


def figures(situation: Situation, schematic: Schematic, now: datetime) -> Iterator[Figure]:
    yield from map(heading_figure, schematic.headings)
    yield from map(link_figure, schematic.links)
    for span in schematic.spans.values():
        yield section_figure(situation, span, lambda train: report_age(situation, train, now))
    standing = trains_by_place(situation)
    for station in schematic.stations:
        yield station_figure(situation, station, standing.get(station.place.id, []))
