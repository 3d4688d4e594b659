"""Trains moving as they have been told to, and coming out."""

from itertools import product

from tests.proof.ground.happening import LUCK, SURE, Happening, gone_loose, section_of
from tests.proof.ground.world import Report, Train, boundaries, entry


def running(railway, world, train):
    if not train.moving:
        return
    track, orders = section_of(railway, train), train.orders
    for way in (1, -1):
        mark = train.cell + (way > 0)
        if mark in (track.first, track.last):
            continue
        moved = world.changed(train, cell=train.cell + way)
        ahead = world.between(train, mark)
        what = f"{train.name} passes {railway.marks[mark].id}"
        if orders and orders.authority == "assist":
            yield from _assisting(railway, world, train, way)
        elif ahead:
            continue
        elif train.loose or orders.roams:
            yield Happening(LUCK, what, moved)
        elif orders.back:
            if way != orders.way and mark != track.mark(orders.origin):
                yield Happening(LUCK, what, moved)
        elif way == orders.way and (orders.limit - mark) * way > 0:
            if mark not in boundaries(railway, world, track, way):
                yield Happening(SURE, what, moved)
            elif not world.silent(railway.marks[mark].id):
                yield from _passing(railway, moved, train, railway.marks[mark], what)


def _passing(railway, moved, train, mark, what):
    track = section_of(railway, train)
    seen = train.part == "whole" and not train.lamp_out
    said = {"train": train.name, "at": mark.id, "tail_marker": seen}
    yield Happening(
        SURE, what, moved, Report(mark.id, (entry("pass", track.id, **said),), train.name)
    )
    if mark.kind == "post":
        other = track.other_end(train.orders.origin)
        told = moved.minus("expects", track.id, mark.id).plus("expects", track.id, mark.id, other)
        report = Report(mark.id, (entry("pass", track.id, next_from=other, **said),), train.name)
        yield Happening("misdirection", f"{what}, which then expects {other}", told, report)


def _assisting(railway, world, train, way):
    """It runs up to its train, and may then haul it towards the way out."""
    orders, mark = train.orders, train.cell + (way > 0)
    index = world.inside.index(train)
    beside = [each for each in world.inside[max(index - 1, 0) : index + 2] if each is not train]
    load = [each for each in beside if each.name == orders.target and each.cell == train.cell]
    if not load:
        targets = [each.cell for each in world.inside if each.name == orders.target]
        if any((cell - train.cell) * way > 0 for cell in targets) and not world.between(
            train, mark
        ):
            yield Happening(
                LUCK, f"{train.name} draws on", world.changed(train, cell=train.cell + way)
            )
        return
    track = section_of(railway, train)
    outward = any((track.mark(out) - mark) * way > 0 for out in (orders.origin, orders.goal))
    party = [train, load[0]]
    if outward and all(other in party for each in party for other in world.between(each, mark)):
        for each in party:
            world = world.changed(each, cell=each.cell + way, hauled=True)
        yield Happening(LUCK, f"{train.name} hauls {orders.target}", world)


def coming_out(railway, world, train):
    """By itself, or for an assistant, with every failed train that it can couple on to."""
    track, orders = section_of(railway, train), train.orders
    limping = train.part == "front" and train.parted and train.sound and not train.restrained
    if not (train.moving or (limping and not world.promised(train.name))):
        return
    if train.loose:
        exits = track.stops
    elif orders.authority == "assist":
        yield from _recovering(railway, world, train) if train.moving else ()
        exits = () if train.hauled and orders.target else (orders.origin,)
    elif orders.authority == "possession":
        exits = track.stops
    elif orders.back or orders.roams:
        exits = (orders.origin,)
    else:
        near = train.cell + (orders.way > 0) == track.mark(orders.goal) == orders.limit
        exits = (orders.goal,) if near else ()
    for place in exits:
        if not world.between(train, track.mark(place)):
            yield from _out(railway, world, [train], place, "arrive")


def _recovering(railway, world, train):
    track, orders = section_of(railway, train), train.orders
    line = [each for each in world.inside if each.cell in track.cells]
    index = line.index(train)
    for start, end in product(range(index + 1), range(index, len(line))):
        load = line[start:index][::-1] + line[index + 1 : end + 1]
        party = [train, *load]
        if any(each.name == orders.target for each in load) and all(
            (each.stopped or world.train(each.name).stopped) and not world.silent(each.name)
            for each in load
        ):
            for place in dict.fromkeys((orders.origin, orders.goal)):
                ahead = [t for each in party for t in world.between(each, track.mark(place))]
                if all(each in party for each in ahead):
                    yield from _out(railway, world, party, place, "recover")


def _out(railway, world, party, place, do):
    train, track = party[0], section_of(railway, party[0])
    names = list(dict.fromkeys(each.name for each in party))
    after = world.without(*party)
    left = {each.name: each for each in after.inside if each.name in names}
    for name in (each for each in names if each not in left):
        after = after.minus("worked-round", track.id, name)
    if do == "recover" and train.name in left:
        return
    crews = [name for name in names if name not in left or left[name].part == "rear"]
    after, handed_in, found = _handing_in(after, track, crews, place)
    entries, said = [], {"train": train.name, "at": place}
    whole = said | {"bringing": tuple(names[1:])} if do == "recover" else said
    for name, part in left.items():
        if not world.train(name).parted:
            entries.append(entry("fail", track.id, train=name, divided=True))
        after = _one_part_left(after, part, place, world.train(name).restrained)
    if do == "recover":
        out = {name: "front" if part.part == "rear" else "rear" for name, part in left.items()}
        said = said | {"bringing": tuple(f"{n} {out[n]}" if n in out else n for n in names[1:])}
    elif left:
        said = said | {"portion": "front"}
    for helper in [each for name in crews for each in after.assistants_of(name)]:
        after = after.changed(helper, orders=helper.orders._replace(target=""))
    entries += [entry(do, track.id, handed_in=handed_in, **said), *found]
    what = f"{' and '.join(names)} out at {place}"
    yield Happening(SURE, what, after, Report(train.name, tuple(entries)))
    if world.troubles and not world.reports:
        yield _mistaken(world, names, track, entry(do, track.id, **whole))


def _one_part_left(world, part, place, restrained):
    if part.part == "front":
        return world.changed(part, part="whole", parted=False)
    name = f"{part.name} rear"
    for helper in world.assistants_of(part.name):
        world = world.changed(helper, orders=helper.orders._replace(target=name))
    world = world.changed(part, name=name, stopped=True, part="whole")
    return world.with_standing(Train(part.name, place=place, restrained=restrained))


def _handing_in(world, track, names, place):
    """Whatever was amiss with their tokens comes to light."""
    handed_in, found = [], []
    for name in names:
        for section, item in world.carried(name):
            world = world.with_token(section, item, "hand", place)
            handed_in.append(item if section == track.id else f"{item}@{section}")
        for kind, section, item, holder in sorted(f for f in world.facts if f[0] == "secret"):
            if holder == name:
                world = world.minus(kind, section, item)
                how, where = world.token(section, item)
                if how == "hand":
                    found.append(entry("find", section, item=item, at=where))
    return world, tuple(handed_in), found


def _mistaken(world, names, track, said):
    """They are reported out and complete while they are still inside. The truth follows."""
    truth = [entry("withdraw-arrival", track.id, train=names[0])]
    for name in names:
        world = gone_loose(world, name, (track.id,))
    correction = Report(names[0], tuple(truth), "mistake")
    silenced = tuple(Report(name, (), "mistake") for name in names[1:])
    wrong = Report(names[0], (said,), "mistake")
    world = world._replace(reports=(correction, *silenced))
    return Happening("mistake", f"{' and '.join(names)} wrongly reported out", world, wrong)
