"""The closings and openings of stations that a timetable has booked, and that are still to come."""

from desktop.planning.day import Day
from desktop.planning.plan import StationChange
from desktop.railway.network import Network
from desktop.railway.timetable.timetable import LATEST

_GIVEN_UP_AFTER = 60
"""At a desk, a change that is this overdue is taken not to be wanted today."""


def changes_to_come(network: Network, day: Day) -> list[StationChange]:
    """The next one for each station, earliest first."""
    found: dict[str, StationChange] = {}
    for closure in sorted(day.closures, key=lambda each: each.since):
        closes = closure.at not in network.closed
        minute = closure.since if closes else closure.until
        wanted = closure.until > day.start if closes else closure.until < LATEST
        # One that was never opened between two spells stays closed for the second.
        superseded = not closes and any(
            each.at == closure.at and each.since > minute and each.covers(day.start)
            for each in day.closures
        )
        given_up = day.rolling and minute < day.start - _GIVEN_UP_AFTER
        if wanted and not (superseded or given_up) and network.may_close(closure.at):
            found.setdefault(closure.at, StationChange(minute, closure.at, closes))
    return sorted(found.values())
