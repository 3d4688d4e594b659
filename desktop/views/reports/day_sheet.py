"""One day on one sheet: what ran, and where every train, ticket and staff has ended up."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from desktop.desk.body import Body, EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation, at_rest
from desktop.desk.timetabling import booked_on
from desktop.desk.wording import conditions, status
from desktop.desk.wording.make_up import parts_of
from desktop.planning.day import Day
from desktop.planning.free_start import with_staffs_anywhere
from desktop.planning.plan import Move
from desktop.planning.planner import make_plan
from desktop.railway.network import Network
from desktop.railway.numbers import called
from desktop.railway.timetable.timetable import Timetable, hhmm
from desktop.railway.tokens import STAFF
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import events as ev
from desktop.rules.actions import Annul, ReportDeparture
from desktop.rules.common.closed_stations import stands_inside
from desktop.rules.state import Authority, FormKind
from desktop.rules.words import listed

HEADINGS = ("Section", "Trains", "On a token", "On a ticket", "Ticket numbers", "Now")
_LONGEST_DAY = timedelta(hours=24)

_SECONDS_TO_PLAN = 0.2


class DaySheet(NamedTuple):
    situation: Situation
    when: datetime
    subject: str
    rows: list[tuple[str, ...]]
    parts: list[tuple[str, list[str]]]
    """Each with its heading."""
    controller: str


@dataclass
class _Tally:
    trains: Counter[Authority] = field(default_factory=Counter)
    tickets: list[str] = field(default_factory=list)
    serials: dict[str, int] = field(default_factory=dict)
    """The last from the book at each end."""


def day_sheet(desk: Desk, closing: Entry | None = None) -> DaySheet:
    """Of the day that an entry closed, or else of today so far."""
    situation = desk.history.after_entry(closing.number) if closing else desk.situation
    when, times = closing.happened_at if closing else desk.clock(), situation.times
    entries = _of_the_day(desk, situation, when)
    lines, today = [each.name for each in situation.network.lines], times.local(when).date()
    tomorrow = booked_on(desk.history.timetable, situation, today + timedelta(days=1))
    opened = [times.time(each.happened_at) for each in entries if each.kind == EntryKind.OPEN_DAY]
    spell = f"Opened {' and again '.join(opened)}" if opened else "From midnight"
    spell += f", closed {times.time(when)}" if closing else ", so far"
    parts = [
        ("Not accounted for", loose_ends(situation, lines) or ["Nothing. Every section is clear."]),
        (
            f"At the wrong end for {tomorrow.name}",
            staffs_at_the_wrong_end(situation, tomorrow, lines),
        ),
        ("Trains", list(_trains(situation)) or ["None is on the board."]),
        ("Stations", list(_stations(situation, entries))),
        ("Conditions that stand", list(_conditions(situation))),
        ("The record", [_the_record(entries)]),
    ]
    timetable = booked_on(desk.history.timetable, situation, today)
    latterly = "Latterly " if opened[1:] else ""
    subject = f"{situation.network.name}. {latterly}{timetable.name}. {spell}."
    rows = list(_rows(situation, _tallies(entries)))
    filled = [(heading, said) for heading, said in parts if said]
    return DaySheet(
        situation, when, subject, rows, filled, closing.author if closing else desk.user
    )


def latest_closing(desk: Desk) -> Entry | None:
    """Nothing if a day has been opened since."""
    latest = desk.record.search(Query(kinds=(EntryKind.OPEN_DAY, EntryKind.CLOSE_DAY)), 1)
    return next((each for each in latest if each.kind == EntryKind.CLOSE_DAY), None)


def loose_ends(situation: Situation, lines: list[str]) -> list[str]:
    """Every train, authority, ticket and token that is not safely put away."""
    return [
        f"{layout.title}: {said}"
        for line in lines
        for layout in situation.network.sections_along(line)
        for said in _loose_ends_in(situation, layout.id)
    ]


def staffs_at_the_wrong_end(
    situation: Situation, timetable: Timetable, lines: list[str]
) -> list[str]:
    """Going by the plan that is best if each may start anywhere."""
    loose = (each for each in situation.network.sections.values() if each.book.loose)
    if not any(each.line in lines for each in loose):
        return []
    return [
        f"{section.layout.title}: {section.token_sentence(STAFF)} It is needed for "
        f"{called(move.train)} at {section.name(move.origin)} at {hhmm(move.booked)}."
        for move in _first_moves(situation.network, timetable)
        for section in [situation.view(move.section)]
        if section.book.loose
        and section.layout.line in lines
        and not section.lies_at(STAFF, move.origin)
    ]


@lru_cache(maxsize=2)
def _first_moves(network: Network, timetable: Timetable) -> list[Move]:
    """The wizard asks again at every keystroke."""
    start = min((each.leaves for each in timetable.trains), default=0)
    situation = at_rest(network)
    day = Day(situation.entry.entered_at, start, timetable.trains)
    first: dict[str, Move] = {}
    for move in make_plan(with_staffs_anywhere(situation, day), _SECONDS_TO_PLAN).moves:
        first.setdefault(move.section, move)
    return list(first.values())


def _loose_ends_in(situation: Situation, section_id: str) -> Iterator[str]:
    section = situation.view(section_id)
    current = section.current
    yield from (f"IN DOUBT. {each}" for each in status.doubt_reasons(section))
    yield from (status.whereabouts(section, each) for each in current.occupants)
    yield from (stands_inside(section, each.id, each.at) for each in section.at_closed_stations)
    yield from situation.notes(section_id).missing_tickets
    away = (each for each in current.tokens if not (section.put_away(each) or each.train))
    yield from (section.token_sentence(each.item) for each in away)
    yield from status.line_warnings(section)
    if current.possession or current.pilot:
        yield status.summary(section)


def _of_the_day(desk: Desk, situation: Situation, when: datetime) -> list[Entry]:
    """Since it was opened; or since midnight, on a railway that does not open its days."""
    last, times = situation.entry.number, situation.times
    wanted = Query(kinds=(EntryKind.OPEN_DAY,), since=when - _LONGEST_DAY, before=last + 1)
    midnight = times.instant(datetime.combine(times.local(when).date(), time()))
    openings = desk.record.search(wanted, None, oldest_first=True)
    opened = [each for each in openings if each.happened_at >= midnight][:1] or openings[-1:]
    day = Query(after=opened[0].number - 1) if opened else Query(since=midnight)
    entries = desk.record.search(day._replace(before=last + 1), None, oldest_first=True)
    return [each for each in entries if each.number not in desk.situation.ledger.standing.annulled]


def _tallies(entries: list[Entry]) -> dict[str, _Tally]:
    tallies: dict[str, _Tally] = {}
    held: dict[str, Authority] = {}
    for entry in entries:
        body = body_of(entry)
        tickets = [each for each in body.forms if each.ref.kind is FormKind.TICKET]
        for section, event in ev.located(entry.section, body.events):
            tally = tallies.setdefault(section, _Tally())
            match event:
                case ev.RuleBreached() if body.action.get("do") == ReportDeparture.do:
                    tally.trains[Authority(body.action["with"])] += 1
                    if serial := body.action.get("serial"):
                        tally.tickets.append(f"{serial} (a breach)")
                case ev.MovementAuthorised(movement):
                    if serial := body.action.get("serial"):
                        tally.tickets += _gap_before(
                            serial, tally.serials.get(movement.origin), body
                        )
                        tally.serials[movement.origin] = serial
                    held[movement.train] = movement.authority
                    tally.tickets += (each.paper_number or str(each.ref.number) for each in tickets)
                case ev.TrainDeparted(train):
                    tally.trains[held.get(train, Authority.SIGNAL)] += 1
    return tallies


def _gap_before(serial: int, last: int | None, body: Body) -> list[str]:
    if (why := body.action.get("gap")) == "spoiled":
        return [f"(spoiled before {serial})"]
    return [f"(a gap before {serial})"] if last and serial != last + 1 and not why else []


def _rows(situation: Situation, tallies: dict[str, _Tally]) -> Iterator[tuple[str, ...]]:
    network = situation.network
    order = {key: index for index, key in enumerate(network.all_open.sections)}
    layouts = filter(None, map(network.layout, {*network.sections, *tallies}))
    for layout in sorted(layouts, key=lambda each: [order[piece.id] for piece in each.pieces]):
        key = layout.id
        tally, in_use = tallies.get(key, _Tally()), key in network.sections
        if tally.trains or (in_use and layout.book.loose):
            section, trains = situation.view(key), tally.trains
            tokens = (section.token_sentence(each.item) for each in section.current.tokens)
            counts = (
                trains.total(),
                trains[Authority.STAFF] + trains[Authority.HALF],
                trains[Authority.TICKET],
            )
            now = " ".join(tokens) if in_use else "Not in use."
            yield layout.title, *map(str, counts), ", ".join(tally.tickets), now


def _trains(situation: Situation) -> Iterator[str]:
    places: dict[str, list[str]] = {}
    for train in (each for each in situation.state.trains.values() if each.at):
        parts = f" (with {parts_of(train)})" if train.parts else ""
        places.setdefault(train.at, []).append(called(train.id) + parts)
    if places:
        yield " ".join(
            f"At {situation.network.name_of(at)}: {listed(t)}." for at, t in places.items()
        )


def _stations(situation: Situation, entries: list[Entry]) -> Iterator[str]:
    changes: dict[str, list[str]] = {each: [] for each in sorted(situation.network.closed)}
    for entry in entries:
        at = situation.times.time(situation.ledger.standing.corrected(entry).happened_at)
        for event in (
            each for each in body_of(entry).events if isinstance(each, ev.SectionsRelaid)
        ):
            for verb, stations in (("closed", event.closed), ("opened", event.opened)):
                for station in stations if entry.kind != Annul.do else ():
                    at_first = (
                        "" if verb == "closed" or changes.get(station) else "closed at first, "
                    )
                    changes.setdefault(station, []).append(f"{at_first}{verb} {at}")
    for station, said in changes.items():
        yield f"{situation.network.name_of(station)}: {', '.join(said) or 'closed all day'}."


def _conditions(situation: Situation) -> Iterator[str]:
    for section in situation.worked():
        for each in section.on_the_line_from():
            yield f"{section.layout.title}: {conditions.sentence(section, each)}"


def _the_record(entries: list[Entry]) -> str:
    if not entries:
        return "Nothing has been entered."
    kinds = Counter(each.kind for each in entries)
    counts = {"Breaches": EntryKind.BREACH, "Refusals": EntryKind.REFUSED, "Taken back": Annul.do}
    said = (f"{words}: {kinds[kind]}." for words, kind in counts.items())
    return " ".join([f"Entries {entries[0].number} to {entries[-1].number}.", *said])
