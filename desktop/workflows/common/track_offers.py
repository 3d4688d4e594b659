"""What every book offers about the track itself: work on it, and conditions on the line."""

from functools import partial

from desktop.rules.hazards import Condition, Danger, Hazard
from desktop.rules.words import condition_name
from desktop.workflows.common import conditions, failures, work_on_track
from desktop.workflows.procedure import Offering
from desktop.workflows.rank import Rank


def offer_for_the_track(menu: Offering) -> None:
    current = menu.section.current
    if current.blocked:
        menu.add("The line is safe: unblock it", failures.unblock_line, Rank.REOPEN)
    if current.possession:
        menu.add("Give up the possession", work_on_track.give_up_possession, Rank.PUT_AWAY)
        menu.add("The possession needs more time", work_on_track.extend_work)
    else:
        menu.add("Grant a possession", work_on_track.take_possession, Rank.WORK_ON_TRACK)
    menu.add("Put on a speed restriction", conditions.add_restriction, Rank.WORK_ON_TRACK)
    menu.add("Add a worksite", work_on_track.add_worksite, Rank.WORK_ON_TRACK)
    menu.add("Facing points are not as usual", conditions.set_points)
    for crossing in menu.section.layout.detail.level_crossings:
        if not current.condition(Danger(Hazard.CROSSING, crossing.name)):
            about = menu.element("landmark", crossing.name)
            label = f"Level crossing {crossing.name} has failed"
            menu.add(
                label, conditions.fail_crossing, about=about, bad_news=True, name=crossing.name
            )
    for each in current.on_the_line:
        _about_one(menu, each)


def offer_at_a_landmark(menu: Offering, name: str, km: float) -> None:
    """For something that has been pointed at, and so need not be asked for."""
    add = partial(menu.add, km=menu.section.distance(km), landmark=name)
    add(f"Put on a speed restriction at {name}", conditions.add_restriction)
    add(f"Add a worksite at {name}", work_on_track.add_worksite)


def _about_one(menu: Offering, condition: Condition) -> None:
    name, about = condition_name(condition.danger), menu.element("condition", str(condition.danger))
    add = partial(menu.add, about=about, name=condition.name, kind=condition.kind.value)
    rank = Rank.REOPEN if condition.blocks_the_line else Rank.WORK_ON_TRACK
    if condition.kind is Hazard.WORKSITE:
        add(f"Remove {name}", work_on_track.remove_worksite, rank)
        add(f"Give {name} more time", work_on_track.extend_work)
        return
    add(conditions.removal(condition.danger), conditions.remove_condition, rank)
    add(f"Review {name}", conditions.review_condition)
    changes = {Hazard.RESTRICTION: conditions.add_restriction, Hazard.POINTS: conditions.set_points}
    if change := changes.get(condition.kind):
        answers = conditions.answers_for(menu.section.layout.measure, condition)
        menu.add(f"Change {name}", change, Rank.UNLIKELY, about, bad_news=False, **answers)
