"""The sentences for a station closed or opened, a train changed, and a stationmaster's report."""

from desktop.desk.wording.make_up import part_name
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.view import SectionView
from desktop.rules.words import listed


def of_the_day(section: SectionView, action: act.Action, events: tuple[ev.Event, ...]) -> str:
    for event in events:
        match event:
            case ev.SectionsRelaid() if isinstance(action, act.CloseStation):
                (long,) = (section.state.layout(each).title for each in event.sections)
                bound = f"Its staffs are bound together, as the one staff for {long}"
                return f"{section.name(action.at)} closed. {bound}"
            case ev.SectionsRelaid() if isinstance(action, act.OpenStation):
                parts = listed([section.state.layout(each).title for each in event.sections])
                return f"{section.name(action.at)} opened. It has the staffs for {parts}"
            case ev.TrainBecame(train, to):
                return f"{train} is now {to}"
            case ev.TrainCoupled(train, to, part):
                holder = train if part.holds_token else to
                return (
                    f"{part_name(part)} is coupled to {to}. The driver of {holder} holds the token"
                )
            case ev.TrainDetached(train, to, part):
                return f"{train} has shed {part or 'a part'}, which is now the train {to}"
    return _reported(section, action, events) if isinstance(action, act.ReportDeparture) else ""


def _reported(
    section: SectionView, report: act.ReportDeparture, events: tuple[ev.Event, ...]
) -> str:
    movement = next(each.movement for each in events if isinstance(each, ev.MovementAuthorised))
    origin, to = section.name(movement.origin), section.name(movement.destination)
    held = f"with the {section.words.staff}"
    if movement.on_paper_ticket:
        held = "on the stationmaster’s ticket" + (f" no. {report.serial}" if report.serial else "")
    said = f"{report.train} left {origin} for {to} {held}, as the stationmaster reports"
    if any(isinstance(each, ev.LeftUnwarned) for each in events):
        return f"{said}. Its driver was NOT told of what is on the line"
    return (
        f"{said}. Its driver was told of what is on the line"
        if section.current.on_the_line and report.warned
        else said
    )
