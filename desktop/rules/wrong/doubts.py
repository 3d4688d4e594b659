"""A section in doubt grants nothing (D2)."""

from desktop.rules import actions as act
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.news import put_in_doubt
from desktop.rules.state import Doubt, Stray
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised

GRANTS = (
    act.Authorise,
    act.Depart,
    act.Proceed,
    act.Resume,
    act.SetBack,
    act.Send,
    act.Join,
    act.Separate,
    act.Introduce,
    act.EndWorking,
    act.BeginManualBlock,
    act.EndManualBlock,
    act.AppointPilot,
    act.WithdrawPilot,
    act.TakePossession,
    act.GiveUpPossession,
    act.CloseStation,
    act.OpenStation,
)
"""Refused in any section in doubt. So are passing unasked and freeing a train, in their rules."""


def doubt(section: SectionView, report: act.Doubt) -> Decision:
    said = report.reason.strip().rstrip(".") or "no reason has been given"
    reason = said if report.train and said.startswith(report.train) else capitalised(said)
    named = (Stray(report.train),) if report.train.strip() else ()
    return put_in_doubt(section, Doubt(f"{reason}.", named))


HANDLERS: Handlers = {act.Doubt: doubt}
