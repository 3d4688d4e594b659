"""The ground and the desk, explored together. Three things are checked in every state.

1. Whatever has happened has a true entry that the desk accepts.
2. Once the reports are in, the desk's picture is safe, and so is whatever it grants.
3. True entries lead back to normal working, with no luck needed.
"""

import gc
from collections import deque
from contextlib import contextmanager
from heapq import heappop, heappush
from itertools import chain, count
from random import Random
from typing import NamedTuple

from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from tests.proof.desk_side import Album, Picture, action_of
from tests.proof.ground import orders as controller
from tests.proof.ground.happenings import LUCK, SURE, TROUBLES, gone_loose, happenings
from tests.proof.ground.world import Told, World, entry
from tests.proof.symmetry import NAMES, READABLE, order_of, renamed, table

LONGEST_SEARCH = 20_000
_REPORTED_AT_ONCE = ("mistake", "misdirection", "stall")
_NO_NEWS = ("depart", "receive", "retire", "repair-signal", "unblock-line", "resume")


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


class Scene(NamedTuple):
    world: World
    picture: Picture


class Step(NamedTuple):
    kind: str
    what: object
    """What happened, in words, or the entries of an order."""
    entries: tuple
    scene: Scene


class Explorer:
    def __init__(self, setting, rules=decide):
        self.setting, self.railway = setting, setting.railway
        self.states = self.steps = 0
        self.taken = set()
        """Each entry that the desk accepted, and each kind of trouble that happened."""
        self.refused = set()
        self._came_by, self._lead_home = {}, set()
        picture = Picture.of(State(setting.network), Album(rules))
        self.start = Scene(World(tokens=picture.shows(self.railway.tracks)[1]), picture)
        self.opening = []
        for wanted in setting.opening:
            steps = self.steps_from(self.start, working=[wanted.section])
            step = next(s for s in steps if s.entries and _matches(s.entries[0], wanted))
            self.start = step.scene
            self.opening += step.entries
        self.start = Scene(self.start.world._replace(troubles=setting.troubles), self.start.picture)

    # Every step that can be taken

    def steps_from(self, scene, *, working=(), sure=False):
        """`working` names sections whose tokens and way of working may be changed."""
        world, picture = scene
        self._check_picture(scene)
        taken = {name.removesuffix(" rear") for name in _names(world)} | picture.state.trains.keys()
        taken |= {each.caller for each in world.reports} | {each.about for each in world.reports}
        spare = next(name for name in NAMES if name not in taken)
        ordinary = {
            each.name.removesuffix(" rear")
            for each in world.inside + world.standing
            if not (each.orders and each.orders.authority == "assist")
        }
        newcomer = spare if len(ordinary) < self.setting.trains else ""
        working = self.railway.tracks if self.setting.working and not sure else working
        for step in chain(
            self._reports(scene),
            self._happenings(scene, newcomer),
            self._orders(scene, "" if sure else newcomer, spare, working=working),
        ):
            if step.kind == SURE or not sure:
                yield step

    def _allows(self, world, kind):
        return kind in (SURE, LUCK) or (world.troubles and kind in self.setting.kinds)

    def _reports(self, scene):
        """A late report may be entered at any time, and the oldest must be accepted."""
        for index, report in enumerate(scene.world.reports):
            rest = scene.world.reports[:index] + scene.world.reports[index + 1 :]
            if report.about == "mistake" and index:
                continue
            after = self._enter(scene, scene.world._replace(reports=rest), report, must=not index)
            if after:
                yield Step(SURE, f"{report.caller} reports", *after)

    def _happenings(self, scene, newcomer):
        before = scene.world
        for kind, what, world, report in happenings(self.railway, before, newcomer):
            if not self._allows(before, kind):
                continue
            world = world._replace(troubles=before.troubles - (kind not in (SURE, LUCK)))
            if report is None:
                yield Step(kind, what, (), self._scene(world, scene.picture))
                continue
            if kind != "late":
                must = not before.reports and kind != "mistake"
                if after := self._enter(scene, world, report, must=must, what=what):
                    yield Step(kind, what, *after)
                if kind in _REPORTED_AT_ONCE or not self._allows(world, "late"):
                    continue
                world = world._replace(troubles=world.troubles - 1)
            held = world._replace(reports=(*world.reports, report))
            yield Step("late", f"{what}, unreported", (), self._scene(held, scene.picture))

    def _enter(self, scene, world, report, *, must, what=""):
        entries, picture = report.entries, scene.picture.after(report.entries)
        do, section, fields = entries[0] if entries else ("", "", ())
        if isinstance(picture, Refusal) and do == "depart":
            train = world.train(report.caller)
            if not train.orders or train.orders.overtaken:
                # News reached the desk first, so the train really is there on a lapsed authority.
                entries = (entry("report-unauthorised", section, train=train.name),)
                world = gone_loose(world, train.name, (section,))
                picture, do = scene.picture.after(entries), "report-unauthorised"
        if isinstance(picture, Refusal):
            if must:
                self._fail(scene, f"no true entry: {what} {entries} is refused: {picture}")
            return None
        if do not in _NO_NEWS:
            world = _overtaken(world)
        if do in ("report-unauthorised", "arrive", "recover") or len(entries) > 1:
            # A post's report that never came has been overtaken by a later one.
            out = {
                dict(fields).get("train"),
                *(n.split()[0] for n in dict(fields).get("bringing", ())),
            }
            out |= {each.name for each in world.inside if each.loose}
            world = world._replace(reports=tuple(r for r in world.reports if r.about not in out))
        return entries, self._scene(world, picture)

    def _orders(self, scene, newcomer, helper, *, working):
        world, railway = scene.world, self.railway
        tried = [controller.train_orders(railway, world, newcomer, helper)]
        for track in railway.tracks.values():
            tried.append(controller.possession_orders(world, track))
            if track.id in working:
                tried.append(controller.token_orders(railway, world, track))
                tried.append(controller.working_orders(railway, world, track))
        for entries, obey, trouble in chain(*tried):
            if trouble == "working" and entries[0][1] not in working:
                continue
            kind = SURE if trouble in ("", "working") else trouble
            if not self._allows(world, kind):
                continue
            picture = scene.picture.after(entries)
            if isinstance(picture, Refusal):
                self.refused.add(entries[0])
                continue
            do, section, fields = entries[0]
            briefed = do in ("authorise", "set-back")
            try:
                after, dangers = obey(
                    picture.told(section, dict(fields)["train"]) if briefed else Told()
                )
            except controller.Untrue as untrue:
                if not world.reports and not world.all("secret", section):
                    self._fail(scene, f"the desk is wrong about a token: {entries}, but {untrue}")
                continue
            for danger in () if world.reports else dangers:
                self._fail(scene, f"the desk allows {entries}, but {danger}")
            after = after._replace(troubles=world.troubles - (kind not in (SURE, LUCK)))
            yield Step(kind, entries, entries, self._scene(after, picture))

    def _scene(self, world, picture):
        present = frozenset(_names(world) | {each.caller for each in world.reports})
        in_doubt = any(each.about == "mistake" for each in world.reports)
        return Scene(world, picture.tidied(present, in_doubt))

    def _check_picture(self, scene):
        world = scene.world
        if world.reports:
            return
        occupied, tokens = scene.picture.shows(self.railway.tracks)
        for train in world.inside:
            km = self.railway.km_in(train.cell)
            if not any(stretch.covers(km) for stretch in occupied):
                self._fail(scene, f"the desk calls {km} km clear, and {train.name} is there")
        secrets = {fact[1:3] for fact in world.facts if fact[0] == "secret"}
        for token in tokens ^ world.tokens:
            if token[:2] not in secrets:
                self._fail(scene, f"the desk is wrong about a token: {token}")

    # Exhausting, and sampling

    @_collector_off()
    def exhaust(self):
        """Breadth first, so that a fault is shown by the shortest story that has it."""
        self._came_by = {self.start: None}
        queue, sources = deque([self.start]), {}
        while queue:
            scene = queue.popleft()
            for step in self.steps_from(scene):
                self._count(step)
                after, order = step.scene, order_of(step.scene.world)
                if order != NAMES:
                    after = Scene(renamed(after.world, order), after.picture.renamed(table(order)))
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
        random, scene = Random(seed), self.start
        self._came_by = {scene: None}
        for _ in range(length):
            choices = {}
            for step in self.steps_from(scene):
                ordinary = step.entries[0][0] if step.entries else "move"
                kind = ordinary if step.kind in (SURE, LUCK) else step.kind
                choices.setdefault(kind, []).append(step)
            kinds = sorted(choices)
            # Troubles are kept for when there are trains to meet them.
            rarity = 0.02 + 0.15 * len(scene.world.inside)
            weights = [_WEIGHTS.get(k, 1) * (rarity if k in TROUBLES else 1) for k in kinds]
            step = random.choice(choices[random.choices(kinds, weights)[0]])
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
        first = Scene(scene.world._replace(troubles=0), scene.picture)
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
            for step in self.steps_from(here, working=working, sure=True):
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
        unsettled = 20 * len(scene.picture.unsettled)
        return 10 * (trains + 5 * len(world.reports)) + 4 * len(world.facts) + away + unsettled

    def _count(self, step):
        self.steps += 1
        self.taken.update((step.kind, *step.entries))

    def _fail(self, scene, fault):
        """Tell the story that led here, with each train under the name that it ends with."""
        lines = [fault, *(f"{key}: {now}" for key, now in scene.picture.state.sections.items())]
        names = NAMES
        while came_by := self._came_by.get(scene):
            scene, what, order = came_by
            names = names.translate(str.maketrans(NAMES, order))
            said = what if isinstance(what, str) else "; ".join(map(_written, what))
            lines.insert(0, said.translate(table(names)))
        raise Violation("\n  ".join([f"{self.setting}:", *lines]).translate(READABLE))


_WEIGHTS = {"authorise": 4, "read-back": 6, "depart": 8, "proceed": 4, "pass": 4, "move": 3}
_WEIGHTS |= {"failure": 5, "division": 3, "overrun": 2, "mistake": 2, "arrive": 0.7}
_WEIGHTS |= {"cancel": 0.3, "set-back": 0.4, "tell-post": 0.4}


def _names(world):
    return {each.name for each in world.inside + world.standing}


def _quiet(world):
    return not (world.inside or world.standing or world.reports)


def _overtaken(world):
    for train in world.standing + world.inside:
        if (
            train.orders
            and not train.orders.overtaken
            and (train.place or world.silent(train.name))
        ):
            world = world.changed(train, orders=train.orders._replace(overtaken=True))
    return world


def _matches(entry, wanted):
    fields = dict(entry[2], approved_by=getattr(wanted, "approved_by", ""))
    same = type(action_of(entry)) is type(wanted) and entry[1] == wanted.section
    return same and all(getattr(wanted, key, value) == value for key, value in fields.items())


def _written(entry):
    return " ".join(
        [entry[0], *(f"{key}={value}" for key, value in entry[2] if key != "approved_by")]
    )
