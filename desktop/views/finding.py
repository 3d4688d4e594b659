"""Finding a train, a place, a section or a signal by what has been typed."""

from collections.abc import Mapping
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.railway.numbers import number_key


class Findable(NamedTuple):
    name: str
    also: str
    """What kind of thing it is."""
    section: str
    train: str = ""
    id: str = ""
    """It finds a place or a section too, though it is not shown."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.also})"


def findable(situation: Situation, expected: Mapping[str, str] = {}) -> list[Findable]:
    network, state, found = situation.network, situation.state, []
    for train in state.trains.values():
        moving = state.movement_of(train.id)
        near = [section.id for section in network.sections_at.get(train.at, ())]
        for section_id in ([moving[0]] if moving else state.astray_in(train.id) + near)[:1]:
            found.append(Findable(train.id, "train", section_id, train.id))
    on_the_board = set(map(number_key, state.trains))
    found += (
        Findable(train, "expected train", section_id, train)
        for train, section_id in expected.items()
        if number_key(train) not in on_the_board and section_id in network.sections
    )
    for place, sections in network.sections_at.items():
        found.append(Findable(network.name_of(place), "place", sections[-1].id, id=place))
    for section in network.sections.values():
        found.append(Findable(section.title, "section", section.id, id=section.id))
        found += (
            Findable(end.signal, "signal", section.id) for end in (section.first, section.second)
        )
        found += (Findable(site.label, "site", section.id) for site in section.sites)
    return found


def is_a_whole_number(known: list[Findable], typed: str) -> bool:
    """Then it needs no Enter, unless it could be the beginning of something else."""
    wanted = typed.casefold()
    begun = [each for each in known if each.label.casefold().startswith(wanted)]
    return len(typed) > 2 and [each.train.casefold() for each in begun] == [wanted]


def best_match(known: list[Findable], typed: str) -> Findable | None:
    """A train's number comes first, then a whole word, then the beginning of a name."""
    wanted = typed.casefold()
    for each in known:
        if each.train and number_key(each.train) == number_key(typed):
            return each

    def remoteness(each: Findable) -> tuple[bool, bool]:
        words = f"{each.name} {each.id}".casefold().split()
        return wanted not in words, not each.name.casefold().startswith(wanted)

    return min(
        (each for each in known if wanted in f"{each.label} {each.id}".casefold()),
        key=remoteness,
        default=None,
    )
