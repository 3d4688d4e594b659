"""A section's signals, cabinets and tokens."""

from collections import Counter

from desktop.railway.geometry.schematic import XY, Span
from desktop.railway.geometry.sizes import DETAIL, SMALL_PRINT, STATION
from desktop.railway.line import Staff
from desktop.railway.tokens import STAFF, half_of, home_of
from desktop.rules.signals import departure_aspect
from desktop.rules.state import Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.views.picture import staffs, symbols
from desktop.views.picture.marks import Box, DiagramElement, Figure, Ink, Label, Mark, Rect, Stroke

_CABINET_Y, _TRAY_Y = 42.0, 71.0
_SLOT = symbols.HALF + 3


def draw_equipment(figure: Figure, section: SectionView, span: Span) -> None:
    for end in span.section.ends:
        _signal(figure, section, span, end)
        _cabinet(figure, section, span, end)
    # Tokens in one place lie side by side, with the end's own half nearest to its cabinet.
    taken: Counter[str] = Counter()
    for token in sorted(section.current.tokens, key=lambda each: home_of(each.item) != each.place):
        if token.whereabouts is Whereabouts.IN_LOCK:
            _token(figure, section, span, token, _in_lock(section, span, token))
        elif not token.train:
            place = token.place if token.lying and token.place in section.layout.stops else ""
            if not span.shows(section.layout.km_of(place) if place else None):
                continue
            width = _width(section, token)
            _token(figure, section, span, token, _in_hand(span, place, taken[place] + width / 2))
            taken[place] += int(width) + 6


def _edge(span: Span, end: str) -> tuple[float, int]:
    """Where an end is, and which way lies the section from it."""
    return (span.left, 1) if span.way_from(end) > 0 else (span.right, -1)


def _signal(figure: Figure, section: SectionView, span: Span, end: str) -> None:
    edge, way = _edge(span, end)
    x, y, anchor = edge + 5 * way, span.y, (1 - way) / 2
    if not (section.book.has_signals or section.book.has_boards):
        return
    if section.book.has_boards:
        figure.add(*symbols.board(x, y, way))
        name, ink = "Board", Ink.DIM
    else:
        failed = end in section.current.failed_signals
        figure.add(*symbols.signal(x, y, way, departure_aspect(section, end), failed=failed))
        name, ink = section.layout.end(end).signal, Ink.OCCUPIED if failed else Ink.DIM
    figure.add(
        Label(name, x + 28 * way, y - 22, DETAIL, ink, anchor=anchor).within(49, SMALL_PRINT)
    )
    figure.spot(
        DiagramElement("signal", section.layout.id, end), Rect.around(x + 34 * way, y - 19, 76, 18)
    )


def _cabinet(figure: Figure, section: SectionView, span: Span, end: str) -> None:
    layout, book = section.layout, section.book
    edge, way = _edge(span, end)
    y = span.y + _CABINET_Y
    tray = Rect.around(edge + way * (_SLOT + 2), _tray_y(span), 2 * _SLOT + 4, 26)
    figure.spot(DiagramElement("tray", layout.id, end), tray)
    slots = 1 if book.has_halves else (len(book.in_cabinet) if end == layout.cabinet else 0)
    if not slots:
        return
    width = slots * _SLOT + 4
    x = edge + way * (width / 2 + 2)
    box = Rect.around(x, y, width, 29)
    full = any(
        t.whereabouts is Whereabouts.IN_LOCK and t.place == end for t in section.current.tokens
    )
    rim = Ink.TRACK if full else Ink.SPECIAL
    figure.add(Box(box, Ink.PANEL if full else None, rim, 3, dashed=not full))
    figure.spot(DiagramElement("lock", layout.id, end), box)
    if section.token_is(half_of(end), Whereabouts.SECURED):
        figure.add(*symbols.padlock(x, y))
    elif not full:
        empty = "OUT" if book.lock_is_switch else "empty"
        word = "CUT OUT" if end in section.current.cut_out else empty
        figure.add(Label(word, x, y, DETAIL, Ink.SPECIAL).within(width - 4, SMALL_PRINT))
    if book.lock_is_switch:
        _switch(figure, (edge + way * (width + 11), y), turned_in=full)
    if end in section.current.untested:
        figure.add(
            Label("untested", x, span.y + _TRAY_Y - 5, DETAIL, Ink.SPECIAL).within(
                width, SMALL_PRINT
            )
            if _tray_empty(section, end)
            else Box(box, None, Ink.SPECIAL, 3)
        )


def _tray_y(span: Span) -> float:
    return span.y + (_CABINET_Y if span.section.book.loose else _TRAY_Y)


def _tray_empty(section: SectionView, end: str) -> bool:
    return not any(token.lies_at(end) for token in section.current.tokens)


def _switch(figure: Figure, at: XY, *, turned_in: bool) -> None:
    """A pilot key switch's handle: upright for IN, across for OUT."""
    (x, y), (dx, dy) = at, (0, 5) if turned_in else (5, 0)
    ink = Ink.DIM if turned_in else Ink.SPECIAL
    figure.add(
        Box(Rect.around(x, y, 13, 13), None, ink, 6.5),
        Stroke([(x - dx, y - dy), (x + dx, y + dy)], ink, 2.5),
    )


def _width(section: SectionView, token: Token) -> float:
    if token.item != STAFF:
        return symbols.HALF
    return 2 * symbols.HALF if section.book.has_halves else staffs.staff_width(_staffs(section))


def _staffs(section: SectionView) -> list[Staff]:
    """One that rests in a cabinet has only the room of its slot."""
    return section.layout.staffs if section.book.loose else [Staff()]


def _in_lock(section: SectionView, span: Span, token: Token) -> XY:
    edge, way = _edge(span, token.place)
    slot = 0 if section.book.has_halves else section.book.in_cabinet.index(token.item)
    return edge + way * (4 + _SLOT * (slot + 0.5)), span.y + _CABINET_Y


def _in_hand(span: Span, place: str, along: float) -> XY:
    """With no place, it is lost, off the section or on the road, which runs below the section."""
    layout = span.section
    if place in span.whole.closed:
        edge, way = _edge(span, place)
        return edge - way * STATION / 2, span.y + _TRAY_Y
    if place in layout.ends:
        edge, way = _edge(span, place)
        return edge + way * (7 + along), _tray_y(span)
    if place:
        return span.x_of(place) - 4 - along, span.y + _CABINET_Y
    # A siding's name takes the middle of the road.
    start = (
        span.x_of(layout.sidings[0]) - 6 if layout.sidings else (span.left + span.right) / 2 + 40
    )
    return start - along, span.y + _TRAY_Y


def _token(figure: Figure, section: SectionView, span: Span, token: Token, at: XY) -> None:
    layout, (x, y), width = section.layout, at, _width(section, token)
    lost = token.whereabouts is Whereabouts.LOST
    if token.whereabouts is Whereabouts.ON_ROAD:
        _road(figure, span, token, x, y, width)
    marks: list[Mark] = (
        staffs.train_staff(_staffs(section), x, y, lost=lost)
        if token.item == STAFF and not section.book.has_halves
        else symbols.token(span, token.item, x, y, lost=lost)
    )
    figure.piece(
        DiagramElement("token", layout.id, token.item), Rect.around(x, y, width + 2, 24), marks
    )


def _road(figure: Figure, span: Span, token: Token, x: float, y: float, width: float) -> None:
    """A dashed arrow through the token. It stays half-way, since nobody reports its progress."""
    known = token.place in span.whole.stops
    start = span.x_of(token.place) if known else (span.left + span.right) / 2
    way = 1 if span.x_of(token.bound_for) > start else -1
    if known and span.part_of:
        way = span.way_from(span.whole.entry_end(token.place, token.bound_for))
    tail, tip = x - way * (width / 2 + 14), x + way * (width / 2 + 26)
    figure.add(
        Stroke([(tail, y), (tip, y)], Ink.SPECIAL, 2, dashed=True),
        Stroke([(tip - 6 * way, y - 5), (tip, y), (tip - 6 * way, y + 5)], Ink.SPECIAL, 2),
    )
