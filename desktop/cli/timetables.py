"""`pilotstaff timetable ...`."""

import json
import re
import sys
from datetime import date
from pathlib import Path

from desktop.cli.command import DONE, Arguments, Group, Parser
from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.network_file import find_network
from desktop.railway.timetable.importing.importer import Answers, import_timetable
from desktop.railway.timetable.importing.roles import Role, Roles
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import Timetable
from desktop.railway.timetable.timetable_file import as_written, load_timetable, save_timetable
from desktop.rules.words import counted


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("check", check, "validate a timetable file")
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument("--network", required=True)
    command.add_argument("--json", action="store_true")
    command = add("import", import_file, "make a timetable from a spreadsheet or a GTFS feed")
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument("--network", required=True)
    command.add_argument("-o", "--output", required=True, type=Path, metavar="TOML")
    command.add_argument(
        "--date", default="", metavar="YYYY-MM-DD", help="the day whose trains are wanted"
    )
    about = "the place that a stop is, or nothing to leave it out; give it once for each"
    command.add_argument("--stop", action="append", default=[], metavar="NAME=ID", help=about)
    command.add_argument("--encoding", default="", help="cp1250, say, if it is not Unicode")
    command.add_argument("--sheet", default="", help="the worksheet")
    for option in ("--row", "--column"):
        about = f"what one is, if it has been misread: {', '.join(Role)}"
        command.add_argument(option, action="append", default=[], metavar="N=WHAT", help=about)


def check(arguments: Arguments) -> int:
    timetable, notices = load_timetable(arguments.file, Routes(find_network(arguments.network)))
    give_notices(arguments.file, notices)
    trains = [
        {
            "id": each.id,
            "calls": [
                {"at": "", "arrive": None, "depart": None} | as_written(c) for c in each.calls
            ],
        }
        for each in timetable.trains
    ]
    print(
        json.dumps({"trains": trains})
        if arguments.json
        else _summary(arguments.file, timetable, notices)
    )
    return DONE


def import_file(arguments: Arguments) -> int:
    routes = Routes(find_network(arguments.network))
    if arguments.output.resolve() == arguments.file.resolve():
        raise BadInput(arguments.output, "", "is the file itself; give the timetable another name")
    try:
        day = date.fromisoformat(arguments.date) if arguments.date else None
    except ValueError:
        raise BadInput(
            "--date", "", f'"{arguments.date}" is not a date such as 2026-05-02'
        ) from None
    stops = dict(_stop(each, routes) for each in arguments.stop)
    rows = dict(_role("--row", each) for each in arguments.row)
    columns = dict(_role("--column", each) for each in arguments.column)
    answers = Answers(day, stops, arguments.encoding, arguments.sheet, {"": Roles(rows, columns)})
    timetable, notices, *_ = import_timetable(arguments.file, routes, answers)
    save_timetable(timetable, arguments.output)
    give_notices(arguments.file, notices)
    print(_summary(arguments.output, timetable, notices))
    return DONE


def give_notices(file: Path, notices: list[str]) -> None:
    for notice in notices:
        print(f"{file}: {notice}", file=sys.stderr)


def _stop(said: str, routes: Routes) -> tuple[str, str]:
    stop, given, place = (each.strip() for each in said.rpartition("="))
    if not given or (place and not routes.has(place)):
        cause = (
            f'"{said}" is not a stop, =, and the id of a place{did_you_mean(place, routes.places)}'
        )
        raise BadInput("--stop", "", cause)
    return stop, place


def _role(option: str, said: str) -> tuple[int, Role]:
    which, _, role = (each.strip() for each in said.partition("="))
    if not (re.fullmatch("[0-9]{1,7}", which) and role in list(Role)):
        cause = f'"{said}" is not a number, =, and one of {", ".join(Role)}'
        raise BadInput(option, "", cause)
    return int(which), Role(role)


def _summary(file: Path, timetable: Timetable, notices: list[str]) -> str:
    trains = counted(len(timetable.trains), "train")
    if notices:
        return f"{file}: {timetable.name} has {trains}. Read its {counted(len(notices), 'notice')}."
    return f"{file}: {timetable.name} is sound, with {trains}."
