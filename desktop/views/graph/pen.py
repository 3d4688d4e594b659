"""Drawing one section's part of the train graph, entry by entry."""

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.desk.standing import Standing
from desktop.desk.wording.status import journey, limits, working_in_force
from desktop.railway.line import Place
from desktop.railway.tokens import TokenId
from desktop.rules import events as ev
from desktop.rules.state import Authority, Token, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.views.graph.traces import Band, BandKind, Graph, Point, Trace, TraceKind


class Pen:
    def __init__(self, graph: Graph, standing: Standing) -> None:
        self.graph, self.standing = graph, standing
        self.corrected: set[str] = set()
        """The trains whose present or next trip has had an entry put right."""
        self._misled = False
        """The state rests on an entry that was untrue, until stock is taken."""
        self.trips: dict[str, Trace] = {}
        self.paths: dict[TokenId, Trace] = {}
        self.travelling: set[str] = set()
        self.bands: dict[str, Band] = {}

    def km(self, section: SectionView, point: str) -> float:
        """Where a point is on the graph's line, which may have been measured again since."""
        layout = section.layout
        first, second = (self._place(layout.end(end).place) for end in layout.ends)
        was_first, was_second = map(layout.km_of, layout.ends)
        if (first, second) == (was_first, was_second):
            return layout.km_of(point)
        return first + (second - first) * (layout.km_of(point) - was_first) / (
            was_second - was_first
        )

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
        annulled = here.entry in self.standing.annulled
        # A train that is found inside when stock is taken is still on the same journey.
        counted = any(isinstance(each, ev.StockTaken) for each in events)
        self._misled = (self._misled or annulled) and not counted
        for event in events:
            train = self._number(getattr(event, "train", ""), here)
            if annulled or here.entry in self.standing.retimed:
                self.corrected.add(train)
            match event:
                case ev.TrainDeparted() if not annulled:
                    self._depart(after, event.train, here)
                case ev.BlockEntered() | ev.BoundaryPassed() | ev.TailMissed() if (
                    train in self.trips and not annulled
                ):
                    point = here._replace(km=self.km(before, event.at))
                    points = self.trips[train].points
                    points += [point] if point != points[-1] else []
                    for item in self.paths.keys() & after.carried_by(event.train):
                        self.paths[item].points.append(point)
                case ev.TrainArrived(at=at) if train in self.trips and not annulled:
                    part = "Front portion arrived" if after.rear_of(event.train) else "Arrived"
                    trip = self._end(train, f"{part} at {before.name(at)}")
                    if at in before.layout.stops:
                        trip.points.append(here._replace(km=self.km(before, at)))
                    if len({point.km for point in trip.points}) == 1:
                        trip.kind = "out-and-back"
                case ev.StrayReported() if train in self.trips and not counted:
                    self._end(train, "Reported without authority")
                case ev.FoundAbsent() if train in self.trips:
                    self._end(train, "Not there when stock was taken")
        if not self._misled:
            self._tokens(after, here)
        self._bands(after, here)

    def lift(self, here: Point) -> dict[str, Trace]:
        """Its section goes out of use. Gives the trips that had not ended."""
        for item, path in self.paths.items():
            if item not in self.travelling:
                path.points.append(here._replace(km=path.points[-1].km))
        for band in self.bands.values():
            band.end = here.when
        trips, self.trips, self.paths, self.bands = self.trips, {}, {}, {}
        return trips

    def finish(self, section: SectionView, last: int) -> None:
        here = Point(self.graph.end, 0, last + 1)
        for movement in section.current.movements:
            if trip := self.trips.get(train := self._number(movement.train, here)):
                limit = movement.origin if movement.setting_back else section.route(movement)[-1]
                trip.unfinished = (trip.points[-1].km, self.km(section, limit))
                trip.failed = movement.failed
                self._end(train, "Failed in the section" if movement.failed else "Not yet arrived")
        for train, trip in list(self.trips.items()):
            low, high = (self.km(section, end) for end in section.layout.ends)
            trip.unfinished = (low, high)
            self._end(train, "Not yet accounted for")
        for item, path in self.paths.items():
            if item not in self.travelling:
                path.points.append(path.points[-1]._replace(when=self.graph.end))

    def _depart(self, section: SectionView, train: str, here: Point) -> None:
        if movement := section.movement(train):
            start = here._replace(km=self.km(section, section.route(movement)[movement.head]))
            kind: TraceKind = "out-and-back" if movement.assistant else "train"
            right = self._number(train, here)
            trip = Trace(kind, right, section.layout.id, journey(section, movement), [start])
            plain = movement.authority is Authority.SIGNAL
            trip.in_brief = limits(section, movement) if plain else trip.description
            self.trips[right] = trip
            self.graph.traces.append(trip)
            if right != train:
                self.corrected.add(right)

    def _end(self, train: str, outcome: str) -> Trace:
        trip = self.trips.pop(train)
        trip.outcome = outcome
        if train in self.corrected:
            self.corrected.remove(train)
            trip.label += " (corrected)"
        return trip

    def _number(self, train: str, here: Point) -> str:
        return self.standing.number(train, here.entry)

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
                    "token", name, section.layout.id, f"out of its {section.words.lock}", []
                )
                self.graph.traces.append(self.paths[token.item])
            self.travelling.discard(token.item)
            self.paths[token.item].points.append(here._replace(km=self.km(section, place)))

    def _bands(self, section: SectionView, here: Point) -> None:
        current, layout = section.current, section.layout

        def band(kind: BandKind, label: str, km: float | None = None) -> Band:
            low, high = sorted(self.km(section, end) if km is None else km for end in layout.ends)
            return Band(kind, label, layout.id, low, high, here, self.graph.end)

        in_force = [
            band("post", f"Block post {section.name(p.site)}", self.km(section, p.site))
            for p in current.posts
        ]
        for place in layout.closed_places:
            in_force.append(band("post", f"{place.name} closed", self.km(section, place.id)))
        for stray in current.strays:
            state = "failed" if stray.stood_at else "without authority"
            in_force.append(band("trouble", f"{self._number(stray.train, here)} {state}"))
        if current.doubts:
            in_force.append(band("trouble", "In doubt"))
        for movement in current.movements:
            train = self._number(movement.train, here)
            if movement.failed:
                state = "left behind" if movement.rear_of else "failed"
                in_force.append(band("trouble", f"{train} {state}"))
            elif movement.setting_back:
                in_force.append(band("trouble", f"{train} setting back"))
            elif movement.assistant and movement.departed:
                in_force.append(band("trouble", f"{train} assisting"))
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
        return token.place if token.place in section.layout.stops else ""
    movement = section.movement(token.train)
    return movement.origin if movement and not movement.departed else ""
