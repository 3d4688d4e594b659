"""The train graph as plain data: reported points joined up, and nothing guessed beyond them."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from msgspec.structs import replace

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation, state_after
from desktop.desk.wording.status import journey, working_in_force
from desktop.railway.network import Line, Network, Place, Section
from desktop.railway.succession import successor_line, successors
from desktop.railway.tokens import TokenId
from desktop.record.store import Query
from desktop.rules import events as ev
from desktop.rules.state import Token, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised

TraceKind = Literal["train", "out-and-back", "token"]
BandKind = Literal["working", "possession", "post", "trouble"]


class Point(NamedTuple):
    when: datetime
    km: float
    entry: int


@dataclass
class Trace:
    kind: TraceKind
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
    kind: BandKind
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


def train_graphs(
    desk: Desk,
    lines: list[str],
    start: datetime,
    end: datetime,
    network: Network | None = None,
    *,
    with_closed_lines: bool = False,
) -> list[Graph]:
    """`lines` are named as in `network`, which is today's unless it is given.

    Work in a section that has since been changed is drawn on the line that it became.
    """
    situation, network = desk.history.at(start), network or desk.situation.network
    with desk.record.reading() as reader:
        span = Query(after=situation.entry.number, before=max(reader.entered_by(end), 1) + 1)
        revisions = reader.search(span._replace(kinds=(EntryKind.REVISE_NETWORK,)), None)
    former = [situation.network, *(desk.history.network(each.number) for each in revisions)]
    graphs = {name: Graph(network.line(name), start, end) for name in lines}
    pens: dict[str, _Pen] = {}
    for old in former:
        for plan in old.sections.values():
            line = plan.line if old is network else _line_now(plan, old, network)
            if not line and with_closed_lines:
                line = f"{plan.line} (closed)"
                graphs.setdefault(line, Graph(old.line(plan.line), start, end))
            if line in graphs:
                pens.setdefault(plan.id, _Pen(graphs[line]))
    for section_id in pens.keys() & situation.state.sections.keys():
        pens[section_id].resume(situation, section_id)
    # A report in one section can put a train that has overrun into the next, or take it out.
    watched = tuple({each for old in former for each in old.around(pens)})
    with desk.record.reading() as reader:
        entries = reader.search(span._replace(sections=watched), None) if watched else []
    state = situation.state
    for entry in sorted(entries + revisions):
        body, before = body_of(entry), state
        state = state_after(state, entry, body)
        located = list(ev.located(entry.section, body.events))
        for section_id in pens.keys() & {where for where, _ in located}:
            events = [event for where, event in located if where == section_id]
            here = Point(entry.happened_at, 0, entry.number)
            was, now = SectionView(before, section_id), SectionView(state, section_id)
            pens[section_id].draw(was, now, events, here)
    for section_id, pen in pens.items():
        if section_id in state.network.sections:
            pen.finish(SectionView(state, section_id))
    return list(graphs.values())


def _line_now(plan: Section, old: Network, new: Network) -> str:
    if new.sections.get(plan.id) == plan:
        return plan.line
    heirs, line = successors(plan, old, new), successor_line(old.line(plan.line), old, new)
    return heirs[0].line if heirs else line.name if line else ""


class _Pen:
    """Draws one section's part of a graph, entry by entry."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.trips: dict[str, Trace] = {}
        self.paths: dict[TokenId, Trace] = {}
        self.travelling: set[str] = set()
        self.bands: dict[str, Band] = {}

    def km(self, section: SectionView, point: str) -> float:
        """Where a point is on the graph's line, which may have been measured again since."""
        plan = section.plan
        first, second = (self._place(plan.end(end).place) for end in plan.ends)
        was_first, was_second = map(plan.km_of, plan.ends)
        if (first, second) == (was_first, was_second):
            return plan.km_of(point)
        return first + (second - first) * (plan.km_of(point) - was_first) / (was_second - was_first)

    def _place(self, place: Place) -> float:
        """A place that has gone is put back on the graph, since trains ran to it."""
        line = self.graph.line
        if same := next((each for each in line.places if each.id == place.id), None):
            return same.km
        if all(each.km != place.km for each in line.places):
            falling = line.places[0].km > line.places[-1].km
            places = sorted((*line.places, place), key=lambda each: each.km, reverse=falling)
            self.graph.line = replace(line, places=tuple(places))
        return place.km

    def resume(self, situation: Situation, section_id: str) -> None:
        """Pick up whatever was already going on when the graph begins."""
        section = situation.view(section_id)
        here = Point(self.graph.start, 0, situation.entry.number)
        for movement in section.current.movements:
            if movement.departed and not movement.rear_of:
                reported = situation.ledger.reported.get(movement.train, here.when)
                self._depart(section, movement.train, here._replace(when=reported))
        self._tokens(section, here)
        self._bands(section, here)

    def draw(
        self, before: SectionView, after: SectionView, events: list[ev.Event], here: Point
    ) -> None:
        for event in events:
            match event:
                case ev.TrainDeparted(train):
                    self._depart(after, train, here)
                case (
                    ev.BlockEntered(train, at)
                    | ev.BoundaryPassed(train, at)
                    | ev.TailMissed(train, at)
                ) if train in self.trips:
                    point = here._replace(km=self.km(before, at))
                    points = self.trips[train].points
                    points += [point] if point != points[-1] else []
                    for item in self.paths.keys() & after.carried_by(train):
                        self.paths[item].points.append(point)
                case ev.TrainArrived(train, at) if train in self.trips:
                    trip = self.trips.pop(train)
                    trip.points.append(here._replace(km=self.km(before, at)))
                    part = "Front portion arrived" if after.rear_of(train) else "Arrived"
                    trip.outcome = f"{part} at {before.name(at)}"
                    if len({point.km for point in trip.points}) == 1:
                        trip.kind = "out-and-back"
                case ev.StrayReported(train) if train in self.trips:
                    self.trips.pop(train).outcome = "Reported without authority"
        self._tokens(after, here)
        self._bands(after, here)

    def finish(self, section: SectionView) -> None:
        for train, trip in self.trips.items():
            if movement := section.movement(train):
                limit = movement.origin if movement.setting_back else section.route(movement)[-1]
                trip.unfinished = (trip.points[-1].km, self.km(section, limit))
                trip.outcome = "Failed in the section" if movement.failed else "Not yet arrived"
        for item, path in self.paths.items():
            if item not in self.travelling:
                path.points.append(path.points[-1]._replace(when=self.graph.end))

    def _depart(self, section: SectionView, train: str, here: Point) -> None:
        if movement := section.movement(train):
            start = here._replace(km=self.km(section, section.route(movement)[movement.head]))
            kind: TraceKind = "out-and-back" if movement.assistant else "train"
            self.trips[train] = Trace(
                kind, train, section.plan.id, journey(section, movement), [start]
            )
            self.graph.traces.append(self.trips[train])

    def _tokens(self, section: SectionView, here: Point) -> None:
        for item, path in list(self.paths.items()):
            token = section.token(item)
            if item not in self.travelling:
                path.points.append(here._replace(km=path.points[-1].km))
            if token is None or token.whereabouts in (Whereabouts.IN_LOCK, Whereabouts.LOST):
                del self.paths[item]
        for token in section.current.tokens:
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
            self.paths[token.item].points.append(here._replace(km=self.km(section, place)))

    def _bands(self, section: SectionView, here: Point) -> None:
        current, plan = section.current, section.plan

        def band(kind: BandKind, label: str, km: float | None = None) -> Band:
            low, high = sorted(self.km(section, end) if km is None else km for end in plan.ends)
            return Band(kind, label, plan.id, low, high, here, self.graph.end)

        in_force = [
            band("post", f"Block post {section.name(p.site)}", self.km(section, p.site))
            for p in current.posts
        ]
        in_force += [
            band("trouble", f"{stray.train} without authority") for stray in current.strays
        ]
        for movement in current.movements:
            if movement.failed:
                state = "left behind" if movement.rear_of else "failed"
                in_force.append(band("trouble", f"{movement.train} {state}"))
            elif movement.setting_back:
                in_force.append(band("trouble", f"{movement.train} setting back"))
            elif movement.assistant and movement.departed:
                in_force.append(band("trouble", f"{movement.train} assisting"))
        if current.working is not Working.NORMAL or current.pilot:
            in_force.append(band("working", capitalised(working_in_force(section))))
        if current.obstructed:
            in_force.append(band("trouble", "Line blocked"))
        if current.possession:
            in_force.append(band("possession", f"Possession: {current.possession}"))
        for label in self.bands.keys() - {each.label for each in in_force}:
            self.bands.pop(label).end = here.when
        for each in in_force:
            if each.label not in self.bands:
                self.bands[each.label] = each
                self.graph.bands.append(each)


def _resting_place(section: SectionView, token: Token) -> str:
    """Where a token is, or nothing while it is on its way somewhere."""
    if token.lying:
        return token.place if token.place in section.plan.stops else ""
    movement = section.movement(token.train)
    return movement.origin if movement and not movement.departed else ""
