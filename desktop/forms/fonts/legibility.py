"""When a long word is made smaller, and when it is broken."""

import unicodedata

SMALLEST = 7
_UNSPACED = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR")


def is_unspaced(word: str) -> bool:
    """Some scripts have no spaces, and are meant to be broken between letters."""
    return any(unicodedata.name(each, "").startswith(_UNSPACED) for each in word)
