"""Distances as railways write them: kilometres, metres, miles, and miles and chains."""

import re
from typing import Literal, NamedTuple
from unicodedata import normalize

Unit = Literal["", "km", "m", "miles", "miles-chains"]
DecimalMark = Literal["", "point", "comma"]

KM_IN_A_MILE = 1.609344
CHAINS_IN_A_MILE = 80
YARDS_IN_A_MILE = 1760

_NUMBER = r"[0-9]+(?:[.,' ][0-9]+)*[.,]?|[.,][0-9]+"
_MILES = r"miles?|mi|mls?"
_KM = r"km|kms|kilomet(?:re|er)s?"
_CHAINS = r"chains?|chs?|c"
_WITH_CHAINS = re.compile(
    rf"(?:([0-9]+) ?(?:{_MILES}|m)[.,]? ?)?([0-9]+(?:[.,][0-9]+)?) ?(?:{_CHAINS})\.?"
)
_WITH_YARDS = re.compile(
    rf"([0-9]+) ?(?:{_MILES}|m)[.,]? ?(?:([0-9]+) ?(?:{_CHAINS}) ?)?"
    r"([0-9]+|1,[0-9]{3}) ?(?:yards?|yds?|y)\.?"
)
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]{1,2})/([1-9][0-9]?)(?![0-9/])")
_HECTOMETRES = re.compile(rf"(?:{_KM})? ?([0-9]+)[.,]([0-9]) ?\+ ?([0-9]{{1,2}}(?:[.,][0-9]+)?)")
_TWO_FIGURES = re.compile(r"([0-9]+)(?:([.,]|[ :-]|m ?)([0-9]{1,2}))?")
_KM_PLUS_METRES = re.compile(rf"(?:(?:pk|{_KM}) ?)?([0-9]+) ?\+ ?([0-9]{{3}})")
_PLAIN = re.compile(
    rf"(?:(pk|{_KM}) ?)?({_NUMBER}) ?(?:({_KM})|({_MILES})|(met(?:re|er)s?)|(m))?\.?"
)


class UnclearDistance(ValueError):
    """Its message follows the text that was given: `"2.70" ...`."""


class Convention(NamedTuple):
    """What a column, or the person, says about figures that do not speak for themselves."""

    unit: Unit = ""
    decimal: DecimalMark = ""
    m_is_miles: bool = False


def kilometres(text: str, convention: Convention) -> float:
    """To the nearest metre."""
    # Without the space, 3¼ would become 31/4.
    spaced = normalize("NFKC", re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text[:100])).replace("⁄", "/")
    plain = " ".join(spaced.casefold().replace("−", "-").replace("’", "'").split())
    if re.fullmatch(r"-?[0-9]+([.,][0-9]+)?e[+-]?0?[0-9]", plain):  # As a spreadsheet may save it.
        plain = f"{float(plain.replace(',', '.')):f}"
    if len(plain) > 40:
        raise UnclearDistance("is not a distance")
    sign = -1 if plain.startswith("-") else 1
    return (
        round(sign * _unsigned(plain.removeprefix("-").removeprefix("+").strip(), convention), 3)
        + 0.0
    )


def has_chains(text: str) -> bool:
    """Or yards: either shows that an m means miles."""
    plain = " ".join(text[:60].casefold().split())
    return bool(_WITH_CHAINS.fullmatch(plain) or _WITH_YARDS.fullmatch(plain))


def says_miles(text: str) -> bool:
    return has_chains(text) or bool(
        re.search(rf"[0-9¼-¾⅐-⅞] ?(?:{_MILES})\.?$", text[-60:].casefold())
    )


def _unsigned(text: str, convention: Convention) -> float:
    if match := _WITH_CHAINS.fullmatch(text):
        return _miles_and_chains(match[1], float(match[2].replace(",", ".")))
    if match := _WITH_YARDS.fullmatch(text):
        if (yards := int(match[3].replace(",", ""))) >= YARDS_IN_A_MILE:
            raise UnclearDistance(f"has {yards} yards, but there are only 1,760 in a mile")
        return (
            _miles_and_chains(match[1], int(match[2] or 0)) + yards / YARDS_IN_A_MILE * KM_IN_A_MILE
        )
    if match := _HECTOMETRES.fullmatch(text):
        return int(match[1]) + int(match[2]) / 10 + float(match[3].replace(",", ".")) / 1000
    if match := _FRACTION.match(text):
        if int(match[2]) >= int(match[3]) or int(match[3]) not in (2, 3, 4, 8):
            raise UnclearDistance("is not a distance")
        whole: Unit = "miles" if convention.unit == "miles-chains" else convention.unit
        figure = f"{int(match[1] or 0) + int(match[2]) / int(match[3]):.6f}{text[match.end() :]}"
        return _unsigned(figure, convention._replace(unit=whole, decimal="point"))
    if match := _KM_PLUS_METRES.fullmatch(text):
        return int(match[1]) + int(match[2]) / 1000
    if convention.unit == "miles-chains" and (match := _TWO_FIGURES.fullmatch(text)):
        # A spreadsheet drops the zero from 2.70, which still means 70 chains.
        chains = (match[3] or "0").ljust(2 if match[2] in (".", ",") else 1, "0")
        return _miles_and_chains(match[1], int(chains))
    match = _PLAIN.fullmatch(text)
    if match is None:
        raise UnclearDistance("is not a distance")
    prefix, figure, km, miles, metres, bare_m = match.groups()
    unit = convention.unit
    if prefix or km:
        unit = "km"
    elif miles or (bare_m and convention.m_is_miles):
        unit = "miles"
    elif metres or bare_m:
        unit = "m"
    elif not unit:
        raise UnclearDistance("has no unit, and nor has its heading; choose the unit (--unit)")
    elif unit == "miles-chains":
        raise UnclearDistance("is not in miles and chains, such as 2m 70ch or 2.70")
    value = _number(figure, convention.decimal, whole_is_likelier=unit == "m")
    return value * {"km": 1, "m": 0.001, "miles": KM_IN_A_MILE}[unit]


def _miles_and_chains(miles: str | None, chains: float) -> float:
    if miles is not None and chains >= CHAINS_IN_A_MILE:
        raise UnclearDistance(f"has {chains:g} chains, but there are only 80 in a mile")
    return (int(miles or 0) + chains / CHAINS_IN_A_MILE) * KM_IN_A_MILE


def _number(figure: str, decimal: DecimalMark, *, whole_is_likelier: bool) -> float:
    whole, mark, fraction = figure, "", ""
    if last := re.search(r"([.,])([0-9]*)$", figure):
        whole, mark, fraction = figure[: last.start()], last[1], last[2]
        could_group = len(fraction) == 3 and re.fullmatch(r"[1-9][0-9]{0,2}", whole)
        said_to_group = decimal == ("comma" if mark == "." else "point")
        # Nobody gives metres to the millimetre, so 4,627 m is four thousand and more.
        if mark in whole or (
            could_group and (said_to_group or (whole_is_likelier and not decimal))
        ):
            whole, fraction = figure, ""
    if not re.fullmatch(r"[0-9]*|[0-9]{1,3}(?:[.,' ][0-9]{3})+", whole):
        raise UnclearDistance("is not a distance")
    return float(f"{re.sub(r'[^0-9]', '', whole) or 0}.{fraction or 0}")
