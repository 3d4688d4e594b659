"""How a section will come to be clear: its trains run on, and its tokens arrive by road."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.planning.day import Day
from desktop.planning.plan import Move
from desktop.planning.slowing import minutes_lost
from desktop.railway.numbers import number_key
from desktop.railway.timetable.journeys import BookedLeg
from desktop.rules import actions as act
from desktop.rules.common.closed_stations import stands_inside
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Train
from desktop.rules.view import SectionView

_WAITS_FOR_ITS_TIME = 30
"""A train that is given its authority earlier than this is taken to be running early."""


class TimedAction(NamedTuple):
    minute: int
    action: act.Action


class WorkInHand(NamedTuple):
    moves: list[Move]
    steps: list[TimedAction]
    """In order."""
    clear: int
    """The first minute at which anything else may be in the section alone."""


class Bookings(NamedTuple):
    """What the timetable has through one section."""

    legs: Mapping[str, Sequence[BookedLeg]]
    """By each train's `number_key`."""
    usual: int
    """How long a train that is not booked is taken to need."""

    def leg_for(self, movement: Movement, minute: int) -> BookedLeg | None:
        legs = self.legs.get(number_key(movement.train), ())
        return min(
            (each for each in legs if each.origin == movement.origin),
            key=lambda each: abs(each.depart - minute),
            default=None,
        )


def work_in_hand(situation: Situation, section_id: str, day: Day, bookings: Bookings) -> WorkInHand:
    section, moves, steps = situation.view(section_id), list[Move](), list[TimedAction]()
    for movement in section.current.movements:
        if movement.outdated and not movement.departed:
            steps.append(TimedAction(day.start, act.Cancel(movement.train, section=section_id)))
            continue
        reported = day.minute(situation.ledger.reported.get(movement.train, day.midnight))
        left = min(reported, day.start) if movement.departed else day.start
        run, leg = bookings.usual, bookings.leg_for(movement, left)
        if leg:
            run = leg.arrive - leg.depart + minutes_lost(section)
            late = day.late.get(movement.train, 0)
            if not movement.departed and 0 < leg.depart + late - left <= _WAITS_FOR_ITS_TIME:
                left = leg.depart + late
            elif late and movement.departed and not movement.head:
                run = max(run, leg.arrive + late - left)
        move = _running_on(section, movement, left, run, day.start, moves[-1:])
        moves.append(move._replace(booked=leg.depart) if leg else move)
        if not movement.departed:
            steps += setting_off(moves[-1], read_back=movement.needs_read_back)
        steps += running(moves[-1])
    for train in section.at_closed_stations if not moves else ():
        moves.append(move := _leaving_a_closed_station(section, train, day, bookings))
        order = act.Authorise(
            train.id, train.at, move.authority, move.destination, section=section_id
        )
        steps += [
            TimedAction(move.depart, order),
            *setting_off(move, read_back=True),
            *running(move),
        ]
    for token in (each for each in section.current.tokens if each.bound_for):
        sent = situation.notes(section_id).tokens_moved.get(token.item, day.midnight)
        due = max(min(day.minute(sent), day.start) + section.layout.detail.road_minutes, day.start)
        steps.append(TimedAction(due, act.Receive(token.item, section=section_id)))
    steps.sort(key=lambda step: step.minute)
    clear = steps[-1].minute + 1 if steps else day.start
    for site in section.current.posts_awaited:
        done = act.RemovePost if section.post(site) else act.EstablishPost
        steps.append(TimedAction(clear, done(site, section=section_id)))
    return WorkInHand(moves, steps, clear)


def _leaving_a_closed_station(
    section: SectionView, train: Train, day: Day, bookings: Bookings
) -> Move:
    """L2: nothing else can use the section until it has gone, with the staff."""
    leg = bookings.leg_for(Movement(train.id, train.at, "", Authority.STAFF), day.start)
    if leg is None:
        raise Refusal("L2", stands_inside(section, train.id, train.at))
    leaves = max(leg.depart + day.late.get(train.id, 0), day.start)
    arrives = leaves + leg.arrive - leg.depart + minutes_lost(section)
    journey = section.layout.id, train.at, leg.destination
    return Move(train.id, *journey, leaves, arrives, leg.depart, Authority.STAFF)


def passing(section: SectionView, route: list[str], minutes: int) -> list[int]:
    """How long a train takes to each point of its route, going by distance."""
    kms = [abs(section.layout.km_of(each) - section.layout.km_of(route[0])) for each in route]
    return [round(minutes * km / kms[-1]) for km in kms]


def setting_off(move: Move, *, read_back: bool) -> Iterator[TimedAction]:
    if read_back:
        yield TimedAction(move.depart, act.ReadBack(move.train, section=move.section))
    yield TimedAction(move.depart, act.Depart(move.train, section=move.section))


def running(move: Move) -> Iterator[TimedAction]:
    for site, minute in move.passes:
        yield TimedAction(minute, act.Pass(move.train, site, section=move.section))
    yield TimedAction(move.arrive, act.Arrive(move.train, move.destination, section=move.section))


def _running_on(
    section: SectionView, movement: Movement, left: int, run: int, now: int, ahead: list[Move]
) -> Move:
    """From its last report, but never in the past, nor into the block of the train ahead."""
    route = section.route(movement)
    taken = passing(section, route, run)
    freed = {
        site: minute
        for each in ahead
        for site, minute in (*each.passes, (each.destination, each.arrive))
    }
    times, latest = [], now
    for index in range(movement.head + 1, len(route)):
        beyond = route[min(index + 1, len(route) - 1)]
        latest = max(latest, left + taken[index] - taken[movement.head], freed.get(beyond, -1) + 1)
        times.append((route[index], latest))
    passes = () if movement.bound_for == movement.origin else tuple(times[:-1])
    journey = section.layout.id, movement.origin, movement.bound_for
    return Move(movement.train, *journey, left, latest, left, movement.authority, passes=passes)
