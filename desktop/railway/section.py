"""The sections that follow from a line, and the long ones that closing a station makes."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from desktop.railway.line import (
    FEATURES,
    LevelCrossing,
    Line,
    Lock,
    Place,
    PostSite,
    SectionDetail,
    Site,
    Staff,
    Value,
)
from desktop.railway.measure import Measure
from desktop.railway.profile import Profile

_LONGEST_TAG = 4


class End(Value, frozen=True):
    """One end of a section, with its departure signal and the lock for its half."""

    place: Place
    signal: str
    lock: Lock
    marking: str
    direction: str
    """What a movement that enters here is called: Down, say."""


class Section(Value, frozen=True):
    """The single line between two open stations, with every default filled in."""

    id: str
    line: str
    book: Profile
    first: End
    second: End
    detail: SectionDetail
    halts: tuple[Place, ...]
    measure: Measure
    parts: tuple["Section", ...] = ()
    """Of a long section: those that it is made of, in the line's order."""

    @property
    def pieces(self) -> tuple["Section", ...]:
        """Its track, as the sections that there are when every station is open."""
        return self.parts or (self,)

    @property
    def closed_places(self) -> tuple[Place, ...]:
        return tuple(each.first.place for each in self.parts[1:])

    @property
    def closed(self) -> tuple[str, ...]:
        """The closed stations in it."""
        return tuple(place.id for place in self.closed_places) if self.parts else ()

    @property
    def staffs(self) -> list[Staff]:
        """Those that are bound together as its one staff."""
        return [
            replace(each.detail.staff, inscription=each.detail.staff.inscription or each.title)
            for each in self.pieces
        ]

    @property
    def ends(self) -> tuple[str, str]:
        return self.first.place.id, self.second.place.id

    @property
    def title(self) -> str:
        return f"{self.first.place.name} – {self.second.place.name}"

    @property
    def cabinet(self) -> str:
        """The end that has the only cabinet, or where a staff that has none starts."""
        return self.detail.cabinet or self.first.place.id

    @property
    def sidings(self) -> tuple[str, ...]:
        return tuple(siding.id for siding in self.detail.sidings)

    @property
    def stops(self) -> tuple[str, ...]:
        """Everywhere that a train can stand or a token can lie."""
        return self.ends + self.sidings + self.closed

    @property
    def sites(self) -> tuple[Site, ...]:
        return self.detail.block_posts + self.detail.intermediate_signals + self.detail.sidings

    def end(self, place: str) -> End:
        return self.first if place == self.first.place.id else self.second

    def tag(self, place: str) -> str:
        """A few letters that tell one end from the other, where there is no room for a name."""
        if all(len(end) <= _LONGEST_TAG for end in self.ends):
            return place
        tags = [
            "".join(filter(str.isalnum, self.end(end).place.name))[:3].upper() for end in self.ends
        ]
        side = self.ends.index(place)
        return tags[side] if tags[0] != tags[1] else f"{tags[side][:2]}{side + 1}"

    def other_end(self, place: str) -> str:
        return self.second.place.id if place == self.first.place.id else self.first.place.id

    def post_site(self, site: str) -> PostSite | None:
        return next((each for each in self.detail.block_posts if each.id == site), None)

    def crossing(self, name: str) -> LevelCrossing | None:
        crossings = self.detail.level_crossings
        return next((each for each in crossings if each.name.casefold() == name.casefold()), None)

    def km_of(self, point: str) -> float:
        if point in self.ends:
            return self.end(point).place.km
        inside: tuple[Site | Place, ...] = (*self.sites, *self.closed_places)
        return next(each.km for each in inside if each.id == point)

    def entry_end(self, origin: str, destination: str) -> str:
        """The end behind a train that runs from `origin` to `destination`."""
        start = self.first.place.km
        outward = abs(self.km_of(origin) - start) < abs(self.km_of(destination) - start)
        return self.ends[0] if outward else self.ends[1]

    def distance_of(self, point: str) -> str:
        return self.measure.distance(self.km_of(point))

    def same_track(self, other: "Section | None") -> bool:
        """How it is shown and described makes no difference to working it."""
        return other is not None and (other == self or _bare(other) == _bare(self))

    def shares_track(self, other: "Section") -> bool:
        return not {each.id for each in self.pieces}.isdisjoint(each.id for each in other.pieces)

    def covers(self, km: float) -> bool:
        low, high = sorted((self.first.place.km, self.second.place.km))
        return low <= km <= high


def joined(parts: Sequence[Section]) -> Section:
    """Neighbouring sections of one line as one, with the stations between them closed."""
    first, last = parts[0], parts[-1]
    if first is last:
        return first
    details, ends = [each.detail for each in parts], (first.ends[0], last.ends[1])
    minutes = [each.road_minutes for each in details]
    detail = replace(
        SectionDetail(ends),
        tickets=all(each.tickets for each in details),
        road_minutes=sum(minutes) if all(minutes) else 0,
        **{kind: tuple(f for each in details for f in getattr(each, kind)) for kind in FEATURES},
    )
    halts = tuple(halt for each in parts for halt in each.halts)
    return replace(
        first, id="-".join(ends), second=last.second, detail=detail, halts=halts, parts=tuple(parts)
    )


def _bare(section: Section) -> Section:
    def place(each: Place) -> Place:
        return replace(each, instructions=(), always_open=False)

    return replace(
        section,
        first=replace(section.first, place=place(section.first.place)),
        second=replace(section.second, place=place(section.second.place)),
        detail=replace(section.detail, staff=Staff(), instructions=()),
        halts=tuple(map(place, section.halts)),
        measure=Measure.METRIC,
        parts=tuple(map(_bare, section.parts)),
    )


_PAIRS = ("ends", "signals", "locks", "markings")


def sections_of(line: Line, lines_before: Counter[str]) -> list[Section]:
    details = {frozenset(detail.ends): detail for detail in line.details}
    sections = []
    stations = (index for index, place in enumerate(line.places) if not place.halt)
    for section_id, (start, finish) in zip(line.section_ids, pairwise(stations), strict=True):
        first, *halts, second = line.places[start : finish + 1]
        ends = (first.id, second.id)
        detail = details.get(frozenset(ends)) or SectionDetail(ends)
        if detail.ends != ends:
            pairs = {name: getattr(detail, name)[::-1] for name in _PAIRS}
            detail = replace(detail, **pairs)
        near = _end(line, detail, first, second, 0, lines_before[first.id])
        far = _end(line, detail, second, first, 1, lines_before[second.id])
        sections.append(
            Section(section_id, line.name, line.book, near, far, detail, tuple(halts), line.measure)
        )
    return sections


def _end(
    line: Line, detail: SectionDetail, place: Place, facing: Place, side: int, rank: int
) -> End:
    """`rank` counts earlier lines through the place, so that a junction's signals differ."""
    signal = detail.signals[side] or f"{place.id} {2 * rank + side + 1}"
    engraving = line.book.marking.format(place=place.name, facing=facing.name, signal=signal)
    marking = detail.markings[side] or engraving
    return End(place, signal, detail.locks[side], marking, line.directions[side])
