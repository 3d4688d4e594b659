"""A network being edited, with undo. It may be wrong for a while; `problems` says how."""

from itertools import count, pairwise
from typing import Any

from msgspec.structs import replace

from desktop.railway.checks import Path, Problem, problems
from desktop.railway.distance import UnclearDistance, says_miles
from desktop.railway.importing.importer import fresh_id
from desktop.railway.line import FEATURES, LevelCrossing, Line, Place, PostSite, SectionDetail, Site
from desktop.railway.measure import Measure
from desktop.railway.network import Network
from desktop.railway.reshaping import (
    everywhere,
    part_at,
    renumbered,
    spelled_out,
    with_branches_turned,
    with_part,
    with_places,
)

_NEW_SECTION = {Measure.METRIC: "10", Measure.MILES: "2"}
_UNNAMED = ("First place", "Second place", "New place")


class NetworkDraft:
    """Every section has its own detail, in the line's order, so a path to one never moves."""

    def __init__(self, network: Network) -> None:
        self.working = spelled_out(network.all_open)
        self._undo: list[Network] = []
        self._redo: list[Network] = []
        self._typing_in: Path | None = None
        self._saved = self.working
        self._made_up: set[str] = set()
        """Ids of new places that nobody has typed or saved. Each follows its place's name."""

    @property
    def network(self) -> Network:
        """As it would be saved: without the details that say nothing."""
        lines = (
            replace(line, details=tuple(d for d in line.details if d != SectionDetail(d.ends)))
            for line in self.working.lines
        )
        return replace(self.working, lines=tuple(lines))

    @property
    def problems(self) -> list[Problem]:
        return list(problems(self.working))

    @property
    def unsaved(self) -> bool:
        return self.working != self._saved

    def in_words(self, problem: Problem) -> str:
        """With names in place of the numbers that a file's reader would give."""
        names = []
        for length, step in enumerate(problem.path, 1):
            part = self.get(problem.path[:length])
            if isinstance(part, SectionDetail):
                names.append("section " + "-".join(part.ends))
            elif isinstance(step, int) and not isinstance(part, str):
                names.append(part.name or getattr(part, "id", "") or f"number {step + 1}")
        field = next((str(step) for step in problem.path[::-1] if isinstance(step, str)), "network")
        return f"{', '.join([*names, 'distance' if field == 'km' else field])}: {problem.cause}."

    def mark_saved(self) -> None:
        self._saved, self._made_up = self.working, set()

    def get(self, path: Path) -> Any:
        return part_at(self.working, path)

    def put(self, path: Path, value: object) -> None:
        """A run of changes to one field is undone as one."""
        network = with_part(self.working, path, value)
        match path:
            case ("line", int(line), "places", int(index), "id"):
                network = _renumbered(network, line, index)
                self._made_up.discard(str(value))
            case ("line", int(line), "flipped") if value != self.get(path):
                network = with_branches_turned(network, line)
            case ("line", int(line), "places", int(index), "name"):
                place = self.get(path[:-1])
                network = everywhere(network, place, name=value)
                if place.id in self._made_up:
                    named = self._make_up_id(str(value), self._ids() - {place.id})
                    network = with_part(network, (*path[:-1], "id"), named)
                    network = _renumbered(network, line, index)
        self._change(network, typing_in=path)

    def put_distance(self, path: Path, text: str) -> None:
        """A mileage puts its line in miles. What is no distance is left for the checks to name."""
        line: Line = self.get(path[:2])
        line = replace(line, miles=line.miles or says_miles(text))
        try:
            km = line.measure.read_distance(text)
        except UnclearDistance:
            km = float("nan")
        self._change(with_part(with_part(self.working, path[:2], line), path, km), typing_in=path)

    def put_speed(self, path: Path, text: str) -> None:
        line: Line = self.get(path[:2])
        try:
            self.put(path, line.measure.read_speed(text) if text.strip() else 0)
        except ValueError:
            self.put(path, float("nan"))

    def put_minutes(self, path: Path, text: str) -> None:
        """What is no number is left for the checks to name."""
        figure = text.strip() or "0"
        self.put(path, int(figure) if figure.isdecimal() and len(figure) < 9 else -1)

    def put_instructions(self, path: Path, text: str) -> None:
        self.put(path, tuple(filter(None, map(str.strip, text.split(";")))))

    def namesake(self, line: int) -> tuple[int, Place] | None:
        """A place on the line that has the name of one on another, and yet is not that place."""
        own = self.working.lines[line].places
        others = {
            place.name.casefold(): place
            for place in (place for each in self.working.lines for place in each.places)
            if place.name not in _UNNAMED and all(place.id != each.id for each in own)
        }
        found = ((index, others.get(place.name.casefold())) for index, place in enumerate(own))
        return next(((index, other) for index, other in found if other), None)

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def replace_with(self, network: Network) -> None:
        self._made_up.clear()
        self._change(spelled_out(network))

    def add_lines(self, lines: tuple[Line, ...]) -> None:
        """A line's name or a place's id that is already in use is changed."""
        names = {place.id: place.name for line in self.working.lines for place in line.places}
        used = {line.name for line in self.working.lines}
        renamed = (
            replace(line, name=f"{line.places[-1].name} line") if line.name in used else line
            for line in lines
        )
        added = replace(self.working, lines=tuple(renamed))
        places = {place.id: place for line in lines for place in line.places}
        taken = self._ids() | places.keys()
        for place in places.values():
            if names.get(place.id, place.name) != place.name:
                taken.add(unused := fresh_id(place.name, taken))
                added = everywhere(added, place, id=unused)
        self._change(replace(self.working, lines=self.working.lines + spelled_out(added).lines))

    def add_line(self, like: int) -> None:
        self._change(self._with_a_line_like(like))

    def add_branch(self, line: int, index: int) -> None:
        junction = self.working.lines[line].places[index]
        network = self._with_a_line_like(line)
        self._change(self._joined(network, len(network.lines) - 1, 0, junction))

    def start_afresh(self, name: str, timezone: str, rulebook: str, *, miles: bool) -> None:
        line = self._new_line(Line("Main line", rulebook, (), miles=miles), set())
        self._change(Network(name, timezone, (line,)))

    def add_place(self, line: int, after: int) -> None:
        """Half-way to the next place, or further on if there is none. Each end keeps its signal."""
        old = self.working.lines[line]
        here, step = old.places[after].km, old.measure.read_distance(_NEW_SECTION[old.measure])
        if after + 1 < len(old.places):
            km = (here + old.places[after + 1].km) / 2
        else:
            km = here + (step if here >= old.places[0].km else -step)
        place = Place(self._make_up_id("New", self._ids()), _UNNAMED[2], old.measure.rounded(km))
        places = (*old.places[: after + 1], place, *old.places[after + 1 :])
        self._change(with_part(self.working, ("line", line), with_places(old, places)))

    def remove_place(self, line: int, index: int) -> None:
        old = self.working.lines[line]
        if len(old.places) > 2:
            places = old.places[:index] + old.places[index + 1 :]
            self._change(with_part(self.working, ("line", line), with_places(old, places)))

    def set_roads(self, line: int, index: int, roads: int) -> None:
        """With none, it is a halt."""
        place = self.working.lines[line].places[index]
        changed = replace(place, halt=False, roads=roads) if roads else replace(place, halt=True)
        self._change(_remade(self.working, changed))

    def break_at(self, line: int, index: int, wanted: bool) -> None:
        old = self.working.lines[line]
        breaks = (
            place.id
            for at, place in enumerate(old.places)
            if (wanted if at == index else place.id in old.breaks)
        )
        self._change(with_part(self.working, ("line", line, "breaks"), tuple(breaks)))

    def make_junction(self, line: int, index: int, other: Place) -> None:
        self._change(self._joined(self.working, line, index, other))

    def add_feature(self, line: int, section: int, kind: str) -> None:
        path: Path = ("line", line, "section", section)
        first, second = self.working.lines[line].stations[section : section + 2]
        used = sorted(
            [first.km, second.km, *(f.km for k in FEATURES for f in self.get((*path, k)))]
        )
        widest = max(pairwise(used), key=lambda gap: gap[1] - gap[0])
        km = self.working.lines[line].measure.rounded(sum(widest) / 2)
        stem, taken = f"{kind[0].upper()}{abs(km):.0f}", self._ids()
        site = next(each for n in count() if (each := f"{stem}{f'-{n}' if n else ''}") not in taken)
        new = {
            "block_posts": PostSite(site, km),
            "level_crossings": LevelCrossing("New crossing", km),
        }
        features = (*self.get((*path, kind)), new.get(kind, Site(site, km)))
        self._change(with_part(self.working, (*path, kind), features))

    def remove(self, path: Path) -> None:
        """Take out a line or a feature."""
        kept = tuple(each for index, each in enumerate(self.get(path[:-1])) if index != path[-1])
        if kept or path[:-1] != ("line",):
            self._change(with_part(self.working, path[:-1], kept))

    def _new_line(self, blank: Line, taken: set[str]) -> Line:
        length = blank.measure.read_distance(_NEW_SECTION[blank.measure])
        first = Place(self._make_up_id("New", taken), _UNNAMED[0], 0.0)
        second = Place(self._make_up_id("New", taken | {first.id}), _UNNAMED[1], length)
        return with_places(blank, (first, second))

    def _with_a_line_like(self, like: int) -> Network:
        network = self.working
        names, model = {line.name for line in network.lines}, network.lines[like]
        name = next(each for n in count(len(names) + 1) if (each := f"Line {n}") not in names)
        line = self._new_line(Line(name, model.rulebook, (), miles=model.miles), self._ids())
        return replace(network, lines=(*network.lines, line))

    def _joined(self, network: Network, line: int, index: int, other: Place) -> Network:
        """A junction ends sections, so neither place can stay a halt."""
        self._made_up.discard(other.id)
        own = network.lines[line].places[index]
        for place in (own, other):
            network = _remade(network, replace(place, halt=False))
        junction = replace(other, km=own.km, halt=False)
        network = with_part(network, ("line", line, "places", index), junction)
        return _renumbered(network, line, index)

    def _make_up_id(self, name: str, taken: set[str]) -> str:
        self._made_up.add(made := fresh_id(name, taken))
        return made

    def _ids(self) -> set[str]:
        lines = self.working.lines
        sites = {
            f.id
            for line in lines
            for d in line.details
            for k in FEATURES[:3]
            for f in getattr(d, k)
        }
        return sites | {place.id for line in lines for place in line.places}

    def _change(self, network: Network, typing_in: Path | None = None) -> None:
        if network != self.working:
            if typing_in is None or typing_in != self._typing_in:
                self._undo.append(self.working)
            self.working, self._typing_in, self._redo = network, typing_in, []

    def _step(self, source: list[Network], sink: list[Network]) -> None:
        if source:
            sink.append(self.working)
            self.working, self._typing_in = source.pop(), None


def _renumbered(network: Network, line: int, index: int) -> Network:
    changed: Network = with_part(network, ("line", line), renumbered(network.lines[line], index))
    return changed


def _remade(network: Network, place: Place) -> Network:
    """With the place as a halt or station on every line, and its sections to suit."""
    changed = everywhere(network, place, halt=place.halt, roads=place.roads)
    return replace(
        network,
        lines=tuple(
            old if new == old else with_places(old, new.places)
            for old, new in zip(network.lines, changed.lines, strict=True)
        ),
    )
