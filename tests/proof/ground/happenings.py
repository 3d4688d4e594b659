"""Everything that can happen next on the ground."""

from tests.proof.ground.happening import Happening
from tests.proof.ground.running import coming_out, running
from tests.proof.ground.trouble import (
    intruding,
    line_trouble,
    mending,
    putting_right,
    token_trouble,
    train_trouble,
)
from tests.proof.ground.world import Report, entry


def happenings(railway, world, newcomer):
    """`newcomer` names a train that may turn up, if there is room for one."""
    for train in world.inside:
        if not world.silent(train.name):
            yield from running(railway, world, train)
            yield from coming_out(railway, world, train)
            yield from mending(railway, world, train)
            if world.troubles:
                yield from train_trouble(railway, world, train)
    for track in railway.tracks.values():
        yield from putting_right(railway, world, track)
        if world.troubles:
            yield from intruding(railway, world, track, newcomer)
            yield from line_trouble(railway, world, track)
            yield from token_trouble(world, track)
    for train in world.standing:
        orders = train.orders
        if orders and orders.ready and not train.restrained:
            track = railway.tracks[orders.section]
            gone = world.entering(train, track.mark(orders.origin), orders.way)
            report = Report(train.name, (entry("depart", orders.section, train=train.name),))
            yield Happening("late", f"{train.name} leaves without a word", gone, report)
