"""The railway as it really is: where each train and token is, and what each crew has been told.

Nothing in this folder imports Pilotstaff. It speaks to the desk in entries, as a drill does.

Each section is a row of marks (stations, post sites, signals and sidings), and cell `n` is the
track between marks `n` and `n + 1`. The rows are numbered one after another, and a station has a
mark in each that ends there. Trains inside are listed in their order along the rows, and never
pass through each other.
"""

from functools import cache
from typing import NamedTuple


class Mark(NamedTuple):
    id: str
    km: float
    kind: str


class Track(NamedTuple):
    """A section, from its first mark on."""

    id: str
    book: str
    first: int
    sites: tuple[str, ...]
    """The id of each of its marks."""
    ends: tuple[str, str]
    stops: tuple[str, ...]
    crossings: tuple[str, ...] = ()

    def mark(self, site):
        return self.first + self.sites.index(site)

    @property
    def last(self):
        return self.first + len(self.sites) - 1

    @property
    def cells(self):
        return range(self.first, self.last)

    @property
    def signalled(self):
        return self.book in ("half-staff", "pilot-key")

    @property
    def items(self):
        if not self.signalled:
            return ("staff", "ticket") if self.book == "staff-and-ticket" else ("staff",)
        return "staff", *(f"half:{end}" for end in self.ends)

    def other_end(self, end):
        return self.ends[end == self.ends[0]]


class Railway:
    def __init__(self, marks, tracks):
        self.marks, self.tracks = marks, {track.id: track for track in tracks}
        self.track_of = {cell: track for track in tracks for cell in track.cells}

    def km_in(self, cell):
        return round((self.marks[cell].km + self.marks[cell + 1].km) / 2, 3)

    def meeting_at(self, station):
        return [track for track in self.tracks.values() if station in track.ends]

    def sites(self, track, kind):
        return [mark.id for mark in self.marks[track.first : track.last] if mark.kind == kind]


class Told(NamedTuple):
    """What a crew was warned of."""

    things: frozenset = frozenset()
    limits: tuple[float, float] = (0, 0)
    """The kilometres between which an assistant was told that it would find its train."""
    tokens: tuple[str, ...] = ()
    """What it was told to take."""
    target: str = ""


class Orders(NamedTuple):
    section: str
    authority: str
    origin: str
    goal: str
    way: int
    limit: int
    """The mark that it may go as far as."""
    told: Told
    target: str = ""
    ready: bool = False
    """It has read them back, if it had to."""
    overtaken: bool = False
    """The desk has had news since, which the crew has not."""
    back: bool = False

    @property
    def roams(self):
        return self.authority == "possession" or self.origin == self.goal


class Train(NamedTuple):
    """A train or a part of one. Both parts have one name until the front is out."""

    name: str
    cell: int = -1
    place: str = ""
    orders: Orders | None = None
    part: str = "whole"
    sound: bool = True
    """It has power."""
    stopped: bool = False
    """Its crew has reported it failed or divided."""
    parted: bool = False
    """Its crew knows that it has divided."""
    loose: tuple[str, ...] = ()
    """The sections that it has been reported in without authority."""
    restrained: bool = False
    lamp_out: bool = False
    hauled: bool = False

    @property
    def moving(self):
        return self.sound and not (self.stopped or self.restrained)


class Report(NamedTuple):
    """A call still to be entered, as one or more entries."""

    caller: str
    entries: tuple
    about: str = ""


class World(NamedTuple):
    inside: tuple[Train, ...] = ()
    standing: tuple[Train, ...] = ()
    tokens: frozenset = frozenset()
    """(section, item, how, where), where `how` is lock, hand, train, road or lost."""
    facts: frozenset = frozenset()
    """Everything else that is so, each as (kind, section, ...)."""
    reports: tuple[Report, ...] = ()
    troubles: int = 0
    """How many more may happen."""
    errors: int = 0
    """How many more the controller may make."""

    @property
    def names(self):
        return {each.name for each in self.inside + self.standing}

    def train(self, name):
        """The part that has the crew."""
        named = [each for each in self.inside + self.standing if each.name == name]
        return max(named, key=lambda each: each.part != "rear", default=None)

    def changed(self, train, **changes):
        new = train._replace(**changes)
        if train.place:
            return self._replace(standing=tuple(new if t is train else t for t in self.standing))
        return self._replace(inside=tuple(new if t is train else t for t in self.inside))

    def without(self, *trains):
        return self._replace(
            inside=tuple(each for each in self.inside if each not in trains),
            standing=tuple(each for each in self.standing if each not in trains),
        )

    def with_standing(self, train):
        others = [each for each in self.standing if each.name != train.name]
        return self._replace(standing=tuple(sorted([*others, train], key=lambda each: each.name)))

    def entering(self, train, mark, way):
        """The train leaves a station or siding at `mark`, and is the nearest thing to it."""
        rest = self.without(train)
        index = sum(each.cell < mark for each in rest.inside)
        entered = train._replace(cell=mark if way > 0 else mark - 1, place="")
        return rest._replace(inside=(*rest.inside[:index], entered, *rest.inside[index:]))

    def between(self, train, mark):
        """The trains between one that is inside and a mark, nearest first."""
        index = self.inside.index(train)
        if mark > train.cell:
            return [each for each in self.inside[index + 1 :] if each.cell < mark]
        return [each for each in self.inside[:index][::-1] if each.cell >= mark]

    def telling(self, train, things):
        """Its crew now knows of these, and of nothing else."""
        if not train.orders:
            return self
        told = train.orders.told._replace(things=things)
        return self.changed(train, orders=train.orders._replace(told=told))

    def briefed(self, name, told):
        """A crew's authority is gone through again, and it is handed any token that it lacks."""
        train = self.train(name)
        if not (train and train.orders):
            return self
        world, section = (
            self.changed(train, orders=train.orders._replace(told=told)),
            train.orders.section,
        )
        for item in told.tokens:
            if world.token(section, item) == ("hand", train.place):
                world = world.with_token(section, item, "train", name)
        return world

    def overtaken(self):
        """The desk has had news, which no crew has that is yet to leave or yet to report."""
        world = self
        for train in self.standing + self.inside:
            orders = train.orders
            if orders and not orders.overtaken and (train.place or self.silent(train.name)):
                world = world.changed(train, orders=orders._replace(overtaken=True))
        return world

    def assistants_of(self, name):
        crews = self.inside + self.standing
        return [each for each in crews if each.orders and each.orders.target == name]

    def promised(self, name):
        """Some assistant has been told that this train will stay where it is."""
        return any(
            each.orders.target == name or (not each.stopped and name in each.orders.told.things)
            for each in self.inside + self.standing
            if each.orders and each.orders.authority == "assist"
        )

    def token(self, section, item):
        return next((t[2:] for t in self.tokens if t[:2] == (section, item)), None)

    def carried(self, name):
        return sorted(t[:2] for t in self.tokens if t[2:] == ("train", name))

    def with_token(self, section, item, *where):
        """With no `where`, it ceases to be, as a joined half does. Once moved, it is no secret."""
        others = frozenset(each for each in self.tokens if each[:2] != (section, item))
        tokens = others | {(section, item, *where)} if where else others
        return self.minus("secret", section, item)._replace(tokens=tokens)

    def all(self, kind, section):
        return sorted(each[2:] for each in self.facts if each[:2] == (kind, section))

    def plus(self, *fact):
        return self._replace(facts=self.facts | {fact})

    def minus(self, *start):
        return self._replace(facts=frozenset(f for f in self.facts if f[: len(start)] != start))

    def silent(self, caller):
        """It has something to report, which it would do before anything else."""
        return any(report.caller == caller for report in self.reports)


@cache
def entry(do, section, **fields):
    """`origin`, `authority` and `into` stand for the `from`, `with` and `as` of a drill."""
    return do, section, tuple(sorted(fields.items()))


def boundaries(railway, world, track, way):
    """The marks at which a train going this way must wait to be let past."""
    entry_end = track.ends[way < 0]
    posts = [site for site, serves in world.all("post", track.id) if serves in ("", entry_end)]
    return [track.mark(site) for site in posts + railway.sites(track, "signal")]


def limit_after(railway, world, orders, mark):
    track, way = railway.tracks[orders.section], orders.way
    marks = [track.mark(orders.goal), *boundaries(railway, world, track, way)]
    return min((each for each in marks if (each - mark) * way > 0), key=lambda each: each * way)


def cells_between(first, second):
    return range(min(first, second), max(first, second))
