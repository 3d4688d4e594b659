"""`pilotstaff network ...`."""

import json
import sys

from desktop.cli.main import DONE, Arguments
from desktop.railway.checks import timezone_problem
from desktop.railway.columns import Choices
from desktop.railway.importer import import_network
from desktop.railway.network import Network, Rulebook
from desktop.railway.network_file import find_network, save_network
from desktop.railway.reading import BadInput
from desktop.railway.table import read_table


def check(arguments: Arguments) -> int:
    network = find_network(arguments.file)
    if not arguments.json:
        print(f"{arguments.file}: {_summary(network)}")
        return DONE
    lines = [
        {
            "name": line.name,
            "rulebook": line.rulebook,
            "places": [{"id": each.id, "name": each.name, "km": each.km} for each in line.places],
        }
        for line in network.lines
    ]
    print(json.dumps({"lines": lines}))
    return DONE


def import_table(arguments: Arguments) -> int:
    if cause := timezone_problem(arguments.timezone):
        raise BadInput("--timezone", "", cause)
    if arguments.output.resolve() == arguments.file.resolve():
        raise BadInput(arguments.output, "", "is the table itself; give the network another name")
    table = read_table(arguments.file, arguments.encoding, arguments.sheet)
    choices = Choices(**{name: getattr(arguments, name) for name in Choices._fields})
    network, notices = import_network(
        table, choices, Rulebook(arguments.rulebook), arguments.timezone
    )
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
