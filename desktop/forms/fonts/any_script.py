"""A paragraph with letters that our own font lacks.

ReportLab cannot reorder a line that has several fonts, and embeds only some kinds of font. So
HarfBuzz shapes these letters, and they are drawn as outlines.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import uharfbuzz
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

from desktop.forms.fonts.legibility import SMALLEST, is_unspaced
from desktop.forms.fonts.shaping import Piece, as_seen, letters_of, shaped, words_of

_LEADING = 1.45
"""These scripts stack marks above and below the line."""
_EMBOLDEN = 0.03


class Look(NamedTuple):
    font: str
    size: float
    bold: bool
    struck: bool
    align: int
    grey: float


class AnyScript(Flowable):
    def __init__(self, lines: list[list[list[Piece]]], look: Look) -> None:
        """`lines` are as they were typed, each a list of words."""
        super().__init__()
        self._typed, self._look = lines, look
        self._set: list[list[Piece]] = []

    @classmethod
    def of(cls, text: str, look: Look) -> "AnyScript":
        return cls([words_of(line) for line in text.split("\n")], look)

    def wrap(self, width: float, _: float) -> tuple[float, float]:
        if width != self.width or not self._set:
            self._shrink_to(width)
            self._set = [each for line in self._typed for each in self._broken(line, width)]
        self.width, self.height = width, len(self._set) * self._look.size * _LEADING
        return self.width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        self.wrap(width, height)
        if (fit := int(height // (self._look.size * _LEADING))) < 1:
            return []
        parts = filter(None, (self._set[:fit], self._set[fit:]))
        return [AnyScript([[line] for line in part], self._look) for part in parts]

    def draw(self) -> None:
        canvas, look = self.canv, self._look
        canvas.setFillGray(look.grey)
        canvas.setStrokeGray(look.grey)
        for index, line in enumerate(self._set):
            length = self._width(line)
            x = start = (self.width - length) * look.align / 2
            y = self.height - look.size * (1.05 + index * _LEADING)
            for piece in as_seen(line):
                self._draw_piece(piece, x, y)
                x += self._width([piece])
            if look.struck:
                canvas.line(start, y + look.size * 0.3, start + length, y + look.size * 0.3)

    def _shrink_to(self, width: float) -> None:
        """A long word is made smaller rather than broken, for as long as it stays legible."""
        words = (word for line in self._typed for word in line)
        spaced = (word for word in words if not any(is_unspaced(each.text) for each in word))
        widest = max(map(self._width, spaced), default=0)
        if widest > width > 0 and (smaller := self._look.size * (width - 0.5) / widest) >= SMALLEST:
            self._look = self._look._replace(size=smaller)

    def _broken(self, words: list[list[Piece]], width: float) -> Iterator[list[Piece]]:
        line: list[Piece] = []
        used = 0.0
        for word in words:
            too_long = self._width(word) > width + 0.01
            for part in [[x] for piece in word for x in letters_of(piece)] if too_long else [word]:
                if line and used + self._width(part) > width + 0.01:
                    yield line
                    line, used = [], 0.0
                if too_long and line and line[-1][1:] == part[0][1:] and line[-1].text != " ":
                    line[-1] = line[-1]._replace(text=line[-1].text + part[0].text)
                    used = self._width(line)
                elif line or part[0].text != " ":
                    line, used = line + part, used + self._width(part)
        yield line

    def _width(self, pieces: list[Piece]) -> float:
        font, size = self._look.font, self._look.size
        return sum(
            shaped(each)[1] * size if each.spare else stringWidth(each.text, font, size)
            for each in pieces
        )

    def _draw_piece(self, piece: Piece, x: float, y: float) -> None:
        canvas, look = self.canv, self._look
        if piece.spare is None:
            canvas.setFont(look.font, look.size)
            canvas.drawString(x, y, piece.text)
            return
        glyphs, width = shaped(piece)
        em = piece.spare.font.face.upem
        for glyph in glyphs:
            if outline := _outline(piece.spare.font, glyph.number):
                canvas.saveState()
                canvas.translate(x + glyph.x * look.size, y + glyph.y * look.size)
                canvas.scale(look.size / em, look.size / em)
                canvas.setLineWidth(_EMBOLDEN * em)
                canvas.addLiteral(f"{outline} {'B' if look.bold else 'f'}")
                canvas.restoreState()
        # An unseen dash carries the words, so that the PDF can be searched and copied from.
        canvas.saveState()
        canvas.addLiteral(f"/Span <</ActualText <FEFF{piece.text.encode('utf-16-be').hex()}>>> BDC")
        unseen = canvas.beginText(x, y)
        unseen.setFont(look.font, look.size)
        unseen.setTextRenderMode(3)
        unseen.setHorizScale(max(100 * width / stringWidth("-", look.font, 1), 1))
        unseen.textOut("-")
        canvas.drawText(unseen)
        canvas.addLiteral("EMC")
        canvas.restoreState()


class _Pen:
    """Writes an outline in PDF's own operators."""

    def __init__(self) -> None:
        self.steps: list[str] = []
        self._at = (0.0, 0.0)

    def moveTo(self, point: Any) -> None:
        self._step("m", point)

    def lineTo(self, point: Any) -> None:
        self._step("l", point)

    def curveTo(self, *points: Any) -> None:
        self._step("c", *points)

    def qCurveTo(self, control: Any, end: Any) -> None:
        handles = (
            [(a + 2 * b) / 3 for a, b in zip(p, control, strict=True)] for p in (self._at, end)
        )
        self._step("c", *handles, end)

    def closePath(self) -> None:
        self.steps.append("h")

    def _step(self, operator: str, *points: Any) -> None:
        self.steps += [*(f"{each:.0f}" for point in points for each in point), operator]
        self._at = points[-1]


@lru_cache(maxsize=4096)
def _outline(font: uharfbuzz.Font, glyph: int) -> str:
    font.draw_glyph_with_pen(glyph, pen := _Pen())
    return " ".join(pen.steps)
