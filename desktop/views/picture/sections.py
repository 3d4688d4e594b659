"""A section: its track and what occupies it, its posts and sidings, and its way of working."""

from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.wording.status import halves_out
from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.schematic import Span
from desktop.railway.geometry.sizes import MATTERS, NAME_SIZE, SMALL_PRINT, STATUS_WIDTH, name_width
from desktop.railway.line import PostSite, Site
from desktop.rules.common.boundaries import opposed_at
from desktop.rules.common.positions import has_entered, held
from desktop.rules.signals import Aspect, boundary_aspect
from desktop.rules.state import Post, Train, Working
from desktop.rules.view import SectionView
from desktop.views.picture import symbols
from desktop.views.picture.conditions import draw_conditions
from desktop.views.picture.equipment import draw_equipment
from desktop.views.picture.marks import (
    Box,
    DiagramElement,
    Figure,
    Ink,
    Label,
    Rect,
    Stroke,
    on_fill,
)
from desktop.views.picture.places import TRACK_WIDTH, lit, standing_train, track_ink
from desktop.views.picture.trains import Age, draw_trains


class Status(NamedTuple):
    text: str
    ink: Ink


def status_of(section: SectionView) -> Status | None:
    """The one thing about a section that matters most, if anything does."""
    current = section.current
    entry = current.entry and section.layout.tag(current.entry)
    away = next(
        (t.place for t in current.tokens if t.lying and t.place not in section.layout.stops), ""
    )
    misdirected = any(p.expects and opposed_at(section, p.site, p.expects) for p in current.posts)
    for applies, text, ink in (
        (current.doubts, "IN DOUBT", Ink.OCCUPIED),
        (not all(each.stood_at for each in current.strays), "NO AUTHORITY", Ink.OCCUPIED),
        (any(m.rear_of for m in current.movements), "REAR LEFT", Ink.OCCUPIED),
        (any(m.divided for m in current.movements), "DIVIDED", Ink.OCCUPIED),
        (section.casualties, "TRAIN FAILED", Ink.OCCUPIED),
        (current.obstructed, "BLOCKED", Ink.OCCUPIED),
        (any(m.tail_missed_at for m in current.movements), "NO TAIL", Ink.OCCUPIED),
        (misdirected, "TELL POST", Ink.OCCUPIED),
        (current.unexpected, "ODD TOKEN", Ink.OCCUPIED),
        (away, "TOKEN AWAY", Ink.SPECIAL),
        (section.lost, "TOKEN LOST", Ink.OCCUPIED),
        (any(m.setting_back for m in current.movements), "SETTING BACK", Ink.SPECIAL),
        (current.possession, "POSSESSION", Ink.POSSESSION),
        (current.posts_awaited, "POST DUE", Ink.SPECIAL),
        (current.pilot, "PILOT", Ink.SPECIAL),
        (current.working is Working.ONE_WAY, f"ONE-WAY {entry}", Ink.SPECIAL),
        (current.working is Working.TWO_WAY, "TWO-WAY", Ink.SPECIAL),
        (current.working is Working.ENDING, "ENDING", Ink.SPECIAL),
        (current.working is Working.MANUAL_BLOCK, f"BLOCK {entry}", Ink.SPECIAL),
        (current.working is Working.PILOT_KEY, "PILOT KEY", Ink.SPECIAL),
        (current.failed_signals, "SIGNAL FAILED", Ink.SPECIAL),
        (halves_out(section), "HALF OUT", Ink.SPECIAL),
        (current.untested, "UNTESTED", Ink.SPECIAL),
    ):
        if applies:
            return Status(text, ink)
    return None


def overall_ink(section: SectionView) -> Ink:
    """One colour for the whole section, for when it is too small to show more."""
    if section.current.doubts or any(map(has_entered, section.current.occupants)):
        return Ink.OCCUPIED
    if section.at_closed_stations:
        return Ink.OCCUPIED
    status = status_of(section)
    return Ink.AUTHORISED if section.current.movements else status.ink if status else Ink.TRACK


def section_figure(situation: Situation, span: Span, age: Age) -> Figure:
    """Or as much of a long section as the span is."""
    (whole,), layout = situation.network.in_use_on(span.section), span.section
    section, figure = situation.view(whole.id), Figure()
    span = span._replace(part_of=whole) if whole.parts else span
    figure.spot(
        DiagramElement("section", whole.id), Rect(span.left, span.y - 54, span.right, span.y + 80)
    )
    _track(figure, section, span)
    _status(figure, section, span)
    for crossing in layout.detail.level_crossings:
        figure.add(*symbols.level_crossing(x := span.x_at(crossing.km), span.y))
        landmark = DiagramElement("landmark", whole.id, crossing.name)
        figure.spot(landmark, Rect.around(x, span.y, 16, 20))
    for halt in layout.halts:
        x = span.x_at(halt.km)
        name = Label(halt.name, x, span.y - 27, NAME_SIZE, Ink.TEXT).within(name_width(halt))
        if not figure.has_room_for(name.rect):  # The section's state matters more.
            name = name._replace(y=span.y - 22, size=min(name.size, 16))
        figure.add(symbols.platform(x, span.y, 26), name)
        figure.spot(DiagramElement("landmark", whole.id, halt.name), name.rect)
    for site in layout.detail.intermediate_signals:
        _intermediate_signal(figure, section, span, site)
    for post_site in layout.detail.block_posts:
        _post_site(figure, section, span, post_site)
    if layout.detail.block_posts and section.current.working is not Working.NORMAL:
        x, y = (span.left + span.right) / 2 - 7, span.y + 66
        area = Rect.around(x + 7, y - 11, 24, 26)
        figure.piece(
            DiagramElement("spare-post", layout.id),
            area,
            symbols.flag(x, y, Ink.TRACK, solid=False),
        )
    for site in layout.detail.sidings:
        _siding(figure, situation, span, site)
    draw_equipment(figure, section, span)
    for site in layout.detail.sidings:
        _name_siding(figure, situation, span, site)
    draw_conditions(figure, section, span)
    draw_trains(figure, section, span, age)
    return figure


def _track(figure: Figure, section: SectionView, span: Span) -> None:
    current = section.current
    ends = [(span.left + 3, span.y), (span.right - 3, span.y)]
    if current.possession and current.occupants:  # It must still show round the red of a train.
        figure.add(Stroke(ends, Ink.POSSESSION, 15))
    figure.add(Stroke(ends, track_ink(section), TRACK_WIDTH))
    for train in sorted(current.occupants, key=has_entered):
        left, right = sorted(map(span.x_at, held(section, train)))
        if left < right:
            figure.add(*lit([(left + 3, span.y), (right - 3, span.y)], train))
    if current.doubts:
        _hatch(figure, span)
    if current.obstructed:
        for x in (span.left + 14, span.right - 14):
            figure.add(*symbols.stop_board(x, span.y))


def _hatch(figure: Figure, span: Span) -> None:
    """The whole section is struck through, so that no part of it can be read as clear."""
    for x in range(int(span.left) + 10, int(span.right) - 6, 12):
        figure.add(Stroke([(x - 5, span.y + 9), (x + 5, span.y - 9)], Ink.OCCUPIED, 3))


def _status(figure: Figure, section: SectionView, span: Span) -> None:
    if status := status_of(section):
        label = Label(
            status.text, span.status_x, span.y - 44, MATTERS, on_fill(status.ink), bold=True
        )
        label = label.within(STATUS_WIDTH - 4)
        width = text_width(label.text, label.size) + 4
        figure.add(Box(Rect.around(label.x, label.y, width, 25), status.ink, radius=5), label)


def _site(figure: Figure, span: Span, site: Site, ink: Ink) -> float:
    x = span.x_of(site.id)
    figure.add(Label(site.label, x, span.y + 29, MATTERS, ink).within(60, SMALL_PRINT))
    figure.spot(
        DiagramElement("site", span.whole.id, site.id),
        Rect(x - 20, span.y - 31, x + 20, span.y + 38),
    )
    return x


def _heading_way(section: SectionView, span: Span, post: Post | None = None) -> int:
    """Which way the traffic is running, or is expected to."""
    current = section.current
    staff_at = next(
        (token.place for token in current.tokens if token.lying and len(current.tokens) == 1), ""
    )
    running = section.entry_of(section.running[0]) if section.running else ""
    entry = (post and (post.serves or post.expects)) or running or current.entry or staff_at
    return -span.way if entry == section.layout.ends[1] else span.way


def _intermediate_signal(figure: Figure, section: SectionView, span: Span, site: Site) -> None:
    x, way = _site(figure, span, site, Ink.DIM), _heading_way(section, span)
    aspect = boundary_aspect(section, site.id)
    idle = (
        aspect is Aspect.STOP
        and section.current.clear
        and section.current.working is Working.NORMAL
    )
    figure.add(*symbols.signal(x, span.y, way, Aspect.FREE if idle else aspect))


def _post_site(figure: Figure, section: SectionView, span: Span, site: PostSite) -> None:
    post, y = section.post(site.id), span.y
    x = _site(figure, span, site, Ink.TEXT if post else Ink.DIM)
    if site.id in section.current.posts_awaited:
        figure.add(*symbols.flag(x, y - 6, Ink.SPECIAL, solid=False))
        return
    if post is None:
        figure.add(
            *symbols.signal_box(x, y - 14, Ink.TRACK)
            if site.signal_box
            else [Stroke([(x, y - 10), (x, y - 4)], Ink.TRACK, 2)]
        )
        return
    way = _heading_way(section, span, post)
    aspect = boundary_aspect(section, site.id)
    approach = section.layout.ends[0 if way == span.way else 1]
    if site.signal_box and site.signals_from == approach:
        marks = symbols.signal(x, y, way, aspect)
    else:
        proceed = aspect is Aspect.PROCEED
        marks = symbols.flag(x, y - 6, Ink.PROCEED if proceed else Ink.OCCUPIED, solid=True)
        marks += [] if proceed else symbols.detonators(x, y, way)
    for side, end in zip((-span.way, span.way), section.layout.ends, strict=True):
        if post.warning_signs and post.serves in ("", end):
            figure.add(
                *symbols.warning_sign(x + 25 * side, y - 21)
                if not site.signal_box
                else symbols.warning_sign(x + 36 * side, y - 20)
            )
    area = Rect(x - 20, y - 31, x + 20, y + 38)
    figure.piece(DiagramElement("site", section.layout.id, site.id), area, marks)


def _siding(figure: Figure, situation: Situation, span: Span, site: Site) -> None:
    x, y = span.x_of(site.id), span.y + 33
    track = Stroke([(x - 16, span.y), (x + 4, y), (x + 92, y)], Ink.TRACK, 3)
    figure.add(track, symbols.buffer_stop(x + 92, y))
    figure.spot(DiagramElement("place", "", site.id), Rect(x, y - 12, x + 96, y + 34))
    if trains := _stabled(situation, site):
        section = situation.view(span.whole.id)
        leaving = section.movement(trains[0].id)
        ways = {span.section.id: span.way_from(section.entry_of(leaving))} if leaving else {}
        standing_train(figure, situation, trains[0], ways, x + 48, y)


def _name_siding(figure: Figure, situation: Situation, span: Span, site: Site) -> None:
    """As large as any place's, unless the tokens or another siding need the room."""
    others = len(_stabled(situation, site)) - 1
    text = f"{site.label} +{others}" if others > 0 else site.label
    name = Label(text, span.x_of(site.id) + 48, span.y + 59, NAME_SIZE, Ink.TEXT)
    alone = len(span.section.sidings) == 1
    inside = span.left < name.rect.left and name.rect.right < span.right
    if not (alone and inside and figure.has_room_for(name.rect)):
        name = name._replace(y=span.y + 52, size=14).within(100)
    figure.add(name)


def _stabled(situation: Situation, site: Site) -> list[Train]:
    return [train for train in situation.state.trains.values() if train.at == site.id]
