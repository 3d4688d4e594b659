"""Taking stock of whole lines at once, by ringing each station once."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.wording.speaker import signaller_at
from desktop.railway.network import Network
from desktop.railway.numbers import number_key
from desktop.railway.section import Section
from desktop.railway.tokens import TokenId
from desktop.rules.actions import TakeStock
from desktop.rules.naming import known_as
from desktop.rules.wrong.stock_trains import to_account_for
from desktop.workflows.procedure import Ask, Job
from desktop.workflows.wrong.stock import AT, GONE, IN, missing_ticket_asks
from desktop.workflows.wrong.stock_stations import count_apart
from desktop.workflows.wrong.stock_tokens import asked


class Group(NamedTuple):
    """Questions that belong under one heading."""

    heading: str
    asks: list[Ask]


class RollCall:
    """`found` is the railway with its stations open or closed as they really are."""

    def __init__(
        self, situation: Situation, lines: list[str], found: Network, answers: Mapping[str, str]
    ) -> None:
        self._situation, self._found = situation, found
        self._sections = [each for line in lines for each in found.sections_along(line)]
        self._job = Job(situation, self._sections[0].id, answers)
        self._stations = list(dict.fromkeys(end for each in self._sections for end in each.ends))
        self.clashes: list[str] = []
        self._standing = self._without_coupled_parts(dict(self._heard_standing()))
        self._train_asks = {train: self._where_is(train) for train in self._unheard_of()}
        trains = [*self._standing, *self._train_asks]
        self._counts = {each.id: count_apart(self._job, each, trains) for each in self._sections}
        self.clashes += (
            f"{each.title}: {clash}"
            for each in self._sections
            if (clash := self._counts[each.id].clash)
        )

    @property
    def at_the_stations(self) -> list[Group]:
        return [self._call_to(station) for station in self._stations]

    @property
    def still_to_find(self) -> list[Group]:
        """Whatever no station has."""
        groups = [Group("Trains that no station has", list(self._train_asks.values()))]
        groups += (
            Group(
                each.title,
                [
                    *self._counts[each.id].asks[len(each.ends) :],
                    *missing_ticket_asks(self._job, each.id),
                ],
            )
            for each in self._sections
        )
        return [each for each in groups if each.asks]

    def stocktakings(self) -> list[TakeStock]:
        """One for each length of track that has the same ends at the desk and on the ground."""
        desk, where = self._situation.network, self._whereabouts()
        as_one = desk.with_closed(desk.closed | self._found.closed)
        tracks = list({t.id: t for each in self._sections for t in as_one.in_use_on(each)}.values())
        own = {track.id: self._to_account_for(track) for track in tracks}
        for train, said in where.items():
            if not any(train in trains for trains in own.values()):
                own[self._track_for(train, said, tracks).id].append(train)
        return [self._stock(track, {t: where[t] for t in own[track.id]}) for track in tracks]

    def _call_to(self, station: str) -> Group:
        meeting = [each for each in self._sections if station in each.ends]
        asks = [
            self._counts[each.id].asks[each.ends.index(station)]._replace(label=f"For {each.title}")
            for each in meeting
        ]
        asks.append(self._job.text(f"trains:{station}", "Trains standing there, with commas"))
        whom = signaller_at(self._situation, self._situation.view(meeting[0].id), station)
        return Group(whom, asks)

    def _heard_standing(self) -> Iterator[tuple[str, str]]:
        known, seen = list(self._situation.state.trains), dict[str, str]()
        for station in self._stations:
            for typed in filter(
                None, map(str.strip, re.split("[,;]", self._job[f"trains:{station}"]))
            ):
                known.append(train := known_as(known, typed.upper()))
                if seen.setdefault(train, station) != station:
                    here, there = map(self._found.name_of, (seen[train], station))
                    self.clashes.append(f"{train} cannot be at both {here} and {there}.")
                yield train, station

    def _without_coupled_parts(self, standing: dict[str, str]) -> dict[str, str]:
        """A second engine may be named beside its train, and is no train of its own."""
        trains = self._situation.state.trains
        whole = {number_key(part.name): each.id for each in trains.values() for part in each.parts}
        parts = {
            name: whole[number_key(name)]
            for name in standing
            if name not in trains and number_key(name) in whole
        }
        self.clashes += (
            f"The desk has {part} as part of {train}. List {train} there, or detach {part} first."
            for part, train in parts.items()
            if standing.get(train) != standing[part]
        )
        return {name: station for name, station in standing.items() if name not in parts}

    def _unheard_of(self) -> list[str]:
        """The desk has them on these lines."""
        stops = {stop for each in self._sections for stop in each.stops}
        standing = (each.id for each in self._situation.state.trains.values() if each.at in stops)
        inside = (train for each in self._sections for train in self._to_account_for(each))
        return [each for each in dict.fromkeys([*inside, *standing]) if each not in self._standing]

    def _where_is(self, train: str) -> Ask:
        name = self._found.name_of
        stops = dict.fromkeys(stop for each in self._sections for stop in each.stops)
        # A new number would shed a restraint, which only `become` passes on (F1).
        held = self._situation.state.last_known(train).restraint
        options = [
            (
                GONE,
                f"Put away, {'' if held else 'listed under a new number, '}or not on the railway",
            )
        ]
        options += ((f"{AT}{stop}", f"Standing complete at {name(stop)}") for stop in stops)
        options += ((f"{IN}{each.id}", f"In {each.title}") for each in self._sections)
        return asked(self._job, f"train:{train}", f"Where is {train}?", options)

    def _whereabouts(self) -> dict[str, str]:
        standing = {train: f"{AT}{station}" for train, station in self._standing.items()}
        return standing | {train: ask.value for train, ask in self._train_asks.items()}

    def _to_account_for(self, track: Section) -> list[str]:
        views = self._situation.view(track.id).worked_as
        return list(dict.fromkeys(train for each in views for train in to_account_for(each)))

    def _track_for(self, train: str, said: str, tracks: list[Section]) -> Section:
        if said.startswith(IN):
            section = self._situation.state.layout(said.removeprefix(IN))
            return next(each for each in tracks if each.shares_track(section))
        at = said.removeprefix(AT) if said != GONE else self._situation.state.last_known(train).at
        return next((each for each in tracks if at in each.stops), tracks[0])

    def _stock(self, track: Section, trains: dict[str, str]) -> TakeStock:
        parts = [each.id for each in self._found.in_use_on(track)]
        tokens: dict[TokenId, str] = {}
        for part in parts:
            tokens |= self._counts[part].tokens
        inside = {t: said.removeprefix(IN) for t, said in trains.items() if said.startswith(IN)}
        return TakeStock(
            tokens,
            inside=tuple(train for train, section in inside.items() if section == track.id),
            standing={
                t: said.removeprefix(AT) for t, said in trains.items() if said.startswith(AT)
            },
            elsewhere={train: section for train, section in inside.items() if section != track.id},
            gone=tuple(train for train, said in trains.items() if said == GONE),
            closed=tuple(each for each in track.closed if each in self._found.closed)
            if track.closed
            else None,
            tickets_found=any(
                ask.value == "yes" for ask in missing_ticket_asks(self._job, track.id)
            ),
            section=track.id,
        )
