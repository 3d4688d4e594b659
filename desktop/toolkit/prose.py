"""Wrapped text and buttons that paint themselves.

A wizard's page has dozens of lines, and must appear within a frame. Labels under a style sheet
are too slow for that.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from math import ceil
from time import monotonic
from typing import ClassVar, NamedTuple

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QCursor,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QStaticText,
    QTransform,
)
from PySide6.QtWidgets import QAbstractButton, QApplication, QSizePolicy, QWidget

from desktop.diagram.palette import font
from desktop.toolkit.theme import current_colours
from desktop.views.picture.marks import Ink, on_fill

_PAD, _KEY_SIZE = 8, 11
_BOUNCES, _UNMOVED_PIXELS = 3, 5


class Paragraph(NamedTuple):
    """A paragraph in one style."""

    text: str
    size: int = 14
    ink: Ink = Ink.TEXT
    bold: bool = False
    gap: int = 0
    """Space above it."""


@lru_cache(maxsize=600)
def _set(text: str, size: int, bold: bool, width: int) -> QStaticText:
    made = QStaticText(text.replace("\n", "\u2028"))
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setTextWidth(width)
    made.prepare(QTransform(), font(size, bold=bold))
    return made


def _height(paragraph: Paragraph, width: int) -> int:
    return paragraph.gap + ceil(
        _set(paragraph.text, paragraph.size, paragraph.bold, width).size().height()
    )


def _draw(
    painter: QPainter, paragraph: Paragraph, left: int, top: int, width: int, colour: QColor
) -> None:
    painter.setFont(font(paragraph.size, bold=paragraph.bold))
    painter.setPen(colour)
    painter.drawStaticText(
        left, top + paragraph.gap, _set(paragraph.text, paragraph.size, paragraph.bold, width)
    )


@cache
def _key_width(key: str) -> int:
    return QFontMetrics(font(_KEY_SIZE)).horizontalAdvance(key)


@cache
def _wrapping() -> QSizePolicy:
    policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    policy.setHeightForWidth(True)
    return policy


class Prose(QWidget):
    """It takes no room while it has nothing to say. With a `bar`, it is set in a box."""

    def __init__(self, parent: QWidget | None = None, bar: Ink | None = None) -> None:
        super().__init__(parent, sizePolicy=_wrapping())
        self.paragraphs: list[Paragraph] = []
        self._bar, self._heights = bar, dict[int, int]()
        self.hide()

    def text(self) -> str:
        return "\n".join(paragraph.text for paragraph in self.paragraphs)

    def say(self, *paragraphs: Paragraph) -> None:
        if (said := [paragraph for paragraph in paragraphs if paragraph.text]) != self.paragraphs:
            self.paragraphs, self._heights = said, {}
            self.setAccessibleName(self.text())
            self.setVisible(bool(said))
            self.updateGeometry()
            self.update()

    def heightForWidth(self, width: int) -> int:
        if width not in self._heights:
            self._heights[width] = self.height_of(self.paragraphs, width)
        return self._heights[width]

    def height_of(self, paragraphs: Iterable[Paragraph], width: int) -> int:
        pad = _PAD if self._bar else 0
        return sum(_height(each, width - 3 * pad) for each in paragraphs) + pad * 3 // 2

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, pad = current_colours(), _PAD if self._bar else 0
        top, width = pad * 3 // 4, self.width() - 3 * pad
        with QPainter(self) as painter:
            if self._bar:
                painter.fillRect(self.rect(), self.palette().button())
                painter.fillRect(0, 0, 4, self.height(), colours[self._bar])
            for paragraph in self.paragraphs:
                if top > event.rect().bottom():
                    break
                _draw(painter, paragraph, pad * 3 // 2, top, width, colours[paragraph.ink])
                top += _height(paragraph, width)


class Option(QAbstractButton):
    """A button whose words wrap, with the key that presses it."""

    _last_press: ClassVar[tuple[QPoint, float]] = QPoint(), 0.0
    """Where and when any of them was last pressed."""
    _slid: ClassVar[bool] = False

    def __init__(
        self, parent: QWidget | None = None, words: str = "", *, bold: bool = False
    ) -> None:
        super().__init__(parent)
        self.setSizePolicy(_wrapping())
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.words, self.key, self._bold = "", "", bold
        self.fill: Ink | None = None
        self.display(words)

    def display(self, words: str, key: str = "", fill: Ink | None = None) -> None:
        if words != self.words:
            self.setAccessibleName(words)
            self.updateGeometry()
        if (words, key, fill) != (self.words, self.key, self.fill):
            self.words, self.key, self.fill = words, key, fill
            self.update()

    def heightForWidth(self, width: int) -> int:
        return _height(self._paragraph(), self._room(width)) + (16 if self._bold else 9)

    @staticmethod
    def all_have_slid() -> None:
        """The page has scrolled by itself, so another may now be under the pointer."""
        Option._slid = True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """What may have come under a resting pointer is not pressed by a slow bounce."""
        (where, when), here = Option._last_press, event.globalPosition().toPoint()
        soon = 1000 * (monotonic() - when) < _BOUNCES * QApplication.doubleClickInterval()
        resting = soon and (here - where).manhattanLength() < _UNMOVED_PIXELS
        if not (resting and (self._bold or Option._slid)):
            Option._last_press, Option._slid = (here, monotonic()), False
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, _: QMouseEvent) -> None:
        """The first click has changed the page, and the second must not answer the new one."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not event.isAutoRepeat():
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _: QPaintEvent) -> None:
        colours, palette, focused = current_colours(), self.palette(), self.hasFocus()
        # A main button is only an outline until it is filled, so it is not taken for an answer.
        words = colours[on_fill(self.fill) if self.fill else Ink.DIM if self._bold else Ink.TEXT]
        plain = palette.window() if self._bold else palette.button()
        rim = colours[Ink.DIM] if self._pointed_at() else palette.highlight().color()
        width, height, edge = self.width(), self.height(), 2 if focused else 1
        with QPainter(self) as painter:
            ring = colours[Ink.TEXT if self.fill is Ink.AUTHORISED else Ink.AUTHORISED]
            painter.fillRect(0, 0, width, height, ring if focused else rim)
            inside = self.rect().adjusted(edge, edge, -edge, -edge)
            painter.fillRect(inside, colours[self.fill] if self.fill else plain)
            _draw(
                painter,
                self._paragraph(),
                _PAD + 2,
                8 if self._bold else 4,
                self._room(width),
                words,
            )
            if self.key:
                left = width - _PAD - _key_width(self.key)
                _draw(
                    painter,
                    Paragraph(self.key, _KEY_SIZE),
                    left,
                    height // 2 - 7,
                    99,
                    words if self.fill else colours[Ink.DIM],
                )

    def enterEvent(self, _: object) -> None:
        self.update()

    def leaveEvent(self, _: object) -> None:
        self.update()

    def _pointed_at(self) -> bool:
        """Qt does not always say that the pointer has left a button that was hidden or moved."""
        return self.underMouse() and self.rect().contains(self.mapFromGlobal(QCursor.pos()))

    def _paragraph(self) -> Paragraph:
        return Paragraph(self.words, bold=self._bold)

    def _room(self, width: int) -> int:
        return width - 2 * _PAD - (62 if self._bold else 34)


class Link(Option):
    """A few quiet words that can be pressed."""

    def __init__(self, parent: QWidget, words: str) -> None:
        super().__init__(parent, words)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(QFontMetrics(font(13)).horizontalAdvance(self.words) + 2, 22)

    def paintEvent(self, _: QPaintEvent) -> None:
        ink = Ink.AUTHORISED if self.hasFocus() else Ink.TEXT if self._pointed_at() else Ink.DIM
        colour = current_colours()[ink]
        with QPainter(self) as painter:
            _draw(painter, Paragraph(self.words, 13), 0, 2, self.width() + 9, colour)
            painter.fillRect(0, 19, self.width() - 2, 1, colour)
