"""What a spreadsheet's headings say about its columns."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

from desktop.railway.distance import Unit

Role = Literal["distance", "line", "code", "name"]
Part = Literal["chains", "yards", "metres", "other"]
Steps = Literal["", "from-start", "from-previous", "to-next", "between"]
"""What each distance is measured from. `between` leaves open which neighbour."""

_KILOMETRES = "km kms pk kp kilometre kilometres kilometer kilometers kilometrage kilometrique км"
_METRES = "m metre metres meter meters metreage meterage"
_MILES = "mi mile miles mileage milepost mp"
_CHAINS = "ch chs chain chains"
_PARTS: dict[Part, str] = {
    "chains": f"{_CHAINS} c",
    "yards": "y yd yds yard yards",
    "metres": "m metre metres meter meters",
    "other": "ft foot feet link links furlong furlongs hm hectometre hectometres",
}
_STEPS: dict[Steps, str] = {
    "from-previous": "previous prev preceding last precedente vorherigen",
    "to-next": "next following suivante nachsten",
    "between": "between interval intermediate inter apart length leg section incremental spacing",
}
_POSITIONS = (
    "pk kp chainage position mileage milepost mp kilometrage metreage meterage cumulative total"
)
# In order of precedence: "station code" is a code, and "line name" is a line.
_WORDS: dict[Role, set[str]] = {
    "distance": set(
        f"distance dist chainage position entfernung {_KILOMETRES} {_METRES} {_MILES}".split()
    ),
    "line": {"line", "ligne", "linea", "linie", "lijn", "route", "strecke", "elr", "corridor"},
    "code": {"code", "id", "abbreviation", "abbr", "abbrev", "crs", "tiploc", "kurzel", "codigo"},
    "name": {
        "name",
        "station",
        "place",
        "location",
        "locality",
        "localite",
        "stop",
        "nom",
        "gare",
        "lieu",
        "ort",
        "bahnhof",
        "nombre",
        "estacion",
        "stazione",
        "naam",
    },
}


def words_of(heading: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200])
    bare = "".join(c for c in unicodedata.normalize("NFD", parted) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+", bare.casefold())


def roles_in(headings: Sequence[str]) -> dict[Role, list[int]]:
    """The columns that best fit each role. Two for one role means that the headings do not say."""
    ranked: dict[Role, dict[int, int]] = {}
    for column, heading in enumerate(headings):
        words = words_of(heading)
        # A heading is a few words with no figure in them: "2m 70ch" and "Branch line 4" are data.
        if len(words) > 6 or re.search(r"\d", heading):
            continue
        for role, known in _WORDS.items():
            if known.intersection(words):
                related = known | _WORDS["name"] | set(_CHAINS.split())
                rank = 2 if related.issuperset(words) else 1
                between = role == "distance" and steps_in(heading) not in ("", "from-start")
                ranked.setdefault(role, {})[column] = 0 if between else rank
                break
    return {
        role: [column for column, rank in ranks.items() if rank == max(ranks.values())]
        for role, ranks in ranked.items()
    }


def unit_in(heading: str) -> Unit:
    words = set(words_of(heading))

    def says(names: str) -> bool:
        return not words.isdisjoint(names.split())

    if says(_CHAINS) and (says(_MILES) or "m" in words):
        return "miles-chains"
    units: list[tuple[Unit, str]] = [("km", _KILOMETRES), ("m", _METRES), ("miles", _MILES)]
    named = [unit for unit, names in units if says(names)]
    # "Kilometrage (m)" is in metres: the unit in brackets outranks the word before it.
    if len(named) > 1 and (bracket := re.search(r"[(\[](.*)[)\]]", heading)):
        inner = unit_in(bracket[1])
        return "" if inner == "m" and "miles" in named else inner
    return named[0] if len(named) == 1 else ""


def part_in(heading: str) -> Part | None:
    """The lesser unit of a distance that is spread over several columns."""
    words = [word for word in words_of(heading) if word not in ("distance", "mileage", "in")]
    return next(
        (part for part, names in _PARTS.items() if len(words) == 1 and words[0] in names.split()),
        None,
    )


def steps_in(heading: str) -> Steps:
    words = set(words_of(heading))
    named = (steps for steps, names in _STEPS.items() if not words.isdisjoint(names.split()))
    if "from" in words and {"line", "section"} & words and {"start", "origin"} & words:
        return "from-start"
    return next(named, "") or ("" if words.isdisjoint(_POSITIONS.split()) else "from-start")


def is_unit(cell: str) -> bool:
    return (
        len(words_of(cell)) == 1
        and bool(unit_in(cell) or part_in(cell))
        and not re.search(r"\d", cell)
    )


def is_halt_column(heading: str) -> bool:
    return words_of(heading) in (["halt"], ["type"], ["kind"], ["is", "halt"])


def is_phone(heading: str) -> bool:
    return not {"phone", "telephone", "tel"}.isdisjoint(words_of(heading))
