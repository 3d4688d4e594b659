"""`pilotstaff forms ...`."""

from pathlib import Path

from desktop.cli.command import DONE, Arguments, Group, Parser
from desktop.desk.papers.specimens import specimens
from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically
from desktop.forms.pads import pads_pdf, serials
from desktop.forms.record_sheets import record_sheets_pdf
from desktop.railway.network_file import find_network


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("sheets", sheets, "print the records that people on the ground keep")
    command.add_argument("--network", required=True, metavar="FILE")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command = add("blank", blank, "print empty forms, to be filled in by hand")
    command.add_argument("--network", required=True, metavar="FILE")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    command.add_argument("--kind", default="", help="only this one, such as ticket")
    command.add_argument("--copies", type=int, default=1, metavar="N", help="of each form")
    command.add_argument("--serial", default="", metavar="FIRST", help="such as ALD-001")


def _spare_the_network(arguments: Arguments) -> None:
    if arguments.output.resolve() == Path(arguments.network).resolve():
        raise BadInput(arguments.output, "", "is the network itself; give the PDF another name")


def blank(arguments: Arguments) -> int:
    _spare_the_network(arguments)
    network = find_network(arguments.network)
    forms = [each.form for each in specimens(network)]
    wanted = [(each, None) for each in forms if arguments.kind in ("", each.ref.kind)]
    if not wanted:
        kinds = ", ".join(dict.fromkeys(each.ref.kind for each in forms))
        cause = f'its rule books have no form "{arguments.kind}"; they have {kinds}'
        raise BadInput(arguments.network, "--kind", cause)
    try:
        numbered = serials(arguments.serial, arguments.copies)
    except ValueError as error:
        raise BadInput("--copies and --serial", "", str(error)) from None
    write_atomically(arguments.output, pads_pdf(network, wanted, numbered))
    return DONE


def sheets(arguments: Arguments) -> int:
    _spare_the_network(arguments)
    write_atomically(arguments.output, record_sheets_pdf(find_network(arguments.network)))
    return DONE
