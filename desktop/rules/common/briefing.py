"""What a crew must be told before it moves: everything unusual on its way (G6, G11, G17).

The read-back, the forms and the wizards all put this into words, so none can leave a thing out.
"""

from typing import NamedTuple

from desktop.railway.line import LevelCrossing
from desktop.rules.common.positions import (
    Stretch,
    between,
    has_entered,
    held,
    in_path_of,
    obstacles,
)
from desktop.rules.hazards import Condition, in_order_from
from desktop.rules.state import Authority, Movement, Occupant, Post
from desktop.rules.view import SectionView


class Briefing(NamedTuple):
    """Each list is in the order of travel."""

    start: float
    """The kilometre that it sets out from."""
    posts: list[Post]
    signals: list[str]
    crossings: list[LevelCrossing]
    conditions: list[Condition]
    """And worksites."""
    blocked: bool
    own_vehicles: bool
    """It is setting back, and may have left part of itself in the way."""
    casualty: Occupant | None
    """What an assistant is sent to."""
    others: list[Occupant]
    """The other trains that it may come upon."""


def briefing(section: SectionView, movement: Movement) -> Briefing:
    """The movement need not be in the section's state yet."""
    layout, current = section.layout, section.current
    way = way_of(section, movement)
    start = layout.km_of(movement.destination if movement.setting_back else movement.origin)

    def distance(km: float) -> float:
        return abs(km - start)

    def met(site: str) -> bool:
        return way.low < layout.km_of(site) < way.high

    both_ways = movement.assistant or movement.bound_for == movement.origin
    entry = section.entry_of(movement)
    posts = [p for p in current.posts if met(p.site) and (both_ways or p.serves in ("", entry))]
    signals = sorted(layout.detail.intermediate_signals, key=lambda each: distance(each.km))
    crossings = [each for each in layout.detail.level_crossings if way.covers(each.km)]
    return Briefing(
        start=start,
        posts=sorted(posts, key=lambda post: distance(layout.km_of(post.site))),
        signals=[signal.id for signal in signals if met(signal.id)],
        crossings=sorted(crossings, key=lambda each: distance(each.km)),
        # Every one in the section, since a failure can take a train further than it was sent.
        conditions=in_order_from(start, current.on_the_line),
        blocked=bool(current.blocked),
        own_vehicles=movement.setting_back and bool(movement.tail_missed_at),
        casualty=section.occupant(movement.assisting),
        others=list(filter(has_entered, _others(section, movement))),
    )


def way_of(section: SectionView, movement: Movement) -> Stretch:
    """All the line that a movement may run over from now on."""
    if movement.assistant or movement.setting_back:
        return held(section, movement)
    roams = movement.there_and_back or movement.authority is Authority.POSSESSION
    return between(section, *(section.layout.ends if roams else section.route(movement)))


def _others(section: SectionView, movement: Movement) -> list[Occupant]:
    if movement.assistant:
        # An earlier assistant may still be coupled to the failed train, on whichever side.
        earlier = section.assistants_of(movement.assisting) if movement.assisting else []
        failed = (each for each in earlier if each.failed and each.train != movement.train)
        return list(dict.fromkeys((*in_path_of(section, movement), *failed)))
    if movement.setting_back:
        return [each.train for each in obstacles(section, movement, movement.origin)]
    names = [each.train for each in section.current.movements]
    before = names.index(movement.train) if movement.train in names else len(names)
    return [*section.current.movements[:before][-1:], *section.current.strays]
