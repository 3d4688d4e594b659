"""Changing the network under a running railway (N1)."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.railway.network import Network
from desktop.railway.section import Section
from desktop.railway.succession import successors
from desktop.railway.tokens import STAFF
from desktop.rules import events as ev
from desktop.rules.common.guards import working_name
from desktop.rules.hazards import Condition, Hazard
from desktop.rules.refusal import Refusal
from desktop.rules.state import Doubt, SectionState, State, Token, Train, Working
from desktop.rules.view import SectionView
from desktop.rules.words import condition_name, listed


def vet_revision(state: State, network: Network) -> Refusal | None:
    """Refuse to alter or remove any section that is not clear and in normal working."""
    for long in (each for each in state.network.sections.values() if each.closed):
        if not long.same_track(network.layout(long.id)):
            closed = listed([place.name for place in long.closed_places])
            return Refusal("N1", f"{long.title} would change.", f"Open {closed} first.")
    for section_id in state.sections:
        section = SectionView(state, section_id)
        changes = not section.layout.same_track(network.layout(section_id))
        if changes and (reasons := [*_unsettled(section), *_would_be_lost(section, network)]):
            message = f"{section.layout.title} would change, but {listed(reasons)}."
            return Refusal("N1", message, "Wait until it is clear and in normal working.")
    for train in state.trains.values():
        if train.at and train.at not in network.sections_at:
            message = f"{train.id} stands at {state.network.name_of(train.at)}, which would go."
            return Refusal("N1", message, "Move the train, or take it off the board, first.")
    return None


def revise(state: State, network: Network) -> State:
    """A section that has changed starts again at rest, but what it must remember passes on."""
    old, network = state.network, network.with_closed(state.network.closed)
    came_from = (each.arrival for each in (*state.trains.values(), *state.gone.values()))
    former = (old.layout(key) for each in came_from if each for key in each.sections)
    heirs = {
        layout.id: [each.id for each in successors(layout, old, network)]
        for layout in (*old.sections.values(), *filter(None, former))
        if not layout.same_track(network.layout(layout.id))
    }
    sections = {key: now for key, now in state.sections.items() if key not in heirs}
    for section_id in [each for each in heirs if each in state.sections]:
        was = state.sections[section_id]
        for heir in heirs[section_id]:
            layout = network.sections[heir]
            now = _inheriting(sections.get(heir) or SectionState.at_rest(layout), was)
            kept = (each for each in was.conditions if _lies_wholly_in(layout, each))
            sections[heir] = replace(now, conditions=(*now.conditions, *kept))
    trains, gone = (
        {name: _following(train, heirs) for name, train in each.items()}
        for each in (state.trains, state.gone)
    )
    notices = {key: forms for key, forms in state.notices.items() if key in network.sections}
    return State(network, sections, trains, state.issued, gone, notices)


def tokens_after_revision(old: Network, new: Network) -> Iterator[ev.Event]:
    """D2: a revision moves no metal. A section whose tokens it would move or invent is in doubt."""
    doubted: dict[str, None] = {}
    for layout in old.sections.values():
        if layout.same_track(new.layout(layout.id)):
            continue
        for heir in successors(layout, old, new):
            tokens = _carried_over(layout, heir)
            if tokens is None:
                doubted[heir.id] = None
            elif tokens != SectionState.at_rest(heir).tokens:
                yield ev.Elsewhere(heir.id, ev.TokensCounted(tokens))
    doubt = Doubt("The railway has been changed here, and its tokens have not been counted since.")
    yield from (ev.Elsewhere(each, ev.DoubtRaised(doubt)) for each in doubted)


def _carried_over(layout: Section, heir: Section) -> tuple[Token, ...] | None:
    """The tokens of a section at rest, left where they are; None if they cannot be."""
    by_km = {heir.km_of(end): end for end in heir.ends}
    ends = {end: end if end in heir.ends else by_km.get(layout.km_of(end)) for end in layout.ends}
    if layout.book != heir.book or set(ends.values()) != set(heir.ends):
        return None
    lies_at = ends[layout.cabinet] or heir.cabinet
    if layout.book.in_cabinet and lies_at != heir.cabinet:
        return None
    at_rest = SectionState.at_rest(heir).tokens
    return tuple(replace(t, place=lies_at) if t.item in heir.book.loose else t for t in at_rest)


def _unsettled(section: SectionView) -> Iterator[str]:
    current = section.current
    yield from (f"{each.train} has not been reported out of it" for each in current.occupants)
    if current.working is not Working.NORMAL:
        yield f"it is in {working_name(section)}"
    for token in current.tokens:
        if token not in SectionState.at_rest(section.layout).tokens:
            yield f"{section.token_name(token.item)} is {section.whereabouts(token.item)}"
    for applies, reason in (
        (current.doubts, "it is in doubt"),
        (current.failed_signals, "a signal has failed"),
        (current.untested, "its signals have not been tested"),
        (current.posts or current.posts_awaited, "it has a block post"),
        (current.worksites, "it has a worksite"),
        (current.blocked, "the line is blocked"),
        (current.possession, "it is under possession"),
        (current.pilot, "it has a pilot"),
    ):
        if applies:
            yield reason


def _would_be_lost(section: SectionView, network: Network) -> Iterator[str]:
    """A condition may stand for months, so it outlasts any change that leaves it where it is."""
    old, layout = section.state.network, section.layout
    heirs = [
        heir
        for heir in successors(layout, old, network)
        if all(heir.km_of(end) == layout.km_of(end) for end in {*heir.ends} & {*layout.ends})
    ]
    for each in section.current.conditions:
        if not any(_lies_wholly_in(heir, each) for heir in heirs):
            yield f"{condition_name(each.danger)} would lose its place"


def _lies_wholly_in(layout: Section, condition: Condition) -> bool:
    if condition.kind is Hazard.CROSSING and layout.crossing(condition.name) is None:
        return False
    return all(map(layout.covers, condition.kms))


def _inheriting(current: SectionState, was: SectionState) -> SectionState:
    """A missing original may still turn up, and would still fit a token of the same name."""
    items = {STAFF, *(token.item for token in current.tokens)}
    renewed = tuple(sorted((*current.renewed, *(item for item in was.renewed if item in items))))
    return replace(
        current, renewed=renewed, speak_directly=current.speak_directly or was.speak_directly
    )


def _following(train: Train, heirs: dict[str, list[str]]) -> Train:
    """An arrival can still be withdrawn, in whatever its section has become."""
    arrival = train.arrival
    if arrival is None or heirs.keys().isdisjoint(arrival.sections):
        return train
    current = list(dict.fromkeys(new for old in arrival.sections for new in heirs.get(old, [old])))
    if not current:
        return replace(train, arrival=None)
    moved = replace(arrival, section=current[0], also=tuple(current[1:]), brought=(), led=False)
    return replace(train, arrival=moved)
