"""The ground and the desk's picture of it at one moment, and a step from one moment to the next."""

from typing import NamedTuple

from tests.proof.desk_side import Picture
from tests.proof.ground.world import World


class Scene(NamedTuple):
    world: World
    picture: Picture

    @classmethod
    def of(cls, world, picture):
        """Trains that have gone their way leave the board."""
        present = frozenset(world.names | {each.caller for each in world.reports})
        mistaken = any(each.about == "mistake" for each in world.reports)
        return cls(world, picture.tidied(present, mistaken))


class Step(NamedTuple):
    kind: str
    what: object
    """What happened, in words, or the entries of an order."""
    entries: tuple
    scene: Scene


class Broken(Exception):
    """A claim fails in a scene."""

    def __init__(self, scene, fault):
        self.scene, self.fault = scene, fault
