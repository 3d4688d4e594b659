"""The train graph as plain data: reported points joined up, and nothing guessed beyond them."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from desktop.desk.body import body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation, advance
from desktop.desk.status import working_in_force
from desktop.railway.network import Line
from desktop.record.store import Query
from desktop.rules import events as ev
from desktop.rules.state import Token, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised


class Point(NamedTuple):
    when: datetime
    km: float
    entry: int


@dataclass
class Trace:
    kind: Literal["train", "out-and-back", "token"]
    """An assistant, or a train drawn back, has no line: nobody reports how far it got."""
    label: str
    section: str
    description: str
    points: list[Point]
    unfinished: tuple[float, float] | None = None
    """The stretch that it is somewhere in, having not been reported since its last point."""
    outcome: str = ""


@dataclass
class Band:
    kind: Literal["working", "possession", "post", "trouble"]
    label: str
    section: str
    low: float
    high: float
    start: Point
    end: datetime


@dataclass
class Graph:
    line: Line
    start: datetime
    end: datetime
    traces: list[Trace] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)

    @property
    def trips(self) -> list[Trace]:
        return [trace for trace in self.traces if trace.kind != "token"]


def train_graphs(desk: Desk, lines: list[str], start: datetime, end: datetime) -> list[Graph]:
    situation, network = desk.history.at(start), desk.situation.network
    graphs = [Graph(network.line(name), start, end) for name in lines]
    pens = {section: _Pen(graph) for graph in graphs for section in graph.line.section_ids}
    for section_id in pens.keys() & situation.state.sections.keys():
        pens[section_id].resume(situation, section_id)
    with desk.record.reading() as reader:
        span = Query(after=situation.entry.number, before=max(reader.entered_by(end), 1) + 1)
        entries = reader.search(span._replace(sections=tuple(pens)), None)
        entries += reader.search(span._replace(kinds=("revise-network",)), None)
    for entry in sorted(entries):
        body, before = body_of(entry), situation
        situation = advance(situation, entry, body)
        if entry.section and body.events:
            here = Point(entry.happened_at, 0, entry.number)
            pens[entry.section].draw(
                before.view(entry.section), situation.view(entry.section), body.events, here
            )
    for section_id, pen in pens.items():
        if section_id in situation.network.sections:
            pen.finish(situation.view(section_id))
    return graphs


class _Pen:
    """Draws one section's part of a graph, entry by entry."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.trips: dict[str, Trace] = {}
        self.paths: dict[str, Trace] = {}
        self.travelling: set[str] = set()
        self.bands: dict[str, Band] = {}

    def resume(self, situation: Situation, section_id: str) -> None:
        """Pick up whatever was already going on when the graph begins."""
        section = situation.view(section_id)
        here = Point(self.graph.start, 0, situation.entry.number)
        for movement in section.now.movements:
            if movement.departed:
                reported = situation.ledger.reported.get(movement.train, here.when)
                self._depart(section, movement.train, here._replace(when=reported))
        self._tokens(section, here)
        self._bands(section, here)

    def draw(
        self, before: SectionView, after: SectionView, events: tuple[ev.Event, ...], here: Point
    ) -> None:
        for event in events:
            match event:
                case ev.TrainDeparted(train):
                    self._depart(after, train, here)
                case ev.BlockEntered(train, at) | ev.BoundaryPassed(train, at) if (
                    train in self.trips
                ):
                    point = here._replace(km=before.plan.km_of(at))
                    points = self.trips[train].points
                    points += [point] if point != points[-1] else []
                    for item in self.paths.keys() & after.carried_by(train):
                        self.paths[item].points.append(point)
                case ev.TrainArrived(train, at) if train in self.trips:
                    trip = self.trips.pop(train)
                    trip.points.append(here._replace(km=before.plan.km_of(at)))
                    trip.outcome = f"Arrived at {before.name(at)}"
                    if len({point.km for point in trip.points}) == 1:
                        trip.kind = "out-and-back"
                case ev.StrayReported(train) if train in self.trips:
                    self.trips.pop(train).outcome = "Reported without authority"
        self._tokens(after, here)
        self._bands(after, here)

    def finish(self, section: SectionView) -> None:
        km = section.plan.km_of
        for train, trip in self.trips.items():
            if movement := section.movement(train):
                trip.unfinished = (trip.points[-1].km, km(movement.destination))
                trip.outcome = "Failed in the section" if movement.failed else "Not yet arrived"
        for item, path in self.paths.items():
            if item not in self.travelling:
                path.points.append(path.points[-1]._replace(when=self.graph.end))

    def _depart(self, section: SectionView, train: str, here: Point) -> None:
        if movement := section.movement(train):
            limits = (
                f"{section.name(movement.origin)} to "
                f"{movement.assisting or section.name(movement.destination)}"
            )
            start = here._replace(km=section.plan.km_of(section.route(movement)[movement.rear]))
            said = f"{limits} on {section.authority_name(movement)}"
            self.trips[train] = Trace(
                "out-and-back" if movement.assisting else "train",
                train,
                section.plan.id,
                said,
                [start],
            )
            self.graph.traces.append(self.trips[train])

    def _tokens(self, section: SectionView, here: Point) -> None:
        for item, path in list(self.paths.items()):
            token = section.token(item)
            if item not in self.travelling:
                path.points.append(here._replace(km=path.points[-1].km))
            if token is None or token.whereabouts in (Whereabouts.IN_LOCK, Whereabouts.LOST):
                del self.paths[item]
        for token in section.now.tokens:
            if token.whereabouts in (Whereabouts.IN_LOCK, Whereabouts.LOST):
                continue
            place = _resting_place(section, token)
            if not place:
                self.travelling.add(token.item)
                continue
            if token.item not in self.paths:
                name = capitalised(section.token_name(token.item))
                self.paths[token.item] = Trace(
                    "token", name, section.plan.id, f"out of its {section.words.lock}", []
                )
                self.graph.traces.append(self.paths[token.item])
            self.travelling.discard(token.item)
            self.paths[token.item].points.append(here._replace(km=section.plan.km_of(place)))

    def _bands(self, section: SectionView, here: Point) -> None:
        now, plan = section.now, section.plan
        low, high = sorted(map(plan.km_of, plan.ends))

        def band(
            kind: Literal["working", "possession", "post", "trouble"],
            label: str,
            km: float | None = None,
        ) -> Band:
            limits = (low, high) if km is None else (km, km)
            return Band(kind, label, plan.id, *limits, here, self.graph.end)

        current = [
            band("post", f"Block post {section.name(p.site)}", plan.km_of(p.site))
            for p in now.posts
        ]
        current += [band("trouble", f"{stray.train} without authority") for stray in now.strays]
        for movement in now.movements:
            if movement.failed:
                current.append(band("trouble", f"{movement.train} failed"))
            elif movement.assisting and movement.departed:
                current.append(band("trouble", f"{movement.train} assisting"))
        if now.working is not Working.NORMAL or now.pilot:
            current.append(band("working", capitalised(working_in_force(section))))
        if now.possession:
            current.append(band("possession", f"Possession: {now.possession}"))
        for label in self.bands.keys() - {each.label for each in current}:
            self.bands.pop(label).end = here.when
        for each in current:
            if each.label not in self.bands:
                self.bands[each.label] = each
                self.graph.bands.append(each)


def _resting_place(section: SectionView, token: Token) -> str:
    """Where a token is, or nothing while it is on its way somewhere."""
    if token.lying:
        return token.place
    movement = section.movement(token.train)
    return movement.origin if movement and not movement.departed else ""
