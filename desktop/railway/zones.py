"""The names of time zones."""

from functools import cache
from zoneinfo import ZoneInfo, available_timezones


def is_a_zone(name: str) -> bool:
    try:
        return name != "localtime" and bool(ZoneInfo(name))  # That one is the PC's own.
    except (KeyError, ValueError, OSError):
        return False


@cache
def zone_names() -> list[str]:
    return sorted(available_timezones() - {"localtime"})


def properly_spelt(name: str) -> str:
    """With its capitals, if it lacks them. Only some systems can find a zone without."""
    if name != name.lower() and is_a_zone(name):
        return name
    return next((each for each in zone_names() if each.lower() == name.lower()), name)
