"""What a controller may try, whether or not it is wise, and what the ground does if it is allowed.

Each order is a function of what the crew is told. It gives the new world, or raises `Untrue` if a
confirmation would have to be answered No.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple

from tests.proof.ground import dangers
from tests.proof.ground.happening import gone_loose
from tests.proof.ground.world import Orders, Told, Train, entry, limit_after

AUTHORITIES = {
    "half-staff": ("signal", "staff", "ticket", "half", "block", "special", "possession"),
    "pilot-key": ("signal", "staff", "ticket", "apa", "special", "possession"),
    "staff-and-ticket": ("staff", "ticket", "pilot", "possession"),
    "train-staff": ("staff", "ticket", "pilot", "possession"),
}


class Untrue(Exception):
    pass


class Order(NamedTuple):
    entries: tuple
    obey: Callable
    """Given a `Told`, gives the world afterwards and whatever danger the order leads into."""
    trouble: str = ""
    due: bool = False
    """There is no reason on the ground to refuse it."""


def train_orders(railway, world, newcomer, helper):
    """`newcomer` and `helper` name a train and an assistant that may be sent for."""
    for track in railway.tracks.values():
        for name, origin in product(filter(None, [newcomer]), track.stops):
            yield from _authorities(railway, world, track, Train(name, place=origin))
        for name, origin in product(filter(None, [helper]), track.stops):
            yield from _assistance(railway, world, track, Train(name, place=origin))
        for site, _ in world.all("post", track.id):
            for end in track.ends:
                if not world.silent(site):
                    told = world.minus("expects", track.id, site).plus(
                        "expects", track.id, site, end
                    )
                    said = entry("tell-post", track.id, at=site, next_from=end)
                    yield Order((said,), partial(_telling, railway, told, track))
        if newcomer:
            placed = Train(newcomer, place=track.ends[0], restrained=True)
            said = (
                entry("train-at", track.id, train=newcomer, at=placed.place),
                entry("restrain", track.id, train=newcomer),
            )
            yield Order(said, _just(world.with_standing(placed)), "restraint")
    for train in world.standing + world.inside:
        crewed = train.part != "rear" and not train.name.endswith(" rear")
        if crewed and not world.silent(train.name):
            yield from _to_a_crew(railway, world, train)


def _just(world):
    return lambda _: (world, ())


def _telling(railway, world, track, _):
    return world, dangers.of_posts(railway, world, track)


def _to_a_crew(railway, world, train):
    name, orders = train.name, train.orders
    tracks = railway.tracks.values()
    track = (
        railway.tracks[orders.section]
        if orders
        else railway.track_of.get(train.cell) or next(t for t in tracks if train.place in t.stops)
    )

    def order(do, obey, trouble="", *, due=False, **fields):
        return Order((entry(do, track.id, train=name, **fields),), obey, trouble, due)

    # The controller says that a danger is behind the train only when it is.
    about = not train.place and dangers.about(railway, world, train)
    behind = {"behind": True} if about and not dangers.ahead_of(railway, world, train) else {}
    lifted = partial(_freed, railway, world, train, restrained=False)
    yield order("lift-restraint", lifted, **behind)
    if train.stopped and train.part == "whole":
        going = partial(_freed, railway, world, train, sound=True, stopped=False)
        helping = orders and orders.authority == "assist"
        due = not (about or helping or train.restrained or world.promised(name))
        if helping or not train.hauled:
            yield order("resume", going, "luck", due=due, **behind)
    if not train.place:
        yield order("warn", partial(_warned, world, train), "warning")
    if not train.restrained:
        astray = any(each.loose for each in world.inside) and not train.place
        held = _just(world.changed(train, restrained=True))
        yield order("restrain", held, "" if astray else "restraint")
    if train.place and not orders:
        yield order("train-gone", _just(world.without(train)))
        for each in (each for each in tracks if train.place in each.stops):
            yield from _authorities(railway, world, each, train)
            yield from _assistance(railway, world, each, train)
        return
    for each in () if world.reports else tracks:
        for end in each.ends:
            usual = AUTHORITIES[each.book][0]
            second = entry("authorise", each.id, train=name, origin=end, authority=usual)
            yield Order((second,), lambda _: (world, [f"{name} is sent from where it is not"]))
    if not orders:
        return
    if train.place:
        ready = world.changed(train, orders=orders._replace(ready=True))
        yield order("read-back", _just(ready))
        yield order("cancel", partial(_cancelled, world, train))
        yield order("depart", partial(_departure, railway, world, train))
    elif orders.authority != "assist":
        if train.sound and not dangers.obstructed_towards(world, track, train, -orders.way):
            yield order("set-back", partial(_setting_back, railway, world, train))
        mark = railway.marks[orders.limit]
        if mark.kind in ("post", "signal") and not orders.roams and not world.silent(mark.id):
            yield order("proceed", partial(_let_past, railway, world, train), at=mark.id)
            waiting = train.cell + (orders.way > 0) == orders.limit and train.moving
            if waiting and not orders.back and not world.between(train, orders.limit):
                seen = train.part == "whole" and not train.lamp_out
                passed = partial(_let_past, railway, world, train, gone=True)
                yield order("pass", passed, at=mark.id, tail_marker=seen)
    if (
        track.book == "pilot-key"
        and orders.origin in track.ends
        and orders.authority in ("signal", "apa")
    ):
        half = f"half:{orders.origin}"
        at_the_switch = train.place or train.cell == track.cells[-(orders.way < 0)]
        if at_the_switch and world.token(track.id, half) == ("lock", orders.origin):
            taken = world.with_token(track.id, half, "train", name)
            yield order("withdraw", _just(taken), "working", at=orders.origin)


def _authorities(railway, world, track, train):
    for authority, to in product(AUTHORITIES[track.book], track.stops):
        variants = [{}] if to != train.place or authority not in ("apa", "block", "half") else []
        if to == track.other_end(train.place):
            variants += _VARIANTS.get((track.book, authority), [])
            if track.book == "pilot-key" and authority in ("signal", "apa"):
                variants += [{"carry": item} for item in track.items[1:]]
        for more in variants:
            yield _authority(railway, world, track, train, authority, to=to, **more)


_VARIANTS = {
    ("half-staff", "ticket"): [{"marked": "ANOTHER-SECTION"}],
    ("pilot-key", "signal"): [{"approved_by": ""}],
    ("staff-and-ticket", "staff"): [
        {"carry": "ticket"},
        {"marked": "ANOTHER-SECTION"},
        {"via": "shunter"},
        {"via": "shunter", "caution": "Flooding"},
    ],
}


def _assistance(railway, world, track, train):
    stopped = dict.fromkeys(
        each.name
        for each in world.inside
        if each.stopped and (each.cell in track.cells or track.id in each.loose)
    )
    for target, to in product(stopped, dict.fromkeys((train.place, *track.ends))):
        if not world.silent(target):
            yield _authority(railway, world, track, train, "assist", to=to, assisting=target)


def _authority(railway, world, track, train, authority, **fields):
    fields = {"approved_by": "Manager", **fields}
    said = entry(
        "authorise", track.id, train=train.name, origin=train.place, authority=authority, **fields
    )
    return Order((said,), partial(_authorised, railway, world, track, train, authority, fields))


def _authorised(railway, world, track, train, authority, fields, told):
    origin, goal, target = train.place, fields["to"], told.target
    start = track.mark(origin)
    towards = track.mark(goal) if goal != origin else track.first + track.last - start
    if target and origin not in track.ends:
        towards = world.train(target).cell + 0.5
    way = 1 if towards > start else -1
    if fields.get("via") == "shunter":
        told = Told(tokens=told.tokens)  # A warning that is passed on may never arrive.
    # A driver on the signal will see a sign, but must be known to have heard of anything else.
    ready = authority == "signal" and all(signed for *_, signed in world.all("condition", track.id))
    orders = Orders(track.id, authority, origin, goal, way, 0, told, target, ready)
    roams = target or orders.roams
    limit = (
        (track.first, track.last)[way > 0] if roams else limit_after(railway, world, orders, start)
    )
    train = train._replace(orders=orders._replace(limit=limit))
    for item in told.tokens:
        if world.token(track.id, item) != ("hand", origin):
            raise Untrue(f"{item} is not at {origin}")
        world = world.with_token(track.id, item, "train", train.name)
    world = world.with_standing(train)
    found = [*dangers.of_entering(railway, world, train)]
    found += ["the token is another section’s"] * ("marked" in fields)
    found += ["the caution goes through the shunter"] * ("caution" in fields)
    return world, found


def unchecked(world, said):
    """What a crew is given and told with an order that the desk has not passed: the least."""
    _, section, fields = said
    given = dict(fields)
    origin = given.get("origin")
    wanted = {"staff": "staff", "ticket": "ticket", "half": f"half:{origin}"}
    items = (wanted.get(given.get("authority")), given.get("carry"))
    at_hand = tuple(item for item in items if world.token(section, item) == ("hand", origin))
    return Told(tokens=at_hand, target=given.get("assisting", ""))


def given_up(world, train):
    """A standing train's crew hands back its orders, and any token that went with them."""
    for section, item in world.carried(train.name):
        if section == train.orders.section:
            world = world.with_token(section, item, "hand", train.place)
    return world.changed(train, orders=None)


def _cancelled(world, train, _):
    world = given_up(world, train)
    if train.restrained or world.train(f"{train.name} rear"):
        return world, ()
    return world.without(world.train(train.name)), ()


def _departure(railway, world, train, _):
    found = [*dangers.of_entering(railway, world, train)]
    found += [f"{train.name} has not read back"] * (not train.orders.ready)
    found += [f"{train.name} is restrained"] * train.restrained
    train = (world := world.changed(train, orders=train.orders._replace(overtaken=False))).train(
        train.name
    )
    track = railway.tracks[train.orders.section]
    world = world.entering(train, track.mark(train.place), train.orders.way)
    news = [
        do
        for each in world.reports
        if each.caller == train.orders.target
        for do, *_ in each.entries
    ]
    if "report-unauthorised" in news:  # What it was sent to has already run away.
        world = gone_loose(world, train.name, (train.orders.section,))
    return world, found


def _hearing(world, train, told):
    """The world and the train, once its crew has been told."""
    if train.orders:
        world = world.telling(train, train.orders.told.things | told.things)
    return world, world.train(train.name)


def _warned(world, train, told):
    return _hearing(world, train, told)[0], ()


def _let_past(railway, world, train, told, *, gone=False):
    world, train = _hearing(world, train, told)
    orders = train.orders
    further = orders._replace(limit=limit_after(railway, world, orders, orders.limit))
    found = [*dangers.of_going_on(railway, world, train, orders.limit, further.limit)]
    found += [f"{train.name} is restrained"] * train.restrained
    if not gone:
        found += dangers.of_worksites_ahead(railway, world, train)
    return world.changed(train, orders=further, cell=train.cell + orders.way * gone), found


def _setting_back(railway, world, train, told):
    orders = train.orders._replace(back=True, told=told)
    world = world.changed(train, orders=orders, stopped=False, restrained=False)
    return world, dangers.of_setting_back(railway, world, world.train(train.name))


def _freed(railway, world, train, told, **changes):
    world = world.changed(train, **changes)
    world, train = _hearing(world, world.train(train.name), told)
    if train.place or not train.moving:
        return world, ()
    return world, dangers.of_being_freed(railway, world, train)
