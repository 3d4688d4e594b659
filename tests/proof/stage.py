"""The ground and the desk side by side, and every step that they can take together.

Two of the proof's three claims are checked here, at each step:

1. Whatever has happened has a true entry that the desk accepts.
2. Once the reports are in, the desk's picture is safe, and so is whatever it grants.
"""

from itertools import chain

from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from tests.proof import fallible
from tests.proof.desk_side import Album, Picture, action_of
from tests.proof.ground import dangers
from tests.proof.ground import orders as controller
from tests.proof.ground.happening import ERRORS, LUCK, SURE, gone_loose
from tests.proof.ground.happenings import happenings
from tests.proof.ground.working import possession_orders, token_orders, working_orders
from tests.proof.ground.world import Train, World, entry
from tests.proof.scene import Broken, Scene, Step
from tests.proof.symmetry import NAMES

_REPORTED_AT_ONCE = ("mistake", "misdirection", "stall")
_NO_NEWS = ("depart", "receive", "retire", "repair-signal", "unblock-line")


class Stage:
    def __init__(self, setting, rules):
        self.setting, self.railway = setting, setting.railway
        self.refused = set()
        """Each order that the desk has refused."""
        picture = Picture.of(State(setting.network), Album(rules))
        self.start = Scene(World(tokens=picture.shows(self.railway.tracks)[1]), picture)
        self.opening = []
        for wanted in setting.opening:
            steps = self.steps_from(self.start, working=[wanted.section])
            step = next(s for s in steps if s.entries and _matches(s.entries[0], wanted))
            self.start = step.scene
            self.opening += step.entries
        world = self.start.world._replace(troubles=setting.troubles, errors=setting.errors)
        self.start = Scene(world, self.start.picture)

    def steps_from(self, scene, *, working=(), sure=False, errors=ERRORS):
        """`working` names sections whose tokens and way of working may be changed.

        `errors` are those that the controller may make just now, of the setting's.
        """
        world, picture = scene
        self._check_picture(scene)
        taken = {name.removesuffix(" rear") for name in world.names} | picture.names
        taken |= {each.caller for each in world.reports} | {each.about for each in world.reports}
        spare = next(name for name in NAMES if name not in taken)
        ordinary = {
            each.name.removesuffix(" rear")
            for each in world.inside + world.standing
            if not (each.orders and each.orders.authority == "assist")
        }
        newcomer = spare if len(ordinary) < self.setting.trains else ""
        working = self.railway.tracks if self.setting.working and not sure else working
        orders = list(self._tried(world, "" if sure else newcomer, spare, working))
        steps = [
            *self._reports(scene),
            *self._happenings(scene, newcomer),
            *self._orders(scene, orders),
        ]
        yield from (step for step in steps if step.kind == SURE or not sure)
        if world.reports:
            return
        if self.setting.errors or picture.in_doubt:
            yield from fallible.putting_right(self.railway, scene)
        if world.errors:
            kinds = [kind for kind in errors if kind in self.setting.kinds]
            yield from fallible.errors(
                self.railway, scene, kinds, steps=steps, orders=orders, spare=spare
            )

    def _has_erred(self, world):
        """From then on the desk may show a danger that is not there, and refuse a true report."""
        return world.errors < self.setting.errors

    def _allows(self, world, kind):
        return kind in (SURE, LUCK) or (world.troubles and kind in self.setting.kinds)

    def _reports(self, scene):
        """A late report may be entered at any time, and the oldest must be accepted."""
        for index, report in enumerate(scene.world.reports):
            rest = scene.world.reports[:index] + scene.world.reports[index + 1 :]
            if report.about == "mistake" and index:
                continue
            if report.about == fallible.SLIP:
                yield fallible.found_out(scene)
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
                yield Step(kind, what, (), Scene.of(world, scene.picture))
                continue
            if kind != "late":
                late = any(each.about != fallible.SLIP for each in before.reports)
                must = not late and kind != "mistake"
                if after := self._enter(scene, world, report, must=must, what=what):
                    yield Step(kind, what, *after)
                if kind in _REPORTED_AT_ONCE or not self._allows(world, "late"):
                    continue
                world = world._replace(troubles=world.troubles - 1)
            held = world._replace(reports=(*world.reports, report))
            yield Step("late", f"{what}, unreported", (), Scene.of(held, scene.picture))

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
        wrong = scene.picture.slip or scene.picture.in_doubt
        if wrong and report.about != "mistake":
            world = _waiting_to_be_seen(world, entries)
        if isinstance(picture, Refusal):
            if must and (wrong or self._has_erred(world)):
                return fallible.entered_truly(scene, world, scene.picture, entries)
            if must:
                raise Broken(scene, f"no true entry: {what} {entries} is refused: {picture}")
            return None
        if do not in _NO_NEWS:
            world = world.overtaken()
        if do in ("report-unauthorised", "arrive", "recover") or len(entries) > 1:
            # A post's report that never came has been overtaken by a later one.
            out = {
                dict(fields).get("train"),
                *(n.split()[0] for n in dict(fields).get("bringing", ())),
            }
            out |= {each.name for each in world.inside if each.loose}
            world = world._replace(reports=tuple(r for r in world.reports if r.about not in out))
        return entries, Scene.of(world, picture)

    def _tried(self, world, newcomer, helper, working):
        railway = self.railway
        tried = [controller.train_orders(railway, world, newcomer, helper)]
        for track in railway.tracks.values():
            tried.append(possession_orders(world, track))
            if track.id in working:
                tried.append(token_orders(railway, world, track))
                tried.append(working_orders(railway, world, track))
        for order in chain(*tried):
            if order.trouble != "working" or order.entries[0][1] in working:
                yield order

    def _orders(self, scene, orders):
        world, in_doubt = scene.world, scene.picture.in_doubt
        for entries, obey, trouble, due in orders:
            kind = SURE if trouble in ("", "working") else trouble
            if not self._allows(world, kind):
                continue
            picture = scene.picture.after(entries)
            if isinstance(picture, Refusal):
                self.refused.add(entries[0])
                if due and not (world.reports or in_doubt or self._has_erred(world)):
                    raise Broken(scene, f"no true entry: {entries} is refused: {picture}")
                continue
            section = entries[0][1]
            try:
                after, found = obey(scene.picture.telling(entries[0]))
            except controller.Untrue as untrue:
                if not (world.reports or world.all("secret", section) or section in in_doubt):
                    raise Broken(
                        scene, f"the desk is wrong about a token: {entries}, but {untrue}"
                    ) from None
                continue
            for danger in () if world.reports else found:
                raise Broken(scene, f"the desk allows {entries}, but {danger}")
            after = after._replace(troubles=world.troubles - (kind not in (SURE, LUCK)))
            yield Step(kind, entries, entries, Scene.of(after, picture))

    def _check_picture(self, scene):
        world = scene.world
        if world.reports:
            return
        occupied, tokens = scene.picture.shows(self.railway.tracks)
        in_doubt = scene.picture.in_doubt
        for train in world.inside:
            km, track = self.railway.km_in(train.cell), self.railway.track_of[train.cell]
            if not (track.id in in_doubt or any(each.covers(km) for each in occupied[track.id])):
                raise Broken(scene, f"the desk calls {km} km clear, and {train.name} is there")
        for train in world.inside if not (in_doubt or self._has_erred(world)) else ():
            unwarned = train.orders and train.name not in scene.picture.to_warn
            for danger in (
                dangers.of_worksites_ahead(self.railway, world, train) if unwarned else ()
            ):
                raise Broken(scene, f"the desk calls for no warning of {train.name}, but {danger}")
        secrets = {fact[1:3] for fact in world.facts if fact[0] == "secret"}
        for token in tokens ^ world.tokens:
            if token[:2] not in secrets and token[0] not in in_doubt:
                raise Broken(scene, f"the desk is wrong about a token: {token}")


def _waiting_to_be_seen(world, entries):
    """While the desk is wrong, a train that comes out stays where it can be asked about."""
    for do, _, fields in entries:
        given = dict(fields)
        out = (given["train"], *given.get("bringing", ())) if do in ("arrive", "recover") else ()
        for name in (name for name in out if name in NAMES and not world.train(name)):
            world = world.with_standing(Train(name, place=given["at"]))
    return world


def _matches(entry, wanted):
    fields = dict(entry[2], approved_by=getattr(wanted, "approved_by", ""))
    same = type(action_of(entry)) is type(wanted) and entry[1] == wanted.section
    return same and all(getattr(wanted, key, value) == value for key, value in fields.items())
