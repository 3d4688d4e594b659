"""Things going wrong, and being put right."""

from functools import partial

from tests.proof.ground.happening import LUCK, SURE, Happening, gone_loose, report_of, section_of
from tests.proof.ground.world import Report, Train, entry

REMOVALS = {
    "restriction": ("remove-restriction", "R"),
    "points": ("clear-points", "P"),
    "crossing": ("repair-crossing", ""),
}


def train_trouble(railway, world, train):
    orders, name = train.orders, train.name
    if train.moving:
        failed = world.changed(train, sound=False, stopped=True)
        for said in ({}, {"km": railway.km_in(train.cell)}):
            yield Happening(
                "failure", f"{name} fails", failed, report_of(railway, train, "fail", **said)
            )
        # The ground has one name for a train's rear, so it leaves only one behind at a time.
        divisible = train.part == "whole" and not world.train(f"{name} rear")
        if divisible and not (orders and orders.authority == "assist"):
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
                "stall", f"{name} cannot go on", back, report_of(railway, train, "set-back")
            )
        if orders and not train.lamp_out and train.part == "whole":
            yield Happening("lamp", f"{name} loses its lamp", world.changed(train, lamp_out=True))
    if train.part != "rear":
        yield from _running_away(railway, world, train)


def _running_away(railway, world, train):
    track, name = section_of(railway, train), train.name
    for way in (1, -1):
        mark = train.cell + (way > 0)
        if world.between(train, mark):
            continue
        if train.cell + way in track.cells:
            astray = gone_loose(world.changed(train, cell=train.cell + way), name, [track.id])
            report = report_of(railway, train, "report-unauthorised", beyond=())
            yield Happening(
                "overrun", f"{name} runs away to cell {train.cell + way}", astray, report
            )
            continue
        station = railway.marks[mark].id
        meeting = railway.meeting_at(station)
        report = report_of(railway, train, "report-unauthorised", beyond=(station,))
        # It may have stopped short, and at a junction nobody knows which way it went.
        for there in meeting if len(meeting) > 1 else ():
            onward = 1 if station == there.ends[0] else -1
            moved = world if there is track else world.entering(train, there.mark(station), onward)
            astray = gone_loose(moved, name, [each.id for each in meeting])
            yield Happening("overrun", f"{name} overruns {station}, in {there.id}", astray, report)
    if len(track.cells) == 1 and not train.loose:
        report = report_of(railway, train, "report-unauthorised")
        yield Happening(
            "overrun", f"{name} rolls back", gone_loose(world, name, (track.id,)), report
        )


def mending(railway, world, train):
    name = train.name
    if train.part == "front" and not train.parted:
        noticed = world.changed(train, stopped=True, parted=True)
        report = report_of(railway, train, "fail", divided=True)
        yield Happening(SURE, f"{name} finds that it has divided", noticed, report)
    if world.promised(name) or train.restrained or train.hauled or name.endswith(" rear"):
        return
    if train.part == "front" and train.parted and train.sound:
        rear = next(each for each in world.inside if each.name == name and each.part == "rear")
        adjoining = abs(world.inside.index(rear) - world.inside.index(train)) == 1
        if adjoining and section_of(railway, rear) is section_of(railway, train):
            whole = world.without(rear).changed(train, cell=rear.cell, part="whole", parted=False)
            report = report_of(railway, train, "found-complete")
            yield Happening(LUCK, f"{name} recouples", whole, report)


def intruding(railway, world, track, newcomer):
    strangers = [Train(newcomer, place=end) for end in track.ends if newcomer]
    for train in (*strangers, *world.standing):
        if train.place in track.ends and not world.silent(train.name):
            if train.orders and train.orders.section != track.id:
                continue
            way = 1 if train.place == track.ends[0] else -1
            inside = world.entering(train, track.mark(train.place), way)
            report = Report(train.name, (entry("report-unauthorised", track.id, train=train.name),))
            what = f"{train.name} runs in from {train.place}"
            yield Happening("intruder", what, gone_loose(inside, train.name, (track.id,)), report)


def line_trouble(railway, world, track):
    def news(kind, fact, do, **fields):
        report = Report(fact[0], (entry(do, track.id, **fields),))
        if not world.all(fact[0], track.id) and not world.silent(fact[0]):
            after = _unheard_of(world, track, fields.get("name", fact[0]))
            yield Happening(
                kind, f"{do} {fields}", after.plus(fact[0], track.id, *fact[1:]), report
            )

    km = railway.km_in(track.first)
    for end in track.ends if track.signalled else ():
        yield from news("signal", ("signal", end), "fail-signal", at=end)
    yield from news("obstruction", ("blocked",), "block-line", reason="Broken rail")
    yield from news("obstruction", ("worksite", 0), "add-worksite", name="W", km=km, speed=0)
    yield from news("worksite", ("worksite", 20), "add-worksite", name="W", km=km, speed=20)
    yield from _conditions(world, track, km)


def _conditions(world, track, km):
    """Each lies in its section's first cell. A restriction may get worse."""
    standing = {kind: speed for kind, speed, _ in world.all("condition", track.id)}
    restrict = partial(entry, "add-restriction", track.id, name="R", km=km)
    points = entry("set-points", track.id, name="P", km=km, speed=15, lie="For the loop")
    could = [("restriction", "restriction", 20, False, restrict(speed=20))]
    if not standing:
        could = [
            ("restriction", "restriction", 40, False, restrict(speed=40)),
            ("condition", "restriction", 40, True, restrict(speed=40, published=True)),
            ("condition", "restriction", 0, False, restrict(speed=0)),
            ("condition", "points", 15, False, points),
        ]
        for name in track.crossings:
            failed = entry("fail-crossing", track.id, name=name)
            could.append(("condition", "crossing", None, False, failed))
    elif standing != {"restriction": 40}:
        return
    for trouble, kind, speed, signed, said in () if world.silent("condition") else could:
        after = _unheard_of(world.minus("condition", track.id), track, (kind, speed))
        after = after.plus("condition", track.id, kind, speed, signed)
        yield Happening(trouble, f"{kind} {speed}", after, Report("condition", (said,)))


def _unheard_of(world, track, thing):
    """It is new, whatever a crew was told of an earlier one."""
    for train in world.inside + world.standing:
        if train.orders and train.orders.section == track.id:
            world = world.telling(train, train.orders.told.things - {thing})
    return world


def token_trouble(world, track):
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


def putting_right(railway, world, track):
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
    for kind, *_ in world.all("condition", here):
        do, name = REMOVALS[kind]
        gone = world.minus("condition", here)
        yield from done(SURE, gone, "condition", do, name=name or track.crossings[0])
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
