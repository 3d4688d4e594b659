"""Changing one part of a network, so that whatever refers to it follows."""

from itertools import pairwise
from typing import Any

from msgspec.structs import replace

from desktop.railway.checks import Path
from desktop.railway.line import FEATURES, Line, Place, SectionDetail
from desktop.railway.network import Network

_FIELDS = {"line": "lines", "section": "details"}


def spelled_out(network: Network) -> Network:
    lines = (
        replace(line, details=tuple(network.sections[s].detail for s in line.section_ids))
        for line in network.lines
    )
    return replace(network, lines=tuple(lines))


def part_at(value: Any, path: Path) -> Any:
    for step in path:
        value = value[step] if isinstance(step, int) else getattr(value, _FIELDS.get(step, step))
    return value


def with_part(value: Any, path: Path, new: object) -> Any:
    if not path:
        return new
    step, rest = path[0], path[1:]
    changed = with_part(part_at(value, (step,)), rest, new)
    if isinstance(step, int):
        return (*value[:step], changed, *value[step + 1 :])
    return replace(value, **{_FIELDS.get(step, step): changed})


def everywhere(network: Network, place: Place, **changes: Any) -> Network:
    """A junction is the same on every line, but for its distance."""

    def changed(each: Place) -> Place:
        return replace(each, **changes) if (each.id, each.name) == (place.id, place.name) else each

    lines = tuple(replace(line, places=tuple(map(changed, line.places))) for line in network.lines)
    return replace(network, lines=lines)


def renumbered(line: Line, index: int) -> Line:
    """Follow a place's new id into the sections on each side of it, once it is a usable one."""
    place = line.places[index]
    if place.halt or not place.id or [each.id for each in line.places].count(place.id) > 1:
        return line
    details, station = list(line.details), line.stations.index(place)
    old = details[station].ends[0] if station < len(details) else details[-1].ends[1]

    def followed(end: str) -> str:
        return place.id if end == old else end

    for at in {station - 1, station} & set(range(len(details))):
        detail = details[at]
        posts = (replace(p, signals_from=followed(p.signals_from)) for p in detail.block_posts)
        details[at] = replace(
            detail,
            ends=tuple(map(followed, detail.ends)),
            cabinet=followed(detail.cabinet),
            block_posts=tuple(posts),
        )
    return replace(line, details=tuple(details), breaks=tuple(map(followed, line.breaks)))


def with_branches_turned(network: Network, trunk: int) -> Network:
    """So that each still leaves its junction the same way, when its trunk has been flipped."""
    lines, turned = list(network.lines), [trunk]
    for index in turned:
        inner = {place.id for place in lines[index].places[1:-1]}
        for other, line in enumerate(lines):
            if other not in turned and inner & {line.places[0].id, line.places[-1].id}:
                lines[other] = replace(line, flipped=not line.flipped)
                turned.append(other)
    return replace(network, lines=tuple(lines))


def with_places(line: Line, places: tuple[Place, ...]) -> Line:
    """A halt that is left at either end becomes a station."""
    first, *between, last = places
    new = replace(line, places=(replace(first, halt=False), *between, replace(last, halt=False)))
    return replace(
        new,
        details=tuple(_carried_over(line, *ends) for ends in pairwise(new.stations)),
        breaks=tuple(each.id for each in new.stations[1:-1] if each.id in line.breaks),
    )


def _carried_over(old: Line, first: Place, second: Place) -> SectionDetail:
    """A section that is split or merged keeps what belonged to its ends, and its own sites."""
    ends = (first.id, second.id)
    blank = SectionDetail((first.id, second.id))
    if same := next((each for each in old.details if each.ends == ends), None):
        return same
    near = next((each for each in old.details if each.ends[0] == first.id), blank)
    far = next((each for each in old.details if each.ends[1] == second.id), blank)
    low, high = sorted((first.km, second.km))
    kept: dict[str, Any] = {
        name: (getattr(near, name)[0], getattr(far, name)[1])
        for name in ("signals", "locks", "markings")
    }
    for kind in FEATURES:
        kept[kind] = tuple(
            f for each in old.details for f in getattr(each, kind) if low <= f.km <= high
        )
    over = (each for each in old.details if _overlaps(old, each, low, high))
    kept["instructions"] = tuple(dict.fromkeys(text for each in over for text in each.instructions))
    return SectionDetail(ends, tickets=near.tickets and far.tickets, **kept)


def _overlaps(line: Line, detail: SectionDetail, low: float, high: float) -> bool:
    kms = [place.km for place in line.places if place.id in detail.ends]
    return bool(kms) and min(kms) < high and low < max(kms)
