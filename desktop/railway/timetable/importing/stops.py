"""Matching the stops of somebody else's timetable to this railway's places."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches

from desktop.railway.timetable.importing import roles
from desktop.railway.timetable.journeys import NoRoute, Routes

_SUFFIXES = re.compile(r" (railway station|rail station|station|stn|halt|junction|jct|jn)$")


class AmbiguousStop(Exception):
    def __init__(self, stop: str, places: list[str]) -> None:
        super().__init__(f'"{stop}" could be {" or ".join(places)}; say which (--stop)')
        self.stop = stop


class Stops:
    def __init__(self, routes: Routes, said: Mapping[str, str]) -> None:
        """`said` gives the place for a stop, or nothing if it is on another railway."""
        self._routes, network = routes, routes.network
        self._found: dict[str, str] = {}
        self._is_place: dict[str, bool] = {}
        self._said = {_plain(stop): place for stop, place in said.items()}
        self._names = {place.id: place.name for line in network.lines for place in line.places}
        self._by_id: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        self._by_stem: dict[str, set[str]] = {}
        for place, name in self._names.items():
            self._by_id.setdefault(_plain(place), set()).add(place)
            for each in (name, network.name_of(place)):
                self._by_name.setdefault(_plain(each), set()).add(place)
            self._by_stem.setdefault(_SUFFIXES.sub("", _plain(name)), set()).add(place)

    def is_place(self, text: str) -> bool:
        """Whether a cell names one of ours, perhaps with arr or dep after it."""
        if text not in self._is_place:
            could = 0 < len(text) < 300 and not roles.is_side(text)
            try:
                self._is_place[text] = could and bool(
                    self.place(text) or self.place(stop_named(text))
                )
            except AmbiguousStop:
                self._is_place[text] = True
        return self._is_place[text]

    def named(self, name: str) -> set[str]:
        """The places that have that name, whatever the ids say."""
        plain = _plain(name)
        return self._by_name.get(plain) or self._by_stem.get(_SUFFIXES.sub("", plain), set())

    def has_the_id(self, place: str, code: str) -> bool:
        return place in self._by_id.get(_plain(code), ())

    def km_between(self, first: str, second: str) -> float:
        with suppress(NoRoute):
            return self._routes.km_between(first, second)
        return 0

    def place(self, name: str, *codes: str) -> str:
        """Nothing if it is not on this railway. A code settles between places of one name."""
        if codes:
            return self._place(name, codes)
        if name not in self._found:
            self._found[name] = self._place(name, ())
        return self._found[name]

    def _place(self, name: str, codes: tuple[str, ...]) -> str:
        plain = _plain(name)
        for key in (plain, *map(_plain, codes)):
            if key in self._said:
                return self._said[key]
        named = self._by_name.get(plain, set())
        coded = {p for code in (*codes, name) for p in self._by_id.get(_plain(code), ())}
        found = (
            named & coded or named or coded or self._by_stem.get(_SUFFIXES.sub("", plain), set())
        )
        if len(found) > 1:
            raise AmbiguousStop(name, sorted(found))
        return "".join(found)

    def as_said(self, *codes: str) -> str | None:
        """What the user has said of a stop by one of its ids, which need not be ours."""
        return next((self._said[key] for key in map(_plain, codes) if key in self._said), None)

    def hint(self, name: str) -> str:
        """Only for a slip of a letter or two: most such stops really are on other lines."""
        close = get_close_matches(name[:100], list(self._names.values()), n=1, cutoff=0.85)
        return f' (did you mean "{close[0]}"?)' if close else ""


def stop_named(text: str) -> str:
    return roles.SIDE_IN_A_NAME.sub("", text)


def _plain(name: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\w+", re.sub("['’.]", "", bare).casefold()))
