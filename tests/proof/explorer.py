"""Every state that one section can reach, found with the real `decide` and `evolve`."""

from collections import deque
from itertools import product
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, SectionState, State, Train
from tests.proof.invariants import broken_by, broken_in
from tests.support import TERRITORY, TWO_WAY, action, lines_of

# Characters that occur nowhere else in a state, so that trains can be renamed in its JSON.
TRAINS = "#$%"


class Bounds(NamedTuple):
    section: str
    trains: int
    posts: int = 0
    trouble: str = ""
    """Any of: signal, lost, failure, stray, error, possession, restraint, worksite, awaited."""

    settled: bool = False
    """Begin in two-way working with the posts in place, and leave that working alone."""

    def __str__(self):
        book = TERRITORY.sections[self.section].rulebook
        posts = f", {self.posts} post{'s' * (self.posts > 1)}" if self.posts else ""
        faults = f"{self.trouble or 'no faults'}{', in two-way working only' * self.settled}"
        return f"{book} {self.section}, {self.trains} trains{posts}: {faults}"


class Violation(AssertionError):
    pass


def alphabet(bounds):
    """Every action within the bounds, including the many that make no sense."""
    plan, here = TERRITORY.sections[bounds.section], {"section": bounds.section}
    trains, trouble = TRAINS[: bounds.trains], bounds.trouble.split()
    sites = [site.id for site in plan.detail.block_posts[: bounds.posts]]
    boundaries = sites + [signal.id for signal in plan.detail.intermediate_signals]
    one_piece = plan.rulebook == "staff-and-ticket"
    items = ["staff", "ticket"] if one_piece else ["staff", *(f"half:{end}" for end in plan.ends)]
    carried = {"signal": items[1:], "apa": items[1:]} if plan.rulebook == "pilot-key" else {}
    carried |= {"staff": ["ticket"]} if one_piece else {}
    actions = [act.EndWorking(**here), act.AppointPilot("P", **here), act.WithdrawPilot(**here)]
    for train in trains:
        actions += [
            kind(train, **here)
            for kind in (act.ReadBack, act.Depart, act.Cancel, act.Arrive, act.TrainGone)
        ]
        actions += [
            kind(train, at, **here) for kind in (act.Proceed, act.Pass) for at in boundaries
        ]
        actions += [act.Withdraw(end, train=train, **here) for end in plan.ends]
        for origin, to, authority in product(plan.stops, plan.stops, Authority):
            for carry in ["", *carried.get(authority, ())] if to != origin else ():
                for casualty in trains if authority == "assist" else [""]:
                    actions.append(
                        act.Authorise(
                            train,
                            origin,
                            authority,
                            to,
                            carry,
                            assisting=casualty,
                            approved_by="M",
                            **here,
                        )
                    )
    for at in plan.stops:
        actions += [
            kind(at, **here)
            for kind in (
                act.Secure,
                act.Release,
                act.Join,
                act.Separate,
                act.TestSignals,
                act.Introduce,
                act.Withdraw,
                act.Replace,
            )
        ]
        actions += [act.Send(item, at, "M", **here) for item in items]
    actions += [
        kind(item=item, **here)
        for item in items
        for kind in (act.Receive, act.Withdraw, act.Replace)
        if one_piece or kind is act.Receive
    ]
    for site in sites:
        actions += [act.RemovePost(site, **here), act.EstablishPost(site, **here)]
    if sites:
        actions += [act.EstablishPost(sites[0], plan.ends[0], **here), act.EndManualBlock(**here)]
        actions += [act.BeginManualBlock(end, **here) for end in plan.ends]
    pairs = list(product(trains, plan.ends))
    strays = [act.Arrive(train, end, **here) for train, end in pairs]
    optional = {
        "signal": [
            kind(end, **here) for kind in (act.FailSignal, act.RepairSignal) for end in plan.ends
        ],
        "lost": [act.Lose(item, **here) for item in items]
        + [act.Find(item, end, **here) for item in items for end in plan.ends]
        + [act.CutOut(end, "M", **here) for end in plan.ends],
        "failure": [
            act.Fail(train, divided, **here) for train in trains for divided in (False, True)
        ]
        + [act.Recover(train, end, **here) for train, end in pairs],
        "stray": [act.ReportUnauthorised(train, **here) for train in trains] + strays,
        "error": [act.WithdrawArrival(train, **here) for train in trains] + strays,
        "awaited": [act.AwaitPost(site, **here) for site in sites],
        "possession": [act.TakePossession("H", **here), act.GiveUpPossession(**here)],
        "restraint": [
            kind(train, **here) for kind in (act.Restrain, act.LiftRestraint) for train in trains
        ],
        "worksite": [
            act.AddWorksite(plan.km_of(plan.ends[0]), 20, "W", **here),
            act.RemoveWorksite("W", **here),
        ],
    }
    if "failure" in trouble:
        # When every train has failed, the only way out is to report one as having set back.
        trouble.append("stray")
    if bounds.settled:
        actions = [
            each for each in actions if isinstance(each, (act.TrainAction, act.Send, act.Receive))
        ]
    return list(dict.fromkeys(actions + [each for name in trouble for each in optional[name]]))


_BARE, _SETS = SectionState(()), ("failed_signals", "untested", "cut_out")
_encode = msgspec.json.Encoder(order="deterministic").encode
_decode = msgspec.json.Decoder(tuple[SectionState, list[Train]]).decode


class Explorer:
    def __init__(self, bounds):
        self.bounds, self.actions = bounds, alphabet(bounds)
        self.refusals = {}
        """A few (state, action) pairs for each kind of refusal, for trying guards on."""
        self.states = self.transitions = 0
        self._remembers = "error" in bounds.trouble
        self._lingers = self._remembers or "restraint" in bounds.trouble
        state = State(TERRITORY)
        for line in (
            lines_of(f"{TWO_WAY}; establish-post at=P420; establish-post at=P429") * bounds.settled
        ):
            state = self.step(state, action(line))
        self.rest = self.key(state)

    def key(self, state):
        """States that differ only in form numbers, wording or which train is which are one."""
        now = state.section(self.bounds.section)
        movements = tuple(replace(m, forms=(), outdated=m.outdated and "x") for m in now.movements)
        now = replace(
            now, movements=movements, introduction=None, speak_directly=now.speak_directly and "x"
        )
        # An empty set is left out of the JSON only if it is the default's very own.
        now = replace(now, **{name: getattr(now, name) or getattr(_BARE, name) for name in _SETS})
        inside = [each.train for each in now.movements + now.strays]
        # Unless it can be restrained or recalled, a train that has arrived is as good as a new one.
        # One that has left the board is forgotten: recalling it is the same as had it stood there.
        trains = [
            train if self._remembers else replace(train, arrival=None)
            for train in state.trains.values()
            if self._lingers or train.id in inside
        ]
        trains.sort(
            key=lambda t: (inside.index(t.id) if t.id in inside else 9, _encode(replace(t, id="")))
        )
        names = "".join(train.id for train in trains).encode()
        return _encode((now, trains)).translate(
            bytes.maketrans(names, TRAINS[: len(names)].encode())
        )

    def state(self, key):
        now, trains = _decode(key)
        return State(TERRITORY, {self.bounds.section: now}, {train.id: train for train in trains})

    def step(self, state, order):
        """The state that an action leads to, checked; or its refusal."""
        decision = decide(state, order)
        if isinstance(decision, Refusal):
            return decision
        after = evolve_all(state, order.section, decision)
        for fault in broken_by(state, order, after):
            raise Violation(f"{fault}: {order} in {state.sections}")
        return after

    def explore(self, starts=None, limit=None):
        """Breadth first. With no limit, also shows that every state leads back to normal."""
        index = {key: number for number, key in enumerate(starts or [self.rest])}
        queue, sources = deque(index), [[] for _ in index]
        while queue and (limit is None or index[queue[0]] < limit):
            key = queue.popleft()
            state = self.state(key)
            for fault in broken_in(state, self.bounds.section):
                raise Violation(f"{fault}: {state.sections}")
            # Trains that are not on the board are all alike, so only the first need be tried.
            spare = TRAINS[len(state.trains) + 1 :]
            for order in self.actions:
                if spare and getattr(order, "train", "") and order.train in spare:
                    continue
                after = self.step(state, order)
                if isinstance(after, Refusal):
                    examples = self.refusals.setdefault((order, after.message), [])
                    if len(examples) < 6:
                        examples.append((key, order))
                    continue
                self.transitions += 1
                if (reached := self.key(after)) not in index:
                    index[reached] = len(sources)
                    sources.append([])
                    queue.append(reached)
                sources[index[reached]].append(index[key])
        self.states = len(index)
        if limit is None:
            self._check_way_back(index, sources)
        return self

    def _check_way_back(self, index, sources):
        regained, frontier = {index[self.rest]}, [index[self.rest]]
        while frontier:
            fresh = set(sources[frontier.pop()]) - regained
            regained |= fresh
            frontier += fresh
        for key, number in index.items():
            if number not in regained:
                raise Violation(f"normal working cannot be regained from {key.decode()}")
