"""The days of the week on which a train runs, as timetables write them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

EVERY_DAY: frozenset[int] = frozenset(range(7))
"""Monday is 0."""
Days = frozenset[int | date]

_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_LETTERS = {"M": 0, "Tu": 1, "Th": 3, "T": 1, "W": 2, "F": 4, "Sa": 5, "Su": 6, "S": 5}
_LETTER = "|".join(_LETTERS)
_CODE = re.compile(rf"((?:{_LETTER})+)([OX])")
_GROUPS = {
    "daily": EVERY_DAY,
    "everyday": EVERY_DAY,
    "all": EVERY_DAY,
    "weekday": frozenset(range(5)),
    "weekend": frozenset({5, 6}),
}
_BUT = re.compile(r"\b(?:not|except|exc|excl|excluding|ex)\b")
_FILLERS = {"only", "runs", "run", "on", "and", "day", "days", "every", "also"}
_ABOUT_A_TIMETABLE = re.compile(r"\b(working|timetables?|services?|trains)\b", re.IGNORECASE)
_TICKS = {
    **dict.fromkeys(("y", "yes", "1", "true", "✓", "✔", "•", "*"), True),
    **dict.fromkeys(("n", "no", "0", "false", "✗", "✘", "-", "–", ""), False),
}
"""An x is neither, since people use it for both."""


def coded_days(text: str) -> frozenset[int] | None:
    """From such as SO, for Saturdays only, or FSX, for all but Fridays and Saturdays."""
    code = text.strip("()[] ").replace("SU", "Su").replace("TH", "Th")
    if (found := _CODE.fullmatch(code)) is None:
        return None
    days = frozenset(_LETTERS[each] for each in re.findall(_LETTER, found[1]))
    return days if found[2] == "O" else EVERY_DAY - days


def includes(days: Days | None, day: date) -> bool:
    return bool(days and days & {day, day.weekday()})


def days_in(text: str) -> Days | None:
    """None if it does not say, in a way that can be read."""
    if (coded := coded_days(text)) is not None:
        return coded
    codes = [each for each in re.split(r"[,/& ]+", text) if each]
    if codes[1:] and all(each.endswith("O") and coded_days(each) for each in codes):
        return frozenset(day for each in codes for day in coded_days(each) or ())
    if re.fullmatch(r"[01]{7}|[M.-][T.-][W.-][T.-][F.-][S.-]{2}", text) and text.strip("0.-"):
        return frozenset(day for day, mark in enumerate(text) if mark not in "0.-")
    if dates := _dates(text):
        return dates
    plain = re.sub(r"every day", "daily", text.casefold())
    plain = re.sub(r"^(.*) excepted\W*$", r"except \1", plain)
    wanted, *unwanted = _BUT.split(plain, maxsplit=1)
    days, barred = _listed(wanted), _listed("".join(unwanted))
    if days is None or barred is None or not (days or barred):
        return None
    return (days or EVERY_DAY) - barred


def days_in_a_title(title: str) -> Days | None:
    """Such as `Fen line: Saturday service`, or `Sat to Denby`. Only one part may speak of days."""
    if (whole := days_in(title)) is not None:
        return whole
    parts = re.split(r"[:()]| [-–] ", _ABOUT_A_TIMETABLE.sub("", title))
    about_days = [each.strip() for each in parts if _speaks_of_days(each)]
    if len(about_days) != 1 or any(map(str.isdecimal, about_days[0])):
        return None
    said, *where = re.split(r"(?i) (?:to|from) ", about_days[0], maxsplit=1)
    return days_in(about_days[0] if _speaks_of_days("".join(where)) else said)


def _speaks_of_days(text: str) -> bool:
    words = re.findall(r"\w{3,}", text.casefold())
    return bool(_BUT.search(text.casefold())) or any(_listed(each) for each in words)


def days_after_a_number(name: str) -> tuple[str, Days] | None:
    """Such as `3 SO`, `3SO` or `3 (Sats only)`."""
    ways = (r"(.+) (\S+)", coded_days), (r"(\d+)(\D+)", coded_days), (r"(.+?) ?\((.+)\)", days_in)
    for pattern, read in ways:
        if (found := re.fullmatch(pattern, name)) and (days := read(found[2])):
            return found[1], days
    return None


def is_a_tick(text: str) -> bool:
    return text.casefold() in _TICKS or text.casefold() == "x"


def days_said(cells: Sequence[tuple[str, str]]) -> str:
    """Each has its caption. They say the days in words, or there is one to tick for each day."""
    ticks = [(days_in(caption), _TICKS.get(text.casefold())) for caption, text in cells]
    if len(ticks) > 1 and all(days and ticked is not None for days, ticked in ticks):
        running = {day for days, ticked in ticks if days and ticked for day in days}
        return "".join("1" if day in running else "0" for day in range(7))
    return next(filter(None, (text for _, text in cells)), "")


def _dates(text: str) -> Days:
    """One such as 07/03/2026 may have its month first. The day that is asked for settles that."""
    if named := re.fullmatch(r"(\d\d?)[ -]([A-Za-z]{3})[a-z]*[ -](\d{4})", text):
        month = _MONTHS.index(named[2].lower()) + 1 if named[2].lower() in _MONTHS else 0
        text = f"{named[3]}-{month:02}-{named[1]:0>2}"
    figures = re.fullmatch(r"(\d{4})[/-](\d\d)[/-](\d\d)|(\d\d?)[/.-](\d\d?)[/.-](\d{4})", text)
    a, b, c = map(int, filter(None, figures.groups())) if figures else (0, 0, 0)
    found = set()
    for year, month, day in ((a, b, c), (c, b, a), (c, a, b)):
        with suppress(ValueError):
            found.add(date(year, month, day))
    return frozenset(found)


def _listed(text: str) -> frozenset[int] | None:
    days: set[int] = set()
    words = [each for each in re.findall(r"\w+|[-–]", text) if each not in _FILLERS]
    for index, word in enumerate(words):
        if word in ("-", "–", "to"):
            ends = [
                _day(each, in_a_range=True) for each in words[max(index - 1, 0) : index + 2 : 2]
            ]
            if len(ends) < 2 or ends[0] is None or ends[1] is None:
                return None
            days |= {(ends[0] + on) % 7 for on in range((ends[1] - ends[0]) % 7 + 1)}
        elif (day := _day(word, in_a_range=len(words) > 1)) is not None:
            days.add(day)
        elif group := _GROUPS.get(word.removesuffix("s")):
            days |= group
        else:
            return None
    return frozenset(days)


def _day(word: str, *, in_a_range: bool) -> int | None:
    """One letter by itself is more likely a footnote."""
    if len(word) == 1:
        return _LETTERS.get(word.upper()) if in_a_range else None
    stems = (word, word.removesuffix("s")) if len(word) > 2 else (word,)
    return next((n for n, name in enumerate(_NAMES) if name.startswith(stems)), None)
