"""Exploring a stage: every scene that it can reach, or seeded stories on it.

The proof's third claim is checked here: from any scene, true entries lead back to normal working,
with no luck needed.
"""

import gc
from collections import deque
from contextlib import contextmanager
from heapq import heappop, heappush
from itertools import count
from random import Random

from desktop.rules.decide import decide
from tests.proof.ground.happening import ERRORS, LUCK, SURE, TROUBLES
from tests.proof.scene import Broken, Scene
from tests.proof.stage import Stage
from tests.proof.symmetry import NAMES, READABLE, order_of, renamed, table

LONGEST_SEARCH = 20_000
_WEIGHTS = {"authorise": 4, "read-back": 6, "depart": 8, "proceed": 4, "pass": 4, "move": 3}
_WEIGHTS |= {"failure": 5, "division": 3, "overrun": 2, "mistake": 2, "arrive": 0.7}
_WEIGHTS |= {"cancel": 0.3, "set-back": 0.4, "tell-post": 0.4}
_ERROR_WEIGHTS = (5, 4, 5, 1, 1)


@contextmanager
def _collector_off():
    """Every scene is kept, so looking through them for garbage only takes time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class Violation(AssertionError):
    pass


class Explorer:
    def __init__(self, setting, rules=decide):
        self.setting = setting
        self.states = self.steps = 0
        self.taken = set()
        """Each entry that the desk accepted, and each kind of trouble that happened."""
        self._came_by, self._lead_home = {}, set()
        with self._telling_the_story():
            self.stage = Stage(setting, rules)

    @_collector_off()
    def exhaust(self):
        """Breadth first, so that a fault is shown by the shortest story that has it."""
        self._came_by = {self.stage.start: None}
        queue, sources = deque([self.stage.start]), {}
        while queue:
            scene = queue.popleft()
            for step in self._steps_from(scene):
                self._count(step)
                after, order = step.scene, order_of(step.scene.world)
                if order != NAMES:
                    after = Scene(renamed(after.world, order), after.picture.renamed(order))
                if after not in self._came_by:
                    self._came_by[after] = scene, step.what, order
                    queue.append(after)
                if step.kind == SURE:
                    sources.setdefault(after, []).append(scene)
        reached = list(self._came_by)
        self.states = len(reached)
        frontier = [each for each in reached if _quiet(each.world) and self._way_home(each)]
        safe = set(frontier)
        while frontier:
            fresh = [each for each in sources.get(frontier.pop(), ()) if each not in safe]
            safe.update(fresh)
            frontier += fresh
        for scene in reached:
            if scene not in safe and not self._way_home(scene):
                self._fail(scene, "no true entries lead back to normal working")
        return self

    def walk(self, seed, length):
        """A seeded story, step by step."""
        random, scene = Random(seed), self.stage.start
        self._came_by = {scene: None}
        for _ in range(length):
            choices = {}
            # Errors are many and slow to list, so the moment for one is chosen first.
            erring = scene.world.errors and random.random() < 0.03 + 0.1 * len(scene.world.names)
            errors = random.choices(ERRORS, _ERROR_WEIGHTS) if erring else ()
            for step in self._steps_from(scene, errors=errors):
                kind = _done(step) if step.kind in (SURE, LUCK) else step.kind
                choices.setdefault(kind, []).append(step)
            kinds = [kind for kind in errors if kind in choices] or sorted(choices)
            # Troubles are kept for when there are trains to meet them.
            rarity = 0.02 + 0.15 * len(scene.world.inside)
            weights = [_WEIGHTS.get(k, 1) * (rarity if k in TROUBLES else 1) for k in kinds]
            steps = choices[random.choices(kinds, weights)[0]]
            # Most of what can be got wrong is an authority, which would crowd out the rest.
            do = random.choice(sorted({_done(each) for each in steps}))
            step = random.choice([each for each in steps if _done(each) == do])
            self._count(step)
            self._came_by.setdefault(step.scene, (scene, step.what, NAMES))
            scene = step.scene
            yield step

    def sample(self, seeds, length):
        seen = set()
        for seed in seeds:
            for number, step in enumerate(self.walk(seed, length), 1):
                seen.add(step.scene)
                if number % 10 == 0 and not self._way_home(step.scene):
                    self._fail(step.scene, "no true entries were found that lead back")
        self.states = len(seen)
        return self

    def _way_home(self, scene):
        """Search for one, trying first whatever leaves the least to do."""
        first = Scene(scene.world._replace(troubles=0, errors=0), scene.picture)
        order, came_by = count(), {first: None}
        queue, told = [(0, 0, first)], self._came_by
        while queue and len(came_by) < LONGEST_SEARCH:
            here = heappop(queue)[2]
            if here in self._lead_home or (_quiet(here.world) and not here.picture.unsettled):
                while here:
                    self._lead_home.add(here)
                    here = came_by[here]
                return True
            # Once the trains are out, sections are put right one at a time.
            working = here.picture.unsettled[: 1 if _quiet(here.world) else 0]
            for step in self._steps_from(here, working=working, sure=True):
                if step.scene not in came_by:
                    came_by[step.scene] = here
                    told.setdefault(
                        step.scene, (scene if here is first else here, step.what, NAMES)
                    )
                    heappush(queue, (self._still_to_do(step.scene), -next(order), step.scene))
        return False

    def _still_to_do(self, scene):
        if scene in self._lead_home:
            return -1
        world = scene.world
        trains = sum(1 if each.orders and each.orders.target else 30 for each in world.inside)
        trains += sum(2 if each.orders and each.orders.target else 10 for each in world.standing)
        away = sum(
            (how != "lock") + (item.partition(":")[2] != where) + 2 * (how == "lost")
            for _, item, how, where in world.tokens
        )
        unsettled = 20 * len(scene.picture.unsettled) + 400 * len(scene.picture.in_doubt)
        unsettled += 2000 if scene.picture.slip else 0
        return 10 * (trains + 5 * len(world.reports)) + 4 * len(world.facts) + away + unsettled

    def _count(self, step):
        self.steps += 1
        self.taken.update((step.kind, *step.entries))

    def _steps_from(self, scene, **options):
        with self._telling_the_story():
            return list(self.stage.steps_from(scene, **options))

    @contextmanager
    def _telling_the_story(self):
        try:
            yield
        except Broken as broken:
            self._fail(broken.scene, broken.fault)

    def _fail(self, scene, fault):
        """Tell the story that led here, with each train under the name that it ends with."""
        lines = [fault, f"The desk has {scene.picture}"]
        names = NAMES
        while came_by := self._came_by.get(scene):
            scene, what, order = came_by
            names = names.translate(str.maketrans(NAMES, order))
            said = what if isinstance(what, str) else " ".join(map(_written, what))
            lines.insert(0, said.translate(table(names)))
        raise Violation("\n  ".join([f"{self.setting}:", *lines]).translate(READABLE)) from None


def _done(step):
    return step.entries[0][0] if step.entries else "move"


def _quiet(world):
    return not (world.inside or world.standing or world.reports)


def _written(said):
    if isinstance(said, str):
        return said
    do, section, fields = said
    given = (f"{key}={value}" for key, value in fields if value != () and key != "approved_by")
    return " ".join([do, section, *given])
