"""The railways and bounds that the proof is run on."""

from typing import NamedTuple

from tests.proof.ground.happening import ERRORS, TROUBLES
from tests.proof.ground.world import Mark, Railway, Track
from tests.support import KEY_AT_DAR, MOOR, ONE_WAY, TERRITORY, TWO_WAY, VALLEY, action, lines_of


class Setting(NamedTuple):
    name: str
    sections: tuple[str, ...]
    script: str = ""
    """What has been done before the exploring starts, in the first section."""
    posts: int = 0
    trains: int = 2
    """At once. Assistants are not counted."""
    troubles: int = 2
    kinds: tuple[str, ...] = TROUBLES + ERRORS
    working: bool = False
    """Whether tokens, posts and the way of working may be changed too."""
    errors: int = 0

    @property
    def network(self):
        return next(each for each in (VALLEY, MOOR, TERRITORY) if self.sections[0] in each.sections)

    def __str__(self):
        return f"{self.name}; trains {self.trains}, troubles {self.troubles}, errors {self.errors}"

    @property
    def opening(self):
        return [action(line, self.sections[0]) for line in lines_of(self.script)]

    @property
    def railway(self):
        marks, tracks = [], []
        for layout in (self.network.sections[each] for each in self.sections):
            detail, first = layout.detail, len(marks)
            kinds = {"post": detail.block_posts[: self.posts], "siding": detail.sidings}
            kinds |= {"signal": detail.intermediate_signals}
            kinds |= {"place": (layout.first.place, layout.second.place)}
            own = [Mark(each.id, each.km, kind) for kind, sites in kinds.items() for each in sites]
            marks += sorted(own, key=lambda mark: mark.km)
            sites = tuple(mark.id for mark in marks[first:])
            crossings = tuple(each.name for each in detail.level_crossings)
            book, ends, stops = layout.book.name, layout.ends, layout.stops
            tracks.append(Track(layout.id, book, first, sites, ends, stops, crossings))
        return Railway(marks, tracks)


KEY_AT_ELL = (
    "withdraw at=FEN; send item=half:FEN to=ELL approved_by=Manager; receive item=half:FEN;"
    "withdraw at=ELL; join at=ELL"
)
POST, POSTS = "establish-post at=P420", "establish-post at=P420; establish-post at=P429"

SIGNALS = Setting("half-staff on signals", ("ALD-BRK",))
ONE_WAY_POST = Setting("half-staff one-way, a post", ("ALD-BRK",), f"{ONE_WAY}; {POST}", posts=1)
TWO_WAY_POST = Setting("half-staff two-way, a post", ("ALD-BRK",), f"{TWO_WAY}; {POST}", posts=1)
SIDING = Setting("pilot-key, a siding", ("DAR-ELL",), KEY_AT_DAR)
PERMISSIVE = Setting("pilot-key, permissive", ("ELL-FEN",), KEY_AT_ELL)
METAL = Setting("staff-and-ticket", ("STL-BFD",), "withdraw item=staff; withdraw item=ticket")
ADJOINING = Setting("two half-staff sections on signals", ("ALD-BRK", "BRK-CAR"))

JUNCTION = Setting("train-staff, a junction", ("ASH-CHM", "CHM-DEN", "GOR-CHM"))

WHOLE_BOOKS = [
    Setting("half-staff, every working, a post", ("ALD-BRK",), posts=1, troubles=0, working=True),
    Setting("pilot-key, every working, a siding", ("DAR-ELL",), troubles=0, working=True),
    Setting("pilot-key, every working, permissive", ("ELL-FEN",), troubles=0, working=True),
    Setting("staff-and-ticket, every working", ("STL-BFD",), troubles=0, working=True),
]

TRAIN_STAFF = Setting("train-staff, every working", ("ASH-CHM",), troubles=1, working=True)

_KEY_LOST = WHOLE_BOOKS[2]._replace(
    name="pilot-key, every working, a lost key", troubles=1, kinds=("drop",)
)

_ONE_ERROR = {"troubles": 0, "errors": 1}
STAFF = Setting("train-staff", ("ASH-CHM",), troubles=1)
FALLIBLE = SIGNALS._replace(**_ONE_ERROR)

CROSSING = Setting("train-staff, a level crossing", ("HAR-KEL",))
_EVERY_BOOK = (SIGNALS, SIDING, METAL, CROSSING)
_CONDITIONS = ("restriction", "condition")


def _with_conditions(setting, troubles):
    name, kinds = f"{setting.name}, conditions", (*_CONDITIONS, "warning")
    return setting._replace(name=name, trains=1, troubles=troubles, kinds=kinds)


IN_THE_TESTS = [
    WHOLE_BOOKS[0]._replace(name="half-staff, every working", posts=0, trains=0),
    WHOLE_BOOKS[3],
    _KEY_LOST._replace(trains=0),
    Setting("pilot-key on signals, a failed signal", ("ELL-FEN",), troubles=1, kinds=("signal",)),
    TWO_WAY_POST._replace(troubles=0),
    ONE_WAY_POST._replace(
        name="half-staff one-way, a post misdirected", trains=1, troubles=1, kinds=("misdirection",)
    ),
    SIGNALS._replace(troubles=1, kinds=tuple(k for k in TROUBLES if k not in _CONDITIONS)),
    *(_with_conditions(each, 1) for each in _EVERY_BOOK),
    METAL._replace(
        name="staff-and-ticket, a possession", trains=1, troubles=1, kinds=("possession",)
    ),
    FALLIBLE._replace(trains=1),
    Setting(
        "train-staff, a staff left behind", ("ASH-CHM",), trains=1, troubles=1, kinds=("swap",)
    ),
    SIGNALS._replace(
        name="half-staff on signals, a warning", trains=1, kinds=("worksite", "warning")
    ),
]

AT_LENGTH = [
    *(each._replace(trains=0 if each.posts else 2) for each in WHOLE_BOOKS[:3]),
    *(_with_conditions(each, 3) for each in (TWO_WAY_POST, *_EVERY_BOOK)),
    METAL._replace(
        name="staff-and-ticket, a failure and a possession",
        trains=1,
        kinds=("failure", "possession"),
    ),
    METAL._replace(troubles=1),
    STAFF,
    ADJOINING._replace(troubles=1, trains=1),
    TWO_WAY_POST._replace(trains=1, troubles=1),
    SIDING._replace(troubles=1),
    JUNCTION._replace(
        name="train-staff, a junction, an overrun", trains=1, troubles=1, kinds=("overrun",)
    ),
    FALLIBLE,
    STAFF._replace(trains=1, **_ONE_ERROR),
    WHOLE_BOOKS[3]._replace(trains=0, **_ONE_ERROR),
    ADJOINING._replace(
        name="two half-staff sections, mix-ups and breaches",
        trains=1,
        kinds=("mix-up", "breach"),
        **_ONE_ERROR,
    ),
    TWO_WAY_POST._replace(
        name="half-staff two-way, a post, mix-ups and breaches",
        trains=1,
        kinds=("mix-up", "breach"),
        **_ONE_ERROR,
    ),
]

_CROWDED = {"trains": 3, "troubles": 4}
SAMPLED = [
    Setting(
        "half-staff two-way, two posts",
        ("ALD-BRK", "BRK-CAR"),
        f"{TWO_WAY}; {POSTS}",
        2,
        **_CROWDED,
    ),
    Setting("half-staff one-way, two posts", ("ALD-BRK",), f"{ONE_WAY}; {POSTS}", 2, **_CROWDED),
    Setting("half-staff, every working", ("ALD-BRK", "BRK-CAR"), posts=2, working=True, **_CROWDED),
    Setting("pilot-key in force", ("DAR-ELL", "ELL-FEN"), KEY_AT_DAR, **_CROWDED),
    Setting("pilot-key, every working", ("DAR-ELL", "ELL-FEN"), working=True, **_CROWDED),
    Setting("staff-and-ticket, every working", ("STL-BFD",), working=True, **_CROWDED),
    JUNCTION._replace(name="train-staff, every working, a junction", working=True, **_CROWDED),
]

# The ground cannot tell a stocktaking of a front portion that came out while the desk was wrong.
_UNDIVIDED = tuple(kind for kind in TROUBLES + ERRORS if kind != "division")
SAMPLED_WITH_ERRORS = [each._replace(troubles=2, errors=4, kinds=_UNDIVIDED) for each in SAMPLED]
