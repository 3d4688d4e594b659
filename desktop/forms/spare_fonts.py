"""Borrowing a letter that our own font lacks from one of this PC's, to be embedded in the PDF.

A font that is only named in a PDF prints as a blank wherever it is not installed.
"""

import os
import re
from functools import cache
from pathlib import Path

from reportlab.pdfbase.ttfonts import TTFError

from desktop.forms.embedding import register_font

FOLDERS = (
    Path("/usr/share/fonts"),
    Path("/usr/local/share/fonts"),
    Path("/System/Library/Fonts"),
    Path("/Library/Fonts"),
    Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
)
# Those of wide coverage that come with Linux, Windows and macOS, and that ReportLab can embed.
_NAMES = (
    *("dejavusans.ttf", "droidsansfallbackfull.ttf", "wqy-microhei.ttc", "nanumgothic.ttf"),
    *("segoeui.ttf", "yugothr.ttc", "msyh.ttc", "malgun.ttf"),
    "arial unicode.ttf",
)
# Hebrew, Arabic and the scripts of South and South-East Asia: set letter by letter from left to
# right, they would look like a name and spell another.
_CANNOT_BE_SET = re.compile(
    "[\u0590-\u109f\u1780-\u18af\ufb1d-\ufdff\ufe70-\ufeff\U00010000-\U0010ffff]"
)


def spare_font(character: str) -> str:
    """The name of a registered font that has the character, if there is one."""
    if not _CANNOT_BE_SET.match(character):
        for path in _installed(FOLDERS):
            if ord(character) in _register(path):
                return path.stem
    return ""


@cache
def _installed(folders: tuple[Path, ...]) -> list[Path]:
    found = {path.name.lower(): path for folder in folders for path in folder.rglob("*.[tT][tT]?")}
    return [found[name] for name in _NAMES if name in found]


@cache
def _register(path: Path) -> frozenset[int]:
    try:
        font = register_font(path.stem, path)
    except (TTFError, OSError):
        return frozenset()  # Damaged, or its licence forbids embedding.
    return frozenset(code for code, glyph in font.face.charToGlyph.items() if glyph)
