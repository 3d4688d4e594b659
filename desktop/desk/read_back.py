"""The terms of an authority, as they are read out to the driver and read back."""

from collections.abc import Callable, Iterator

from desktop.desk.situation import Situation
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import FORM_NAMES, capitalised, listed


def terms(
    situation: Situation,
    section: SectionView,
    movement: Movement,
    say: Callable[[object], str] = str,
) -> list[str]:
    """One sentence each. `say` is how an identifier is put: spelled out, for the radio."""
    told = situation.notes(section.plan.id).instructions.get(movement.train, ())
    return [capitalised(each) for each in (*_standard_terms(section, movement, say), *told)]


def signals_on(section: SectionView, movement: Movement) -> list[str]:
    """The names of the intermediate signals that a movement comes to."""
    sites = section.route(movement)[1:-1]
    return [section.name(site) for site in sites if not section.plan.post_site(site)]


def posts_before(section: SectionView, casualty: str, origin: str) -> list[str]:
    """Those that an assistant from `origin` comes to; all of them, on the way to a stray."""
    failed = section.movement(casualty)
    if failed is None or origin not in section.plan.ends:
        return [post.site for post in section.now.posts]
    route = section.route(failed)
    behind = origin == section.entry_of(failed)
    sites = route[: failed.rear + 1] if behind else route[: failed.rear : -1]
    return list(filter(section.post, sites))


def _standard_terms(
    section: SectionView, movement: Movement, say: Callable[[object], str]
) -> Iterator[str]:
    name, plan = section.name, section.plan
    if held := section.state.last_known(movement.train).restraint:
        yield f"Restraint Authority {say(held.number)} still applies: do not move until I lift it."
    for form in movement.forms:
        yield f"{FORM_NAMES[form.kind]} number {say(form.number)}."
    if carried := section.carried_by(movement.train):
        yield f"carry {listed([section.token_name(item) for item in carried])}."
    elif not movement.forms:
        yield f"travel on {section.authority_name(movement)}."
    if (
        section.words.half
        and movement.origin in plan.ends
        and movement.authority is not Authority.SIGNAL
    ):
        yield f"pass signal {say(plan.end(movement.origin).signal)} at Stop."
    goal = (
        f"at caution, as far as {say(movement.assisting)}"
        if movement.assisting
        else f"to {name(movement.destination)}"
    )
    yield f"proceed from {name(movement.origin)} {goal}."
    posts = (
        posts_before(section, movement.assisting, movement.origin)
        if movement.assisting
        else filter(section.post, section.route(movement))
    )
    for site in posts:
        # A site with no name of its own is known by its id, which is spelled out like any other.
        yield f"obey the block post at {say(site) if name(site) == site else name(site)}."
    for signal in () if movement.assisting else signals_on(section, movement):
        yield f"do not pass signal {say(signal)} at Stop without a separate authority."
    if not movement.assisting and (ahead := section.running[: section.running.index(movement)]):
        yield f"you are following {say(ahead[-1].train)}, which is still in the section."
    start = plan.km_of(movement.origin)
    for worksite in sorted(section.now.worksites, key=lambda each: abs(each.km - start)):
        yield f"worksite at {worksite.km:.9g} km: {worksite.speed:g} km/h."
