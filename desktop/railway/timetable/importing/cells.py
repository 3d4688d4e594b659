"""What one cell of a typed timetable says."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple

from desktop.railway.timetable.timetable import DAY

Style = Literal["10:05", "10.05", "1005"]

_MARK = re.compile(r"[\W_]*|\W*(pass(es)?|non.?stop|through|thru|n/?a|[xrilv])\W*", re.IGNORECASE)
_NOTE = r"[^\d\s]{0,3}"
_TIME = re.compile(
    rf"(?P<before>{_NOTE}) ?(?P<hour>\d\d?)(?P<between>[^\d]?)(?P<minute>[0-5]\d)"
    rf"(?::[0-5]\d)? ?(?P<half>[ap]\.?m\.?)? ?(?P<after>{_NOTE})",
    re.IGNORECASE,
)
_SPREADSHEET_DAYS = re.compile(r"(?:(?P<days>\d) days?, |1900-01-0(?P<date>\d) |1899-12-3[01] )")
_BOTH = re.compile(r"(.*?\d\D?\d\d\D{0,4}?) ?[-–—/ ] ?(\D{0,4}\d\d?\D?\d\d.*)")


class Cell(NamedTuple):
    minutes: tuple[int, ...] = ()
    """None for a train that passes or does not come; two for an arrival and a departure."""
    notes: str = ""
    """Footnote letters."""


def style_of(texts: Iterable[str]) -> Style:
    """The commonest. A figure that a spreadsheet has shortened can be read only by its fellows."""
    shapes: dict[Style, str] = {
        "10:05": r"\d[:h]\d\d",
        "10.05": r"\d[.,]\d\d?\b",
        "1005": r"^\D*\d{3,4}\b",
    }
    counts = Counter(
        style for text in texts for style, shape in shapes.items() if re.search(shape, text)
    )
    return max(shapes, key=counts.__getitem__)


def read_cell(text: str, style: Style, *, strictly: bool = False) -> Cell | None:
    """None if it cannot be read. `strictly`, a bare figure is a time only in a sheet of such."""
    text = unicodedata.normalize("NFKC", text.replace("½", ""))
    if _MARK.fullmatch(text):
        return Cell()
    if (
        text.isdecimal()
        and strictly
        and style != "1005"
        and not (style == "10.05" and len(text) < 3)
    ):
        return None
    if one := _time(text, style):
        return one
    both = _BOTH.fullmatch(text)
    first, second = (_time(each, style) for each in both.groups()) if both else (None, None)
    return (
        Cell(first.minutes + second.minutes, first.notes + second.notes)
        if first and second
        else None
    )


def _time(text: str, style: Style) -> Cell | None:
    days = 0
    if whole_days := _SPREADSHEET_DAYS.match(text):
        days, text = int(whole_days["days"] or whole_days["date"] or 0), text[whole_days.end() :]
    if style == "10.05" and re.fullmatch(r"\d\d?([.,]\d)?", text):
        text = f"{float(text.replace(',', '.')):.2f}"
    elif style == "1005" and re.fullmatch(r"\d{1,4}(\.00?)?", text):
        text = text.partition(".")[0].zfill(4)
    found = _TIME.fullmatch(text)
    if found is None or int(found["hour"]) > (12 if found["half"] else 47):
        return None
    hour = int(found["hour"])
    if half := found["half"]:
        hour = hour % 12 + (12 if half[0] in "pP" else 0)
    letters = found["before"] + found["between"].strip("hH") + found["after"]
    notes = re.sub(r"arr|dep|[-:.,/+()\[\] ]", "", letters)
    return Cell((days * DAY + 60 * hour + int(found["minute"]),), notes)
