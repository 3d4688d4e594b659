"""What can happen on the ground, and the true report that each thing gives rise to."""

from itertools import product
from typing import NamedTuple

from tests.proof.ground.world import Report, Train, World, boundaries, entry

TROUBLES = (
    *("failure", "stall", "division", "lamp", "overrun", "intruder", "mistake", "late"),
    *("drop", "swap", "signal", "obstruction", "worksite", "misdirection"),
    *("restraint", "possession"),
)
SURE, LUCK = "sure", "luck"
"""What can be counted on to happen, and what may happen, though it is no trouble."""


class Happening(NamedTuple):
    kind: str
    """SURE, LUCK, or one of the troubles."""
    what: str
    world: World
    report: Report | None = None


def happenings(railway, world, newcomer):
    """`newcomer` names a train that may turn up, if there is room for one."""
    for train in world.inside:
        if not world.silent(train.name):
            yield from _running(railway, world, train)
            yield from _coming_out(railway, world, train)
            yield from _mending(railway, world, train)
            if world.troubles:
                yield from _train_trouble(railway, world, train)
    for track in railway.tracks.values():
        yield from _putting_right(railway, world, track)
        if world.troubles:
            yield from _intruding(railway, world, track, newcomer)
            yield from _line_trouble(railway, world, track)
            yield from _token_trouble(world, track)
    for train in world.standing:
        orders = train.orders
        if orders and orders.ready and not train.restrained:
            gone = world.entering(train, railway.index[orders.origin], orders.way)
            report = Report(train.name, (entry("depart", orders.section, train=train.name),))
            yield Happening("late", f"{train.name} leaves without a word", gone, report)


def gone_loose(world, name, sections):
    """Its orders are at an end, and so are those of whatever went in to help it."""
    for helper in world.assistants_of(name):
        if not helper.place:
            world = gone_loose(world, helper.name, (helper.orders.section,))
    for train in [each for each in world.inside if each.name == name]:
        loose = tuple(sorted({*train.loose, *sections}))
        world = world.changed(train, orders=None, loose=loose)
    return world


def _section(railway, train):
    return railway.track_of[train.cell]


def _said(railway, train, do, **fields):
    said = entry(do, _section(railway, train).id, train=train.name, **fields)
    return Report(train.name, (said,))


# Moving


def _running(railway, world, train):
    if not train.moving:
        return
    track, orders = _section(railway, train), train.orders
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
            if way != orders.way and mark != railway.index[orders.origin]:
                yield Happening(LUCK, what, moved)
        elif way == orders.way and (orders.limit - mark) * way > 0:
            if mark not in boundaries(railway, world, track, way):
                yield Happening(SURE, what, moved)
            elif not world.silent(railway.marks[mark].id):
                yield from _passing(railway, moved, train, railway.marks[mark], what)


def _passing(railway, moved, train, mark, what):
    track = _section(railway, train)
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
    outward = any((railway.index[out] - mark) * way > 0 for out in (orders.origin, orders.goal))
    party = [train, load[0]]
    if outward and all(other in party for each in party for other in world.between(each, mark)):
        for each in party:
            world = world.changed(each, cell=each.cell + way, hauled=True)
        yield Happening(LUCK, f"{train.name} hauls {orders.target}", world)


# Coming out


def _coming_out(railway, world, train):
    """By itself, or for an assistant, with every failed train that it can couple on to."""
    track, orders = _section(railway, train), train.orders
    limping = train.part == "front" and train.parted and train.sound and not train.restrained
    if not (train.moving or (limping and not world.promised(train.name))):
        return
    if train.loose:
        exits = track.stops
    elif orders.authority == "assist":
        yield from _recovering(railway, world, train) if train.moving else ()
        exits = () if train.hauled else (orders.origin,)
    elif orders.authority == "possession":
        exits = track.stops
    elif orders.back or orders.roams:
        exits = (orders.origin,)
    else:
        near = train.cell + (orders.way > 0) == railway.index[orders.goal] == orders.limit
        exits = (orders.goal,) if near else ()
    for place in exits:
        if not world.between(train, railway.index[place]):
            yield from _out(railway, world, [train], place, "arrive")


def _recovering(railway, world, train):
    track, orders = _section(railway, train), train.orders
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
                ahead = [t for each in party for t in world.between(each, railway.index[place])]
                if all(each in party for each in ahead):
                    yield from _out(railway, world, party, place, "recover")


def _out(railway, world, party, place, do):
    train, track = party[0], _section(railway, party[0])
    names = list(dict.fromkeys(each.name for each in party))
    after = world.without(*party)
    left = {each.name: each for each in after.inside if each.name in names}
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
            handed_in += [item] * (section == track.id)
        for kind, section, item, holder in sorted(f for f in world.facts if f[0] == "secret"):
            if holder == name:
                world = world.minus(kind, section, item)
                how, where = world.token(section, item)
                if how == "hand" and item not in handed_in:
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


# Things going wrong, and being put right


def _train_trouble(railway, world, train):
    track, orders, name = _section(railway, train), train.orders, train.name
    if train.moving:
        failed = world.changed(train, sound=False, stopped=True)
        for said in ({}, {"km": railway.km_in(train.cell)}):
            yield Happening(
                "failure", f"{name} fails", failed, _said(railway, train, "fail", **said)
            )
        if train.part == "whole" and not (orders and orders.authority == "assist"):
            way = orders.way * (-1 if orders.back else 1) if orders else 1
            parts = (
                train._replace(part="rear", sound=False, orders=None),
                train._replace(part="front"),
            )
            index = world.inside.index(train)
            inside = (*world.inside[:index], *parts[::way], *world.inside[index + 1 :])
            yield Happening("division", f"{name} divides", world._replace(inside=inside))
        alone = (world.inside, world.standing, world.reports) == ((train,), (), ())
        onward = orders and not (orders.roams or orders.back or orders.authority == "assist")
        if alone and onward and train.part == "whole":
            back = world.changed(train, orders=orders._replace(back=True))
            yield Happening(
                "stall", f"{name} cannot go on", back, _said(railway, train, "set-back")
            )
        if orders and not train.lamp_out and train.part == "whole":
            yield Happening("lamp", f"{name} loses its lamp", world.changed(train, lamp_out=True))
    if train.part == "rear":
        return
    for way in (1, -1):
        mark = train.cell + (way > 0)
        if world.between(train, mark) or train.cell + way not in railway.track_of:
            continue
        there = railway.track_of[train.cell + way]
        beyond = (railway.marks[mark].id,) * (there is not track)
        report = _said(railway, train, "report-unauthorised", beyond=beyond)
        for cell in {train.cell + way, train.cell} if beyond else [train.cell + way]:
            astray = gone_loose(world.changed(train, cell=cell), name, (track.id, there.id))
            yield Happening("overrun", f"{name} runs away to cell {cell}", astray, report)
    if len(track.cells) == 1 and not train.loose:
        report = _said(railway, train, "report-unauthorised")
        yield Happening(
            "overrun", f"{name} rolls back", gone_loose(world, name, (track.id,)), report
        )


def _mending(railway, world, train):
    name, orders = train.name, train.orders
    if train.part == "front" and not train.parted:
        noticed = world.changed(train, stopped=True, parted=True)
        report = _said(railway, train, "fail", divided=True)
        yield Happening(SURE, f"{name} finds that it has divided", noticed, report)
    if world.promised(name) or train.restrained or train.hauled or name.endswith(" rear"):
        return
    if train.part == "front" and train.parted and train.sound:
        rear = next(each for each in world.inside if each.name == name and each.part == "rear")
        adjoining = abs(world.inside.index(rear) - world.inside.index(train)) == 1
        if adjoining and _section(railway, rear) is _section(railway, train):
            whole = world.without(rear).changed(train, cell=rear.cell, part="whole", parted=False)
            report = _said(railway, train, "found-complete")
            yield Happening(LUCK, f"{name} recouples", whole, report)
    elif train.stopped and train.part == "whole" and not (orders and orders.authority == "assist"):
        going = world.changed(train, sound=True, stopped=False)
        yield Happening(LUCK, f"{name} restarts", going, _said(railway, train, "resume"))


def _intruding(railway, world, track, newcomer):
    strangers = [Train(newcomer, place=end) for end in track.ends if newcomer]
    for train in (*strangers, *world.standing):
        if train.place in track.ends and not world.silent(train.name):
            if train.orders and train.orders.section != track.id:
                continue
            way = 1 if train.place == track.ends[0] else -1
            inside = world.entering(train, railway.index[train.place], way)
            report = Report(train.name, (entry("report-unauthorised", track.id, train=train.name),))
            what = f"{train.name} runs in from {train.place}"
            yield Happening("intruder", what, gone_loose(inside, train.name, (track.id,)), report)


def _line_trouble(railway, world, track):
    def news(kind, fact, do, **fields):
        report = Report(fact[0], (entry(do, track.id, **fields),))
        if not world.all(fact[0], track.id) and not world.silent(fact[0]):
            yield Happening(
                kind, f"{do} {fields}", world.plus(fact[0], track.id, *fact[1:]), report
            )

    km = railway.km_in(track.first)
    for end in track.ends if track.book != "staff-and-ticket" else ():
        yield from news("signal", ("signal", end), "fail-signal", at=end)
    yield from news("obstruction", ("blocked",), "block-line", reason="Broken rail")
    yield from news("obstruction", ("worksite", 0), "add-worksite", name="W", km=km, speed=0)
    yield from news("worksite", ("worksite", 20), "add-worksite", name="W", km=km, speed=20)


def _token_trouble(world, track):
    for section, item, how, where in sorted(world.tokens):
        secret = any(each[0] == item for each in world.all("secret", section))
        if section != track.id or how == "lost" or secret or world.reports:
            continue
        lost = world.with_token(section, item, "lost", "")
        report = Report(where if how == "train" else item, (entry("lose", section, item=item),))
        yield Happening("drop", f"{item} is lost", lost, report)
        carrier = world.train(where) if how == "train" else None
        if carrier and carrier.orders and not carrier.place:
            hidden = ("secret", section, item, where)
            yield Happening("drop", f"{where} drops {item}", lost.plus(*hidden))
            behind = world.with_token(section, item, "hand", carrier.orders.origin).plus(*hidden)
            if _only_just_in(carrier, track):
                yield Happening("swap", f"{where} has left {item} behind", behind)
        for train in world.inside if how == "hand" else ():
            if train.orders and train.orders.origin == where and _only_just_in(train, track):
                taken = world.with_token(section, item, "train", train.name)
                hidden = ("secret", section, item, train.name)
                yield Happening("swap", f"{train.name} has {item} too", taken.plus(*hidden))


def _only_just_in(train, track):
    return train.orders.section == track.id and train.cell == track.cells[-(train.orders.way < 0)]


def _putting_right(railway, world, track):
    def done(kind, after, caller, do, **fields):
        if not world.silent(caller):
            report = Report(caller, (entry(do, track.id, **fields),))
            yield Happening(kind, f"{do} {fields}", after, report)

    here = track.id
    for (end,) in world.all("signal", here):
        yield from done(SURE, world.minus("signal", here), "signal", "repair-signal", at=end)
    for _ in world.all("blocked", here):
        yield from done(SURE, world.minus("blocked", here), "blocked", "unblock-line")
    for _ in world.all("worksite", here):
        yield from done(
            SURE, world.minus("worksite", here), "worksite", "remove-worksite", name="W"
        )
    for (item,) in world.all("original", here):
        yield from done(LUCK, world.minus("original", here, item), item, "retire", item=item)
    secrets = [each[0] for each in world.all("secret", here)]
    for section, item, how, where in sorted(world.tokens):
        if section == here and how == "road":
            arrived = world.with_token(here, item, "hand", where)
            yield from done(SURE, arrived, item, "receive", item=item)
        if section == here and how == "lost" and item not in secrets and not world.reports:
            for end in track.ends:
                back = world.with_token(here, item, "hand", end).minus("cut-out", here, item)
                yield from done(LUCK, back, item, "find", item=item, at=end)
            renewed = not world.all("original", here)
            back = back.plus("original", here, item) if renewed else back
            yield from done(SURE, back, item, "find", item=item, at=end, renewed=renewed)
