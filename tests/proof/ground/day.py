"""The ground of a line whose stations are closed and opened, and whose trains change.

It shares nothing with Pilotstaff, or with the rest of the ground. Station `n` is at spot `2n`,
and the track beyond it is spot `2n + 1`. A span is the spots of two open stations that are
neighbours, and has one staff, which may be several bound together.
"""

from itertools import combinations, pairwise
from typing import NamedTuple

from tests.proof.ground.world import entry

NAMES = "123"
LOST = "lost"


class Orders(NamedTuple):
    span: tuple[int, int]
    origin: int
    goal: int
    authority: str
    target: str = ""


class Train(NamedTuple):
    name: str
    spot: int
    orders: Orders | None = None
    failed: bool = False
    loose: bool = False
    """It has moved without authority."""
    restrained: bool = False

    @property
    def stands(self):
        return self.spot % 2 == 0 and not self.loose


class Line(NamedTuple):
    stations: tuple[str, ...]
    staffs: tuple
    """Each span, with a spot, the name of a train, or LOST."""
    trains: tuple[Train, ...] = ()
    troubles: int = 0

    @classmethod
    def at_rest(cls, stations, troubles):
        spans = pairwise(range(0, 2 * len(stations), 2))
        return cls(stations, tuple((span, span[0]) for span in spans), (), troubles)

    @property
    def spans(self):
        return [span for span, _ in self.staffs]

    @property
    def closed(self):
        return [spot for low, high in self.spans for spot in range(low + 2, high, 2)]

    def id(self, spot):
        return self.stations[spot // 2]

    def section(self, span):
        return "-".join(map(self.id, span))

    def over(self, spot):
        return next(span for span in self.spans if span[0] <= spot <= span[1])

    def staff(self, span):
        return dict(self.staffs).get(span)

    def inside(self, span):
        return [each for each in self.trains if span[0] < each.spot < span[1]]

    def with_staff(self, span, where):
        return self._replace(staffs=tuple((dict(self.staffs) | {span: where}).items()))

    def without(self, train):
        return self._replace(trains=tuple(t for t in self.trains if t.name != train.name))

    def having(self, train):
        return self._replace(trains=tuple(sorted((*self.without(train).trains, train))))

    def turned(self, spot):
        """With the station closed, or opened. None unless every staff for it is there."""
        near = [span for span in self.spans if span[0] <= spot <= span[1]]
        if any(self.staff(span) != spot for span in near) or spot in (0, self.spans[-1][1]):
            return None
        low, high = near[0][0], near[-1][1]
        new = [(low, high)] if len(near) == 2 else [(low, spot), (spot, high)]
        kept = [each for each in self.staffs if each[0] not in near]
        return self._replace(staffs=tuple(sorted(kept + [(span, spot) for span in new])))

    def counted(self):
        """The true stock of the whole line."""

        def said(where):
            if where == LOST:
                return LOST
            return f"train:{where}" if isinstance(where, str) else self.id(where)

        out = [each for each in self.trains if each.stands and not each.failed]
        return entry(
            "take-stock",
            self.section((0, self.spans[-1][1])),
            tokens=tuple((f"staff@{self.section(s)}", said(where)) for s, where in self.staffs),
            closed=tuple(map(self.id, self.closed)),
            standing=tuple((each.name, self.id(each.spot)) for each in out),
            elsewhere=tuple(
                (each.name, self.section(self.over(each.spot)))
                for each in self.trains
                if each not in out and len(self.spans) > 1
            ),
            inside=tuple(t.name for t in self.trains if t not in out and len(self.spans) == 1),
        )


class Move(NamedTuple):
    entries: tuple
    line: Line | None
    """As it then is. None if it cannot be done on the ground, so that the desk must refuse it."""
    danger: str = ""
    """Why the desk must refuse it."""
    true: bool = False
    """It has happened, so that the desk must accept it."""


def orders(line, most):
    """Whatever a controller might ask for, in every section that there could be."""
    spots = range(0, 2 * len(line.stations), 2)
    spare = next((n for n in NAMES[: most + 1] if n not in [t.name for t in line.trains]), "")
    free = [each for each in line.trains if each.stands and not (each.orders or each.failed)]
    room = spare and len(line.trains) < most + any(each.failed for each in line.trains)
    for span in combinations(spots, 2):
        stops = range(span[0], span[1] + 1, 2)
        for origin in stops:
            here = [each for each in free if each.spot == origin]
            for train in here + ([Train(spare, origin)] if room else []):
                yield from _authorities(line, span, train, stops)
            yield _turning(line, span, origin)
            yield _sending(line, span, origin)
    for train in line.trains:
        if train.stands and train.orders and not train.failed:
            yield from _setting_off(line, train)
    for train in free:
        yield from _changing(line, train, free, spare, room)


def _authorities(line, span, train, stops):
    casualty = next((each.name for each in line.inside(span) if each.failed), "")
    journeys = [(goal, "staff") for goal in stops if goal != train.spot]
    journeys += [(goal, "ticket") for goal, _ in journeys]
    for goal, authority in journeys + ([(train.spot, "assist")] if casualty else []):
        given = Orders(span, train.spot, goal, authority, casualty if authority == "assist" else "")
        said = {"train": train.name, "origin": line.id(train.spot), "to": line.id(goal)}
        after = line.having(train._replace(orders=given))
        after = after.with_staff(span, train.name) if authority == "staff" else after
        order = entry("authorise", line.section(span), authority=authority, **said)
        yield Move((order,), after, _danger(line, train, given))


def _danger(line, train, given):
    span = given.span
    if span not in line.spans:
        return "that section is not in use"
    if train not in line.trains and train.spot in line.closed:
        return "no train can have appeared at a closed station"
    for other in (each for each in line.trains if each.name not in (train.name, given.target)):
        beside = other.stands and other.spot == given.origin
        if other in line.inside(span) and not beside:
            return f"{other.name} is in the section"
        if other.orders and other.orders.span == span:
            return f"{other.name} has an authority for the section"
    if given.authority != "assist" and line.staff(span) != given.origin:
        return "the staff is not there"
    if given.authority == "ticket" and {given.origin, given.goal} != {*span}:
        return "a ticket would leave the staff free while the train is still inside"
    return ""


def _setting_off(line, train):
    given, here = train.orders, line.section(train.orders.span)
    towards = next((t.spot for t in line.trains if t.name == given.target), given.goal)
    inside = train.spot + (1 if towards > train.spot else -1)
    leaving = (entry("read-back", here, train=train.name), entry("depart", here, train=train.name))
    danger = "it is restrained" if train.restrained else ""
    if any(each.loose and not each.failed for each in line.inside(given.span)):
        danger = "a train is loose in the section"
    yield Move(leaving, line.having(train._replace(spot=inside)), danger)
    back = line.having(train._replace(orders=None))
    back = back.with_staff(given.span, train.spot) if line.staff(given.span) == train.name else back
    yield Move((entry("cancel", here, train=train.name),), back, true=True)


def _turning(line, span, spot):
    do = "close-station" if spot in span else "open-station"
    possible = span in line.spans
    near = [each for each in line.spans if each[0] <= spot <= each[1]]
    busy = [t.name for s in near for t in line.inside(s) if t.spot != spot or t.failed]
    busy += [t.name for t in line.trains if t.orders and t.orders.span in near]
    order = entry(do, line.section(span), at=line.id(spot))
    return Move((order,), line.turned(spot) if possible else None, busy and f"{busy[0]} is about")


def _sending(line, span, spot):
    here = line.section(span)
    entries = (
        entry("send", here, item="staff", to=line.id(spot)),
        entry("receive", here, item="staff"),
    )
    lies = isinstance(line.staff(span), int)
    left = [each.name for each in line.inside(span) if each.spot != spot]
    return Move(
        entries, line.with_staff(span, spot) if lies else None, left and f"{left[0]} is inside"
    )


def _changing(line, train, free, spare, room):
    here, name = line.section(line.over(train.spot)), train.name
    inside = "it is still in the section" if train.spot in line.closed else ""
    yield Move((entry("train-gone", here, train=name),), line.without(train), inside)
    if train.restrained:
        freed = line.having(train._replace(restrained=False))
        yield Move((entry("lift-restraint", here, train=name),), freed)
    new = train._replace(name=spare)
    if spare:
        yield Move(
            (entry("become", here, train=name, into=spare),), line.without(train).having(new)
        )
    if room:
        yield Move((entry("detach", here, train=name, into=spare),), line.having(new))
    for host in (each for each in free if each is not train):
        joined = host._replace(restrained=host.restrained or train.restrained)
        after = line.without(train).having(joined) if host.spot == train.spot else None
        yield Move((entry("couple", here, train=name, to=host.name),), after)


def reports(line):
    """What happens by itself, as trains run and faults are put right."""
    for train in line.trains:
        span = train.orders.span if train.orders else line.over(train.spot)
        here, said = line.section(span), {"train": train.name}
        if train.failed and not any(
            t.orders and t.orders.target == train.name for t in line.trains
        ):
            mended = line.having(train._replace(failed=False))
            if train.stands and line.staff(span) == train.name:
                mended = mended.with_staff(span, train.spot)
            yield Move((entry("resume", here, behind=True, **said),), mended, true=True)
        if train.stands or train.failed:
            continue
        target = train.orders and train.orders.target
        party = [train, *(each for each in line.trains if each.name == target)]
        for goal in [train.orders.goal] if train.orders else span:
            after = line
            for each in party:
                after = after.having(Train(each.name, goal, restrained=each.restrained))
                after = after.with_staff(span, goal) if line.staff(span) == each.name else after
            report = entry("recover" if target else "arrive", here, at=line.id(goal), **said)
            yield Move((report,), after, true=True)
    for span in (each for each in line.spans if line.staff(each) == LOST):
        found = entry("find", line.section(span), item="staff", at=line.id(span[0]))
        yield Move((found,), line.with_staff(span, span[0]), true=True)


def troubles(line):
    """Bad news may be given for any section on that track, whether or not it is in use."""
    line, spots = line._replace(troubles=line.troubles - 1), range(0, 2 * len(line.stations), 2)
    for train in line.trains:
        said = {"train": train.name}
        if train.stands:
            held = line.having(train._replace(restrained=True))
            yield Move(
                (entry("restrain", line.section(line.over(train.spot)), **said),), held, true=True
            )
        if train.stands and not train.orders:
            for spot in (each for each in (train.spot - 1, train.spot + 1) if 0 < each < spots[-1]):
                astray = line.having(train._replace(spot=spot, loose=True))
                for span in _about(spots, spot):
                    if span == line.over(spot) or line.over(spot) == _hull(line, span):
                        report = entry("report-unauthorised", line.section(span), **said)
                        yield Move((report,), astray, true=True)
        if not train.stands or train.spot in line.closed:
            failed = train._replace(failed=True, orders=None if train.stands else train.orders)
            for span in _about(spots, train.spot):
                yield Move(
                    (entry("fail", line.section(span), **said),), line.having(failed), true=True
                )
    for span in line.spans:
        lost = entry("lose", line.section((span[0], span[0] + 2)), item="staff")
        yield Move((lost,), line.with_staff(span, LOST), true=True)
    for spot in spots:
        if (turned := line.turned(spot)) and not any(each.orders for each in line.trains):
            do = "open-station" if spot in line.closed else "close-station"
            done = entry(do, line.section(line.over(spot)), at=line.id(spot), really=True)
            yield Move((done, turned.counted()), turned, true=True)


def _about(spots, spot):
    return [span for span in combinations(spots, 2) if span[0] < spot < span[1]]


def _hull(line, span):
    return line.over(span[0] + 1)[0], line.over(span[1] - 1)[1]
