"""The embedded font, and users' text as text: never as markup, and never silently dropped."""

from functools import cache
from html import escape
from typing import Any

import fontpkg_fira_sans
from reportlab.lib.colors import Color
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Paragraph

from desktop.forms.fonts.embedding import register_font
from desktop.forms.fonts.legibility import SMALLEST, is_unspaced

REGULAR, BOLD = "FiraSans-Regular", "FiraSans-Bold"


@cache
def load_fonts() -> frozenset[int]:
    """Register the font, and give the characters that it has."""
    files = fontpkg_fira_sans.ROOT / "files"
    fonts = [register_font(name, files / f"{name}.ttf") for name in (REGULAR, BOLD)]
    return frozenset(fonts[0].face.charToGlyph)


@cache
def _style(size: float, bold: bool, align: Any, grey: float, spaced: bool) -> ParagraphStyle:
    load_fonts()
    font, colour = BOLD if bold else REGULAR, Color(grey, grey, grey)
    return ParagraphStyle(
        "",
        fontName=font,
        fontSize=size,
        leading=size * (2 if spaced else 1.24),
        alignment=align,
        textColor=colour,
    )


class _MeasuredOnce(Paragraph):
    """A table asks each cell its size several times, and breaking lines is the slow part."""

    _measured: tuple[float, tuple[float, float]] | None = None

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        if self._measured is None or self._measured[0] != width or not hasattr(self, "blPara"):
            self._shrink_to(width)
            self._measured = width, super().wrap(width, height)
        return self._measured[1]

    def _shrink_to(self, width: float) -> None:
        """A long word is made smaller rather than broken, for as long as it stays legible."""
        size = self.style.fontSize
        words = (self.text or "").split()  # The part that runs on to another page has no text.
        could_be_too_wide = max(map(len, words), default=0) * size > width
        if could_be_too_wide and (widest := self.minWidth()) > width > 0:
            smaller = size * (width - 0.5) / widest
            if smaller >= SMALLEST:
                Paragraph.__init__(self, self.text, self.style.clone("", fontSize=smaller))


def goes_in_whole(word: str, size: float, width: float) -> bool:
    if all(ord(each) in load_fonts() for each in word):
        return stringWidth(word, BOLD, size) <= width
    if is_unspaced(word):
        return True
    narrow, wide = (paragraph(word, size, bold=True).wrap(room, 1e6)[1] for room in (width, 1e6))
    return narrow == wide


def paragraph(
    text: str,
    size: float,
    *,
    bold: bool = False,
    struck: bool = False,
    align: int = 0,
    grey: float = 0,
    spaced: bool = False,
) -> Flowable:
    """If it is `spaced`, there is room to write by hand on each line."""
    if not text.isascii() and not all(c.isascii() or ord(c) in load_fonts() for c in text):
        from desktop.forms.fonts.any_script import AnyScript, Look

        return AnyScript.of(text, Look(BOLD if bold else REGULAR, size, bold, struck, align, grey))
    markup = escape(text, quote=False).replace("\n", "<br/>")
    return _MeasuredOnce(
        f"<strike>{markup}</strike>" if struck else markup, _style(size, bold, align, grey, spaced)
    )
