"""`pilotstaff report ...`."""

import json
from pathlib import Path

from desktop.cli.command import DONE, Arguments, Group, Parser
from desktop.desk.desk import Desk
from desktop.files.writing import write_atomically
from desktop.record.store import Record
from desktop.views.reports.period import period_typed


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("handover", handover, "the handover report as things stand", record=True)
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("fallback", fallback, "all that is needed to work on paper", record=True)
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("day", day, "the sheet of the last day closed, or of today so far", record=True)
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("conditions", conditions, "the notice of conditions, for crews", record=True)
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("incident", incident, "all that is recorded of a period", record=True)
    _declare_period(command)
    command.add_argument("--section", default="", metavar="ID")
    command.add_argument("--train", default="", metavar="NUMBER")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("figures", figures, "movements, special working and delay", record=True)
    _declare_period(command)
    command.add_argument("--json", action="store_true")
    command.add_argument(
        "--csv", type=Path, metavar="FILE", help="also write them for a spreadsheet"
    )
    command.add_argument(
        "-o", "--output", type=Path, metavar="PDF", help="also print them, with plots"
    )


def _declare_period(command: Parser) -> None:
    for flag, name in (("--from", "since"), ("--to", "until")):
        command.add_argument(flag, dest=name, required=True, metavar="YYYY-MM-DDTHH:MM")


def handover(arguments: Arguments) -> int:
    from desktop.forms.handover import handover_pdf
    from desktop.shift.handover import report_now

    with Record(arguments.record, read_only=True) as record:
        write_atomically(arguments.output, handover_pdf(report_now(Desk(record))))
    return DONE


def fallback(arguments: Arguments) -> int:
    from desktop.forms.fallback import fallback_pdf

    with Record(arguments.record, read_only=True) as record:
        desk = Desk(record)
        write_atomically(arguments.output, fallback_pdf(desk.situation, desk.clock()))
    return DONE


def day(arguments: Arguments) -> int:
    from desktop.forms.day_sheet import day_sheet_pdf
    from desktop.views.reports.day_sheet import day_sheet, latest_closing

    with Record(arguments.record, read_only=True) as record:
        desk = Desk(record)
        write_atomically(arguments.output, day_sheet_pdf(day_sheet(desk, latest_closing(desk))))
    return DONE


def conditions(arguments: Arguments) -> int:
    from desktop.forms.conditions import conditions_pdf

    with Record(arguments.record, read_only=True) as record:
        desk = Desk(record)
        write_atomically(arguments.output, conditions_pdf(desk.situation, desk.clock()))
    return DONE


def incident(arguments: Arguments) -> int:
    from desktop.forms.incident import incident_pdf
    from desktop.shift.incident import incident

    with Record(arguments.record, read_only=True) as record:
        desk = Desk(record)
        period = period_typed(arguments.since, arguments.until, desk.situation.times)
        pack = incident(desk, period, arguments.section.strip(), arguments.train.strip())
    write_atomically(arguments.output, incident_pdf(pack))
    return DONE


def figures(arguments: Arguments) -> int:
    from desktop.views.reports.figures import TABLES, TOTALS, as_csv, figures

    with Record(arguments.record, read_only=True) as record:
        desk = Desk(record)
        found = figures(desk, period_typed(arguments.since, arguments.until, desk.situation.times))
    if arguments.csv:
        write_atomically(arguments.csv, as_csv(found))
    if arguments.output:
        from desktop.forms.figures import figures_pdf

        write_atomically(arguments.output, figures_pdf(desk.situation, found))
    if arguments.json:
        print(json.dumps(found.totals | found.tables))
        return DONE
    for key, value in found.totals.items():
        print(f"{value:7,}  {TOTALS[key]}")
    for key, table in found.tables.items():
        if table:
            print(f"\n{TABLES[key]}", *(f"{v:7,}  {name}" for name, v in table.items()), sep="\n")
    return DONE
