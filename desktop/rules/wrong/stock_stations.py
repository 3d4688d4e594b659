"""Taking stock of a long section, whose stations may not be open or closed as the desk has them."""

from msgspec.structs import replace

from desktop.railway.section import Section
from desktop.railway.tokens import STAFF, TokenId, qualified, unqualified
from desktop.rules import actions as act
from desktop.rules.book import Book, Decision
from desktop.rules.common.news import happening_in
from desktop.rules.refusal import Refusal
from desktop.rules.relaying import relaid
from desktop.rules.view import SectionView
from desktop.rules.words import listed
from desktop.rules.wrong.stock import take_stock
from desktop.rules.wrong.stock_trains import require_all_accounted_for


def take_stock_of_the_track(section: SectionView, stock: act.TakeStock, book: Book) -> Decision:
    """The stations first, and then each section that they leave, as if it were named by itself."""
    for station in stock.closed or ():
        require_inside(section, station)
    for there in section.worked_as:
        require_all_accounted_for(there, stock)
    closed, parts = as_found(section, stock.closed)
    tokens = _by_section(section, stock, parts)
    now = section
    if closed != section.state.network.closed:
        yield (change := relaid(section.state, closed, {}))
        now = section.after([change])
    own = _trains_by_section(now, stock, parts)
    for part in parts:
        there = now.neighbour(part.id)
        said = replace(own[part.id], tokens=tokens[part.id], section=part.id)
        together = [each.id for each in parts]
        events = list(happening_in(there, section, take_stock(there, said, book, together)))
        yield from events
        now = now.after(events)


def as_found(
    section: SectionView, closed: tuple[str, ...] | None
) -> tuple[frozenset[str], list[Section]]:
    """Every closed station, and the sections that are then on the track which is counted."""
    network, layout = section.state.network, section.layout
    inner = network.closed & {*layout.closed} if closed is None else {*closed}
    after = network.with_closed(network.closed - {*layout.ends, *layout.closed} | inner)
    counted = (part for each in network.in_use_on(layout) for part in after.in_use_on(each))
    return after.closed, list({each.id: each for each in counted}.values())


def _by_section(
    section: SectionView, stock: act.TakeStock, parts: list[Section]
) -> dict[str, dict[TokenId, str]]:
    tokens: dict[str, dict[TokenId, str]] = {}
    for item, said in stock.tokens.items():
        name, owner = unqualified(item)
        own = tokens.setdefault(owner or section.layout.id, {})
        own[item if name in own else name] = said
    if parts != [section.layout]:
        require_each_staff(section, list(tokens), parts)
    as_given = tokens.keys() != {each.id for each in parts}  # It is for the count to refuse.
    return {parts[0].id: stock.tokens} if as_given else tokens


def _trains_by_section(
    section: SectionView, stock: act.TakeStock, parts: list[Section]
) -> dict[str, act.TakeStock]:
    """A train that is inside may be in any part, unless the desk has it running in one."""
    ids = [each.id for each in parts]
    if ids == [section.layout.id]:
        return {ids[0]: stock}
    state = section.state
    inside = {train: [key] for train, key in stock.elsewhere.items() if key in ids}
    for train in stock.inside:
        running = [key for key, each in state.movements_of(train) if each.departed and key in ids]
        inside[train] = running if running and not state.doubting(train) else ids
    beyond = {train: key for train, key in stock.elsewhere.items() if key not in ids}
    return {
        key: replace(
            stock,
            inside=tuple(train for train, keys in inside.items() if key in keys),
            elsewhere=beyond | {t: keys[0] for t, keys in inside.items() if key not in keys},
        )
        for key in ids
    }


def require_inside(section: SectionView, station: str) -> None:
    if station not in section.layout.closed:
        message = f"{section.name(station)} is not a station inside {section.layout.title}."
        raise Refusal("D3", message, "Take stock of the long section that has it inside.")


def require_each_staff(section: SectionView, given: list[str], parts: list[Section]) -> None:
    if sorted(given) != sorted(each.id for each in parts):
        wanted = listed([f"{each.title} ({qualified(STAFF, each.id)})" for each in parts])
        message = f"With the stations as they are, the staffs are those of {wanted}."
        raise Refusal("D3", message, "Give the whereabouts of each, and of nothing else.")
