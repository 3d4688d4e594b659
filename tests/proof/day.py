"""The proof's three claims, on a line whose stations close and open, and whose trains change.

It is apart from the rest, whose ground has sections that never change. Every report is entered at
once. A false entry is a closing, an opening or an arrival, and is found out one entry later.
"""

from collections import deque
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from desktop.rules.decide import decide
from desktop.rules.events import TrainChanged
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.rules.view import SectionView
from desktop.rules.wrong.annulment import Past, subjects_of
from desktop.rules.wrong.stock_tokens import stated
from desktop.rules.wrong.stock_trains import to_account_for
from tests.proof.desk_side import action_of
from tests.proof.explorer import Violation
from tests.proof.ground import day
from tests.proof.ground.world import entry
from tests.support import MOOR

_encode = msgspec.json.Encoder(order="deterministic").encode


class DaySetting(NamedTuple):
    stations: int
    trains: int
    """At once. One more may come to assist."""
    troubles: int

    def __str__(self):
        return f"closing and changing; stations {self[0]}, trains {self[1]}, troubles {self[2]}"


IN_THE_TESTS = [DaySetting(3, 1, 1), DaySetting(3, 2, 0)]
AT_LENGTH = [DaySetting(3, 2, 1), DaySetting(4, 1, 1), DaySetting(4, 2, 0)]


class DayExplorer:
    def __init__(self, setting):
        self.setting, self.states, self.steps, self.taken = setting, 0, 0, set()
        line = replace(MOOR.lines[0], places=MOOR.lines[0].places[: setting.stations], details=())
        self._network = replace(MOOR, lines=(line,))
        self._came_by = {}

    def exhaust(self):
        start = day.Line.at_rest(
            tuple(p.id for p in self._network.lines[0].places), self.setting[2]
        )
        first = start, _key(State(self._network))
        self._came_by, sources = {first: None}, {}
        queue = deque([(first, State(self._network))])
        while queue:
            scene, state = queue.popleft()
            line = scene[0]
            usual = [*day.orders(line, self.setting.trains), *day.reports(line)]
            for move in usual + (list(day.troubles(line)) if line.troubles else []):
                if (after := self._made(scene, state, move)) is None:
                    continue
                reached = move.line, _key(after)
                if reached not in self._came_by:
                    self._came_by[reached] = scene, move.entries
                    queue.append((reached, after))
                if move.line.troubles == line.troubles:
                    sources.setdefault(reached, []).append(scene)
                    self._slip(scene, state, move)
        self.states = len(self._came_by)
        self._check_the_way_home(start, sources)
        return self

    def _made(self, scene, state, move):
        """The desk afterwards; None if it refuses, as it may unless the move is a true report."""
        after = _entered(state, move.entries)
        if isinstance(after, Refusal):
            if move.true:
                self._fail(scene, move.entries, f"the desk refuses what is true: {after}")
            return None
        if move.danger or move.line is None:
            self._fail(
                scene, move.entries, f"the desk allows it, but {move.danger or 'it cannot be'}"
            )
        self._check_picture(scene, move.entries, move.line, after)
        self.steps += 1
        self.taken.update(each[0] for each in move.entries)
        return _plain(after)

    def _slip(self, scene, state, move):
        """The move is entered though it never happened, and something is then built on it."""
        line, (do, section, _) = scene[0], move.entries[0]
        if not line.troubles or do not in ("close-station", "open-station", "arrive"):
            return
        if any(each.orders and each.stands for each in line.trains):
            return
        false = action_of(move.entries[0])
        events = decide(state, false)
        misled = evolve_all(state, section, events)
        for built, truth in _built_on(line, move, misled):
            later = decide(misled, action_of(built))
            now = evolve_all(misled, built[1], later)
            changes = tuple(each for each in later if isinstance(each, TrainChanged))
            past = Past(false, events, state, misled, subjects_of(built[1], later), {}, changes)
            annul = entry("annul", section, what=do)
            now = evolve_all(now, section, decide(now, action_of(annul), past))
            story = (*move.entries, built, annul)
            self._check_picture(scene, story, truth, now)
            self._made(scene, now, day.Move((truth.counted(),), truth, true=True))
            self.taken.add("annul")

    def _check_picture(self, scene, entries, line, state):
        views = [SectionView(state, each) for each in state.network.sections]
        for train in line.trains:
            spot = line.section(line.over(train.spot))
            over = SectionView(state, spot).worked_as
            held = any(train.name in to_account_for(each) for each in over)
            known = state.last_known(train.name)
            doubted = any(each.current.doubts for each in over)
            if train in line.inside(line.over(train.spot)) and not (held or doubted):
                self._fail(scene, entries, f"the desk calls {spot} clear of {train.name}")
            if train.restrained != bool(known.restraint):
                self._fail(scene, entries, f"the desk is wrong about the restraint of {train.name}")
        if any(each.current.doubts for each in views):
            return
        shown = {f"staff@{each.layout.id}": stated(each.current.tokens[0]) for each in views}
        if shown != dict(dict(line.counted()[2])["tokens"]):
            self._fail(scene, entries, f"the desk is wrong about the staffs: {shown}")

    def _check_the_way_home(self, start, sources):
        frontier = [
            each
            for each in self._came_by
            if each[0]._replace(troubles=0) == start._replace(troubles=0)
        ]
        safe = set(frontier)
        while frontier:
            fresh = {each for each in sources.get(frontier.pop(), ()) if each not in safe}
            safe |= fresh
            frontier += fresh
        for scene in (each for each in self._came_by if each not in safe):
            self._fail(scene, (), "no true entries lead back to normal working")

    def _fail(self, scene, entries, fault):
        story = [*map(str, entries), fault]
        while came_by := self._came_by[scene]:
            scene, entries = came_by
            story[:0] = map(str, entries)
        raise Violation("\n  ".join([f"{self.setting}:", *story]))


def _built_on(line, move, misled):
    """One more entry that rests on the false one, with the ground as it then really is."""
    do, section, fields = move.entries[0]
    if do != "arrive":
        yield entry("block-line", next(iter(misled.network.sections))), line
    elif (name := dict(fields)["train"]) and misled.trains[name].at:
        train = next(each for each in line.trains if each.name == name)
        renumbered = line.without(train).having(train._replace(name="9"))
        for span in (each for each in line.spans if line.staff(each) == name):
            renumbered = renumbered.with_staff(span, "9")
        yield entry("become", section, train=name, into="9"), renumbered


def _entered(state, entries):
    for each in entries:
        if isinstance(events := decide(state, action_of(each)), Refusal):
            return events
        state = evolve_all(state, each[1], events)
    return state


def _plain(state):
    """Without what makes no difference to any later order here: numbers of forms, and history."""
    trains = {name: replace(t, arrival=None, parts=()) for name, t in state.trains.items()}
    return State(state.network, state.sections, trains)


def _key(state):
    sections = {key: state.section(key) for key in state.network.sections}
    return _encode((sections, state.trains))
