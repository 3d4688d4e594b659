"""Where a stocktaking says that each token is (D3)."""

from desktop.railway.tokens import STAFF, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.guards import require_stop
from desktop.rules.common.trains import require_place_on_network
from desktop.rules.naming import WITH_TRAIN
from desktop.rules.refusal import Refusal
from desktop.rules.state import SectionState, Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed

IN_LOCK, SECURED, LOST, ON_ROAD = "lock", "secured", "lost", "road:"


def stated(token: Token) -> str:
    """The desk's own picture of a token, as a stocktaking would give it."""
    return {
        Whereabouts.IN_LOCK: IN_LOCK,
        Whereabouts.HELD: token.place,
        Whereabouts.SECURED: SECURED,
        Whereabouts.WITH_TRAIN: WITH_TRAIN + token.train,
        Whereabouts.ON_ROAD: ON_ROAD + token.bound_for,
        Whereabouts.LOST: LOST,
    }[token.whereabouts]


def place_in(said: str) -> str:
    """The place that it names, if it names one."""
    if said in (IN_LOCK, SECURED, LOST) or said.startswith(WITH_TRAIN):
        return ""
    return said.removeprefix(ON_ROAD)


def token_sets(section: SectionView) -> list[list[TokenId]]:
    """The ways in which a section's tokens can be listed: halves may be two, or one staff."""
    at_rest = [token.item for token in SectionState.at_rest(section.layout).tokens]
    return [at_rest, [STAFF]] if section.book.has_halves else [at_rest]


def lock_of(section: SectionView, item: TokenId) -> str:
    """The place where a token is locked away; nothing if it has no lock."""
    return home_of(item) or (section.layout.cabinet if item in section.book.in_cabinet else "")


def count_tokens(section: SectionView, stock: act.TakeStock) -> Decision:
    require_every_token(section, stock)
    require_original_settled(section, stock)
    items = next((each for each in token_sets(section) if set(each) == stock.tokens.keys()), ())
    found = {item: _found(section, stock, item) for item in items}
    if tuple(found.values()) != section.current.tokens:
        yield ev.TokensCounted(tuple(found.values()))
    for end in section.layout.ends if section.book.has_halves else ():
        half = found.get(half_of(end)) or found[STAFF]
        if half.whereabouts is Whereabouts.IN_LOCK and not section.half_in_lock(end):
            yield ev.TestFellDue(end)
        if end in section.current.cut_out and half.whereabouts is not Whereabouts.LOST:
            yield ev.ContactRestored(end)


def _found(section: SectionView, stock: act.TakeStock, item: TokenId) -> Token:
    said, known = stock.tokens[item], section.token(item)
    if said.startswith(WITH_TRAIN):
        train = said.removeprefix(WITH_TRAIN)
        require_holder_on_the_railway(section, stock, item, train)
        return Token(item, Whereabouts.WITH_TRAIN, train=train)
    if known and stated(known) == said:
        return known
    if said == LOST:
        return Token(item, Whereabouts.LOST)
    if said in (IN_LOCK, SECURED):
        at = lock_of(section, item) if said == IN_LOCK else home_of(item)
        require_a_lock(section, item, at)
        return Token(item, Whereabouts.IN_LOCK if said == IN_LOCK else Whereabouts.SECURED, at)
    place = place_in(said)
    if said.startswith(ON_ROAD):
        require_stop(section, place)
        left = known.place if known and known.place not in ("", place) else ""
        return Token(
            item, Whereabouts.ON_ROAD, left or section.layout.other_end(place), bound_for=place
        )
    require_place_on_network(section, place)
    return Token(item, Whereabouts.HELD, place)


def require_every_token(section: SectionView, stock: act.TakeStock) -> None:
    ways = token_sets(section)
    if all(set(each) != stock.tokens.keys() for each in ways):
        wanted = ", or of ".join(listed([section.token_name(item) for item in way]) for way in ways)
        raise Refusal("D3", f"Give the whereabouts of {wanted}, and of nothing else.")


def require_a_lock(section: SectionView, item: TokenId, at: str) -> None:
    if not at:
        message = f"{capitalised(section.token_name(item))} cannot be put away like that."
        raise Refusal("D3", message, "Say where it is held.")


def require_holder_on_the_railway(
    section: SectionView, stock: act.TakeStock, item: TokenId, train: str
) -> None:
    if train in stock.gone or train not in (*stock.trains, *section.state.trains):
        message = f"{train or 'A train'} is said to have {section.token_name(item)}."
        raise Refusal("D3", message, "Say where that train is, or that the token is lost.")


def require_original_settled(section: SectionView, stock: act.TakeStock) -> None:
    for doubt in section.current.doubts:
        if doubt.original in section.current.renewed and not stock.replacement:
            raise Refusal(
                "D3",
                f"There may be two of {section.token_name(doubt.original)}.",
                "Retire the original, or confirm that what was handed in is the replacement.",
            )
