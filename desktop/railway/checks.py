"""Everything that can be wrong with a network, each with the field that it is about."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from desktop.files.reading import did_you_mean
from desktop.railway.line import FEATURES, LevelCrossing, Line, PostSite, SectionDetail, Site
from desktop.railway.measure import Measure
from desktop.railway.network import Network
from desktop.railway.zones import is_a_zone, properly_spelt, zone_names

MOST_SECTIONS = 5000
MOST_SITES_IN_A_SECTION = 50
MOST_ROADS = 12
MOST_INSTRUCTIONS = 10
LONGEST_NAME = 200
LARGEST_LOGO = 500_000
FURTHEST_KM = 100_000
FASTEST_LINE = 400

Path = tuple[str | int, ...]
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f]")


class Problem(NamedTuple):
    path: Path
    """Keys and indexes down to the field, as `("line", 0, "places", 2, "km")`."""
    cause: str

    @property
    def where(self) -> str:
        steps = (f" {step + 1}" if isinstance(step, int) else f", {step}" for step in self.path)
        return "".join(steps).removeprefix(", ")


def problems(network: Network) -> Iterator[Problem]:
    count = sum(max(0, len(line.stations) - 1) for line in network.lines)
    if count > MOST_SECTIONS:
        yield Problem((), f"has {count:,} sections; the limit is {MOST_SECTIONS:,}")
        return
    yield from _text(("name",), network.name)
    yield from _text(("operator",), network.operator, needed=False)
    if cause := timezone_problem(network.timezone):
        yield Problem(("timezone",), cause)
    if network.logo and (cause := logo_problem(network.logo)):
        yield Problem(("logo",), cause)
    if not network.lines:
        yield Problem(("line",), "there must be at least one line")
    names = {place.id: place.name for line in network.lines[::-1] for place in line.places[::-1]}
    seen = _Seen(names, set(), {}, set(), {})
    for index, line in enumerate(network.lines):
        yield from _line(("line", index), line, seen)


def timezone_problem(name: str) -> str:
    if is_a_zone(properly_spelt(name)):
        return ""
    return f'unknown time zone "{name}"{did_you_mean(name, zone_names())}'


def logo_problem(logo: bytes) -> str:
    if len(logo) > LARGEST_LOGO:
        return f"is larger than the limit of {LARGEST_LOGO // 1000} kB"
    return "" if logo.startswith((b"\x89PNG", b"\xff\xd8")) else "is not a PNG or JPEG picture"


class _Seen(NamedTuple):
    places: dict[str, str]
    lines: set[str]
    sections: dict[str, str]
    sites: set[str]
    halts: dict[str, bool]


def _text(path: Path, text: str, *, needed: bool = True) -> Iterator[Problem]:
    if needed and not text.strip():
        yield Problem(path, "is empty")
    elif len(text) > LONGEST_NAME:
        yield Problem(path, f"is longer than the limit of {LONGEST_NAME} characters")
    elif _CONTROL_CHARACTER.search(text):
        yield Problem(path, "has a line break or control character in it")


def _instructions(path: Path, instructions: tuple[str, ...]) -> Iterator[Problem]:
    if len(instructions) > MOST_INSTRUCTIONS:
        yield Problem(path, f"there are more than the limit of {MOST_INSTRUCTIONS}")
    for text in instructions[:MOST_INSTRUCTIONS]:
        yield from _text(path, text)


def _is_distance(km: float) -> bool:
    return math.isfinite(km) and abs(km) <= FURTHEST_KM


def _line(path: Path, line: Line, seen: _Seen) -> Iterator[Problem]:
    yield from _text((*path, "name"), line.name)
    if line.name in seen.lines:
        yield Problem((*path, "name"), f'there is already a line called "{line.name}"')
    seen.lines.add(line.name)
    for side, direction in enumerate(line.directions):
        yield from _text((*path, "directions", side), direction)
    if len(line.places) < 2:
        yield Problem((*path, "places"), "a line needs at least two places")
    if not 0 <= line.speed <= FASTEST_LINE:
        yield Problem((*path, "speed"), f"must be a speed, of {FASTEST_LINE} km/h at most")
    if line.stationmasters and not line.book.may_have_stationmasters:
        cause = f"{line.book.words.book} is not worked by stationmasters"
        yield Problem((*path, "stationmasters"), cause)
    yield from _places((*path, "places"), line, seen)
    yield from _drawing(path, line)
    yield from _distances((*path, "places"), line)
    spans = {frozenset((a.id, b.id)): (a.km, b.km) for a, b in pairwise(line.stations)}
    detailed: set[frozenset[str]] = set()
    for index, detail in enumerate(line.details):
        here, ends = (*path, "section", index), frozenset(detail.ends)
        if ends not in spans:
            yield Problem((*here, "ends"), _not_neighbours(line, detail))
        elif ends in detailed:
            yield Problem((*here, "ends"), "this section has been described already")
        else:
            yield from _detail(here, detail, spans[ends], seen, line.measure)
        detailed.add(ends)


def _places(path: Path, line: Line, seen: _Seen) -> Iterator[Problem]:
    on_line: set[str] = set()
    for index, place in enumerate(line.places):
        for field in ("id", "name", "contact", "phone"):
            needed = field in ("id", "name")
            yield from _text((*path, index, field), getattr(place, field), needed=needed)
        yield from _instructions((*path, index, "instructions"), place.instructions)
        if place.id in on_line:
            cause = f'the id "{place.id}" is repeated on this line'
            if place.id == line.places[0].id and index == len(line.places) - 1:
                cause += f"; {_closing_a_ring(line)}"
            yield Problem((*path, index, "id"), cause)
        elif seen.places[place.id] != place.name:
            cause = f'the id "{place.id}" is also on another line, as "{seen.places[place.id]}"'
            yield Problem((*path, index, "name"), cause)
        on_line.add(place.id)
        if not 1 <= place.roads <= MOST_ROADS:
            yield Problem((*path, index, "roads"), f"must be from 1 to {MOST_ROADS}")
        if place.halt and index in (0, len(line.places) - 1):
            yield Problem(
                (*path, index, "halt"), f"a line cannot end at a halt, as at {place.name}"
            )
        elif place.id in seen.halts and (place.halt or seen.halts[place.id]):
            yield Problem((*path, index, "halt"), f"{place.name} is a junction, so it is no halt")
        seen.halts[place.id] = place.halt
    for first, second in pairwise(line.stations):
        names = (f"{first.id}-{second.id}", f"{second.id}-{first.id}")
        if other := next((seen.sections[name] for name in names if name in seen.sections), None):
            advice = (
                f"if it is the same track, begin this line at {second.name}; if it is a second "
                "route, give it a station between the two, since a section is named by its ends"
            )
            cause = f'section {names[0]} is already on "{other}"; {advice}'
            yield Problem((*path, line.places.index(second), "id"), cause)
        seen.sections[names[0]] = line.name


def _closing_a_ring(line: Line) -> str:
    last, first = line.places[-2].name, line.places[0].name
    return f"for a ring, end this line at {last}, and add a second line from {last} to {first}"


def _drawing(path: Path, line: Line) -> Iterator[Problem]:
    inner = [place.id for place in line.stations[1:-1]]
    for index, place in enumerate(line.breaks):
        if place not in inner:
            hint = did_you_mean(place, inner)
            cause = f'"{place}" is not a station part-way along this line{hint}'
            yield Problem((*path, "breaks", index), cause)


def _distances(path: Path, line: Line) -> Iterator[Problem]:
    kms = [place.km for place in line.places]
    if bad := [index for index, km in enumerate(kms) if not _is_distance(km)]:
        yield from (Problem((*path, index, "km"), "is not a distance") for index in bad)
        return
    steps = [after - before for before, after in pairwise(kms)]
    # Most of the line sets its direction, so that the one stray figure gets the blame.
    lead = sum(1 if step > 0 else -1 for step in steps if step) or (steps[0] if steps else 0)
    for index, step in enumerate(steps, 1):
        before = f"{line.places[index - 1].name} at {line.measure.distance(kms[index - 1])}"
        if step == 0:
            yield Problem((*path, index, "km"), f"is the same distance as {before}")
        elif (step > 0) != (lead > 0):
            way = "rises" if lead > 0 else "falls"
            here = line.measure.distance(kms[index])
            cause = f"{here} is out of order after {before}, on a line that {way}"
            if (
                index + 1 < len(kms)
                and (steps[index] > 0) == (lead > 0)
                and (kms[index + 1] < kms[index - 1]) == (lead > 0)
            ):
                place = line.places[index - 1].name
                cause += f"; if distances start again at {place}, begin a new line there"
            yield Problem((*path, index, "km"), cause)


def _not_neighbours(line: Line, detail: SectionDetail) -> str:
    ids = [place.id for place in line.places]
    for end in detail.ends:
        if end not in ids:
            return f'unknown id "{end}"{did_you_mean(end, ids)}'
    for halt in (place for place in line.places if place.halt and place.id in detail.ends):
        return f"{halt.name} is a halt, and a halt ends no section"
    return f"{detail.ends[0]} and {detail.ends[1]} are not neighbours on this line"


def _detail(
    path: Path, detail: SectionDetail, span: tuple[float, float], seen: _Seen, measure: Measure
) -> Iterator[Problem]:
    for field in ("signals", "markings"):
        for side, text in enumerate(getattr(detail, field)):
            yield from _text((*path, field, side), text, needed=False)
    yield from _text((*path, "staff", "inscription"), detail.staff.inscription, needed=False)
    yield from _instructions((*path, "instructions"), detail.instructions)
    yield from _an_end((*path, "cabinet"), detail.cabinet, detail)
    if not 0 <= detail.road_minutes <= 1440:
        yield Problem((*path, "road_minutes"), "must be from 0 to 1,440")
    if sum(len(getattr(detail, kind)) for kind in FEATURES) > MOST_SITES_IN_A_SECTION:
        yield Problem(path, f"has more than the limit of {MOST_SITES_IN_A_SECTION} sites")
        return
    low, high = sorted(span)
    taken: set[float] = set()
    for kind in FEATURES:
        features: tuple[Site | LevelCrossing, ...] = getattr(detail, kind)
        for index, feature in enumerate(features):
            here = (*path, kind, index)
            yield from _text((*here, "name"), feature.name, needed=kind == "level_crossings")
            if not _is_distance(feature.km):
                yield Problem((*here, "km"), "is not a distance")
            elif not low < feature.km < high:
                limits = f"{measure.figure(low)} and {measure.distance(high)}"
                cause = f"{measure.distance(feature.km)} is not between the ends, {limits}"
                yield Problem((*here, "km"), cause)
            if isinstance(feature, Site):
                yield from _site(here, feature, taken, seen, measure)
            if isinstance(feature, PostSite):
                yield from _an_end((*here, "signals_from"), feature.signals_from, detail)


def _site(
    path: Path, site: Site, taken: set[float], seen: _Seen, measure: Measure
) -> Iterator[Problem]:
    yield from _text((*path, "id"), site.id)
    if site.id in seen.sites or site.id in seen.places:
        yield Problem((*path, "id"), f'the id "{site.id}" is already in use')
    if site.km in taken:
        yield Problem((*path, "km"), f"another site is already at {measure.distance(site.km)}")
    seen.sites.add(site.id)
    taken.add(site.km)


def _an_end(path: Path, place: str, detail: SectionDetail) -> Iterator[Problem]:
    if place and place not in detail.ends:
        hint = did_you_mean(place, detail.ends)
        yield Problem(path, f'"{place}" is not an end of this section{hint}')
