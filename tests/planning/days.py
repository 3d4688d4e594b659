"""Made-up days, and a check of a plan against P1 to P4 that shares no code with the planner."""

from collections import Counter
from datetime import date
from itertools import accumulate, count, pairwise

from desktop.desk.clock import RailwayTime
from desktop.desk.situation import at_rest
from desktop.planning.day import whole_day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.planner import make_plan
from desktop.railway.line import Line, Place, SectionDetail
from desktop.railway.network import Network
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import BookedTrain, Call, minute_of

BOOKS = ("half-staff", "pilot-key", "staff-and-ticket", "train-staff")


def railway(book, roads, **detail):
    places = tuple(
        Place(f"P{n}", f"Place {n}", 10.0 * n, roads=each) for n, each in enumerate(roads)
    )
    details = tuple(SectionDetail((a.id, b.id), **detail) for a, b in pairwise(places))
    return Network("Test", "UTC", (Line("Main", book, places, details=details),))


def random_railway(random, book, sections):
    kms = accumulate((random.randint(8, 20) for _ in range(sections)), initial=0)
    places = tuple(
        Place(
            f"P{n}", f"Place {n}", km, roads=random.choice([1, 2, 2, 2]) if 0 < n < sections else 3
        )
        for n, km in enumerate(kms)
    )
    details = tuple(
        SectionDetail(
            (a.id, b.id),
            cabinet=random.choice([a.id, b.id]),
            tickets=random.random() < 0.6,
            road_minutes=random.choice([0, 14, 20, 25, 30]),
        )
        for a, b in pairwise(places)
    )
    return Network("Test", "UTC", (Line("Main", book, places, details=details),))


def random_trains(random, line, how_many, start, spread, *, whole_line=False):
    """They are booked with no regard for each other."""
    trains = []
    for number in range(how_many):
        ends = (
            (0, len(line.stations) - 1)
            if whole_line
            else random.sample(range(len(line.stations)), 2)
        )
        places = line.stations[min(ends) : max(ends) + 1][:: random.choice([1, -1])]
        minute, pace = start + random.randrange(spread), random.choice([1.0, 1.4])
        calls = [Call(places[0].id, None, minute)]
        for before, place in pairwise(places):
            arrive = minute + max(round(abs(place.km - before.km) * pace), 1)
            minute = arrive + random.randint(0, 3)
            calls.append(Call(place.id, arrive, None if place is places[-1] else minute))
        trains.append(BookedTrain(f"N{number}", tuple(calls), random.choice([1, 1, 2, 3])))
    return trains


def train(name, calls, **more):
    """`P0 10:00, P1 10:10/10:12`."""
    made = []
    for place, times in (each.split() for each in calls.split(",")):
        arrive, _, depart = times.partition("/")
        made.append(Call(place, minute_of(arrive), minute_of(depart or arrive)))
    return BookedTrain(name, tuple(made), **more)


def ticking(step=0.001):
    """A stopwatch that moves only when it is read, so that a search is the same every time."""
    ticks = count()
    return lambda: next(ticks) * step


def pose(network, trains):
    day = whole_day(trains, date(2026, 3, 2), RailwayTime(network.timezone))
    return DayToPlan(at_rest(network), day, Routes(network))


def planned(network, trains, seconds=0.3, last=None):
    return make_plan(pose(network, trains), seconds, last, ticking())


def breaches(network, trains, plan):
    """For trains that call at every station."""
    yield from _running(trains, plan)
    yield from _room(network, trains, plan)
    for section in network.sections.values():
        journeys = [each for each in (*plan.moves, *plan.road) if each.section == section.id]
        journeys.sort(key=lambda each: each.depart)
        for before, after in pairwise(journeys):
            if after.depart <= before.arrive:
                yield f"P2: {before} and {after}"
        yield from _tokens(section, journeys, min(each.leaves for each in trains))


def _running(trains, plan):
    cost, ends = 0, {move.train: move for move in plan.moves}
    booked = {each.id: each for each in trains}
    for each in trains:
        moves = [move for move in plan.moves if move.train == each.id]
        free = 0
        if each.after:
            turn_round = each.leaves - booked[each.after].calls[-1].times[0]
            free = ends[each.after].arrive + min(turn_round, 5)
        for move, (start, end) in zip(moves, pairwise(each.calls), strict=True):
            right = (start.at, end.at, end.times[0] - start.times[1])
            if (move.origin, move.destination, move.arrive - move.depart) != right:
                yield f"P1: {move} is not as booked"
            if move.depart < max(start.times[1], free):
                yield f"P1: {move} leaves early"
            free = move.arrive + min(end.times[1] - end.times[0], 2)
        cost += each.priority * (moves[-1].arrive - each.calls[-1].times[0])
    if cost != plan.cost:
        yield f"the cost is {cost}, not {plan.cost}"


def _room(network, trains, plan):
    held, forming = Counter(), {each.after for each in trains}
    ends = {move.train: move for move in plan.moves}
    for each in trains:
        moves = [move for move in plan.moves if move.train == each.id]
        since = ends[each.after].arrive if each.after else moves[0].depart
        for move in moves:
            held.update((move.origin, minute) for minute in range(since, move.depart + 1))
            since = move.arrive
        held[moves[-1].destination, since] += each.id not in forming
    yield from (f"P4: {key}" for key, trains in held.items() if trains > network.roads_at(key[0]))


def _tokens(section, journeys, start):
    book, metal = section.book, bool(section.book.in_cabinet)
    at = dict.fromkeys(["staff", "ticket"][: 1 + metal], section.cabinet)
    for each in journeys:
        if hasattr(each, "items"):
            taken, origin, to = each.items, section.other_end(each.to), each.to
            fine = (
                0 < section.detail.road_minutes == each.arrive - each.depart
                and each.depart >= start
            )
        elif book.has_signals:
            taken, origin, to, fine = (), each.origin, "", each.authority == "signal"
        else:
            paper = each.authority == "ticket" and not metal
            taken = () if paper else tuple(filter(None, (each.authority, each.carry)))
            origin, to = each.origin, each.destination
            fine = at["staff"] == origin and (section.detail.tickets or not paper)
        if not fine or any(at[item] != origin for item in taken):
            yield f"P3: {each}"
        at |= dict.fromkeys(taken, to)
