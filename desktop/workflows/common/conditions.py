"""Putting on, changing, reviewing and removing the conditions on the line (C1)."""

from collections.abc import Iterator
from itertools import count

from desktop.desk.wording import conditions as wording
from desktop.railway.measure import Measure
from desktop.rules import actions as act
from desktop.rules.common.conditions import as_reported, named, replaced_by
from desktop.rules.hazards import Condition, Danger, Hazard
from desktop.rules.words import condition_name
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.improbable import too_fast
from desktop.workflows.common.warnings import warning_pages
from desktop.workflows.procedure import YES_OR_NO, Ask, Job, Page, procedure

_REVIEWS = (("4", "4 hours"), ("24", "A day"), ("168", "A week"), ("672", "Four weeks"))
_REMOVALS: dict[Hazard, tuple[type[act.ConditionAction], str, str, str]] = {
    Hazard.RESTRICTION: (
        act.RemoveRestriction,
        "What speed is the track fit for?",
        "Line speed, all of it",
        "Something less, or only in part",
    ),
    Hazard.CROSSING: (
        act.RepairCrossing,
        "What did the crossing do when it was tried?",
        "It worked as it should",
        "It has not been tried, or did not work",
    ),
    Hazard.POINTS: (
        act.ClearPoints,
        "How do the points lie now?",
        "For the usual road, and locked",
        "Some other way, or not locked",
    ),
}


@procedure("Speed restriction")
def add_restriction(job: Job) -> Iterator[Page]:
    yield restriction_page(job)
    yield from warning_pages(job)


def restriction_page(job: Job) -> Page:
    km, to_km, speed, landmark = extent_asks(job)
    name = job.text("name", "Name, if not the landmark", tucked_away=True)
    published = job.choice(
        "published",
        "Is it in the weekly notice, with its signs up?",
        YES_OR_NO,
        "no",
        tucked_away=True,
    )
    reason, by, review = _about_it(job)
    action = act.AddRestriction(
        km.number or 0,
        speed.number or 0,
        landmark.value,
        to_km.number,
        published.value == "yes",
        name=name.value.strip() or _unused_name(job, landmark.value.strip()),
        reason=reason.value,
        review_hours=float(review.value),
        by=by.value,
        section=job.section_id,
    )
    asks = [km, to_km, speed, landmark, reason, by, review, name, published]
    return _page(job, "restrict", "A speed restriction", action, asks)


@procedure("Facing points")
def set_points(job: Job) -> Iterator[Page]:
    name = job.text("name", "Which points", needed=True)
    lie = job.text("lie", "How they lie, in the words for the driver", needed=True)
    km, _, speed, landmark = extent_asks(job, needed=False)
    reason, by, review = _about_it(job)
    action = act.SetPoints(
        lie.value,
        km.number,
        speed.number,
        landmark.value,
        name=name.value,
        reason=reason.value,
        review_hours=float(review.value),
        by=by.value,
        section=job.section_id,
    )
    asks = [name, lie, km._replace(label="At"), speed, landmark, reason, by, review]
    yield _page(job, "points", "Facing points are not as usual", action, asks)
    yield from warning_pages(job)


@procedure("Failed level crossing")
def fail_crossing(job: Job) -> Iterator[Page]:
    action = act.FailCrossing(name=job["name"], section=job.section_id)
    yield Page("crossing", f"Level crossing {job['name']} has failed", action)
    yield from warning_pages(job)


@procedure("Remove a condition")
def remove_condition(job: Job) -> Iterator[Page]:
    danger = Danger(Hazard(job["kind"]), job["name"])
    kind, put, right, wrong = _REMOVALS[danger.kind]
    by = job.text("by", "Who says so", needed=True)
    question = questions.either(put, right, wrong, "Then it stays. Change it, if that is needed.")
    fit = Check("Whoever has examined it", wording.no_longer(danger)).asking(question)
    action = kind(name=danger.name, by=by.value, section=job.section_id)
    title, about = removal(danger), _as_it_stands(job, danger)
    yield Page("remove", title, action, [by], [fit], warning=outdates(job), about=about)
    yield from warning_pages(job)


@procedure("Review a condition")
def review_condition(job: Job) -> Iterator[Page]:
    danger = Danger(Hazard(job["kind"]), job["name"])
    by = job.text("by", "Who says that it still stands", needed=True)
    review = job.choice("review", "Look at it again in", _REVIEWS)
    action = act.ReviewCondition(
        float(review.value or 24), name=danger.name, by=by.value, section=job.section_id
    )
    title = f"Review {condition_name(danger)}"
    about = _as_it_stands(job, danger)
    yield Page("review", title, action, [by, review], about=about, button="It still stands")


def removal(danger: Danger) -> str:
    if danger.kind is Hazard.RESTRICTION:
        return f"Remove {condition_name(danger)}"
    return wording.no_longer(danger).rstrip(".")


def extent_asks(job: Job, *, needed: bool = True) -> tuple[Ask, Ask, Ask, Ask]:
    """From where, to where, the speed and a landmark."""
    layout = job.section.layout
    return (
        job.figure("km", "From", "distance", needed=needed),
        job.figure("to_km", "To, if further", "distance", needed=False),
        job.figure("speed", f"Speed, {layout.measure.speed_unit}", "speed", needed=needed),
        job.text("landmark", "A landmark that drivers know", needed=needed),
    )


def limits(job: Job) -> str:
    first, second = map(job.section.layout.distance_of, job.section.layout.ends)
    return f"The section lies between {first} and {second}."


def outdates(job: Job) -> str:
    unused = [each.train for each in job.section.current.movements if not each.departed]
    if not unused:
        return ""
    return f"The authority for {unused[0]} will have to be cancelled and issued again."


def answers_for(measure: Measure, condition: Condition) -> dict[str, str]:
    """To change it by. It is not published unless that is stated again (C1)."""
    answers = {"name": condition.name, "landmark": condition.landmark, "lie": condition.lie}
    answers["reason"] = condition.reason
    for key, km in (("km", condition.km), ("to_km", condition.to_km)):
        answers[key] = "" if km is None else measure.distance(km)
    answers["speed"] = "" if condition.speed is None else measure.speed(condition.speed)
    return answers


def _about_it(job: Job) -> tuple[Ask, Ask, Ask]:
    review = job.choice("review", "Review it in", _REVIEWS, "24")._replace(drops_down=True)
    return job.text("why", "Why", job["reason"]), job.text("by", "Reported by"), review


def _page(job: Job, key: str, title: str, action: act.NewCondition, asks: list[Ask]) -> Page:
    section, complete = job.section, all(ask.answered for ask in asks)
    condition, old = as_reported(section, action), replaced_by(section, action)
    warnings = (
        f"This replaces: {wording.sentence(section, old)}" if old else "",
        too_fast(section, condition.speed or 0),
        outdates(job),
    )
    placed = complete and all(map(section.layout.covers, condition.kms))
    return Page(
        key,
        title,
        action,
        asks,
        say=f"I repeat. {wording.sentence(section, condition, aloud=True)}" if placed else "",
        warning=" ".join(filter(None, warnings)),
        button=f"{'Change' if old else 'Record'} it, for every train",
        about=limits(job),
    )


def _unused_name(job: Job, landmark: str) -> str:
    """A second restriction at one landmark must not take the place of the first by accident."""
    names = (f"{landmark} {number}" if number > 1 else landmark for number in count(1))
    return next(each for each in names if not named(job.section, each))


def _as_it_stands(job: Job, danger: Danger) -> str:
    condition = job.section.current.condition(danger)
    return wording.in_full(job.situation, job.section, condition) if condition else ""
