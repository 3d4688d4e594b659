"""The command line. Only the command that is named is loaded, so that each starts quickly."""

import io
import os
import sys
from collections.abc import Callable, Sequence

from desktop import __version__
from desktop.cli import screens
from desktop.cli.command import BAD_INPUT, DONE, Command, Parser
from desktop.cli.display import NoDisplay
from desktop.files.reading import BadInput
from desktop.record.errors import RecordError

_COMMANDS = {
    "board": "open the read-only mimic board",
    "drill": "play drills",
    "exercise": "make a training exercise",
    "record": "verify, export, back up, restore, copy, seal or set up a record",
    "report": "print a report",
    "forms": "print empty forms",
    "network": "check, import or print a network",
    "timetable": "check or import a timetable",
    "plan": "plan who waits where, and who takes the staff",
    "shortcut": "add Pilotstaff to the applications menu",
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    argv = sys.argv[1:] if argv is None else argv
    arguments = _parser(argv).parse_args(argv)
    command: Command = arguments.run
    try:
        return command(arguments)
    except (BadInput, RecordError, NoDisplay) as error:
        print(f"pilotstaff: {error}", file=sys.stderr)
    except BrokenPipeError:
        # The reader has gone, as `head` does. Stop Python complaining again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE if arguments.may_be_cut_short else BAD_INPUT
    except OSError as error:
        print(f"pilotstaff: {error.filename or 'output'}: {error.strerror}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return BAD_INPUT


def _parser(argv: Sequence[str]) -> Parser:
    parser = Parser(
        prog="pilotstaff",
        description="A train controller's desk for staff, key and ticket working. "
        "With no command, opens the desk.",
        epilog="RECORD is a SQLite file or a SQLAlchemy URL. "
        "Exit status: 0 done, 1 a check failed, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"pilotstaff {__version__}")
    parser.set_defaults(may_be_cut_short=False)
    screens.declare_desk(parser)
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, about in _COMMANDS.items():
        command = commands.add_parser(name, help=about)
        if name in argv:
            _declaration_of(name)(command)
    return parser


def _declaration_of(name: str) -> Callable[[Parser], None]:
    match name:
        case "board":
            from desktop.cli.screens import declare_board as declare
        case "drill":
            from desktop.cli.drills import declare
        case "exercise":
            from desktop.cli.exercises import declare
        case "record":
            from desktop.cli.records import declare
        case "report":
            from desktop.cli.reports import declare
        case "forms":
            from desktop.cli.forms import declare
        case "network":
            from desktop.cli.networks import declare
        case "timetable":
            from desktop.cli.timetables import declare
        case "plan":
            from desktop.cli.plans import declare
        case _:
            from desktop.cli.shortcut import declare
    return declare
