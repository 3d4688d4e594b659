"""What carries over when stations are closed or opened, and other sections come into use (L3)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from msgspec.structs import replace

from desktop.railway.section import Section
from desktop.railway.tokens import TokenId
from desktop.rules import events as ev
from desktop.rules.common.positions import has_entered
from desktop.rules.common.strays import as_astray
from desktop.rules.hazards import Condition, Danger, Worksite
from desktop.rules.state import Movement, SectionState, State, Stray, Token
from desktop.rules.words import listed


def relaid(
    state: State, closed: Iterable[str], tokens: Mapping[str, tuple[Token, ...]]
) -> ev.SectionsRelaid:
    """`closed` is every station that is to be. `tokens` are those of each new section."""
    old, new = state.network, state.network.with_closed(closed)
    replaced = [each for each in old.sections.values() if each.id not in new.sections]
    sections = {
        layout.id: _inherited(state, layout, list(filter(layout.shares_track, replaced)), tokens)
        for layout in new.sections.values()
        if layout.id not in old.sections
    }
    return ev.SectionsRelaid(
        tuple(sorted(new.closed - old.closed)),
        tuple(sorted(old.closed - new.closed)),
        tuple(each.id for each in replaced),
        sections,
    )


def _inherited(
    state: State, layout: Section, forebears: list[Section], tokens: Mapping[str, tuple[Token, ...]]
) -> SectionState:
    were = [state.section(each.id) for each in forebears]
    renewed: Counter[TokenId] = Counter()
    for each in were:
        renewed |= Counter(each.renewed)
    movements, strays = _trains(state, layout, forebears)
    now = SectionState(
        tokens.get(layout.id) or SectionState.at_rest(layout).tokens,
        movements=movements,
        strays=strays,
        renewed=tuple(renewed.elements()),
        possession=listed(list(dict.fromkeys(each.possession for each in were if each.possession))),
        pilot=listed(list(dict.fromkeys(each.pilot for each in were if each.pilot))),
        blocked=tuple(dict.fromkeys(reason for each in were for reason in each.blocked)),
        unexpected=tuple(token for each in were for token in each.unexpected),
        doubts=tuple(dict.fromkeys(doubt for each in were for doubt in each.doubts)),
    )
    for each in were:
        now = _with_the_line(now, layout, each)
    return now


def _trains(
    state: State, layout: Section, forebears: Sequence[Section]
) -> tuple[tuple[Movement, ...], tuple[Stray, ...]]:
    """There are any only when a stocktaking finds the stations other than the desk had them."""
    occupants = [(old, each) for old in forebears for each in state.section(old.id).occupants]
    alone = len({each.train for _, each in occupants if has_entered(each)}) == 1
    movements: dict[str, Movement] = {}
    strays: dict[str, Stray] = {}
    for old, each in occupants:
        if isinstance(each, Stray):
            stays = each.stood_at in layout.closed
            strays[each.train] = each if stays else as_astray(Stray(each.train), each)
        elif not each.departed:
            movements |= {part.train: part for part in journey_within(layout, each, old)}
        elif alone and {each.origin, each.destination} <= {*layout.stops}:
            movements[each.train] = each
        elif not alone or each.holds_all or any(journey_within(layout, each, old)):
            strays[each.train] = as_astray(Stray(each.train), each)
    return tuple(movements.values()), tuple(strays.values())


def journey_within(layout: Section, movement: Movement, whole: Section) -> Iterator[Movement]:
    """As much of an authority for `whole` as lies in a section that shares its track."""
    start, roams = whole.km_of(movement.origin), movement.origin == movement.destination
    limits = whole.ends if roams else (movement.origin, movement.destination)
    low, high = sorted(map(whole.km_of, limits))
    first, last = sorted(map(layout.km_of, layout.ends))
    if low < last and first < high:
        near, far = sorted(layout.ends, key=lambda end: abs(layout.km_of(end) - start))
        origin = movement.origin if movement.origin in layout.stops else near
        to = movement.destination if movement.destination in layout.stops else far
        yield replace(movement, origin=origin, destination=to)


def _with_the_line(now: SectionState, layout: Section, was: SectionState) -> SectionState:
    own_names = dict(was.own_names)
    for each in was.on_the_line:
        if part := lying_in(layout, each):
            part = replace(part, name=own_names.get(each.danger, each.name))
            worksite = next((w for w in was.worksites if w.condition == each), None)
            now = _with_condition(now, part, worksite)
    return now


def lying_in(layout: Section, condition: Condition) -> Condition | None:
    """As much of it as lies there. One that has no position lies everywhere."""
    if not (kms := condition.kms):
        return condition
    low, high = sorted(map(layout.km_of, layout.ends))
    if not (low < kms[-1] and kms[0] < high if kms[1:] else low <= kms[0] <= high):
        return None
    km, to_km = (
        None if each is None else min(max(each, low), high)
        for each in (condition.km, condition.to_km)
    )
    return replace(condition, km=km, to_km=to_km)


def _with_condition(now: SectionState, new: Condition, worksite: Worksite | None) -> SectionState:
    """Two of one name both stand, unless they are one that runs through the station."""
    other = now.condition(new.danger)
    if other and (whole := _as_one(other, new)):
        new = whole
    elif other:
        names = (Danger(new.kind, f"{new.name} ({number})") for number in count(2))
        free = next(each for each in names if not now.condition(each))
        now = replace(now, own_names=(*now.own_names, (free, new.name)))
        new = replace(new, name=free.name)
    if worksite:
        others = (each for each in now.worksites if each.name != new.name)
        worksite = replace(worksite, name=new.name, km=new.km, to_km=new.to_km)
        return replace(now, worksites=(*others, worksite))
    rest = (each for each in now.conditions if each.danger != new.danger)
    return replace(now, conditions=tuple(sorted((*rest, new), key=lambda each: each.danger)))


def _as_one(first: Condition, second: Condition) -> Condition | None:
    if first == second:
        return first
    alike = replace(first, km=second.km, to_km=second.to_km) == second
    if not (alike and {*first.kms} & {*second.kms}):
        return None
    kms = sorted(first.kms + second.kms)
    return replace(first, km=kms[0], to_km=kms[-1])
