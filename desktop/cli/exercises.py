"""`pilotstaff exercise ...`."""

from pathlib import Path

from desktop.cli.command import DONE, Arguments, Group, Parser
from desktop.cli.timetables import give_notices
from desktop.files.reading import BadInput
from desktop.railway.network_file import find_network
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import load_timetable
from desktop.training.making import LEVELS, NoExercise, make_exercise


def declare(parser: Parser) -> None:
    command = Group(parser).add("make", make, "make an exercise on a railway")
    command.add_argument("--network", required=True, metavar="FILE")
    command.add_argument("-o", "--output", required=True, type=Path, metavar="TOML")
    command.add_argument("--timetable", type=Path, metavar="FILE", help="take its trains from this")
    command.add_argument("--seed", type=int, default=1, metavar="N")
    command.add_argument("--level", type=int, default=2, choices=list(LEVELS))


def make(arguments: Arguments) -> int:
    network, file, output = find_network(arguments.network), arguments.timetable, arguments.output
    if output.resolve() in (Path(each).resolve() for each in (arguments.network, file) if each):
        raise BadInput(output, "", "is one of the files to be read; give the exercise another name")
    timetable, notices = load_timetable(file, Routes(network)) if file else (None, [])
    give_notices(file, notices)
    try:
        outline = make_exercise(network, timetable, arguments.seed, arguments.level)
    except NoExercise as error:
        raise BadInput(file or arguments.network, "", str(error)) from None
    outline.save(output)
    print(f"{output}: {outline.title}, with {len(outline.services())} trains.")
    return DONE
