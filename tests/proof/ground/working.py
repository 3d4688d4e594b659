"""Orders about tokens, posts, possessions and the way of working."""

from functools import partial

from tests.proof.ground import dangers
from tests.proof.ground.orders import Order, Untrue
from tests.proof.ground.world import entry, limit_after


def token_orders(railway, world, track):
    for item in track.items:
        how, where = world.token(track.id, item) or ("", "")
        for end in track.ends:
            if not world.silent(item):
                sent = world.with_token(track.id, item, "road", end)
                said = entry("send", track.id, item=item, to=end, approved_by="Manager")
                yield Order((said,), partial(_handled, sent, how == "hand" and where != end, item))


def possession_orders(world, track):
    taken = world.plus("workers", track.id)
    for train in () if world.all("workers", track.id) else world.inside:
        if train.stopped and train.cell in track.cells:
            taken = taken.plus("worked-round", track.id, train.name)
    given_up = world.minus("workers", track.id).minus("worked-round", track.id)
    for do, after, trouble in (
        ("take-possession", taken, "possession"),
        ("give-up-possession", given_up, ""),
    ):
        said = entry(do, track.id, **({"holder": "Holder"} if trouble else {}))
        yield Order((said,), partial(_wanted_for_work, after, track), trouble)


def _wanted_for_work(world, track, _):
    """People can work round a train that has stopped, so long as it is told to stay."""
    stopped = {each.name for each in world.inside if each.stopped and each.cell in track.cells}
    rest = world.without(*(each for each in world.inside if each.name in stopped))
    return world, dangers.of_an_empty_line(rest if len(stopped) == 1 else world, track)


def _line_wanted(world, track, _):
    return world, dangers.of_an_empty_line(world, track)


def _handled(world, possible, item, _):
    if not possible:
        raise Untrue(f"{item} is not there to be handled")
    return world, ()


def working_orders(railway, world, track):
    here, halves = track.id, track.items[1:]

    def order(do, after=world, *needs, **fields):
        possible = all(world.token(here, item) == tuple(where) for item, *where in needs)
        if not any(world.silent(item) for item, *_ in needs):
            yield Order((entry(do, here, **fields),), partial(_handled, after, possible, do))

    if not track.signalled:
        locked = track.items if track.book == "staff-and-ticket" else ()
        homes = [(item, track.ends[0], {"item": item}) for item in locked]
        yield from order("appoint-pilot", name="Pilot")
        yield from order("withdraw-pilot")
    else:
        homes = [(f"half:{end}", end, {"at": end}) for end in track.ends]
    for item, end, named in homes:
        out, put = (world.with_token(here, item, how, end) for how in ("hand", "lock"))
        yield from order("withdraw", out, (item, "lock", end), **named)
        yield from order("replace", put, (item, "hand", end), **named)
    if not track.signalled:
        return
    for stop in track.stops:
        joined = world.with_token(here, "staff", "hand", stop)
        parted = world.with_token(here, "staff")
        for half in halves:
            joined, parted = (
                joined.with_token(here, half),
                parted.with_token(here, half, "hand", stop),
            )
        yield from order("join", joined, *((half, "hand", stop) for half in halves), at=stop)
        yield from order("separate", parted, ("staff", "hand", stop), at=stop)
    for end, half in zip(track.ends, halves, strict=True):
        if (end,) not in world.all("signal", here):
            yield from order("test-signals", at=end)
        if track.book == "pilot-key":
            cut = world.plus("cut-out", here, half)
            yield from order("cut-out", cut, (half, "lost", ""), at=end, approved_by="Manager")
        else:
            yield from order("secure", world, (half, "hand", end), at=end)
            yield from order("release", world, (half, "hand", end), at=end)
            yield from order("introduce", origin=end)
            yield from order("begin-manual-block", origin=end)
    if track.book == "half-staff":
        yield from order("end-working")
        yield from order("end-manual-block")
    for site in railway.sites(track, "post"):
        gone = world.minus("post", here, site).minus("expects", here, site)
        for do, after, fields in (
            ("await-post", world.plus("post-coming", here, site), {}),
            ("recall-post", world.plus("post-coming", here, site), {}),
            ("remove-post", gone.minus("post-coming", here, site), {}),
            *(
                (
                    "establish-post",
                    gone.minus("post-coming", here, site).plus("post", here, site, serves),
                    {"origin": serves},
                )
                for serves in ("", track.ends[0])
            ),
        ):
            said = entry(do, here, at=site, **fields)
            yield Order((said,), partial(_posts_changed, railway, after, track))


def _posts_changed(railway, world, track, told):
    """If that is done under a train, it runs on to the next place where somebody stops it."""
    for train in world.inside + world.standing:
        orders = train.orders
        if (
            orders
            and orders.section == track.id
            and not (orders.roams or orders.authority == "assist")
        ):
            passed = track.mark(orders.origin) if train.place else orders.limit - orders.way
            limit = limit_after(railway, world, orders, passed)
            world = world.changed(train, orders=orders._replace(limit=limit))
    return _line_wanted(world, track, told)
