"""Scenes that differ only in which train is which are one scene, and are explored once."""

from functools import cache

NAMES = "#$%&@!?*"
"""Characters that occur nowhere else in a scene, so that a train is renamed by translating them."""
READABLE = str.maketrans(NAMES, "ABCDEFGH")


def order_of(world):
    """The trains' names in an order that does not depend on them, and then the unused ones."""
    waiting = sorted(world.standing, key=lambda t: (t.place, t.restrained, bool(t.orders)))
    said = "".join(each.name for each in (*world.inside, *waiting))
    said += "".join(report.caller + report.about for report in world.reports)
    return "".join(dict.fromkeys(letter for letter in said + NAMES if letter in NAMES))


def renamed(world, order):
    new = renamed_in(world, order)
    return new._replace(standing=tuple(sorted(new.standing, key=lambda each: each.name)))


def renamed_in(value, order):
    if isinstance(value, str):
        return value.translate(table(order))
    if not isinstance(value, (tuple, frozenset)):
        return value
    parts = [_remembered(type(each), each, order) if each else each for each in value]
    return value._make(parts) if hasattr(value, "_make") else type(value)(parts)


@cache
def _remembered(_, value, order):
    return renamed_in(value, order)


@cache
def table(order):
    return str.maketrans(order, NAMES)
