"""What the editor and its dialogs all ask: the book, the measure and the time zone."""

from zoneinfo import available_timezones

from PySide6.QtCore import Qt, QTimeZone
from PySide6.QtWidgets import QCompleter, QWidget

from desktop.railway.books import PROFILES
from desktop.railway.checks import timezone_problem

BOOK_CHOICES = [
    (name, f"{book.words.book} ({book.words.working})") for name, book in PROFILES.items()
]
MEASURES = ((False, "Kilometres"), (True, "Miles and chains"))


def zone_completer(parent: QWidget) -> QCompleter:
    zones = sorted(available_timezones() - {"localtime"})
    return QCompleter(
        zones,
        parent,
        caseSensitivity=Qt.CaseSensitivity.CaseInsensitive,
        filterMode=Qt.MatchFlag.MatchContains,
    )


def zone_of_this_pc() -> str:
    zone = QTimeZone.systemTimeZoneId().toStdString()
    return "UTC" if timezone_problem(zone) else zone
