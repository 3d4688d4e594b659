"""An action that nobody has thought about must not slip through a section in doubt (D2)."""

from desktop.rules import actions as act
from desktop.rules.wrong.doubts import GRANTS

NOT_GRANTS = """
    train-at name-crew train-gone restrain lift-restraint warn become couple detach read-back
    report-departure cancel pass arrive found-complete recover rename secure release cut-out
    await-post establish-post tell-post recall-post remove-post repair-signal test-signals receive
    find retire unblock-line withdraw replace notify-crews relieve take-step remove-worksite
    extend-work remove-restriction repair-crossing clear-points review-condition take-stock annul
    retime
"""
"""Each is taken in doubt, unless its own rule refuses it."""


def test_every_action_has_been_judged_to_be_a_grant_or_not():
    judged = (*GRANTS, *act.BAD_NEWS)
    rest = {name for name, kind in act.ACTIONS.items() if not issubclass(kind, judged)}
    assert rest == set(NOT_GRANTS.split())
