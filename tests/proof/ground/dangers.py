"""What an order would lead a crew into, judged from the ground alone."""

from tests.proof.ground.world import cells_between


def of_entering(railway, world, train):
    orders = train.orders
    track = railway.tracks[orders.section]
    start = track.mark(orders.origin)
    if orders.authority == "assist":
        yield from _of_assisting(railway, world, train)
        return
    yield from _of_its_authority(world, track, orders)
    if world.all("post-coming", track.id):
        yield "a block post is being set up or taken down"
    if world.all("workers", track.id) and orders.authority != "possession":
        yield "people are working on the track"
    yield from _of_the_track(world, track, orders)
    first, last = (track.first, track.last) if orders.roams else (start, orders.limit)
    yield from of_going_on(railway, world, train, first, last)


def of_going_on(railway, world, train, first, last):
    """It may now run between two marks at line speed."""
    orders = train.orders
    track, path = railway.tracks[orders.section], set(cells_between(first, last))
    if orders.authority != "possession" and _obstructed(world, track):
        yield "the line is obstructed"
    for other in world.inside + world.standing:
        if other.name == train.name and other is not world.train(train.name):
            continue
        if other is train or (other.orders and other.orders.section != track.id):
            continue
        if other.loose and other.cell in track.cells:
            yield f"{other.name} is in the section without authority"
        elif _behind(world, other, train):
            continue
        elif other.cell in path or path & _reach(railway, world, other):
            yield f"{other.name} is, or may go, in the way"
        elif other.orders and other.orders.way != orders.way and not _helping(other):
            yield f"{other.name} is coming the other way"
    yield from _of_posts_ahead(railway, world, train)


def of_setting_back(railway, world, train):
    orders = train.orders
    track = railway.tracks[orders.section]
    yield from _of_the_track(world, track, orders)
    yield from _of_people_round_it(railway, world, train)
    if world.promised(train.name):
        yield f"an assistant has been told that {train.name} stands still"
    for other in world.between(train, track.mark(orders.origin)):
        if other.name != train.name and (other.moving or other.name not in orders.told.things):
            yield f"{other.name} is behind it"
    for other in world.standing:
        if other.orders and other.orders.section == track.id and other.place == orders.origin:
            yield f"{other.name} may follow it in"


def of_being_freed(railway, world, train):
    """A train that stood inside may now move again."""
    if world.promised(train.name):
        yield f"an assistant has been told that {train.name} stands still"
    yield from ahead_of(railway, world, train)
    yield from _of_people_round_it(railway, world, train)
    if not (orders := train.orders):
        return
    yield from of_worksites_ahead(railway, world, train)
    for other in () if orders.back or _helping(train) else world.standing:
        here = other.orders and other.orders.section == orders.section and not _helping(other)
        if here and other.orders.way != orders.way:
            yield f"{other.name} may come the other way"


def _of_people_round_it(railway, world, train):
    if (train.name,) in world.all("worked-round", railway.track_of[train.cell].id):
        yield f"people are working round {train.name}"


def about(railway, world, train):
    """Whether there is anything in its section for a crew to be held for, ahead or behind."""
    tracks = {railway.track_of[train.cell], *(railway.tracks[each] for each in train.loose)}
    astray = {key for each in world.inside if each.name != train.name for key in each.loose}
    return any(
        track.id in astray or _obstructed(world, track) or world.all("worked-round", track.id)
        for track in tracks
    )


def ahead_of(railway, world, train):
    """A train that may leave by either end is sent towards the one with nothing before it."""
    orders = train.orders
    if orders is None or orders.authority in ("assist", "possession"):
        return min((_before(railway, world, train, way) for way in (1, -1)), key=len)
    return _before(
        railway, world, train, -orders.way if orders.back or orders.roams else orders.way
    )


def _before(railway, world, train, way):
    track, orders = railway.track_of[train.cell], train.orders
    found = [
        f"{other.name} is ahead without authority"
        for other in world.between(train, track.last if way > 0 else track.first)
        if other.loose and other.name not in (train.name, orders and orders.target)
    ]
    at_caution = orders and orders.authority in ("assist", "possession")
    if obstructed_towards(world, track, train, way) and not at_caution:
        found.append("the line ahead is obstructed")
    return found


def obstructed_towards(world, track, train, way):
    """An obstruction is in its section's first cell, and may be either side of a train there."""
    return _obstructed(world, track) and (way < 0 or train.cell == track.first)


def of_worksites_ahead(railway, world, train):
    orders = train.orders
    track = railway.tracks[orders.section]
    goal = track.mark(orders.origin if orders.back else orders.goal)
    if orders.roams or _helping(train) or track.first in (train.cell, goal):
        yield from _of_the_track(world, track, orders)


def of_posts(railway, world, track):
    for train in world.inside + world.standing:
        if train.orders and train.orders.section == track.id and not train.orders.overtaken:
            yield from _of_posts_ahead(railway, world, train) if train.place else ()


def of_an_empty_line(world, track):
    for train in world.inside + world.standing:
        if train.cell in track.cells or (train.orders and train.orders.section == track.id):
            yield f"the line is not empty of {train.name}"


def _helping(train):
    return train.orders.authority == "assist"


def _behind(world, other, train):
    if train.place:
        return False
    if other.place:
        return bool(other.orders) and other.orders.way == train.orders.way
    return (world.inside.index(train) - world.inside.index(other)) * train.orders.way > 0


def _reach(railway, world, train):
    """The cells that a train's orders let it into."""
    orders = train.orders
    if orders is None:
        return set()
    track = railway.tracks[orders.section]
    start = track.mark(orders.origin)
    if _helping(train):
        cells = [each.cell for each in world.inside if each.name == orders.target] or track.cells
        marks = [start, track.mark(orders.goal), min(cells), max(cells) + 1]
        return set(range(min(marks), max(marks)))
    if orders.roams:
        return set(track.cells)
    here = start if train.place else train.cell + (orders.way < 0)
    return set(cells_between(here, start if orders.back else orders.limit))


def _obstructed(world, track):
    speeds = [speed for _, speed, _ in world.all("condition", track.id)]
    speeds += [speed for (speed,) in world.all("worksite", track.id)]
    return bool(world.all("blocked", track.id)) or 0 in speeds


def _of_the_track(world, track, orders):
    for kind, name in (("worksite", "W"), ("blocked", "blocked")):
        if world.all(kind, track.id) and name not in orders.told.things:
            yield f"its crew has not been told of what is on the track: {kind}"
    for kind, speed, _ in world.all("condition", track.id):
        if (kind, speed) not in orders.told.things:
            yield f"its crew has not been told of what is on the track: {kind} {speed}"


def _of_posts_ahead(railway, world, train):
    orders = train.orders
    if _helping(train):
        return
    track = railway.tracks[orders.section]
    here = track.mark(orders.origin) if train.place else train.cell + (orders.way < 0)
    for site, end in world.all("expects", track.id):
        if (track.mark(site) - here) * orders.way > 0 and end != track.ends[orders.way < 0]:
            yield f"the post at {site} has lifted its protection"


def _of_its_authority(world, track, orders):
    """The metal that is meant to make it safe must really be where it is relied on."""
    origin = orders.origin
    if orders.authority in ("staff", "half") and not orders.told.tokens:
        yield "it has been given no token"
    if orders.authority == "ticket":
        seen = world.token(track.id, "staff") or world.token(track.id, f"half:{origin}")
        if seen not in (("hand", origin), ("lock", origin)) and not world.all("secret", track.id):
            yield "the ticket has no staff behind it"
        if orders.goal == origin:
            yield "the staff may leave while a ticket holder is coming back"
    if orders.authority == "signal":
        if (origin,) in world.all("signal", track.id):
            yield "the signal has failed"
        own_only = track.book == "pilot-key" and origin in track.ends
        for end in [origin] if own_only else track.ends:
            half = f"half:{end}"
            cut_out = (half,) in world.all("cut-out", track.id)
            if world.token(track.id, half) != ("lock", end) and not cut_out:
                yield f"the signal cannot clear with {half} out"


def _of_assisting(railway, world, train):
    orders = train.orders
    track = railway.tracks[orders.section]
    yield from _of_the_track(world, track, orders)
    here = [each for each in world.inside if each.cell in track.cells]
    targets = [each for each in here if each.name == orders.target]
    for each in targets:
        if each.moving:
            yield f"{each.name} is not standing still"
        if not orders.told.limits[0] <= railway.km_in(each.cell) <= orders.told.limits[1]:
            yield f"{each.name} is not where the assistant was told"
    exits = [track.mark(place) for place in (orders.origin, orders.goal)]
    met = [t for each in targets for mark in exits for t in world.between(each, mark)]
    for other in met if targets else here:
        if other.name != orders.target and (other.moving or other.name not in orders.told.things):
            yield f"{other.name} is in the assistant’s path"
    for other in world.inside + world.standing:
        others = other.orders and other is not train and other.orders.section == track.id
        if others and _helping(other) and not other.stopped:
            yield f"{other.name} is assisting too"
