"""Lateness against the timetable, put down to the place or the section in which it grew."""

from collections import Counter
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.timetabling import Timetables, adoption_for, booked_on
from desktop.planning.day import MINUTE, whole_day
from desktop.railway.numbers import number_key
from desktop.railway.timetable.journeys import NoRoute, Routes
from desktop.rules.view import SectionView

SAME_RUN = timedelta(hours=6)
"""A train further from its booked time than this is taken for another of the same number."""


class _Booking(NamedTuple):
    section: str
    origin: str
    destination: str
    depart: datetime
    arrive: datetime


class Delays:
    def __init__(self, since: datetime) -> None:
        """Of what happened before `since`, it takes only how late each train already was."""
        self._since, self.timed = since, 0
        self.arose = Counter[str]()
        """Time that a train makes up is not taken off."""
        self._days: dict[object, dict[str, list[_Booking]]] = {}
        self._running: dict[str, _Booking] = {}
        self._late: dict[str, tuple[datetime, int]] = {}

    def departed(
        self,
        timetables: Timetables,
        situation: Situation,
        section: str,
        train: str,
        origin: str,
        when: datetime,
    ) -> None:
        today = situation.times.local(when).date()
        runs = [
            each
            for days in (-2, -1, 0, 1)
            for each in self._bookings(timetables, situation, today + timedelta(days)).get(
                number_key(train), ()
            )
            if (each.section, each.origin) == (section, origin)
            and abs(each.depart - when) < SAME_RUN
        ]
        self._running.pop(train, None)
        if runs:
            if when >= self._since:
                self.timed += 1
            booked = self._running[train] = min(runs, key=lambda each: abs(each.depart - when))
            self._lose(train, f"At {situation.network.name_of(origin)}", booked.depart, when)

    def arrived(self, section: SectionView, train: str, at: str, when: datetime) -> None:
        if (booked := self._running.pop(train, None)) and booked.destination == at:
            self._lose(train, section.layout.title, booked.arrive, when)

    def _lose(self, train: str, where: str, due: datetime, when: datetime) -> None:
        late = max((when - due) // MINUTE, 0)
        then, was = self._late.get(train, (due, 0))
        if (lost := late - (was if due - then < SAME_RUN else 0)) > 0 and when >= self._since:
            self.arose[where] += lost
        self._late[train] = due, late

    def _bookings(
        self, timetables: Timetables, situation: Situation, day: date
    ) -> dict[str, list[_Booking]]:
        network = situation.network
        key = day, adoption_for(situation, day), situation.ledger.network_entry, network.closed
        if key not in self._days:
            placed = whole_day(booked_on(timetables, situation, day).trains, day, situation.times)
            routes, found = Routes(network), self._days.setdefault(key, {})
            for train in placed.trains:
                with suppress(NoRoute):  # The railway has been changed since.
                    found[number_key(train.id)] = [
                        _Booking(*leg[:3], *(placed.midnight + each * MINUTE for each in leg[3:]))
                        for leg in routes.legs(train)
                    ]
        return self._days[key]
