"""Actions of every kind, with arbitrary fields and known ids, and the states that they lead to."""

from functools import cache
from itertools import permutations
from random import Random

import msgspec

from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Duty, State
from desktop.rules.view import SectionView
from desktop.rules.wrong.stock_tokens import stated
from desktop.rules.wrong.stock_trains import to_account_for

_fields_of = cache(msgspec.structs.fields)
TRAINS = ("A", "B", "C")
_ROUTINE = {"authorise": 30, "read-back": 25, "depart": 25, "proceed": 15, "pass": 15, "fail": 3}
_ROUTINE |= {"arrive": 4, "recover": 15, "resume": 4, "report-unauthorised": 0.2, "doubt": 0.1}
_ROUTINE |= {"block-line": 0.2, "lose": 0.3, "take-stock": 0.3, "take-step": 0.1, "train-at": 0.3}


class Arbitrary:
    def __init__(self, setting, seed):
        self.setting, self.random = setting, Random(seed)
        self._layouts = [setting.network.sections[each] for each in setting.sections]
        self._known = {}

    def action(self, kind, **given):
        random = self.random
        layout = random.choice([self._layouts[0], *self._layouts])
        # Now and then, the places and tokens are another section's.
        there = random.choice(list(self.setting.network.sections.values()))
        there = there if random.random() < 0.1 else layout
        if (key := (layout.id, there.id)) not in self._known:
            self._known[key] = self._choices(layout, there)
        choices = self._known[key]
        fields = {
            each.name: random.choice(choices.get((kind, each.name)) or choices[each.name])
            for each in _fields_of(kind)
            if each.required or (each.name in choices and random.random() < _odds(each.name))
        }
        return kind(**fields | given)

    def _choices(self, layout, there):
        random, detail = self.random, there.detail
        sites = [each.id for each in (*detail.block_posts, *detail.intermediate_signals)]
        items = ["staff", "ticket", *(f"half:{end}" for end in there.ends)]
        whereabouts = ["lock", "secured", "lost", *there.stops, f"road:{there.ends[0]}", "train:A"]
        low, high = sorted(map(layout.km_of, layout.ends))

        def some(values):
            return [each for count in (0, 1, 1, 2) for each in permutations(values, count)]

        return {
            "section": [layout.id],
            **dict.fromkeys(("train", "assisting", (act.Rename, "to")), TRAINS),
            **dict.fromkeys(((kind, "to") for kind in act.CHANGES_A_TRAIN), TRAINS),
            "serial": [1, 2, 7],
            "closed": some(there.closed),
            **dict.fromkeys(("origin", "to", "first_from", "next_from"), there.stops),
            **dict.fromkeys(("item", "carry"), items),
            **dict.fromkeys(("divided", "behind", "tail_marker", "renewed"), (True, False)),
            **dict.fromkeys(("damaged", "at_stop", "kept", "replacement"), (True, False)),
            **dict.fromkeys(("name", "holder", "approved_by", "title"), ("W", "W", "Lee", "")),
            **dict.fromkeys(("reason", "caution", "driver"), ("Flooding", "{odd} “words”.", " ")),
            **dict.fromkeys(("stood", (act.Retime, "to")), ("23:41", "noon")),
            **dict.fromkeys(("inside", "gone", "bringing"), some(TRAINS)),
            **dict.fromkeys(((act.Proceed, "at"), (act.Pass, "at")), sites),
            "at": [*there.stops, *there.stops, *sites],
            "authority": [*Authority, Authority.SIGNAL, Authority.STAFF, Authority.TICKET],
            "duty": list(Duty),
            "via": ["direct", "shunter"],
            "portion": ["", "front"],
            "km": [*(round(random.uniform(low, high), 1) for _ in range(4)), high + 1, -1.0],
            "to_km": [round(random.uniform(low, high), 1), high + 1],
            "until": ["14:30", "2026-03-04 06:00", "soon"],
            "lie": ["For the loop", ""],
            "published": [True, False],
            "review_hours": [4.0, 0.0],
            "speed": [0.0, 20.0, 40.0, -5.0],
            "beyond": some(there.ends),
            "handed_in": some([*items, *(f"staff@{each.id}" for each in self._layouts)]),
            "tokens": [
                {item: random.choice(whereabouts) for item in way}
                for way in (items[:1], items[:2], items[2:]) * 5
            ],
            "standing": [{train: stop} for train in TRAINS for stop in there.stops],
            "elsewhere": [{train: each.id} for train in TRAINS for each in self._layouts],
            "posts": some([*sites, *there.ends]),
            "denied": some(["restrain", "take-possession", "add-worksite", "add-restriction"]),
            "what": list(act.ACTIONS),
        }

    def accepted(self, state):
        """An action that the rules accept, with its events. Most are a train's routine."""
        for section in (SectionView(state, each.id) for each in self._layouts):
            if section.current.doubts and self.random.random() < 0.3:
                stock = stock_as_shown(section)
                if not isinstance(events := decide(state, stock), Refusal):
                    return stock, events
        weights = [_ROUTINE.get(do, 1) for do in act.ACTIONS]
        while True:
            action = self.action(self.random.choices(list(act.ACTIONS.values()), weights)[0])
            if not isinstance(events := decide(state, action), Refusal):
                return action, events

    def states(self, length):
        state = State(self.setting.network)
        for action in self.setting.opening:
            state = evolve_all(state, action.section, decide(state, action))
        for _ in range(length):
            action, events = self.accepted(state)
            yield (state := evolve_all(state, action.section, events))


def _odds(field):
    return 0.8 if field in ("name", "holder", "approved_by", "at") else 0.2


def stock_as_shown(section):
    """A stocktaking that finds just what the desk has."""
    tokens = {token.item: stated(token) for token in section.current.tokens}
    standing = {train.id: train.at for train in section.at_closed_stations}
    inside = tuple(train for train in to_account_for(section) if train not in standing)
    return act.TakeStock(tokens, inside, standing, section=section.layout.id)
