"""Which train's vehicles form which, from a sheet's own words or a feed's blocks."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from desktop.railway.numbers import number_key
from desktop.railway.timetable.timetable import DAY, BookedTrain, hhmm


class Formed(NamedTuple):
    train: BookedTrain
    name: str
    """As the source has it, which another train may too."""
    forms: str
    formed_by: str
    block: str


def with_what_forms_them(made: Sequence[Formed]) -> tuple[list[BookedTrain], list[str]]:
    """Also names each train whose link could not be made."""
    in_order = sorted(made, key=lambda each: each.train.leaves)
    called: dict[str, list[BookedTrain]] = {}
    for each in in_order:
        for key in {_key(each.name), _key(hhmm(each.train.leaves % DAY))}:
            called.setdefault(key, []).append(each.train)
    after: dict[str, str] = {}
    unlinked = []
    for each in in_order:
        wanted = (
            (each.forms, [(each.train, t) for t in called.get(_key(each.forms), ())]),
            (each.formed_by, [(t, each.train) for t in called.get(_key(each.formed_by), [])[::-1]]),
        )
        for said, pairs in wanted:
            if link := next((pair for pair in pairs if _can_form(*pair)), None):
                after[link[1].id] = link[0].id
            elif re.search(r"\w", said):
                unlinked.append(f"{each.train.id} ({said[:20]})")
    after |= {second.id: first.id for first, second in _in_blocks(in_order)}
    once = {formed: former for former, formed in {v: k for k, v in after.items()}.items()}
    return [replace(each.train, after=once.get(each.train.id, "")) for each in made], unlinked


def _in_blocks(in_order: list[Formed]) -> Iterator[tuple[BookedTrain, BookedTrain]]:
    """If the vehicles have been off this railway between two of them, there is no link."""
    blocks: dict[str, list[BookedTrain]] = {}
    for each in (each for each in in_order if each.block):
        blocks.setdefault(each.block, []).append(each.train)
    return (pair for trains in blocks.values() for pair in pairwise(trains) if _can_form(*pair))


def _can_form(first: BookedTrain, second: BookedTrain) -> bool:
    end = first.calls[-1]
    return end.at == second.calls[0].at and first.leaves < second.leaves >= end.times[0]


def _key(said: str) -> str:
    """`Train 2` is `2`, and `9.05 to Ashby` is the train that leaves at `09:05`."""
    bare = re.sub(r"(?i)^(the|train|no)\b\.? *", "", said)
    key = number_key(re.sub(r"^(\d\d?[:.]\d\d) .*", r"\1", bare))
    return re.sub(r"^0?(\d\d?)[:.](\d\d)$", r"\1:\2", key)
