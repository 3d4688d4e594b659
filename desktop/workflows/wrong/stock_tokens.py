"""Asking each end which tokens it has, and then where the rest are."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from desktop.desk.wording.local import is_described, staff_in_words
from desktop.desk.wording.speaker import signaller_at
from desktop.railway.tokens import STAFF, TokenId, home_of
from desktop.rules import actions as act
from desktop.rules.decide import actions_in
from desktop.rules.naming import WITH_TRAIN
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.rules.wrong.stock_tokens import IN_LOCK, LOST, ON_ROAD, SECURED, lock_of, token_sets
from desktop.workflows.procedure import YES_OR_NO, Ask, Job, Options

NOTHING = "nothing"
Holding = dict[TokenId, str]


class Counted(NamedTuple):
    asks: list[Ask]
    tokens: Holding
    clash: str = ""
    """Why the two ends' answers cannot both be true."""


def asked(job: Job, key: str, label: str, options: Options) -> Ask:
    """Nothing is filled in from the desk's own picture, which is what is in question."""
    return job.choice(key, label, options)._replace(heard=True, drops_down=True)


def as_answer(holding: Holding) -> str:
    return " ".join(f"{item}={where}" for item, where in holding.items()) or NOTHING


def count(job: Job, trains: Sequence[str]) -> Counted:
    section, asks, found = job.section, [], list[tuple[TokenId, str]]()
    for end in section.layout.ends:
        holdings = {as_answer(each): each for each in _holdings(section, end)}
        options = [(value, _in_words(section, each)) for value, each in holdings.items()]
        label = (
            f"Ring {signaller_at(job.situation, section, end)}: “Which tokens have you, and where?”"
        )
        asks.append(ask := asked(job, f"has:{end}", label, options))
        found += holdings.get(ask.value, {}).items()
    tokens = dict(found)
    if not all(each.answered for each in asks):
        return Counted(asks, tokens)
    ways = [way for way in token_sets(section) if tokens.keys() <= set(way)]
    if len(tokens) < len(found) or not ways:
        clash = (
            "Those two answers cannot both be true. Have the markings read out at each end. "
            "A token that is another section’s, or an original that was renewed, does not count."
        )
        return Counted(asks, {}, clash)
    if ways[1:]:
        asks.append(
            joined := asked(job, "joined", "Neither end has a half. Are the two joined?", YES_OR_NO)
        )
        ways = {"yes": ways[1:], "no": ways[:1]}.get(joined.value, [[]])
    for item in (each for each in ways[0] if each not in dict(found)):
        label = f"Neither end has {section.token_name(item)}. Where is it?"
        asks.append(ask := asked(job, f"where:{item}", label, list(_elsewhere(section, trains))))
        tokens[item] = ask.value
    return Counted(asks, tokens)


def places_near(section: SectionView) -> list[str]:
    """The section's own stops, then the stations beyond, and anywhere that it has a token."""
    beyond = (
        layout.other_end(end)
        for end in section.layout.ends
        for layout in section.state.network.sections_at[end]
    )
    known = (token.place for token in section.current.tokens if token.place)
    return list(dict.fromkeys([*section.layout.stops, *beyond, *known]))


def _holdings(section: SectionView, end: str) -> Iterator[Holding]:
    """Everything that one end could have."""
    parts, *joined = token_sets(section)
    for wheres in product(*(["", *_ways_to_keep(section, item, end)] for item in parts)):
        yield {item: where for item, where in zip(parts, wheres, strict=True) if where}
    yield from ({STAFF: end} for _ in joined)


def _ways_to_keep(section: SectionView, item: TokenId, end: str) -> Iterator[str]:
    if lock_of(section, item) == end:
        yield IN_LOCK
    yield end
    if home_of(item) == end and act.Secure in actions_in(section):
        yield SECURED


def _in_words(section: SectionView, holding: Holding) -> str:
    how = {IN_LOCK: f"in its {section.words.lock}", SECURED: "secured"}
    said = [
        f"{section.token_name(item)} {how.get(where, 'in hand')}" for item, where in holding.items()
    ]
    looks = f": {staff_in_words(section.layout)}" if said and is_described(section.layout) else ""
    return capitalised(listed(said)) + looks or "None"


def _elsewhere(section: SectionView, trains: Sequence[str]) -> Iterator[tuple[str, str]]:
    holders = (token.train for token in section.current.tokens if token.train)
    standing = (train for stop in section.layout.stops for train in section.standing_at(stop))
    for train in dict.fromkeys([*trains, *holders, *standing]):
        yield f"{WITH_TRAIN}{train}", f"With {train}"
    for stop in section.layout.stops:
        yield f"{ON_ROAD}{stop}", f"On the road to {section.name(stop)}"
    for place in places_near(section):
        if place not in section.layout.ends:
            yield place, f"At {section.name(place)}"
    yield LOST, "Nobody knows: it is lost"
