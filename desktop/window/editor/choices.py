"""What the editor and its dialogs all ask: the book, the measure and the time zone."""

import re

from PySide6.QtCore import Qt, QTimeZone
from PySide6.QtWidgets import QCompleter, QWidget

from desktop.railway.books import PROFILES
from desktop.railway.checks import timezone_problem
from desktop.railway.zones import zone_names

BOOK_CHOICES = [
    (name, f"{book.words.book} ({book.words.working})") for name, book in PROFILES.items()
]
MEASURES = ((False, "Kilometres"), (True, "Miles and chains"))


def zone_completer(parent: QWidget) -> QCompleter:
    zones = zone_names()
    return QCompleter(
        zones,
        parent,
        caseSensitivity=Qt.CaseSensitivity.CaseInsensitive,
        filterMode=Qt.MatchFlag.MatchContains,
    )


def zone_of_this_pc() -> str:
    zone = QTimeZone.systemTimeZoneId().toStdString()
    return "UTC" if timezone_problem(zone) else zone


ENCODINGS = (
    ("", "As the file says"),
    ("cp1252", "Western European"),
    ("cp1250", "Central European"),
    ("cp1251", "Cyrillic"),
    ("cp1253", "Greek"),
    ("cp1254", "Turkish"),
    ("cp1257", "Baltic"),
)


def without_flags(message: str) -> str:
    """The flags that a message names are the command line's; in a dialog the choices are shown."""
    return re.sub(r" \(--[\w-]+(, --[\w-]+)*\)", "", message)
