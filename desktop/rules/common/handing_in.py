"""What a train gives up when it comes out, whichever section's it is (G15, D2, D7)."""

from collections.abc import Sequence

from desktop.railway.tokens import (
    NO_TOKEN,
    STAFF,
    TICKET,
    TokenId,
    half_of,
    home_of,
    qualified,
    unqualified,
)
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.news import happening_in, outdate_unused, put_in_doubt
from desktop.rules.common.tokens import turn_up
from desktop.rules.refusal import Refusal
from desktop.rules.state import Doubt, Token, UnexpectedToken, Whereabouts
from desktop.rules.view import SectionView


def expected_of(section: SectionView, trains: Sequence[str]) -> list[TokenId]:
    """Every token that the trains should give up here, named as `handed_in` would name it."""
    own = [item for train in trains for item in section.carried_by(train)]
    return own + [
        qualified(item, owner)
        for train in trains
        for owner, item in section.state.tokens_with(train)
        # One that goes with an authority for another section stays until that is closed.
        if owner != section.layout.id and not section.neighbour(owner).movement(train)
    ]


def given_up(
    section: SectionView, trains: Sequence[str], listed: Sequence[TokenId] | None
) -> dict[str, list[TokenId]]:
    """What came out with the trains, by section. With nothing `listed`, it is as expected."""
    expected = expected_of(section, trains)
    given: dict[str, list[TokenId]] = {section.layout.id: []}
    given |= {owner: [] for _, owner in map(unqualified, expected) if owner}
    for item in expected if listed is None else listed:
        owners = owners_of(section, item)
        believed = [each for each in owners if qualified(item, each) in expected]
        if len(owners := believed or owners) == 1 and not _is_bound_or_parted(section, item):
            given.setdefault(owners[0], []).append(unqualified(item)[0])
    return {key: _as_counted(section.neighbour(key), trains, items) for key, items in given.items()}


def owners_of(section: SectionView, item: TokenId) -> list[str]:
    """The sections that a token may belong to. A bare name is this one's if it can be."""
    network, (name, owner) = section.state.network, unqualified(item)
    if layout := network.layout(owner):
        return [each.id for each in network.in_use_on(layout)]
    home = home_of(name)
    halved = [each for each in network.sections_at.get(home, ()) if each.book.has_halves]
    others = [each.id for each in halved if home in each.ends]
    return others if others and section.layout.id not in others else [section.layout.id]


def _is_bound_or_parted(section: SectionView, item: TokenId) -> bool:
    """It is the staff of a section that is not in use, and so should not exist by itself."""
    network, owner = section.state.network, unqualified(item)[1]
    return owner not in network.sections and network.layout(owner) is not None


def hand_in_all(
    section: SectionView, trains: Sequence[str], at: str, listed: Sequence[TokenId] | None
) -> Decision:
    require_known_sections(section, listed or ())
    given = given_up(section, trains, listed)
    for owner, items in given.items():
        there = section.neighbour(owner)
        events = hand_in(there, trains, at, items, foreign=there is not section)
        yield from happening_in(there, section, events)
    for item in listed or ():
        owners = owners_of(section, item)
        unplaced = len(owners) > 1 and not any(item in given.get(each, ()) for each in owners)
        if unplaced or _is_bound_or_parted(section, item):
            for there in map(section.neighbour, owners):
                what = "" if unqualified(item)[1] else "what may be "
                said = f"{trains[0]} handed in {what}{there.token_name(item)}"
                doubt = Doubt(f"{said}, at {section.name(at)}.")
                yield from happening_in(there, section, put_in_doubt(there, doubt))


def hand_in(
    section: SectionView,
    trains: Sequence[str],
    at: str,
    given: Sequence[TokenId] | None = None,
    *,
    foreign: bool = False,
) -> Decision:
    """This section's own tokens. It is `foreign` if the trains came out of another."""
    expected = [item for train in trains for item in section.carried_by(train)]
    given = expected if given is None else given
    for item in expected:
        if item not in given:
            yield ev.TokenMoved(Token(item, Whereabouts.LOST))
    for item in dict.fromkeys(given):
        one_too_many = item not in expected or given.count(item) > 1
        original = original_like(section, item) if one_too_many else NO_TOKEN
        said = f"{trains[0]} handed in {section.token_name(item)} at {section.name(at)}"
        if item in expected or not original:
            yield from _taken_in(section, item, at, given)
        if item not in expected:
            yield ev.TokenUnexpected(UnexpectedToken(item, trains[0], at))
        if original:
            doubt = Doubt(f"{said}. It may be the original that was renewed.", original=original)
            yield from put_in_doubt(section, doubt)
        elif foreign and item not in expected:
            yield ev.DoubtRaised(Doubt(f"{said}, and was not known to have it."))
    if set(given) != set(expected):
        yield from outdate_unused(section, f"{trains[0]} has arrived with the wrong tokens since")


def _taken_in(section: SectionView, item: TokenId, at: str, given: Sequence[TokenId]) -> Decision:
    if section.token(item):
        yield from turn_up(section, item, at)
    elif home_of(item) in section.layout.ends and section.token(STAFF) and STAFF not in given:
        yield ev.TokenMoved(Token(STAFF, Whereabouts.LOST, damaged=True))  # It has come apart.


def original_like(section: SectionView, item: TokenId) -> TokenId:
    """A staff of two halves may hold a missing half, and a half may be part of a missing staff."""
    for missing in section.current.renewed:
        if missing == item or (section.book.has_halves and STAFF in (missing, item)):
            return missing
    return NO_TOKEN


def _as_counted(section: SectionView, trains: Sequence[str], items: list[TokenId]) -> list[TokenId]:
    """As the desk counts tokens: a paper ticket is none, and a staff may be two."""
    movements = filter(None, map(section.movement, trains))
    if any(each.on_paper_ticket for each in movements):
        items = [item for item in items if item != TICKET]
    if STAFF in items and not section.token(STAFF):
        halves = [half_of(end) for end in section.layout.ends]
        return [*(item for item in items if item not in (STAFF, *halves)), *halves]
    return items


def require_known_sections(section: SectionView, items: Sequence[TokenId]) -> None:
    for _, owner in map(unqualified, items):
        if owner and not section.state.network.layout(owner):
            raise Refusal("G0", f"There is no section {owner}.", "Say whose token it is.")
