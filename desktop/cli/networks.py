"""`pilotstaff network ...`."""

import json
import sys
from pathlib import Path

from desktop.cli.command import DONE, Arguments, Group, Parser
from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically
from desktop.railway.books import PROFILES
from desktop.railway.checks import timezone_problem
from desktop.railway.importing.columns import Choices
from desktop.railway.importing.importer import import_network
from desktop.railway.importing.table import read_table
from desktop.railway.network import Network
from desktop.railway.network_file import find_network, names_in, save_network


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("check", check, "validate a network file")
    command.add_argument("file", metavar="FILE")
    command.add_argument("--json", action="store_true")
    command = add("sheet", sheet, "print all that it says, to be checked and signed")
    command.add_argument("file", metavar="FILE")
    command.add_argument("--since", default="", metavar="OLD", help="print only what has changed")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("import", import_table, "make a network from a CSV or xlsx list of places")
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument("--rulebook", required=True, choices=list(PROFILES))
    command.add_argument("--timezone", required=True, metavar="ZONE", help="Australia/Sydney, say")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="TOML")
    command.add_argument("--line", default="", metavar="VALUE", help="take only this line's rows")
    command.add_argument("--name", default="", help="the network's name")
    for role in ("name", "code", "line", "distance"):
        about = f"the heading or number of the {role} column, or none"
        command.add_argument(f"--{role}-column", default="", metavar="COLUMN", help=about)
    command.add_argument("--unit", choices=("km", "m", "miles", "miles-chains"), default="")
    about = "what each distance is measured from"
    steps = ("from-start", "from-previous", "to-next")
    command.add_argument("--distances", choices=steps, default="", help=about)
    about = "a place that ends no section; give it once for each"
    command.add_argument(
        "--halt", dest="halts", action="append", default=[], metavar="NAME", help=about
    )
    command.add_argument("--decimal", choices=("point", "comma"), default="")
    command.add_argument("--encoding", default="", help="cp1250, say, if it is not Unicode")
    command.add_argument("--sheet", default="", help="the worksheet, if it is not the first")
    command.add_argument(
        "--sort", action="store_true", help="put each line's places in order of distance"
    )
    command.add_argument(
        "--skip-incomplete",
        action="store_true",
        help="leave out, and list, rows with no distance or a repeated place",
    )


def check(arguments: Arguments) -> int:
    network = find_network(arguments.file)
    if not (names := names_in(network)).isascii():
        from desktop.forms.fonts.spare_fonts import unprintable

        if warning := unprintable(names):
            print(f"{arguments.file}: {warning}", file=sys.stderr)
    if not arguments.json:
        print(f"{arguments.file}: {_summary(network)}")
        return DONE
    lines = [
        {
            "name": line.name,
            "rulebook": line.rulebook,
            "places": [
                {"id": each.id, "name": each.name, "km": each.km}
                | ({"halt": True} if each.halt else {})
                for each in line.places
            ],
        }
        for line in network.lines
    ]
    print(json.dumps({"lines": lines}))
    return DONE


def sheet(arguments: Arguments) -> int:
    from desktop.forms.network_sheet import network_sheet_pdf, revision_pdf

    if arguments.output.resolve() in (Path(e).resolve() for e in (arguments.file, arguments.since)):
        raise BadInput(arguments.output, "", "is the network itself; give the PDF another name")
    network = find_network(arguments.file)
    old = find_network(arguments.since) if arguments.since else None
    made = revision_pdf(old, network) if old else network_sheet_pdf(network)
    write_atomically(arguments.output, made)
    return DONE


def import_table(arguments: Arguments) -> int:
    if cause := timezone_problem(arguments.timezone):
        raise BadInput("--timezone", "", cause)
    if arguments.output.resolve() == arguments.file.resolve():
        raise BadInput(arguments.output, "", "is the table itself; give the network another name")
    table = read_table(arguments.file, arguments.encoding, arguments.sheet)
    choices = Choices(**{name: getattr(arguments, name) for name in Choices._fields})
    network, notices, _ = import_network(table, choices, arguments.rulebook, arguments.timezone)
    save_network(network, arguments.output)
    for notice in notices:
        print(f"{arguments.file}: {notice}", file=sys.stderr)
    print(f"{arguments.output}: {_summary(network)}")
    return DONE


def _summary(network: Network) -> str:
    lines = (
        f"\n  {line.name} ({line.rulebook}): {len(line.places)} places, "
        f"{line.places[0].name} to {line.places[-1].name}"
        for line in network.lines
    )
    return f"{network.name} is sound.{''.join(lines)}"
