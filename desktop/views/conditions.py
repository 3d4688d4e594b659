"""The railway's register of conditions and worksites."""

from datetime import datetime
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.wording import conditions as wording
from desktop.rules.hazards import Condition


class Registered(NamedTuple):
    section: str
    condition: Condition
    line: str
    between: str
    what: str
    where: str
    order: str
    """What a driver must do."""
    limit: str
    why: str
    contact: str
    since: str
    due: str
    overdue: bool


def register_of_conditions(situation: Situation, now: datetime) -> list[Registered]:
    """In the order of each line's places."""
    standing = {key for key, each in situation.state.sections.items() if each.on_the_line}
    if not standing:
        return []
    found, brief = [], situation.times.brief
    for section in (situation.view(key) for key in situation.network.sections if key in standing):
        layout, overdue = section.layout, wording.overdue(situation, section, now)
        start = layout.first.place.km
        for each in section.on_the_line_from():
            upkeep = wording.upkeep_of(situation, section, each.danger)
            found.append(
                Registered(
                    layout.id,
                    each,
                    layout.line,
                    layout.title,
                    wording.title(each) + (" (published)" if each.published else ""),
                    wording.where(section, each, start),
                    wording.what_to_do(section, each),
                    wording.limit(section, each),
                    each.reason,
                    upkeep.contact if upkeep else "",
                    brief(upkeep.since) if upkeep else "",
                    brief(upkeep.due) if upkeep and upkeep.due else "",
                    each.danger in overdue,
                )
            )
    return found
