"""Conditions and worksites, as a driver is told of them and as the desk lists them."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from desktop.desk.body import Upkeep
from desktop.desk.situation import Situation
from desktop.rules.hazards import Condition, Danger, Hazard
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, condition_name, listed

KIND_NAMES = {
    Hazard.WORKSITE: "Worksite",
    Hazard.RESTRICTION: "Speed restriction",
    Hazard.CROSSING: "FAILED level crossing",
    Hazard.POINTS: "Facing points",
}
AT_A_FAILED_CROSSING = "STOP before it, and go on only when it is safe"
_STOP = "STOP, and do not pass it"


def title(condition: Condition) -> str:
    return f"{KIND_NAMES[condition.kind]} {condition.name}"


def extent(
    section: SectionView, condition: Condition, start: float | None = None, *, aloud: bool = False
) -> str:
    """With the end that is nearer to `start` first."""
    kms = condition.kms
    if start is not None:
        kms.sort(key=lambda km: abs(km - start))
    measure = section.layout.measure
    return " to ".join(measure.distance(km, in_words=aloud) for km in kms)


def landmark(section: SectionView, condition: Condition) -> str:
    """If none was given, it is placed by the nearest thing that has a name."""
    if condition.kind is Hazard.CROSSING or condition.landmark == condition.name:
        return ""  # Its name says where it is.
    if condition.landmark or not condition.kms:
        return condition.landmark
    layout, km = section.layout, condition.kms[0]
    named = [
        (each.name, each.km) for each in (layout.first.place, layout.second.place, *layout.halts)
    ]
    named += [(f"{each.name} crossing", each.km) for each in layout.detail.level_crossings]
    named += [(each.label, each.km) for each in layout.sites]
    for name, at in named:
        if at == km:
            return name
    before = max((each for each in named if each[1] < km), key=lambda each: each[1])
    after = min((each for each in named if each[1] > km), key=lambda each: each[1])
    return f"between {before[0]} and {after[0]}"


def where(
    section: SectionView,
    condition: Condition,
    start: float | None = None,
    *,
    aloud: bool = False,
    named: bool = False,
) -> str:
    """By distance and by landmark (C2). If it is `named`, its name stands in for a landmark."""
    near = landmark(section, condition) or (condition.name if named else "")
    return ", ".join(filter(None, (extent(section, condition, start, aloud=aloud), near)))


def what_to_do(section: SectionView, condition: Condition) -> str:
    if condition.kind is Hazard.CROSSING:
        return AT_A_FAILED_CROSSING
    speed = _STOP if condition.blocks_the_line else limit(section, condition)
    return ", ".join(filter(None, (condition.lie.rstrip("."), speed)))


def sentence(
    section: SectionView, condition: Condition, start: float | None = None, *, aloud: bool = False
) -> str:
    place = where(section, condition, start, aloud=aloud)
    at = f", {'from' if condition.kms[1:] else 'at'} {place}" if place else ""
    return f"{title(condition)}{at}: {what_to_do(section, condition)}."


def in_brief(section: SectionView, most: int = 3) -> list[str]:
    """For a line that has room for only a few words."""
    standing = section.current.on_the_line
    said = [
        ", ".join(filter(None, (title(each), extent(section, each), limit(section, each)))) + "."
        for each in standing[:most]
    ]
    return [*said, f"And {len(standing) - most} more."] if standing[most:] else said


def limit(section: SectionView, condition: Condition) -> str:
    if condition.blocks_the_line or condition.kind is Hazard.CROSSING:
        return "STOP"
    return "" if condition.speed is None else section.speed(condition.speed)


def no_longer(danger: Danger) -> str:
    return {
        Hazard.WORKSITE: f"Worksite {danger.name} has gone.",
        Hazard.RESTRICTION: f"Speed restriction {danger.name} has been removed.",
        Hazard.CROSSING: f"Level crossing {danger.name} is working again.",
        Hazard.POINTS: f"Points {danger.name} are back to normal.",
    }[danger.kind]


class News(NamedTuple):
    """What differs from when a train last passed."""

    marks: dict[Danger, str]
    """NEW or CHANGED."""
    gone: list[Danger]

    @property
    def announcement(self) -> list[str]:
        said = [
            f"{mark} since you last passed: {listed(names)}."
            for mark in ("NEW", "CHANGED")
            if (names := [condition_name(k) for k, each in self.marks.items() if each == mark])
        ]
        return [*said, *map(no_longer, self.gone)]


def news_to(
    situation: Situation, section: SectionView, train: str, conditions: Sequence[Condition]
) -> News:
    """To a train that has not passed before, everything is new."""
    known = {
        each.danger: each for each in situation.notes(section.layout.id).known_to.get(train, ())
    }
    marks = {
        each.danger: "CHANGED" if each.danger in known else "NEW"
        for each in conditions
        if known.get(each.danger) != each
    }
    return News(marks, [each for each in known if section.current.condition(each) is None])


def upkeep_of(situation: Situation, section: SectionView, danger: Danger) -> Upkeep | None:
    return situation.notes(section.layout.id).upkeep.get(str(danger))


def in_full(situation: Situation, section: SectionView, condition: Condition) -> str:
    """For the controller, with why it stands and who answers for it."""
    said = [sentence(section, condition), capitalised(condition.reason.rstrip("."))]
    said.append("Published, with its signs up" if condition.published else "")
    said.append(looked_after(situation, section, condition.danger))
    return " ".join(f"{each.rstrip('.')}." for each in said if each)


def looked_after(situation: Situation, section: SectionView, danger: Danger) -> str:
    if (upkeep := upkeep_of(situation, section, danger)) is None:
        return ""
    work = danger.kind in (Hazard.WORKSITE, Hazard.POSSESSION)
    who, due = ("Contact:", "Due to finish") if work else ("Reported by", "To be reviewed")
    said = [f"{who} {upkeep.contact}."] if upkeep.contact else []
    said += [f"{due} {situation.times.brief(upkeep.due)}."] if upkeep.due else []
    return " ".join(said)


def overdue(situation: Situation, section: SectionView, now: datetime) -> list[Danger]:
    """A condition whose review was lost with a change of the railway is due at once."""
    upkeep = situation.notes(section.layout.id).upkeep
    unkept = [each.danger for each in section.current.conditions if str(each.danger) not in upkeep]
    kept = ((each, upkeep.get(str(each))) for each in section.current.dangers if upkeep)
    return [danger for danger, its in kept if its and its.due and now >= its.due] + unkept
