"""What is peculiar to one section or place: how its staff looks, and its local instructions."""

from collections.abc import Iterator

from desktop.railway.line import Staff
from desktop.railway.section import Section
from desktop.rules.common.briefing import way_of
from desktop.rules.common.positions import Stretch, between
from desktop.rules.state import Movement
from desktop.rules.view import SectionView


def is_described(layout: Section) -> bool:
    """There is more to say of its staff than whose it is."""
    return bool(layout.parts or (layout.book.loose and layout.detail.staff != Staff()))


def staff_in_words(layout: Section) -> str:
    """As somebody who held it would describe it."""
    staffs = [", ".join(filter(None, (s.looks, f"“{s.inscription}”"))) for s in layout.staffs]
    return ", bound to ".join(staffs)


def local_instructions(section: SectionView, movement: Movement | None = None) -> list[str]:
    """Those on a movement's way, in the order of travel; or else all of the section's."""
    layout = section.layout
    way = way_of(section, movement) if movement else between(section, *layout.ends)
    start = layout.km_of(movement.origin if movement else layout.ends[0])
    met = sorted(_placed(layout, way), key=lambda each: abs(each[0] - start))
    return list(dict.fromkeys(f"{text.rstrip('.')}." for _, text in met))


def _placed(layout: Section, way: Stretch) -> Iterator[tuple[float, str]]:
    for piece in layout.pieces:
        for place in (piece.first.place, *piece.halts, piece.second.place):
            if way.covers(place.km):
                yield from ((place.km, f"At {place.name}: {each}") for each in place.instructions)
        low, high = Stretch.over(*map(piece.km_of, piece.ends))
        if way.overlaps(Stretch(low, high)):
            yield from (((low + high) / 2, each) for each in piece.detail.instructions)
