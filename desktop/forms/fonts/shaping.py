"""Text in any script, cut into pieces that each have one font and one direction.

The page runs left to right. A run of Arabic or Hebrew is turned round by itself, so that it never
draws the train or phone number beside it into the wrong order.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import uharfbuzz

from desktop.forms.fonts.spare_fonts import Spare, font_for, is_invisible, is_ours, needs_shaping

_BRACKETS = {"(": ")", "[": "]"}


class Piece(NamedTuple):
    text: str
    spare: Spare | None = None
    """None if it is set in our own font, as ordinary text."""
    turned: bool = False
    """It is part of a run that goes from right to left."""


class Glyph(NamedTuple):
    """In ems, from the start of its piece."""

    number: int
    x: float
    y: float


def words_of(line: str) -> list[list[Piece]]:
    """In the order of reading. Each space is a word too."""
    turned = _turned(line)
    return [
        list(_pieces(found[0], turned[found.start() : found.end()]))
        for found in re.finditer(r" |[^ ]+", line)
    ]


def as_seen(pieces: list[Piece]) -> Iterator[Piece]:
    """One printed line, from left to right."""
    for turned, run in groupby(pieces, key=lambda each: each.turned):
        yield from list(run)[:: -1 if turned else 1]


def shaped(piece: Piece) -> tuple[list[Glyph], float]:
    """Its glyphs, and its width in ems."""
    assert piece.spare
    font, buffer = piece.spare.font, uharfbuzz.Buffer()
    buffer.add_str(piece.text)
    buffer.guess_segment_properties()
    buffer.direction = "rtl" if piece.turned and not _is_number(piece.text[0]) else "ltr"
    uharfbuzz.shape(font, buffer)
    glyphs, x, em = [], 0.0, font.face.upem
    for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        glyphs.append(Glyph(info.codepoint, (x + place.x_offset) / em, place.y_offset / em))
        x += place.x_advance
    return glyphs, x / em


def letters_of(piece: Piece) -> list[Piece]:
    """For a word too long for its line. A letter keeps its marks."""
    letters: list[str] = []
    for each in piece.text:
        if letters and _is_mark(each):
            letters[-1] += each
        else:
            letters.append(each)
    return [piece._replace(text=each) for each in letters]


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M") or is_invisible(character)


def _is_number(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("EN", "AN")


def _turned(line: str) -> list[bool]:
    """From the first right-to-left letter of a run to its last, with any bracket that it opened."""
    turned, since = [False] * len(line), None
    open_brackets: list[str] = []
    for index, each in enumerate(line):
        direction = unicodedata.bidirectional(each)
        closes = open_brackets[-1:] == [each] and bool(open_brackets.pop())
        marks_it = index > 0 and turned[index - 1] and _is_mark(each)
        if direction in ("R", "AL") or marks_it or (closes and turned[index - 1]):
            first = index if since is None else since
            turned[first : index + 1] = [True] * (index + 1 - first)
            since = index
        elif direction == "L" or each in ",;:":
            since, open_brackets = None, []
        elif each in _BRACKETS and since is not None:
            open_brackets.append(_BRACKETS[each])
    return turned


def _pieces(word: str, turned: list[bool]) -> Iterator[Piece]:
    kinds: list[tuple[bool, str]] = []
    for index, each in enumerate(word):
        within_a_number = 0 < index < len(word) - 1 and word[index - 1 : index + 2 : 2].isdigit()
        if kinds and (_is_mark(each) or within_a_number) and not is_ours(word[index - 1]):
            kinds.append(kinds[-1])
        elif _is_number(each) or within_a_number:
            kinds.append((turned[index], "number"))
        else:
            script = "" if is_ours(each) else unicodedata.name(each, "?").partition(" ")[0]
            kinds.append((turned[index], script))
    for (turn, _), group in groupby(zip(kinds, word, strict=True), key=lambda pair: pair[0]):
        yield from _in_fonts("".join(each for _, each in group), turn)


def _in_fonts(text: str, turned: bool) -> Iterator[Piece]:
    if all(map(is_ours, text)) and (not turned or text == " " or _is_number(text[0])):
        yield Piece(text, None, turned)
    elif spare := font_for(text):
        yield Piece(text, spare, turned)
    else:
        for each in text:
            # A blank box would hide that anything was there.
            spare = None if needs_shaping(each) else font_for(each)
            yield Piece(each if spare else f"[U+{ord(each):04X}]", spare, turned)
