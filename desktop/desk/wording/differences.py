"""How one picture of the railway differs from another, as sentences about the second."""

from collections.abc import Iterator

from desktop.desk.wording import conditions
from desktop.desk.wording.make_up import make_up
from desktop.desk.wording.status import whereabouts, working_in_force
from desktop.rules.common.guards import blocked_for
from desktop.rules.state import State
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name


def differences(before: SectionView, after: SectionView, *, named: bool = False) -> list[str]:
    """Those in any train, and in the stations and sections now in use on one section's track."""
    said = list(stations_changed(before.state, after.state))
    for now in after.worked_as:
        if (was := before.neighbour(now.layout.id)).in_use:
            own = [*_tokens(was, now), *_line(was, now)]
        else:
            own = [now.token_sentence(token.item) for token in now.current.tokens]
        said += (
            own if now is after and not named else [f"{now.layout.title}: {each}" for each in own]
        )
    return [*_trains(before.state, after.state), *said]


def stations_changed(before: State, after: State) -> Iterator[str]:
    for place in sorted(before.network.closed ^ after.network.closed):
        state = "closed" if place in after.network.closed else "open"
        yield f"{after.network.name_of(place)} is {state}."


def where_is(state: State, name: str) -> str:
    """All that is known of where a train is."""
    sections = [*state.inside(name), *(key for key, _ in state.movements_of(name))]
    for section in (SectionView(state, key) for key in sections):
        if train := section.occupant(name):
            return f"{section.layout.title}: {whereabouts(section, train)}"
    if name not in state.trains:
        return f"{name} is not on the board."
    at = state.trains[name].at
    return (
        f"{name} stands at {state.network.name_of(at)}." if at else f"Nobody knows where {name} is."
    )


def _trains(before: State, after: State) -> Iterator[str]:
    for name in after.trains | before.trains:
        if (now := where_is(after, name)) != where_is(before, name):
            yield now
        if after.astray_in(name) and before.doubting(name) and not before.astray_in(name):
            yield f"The doubt has ended any authority of {name}, so nothing may follow it in."
        if name in after.trains and after.trains[name].parts != before.last_known(name).parts:
            yield make_up(after.trains[name]) or f"{name} has nothing else coupled to it."
        was, held = (each.last_known(name).restraint for each in (before, after))
        if held != was and name in after.trains:
            yield f"{name} is held by {form_name(held)}." if held else f"{name} is not restrained."


def _tokens(before: SectionView, after: SectionView) -> Iterator[str]:
    for token in after.current.tokens:
        if (was := before.whereabouts(token.item)) != after.whereabouts(token.item):
            yield f"{after.token_sentence(token.item).rstrip('.')}, not {was}."


def _line(before: SectionView, after: SectionView) -> Iterator[str]:
    was, now = before.current, after.current
    if (was.working, was.entry, was.pilot) != (now.working, now.entry, now.pilot):
        yield f"{capitalised(working_in_force(after))}."
    if was.possession != now.possession:
        yield f"{now.possession or 'Nobody'} has a possession."
    if was.blocked != now.blocked:
        yield f"The line is BLOCKED: {blocked_for(after)}." if now.blocked else "It is not blocked."
    for site in after.layout.detail.block_posts:
        if bool(before.post(site.id)) != bool(manned := after.post(site.id)):
            yield f"Block post {site.label} is {'manned' if manned else 'not manned'}."
    for each in dict.fromkeys((*was.on_the_line, *now.on_the_line)):
        if each not in was.on_the_line:
            yield f"In force: {conditions.sentence(after, each)}"
        elif now.condition(each.danger) is None:
            yield f"{conditions.title(each)} is not in force."
    for end in after.layout.ends if after.book.has_signals else ():
        signal = f"Signal {after.layout.end(end).signal}"
        if (end in was.failed_signals) != (failed := end in now.failed_signals):
            yield f"{signal} has {'failed' if failed else 'not failed'}."
        if end in now.untested - was.untested:
            yield f"{signal} must be tested."
