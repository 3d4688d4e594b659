"""A whole schematic's figures, for a report."""

from collections.abc import Iterator
from datetime import datetime

from desktop.desk.situation import Situation
from desktop.desk.wording.status import report_age
from desktop.railway.geometry.schematic import Schematic
from desktop.rules.state import Train
from desktop.views.picture.marks import Figure
from desktop.views.picture.places import fork_figure, heading_figure, station_figure
from desktop.views.picture.sections import section_figure


def trains_by_place(situation: Situation) -> dict[str, list[Train]]:
    """Those with an authority come first, so that they get the main line."""
    standing: dict[str, list[Train]] = {}
    moving = {m.train for section in situation.state.sections.values() for m in section.movements}
    for train in sorted(situation.state.trains.values(), key=lambda each: each.id not in moving):
        standing.setdefault(train.at, []).append(train)
    return standing


def figures(situation: Situation, schematic: Schematic, now: datetime) -> Iterator[Figure]:
    yield from map(heading_figure, schematic.headings)
    yield from map(fork_figure, schematic.forks)
    for span in schematic.spans.values():
        yield section_figure(situation, span, lambda train: report_age(situation, train, now))
    standing = trains_by_place(situation)
    for station in schematic.stations:
        yield station_figure(situation, station, standing.get(station.place.id, []))
