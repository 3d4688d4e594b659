"""Matching the stops of somebody else's timetable to this railway's places."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches

from desktop.railway.network import Network

_SUFFIXES = re.compile(r" (railway station|rail station|station|stn|halt|junction|jct|jn)$")


class AmbiguousStop(Exception):
    def __init__(self, stop: str, places: list[str]) -> None:
        super().__init__(f'"{stop}" could be {" or ".join(places)}; say which (--stop)')
        self.stop = stop


class Stops:
    def __init__(self, network: Network, said: Mapping[str, str]) -> None:
        """`said` gives the place for a stop, or nothing if it is on another railway."""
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

    def knows(self, name: str) -> bool:
        try:
            return bool(name and self.place(name))
        except AmbiguousStop:
            return True

    def place(self, name: str, *codes: str) -> str:
        """Nothing if it is not on this railway. A code settles between places of one name."""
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

    def hint(self, name: str) -> str:
        """Only for a slip of a letter or two: most such stops really are on other lines."""
        close = get_close_matches(name[:100], list(self._names.values()), n=1, cutoff=0.85)
        return f' (did you mean "{close[0]}"?)' if close else ""


def _plain(name: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\w+", re.sub("['’.]", "", bare).casefold()))
