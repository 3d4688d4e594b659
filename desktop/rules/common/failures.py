"""A train that fails or divides, and one that is put right where it stands (G11)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.arrivals import bring_out, require_divided
from desktop.rules.common.guards import (
    occupant_of,
    require_departed,
    require_in_section,
    require_no_assistant,
    require_not_worked_round,
    require_whole,
    sections_holding,
)
from desktop.rules.common.movements import close
from desktop.rules.common.news import (
    happening_in,
    keep_holding,
    outdate_unused,
    speak_directly,
)
from desktop.rules.common.positions import (
    at_a_stand,
    blocks_held,
    failed_and_still,
    outside_its_blocks,
    require_out_of_assistant_s_way,
)
from desktop.rules.common.warnings import check_may_be_freed, tell_crew
from desktop.rules.refusal import Refusal
from desktop.rules.state import Doubt, Movement, Occupant, Stray, Train
from desktop.rules.view import SectionView

STATION_LIMITS_KM = 0.4
"""How far from a station's own distance a train that stands there may be."""


def fail(section: SectionView, report: act.Fail) -> Decision:
    for standing in section.at_closed_stations:
        if standing.id == report.train:
            yield from _failure_at_a_closed_station(section, standing, report)
            return
    train = occupant_of(section, report.train)
    if isinstance(train, Movement):
        require_departed(train)
    require_fresh_news(section, train, report)
    for each in sections_holding(section, train.train):
        yield from happening_in(each, section, _failure(each, train, report))
    if report.km is not None:
        require_in_section(section, report.km)
        yield from _located(section, train, report.km)
    if isinstance(train, Movement) and not train.failed:
        yield from may_have_moved(section, train)


def resume(section: SectionView, report: act.Resume) -> Decision:
    train = occupant_of(section, report.train)
    require_failed(train)
    require_whole(train)
    require_no_assistant(section, train.train)
    for each in sections_holding(section, train.train):
        require_not_worked_round(each, train.train)
    if isinstance(train, Movement):
        require_within_its_blocks(section, train)
        if train.assistant:
            require_no_other_assistant(section)
            require_its_papers_true(section, train)
    for each in sections_holding(section, train.train):
        require_out_of_assistant_s_way(each, train.train)
        check_may_be_freed(each, occupant_of(each, train.train), behind=report.behind)
        yield from happening_in(each, section, [ev.TrainResumed(train.train)])
    if isinstance(train, Stray) and train.stood_at:
        yield from bring_out(section, [train], train.stood_at, None, ())
    else:
        yield from tell_crew(section, train.train)


def found_complete(section: SectionView, report: act.FoundComplete) -> Decision:
    train = occupant_of(section, report.train)
    if train.rear_of and not train.divided:
        yield from _nothing_was_left(section, train)
        return
    if (rear := section.rear_of(train.train)) and not train.divided:
        message = f"{rear.train} is still on the books by itself."
        raise Refusal("G11", message, "Record the recovery when the whole train is out.")
    require_divided(train)
    yield from made_whole(section, train.train)


def made_whole(section: SectionView, train: str) -> Decision:
    for each in sections_holding(section, train):
        news = outdate_unused(each, f"{train} is no longer in two parts")
        events = [*keep_holding(each, train), ev.TrainFoundComplete(train), *news]
        yield from happening_in(each, section, events)


def may_have_moved(section: SectionView, assistant: Movement) -> Decision:
    """An assistant has come to grief, and may have hauled its failed train anywhere first."""
    casualty = section.occupant(assistant.assisting) if assistant.departed else None
    if casualty:
        yield ev.WholeSectionHeld(casualty.train)


def _failure(section: SectionView, train: Occupant, report: act.Fail) -> Decision:
    yield ev.TrainFailed(train.train, report.divided or train.divided)
    yield from outdate_unused(section, f"{train.train} has failed in the section since")
    if report.divided:
        yield from speak_directly(section, "a train has divided")


def _failure_at_a_closed_station(section: SectionView, train: Train, report: act.Fail) -> Decision:
    """L2: from now on it is assisted like any failed train with no movement."""
    km = section.layout.km_of(train.at)
    stray = Stray(train.id, True, report.divided, km, stood_at=train.at)
    yield from outdate_unused(section, f"{train.id} has failed in the section since")
    if movement := section.movement(train.id):
        yield from close(movement, fulfilled=False)
    yield from (ev.StrayReported(train.id), ev.StrayDescribed(stray))
    yield ev.TrainFailed(train.id, report.divided)
    if report.km is not None:
        require_in_section(section, report.km)
        yield from _located(section, stray, report.km)


def _located(section: SectionView, train: Occupant, km: float) -> Decision:
    """D2: a position that does not fit may be the slip, or the desk's picture may be."""
    if misfit := _misfit(section, train, km):
        where = f"at {section.distance(km)}, {misfit}"
        yield ev.WholeSectionHeld(train.train)
        yield ev.DoubtRaised(Doubt(f"{train.train} was reported {where}.", (Stray(train.train),)))
        return
    if train.divided:
        yield from keep_holding(section, train.train)
    yield ev.FailureLocated(train.train, km)


def _misfit(section: SectionView, train: Occupant, km: float) -> str:
    if isinstance(train, Movement):
        return "" if blocks_held(section, train).covers(km) else "outside the blocks that it holds"
    if train.stood_at and abs(km - section.layout.km_of(train.stood_at)) > STATION_LIMITS_KM:
        return f"though it stood at {section.name(train.stood_at)}"
    return ""


def _nothing_was_left(section: SectionView, rear: Occupant) -> Decision:
    """The train that arrived has been inspected, and was whole all along."""
    gone = ev.StrayCleared if isinstance(rear, Stray) else ev.MovementEnded
    for each in sections_holding(section, rear.train):
        news = outdate_unused(each, f"{rear.rear_of} has been found complete since")
        events = [gone(rear.train), ev.TrainFoundComplete(rear.train), *news]
        yield from happening_in(each, section, events)
    yield ev.TrainLeftBoard(rear.train)


def require_fresh_news(section: SectionView, train: Occupant, report: act.Fail) -> None:
    worse = report.divided and not train.divided
    located = report.km not in (None, train.km)
    if train.train in failed_and_still(section) and not (worse or located):
        state = "divided" if train.divided else "failed"
        raise Refusal("G11", f"{train.train} has already been reported {state}.")


def require_failed(train: Occupant) -> None:
    if not train.failed:
        raise Refusal("G11", f"{train.train} has not been reported failed.")


def require_within_its_blocks(section: SectionView, train: Movement) -> None:
    if train.km is not None and outside_its_blocks(section, train):
        where = section.distance(train.km)
        raise Refusal(
            "G11",
            f"{train.train} stands at {where}, outside the blocks that it holds.",
            "Get the report from the post that it passed, or report it without authority.",
        )


def require_its_papers_true(section: SectionView, assistant: Movement) -> None:
    for train in assistant.relies_on:
        if section.occupant(train) and not at_a_stand(section, train):
            message = f"{assistant.train} was told that {train} stands still, and it may now move."
            raise Refusal("G11", message, f"Restrain {train}, or get it out of the section.")


def require_no_other_assistant(section: SectionView) -> None:
    for other in section.current.movements:
        if other.assistant and not other.failed:
            message = f"{other.train} is already authorised to assist."
            raise Refusal("G11", message, "Only one assisting train may move in the section.")


HANDLERS: Handlers = {act.Fail: fail, act.Resume: resume, act.FoundComplete: found_complete}
