"""What the mimic board is drawn with. Sizes are in pixels of a screen that is 1,080 high."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from desktop.diagram.palette import font

LEADING = 1.25


@lru_cache(maxsize=400)
def wrapped(text: str, size: int, width: float, *, bold: bool = False) -> tuple[str, ...]:
    measure, lines = QFontMetricsF(font(size, bold=bold)).horizontalAdvance, [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if measure(joined) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:  # One that is longer than the line is broken.
            if measure(lines[-1] + letter) > width and lines[-1]:
                lines.append("")
            lines[-1] += letter
    return tuple(lines)


def screenfuls(paragraphs: Sequence[Sequence[str]], room: int) -> list[list[str]]:
    """Nothing is cut short: what does not fit comes on the next. `room` is in lines."""
    pages: list[list[str]] = [[]]
    for lines in paragraphs:
        for start in range(0, len(lines), room):
            part = lines[start : start + room]
            if len(pages[-1]) + len(part) > room:
                pages.append([])
            pages[-1] = [*pages[-1], *part]
    return pages


def in_turn(count: int, turn: int, foremost: int) -> int:
    """Which of `count` to show. The `foremost` few come back every other turn."""
    if not 0 < foremost < count:
        return turn % count
    return turn // 2 % foremost if turn % 2 == 0 else foremost + turn // 2 % (count - foremost)


def write(
    painter: QPainter,
    lines: Sequence[str],
    at: QPointF,
    size: int,
    colour: QColor,
    *,
    bold: bool = False,
) -> None:
    painter.setFont(font(size, bold=bold))
    painter.setPen(colour)
    for index, line in enumerate(lines):
        painter.drawText(at + QPointF(0, size * (0.95 + index * LEADING)), line)


def width_of(text: str, size: int) -> float:
    return QFontMetricsF(font(size, bold=True)).horizontalAdvance(text)
