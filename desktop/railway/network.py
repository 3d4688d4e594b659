"""A railway: its lines, and the sections that are in use on them."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from msgspec import field
from msgspec.structs import asdict, force_setattr, replace

from desktop.railway.line import Line, Place, Value
from desktop.railway.section import Section, joined, sections_of
from desktop.railway.zones import properly_spelt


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
        """Those in use, in the order of the lines. `layout` knows the others too."""
        sections: dict[str, Section] = {}
        lines_before: Counter[str] = Counter()
        for line in self.shown_lines.values():
            sections |= {section.id: section for section in sections_of(line, lines_before)}
            lines_before.update(place.id for place in line.places)
        return sections

    @cached_property
    def names(self) -> dict[str, str]:
        """The name of every place and site, by id."""
        sites = {s.id: s.label for section in self.sections.values() for s in section.sites}
        return sites | {p.id: p.name for line in self.shown_lines.values() for p in line.places}

    @cached_property
    def sections_at(self) -> dict[str, list[Section]]:
        """The sections that a train can enter from each place, siding or closed station."""
        found: dict[str, list[Section]] = {}
        for section in self.sections.values():
            for stop in section.stops:
                found.setdefault(stop, []).append(section)
        return found

    def layout(self, section_id: str) -> Section | None:
        """Any section that there could be, whether or not it is in use."""
        return self.sections.get(section_id) or self.all_open._could_be(section_id)

    def in_use_on(self, layout: Section) -> list[Section]:
        """The sections that are now worked over its track."""
        if layout.id in self.sections:
            return [self.sections[layout.id]]
        return [each for each in self.sections_along(layout.line) if each.shares_track(layout)]

    def sections_along(self, line: str) -> list[Section]:
        return [self.sections[each] for each in self.line(line).section_ids]

    def around(self, section_ids: Iterable[str]) -> list[str]:
        """The sections, and every other that meets one of them."""
        found = dict.fromkeys(section_ids)
        ends = [end for each in map(self.layout, found) if each for end in each.ends]
        return list(found | {each.id: None for end in ends for each in self.sections_at[end]})

    def may_close(self, place: str) -> bool:
        """L1: only two sections meet there, both of one line whose book allows it."""
        meeting = [each for each in self.all_open.sections_at.get(place, ()) if place in each.ends]
        return (
            len(meeting) == 2
            and meeting[0].line == meeting[1].line
            and meeting[0].book.closes_stations
            and not meeting[0].end(place).place.always_open
        )

    @property
    def closed(self) -> frozenset[str]:
        return frozenset()

    @property
    def all_open(self) -> "Network":
        """As its file has it. Only this is ever stored, edited or laid out."""
        return self

    def with_closed(self, stations: Iterable[str]) -> "Network":
        """With these closed, and no others."""
        whole, closed = self.all_open, frozenset(stations)
        if not closed:
            return whole
        if closed not in whole._closures:
            whole._closures[closed] = _PartlyClosed(**asdict(whole), whole=whole, stations=closed)
        return whole._closures[closed]

    @cached_property
    def _closures(self) -> dict[frozenset[str], "Network"]:
        return {}

    def _could_be(self, section_id: str) -> Section | None:
        if section_id in self.sections:
            return self.sections[section_id]
        # A place's id may have a hyphen in it.
        for index in (index for index, letter in enumerate(section_id) if letter == "-"):
            first, last = section_id[:index], section_id[index + 1 :]
            for start in self.sections_at.get(first, ()):
                parts = [start] if start.ends[0] == first else []
                while parts and (end := parts[-1].ends[1]) != last and self.may_close(end):
                    parts.append(self.sections_at[end][1])
                if parts and parts[-1].ends[1] == last:
                    return joined(parts)
        return None

    def line(self, name: str) -> Line:
        return self.shown_lines[name]

    def roads_at(self, place: str) -> int:
        """Lines that meet there may not agree, and then the most is believed."""
        ends = (each.end(place) for each in self.all_open.sections_at[place] if place in each.ends)
        return max((end.place.roads for end in ends), default=1)

    def name_of(self, point: str) -> str:
        return self.names.get(point, point)


class _PartlyClosed(Network, frozen=True, kw_only=True):
    """The railway as it is worked while some of its stations are closed."""

    whole: Network
    stations: frozenset[str]

    @property
    def closed(self) -> frozenset[str]:
        return self.stations

    @property
    def all_open(self) -> Network:
        return self.whole

    @cached_property
    def sections(self) -> dict[str, Section]:
        runs: list[list[Section]] = []
        for section in self.whole.sections.values():
            if section.ends[0] not in self.stations:
                runs.append([])
            runs[-1].append(section)
        return {each.id: each for each in map(joined, runs)}

    def sections_along(self, line: str) -> list[Section]:
        return [each for each in self.sections.values() if each.line == line]
