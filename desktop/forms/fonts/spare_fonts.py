"""Finding one of this PC's fonts for letters that our own lacks."""

import os
import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import fontpkg_fira_sans
import uharfbuzz

FOLDERS = (
    Path("/usr/share/fonts"),
    Path("/usr/local/share/fonts"),
    Path("/System/Library/Fonts"),
    Path("/Library/Fonts"),
    Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
    Path(os.environ.get("LOCALAPPDATA", "C:/Users/Default")) / "Microsoft/Windows/Fonts",
    Path("~/.local/share/fonts").expanduser(),
    Path("~/Library/Fonts").expanduser(),
)
OUR_FILES = fontpkg_fira_sans.ROOT / "files"
_NO_LETTERS = re.compile("emoji|lastresort", re.IGNORECASE)
"""These claim letters that they draw only as pictures, or as a box."""
_PLAIN = re.compile("sans|segoeui|nirmala|leelaw|msyh|yugoth|malgun|arial", re.IGNORECASE)
_FANCY = re.compile("bold|italic|oblique|mono|thin|light|black|condensed|looped", re.IGNORECASE)
_INDIC = re.compile("[\u0900-\u0dff]+")
"""Their letters are reordered and joined by rules in the font, and are wrong without them."""
_INDIC_TAGS = (
    {"deva", "dev2"},
    {"beng", "bng2"},
    {"guru", "gur2"},
    {"gujr", "gjr2"},
    {"orya", "ory2"},
    {"taml", "tml2"},
    {"telu", "tel2"},
    {"knda", "knd2"},
    {"mlym", "mlm2"},
    {"sinh"},
)
"""OpenType's names for each block of 128 letters."""
_DANDAS = (0x964, 0x965)
"""Full stops, which all of those scripts share."""


class Spare(NamedTuple):
    font: uharfbuzz.Font
    letters: uharfbuzz.Set


@cache
def own_font() -> Spare:
    return _opened(OUR_FILES / "FiraSans-Regular.ttf")


def is_ours(character: str) -> bool:
    return character.isascii() or ord(character) in own_font().letters


def is_invisible(character: str) -> bool:
    """A joiner or a mark of direction: it guides the shaping, and needs no glyph."""
    return unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"


def needs_shaping(character: str) -> bool:
    return bool(_INDIC.match(character))


def font_for(text: str) -> Spare | None:
    """One that has all of it, so that its letters can join."""
    return _font_for(frozenset(ord(each) for each in text if not is_invisible(each)), FOLDERS)


def unprintable(text: str) -> str:
    """What to say to whoever has typed it, if any of it cannot be printed on this PC."""
    foreign = dict.fromkeys(c for c in text if not (is_ours(c) or is_invisible(c)))
    unshaped = "".join(word for word in _INDIC.findall(text) if font_for(word) is None)
    missing = [each for each in foreign if each in unshaped or font_for(each) is None]
    if not missing:
        return ""
    return (
        f"No font on this PC can print “{''.join(missing[:8])}”, and forms would show codes such "
        f"as [U+{ord(missing[0]):04X}]. Spell it in other letters, or install a font for it."
    )


@lru_cache(maxsize=4096)
def _font_for(wanted: frozenset[int], folders: tuple[Path, ...]) -> Spare | None:
    fonts = (own_font(), *_installed(folders))
    able = (each for each in fonts if all(code in each.letters for code in wanted))
    return next((each for each in able if _can_shape(each.font.face, wanted)), None)


def _can_shape(face: uharfbuzz.Face, letters: frozenset[int]) -> bool:
    indic = (code for code in letters if needs_shaping(chr(code)) and code not in _DANDAS)
    needed = [_INDIC_TAGS[(code - 0x900) // 128] for code in indic]
    if not needed or len(face.reference_table("morx")):  # Apple's fonts keep their rules there.
        return True
    return all(tags.intersection(face.get_table_script_tags("GSUB")) for tags in needed)


@cache
def _installed(folders: tuple[Path, ...]) -> list[Spare]:
    """The plainest first. A damaged file opens as a font with no letters."""
    files = [
        path
        for folder in folders
        for path in folder.rglob("*.[tToO][tT][fFcC]")
        if os.access(path, os.R_OK) and path.is_file() and not _NO_LETTERS.search(path.name)
    ]
    files.sort(key=lambda p: (bool(_FANCY.search(p.name)), not _PLAIN.search(p.name), p.name))
    return [_opened(each) for each in files if each.stat().st_size]


def _opened(path: Path) -> Spare:
    face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path)))
    return Spare(uharfbuzz.Font(face), face.unicodes)
