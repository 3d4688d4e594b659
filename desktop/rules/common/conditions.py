"""Speed restrictions, failed level crossings and the lie of facing points (C1, C2)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.guards import require_in_section, require_named, require_speed
from desktop.rules.common.news import outdate_unused
from desktop.rules.hazards import Condition, Danger, Hazard
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.rules.words import condition_name, listed

LONGEST_REVIEW_HOURS = 366 * 24
KINDS: dict[type[act.Action], Hazard] = {
    act.AddRestriction: Hazard.RESTRICTION,
    act.RemoveRestriction: Hazard.RESTRICTION,
    act.FailCrossing: Hazard.CROSSING,
    act.RepairCrossing: Hazard.CROSSING,
    act.SetPoints: Hazard.POINTS,
    act.ClearPoints: Hazard.POINTS,
}


def set_condition(section: SectionView, report: act.NewCondition) -> Decision:
    require_named(report.name, str(KINDS[type(report)]))
    require_review_period(report.review_hours)
    if isinstance(report, act.FailCrossing):
        require_crossing(section, report.name)
    if isinstance(report, act.SetPoints):
        require_lie(report)
    condition = as_reported(section, report)
    for km in condition.kms:
        require_in_section(section, km)
    if condition.speed is not None:
        require_speed(section, condition.speed)
    yield ev.ConditionSet(condition)
    how = "changed" if section.current.condition(condition.danger) else "reported"
    yield from outdate_unused(section, f"{condition_name(condition.danger)} has been {how} since")


def remove_condition(section: SectionView, report: act.ConditionAction) -> Decision:
    danger = meant(section, report)
    require_condition(section, danger)
    yield ev.ConditionRemoved(danger)
    yield from outdate_unused(section, f"{condition_name(danger)} has been removed since")


def review_condition(section: SectionView, report: act.ReviewCondition) -> Decision:
    """It changes nothing for a driver. The desk, which has the clock, keeps the new time."""
    require_review_period(report.review_hours)
    require_condition(section, next(iter(named(section, report.name)), meant(section, report)))
    return ()


def named(section: SectionView, name: str) -> list[Danger]:
    """Capitals make no difference, so that a slip of the shift key makes no second condition."""
    standing = (each.danger for each in section.current.conditions)
    return [each for each in standing if each.name.casefold() == name.casefold()]


def meant(section: SectionView, report: act.ConditionAction) -> Danger:
    kind = KINDS.get(type(report), Hazard.RESTRICTION)
    standing = (each for each in named(section, report.name) if each.kind is kind)
    return next(standing, Danger(kind, report.name))


def as_reported(section: SectionView, report: act.NewCondition) -> Condition:
    danger = meant(section, report)
    kind, name, reason = danger.kind, danger.name, report.reason
    match report:
        case act.AddRestriction(km=km, to_km=to_km, speed=speed, landmark=landmark):
            return Condition(kind, name, km, to_km, speed, landmark, "", reason, report.published)
        case act.SetPoints(km=at, speed=limit, landmark=landmark, lie=lie):
            return Condition(kind, name, at, None, limit, landmark, lie, reason)
    crossing = section.layout.crossing(name)
    if crossing is None:
        return Condition(kind, name, reason=reason)
    # Two crossings may have one name, and then the line between them is covered.
    kms = [each.km for each in section.layout.detail.level_crossings if each.name == crossing.name]
    return Condition(kind, crossing.name, min(kms), max(kms) if kms[1:] else None, reason=reason)


def replaced_by(section: SectionView, report: act.NewCondition) -> Condition | None:
    return section.current.condition(meant(section, report))


def is_bad_news(section: SectionView, action: act.Action) -> bool:
    """C1: a condition that eases or moves one that stands is not."""
    if isinstance(action, act.NewCondition) and (old := replaced_by(section, action)):
        return not as_reported(section, action).eases(old)
    return isinstance(action, act.BAD_NEWS)


def must_be_read_back(section: SectionView) -> bool:
    """C2: even by a train that runs on the signal."""
    return not all(each.signed for each in section.current.conditions)


def require_condition(section: SectionView, danger: Danger) -> None:
    if section.current.condition(danger) is None:
        standing = listed([condition_name(each.danger) for each in section.current.conditions])
        message = f"Nothing is recorded of {condition_name(danger)} in {section.layout.title}."
        raise Refusal("C1", message, f"It has {standing}." if standing else "")


def require_crossing(section: SectionView, name: str) -> None:
    if section.layout.crossing(name) is None:
        raise Refusal(
            "C1",
            f"{section.layout.title} has no level crossing called {name}.",
            "If the railway’s file leaves it out, put a speed restriction on it.",
        )


def require_lie(report: act.SetPoints) -> None:
    if not report.lie.strip():
        raise Refusal("C1", "Say how the points lie, in the words that drivers are to hear.")


def require_review_period(hours: float) -> None:
    if not 0 < hours <= LONGEST_REVIEW_HOURS:
        raise Refusal("C1", "A condition must be reviewed within a year.")


HANDLERS: Handlers = {
    **dict.fromkeys((act.AddRestriction, act.FailCrossing, act.SetPoints), set_condition),
    **dict.fromkeys((act.RemoveRestriction, act.RepairCrossing, act.ClearPoints), remove_condition),
    act.ReviewCondition: review_condition,
}
