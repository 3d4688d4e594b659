"""What one cell of a typed timetable says."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from desktop.railway.importing.workbook import NO_STORED_VALUE
from desktop.railway.timetable.timetable import DAY

Style = Literal["10:05", "10.05", "1005", "0.42", "1:00p"]
"""0.42 is the part of a day that a spreadsheet keeps, when it has lost its format."""
Half = Literal["", "am", "pm"]

_MARK = re.compile(
    r"[\W_]*|\W*(pass(es)?|non.?stop|through|thru|n/?a|req(uest)?|stops?|[xrilv])\W*", re.IGNORECASE
)
_NOTE, _HALF = r"[^\d\s]{0,4}", r"[ap]\.? ?m\.?|noon"
_TIME = re.compile(
    rf"(?P<before>{_NOTE}) ?(?P<hour>\d\d?)(?P<between>[^\d]?)(?P<minute>[0-5]\d)"
    rf"(?:[:.](?P<seconds>[0-5]\d(?:[.,]\d+)?)|[.,]5)? ?(?P<half>{_HALF})? ?(?P<after>{_NOTE})",
    re.IGNORECASE,
)
_ON_THE_HOUR = re.compile(rf"(\d\d?) ?({_HALF})", re.IGNORECASE)
_DAYS_ON = re.compile(r"(?:(?P<days>\d) days?, |1900-01-0(?P<date>\d)[ T]|1899-12-3[01][ T])")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?[/.-]\d\d?[/.-]\d{2,4})[ T](?=\d\d?:\d\d)")
_BOTH = re.compile(r"(.*?\d\D?\d\d\D{0,4}?) ?[-–—/ ] ?(\D{0,4}\d\d?\D?\d\d.*)")
_MISTYPED_TIME = re.compile(r"\W*[\dOo]{1,3}[:.,;]?[\dOo]{2,3}\D{0,2}|#.*")
_LONGEST = 60


class Time(NamedTuple):
    minute: int
    """As it is written, before any am or pm."""
    half: Half = ""


class Cell(NamedTuple):
    times: tuple[Time, ...] = ()
    """None for a train that passes or does not come; two for an arrival and a departure."""
    notes: str = ""
    """Footnote letters."""


def style_of(texts: Iterable[str]) -> Style:
    """The commonest. A figure that a spreadsheet has shortened can be read only by its fellows."""
    texts = list(texts)
    # A lone a or p is a footnote, unless every time has one.
    halves = [found[1] for each in texts if (found := re.search(r"\d:\d\d ?(.?)", each.lower()))]
    if "p" in halves and {*halves} <= {"a", "p"}:
        return "1:00p"
    shapes: dict[Style, str] = {
        "10:05": r"\d[:h]\d\d",
        "10.05": r"\d[.,]\d\d?\b",
        "1005": r"^\D*\d{3,4}\b",
        "0.42": r"^[01][.,]\d{3,}$",
    }
    counts = Counter(
        style for text in texts for style, shape in shapes.items() if re.search(shape, text)
    )
    return max(shapes, key=counts.__getitem__)


@lru_cache(maxsize=20_000)
def read_cell(text: str, style: Style, *, strictly: bool = False) -> Cell | None:
    """None if it cannot be read. `strictly`, a bare figure is a time only in a sheet of such."""
    text = unicodedata.normalize("NFKC", re.sub(" ?([½¼¾]|(?<=\\d\\d) 1/2)", "", text))
    if text == NO_STORED_VALUE:
        return None
    if _MARK.fullmatch(text):
        return Cell()
    shortened = style == "10.05" and len(text) < 3
    if len(text) > _LONGEST or (
        text.isdecimal() and strictly and style != "1005" and not shortened
    ):
        return None
    if one := _time(text, style):
        return one
    both = _BOTH.fullmatch(text)
    first, second = (_time(each, style) for each in both.groups()) if both else (None, None)
    return (
        Cell(first.times + second.times, first.notes + second.notes) if first and second else None
    )


def half_in(text: str) -> Half:
    """Of a cell that says nothing else."""
    found = re.fullmatch(rf"\W*({_HALF})\W*", text, re.IGNORECASE)
    return "" if found is None else "am" if found[1][0] in "aA" else "pm"


def is_mistyped_time(text: str) -> bool:
    return bool(_MISTYPED_TIME.fullmatch(text))


def _time(text: str, style: Style) -> Cell | None:
    days = 0
    if whole_days := _DAYS_ON.match(text):
        days, text = int(whole_days["days"] or whole_days["date"] or 0), text[whole_days.end() :]
    elif dated := _DATE.match(text):
        text = text[dated.end() :]
    if re.fullmatch(r"[012]([.,]\d+)?" if style == "0.42" else r"[01][.,]\d{6,}", text):
        return Cell((Time(round(float(text.replace(",", ".")) * DAY * 60) // 60),))
    found = _TIME.fullmatch(_in_full(text, style))
    if found is None or int(found["hour"]) > 47:
        return None
    before, half = found["before"], half_in(found["half"] or "") or half_in(found["before"])
    letters = ("" if half_in(before) else before) + found["between"].strip("hH") + found["after"]
    seconds = round(float((found["seconds"] or "0").replace(",", ".")))
    minute = days * DAY + 60 * int(found["hour"]) + int(found["minute"]) + seconds // 60
    return Cell((Time(minute, half),), re.sub(r"(?i:arr|dep)|[-:.,/+()\[\] ]", "", letters))


def _in_full(text: str, style: Style) -> str:
    if text.casefold() == "noon":
        return "12:00 pm"
    if on_the_hour := _ON_THE_HOUR.fullmatch(text):
        return f"{on_the_hour[1]}:00 {on_the_hour[2]}"
    if style == "1:00p":
        return re.sub(r"(?i)(?<=\d\d) ?([ap])(?!\.? ?m)", r"\1m", text)
    if style == "10.05" and re.fullmatch(r"\d\d?([.,]\d)?", text):
        return f"{float(text.replace(',', '.')):.2f}"
    if style == "1005" and re.fullmatch(r"\d{1,4}([.,](00?|50?))?", text):
        return re.split("[.,]", text)[0].zfill(4)
    return text
