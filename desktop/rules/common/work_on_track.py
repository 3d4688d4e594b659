"""Possessions (G13, C3), worksites (G8) and blocking the line (G16)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Grant, Handlers
from desktop.rules.common.guards import (
    require_clear,
    require_finish,
    require_in_section,
    require_named,
    require_no_possession,
    require_speed,
)
from desktop.rules.common.news import outdate_unused
from desktop.rules.common.positions import failed_and_still
from desktop.rules.hazards import Worksite
from desktop.rules.refusal import Refusal
from desktop.rules.state import Occupant, Whereabouts, Working
from desktop.rules.view import SectionView


def take_possession(section: SectionView, order: act.TakePossession) -> Decision:
    require_no_possession(section)
    if (casualty := lone_casualty(section)) is None:
        require_clear(section, "G13")
    require_no_other_protection(section)
    require_tokens_protecting(section)
    require_named(order.holder, "holder of the possession")
    if order.until:
        require_finish(order.until)
    yield ev.PossessionTaken(order.holder)
    if casualty:
        yield ev.PossessionSurrounds(casualty.train)


def give_up_possession(section: SectionView, _: act.GiveUpPossession) -> Decision:
    require_possession(section)
    if not ((casualty := lone_casualty(section)) and casualty.in_possession):
        require_clear(section, "G13")
    yield ev.PossessionGivenUp()


def lone_casualty(section: SectionView) -> Occupant | None:
    """C3: a failed train that stands still, and is the only thing in the section."""
    occupants = section.current.occupants
    alone = len(occupants) == 1 and not section.at_closed_stations
    alone = alone and occupants[0].train in failed_and_still(section)
    return occupants[0] if alone else None


def into_possession(section: SectionView, order: act.Authorise) -> Grant:
    require_possession(section)
    require_clear(section, "G13", besides=[order.origin])
    return Grant()


def add_worksite(section: SectionView, report: act.AddWorksite) -> Decision:
    require_named(report.name, "worksite")
    worksite = Worksite(
        report.name, report.km, report.speed, report.handsignaller, report.to_km, report.landmark
    )
    for km in worksite.condition.kms:
        require_in_section(section, km)
    require_new_worksite(section, report)
    require_speed(section, report.speed)
    if report.until:
        require_finish(report.until)
    yield ev.WorksiteAdded(worksite)
    if worksite.to_km is not None:
        yield ev.WorksiteHasExtent()
    yield from outdate_unused(section, f"worksite {report.name} has been set up since")


def remove_worksite(section: SectionView, report: act.RemoveWorksite) -> Decision:
    require_worksite(section, report.name)
    yield ev.WorksiteRemoved(report.name)
    yield from outdate_unused(section, f"worksite {report.name} has been removed since")


def extend_work(section: SectionView, report: act.ExtendWork) -> Decision:
    """It changes nothing for a driver. The desk, which has the clock, keeps the new time."""
    if report.name:
        require_worksite(section, report.name)
    else:
        require_possession(section)
    require_finish(report.until)
    return ()


def block_line(section: SectionView, report: act.BlockLine) -> Decision:
    yield ev.LineBlocked(report.reason)
    yield from outdate_unused(section, "the line has been blocked since")


def unblock_line(section: SectionView, _: act.UnblockLine) -> Decision:
    require_blocked(section)
    yield ev.LineUnblocked()


def require_blocked(section: SectionView) -> None:
    if not section.current.blocked:
        remedy = (
            "Remove the worksite or restriction that stops trains instead."
            if section.current.obstructed
            else ""
        )
        raise Refusal("G16", "The line has not been blocked.", remedy)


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
        with_the_casualty = token.train in failed_and_still(section)
        if not (token.lying or locked_away or with_the_casualty or token in section.lost):
            remedy = "Every token must be in hand at a known place, to protect the work."
            raise Refusal("G13", section.token_sentence(token.item), remedy)


def require_new_worksite(section: SectionView, report: act.AddWorksite) -> None:
    if any(worksite.name == report.name for worksite in section.current.worksites):
        raise Refusal("G0", f"There is already a worksite called {report.name}.")


def require_worksite(section: SectionView, name: str) -> None:
    if all(worksite.name != name for worksite in section.current.worksites):
        raise Refusal("G0", f"There is no worksite called {name} in the section.")


HANDLERS: Handlers = {
    act.TakePossession: take_possession,
    act.GiveUpPossession: give_up_possession,
    act.AddWorksite: add_worksite,
    act.RemoveWorksite: remove_worksite,
    act.ExtendWork: extend_work,
    act.BlockLine: block_line,
    act.UnblockLine: unblock_line,
}
