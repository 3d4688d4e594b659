"""The proof's sampled stories, told again to a real desk with a real record."""

import pytest
from msgspec.structs import replace

from desktop.desk.desk import Desk
from desktop.desk.wording.read_back import terms
from desktop.files.settings import Settings
from desktop.railway.geometry.layout import lay_out
from desktop.record.verify import verify
from desktop.rules import actions as act
from desktop.shift.handover import report_now
from desktop.views.alerts import alerts
from desktop.views.picture.whole import figures
from tests.proof.desk_side import action_of
from tests.proof.explorer import Explorer
from tests.proof.settings import SAMPLED, SAMPLED_WITH_ERRORS


def story(desk, setting, seed):
    """Each action in turn, and then those that take trains off the board as the proof does."""
    explorer = Explorer(setting)
    yield from map(action_of, explorer.stage.opening)
    slip = 0
    for step in explorer.walk(seed, 60):
        for action in map(action_of, step.entries):
            yield replace(action, entry=slip) if isinstance(action, act.Annul) else action
        if step.kind in ("phantom", "mix-up"):
            slip = desk.situation.entry.number
        for name in desk.situation.state.trains.keys() - step.scene.picture.state.trains.keys():
            if desk.situation.state.trains[name].restraint:
                yield act.LiftRestraint(name, section=setting.sections[0])
            yield act.TrainGone(name, section=setting.sections[0])
        assert sorted(step.scene.picture.in_doubt) == sorted(
            each.layout.id for each in desk.situation.worked() if each.current.doubts
        )


@pytest.mark.soak
@pytest.mark.parametrize("setting", [SAMPLED[3], *SAMPLED_WITH_ERRORS[::6]], ids=str)
def test_every_story_can_be_recorded_shown_and_replayed(record, clock, setting):
    desk = Desk.begin(record, setting.network, clock)
    lines = sorted({setting.network.sections[each].line for each in setting.sections})
    schematic = lay_out(setting.network, lines=lines)
    for action in story(desk, setting, 100):
        situation = desk.situation
        if action.confirmations:
            doubted = replace(action, unconfirmed=action.confirmations[-1:])
            refusal = desk.actor.act(doubted).refusal
            assert refusal and (action.really or refusal.rule == "G12")
            assert desk.situation.state == situation.state
        outcome = desk.actor.act(action)
        assert outcome.refusal is None, outcome.entry.text
        situation = desk.situation
        drawn = {s.element.id for f in figures(situation, schematic, desk.clock()) for s in f.spots}
        banner = " ".join(each.text for each in alerts(situation, desk.clock(), Settings()))
        for section in situation.worked():
            assert all((t.rear_of or t.train) in banner for t in section.casualties)
            assert all(terms(situation, section, each) for each in section.current.movements)
            assert not section.current.occupants or drawn & {
                each.train for each in section.current.occupants
            }
    report = report_now(desk)
    inside = [
        each.rear_of or each.train
        for s in report.situation.worked()
        for each in s.current.occupants
    ]
    assert all(any(train in each.text for each in report.concerns) for train in inside)
    assert Desk(desk.record).situation == desk.situation
    assert verify(desk.record).fault == ""
