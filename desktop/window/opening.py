"""Finding the record to open, and making new ones."""

import logging
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from desktop.desk.clock import system_clock
from desktop.desk.desk import PRACTICE_AUTHOR, PREVIOUS_SHIFT, Desk
from desktop.desk.safekeeping.backups import new_record_path, upgrade_if_possible
from desktop.desk.safekeeping.bookmark import bookmarked
from desktop.desk.timetable_entries import adopt
from desktop.files.bundled import RESOURCES, bundled_networks
from desktop.files.reading import BadInput
from desktop.files.settings import Settings
from desktop.planning.day import on_the_clock
from desktop.railway.network import Network
from desktop.railway.network_file import load_network
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import LATEST
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.record.errors import RecordError
from desktop.record.locations import address_of, is_on_a_server
from desktop.record.store import Record
from desktop.shift.fallback import has_been_live, was_live
from desktop.training.clock_file import clock_beside

_PRACTISING = "This is practice. For real trains, choose File > Return to the live record."
_FORGOTTEN = (
    "THIS IS A PRACTICE RECORD. This PC has had a live one open, and no longer knows where it is. "
    "Open it from the File menu before you work any real train."
)
_SUPPLANTED = (
    "THIS IS A PRACTICE RECORD, though a live one used to be kept here. "
    "Find the live record before you work any real train."
)


class LiveRecordAway(Exception):
    """It cannot be opened just now. Nothing else may take its place unasked."""

    def __init__(self, location: str, error: RecordError) -> None:
        super().__init__(str(error))
        self.location, self.error = location, error


def practice_territory() -> Network:
    return load_network(bundled_networks()["practice"])


def desk_on(
    location: str | Path,
    make: Callable[[Record], Desk] = Desk,
    *,
    create: bool = False,
    read_only: bool = False,
) -> Desk:
    """The record is closed again if no desk can be made on it."""
    record = Record(location, create=create, read_only=read_only)
    try:
        upgrade_if_possible(record)
        desk = make(record)
        if not (ledger := desk.situation.ledger).live and ledger.charge:
            # Nobody signs in to a practice record, so whoever took over last is still on duty.
            desk.user = max(ledger.charge.values(), key=lambda held: held.since).person
        return desk
    except BaseException:
        record.close()
        raise


def watching(location: str | Path) -> Desk:
    """For a board. If it is an exercise's record, the desk keeps that exercise's time."""

    def make(record: Record) -> Desk:
        path = record.database.path
        return Desk(record, (clock_beside(path) if path else None) or system_clock)

    return desk_on(location, make, read_only=True)


def new_practice_desk(network: Network, location: str | None = None) -> Desk:
    return desk_on(
        location or new_record_path("practice", network.name),
        lambda r: Desk.begin(r, network),
        create=True,
    )


def bundled_practice_desk(name: str = "practice") -> Desk:
    """As the previous shift left it, with trains standing, so that there is work to do."""
    from desktop.drills.drill_file import load_drill

    opening = load_drill(RESOURCES / "networks" / f"{name}-opening.toml")
    desk = new_practice_desk(opening.network)
    desk.user = PREVIOUS_SHIFT
    for step in opening.steps:
        desk.actor.act(step.action)
    _start_the_timetable(desk, RESOURCES / "networks" / f"{name}-timetable.toml")
    desk.user = PRACTICE_AUTHOR
    return desk


def _start_the_timetable(desk: Desk, file: Path) -> None:
    """It repeats round the clock, and its 00:00 is put at this moment, whatever the hour is."""
    situation, now = desk.situation, desk.clock()
    timetable, _ = load_timetable(file, Routes(situation.network.all_open))
    today = situation.times.local(now).date()
    minutes = on_the_clock(now, today, situation.times)
    trains = tuple(each.moved(minutes) for each in timetable.trains)
    closures = tuple(
        replace(each, since=each.since + minutes, until=min(each.until + minutes, LATEST))
        for each in timetable.closures
    )
    adopt(desk.actor, replace(timetable, trains=trains, closures=closures), today, daily=True)


def desk_to_start_with(
    settings: Settings, location: str | None, network: Network | None
) -> tuple[Desk, str]:
    """Also gives a warning, if the last record used could not be resumed."""
    # If the settings have been lost, the bookmarks still know.
    wanted = location or ("" if network else settings.record or next(iter(bookmarked()), ""))
    if wanted and was_live(settings, address_of(wanted)):
        try:
            desk = desk_on(wanted)
        except RecordError as error:
            raise LiveRecordAway(wanted, error) from None
        return _on_network(desk, network), "" if desk.situation.ledger.live else _SUPPLANTED
    if location and is_on_a_server(location) and not network:
        # A centre's database is never made a practice record unasked: that could not be undone.
        return desk_on(location), ""
    if location or network:
        return _on_network(
            new_practice_desk(network or practice_territory(), location), network
        ), ""
    warning = _FORGOTTEN if has_been_live() else ""
    if settings.record:
        try:
            has_a_live_one = settings.live_record not in ("", settings.record)
            return desk_on(settings.record), _PRACTISING if has_a_live_one else ""
        except RecordError as error:
            logging.getLogger(__name__).warning("Could not resume: %s", error)
            warning = (
                f"The last record could not be opened, and has been left as it is. {error}. "
                "This is a new practice record."
            )
    return bundled_practice_desk(), warning


def _on_network(desk: Desk, network: Network | None) -> Desk:
    if network and _as_first_made(desk.situation.network.all_open) != _as_first_made(network):
        desk.record.close()
        cause = "already holds a record of another network; leave out --network to open it"
        raise BadInput(desk.record.name, "", cause)
    return desk


def _as_first_made(network: Network) -> Network:
    """A record may be from before its railway was in miles, or had a speed or times by road."""
    lines = (
        replace(
            line,
            miles=False,
            speed=0,
            details=tuple(replace(d, road_minutes=0) for d in line.details),
        )
        for line in network.lines
    )
    return replace(network, lines=tuple(lines))
