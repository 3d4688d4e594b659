"""Trouble that an instructor can spring on a trainee, as things stand."""

from collections.abc import Iterator, Sequence

from desktop.desk.wording import conditions
from desktop.railway.distance import CHAINS_IN_A_MILE, KM_IN_A_MILE
from desktop.railway.measure import Measure
from desktop.railway.section import Section
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.common.conditions import as_reported
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.training.exercise_file import Match, Scripted, ScriptedCall


def injections(section: SectionView) -> dict[str, ScriptedCall]:
    """By what the instructor is shown. Each arrives as a call, which the trainee must record."""
    return {
        label: ScriptedCall(Scripted(who, says), action)
        for label, who, says, action in _candidates(section)
        if not isinstance(decide(section.state, action), Refusal)
    }


def news_of(section: SectionView, action: act.Action) -> tuple[str, str] | None:
    """Who calls with it, and in what words."""
    train = train_of(action)
    if isinstance(action, act.AddWorksite):
        says = (
            f"I have found a defect at {section.distance(action.km)} in {section.layout.title}. "
            f"Put on a worksite at {section.speed(action.speed)}."
        )
        return "Track inspector", says
    if isinstance(action, act.NewCondition):
        condition = conditions.sentence(section, as_reported(section, action))
        return "Track inspector", f"Tell every train in {section.layout.title}. {condition}"
    if isinstance(action, act.Resume):
        return f"Driver of {train}", f"We have cured the fault, and {train} can move again."
    if isinstance(action, act.Fail) and not action.divided:
        return (
            f"Driver of {train}",
            f"{train} has failed in the section. We will not move until we have called you.",
        )
    like = (
        (who, says)
        for _, who, says, each in _candidates(section)
        if Match.like(each) == Match.like(action)
    )
    return next(like, None) if not isinstance(action, act.Fail) else None


def _candidates(section: SectionView) -> Iterator[tuple[str, str, str, act.Action]]:
    layout, here, name = section.layout, section.layout.id, section.name
    for end in layout.ends:
        signal, who = layout.end(end).signal, f"{section.words.signaller} at {name(end)}"
        says = f"Signal {signal} has failed, and will not clear."
        yield (f"Signal {signal} fails", who, says, act.FailSignal(end, section=here))
        for train in section.standing_at(end):
            says = (
                f"{train} has run past me into the section towards {name(layout.other_end(end))}, "
                "with no authority!"
            )
            news = act.ReportUnauthorised(train, section=here)
            yield (f"{train} enters without authority", who, says, news)
    for token in section.current.tokens:
        what = section.token_name(token.item)
        local = f"{section.words.signaller} at {name(token.place)}"
        who = f"Driver of {token.train}" if token.train else local
        says = f"We cannot find {what} anywhere."
        yield (f"{capitalised(what)} is lost", who, says, act.Lose(token.item, section=here))
    for movement in section.current.movements:
        train, who = movement.train, f"Driver of {movement.train}"
        block = section.route(movement)[movement.rear : movement.rear + 2]
        held = (
            f"We stand at {section.distance(half_way(layout, block))}, and will not move "
            "until assistance comes."
        )
        says = f"{train} has failed in the section. {held}"
        yield (f"{train} fails", who, says, act.Fail(train, section=here))
        says = f"{train} has divided. Part of it is standing behind us. {held}"
        yield (f"{train} divides", who, says, act.Fail(train, True, section=here))
    km = half_way(layout, layout.ends)
    speed = layout.measure.read_speed("10")
    says = (
        f"I have found a broken rail at {section.distance(km)} in {layout.title}. It is clamped: "
        f"put on a worksite at {section.speed(speed)}."
    )
    worksite = act.AddWorksite(
        km, speed, f"Broken rail {len(section.current.worksites) + 1}", section=here
    )
    yield "A new worksite", "Track inspector", says, worksite
    reports: dict[str, act.Action] = {"A speed restriction": restriction_in(layout)}
    for crossing in layout.detail.level_crossings:
        failure = act.FailCrossing(name=crossing.name, section=here)
        reports[f"{crossing.name} crossing fails"] = failure
    for label, action in reports.items():
        call = news_of(section, action)
        assert call
        yield label, *call, action


def restriction_in(layout: Section) -> act.AddRestriction:
    km, speed = half_way(layout, layout.ends), layout.measure.read_speed("15")
    return act.AddRestriction(km, speed, "the culvert", name="Washout", section=layout.id)


def half_way(layout: Section, points: Sequence[str]) -> float:
    """In round figures."""
    middle = sum(map(layout.km_of, points)) / len(points)
    step = 0.1 if layout.measure is Measure.METRIC else KM_IN_A_MILE / CHAINS_IN_A_MILE
    return round(round(middle / step) * step, 3)
