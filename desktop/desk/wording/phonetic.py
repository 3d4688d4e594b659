"""Identifiers as they are spoken on the radio."""

from string import ascii_uppercase, digits

_LETTERS = (
    "Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November "
    "Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu"
)
_FIGURES = "Zero One Two Three Four Five Six Seven Eight Nine"
_SPOKEN = dict(zip(ascii_uppercase + digits, f"{_LETTERS} {_FIGURES}".split(), strict=True))


def spoken(identifier: object) -> str:
    characters = (each for each in str(identifier).upper() if each.isalnum())
    return " ".join(_SPOKEN.get(each, each) for each in characters)
