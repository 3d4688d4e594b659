"""A network being edited, with undo. It may be wrong for a while; `problems` says how."""

from itertools import count, pairwise
from typing import Any

from msgspec.structs import replace

from desktop.railway.books import PROFILES
from desktop.railway.checks import FEATURES, Path, Problem, problems
from desktop.railway.importing.importer import fresh_id
from desktop.railway.network import (
    LevelCrossing,
    Line,
    Network,
    Place,
    PostSite,
    SectionDetail,
    Site,
)

_FIELDS = {"line": "lines", "section": "details"}
_NEW_SECTION_KM = 10.0


class NetworkDraft:
    """Every section has its own detail, in the line's order, so a path to one never moves."""

    def __init__(self, network: Network) -> None:
        self.working = _spelled_out(network)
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
        value: Any = self.working
        for step in path:
            value = (
                value[step] if isinstance(step, int) else getattr(value, _FIELDS.get(step, step))
            )
        return value

    def put(self, path: Path, value: object) -> None:
        """A run of changes to one field is undone as one."""
        network = _with(self.working, path, value)
        match path:
            case ("line", int(line), "places", int(index), "id"):
                network = _renumbered(network, line, index)
                self._made_up.discard(str(value))
            case ("line", int(line), "places", int(index), "name"):
                place = self.get(path[:-1])
                network = _renamed(network, place, str(value))
                if place.id in self._made_up:
                    named = self._make_up_id(str(value), self._ids() - {place.id})
                    network = _renumbered(_with(network, (*path[:-1], "id"), named), line, index)
        self._change(network, typing_in=path)

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def replace_with(self, network: Network) -> None:
        self._made_up.clear()
        self._change(_spelled_out(network))

    def add_lines(self, lines: tuple[Line, ...]) -> None:
        added = _spelled_out(replace(self.working, lines=lines)).lines
        self._change(replace(self.working, lines=self.working.lines + added))

    def add_line(self) -> None:
        names = {line.name for line in self.working.lines}
        name = next(each for n in count(len(names) + 1) if (each := f"Line {n}") not in names)
        self.add_lines((self._new_line(name, self._ids()),))

    def start_afresh(self) -> None:
        line = self._new_line("Main line", set())
        self._change(_spelled_out(Network("My railway", self.working.timezone, (line,))))

    def add_place(self, line: int, after: int) -> None:
        """Half-way to the next place, or further on if there is none. Each end keeps its signal."""
        old = self.working.lines[line]
        here = old.places[after].km
        if after + 1 < len(old.places):
            km = (here + old.places[after + 1].km) / 2
        else:
            km = here + (_NEW_SECTION_KM if here >= old.places[0].km else -_NEW_SECTION_KM)
        place = Place(self._make_up_id("New", self._ids()), "New place", round(km, 3))
        self._rebuild(line, (*old.places[: after + 1], place, *old.places[after + 1 :]))

    def remove_place(self, line: int, index: int) -> None:
        places = self.working.lines[line].places
        if len(places) > 2:
            self._rebuild(line, places[:index] + places[index + 1 :])

    def make_junction(self, line: int, index: int, other: Place) -> None:
        path: Path = ("line", line, "places", index)
        old = self.get(path)
        self._made_up.discard(other.id)
        network = _with(self.working, path, replace(other, km=old.km))
        self._change(_renumbered(network, line, index))

    def add_feature(self, line: int, section: int, kind: str) -> None:
        path: Path = ("line", line, "section", section)
        first, second = self.working.lines[line].places[section : section + 2]
        used = sorted(
            [first.km, second.km, *(f.km for k in FEATURES for f in self.get((*path, k)))]
        )
        km = round(sum(max(pairwise(used), key=lambda gap: gap[1] - gap[0])) / 2, 3)
        stem, taken = f"{kind[0].upper()}{abs(km):.0f}", self._ids()
        site = next(each for n in count() if (each := f"{stem}{f'-{n}' if n else ''}") not in taken)
        new = {
            "block_posts": PostSite(site, km),
            "level_crossings": LevelCrossing("New crossing", km),
        }
        features = (*self.get((*path, kind)), new.get(kind, Site(site, km)))
        self._change(_with(self.working, (*path, kind), features))

    def remove(self, path: Path) -> None:
        """Take out a line or a feature."""
        kept = tuple(each for index, each in enumerate(self.get(path[:-1])) if index != path[-1])
        if kept or path[:-1] != ("line",):
            self._change(_with(self.working, path[:-1], kept))

    def _new_line(self, name: str, taken: set[str]) -> Line:
        first = Place(self._make_up_id("New", taken), "First place", 0.0)
        second = Place(self._make_up_id("New", taken | {first.id}), "Second place", _NEW_SECTION_KM)
        return Line(name, next(iter(PROFILES)), (first, second))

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

    def _rebuild(self, line: int, places: tuple[Place, ...]) -> None:
        old = self.working.lines[line]
        details = tuple(_carried_over(old, first, second) for first, second in pairwise(places))
        self._change(
            _with(self.working, ("line", line), replace(old, places=places, details=details))
        )

    def _change(self, network: Network, typing_in: Path | None = None) -> None:
        if network != self.working:
            if typing_in is None or typing_in != self._typing_in:
                self._undo.append(self.working)
            self.working, self._typing_in, self._redo = network, typing_in, []

    def _step(self, source: list[Network], sink: list[Network]) -> None:
        if source:
            sink.append(self.working)
            self.working, self._typing_in = source.pop(), None


def _spelled_out(network: Network) -> Network:
    lines = (
        replace(line, details=tuple(network.sections[s].detail for s in line.section_ids))
        for line in network.lines
    )
    return replace(network, lines=tuple(lines))


def _with(value: Any, path: Path, new: object) -> Any:
    if not path:
        return new
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        return (*value[:step], _with(value[step], rest, new), *value[step + 1 :])
    name = _FIELDS.get(step, step)
    return replace(value, **{name: _with(getattr(value, name), rest, new)})


def _renumbered(network: Network, line: int, index: int) -> Network:
    """Follow a place's new id into the sections on each side of it, once it is a usable one."""
    places = network.lines[line].places
    details = list(network.lines[line].details)
    old = details[index].ends[0] if index < len(details) else details[-1].ends[1]
    new = places[index].id
    if not new or [place.id for place in places].count(new) > 1:
        return network

    def followed(end: str) -> str:
        return new if end == old else end

    for at in {index - 1, index} & set(range(len(details))):
        posts = tuple(
            replace(post, signals_from=followed(post.signals_from))
            for post in details[at].block_posts
        )
        ends = tuple(map(followed, details[at].ends))
        details[at] = replace(
            details[at], ends=ends, cabinet=followed(details[at].cabinet), block_posts=posts
        )
    changed: Network = _with(network, ("line", line, "section"), tuple(details))
    return changed


def _renamed(network: Network, place: Place, name: str) -> Network:
    """A junction has one name, on every line."""

    def renamed(each: Place) -> Place:
        return replace(each, name=name) if (each.id, each.name) == (place.id, place.name) else each

    lines = tuple(replace(line, places=tuple(map(renamed, line.places))) for line in network.lines)
    return replace(network, lines=lines)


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
    return SectionDetail(ends, **kept)
