"""What rules D1 to D4 promise in any state, tried on seeded states that need no ground."""

from functools import cache

import pytest
from msgspec.structs import replace

from desktop.desk.body import EntryKind
from desktop.desk.desk import Desk
from desktop.record.verify import verify
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.decide import decide
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import Whereabouts
from desktop.rules.view import SectionView
from tests.proof.arbitrary import Arbitrary, stock_as_shown
from tests.proof.settings import SAMPLED

SEED = 0
ENTRIES = 20
RAILWAYS = [SAMPLED[index] for index in (0, 4, 5, 6)]
"""One for each rule book."""
NEVER_ANNULLED = (act.Authorise, act.Cancel, act.TakeStock, act.Annul)
GRANTS = (
    *(ev.MovementAuthorised, ev.TrainDeparted, ev.BlockEntered, ev.TrainResumed),
    *(ev.SetBackAuthorised, ev.RestraintLifted, ev.TokenMoved, ev.WorkingChanged),
    *(ev.PossessionTaken, ev.PossessionGivenUp, ev.PilotAppointed, ev.PilotWithdrawn),
)
every_railway = pytest.mark.parametrize("setting", RAILWAYS, ids=lambda each: each.name)
together = pytest.mark.xdist_group("properties")


def opened(record, clock, setting):
    desk = Desk.begin(record, setting.network, clock)
    for action in setting.opening:
        desk.actor.act(action)
    return desk


@cache
def worked_sections():
    """The first section of each railway, after each entry of two stories."""
    return [
        (setting, SectionView(state, setting.sections[0]))
        for setting in RAILWAYS
        for seed in (SEED, SEED + 1)
        for state in Arbitrary(setting, seed).states(3 * ENTRIES)
    ]


@every_railway
def test_what_has_really_been_done_is_never_refused(record, clock, setting):
    desk, arbitrary = opened(record, clock, setting), Arbitrary(setting, SEED)
    kinds = list(act.ACTIONS.values()) * 4
    arbitrary.random.shuffle(kinds)
    for number, kind in enumerate(kinds):
        action = arbitrary.action(kind, really=True)
        entry = desk.actor.would_become(action).entry
        assert entry.kind in (kind.do, EntryKind.BREACH), (action, entry.text)
        assert entry.text.strip(" .")
        if number % 25 == 0:
            assert desk.actor.act(action).refusal is None
        elif number % 5 == 0:
            desk.actor.act(arbitrary.accepted(desk.situation.state)[0])
    assert Desk(record).situation == desk.situation
    assert verify(record).fault == ""


@every_railway
def test_annulling_the_last_entry_restores_the_state_exactly(record, clock, setting):
    desk, arbitrary = opened(record, clock, setting), Arbitrary(setting, SEED)
    undone = 0
    for number in range(ENTRIES):
        before = desk.situation.state
        breach = arbitrary.action(arbitrary.random.choice(list(act.ACTIONS.values())), really=True)
        action = arbitrary.accepted(before)[0]
        for slip in (breach, action) if number % 2 else (action,):
            if not isinstance(slip, NEVER_ANNULLED):
                desk.actor.act(slip)
                after = desk.situation.state
                assert desk.actor.act(act.Annul(slip.do, section=slip.section)).refusal is None
                assert desk.situation.state == replace(before, issued=after.issued), slip
                undone += after != before
        desk.actor.act(action)
    assert undone > ENTRIES / 2
    assert Desk(record).situation == desk.situation


def granted(section, action):
    """The kinds of thing that an action lets happen in a section."""
    events = decide(section.state, action)
    kinds = set()
    for where, event in () if isinstance(events, Refusal) else ev.located(action.section, events):
        match event:
            case ev.TokenMoved(token) if token.whereabouts is not Whereabouts.ON_ROAD:
                continue
            case ev.BlockEntered(train) if section.neighbour(where).occupant(train).failed:
                continue  # A late report of what it did before it failed.
            case ev.RestraintLifted(train):
                where = (
                    section.layout.id if section.layout.id in section.state.inside(train) else ""
                )
        if where == section.layout.id and isinstance(event, GRANTS):
            kinds.add(type(event))
    return kinds


@together
def test_a_section_in_doubt_grants_nothing():
    kinds = [kind for kind in act.ACTIONS.values() if kind is not act.TakeStock]
    withheld = set()
    for number, (setting, section) in enumerate(worked_sections()):
        here, arbitrary = section.layout.id, Arbitrary(setting, number)
        doubted = section.after(decide(section.state, act.Doubt("Unsure", section=here)))
        tried = [arbitrary.action(kind, section=here) for kind in arbitrary.random.sample(kinds, 8)]
        for each in section.current.occupants:
            freeing = (
                act.Depart,
                act.Resume,
                act.SetBack,
                act.LiftRestraint,
                act.Proceed,
                act.Pass,
            )
            tried += [arbitrary.action(kind, section=here, train=each.train) for kind in freeing]
        tried += [act.GiveUpPossession(section=here), act.WithdrawPilot(section=here)]
        stop = arbitrary.random.choice(section.layout.stops)
        tried += [act.Send(each.item, stop, "M", section=here) for each in section.current.tokens]
        for action in (*tried, arbitrary.accepted(section.state)[0]):
            if not isinstance(action, act.TakeStock):
                assert not granted(doubted, action), action
                withheld |= granted(section, action)
    assert withheld == set(GRANTS)


def apart_from_outdating(state):
    """A stocktaking also answers the alert about a token that was handed in unexpectedly."""
    sections = {
        key: replace(
            now, movements=tuple(replace(m, outdated="") for m in now.movements), unexpected=()
        )
        for key in state.network.sections
        for now in [state.section(key)]
    }
    return replace(state, sections=sections)


def has_its_trains_to_itself(section):
    """Otherwise a stocktaking also brings in what another section knows of their troubles."""
    return all(not section.state.inside(each.train)[1:] for each in section.current.occupants)


@together
def test_taking_stock_of_what_the_desk_has_only_outdates():
    sound = [section for _, section in worked_sections() if not section.current.doubts]
    for section in filter(has_its_trains_to_itself, sound):
        events = decide(section.state, stock_as_shown(section))
        assert not isinstance(events, Refusal), section.current
        after = evolve_all(section.state, section.layout.id, events)
        assert apart_from_outdating(after) == apart_from_outdating(section.state)
        assert all(m.departed or m.outdated for m in after.section(section.layout.id).movements)
    assert any(each.current.strays for each in sound)
    assert {m.departed for each in sound for m in each.current.movements} == {True, False}
