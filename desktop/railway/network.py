"""A railway as its network file describes it, and the sections that follow from that."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import force_setattr, replace

from desktop.railway.books import PROFILES
from desktop.railway.measure import Measure
from desktop.railway.profile import Profile
from desktop.railway.zones import properly_spelt

Lock = Literal["cabinet", "post", "signal"]
Rulebook = Annotated[str, Meta(extra={"choices": PROFILES.keys()})]


_LONGEST_TAG = 4


class Value(Struct, frozen=True, omit_defaults=True):
    """A frozen value that is stored without its defaults, so a default must never change."""


class Place(Value, frozen=True):
    id: str
    name: str
    km: float
    contact: str = ""
    phone: str = ""
    halt: bool = False
    """Trains call here, but it ends no section."""
    roads: int = 2
    """How many trains it can hold."""


class Site(Value, frozen=True):
    """A point inside a section: an intermediate signal, a siding or a site for a block post."""

    id: str
    km: float
    name: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id


class PostSite(Site, frozen=True):
    signal_box: bool = False
    signals_from: str = ""
    """At a signal box, the end whose trains run in the right direction and so have signals."""


class LevelCrossing(Value, frozen=True):
    name: str
    km: float


class SectionDetail(Value, frozen=True):
    """A `[[line.section]]` table. Every pair is in the order of `ends`."""

    ends: tuple[str, str]
    signals: tuple[str, str] = ("", "")
    locks: tuple[Lock, Lock] = ("cabinet", "cabinet")
    markings: tuple[str, str] = ("", "")
    cabinet: str = ""
    permissive: bool = False
    block_posts: tuple[PostSite, ...] = ()
    intermediate_signals: tuple[Site, ...] = ()
    sidings: tuple[Site, ...] = ()
    level_crossings: tuple[LevelCrossing, ...] = ()
    tickets: bool = True
    road_minutes: int = 0
    """How long a token takes by road; 0 if that is not known."""


class Line(Value, frozen=True):
    name: str
    rulebook: Rulebook
    places: tuple[Place, ...]
    directions: tuple[str, str] = ("Down", "Up")
    """What travel in the order of `places`, and against it, is called."""
    details: tuple[SectionDetail, ...] = field(default=(), name="section")
    miles: bool = False
    flipped: bool = False
    """It is drawn with its first place on the right."""
    side: Literal["", "above", "below"] = ""
    """Where it is drawn from the line that it branches off."""
    breaks: tuple[str, ...] = ()
    """The places at which its drawing goes on to a new row."""
    speed: float = 0
    """The line speed, in km/h; 0 if that is not known."""

    def __post_init__(self) -> None:
        # A record of a line under a later version's book must be refused, not worked by another.
        if self.rulebook not in PROFILES:
            raise ValueError(f'unknown rule book "{self.rulebook}"')

    @property
    def book(self) -> Profile:
        return PROFILES[self.rulebook]

    @property
    def measure(self) -> Measure:
        return Measure.MILES if self.miles else Measure.METRIC

    @property
    def stations(self) -> list[Place]:
        """The places at which sections end."""
        return [place for place in self.places if not place.halt]

    @property
    def section_ids(self) -> list[str]:
        return [f"{first.id}-{second.id}" for first, second in pairwise(self.stations)]


class End(Value, frozen=True):
    """One end of a section, with its departure signal and the lock for its half."""

    place: Place
    signal: str
    lock: Lock
    marking: str
    direction: str
    """What a movement that enters here is called: Down, say."""


class Section(Value, frozen=True):
    """The single line between two neighbouring stations, with every default filled in."""

    id: str
    line: str
    book: Profile
    first: End
    second: End
    detail: SectionDetail
    halts: tuple[Place, ...]
    measure: Measure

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
        return self.ends + self.sidings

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
        return next(site.km for site in self.sites if site.id == point)

    def entry_end(self, origin: str, destination: str) -> str:
        """The end behind a train that runs from `origin` to `destination`."""
        start = self.first.place.km
        outward = abs(self.km_of(origin) - start) < abs(self.km_of(destination) - start)
        return self.ends[0] if outward else self.ends[1]

    def distance_of(self, point: str) -> str:
        return self.measure.distance(self.km_of(point))

    def same_track(self, other: "Section | None") -> bool:
        """How its distances are shown makes no difference to working it."""
        return other is not None and replace(other, measure=self.measure) == self

    def covers(self, km: float) -> bool:
        low, high = sorted((self.first.place.km, self.second.place.km))
        return low <= km <= high


class Network(Value, frozen=True, dict=True):
    name: str
    timezone: str
    lines: tuple[Line, ...] = field(name="line")
    operator: str = ""
    logo: bytes = b""
    """A PNG or JPEG for the head of each form; base64 in the file."""

    def __post_init__(self) -> None:
        force_setattr(self, "timezone", properly_spelt(self.timezone))

    @cached_property
    def shown_lines(self) -> dict[str, Line]:
        """By name. Two places with one name have their ids added, so that no form confuses them."""
        named = Counter(
            {p.id: p.name.casefold() for line in self.lines for p in line.places}.values()
        )

        def shown(place: Place) -> Place:
            return (
                replace(place, name=f"{place.name} ({place.id})")
                if named[place.name.casefold()] > 1
                else place
            )

        return {
            line.name: replace(line, places=tuple(map(shown, line.places))) for line in self.lines
        }

    @cached_property
    def sections(self) -> dict[str, Section]:
        sections: dict[str, Section] = {}
        lines_before: Counter[str] = Counter()
        for line in self.shown_lines.values():
            sections |= {section.id: section for section in _sections_of(line, lines_before)}
            lines_before.update(place.id for place in line.places)
        return sections

    @cached_property
    def names(self) -> dict[str, str]:
        """The name of every place and site, by id."""
        sites = {s.id: s.label for section in self.sections.values() for s in section.sites}
        return sites | {p.id: p.name for line in self.shown_lines.values() for p in line.places}

    @cached_property
    def sections_at(self) -> dict[str, list[Section]]:
        """The sections that a train can enter from each place or siding."""
        found: dict[str, list[Section]] = {}
        for section in self.sections.values():
            for stop in section.stops:
                found.setdefault(stop, []).append(section)
        return found

    def around(self, section_ids: Iterable[str]) -> list[str]:
        """The sections, and every other that meets one of them."""
        found = dict.fromkeys(section_ids)
        ends = [end for each in found if each in self.sections for end in self.sections[each].ends]
        return list(found | {each.id: None for end in ends for each in self.sections_at[end]})

    def line(self, name: str) -> Line:
        return self.shown_lines[name]

    def roads_at(self, place: str) -> int:
        """Lines that meet there may not agree, and then the most is believed."""
        ends = (each.end(place) for each in self.sections_at[place] if place in each.ends)
        return max((end.place.roads for end in ends), default=1)

    def name_of(self, point: str) -> str:
        return self.names.get(point, point)


_PAIRS = ("ends", "signals", "locks", "markings")


def _sections_of(line: Line, lines_before: Counter[str]) -> list[Section]:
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
