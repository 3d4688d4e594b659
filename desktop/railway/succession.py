"""What a section or a line became when the network was revised."""

from desktop.railway.line import Line
from desktop.railway.network import Network
from desktop.railway.section import Section


def successors(section: Section, old: Network, new: Network) -> list[Section]:
    """The sections that now cover its track: none if it has gone, several if it was divided."""
    heirs = (heir for piece in section.pieces for heir in _heirs(piece, old, new.all_open))
    return list({each.id: each for heir in heirs for each in new.in_use_on(heir)}.values())


def _heirs(section: Section, old: Network, new: Network) -> list[Section]:
    for line in new.lines:
        places = [place.id for place in line.stations]
        if set(section.ends) <= set(places) and (
            section.id in line.section_ids
            or line == successor_line(old.line(section.line), old, new)
        ):
            first, last = sorted(map(places.index, section.ends))
            return [new.sections[each] for each in line.section_ids[first:last]]
    heir = successor_line(old.line(section.line), old, new)
    low, high = _kms(section)
    covering = (new.sections[each] for each in (heir.section_ids if heir else ()))
    return [each for each in covering if _kms(each)[0] < high and low < _kms(each)[1]]


def successor_line(line: Line, old: Network, new: Network) -> Line | None:
    """The line of the same name; failing that, the newly named one that is most like it."""
    if same := next((each for each in new.lines if each.name == line.name), None):
        return same
    former = {each.name for each in old.lines}
    renamed = [each for each in new.lines if each.name not in former]
    best = max(renamed, key=lambda each: _likeness(line, each), default=None)
    # A branch shares one place with its main line, and is not the same line for that.
    return best if best and _likeness(line, best) > 1 else None


def _likeness(line: Line, other: Line) -> int:
    """How many places the two have in common, by id, by name or by distance."""
    marks = {mark for place in other.places for mark in (place.id, place.name, place.km)}
    return sum(not marks.isdisjoint((place.id, place.name, place.km)) for place in line.places)


def _kms(section: Section) -> list[float]:
    return sorted(map(section.km_of, section.ends))
