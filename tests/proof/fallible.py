"""A controller who can be wrong, and how the truth is entered afterwards.

A slip is an entry that the desk accepts and that is not true. It waits among the ground's reports,
with any true entry that it took the place of, so it can be found out at any later moment.
"""

from desktop.rules.refusal import Refusal
from tests.proof.ground import slips
from tests.proof.ground.happening import SURE, gone_loose
from tests.proof.ground.orders import Untrue, given_up, unchecked
from tests.proof.ground.stock import all_is_well, stock_of
from tests.proof.ground.world import Report, entry
from tests.proof.scene import Broken, Scene, Step
from tests.proof.symmetry import NAMES, renamed

SLIP = "slip"


def errors(railway, scene, kinds, *, steps, orders, spare):
    """`steps` are all that can be done rightly in the scene, and `orders` all that can be tried."""
    world, picture = scene
    trains = sorted(name for name in picture.state.trains if not name.endswith(" rear"))
    defied = list(_defied(scene, orders)) if {"mix-up", "breach"} & set(kinds) else []
    if "phantom" in kinds:
        ordered = (each.entries[0] for each in orders)
        for false in dict.fromkeys((*ordered, *slips.reports_never_made(railway, trains))):
            yield from _slip("phantom", scene, false, world, ())
    if "mix-up" in kinds:
        done = [(each.entries, each.scene.world) for each in steps if len(each.entries) == 1]
        for (true,), after in (each for each in done + defied if not each[1].reports):
            for false in slips.mixed_up(railway, true, trains):
                yield from _slip("mix-up", scene, false, after, (true,))
    if "breach" in kinds:
        for entries, after in defied:
            entered, next_scene = entered_truly(scene, _spent(after), picture, entries)
            yield Step("breach", entered, entered, next_scene)
    if "doubt" in kinds:
        for section in railway.tracks:
            for train in ("", *trains):
                said = (entry("doubt", section, train=train),)
                yield Step("doubt", said, *entered_truly(scene, _spent(world), picture, said))
    if "number" in kinds:
        yield from (_renumbered(railway, scene, train, spare) for train in trains)


def _spent(world):
    return world._replace(errors=world.errors - 1)


def _defied(scene, orders):
    """Each order that the desk refuses, with the ground as it is if that is carried out."""
    for order in orders:
        if len(order.entries) == 1 and isinstance(scene.picture.after(order.entries), Refusal):
            try:
                yield order.entries, order.obey(unchecked(scene.world, order.entries[0]))[0]
            except Untrue:
                continue


def _slip(kind, scene, false, world, true):
    if (picture := scene.picture.slipped(false)) is not None:
        owed = Report(slips.caller_of(true[0]) if true else SLIP, true, SLIP)
        world = _spent(world)._replace(reports=(owed,))
        what = ("by mistake:", false, *(("in place of", *true) if true else ()))
        yield Step(kind, what, (false,), Scene.of(world, picture))


def _renumbered(railway, scene, wrong, right):
    """Everybody has had the train's number wrong until now."""
    said = (entry("rename", next(iter(railway.tracks)), train=wrong, to=right),)
    world = renamed(scene.world, NAMES.translate(str.maketrans(wrong + right, right + wrong)))
    picture = _accepted(scene, scene.picture, said[0])
    return Step("number", said, said, Scene.of(_spent(world).overtaken(), picture))


def found_out(scene):
    """The slip is taken back, and whatever should have been entered is."""
    world, picture = scene
    owed, (do, section, fields) = world.reports[0], picture.slip.entry
    world, name = world._replace(reports=world.reports[1:]), dict(fields).get("train")
    if do == "authorise":
        back = (entry("cancel", section, train=name),)
    elif do == "cancel":
        # It cannot be annulled, so the crew is rung, and it is made true.
        back, train = (), world.train(name)
        if train and train.place and train.orders:
            world = given_up(world, train)
    else:
        back = (entry("annul", section, what=do),)
        _accepted(scene, picture, back[0])
    entries, after = entered_truly(scene, world, picture, (*back, *owed.entries), settled=True)
    return Step(SURE, ("found out:", *entries), entries, after)


def entered_truly(scene, world, picture, entries, *, settled=False):
    """Each is entered as it is or, if the desk refuses that, as having really been done."""
    entered = []
    for said in entries:
        do, section, fields = said
        name = dict(fields).get("train")
        if isinstance(picture.after([said]), Refusal):
            said = entry(do, section, **dict(fields), really=True)
            picture = _accepted(scene, picture, said)
            world = _strays_told(world, picture, [name])
        else:
            if do == "authorise":
                world = world.briefed(name, picture.telling(said))
            picture = picture.after([said])
        entered.append(said)
    return tuple(entered), Scene.of(world.overtaken(), picture.settled() if settled else picture)


def putting_right(railway, scene):
    """Taking stock of each section in doubt, and clearing what a slip has left behind."""
    world, picture = scene
    for track in railway.tracks.values():
        if track.id in picture.in_doubt:
            yield from _taking_stock(railway, scene, track)
        for said in all_is_well(world, track, *picture.to_clear(track.id)):
            if not isinstance(after := picture.after([said]), Refusal):
                yield Step(SURE, (said,), (said,), Scene.of(world.overtaken(), after))


def _taking_stock(railway, scene, track):
    world, picture = scene
    *_, waiting = picture.to_clear(track.id)
    for train in world.standing:
        # An authority that the desk does not have as unused is void, and its crew is told so.
        if train.orders and train.orders.section == track.id and train.name not in waiting:
            world = given_up(world, train)
    world, said = stock_of(railway, world, track, *picture.to_ask(track.id))
    if not isinstance(after := picture.after([said]), Refusal):
        world = _strays_told(world.overtaken(), after, sorted(world.names))
        yield Step(SURE, (said,), (said,), Scene.of(world, after))


def _strays_told(world, picture, names):
    """A crew that the desk now has as without authority is told that its orders are at an end."""
    for name in names:
        if sections := picture.state.astray_in(name):
            world = gone_loose(world, name, sections)
    return world


def _accepted(scene, picture, said):
    if isinstance(after := picture.after([said]), Refusal):
        raise Broken(scene, f"no true entry: {said} is refused: {after}")
    return after
