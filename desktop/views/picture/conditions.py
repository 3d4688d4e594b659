"""Conditions and worksites. They lie under the track, where no train is drawn."""

from collections.abc import Iterator
from functools import partial

from desktop.railway.distance import KM_IN_A_MILE
from desktop.railway.geometry.lettering import text_width
from desktop.railway.geometry.schematic import XY, Span
from desktop.railway.geometry.sizes import MATTERS
from desktop.railway.measure import Measure
from desktop.rules.hazards import Condition, Hazard
from desktop.rules.relaying import lying_in
from desktop.rules.view import SectionView
from desktop.views.picture.marks import (
    Box,
    DiagramElement,
    Figure,
    Ink,
    Label,
    Rect,
    Shape,
    Stroke,
    on_fill,
)

_BAR_Y, _SHORTEST_BAR = 15.0, 6.0
_TAG_ROWS, _TAG_SIZES = (29.0, 39.0, 50.0, 61.0, 72.0), (MATTERS, 17.0, 13.0)
_WORDS = {Hazard.WORKSITE: "Work", Hazard.CROSSING: "Xing", Hazard.POINTS: "Points"}


def draw_conditions(figure: Figure, section: SectionView, span: Span) -> None:
    """A bar marks each one's true extent, and its tag hangs from that wherever there is room."""
    for condition in filter(partial(lying_in, span.section), section.current.on_the_line):
        ink = _ink(condition)
        xs = sorted(map(span.x_at, condition.kms)) or [span.left + 4, span.right - 4]
        middle, y = (xs[0] + xs[-1]) / 2, span.y + _BAR_Y
        half = max(xs[-1] - xs[0], _SHORTEST_BAR) / 2
        bar = Rect.around(middle, y, 2 * half, 4)
        anywhere = Stroke([(bar.left, y), (bar.right, y)], ink, 4, dashed=True)
        figure.add(Box(bar, ink, radius=0) if condition.kms else anywhere)
        element = DiagramElement("condition", section.layout.id, str(condition.danger))
        words = _words(section, condition)
        if (found := _best_tag(figure, span, (middle, y), words)) is None:
            # In a crowd there is only the bar, which the list of conditions and a tooltip explain.
            figure.spot(element, Rect.around(middle, y, 2 * half, 8))
            continue
        tag, size = found
        thread = [(middle, y), (tag.centre[0], tag.top)]
        if not (tag.left < middle < tag.right and _strikes_a_name(figure, thread)):
            figure.marks.insert(0, Stroke(thread, ink, 1.2))
        figure.add(Box(tag, ink), Label(words, *tag.centre, size, on_fill(ink), bold=True))
        figure.spot(element, tag)


def _best_tag(figure: Figure, span: Span, bar: XY, words: str) -> tuple[Rect, float] | None:
    """One that is off to a side needs its thread, which strikes a name only as a last resort."""
    tags = (
        (Rect.around(*at, width, size + 3), size)
        for size in _TAG_SIZES
        for width in [text_width(words, size) + 8]
        for at in _near(span, bar[0], width)
    )
    last_resort = None
    for tag, size in (each for each in tags if figure.has_room_for(each[0])):
        thread = [bar, (tag.centre[0], tag.top)]
        if tag.left < bar[0] < tag.right or not _strikes_a_name(figure, thread):
            return tag, size
        last_resort = last_resort or (tag, size)
    return last_resort


def _strikes_a_name(figure: Figure, thread: list[XY]) -> bool:
    crossed = Shape(thread, None).rect
    return any(each.rect.overlaps(crossed) for each in figure.marks if isinstance(each, Label))


def _ink(condition: Condition) -> Ink:
    if condition.blocks_the_line:
        return Ink.OCCUPIED
    return Ink.POSSESSION if condition.kind is Hazard.WORKSITE else Ink.SPECIAL


def _words(section: SectionView, condition: Condition) -> str:
    speed = ""
    if condition.blocks_the_line or condition.kind is Hazard.CROSSING:
        speed = "STOP"
    elif condition.speed:
        in_miles = section.layout.measure is Measure.MILES
        speed = f"{condition.speed / KM_IN_A_MILE if in_miles else condition.speed:.0f}"
    return f"{_WORDS.get(condition.kind, '')} {speed}".strip()


def _near(span: Span, x: float, width: float) -> Iterator[XY]:
    """Nearest first."""
    offsets = [(aside, down) for down in _TAG_ROWS for aside in range(-120, 121, 8)]
    for aside, down in sorted(offsets, key=lambda each: abs(each[0]) + 1.5 * each[1]):
        yield min(max(x + aside, span.left + width / 2), span.right - width / 2), span.y + down
