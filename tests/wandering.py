"""Seeded random walks through the rules, for tests that want many different situations."""

from random import Random

from desktop.desk.situation import Situation
from desktop.rules.decide import decide
from desktop.rules.evolve import evolve_all
from desktop.rules.refusal import Refusal
from tests.proof.explorer import Bounds, alphabet

EVERYTHING = "signal restraint lost failure stray error possession worksite awaited"


def wanderings(start, section, walks=14):
    """Situations met on seeded random walks, with trouble made rare enough to get somewhere."""
    random = Random(section)
    usual, any_at_all = (alphabet(Bounds(section, 2, 2, each)) for each in ("", EVERYTHING))
    for _ in range(walks):
        state = start.state
        for _ in range(30):
            pool = any_at_all if random.random() < 0.2 else usual
            allowed = [(o, d) for o in pool if not isinstance(d := decide(state, o), Refusal)] or [
                (o, d) for o in any_at_all if not isinstance(d := decide(state, o), Refusal)
            ]
            do = random.choice(sorted({order.do for order, _ in allowed}))
            state = evolve_all(state, section, random.choice([d for o, d in allowed if o.do == do]))
            yield Situation(state, start.ledger, start.entry)
