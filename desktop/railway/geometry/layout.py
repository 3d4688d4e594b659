"""Laying a network out as one drawing, whose shape depends on nothing but the network."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from desktop.railway.geometry.links import Route, Routing
from desktop.railway.geometry.rows import Sheet
from desktop.railway.geometry.runs import Run, whole_line
from desktop.railway.geometry.schematic import Heading, Link, OpenEnd, Schematic, Span, Station
from desktop.railway.geometry.sizes import ABOVE, BEND, READABLE, ROW, THROAT, Footprint, footprint
from desktop.railway.line import Line
from desktop.railway.network import Network

_ASPECT, _LOWEST_ASPECT = 1.9, 2.4
_MOST_AIR = 100.0
_ROWS = (1800.0, 1380.0, 1100.0)
"""The lengths of row that are tried. Only a large network has longer ones."""
_SMALL_SCREEN = (974, 490)
"""What a 1366x768 window has for the diagram."""
_NARROWEST = 640.0
_MOST_STRETCH = 2.0
_GAP, _MARGIN = 24.0, 4.0
_ROOM_FOR_A_HEADING = 300.0


class _Railway(NamedTuple):
    """Lines that are all connected."""

    sheet: Sheet
    routing: Routing

    @property
    def width(self) -> float:
        return self.routing.right - self.routing.left


def lay_out(network: Network, lines: Sequence[str] | None = None, widest: float = 0) -> Schematic:
    """A line is wrapped before it is let shrink. `widest` is for paper, which cannot be zoomed."""
    wanted = [each for each in network.shown_lines.values() if lines is None or each.name in lines]
    places = {place.id: place for line in wanted for place in line.stations}
    footprints = {key: footprint(network, place) for key, place in places.items()}
    groups = list(_connected(wanted))
    length = sum(whole_line(each, network.sections, footprints, {}).width for each in wanted)
    ideal = sqrt(length * ROW * _ASPECT)
    drawn = partial(_drawn, network, groups, footprints, ideal)
    if widest:
        return drawn(widest)
    drawings = {}
    for row in [ideal] if ideal > _ROWS[0] else _ROWS:
        drawings[row] = drawn(row)
        if _scale_on_a_small_screen(drawings[row]) >= READABLE:
            break
    row = max(drawings, key=lambda each: _scale_on_a_small_screen(drawings[each]))
    air = _air_to_spare(drawings[row])
    return drawn(row, air) if air else drawings[row]


def _air_to_spare(schematic: Schematic) -> float:
    """A long, low railway cannot be drawn any larger, so its rows are set further apart."""
    gaps = len(schematic.row_tops) - 1
    spare = schematic.width / _LOWEST_ASPECT - schematic.height
    return min(spare / gaps, _MOST_AIR) if gaps and spare > 0 else 0


def _scale_on_a_small_screen(schematic: Schematic) -> float:
    return min(_SMALL_SCREEN[0] / schematic.width, _SMALL_SCREEN[1] / schematic.height)


def _drawn(
    network: Network,
    groups: list[list[Line]],
    footprints: Mapping[str, Footprint],
    ideal: float,
    widest: float,
    air: float = 0,
) -> Schematic:
    railways = [_railway(network, group, footprints, widest, air) for group in groups]
    width = max(
        min(ideal, widest) if len(railways) > 1 else 0, _NARROWEST, *(r.width for r in railways)
    )
    schematic = Schematic(width + 2 * _MARGIN, _MARGIN)
    for shelf in _shelves(railways, width):
        room = width - _GAP * (len(shelf) - 1)
        stretch, left = min(room / sum(each.width for each in shelf), _MOST_STRETCH), _MARGIN
        for railway in shelf:
            _draw(schematic, railway, left, stretch)
            left += railway.width * stretch + _GAP
        schematic.row_tops += [schematic.height + top for top in shelf[0].routing.tops]
        schematic.height += max(each.routing.height for each in shelf)
    schematic.height += _MARGIN - air
    return schematic


def _connected(lines: list[Line]) -> Iterator[list[Line]]:
    """Each group of lines that meet, with its trunk first: the first that is not a branch."""
    through: dict[str, list[int]] = {}
    for index, line in enumerate(lines):
        for place in line.stations:
            through.setdefault(place.id, []).append(index)
    inner = {place.id for line in lines for place in line.stations[1:-1]}

    def is_branch(index: int) -> tuple[bool, bool, int]:
        line = lines[index]
        return bool(line.side), not inner.isdisjoint((line.places[0].id, line.places[-1].id)), index

    seen: set[int] = set()
    for first in (index for index in range(len(lines)) if index not in seen):
        group = [first]
        seen.add(first)
        for index in group:
            met = {n for place in lines[index].stations for n in through.pop(place.id, ())} - seen
            group += met
            seen |= met
        yield [lines[index] for index in sorted(group, key=is_branch)]


def _railway(
    network: Network,
    lines: list[Line],
    footprints: Mapping[str, Footprint],
    widest: float,
    air: float,
) -> _Railway:
    def sheet_with(longer: Mapping[str, float]) -> Sheet:
        return Sheet(
            [whole_line(each, network.sections, footprints, longer) for each in lines], widest
        )

    sheet = sheet_with({})
    if sheet.too_short:
        sheet = sheet_with(sheet.too_short)
    return _Railway(sheet, Routing(sheet, air))


def _shelves(railways: list[_Railway], width: float) -> list[list[_Railway]]:
    """Separate railways of one row each may stand side by side."""
    shelves: list[list[_Railway]] = []
    for railway in railways:
        together = [*shelves[-1], railway] if shelves else []
        fits = sum(each.width + _GAP for each in together) - _GAP <= width
        if together and fits and all(len(each.sheet.rows) == 1 for each in together):
            shelves[-1] = together
        else:
            shelves.append([railway])
    return shelves


def _draw(schematic: Schematic, railway: _Railway, left: float, stretch: float) -> None:
    routing, top = railway.routing, schematic.height

    def across(x: float) -> float:
        return left + (x - routing.left) * stretch

    arriving: dict[Run, list[Route]] = {}
    leaving: dict[Run, list[Route]] = {}
    for route in routing.routes:
        place, way = route.tie.exit
        points = [(across(x), top + y) for x, y in routing.points(route)]
        schematic.links.append(Link(place, points, route.wraps))
        if not route.straight_on:
            schematic.open_ends.append(
                OpenEnd(place, points[-1][0] - way * THROAT / 2, points[-1][1])
            )
        arriving.setdefault(route.tie.run, []).append(route)
        leaving.setdefault(route.tie.station.run, []).append(route)
    for index, (row, row_top) in enumerate(zip(railway.sheet.rows, routing.tops, strict=True)):
        y = top + row_top + ABOVE
        for run in row.runs:
            _draw_run(schematic, run, leaving.get(run, []), y, across)
            upward = [each for each in leaving.get(run, ()) if each.start == index]
            start, finish = map(across, _room_for_heading(run, upward))
            note = _note(run, arriving.get(run, []))
            schematic.headings.append(Heading(run.line, note, start, y - ABOVE + 9, finish - start))


def _draw_run(
    schematic: Schematic, run: Run, leaving: list[Route], y: float, across: Callable[[float], float]
) -> None:
    ahead: dict[str, dict[str, int]] = {}
    for route in leaving:
        if route.wraps or route.straight_on:
            station, way = route.tie.exit
            ahead.setdefault(station, {})[route.tie.run.sections[0 if way > 0 else -1].id] = way
    middles = {index: across(x) for index, x in run.stations()}
    edges = [[across(left), across(right)] for left, right in run.spans()]
    for index, x in middles.items():
        place, size = run.places[index], run.footprints[index]
        ends, ways = [x - size.body, x + size.body], ahead.get(place.id, {})
        for side, beside in enumerate((index - 1, index)):
            if 0 <= beside < len(edges):
                ways[run.sections[beside].id] = 2 * side - 1
                # Stretching lengthens a junction's throat, but otherwise only its sections.
                if size.edge == size.body:
                    edges[beside][1 - side] = ends[side]
                ends[side] = edges[beside][1 - side]
        schematic.stations.append(Station(place, run.line, size, x, y, ends[0], ends[1], ways))
    for index, (section, (left, right)) in enumerate(zip(run.sections, edges, strict=True)):
        near, far = (each.reach - each.edge for each in run.footprints[index : index + 2])
        way = 1 if section.ends[0] == run.places[index].id else -1
        schematic.spans[section.id] = Span(
            section, left, right, y, (left + near + right - far) / 2, way
        )


def _room_for_heading(run: Run, upward: list[Route]) -> tuple[float, float]:
    """The first stretch that no link goes up through, or else the longest."""
    start = run.left + THROAT if run.open_left else run.left
    finish = run.right - THROAT if run.open_right else run.right
    links = sorted({each.drops[0] for each in upward})
    rooms = [
        (left + (BEND / 2 if left != start else 0), right - (BEND / 2 if right != finish else 0))
        for left, right in pairwise([start, *links, finish])
    ]
    return max(rooms, key=lambda room: min(room[1] - room[0], _ROOM_FOR_A_HEADING))


def _note(run: Run, arriving: list[Route]) -> str:
    def said(route: Route) -> str:
        place = run.places[0 if route.tie.exit[1] > 0 else -1]
        word = "continued from" if route.wraps else "from" if route.tie.exit[1] > 0 else "to"
        return f"{word} {place.name}"

    plain = (r.straight_on or (r.forks and r.start == r.finish and not r.wraps) for r in arriving)
    return " ".join(said(route) for route, seen in zip(arriving, plain, strict=True) if not seen)
