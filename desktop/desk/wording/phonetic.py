"""Identifiers as they are spoken on the radio."""

from string import ascii_uppercase, digits

from desktop.railway.numbers import called, is_plain_number
from desktop.rules.words import capitalised

_LETTERS = (
    "Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November "
    "Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu"
)
_FIGURES = "Zero One Two Three Four Five Six Seven Eight Nine"
_SPOKEN = dict(zip(ascii_uppercase + digits, f"{_LETTERS} {_FIGURES}".split(), strict=True))


def calling(train: str) -> str:
    """At the start of a sentence."""
    return capitalised(spoken(train))


def spoken(identifier: object) -> str:
    if isinstance(identifier, str) and is_plain_number(identifier):
        return called(identifier)
    characters = (each for each in str(identifier).upper() if each.isalnum())
    return " ".join(_SPOKEN.get(each, each) for each in characters)
