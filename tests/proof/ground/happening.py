"""Something that happens on the ground, with the true report that it gives rise to."""

from typing import NamedTuple

from tests.proof.ground.world import Report, World, entry

TROUBLES = (
    *("failure", "stall", "division", "lamp", "overrun", "intruder", "mistake", "late"),
    *("drop", "swap", "signal", "obstruction", "worksite", "misdirection"),
    *("restraint", "possession", "warning", "restriction", "condition"),
)
ERRORS = ("phantom", "mix-up", "breach", "doubt", "number")
"""The controller's own."""
SURE, LUCK = "sure", "luck"
"""What can be counted on to happen, and what may happen, though it is no trouble."""


class Happening(NamedTuple):
    kind: str
    """SURE, LUCK, or one of the troubles."""
    what: str
    world: World
    report: Report | None = None


def gone_loose(world, name, sections):
    """Its orders are at an end, and so are those of whatever went in to help it."""
    for helper in world.assistants_of(name):
        if not helper.place:
            world = gone_loose(world, helper.name, (helper.orders.section,))
    for train in [each for each in world.inside if each.name == name]:
        loose = tuple(sorted({*train.loose, *sections}))
        world = world.changed(train, orders=None, loose=loose)
    return world


def section_of(railway, train):
    return railway.track_of[train.cell]


def report_of(railway, train, do, **fields):
    said = entry(do, section_of(railway, train).id, train=train.name, **fields)
    return Report(train.name, (said,))
