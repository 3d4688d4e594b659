"""Random work on sections that adjoin, through a real desk and a real record."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule
from msgspec.structs import replace

from desktop.desk.clock import SetClock
from desktop.desk.desk import Desk
from desktop.record.store import Record
from desktop.record.verify import verify
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from tests.proof.explorer import Bounds, alphabet
from tests.proof.invariants import broken_by, broken_in
from tests.support import START, TERRITORY

ORDINARY = "signal restraint"
EVERYTHING = f"{ORDINARY} lost failure stray error possession worksite"
GROUPS = (("ALD-BRK", "BRK-CAR"), ("DAR-ELL", "ELL-FEN"), ("STL-BFD",))
ACTIONS = {
    (group, trouble): [
        order for section in group for order in alphabet(Bounds(section, 3, 2, trouble))
    ]
    for group in GROUPS
    for trouble in (ORDINARY, EVERYTHING)
}


SEEDED = st.integers(0, 2**32).map(Random)


class Railway(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.record = Record(Path(self.folder.name) / "record.db", create=True)
        self.desk = Desk.begin(self.record, TERRITORY, SetClock(START))

    @rule(random=SEEDED, kind=st.sampled_from(list(ACTIONS)))
    def work_for_a_while(self, random, kind):
        for _ in range(8):
            before = self.desk.situation.state
            allowed = [
                each for each in ACTIONS[kind] if not isinstance(decide(before, each), Refusal)
            ]
            # By kind first, or the many ways to authorise would crowd out everything else.
            do = random.choice(sorted({each.do for each in allowed}))
            order = random.choice([each for each in allowed if each.do == do])
            assert self.desk.act(order).refusal is None
            after = self.desk.situation.state
            assert list(broken_by(before, order, after)) == []
            assert [fault for section in kind[0] for fault in broken_in(after, section)] == []

    @rule(random=SEEDED, group=st.sampled_from(GROUPS))
    def a_no_changes_nothing(self, random, group):
        before = self.desk.situation.state
        order = replace(random.choice(ACTIONS[group, EVERYTHING]), unconfirmed=("correct",))
        assert self.desk.act(order).refusal is not None
        assert self.desk.situation.state == before

    @invariant()
    def replaying_the_record_gives_the_live_state(self):
        assert Desk(self.record).situation == self.desk.situation

    def teardown(self):
        assert verify(self.record).fault == ""
        self.record.close()
        self.folder.cleanup()


TestRailway = Railway.TestCase
TestRailway.settings = settings(max_examples=12, stateful_step_count=25)
