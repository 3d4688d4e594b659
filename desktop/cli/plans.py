"""`pilotstaff plan`."""

import json
import sys
from datetime import datetime
from functools import cache
from pathlib import Path
from time import monotonic

from desktop.cli.collecting import uncollected
from desktop.cli.command import CHECK_FAILED, DONE, Arguments, Parser
from desktop.cli.timetables import give_notices
from desktop.desk.clock import system_clock
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation, at_rest
from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically
from desktop.planning.day import Day, on_the_clock, whole_day
from desktop.planning.day_to_plan import DayToPlan
from desktop.planning.free_start import plan_from_the_best_start
from desktop.planning.plan import Move, Plan
from desktop.planning.whole_day import from_rest, plan_the_day
from desktop.railway.network_file import find_network
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import Timetable, hhmm
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.record.store import Record
from desktop.views.plan.words import plan_lines, staff_starts

_LONGEST_SEARCH = 3600


def declare(parser: Parser) -> None:
    parser.set_defaults(run=plan, may_be_cut_short=True)
    parser.add_argument("timetable", type=Path, metavar="TIMETABLE")
    start = parser.add_mutually_exclusive_group(required=True)
    start.add_argument("--network", metavar="FILE", help="start from this railway, at rest")
    start.add_argument("--record", help="start from things as they stand in this record")
    parser.add_argument("--at", default="", metavar="YYYY-MM-DDTHH:MM", help="when the plan starts")
    parser.add_argument("--seconds", type=float, default=2, metavar="N", help="how long to search")
    parser.add_argument(
        "--free-start", action="store_true", help="also choose where each staff starts the day"
    )
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--drill", type=Path, metavar="FILE", help="write the plan as a drill")
    parser.add_argument(
        "--sheets", type=Path, metavar="PDF", help="print each place’s working sheet"
    )
    parser.add_argument(
        "--check", type=Path, metavar="PDF", help="print each conflict and its cost"
    )


def plan(arguments: Arguments) -> int:
    if not 0 <= arguments.seconds <= _LONGEST_SEARCH:
        raise BadInput("--seconds", "", f"must be from 0 to {_LONGEST_SEARCH:,}")
    with uncollected():  # Many legs make no cycles, and looking for some is a fifth of the time.
        if arguments.network:
            return _plan(arguments, at_rest(find_network(arguments.network)), None)
        with Record(arguments.record, read_only=True) as record:
            desk = Desk(record)
            return _plan(arguments, desk.situation, desk)


def _plan(arguments: Arguments, situation: Situation, desk: Desk | None) -> int:
    timetable, notices = load_timetable(arguments.timetable, Routes(situation.network.all_open))
    give_notices(arguments.timetable, notices)
    last_entry = situation.entry.entered_at if desk else None
    day = _day(timetable, situation, arguments.at, last_entry)
    situation, opening = (situation, []) if desk else from_rest(situation, day)
    if arguments.free_start:
        whole = plan_from_the_best_start(situation, day, arguments.seconds)
    else:
        end = monotonic() + arguments.seconds
        whole = plan_the_day(
            DayToPlan(situation, day, Routes(situation.network)), end - monotonic()
        )
    found = whole.plan
    if arguments.drill:
        from desktop.drills.planned import save_plan_as_drill

        save_plan_as_drill(
            whole._replace(earlier=opening + whole.earlier), timetable.name, arguments.drill, desk
        )
    if arguments.sheets or arguments.check:
        from desktop.forms.plans import check_pdf, sheets_pdf
        from desktop.planning.conflicts import conflicts

        now, name = system_clock(), timetable.name
        if arguments.sheets:
            write_atomically(arguments.sheets, sheets_pdf(situation, found, name, now))
        if arguments.check:
            write_atomically(
                arguments.check, check_pdf(situation, found, conflicts(*whole.spells), name, now)
            )
    if arguments.json:
        print(_as_json(situation, found, free_start=arguments.free_start))
    else:
        print("\n".join(_as_text(situation, found)))
    for stranded in found.stranded:
        print(f"pilotstaff: {stranded}", file=sys.stderr)
    return CHECK_FAILED if found.stranded else DONE


def _day(timetable: Timetable, situation: Situation, at: str, last_entry: datetime | None) -> Day:
    """With no `--at`, it is the day of the record's last entry, and starts no earlier than that."""
    times = situation.times
    try:
        start = times.instant(datetime.fromisoformat(at)) if at else None
        today = times.local(start or last_entry or system_clock()).date()
        day = whole_day(timetable.trains, today, times, timetable.closures)
    except (ValueError, OverflowError):
        raise BadInput("--at", "", f'"{at}" is not a time such as 2026-05-02T09:30') from None
    if start:
        return day._replace(start=max(day.minute(start), 0))
    return day._replace(start=max(day.start, day.minute(last_entry) + 1)) if last_entry else day


def _as_text(situation: Situation, found: Plan) -> list[str]:
    proved = "No plan is cheaper." if found.optimal else "It is the best that was found."
    starts = staff_starts(situation, found)
    return [*starts, *plan_lines(situation, found), f"Cost: {found.cost:,}. {proved}"]


def _is_through(situation: Situation, move: Move) -> bool:
    return {move.origin, move.destination} == {*situation.state.layout(move.section).ends}


def _as_json(situation: Situation, found: Plan, *, free_start: bool) -> str:
    day = situation.times.local(found.midnight).date()

    @cache
    def booked(minute: int) -> str:
        return hhmm(on_the_clock(found.instant(minute), day, situation.times))

    moves = [
        {
            "train": each.train,
            "section": each.section,
            "from": each.origin,
            "depart": booked(each.depart),
            "arrive": booked(each.arrive),
            "with": each.authority,
        }
        | ({"carry": each.carry} if each.carry else {})
        | ({} if _is_through(situation, each) else {"to": each.destination})
        for each in found.moves
    ]
    road = [
        {
            "section": each.section,
            "items": each.items,
            "to": each.to,
            "depart": booked(each.depart),
            "arrive": booked(each.arrive),
        }
        for each in found.road
    ]
    whole = {"cost": found.cost, "optimal": found.optimal, "moves": moves, "road": road}
    if free_start:
        whole["start"] = found.chosen_starts
    stranded = [each._asdict() for each in found.stranded]
    stations = [
        {"at": each.at, "closes" if each.closes else "opens": booked(each.minute)}
        for each in found.changes
    ]
    more = {"stations": stations, "stranded": stranded}
    return json.dumps(whole | {key: each for key, each in more.items() if each})
