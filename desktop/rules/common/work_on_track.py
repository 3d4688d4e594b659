"""Possessions (G13), worksites (G8) and blocking the line (G16)."""

import math

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Grant, Handlers
from desktop.rules.common.guards import require_clear, require_named, require_no_possession
from desktop.rules.common.news import outdate_unused
from desktop.rules.refusal import Refusal
from desktop.rules.state import Whereabouts, Working, Worksite
from desktop.rules.view import SectionView


def take_possession(section: SectionView, order: act.TakePossession) -> Decision:
    require_no_possession(section)
    require_clear(section, "G13")
    require_no_other_protection(section)
    require_tokens_protecting(section)
    require_named(order.holder, "holder of the possession")
    yield ev.PossessionTaken(order.holder)


def give_up_possession(section: SectionView, _: act.GiveUpPossession) -> Decision:
    require_possession(section)
    require_clear(section, "G13")
    yield ev.PossessionGivenUp()


def into_possession(section: SectionView, _: act.Authorise) -> Grant:
    require_possession(section)
    require_clear(section, "G13")
    return Grant()


def add_worksite(section: SectionView, report: act.AddWorksite) -> Decision:
    require_named(report.name, "worksite")
    require_in_section(section, report.km)
    require_new_worksite(section, report)
    yield ev.WorksiteAdded(Worksite(report.name, report.km, report.speed, report.handsignaller))
    yield from outdate_unused(section, f"worksite {report.name} has been set up since")


def remove_worksite(section: SectionView, report: act.RemoveWorksite) -> Decision:
    require_worksite(section, report.name)
    yield ev.WorksiteRemoved(report.name)
    yield from outdate_unused(section, f"worksite {report.name} has been removed since")


def block_line(section: SectionView, report: act.BlockLine) -> Decision:
    yield ev.LineBlocked(report.reason)
    yield from outdate_unused(section, "the line has been blocked since")


def unblock_line(section: SectionView, _: act.UnblockLine) -> Decision:
    require_blocked(section)
    yield ev.LineUnblocked()


def require_blocked(section: SectionView) -> None:
    if not section.current.blocked:
        remedy = "Remove the worksite instead." if section.current.obstructed else ""
        raise Refusal("G16", "The line has not been blocked.", remedy)


def require_in_section(section: SectionView, km: float) -> None:
    layout = section.layout
    if not layout.covers(km):
        limits = " and ".join(map(layout.distance_of, layout.ends))
        raise Refusal(
            "G0", f"{section.distance(km)} is not in the section, which lies between {limits}."
        )


def require_possession(section: SectionView) -> None:
    if not section.current.possession:
        raise Refusal("G13", "The section is not under possession.")


def require_no_other_protection(section: SectionView) -> None:
    if section.current.working is Working.MANUAL_BLOCK:
        raise Refusal("G13", "Manual block working is in force.", "End it first.")
    if section.current.pilot:
        raise Refusal("G13", f"{section.current.pilot} is the pilot.", "Withdraw the pilot first.")


def require_tokens_protecting(section: SectionView) -> None:
    # A half in its lock would let a signal clear; a staff in its cabinet lets nothing in.
    for token in section.current.tokens:
        locked_away = (
            token.item in section.book.in_cabinet and token.whereabouts is Whereabouts.IN_LOCK
        )
        if not (token.lying or locked_away):
            remedy = "Every token must be in hand at a known place, to protect the work."
            raise Refusal("G13", section.token_sentence(token.item), remedy)


def require_new_worksite(section: SectionView, report: act.AddWorksite) -> None:
    if any(worksite.name == report.name for worksite in section.current.worksites):
        raise Refusal("G0", f"There is already a worksite called {report.name}.")
    if not (math.isfinite(report.speed) and report.speed >= 0):
        raise Refusal(
            "G0", f"{section.speed(report.speed)} is not a speed that a train can keep to."
        )


def require_worksite(section: SectionView, name: str) -> None:
    if all(worksite.name != name for worksite in section.current.worksites):
        raise Refusal("G0", f"There is no worksite called {name} in the section.")


HANDLERS: Handlers = {
    act.TakePossession: take_possession,
    act.GiveUpPossession: give_up_possession,
    act.AddWorksite: add_worksite,
    act.RemoveWorksite: remove_worksite,
    act.BlockLine: block_line,
    act.UnblockLine: unblock_line,
}
