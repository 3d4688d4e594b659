"""The ways that a section could be worked, each with the best plan that it allows."""

from collections.abc import Iterator
from typing import NamedTuple

from desktop.planning.books import tactics_of
from desktop.planning.forecaster import Forecaster
from desktop.planning.groundwork import after, groundwork
from desktop.planning.plan import Plan
from desktop.planning.sections import Supposition
from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority, Working
from desktop.rules.view import SectionView


class Alternative(NamedTuple):
    plan: Plan
    supposition: Supposition
    one_way_from: str = ""
    sent_from: str = ""
    """The end whose half goes by road before any train runs."""
    posts: tuple[str, ...] = ()


def ways_of_working(forecaster: Forecaster, section_id: str, set_up: int) -> list[Alternative]:
    """The best first. Any change holds the section for `set_up` minutes, and then its journey."""

    def planned_for(supposed: Supposition) -> Plan:
        return forecaster.if_worked(
            section_id, supposed._replace(minutes=supposed.minutes + set_up)
        )

    planned = forecaster.to_plan.sections[section_id]
    section = planned.section
    ways = []
    for end in section.layout.ends if tactics_of(section).may_be_set_up else ():
        if supposed := _one_way_from(section, end):
            ways.append(Alternative(planned_for(supposed), supposed, one_way_from=end))
        if supposed := _sent_from(section, end):
            ways.append(Alternative(planned_for(supposed), supposed, sent_from=end))
    if planned.how_worked.authorities or not any(each.one_way_from for each in ways):
        ways.insert(0, Alternative(forecaster.plan, Supposition()))
    best = min(ways, key=lambda each: each.plan.merit)
    for sites, supposed in _with_posts(section, best.supposition):
        ways.append(best._replace(plan=planned_for(supposed), supposition=supposed, posts=sites))
    return sorted(ways, key=lambda each: each.plan.merit)


def _one_way_from(section: SectionView, end: str) -> Supposition | None:
    here = section.layout.id
    steps = groundwork(section.state, act.Authorise(ANY_TRAIN, end, Authority.TICKET, section=here))
    if steps is None or after(section.state, steps).section(here).working is not Working.ONE_WAY:
        return None
    return Supposition(tuple(steps))


def _sent_from(section: SectionView, end: str) -> Supposition | None:
    here, to, minutes = (
        section.layout.id,
        section.layout.other_end(end),
        section.layout.detail.road_minutes,
    )
    send = act.Send(half_of(end), to, section.words.manager, section=here)
    before = groundwork(section.state, send) if minutes else None
    if before is None:
        return None
    steps = [*before, send, act.Receive(send.item, section=here)]
    first_train = act.Authorise(ANY_TRAIN, to, Authority.STAFF, section=here)
    joining = groundwork(after(section.state, steps), first_train)
    return None if joining is None else Supposition((*steps, *joining), minutes + 1)


def _with_posts(
    section: SectionView, supposed: Supposition
) -> Iterator[tuple[tuple[str, ...], Supposition]]:
    """Each vacant site alone, and then all of them."""
    state, here = after(section.state, supposed.actions), section.layout.id
    posts = [
        post
        for site in section.layout.detail.block_posts
        if not isinstance(decide(state, post := act.EstablishPost(site.id, section=here)), Refusal)
    ]
    for some in [*([each] for each in posts), *([posts] if len(posts) > 1 else [])]:
        sites = tuple(each.at for each in some)
        yield sites, supposed._replace(actions=(*supposed.actions, *some))
