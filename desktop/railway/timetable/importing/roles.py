"""What a row or a column of a typed timetable can be, and the captions that say so."""

import re
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import NamedTuple

from desktop.railway.importing.table import Row


class Role(StrEnum):
    """A cell is read as a time only if its row and its column are both for times."""

    PLACES = "places"
    TIMES = "times"
    NUMBERS = "numbers"
    SIDES = "arr-dep"
    HALVES = "am-pm"
    DAYS = "days"
    FORMS = "forms"
    FORMED_BY = "formed-by"
    DISTANCES = "distances"
    NOTES = "notes"


ROLE_NAMES = {
    Role.PLACES: "Places",
    Role.TIMES: "Times",
    Role.NUMBERS: "Train numbers",
    Role.SIDES: "Arr or dep",
    Role.HALVES: "am or pm",
    Role.DAYS: "Days",
    Role.FORMS: "Forms next",
    Role.FORMED_BY: "Formed by",
    Role.DISTANCES: "Distances",
    Role.NOTES: "Left out",
}


class Roles(NamedTuple):
    """Rows and columns both count from 1."""

    rows: Mapping[int, Role] = {}
    columns: Mapping[int, Role] = {}

    def turned(self) -> "Roles":
        return Roles(self.columns, self.rows)


class UnderstoodSheet(NamedTuple):
    """One sheet, as it has been understood."""

    sheet: str
    rows: list[Row]
    roles: Roles


def _words(pattern: str) -> Callable[[str], object]:
    return re.compile(rf"\W*({pattern})\W*", re.IGNORECASE).fullmatch


_ARRIVES = r"a|an|arr|arrives?|arriving|arrivals?( times?)?"
_DEPARTS = r"d|ab|dep|dept|departs?|departing|departures?( times?)?"
_DIRECTION = r"down|up|(north|south|east|west|in|out) ?(bound|ward)|return"
SIDE_IN_A_NAME = re.compile(rf"[ ,(]+({_ARRIVES}|{_DEPARTS})[.)]*$", re.IGNORECASE)
DIRECTION_IN_A_NAME = re.compile(rf"\b({_DIRECTION})\b", re.IGNORECASE)

is_arrival, is_departure = _words(_ARRIVES), _words(_DEPARTS)
is_side = _words(f"{_ARRIVES}|{_DEPARTS}|pass")
is_direction = _words(rf"({_DIRECTION})( \w+){{0,2}}")
is_about_the_ends = _words(r"from|to|for|destination|origin|starts?( at)?|terminates?( at)?")
is_origin = _words(r"from|origin|starts?( at)?")
is_a_cancelling = _words(r"cancell?ed|caped|withdrawn|(does|will) not run|not running")
_CAPTIONS = {
    Role.DAYS: _words(
        r"days?( (of )?(run|running|operation))?|runs( on)?|running days|operates|dates?"
    ),
    Role.NUMBERS: _words(
        r"(train|service|trip|run|working)s?( (no|number|id|name|code)s?)?|nos?|number|"
        r"zug( ?nr)?|"
        r"(head ?code|reporting (no|number)|id)s?"
    ),
    Role.PLACES: _words(r"(station|place|stop|location|timing point)s?( name)?"),
    Role.FORMED_BY: _words(
        r"formed( (by|of|off|from))?( train)?|off|ex|stock (from|off)|previous( \w+)?|after"
    ),
    Role.FORMS: _words(r"(then )?(forms?|to form|becomes|works)( \w+){0,2}|next( \w+)?|then"),
    Role.HALVES: _words(r"a\.?m\.? ?(/|or) ?p\.?m"),
    Role.DISTANCES: _words(
        r"kms?|miles?|mileage|dist(ance)?|m\W*ch?|mls|ch|chs|chains|(distance )?\(?(km|miles)\)?|"
        r"(km|miles|distance) from .+"
    ),
    Role.NOTES: _words(
        r"plat(form)?s?( no)?|pf?|track|line|notes?|remarks?|"
        r"(loco(motive)?|engine|set|unit)s?( no)?|"
        r"(running|journey|run) times?|min(ute)?s( from .+)?|allowances?|srt|"
        r"stock|class|type|code|traction|load|diagram|driver|guard|crew|"
        r"(cross|meet|pass|connect)\w*( \w+){1,2}|cross\w*|meets"
    ),
}


def role_of_caption(text: str) -> Role | None:
    if is_about_the_ends(text):
        return Role.NOTES
    return next((role for role, says in _CAPTIONS.items() if says(text)), None)


def is_plainly_a_side(text: str) -> bool:
    """Over a column, A and D are more likely the names of trains."""
    return len(text) > 1 and bool(is_side(text))
