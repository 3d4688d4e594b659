"""Making what people type safe to store, without changing what it says."""

import re
import unicodedata

LONGEST = 2000

# Control characters and lone surrogates: no database, PDF or spreadsheet takes them all.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", text)).strip()
