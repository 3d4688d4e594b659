"""From things as they stand and the day's trains to a problem for the search."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from desktop.desk.situation import Situation
from desktop.planning.day import Day
from desktop.planning.plan import Move, Stranded
from desktop.planning.progress import Reached, reached
from desktop.planning.roads import fitted
from desktop.planning.search.problem import Duty, Leg, Problem
from desktop.planning.sections import PlannedSection, Supposition, planned_section
from desktop.planning.stations import changes_to_come
from desktop.planning.work_in_hand import Bookings
from desktop.railway.numbers import number_key
from desktop.railway.timetable.extras import usual_minutes
from desktop.railway.timetable.journeys import BookedLeg, NoRoute, Routes
from desktop.railway.timetable.timetable import BookedTrain
from desktop.rules.actions import train_of
from desktop.rules.naming import known_as

_LONGEST_STOP, _LONGEST_TURN_ROUND = 2, 5
"""P1: a longer booked wait is cut to this when a train is late."""


class DayToPlan:
    def __init__(
        self,
        situation: Situation,
        day: Day,
        routes: Routes,
        supposing: Mapping[str, Supposition] | None = None,
    ) -> None:
        self.situation, self.day = situation, day
        self.stranded: list[Stranded] = []
        self.late: dict[str, int] = {}
        """Of the trains whose last leg is under way, which no plan can change."""
        self.cost = 0
        self.changes = changes_to_come(situation.network, day)
        self.cut_short: set[str] = set()
        """The trains that are planned only as far as the next of those."""
        self._legs = dict(self._routed(routes))
        self.sections = self._sections(supposing or {})
        self.under_way: list[Move] = [
            move for each in self.sections.values() for move in each.work_in_hand.moves
        ]
        self._reached = self._progress()
        duties = [duty for chain in self._chains() if (duty := self._duty(chain))]
        tracks = {section: each.track for section, each in self.sections.items()}
        standing = {train.id for train, how in self._reached.items() if how.standing}
        duties, roads = fitted(duties, self._free_roads(), self._loops(), standing, day.start)
        self.problem = Problem(duties, tracks, roads)

    def is_supposed(self, move: Move) -> bool:
        """It is taken as under way, but has no authority yet: it leaves a closed station."""
        return not self.situation.state.movement_of(move.train)

    def has_finished(self, name: str) -> bool:
        """It has run all that it was booked to."""
        key = number_key(name)
        booked = (each for each in self._legs if number_key(each.id) == key)
        return any(self._reached[each].legs == len(self._legs[each]) for each in booked)

    def _routed(self, routes: Routes) -> Iterator[tuple[BookedTrain, list[BookedLeg]]]:
        """The railway may have been changed since the timetable was chosen."""
        for train in self.day.trains:
            try:
                if legs := routes.legs(train, self._closed_stops(train, routes)):
                    yield train, legs
            except NoRoute as error:
                self.stranded.append(Stranded(train.id, f"{error}."))

    def _closed_stops(self, train: BookedTrain, routes: Routes) -> set[str]:
        """The closed stations that it stands at, has an authority to or from, or is to open."""
        state = self.situation.state
        if not state.network.closed:
            return set()
        known = state.last_known(known_as(state.trains, train.id))
        if found := state.movement_of(known.id):
            return {found[1].origin, found[1].destination}
        opening = {each.at: each.minute for each in self.changes if not each.closes}
        there = (each for each in routes.timings(train) if each.place in opening)
        return {known.at, *(each.place for each in there if each.depart >= opening[each.place])}

    def _after_a_change(self, leg: BookedLeg) -> bool:
        stops = self.situation.network.sections[leg.section].stops
        return any(each.at in stops and leg.depart >= each.minute for each in self.changes)

    def _sections(self, supposing: Mapping[str, Supposition]) -> dict[str, PlannedSection]:
        state = self.situation.state
        through: dict[str, dict[str, list[BookedLeg]]] = {
            section: {}
            for section, current in state.sections.items()
            if not current.clear or self.situation.view(section).at_closed_stations
        }
        for train, legs in self._legs.items():
            for leg in legs:
                through.setdefault(leg.section, {}).setdefault(number_key(train.id), []).append(leg)
        found = {}
        for section, booked in through.items():
            every = (leg for legs in booked.values() for leg in legs)
            bookings = Bookings(booked, usual_minutes(state.network.sections[section], every))
            supposed = supposing.get(section, Supposition())
            found[section] = planned_section(self.situation, section, self.day, bookings, supposed)
        return found

    def _progress(self) -> dict[BookedTrain, Reached]:
        state = self.situation.state
        steps = (step for each in self.sections.values() for step in each.work_in_hand.steps)
        under_way: dict[str, Move | None] = {train_of(step.action): None for step in steps}
        under_way |= {move.train: move for move in self.under_way}
        known = {number_key(name): name for name in (*self.situation.ledger.left, *state.trains)}
        return {
            train: reached(
                self.situation,
                self.day,
                state.last_known(known.get(number_key(train.id), train.id)),
                legs,
                under_way,
                self.day.late.get(train.id, 0),
            )
            for train, legs in self._legs.items()
        }

    def _chains(self) -> Iterator[list[BookedTrain]]:
        """The trains that each set of vehicles runs. One that has begun waits for no other."""
        by_id = {number_key(train.id): train for train in self._legs}
        forms = {
            before: train
            for train, legs in self._legs.items()
            if (before := by_id.get(number_key(train.after)))
            and self._legs[before][-1].destination == legs[0].origin
            and before.leaves < train.leaves
            and not self._reached[train].legs
        }
        formed = set(forms.values())
        for first in (train for train in self._legs if train not in formed):
            chain = [first]
            while chain[-1] in forms:
                chain.append(forms[chain[-1]])
            yield chain

    def _duty(self, chain: list[BookedTrain]) -> Duty | None:
        while chain and self._reached[chain[0]].forgotten:
            chain = chain[1:]
        legs: list[Leg] = []
        arrival = self._reached[chain[0]].arrival if chain else None
        before: BookedLeg | None = None
        for position, train in enumerate(chain):
            booked, done = self._legs[train], self._reached[train].legs
            why = self._reached[train].trouble
            if done == len(booked) and arrival is not None and arrival >= self.day.start:
                self.late[train.id] = max(arrival - booked[-1].arrive, 0)
                self.cost += train.priority * self.late[train.id]
            count = len(legs)
            for index in range(done, 0 if why else len(booked)):
                leg = booked[index]
                if self.changes and self._after_a_change(leg):
                    self.cut_short.update(each.id for each in chain[position:])
                    break
                if why := self._barred(leg):
                    break
                before = booked[index - 1] if index else before
                longest = _LONGEST_STOP if index else _LONGEST_TURN_ROUND
                legs.append(self._leg(train, leg, before, longest))
            if len(legs) > count:
                legs[-1] = replace(legs[-1], priority=train.priority)
            if why:
                self.stranded.append(Stranded(train.id, why))
                self.stranded += (
                    Stranded(each.id, f"it is formed by {train.id}.")
                    for each in chain[position + 1 :]
                )
            if why or train.id in self.cut_short:
                break
            before = booked[-1]
        if not legs or arrival is None:
            return Duty(tuple(legs)) if legs else None
        first = replace(legs[0], ready=max(legs[0].ready, arrival + legs[0].stop), stop=0)
        return Duty((first, *legs[1:]), max(arrival, self.day.start))

    def _barred(self, leg: BookedLeg) -> str:
        planned = self.sections[leg.section]
        why = planned.how_worked.bars(leg.origin, leg.destination)
        return why and f"it cannot go through {planned.section.layout.title}. {why}"

    def _leg(self, train: BookedTrain, leg: BookedLeg, before: BookedLeg | None, most: int) -> Leg:
        stop = (
            max(min(leg.depart - before.arrive, most), before.section == leg.section)
            if before
            else 0
        )
        lost = self.sections[leg.section].lost
        minutes = leg.arrive - leg.depart + lost
        passes = self.sections[leg.section].passes(leg.origin, leg.destination, minutes)
        ready = max(leg.depart + self.day.late.get(train.id, 0), self.day.start)
        journey = leg.section, leg.origin, leg.destination
        heading = leg.origin if passes else ""
        timing = minutes, leg.depart, ready, int(stop)
        return Leg(train.id, *journey, *timing, heading=heading, passes=passes, lost=lost)

    def _free_roads(self) -> dict[str, int]:
        """Less those of trains that are not going anywhere."""
        network, trains = self.situation.network, self.situation.state.trains
        planned = (
            train for train, how in self._reached.items() if not (how.trouble or how.forgotten)
        )
        booked = {number_key(train.id) for train in planned}
        bound_for = {move.train: move.destination for move in self.under_way}
        idle = Counter(
            bound_for.get(name, train.at)
            for name, train in trains.items()
            if number_key(name) not in booked
        )
        places = {end for section in self.sections for end in network.sections[section].ends}
        places.update(network.closed)
        return {each: max(network.roads_at(each) - idle[each], 0) for each in places}

    def _loops(self) -> set[str]:
        """Where a desk's train is in others' way while it waits to start. A terminus has a yard."""
        meeting = self.situation.network.sections_at if self.day.rolling else {}
        return {place for place, sections in meeting.items() if len(sections) > 1}
