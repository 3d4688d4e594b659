"""The command line. Each command imports what it needs, so that only two of them load Qt."""

import argparse
import io
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from desktop import __version__
from desktop.cli.display import NoDisplay
from desktop.railway.network import Rulebook
from desktop.railway.reading import BadInput
from desktop.record.errors import RecordError

DONE, CHECK_FAILED, BAD_INPUT = 0, 1, 2
Arguments = argparse.Namespace


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    module, function = arguments.run.split(".")
    command: Callable[[Arguments], int] = getattr(import_module(f"desktop.cli.{module}"), function)
    try:
        return command(arguments)
    except (BadInput, RecordError, NoDisplay) as error:
        print(f"pilotstaff: {error}", file=sys.stderr)
    except BrokenPipeError:
        # The reader has gone, as `head` does. Stop Python complaining again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE if function == "export" else BAD_INPUT
    except OSError as error:
        print(f"pilotstaff: {error.filename or 'output'}: {error.strerror}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pilotstaff",
        description="A train controller's desk for staff, key and ticket working. "
        "With no command, opens the desk.",
        epilog="RECORD is a SQLite file or a SQLAlchemy URL. "
        "Exit status: 0 done, 1 a check failed, 2 bad input.",
    )
    parser.set_defaults(run="screens.desk")
    parser.add_argument("--version", action="version", version=f"pilotstaff {__version__}")
    parser.add_argument("--record", help="the record to open; by default, the last one used")
    parser.add_argument("--network", metavar="FILE", help="start a practice record on this network")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save a picture and exit")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the window’s size, as 1920x1080")
    parser.add_argument("--theme", choices=("dark", "light"))
    commands = parser.add_subparsers(metavar="COMMAND")

    def group(name: str, about: str) -> Callable[..., argparse.ArgumentParser]:
        members = commands.add_parser(name, help=about).add_subparsers(
            required=True, metavar="COMMAND"
        )

        def add(
            verb: str, run: str, about: str, *, record: bool = False
        ) -> argparse.ArgumentParser:
            command = members.add_parser(verb, help=about, description=about)
            command.set_defaults(run=run)
            if record:
                command.add_argument("--record", required=True)
            return command

        return add

    board = commands.add_parser("board", help="open the read-only mimic board")
    board.set_defaults(run="screens.board")
    board.add_argument("--record", required=True)
    board.add_argument("--screenshot", type=Path, metavar="PNG")
    board.add_argument("--size", type=_size, metavar="WxH", help="the screenshot’s size")
    board.add_argument("--line", help="show only this line")
    board.add_argument("--cycle", action="store_true", help="show each line in turn")
    board.add_argument("--screen", type=int, metavar="N", help="which screen, counting from 1")

    _drill_commands(group("drill", "play drills"))
    _record_commands(
        group("record", "verify, export, back up, restore, copy, seal or set up a record")
    )
    report = group("report", "print a report")
    handover = report(
        "handover", "records.handover", "the handover report as things stand", record=True
    )
    handover.add_argument("-o", "--output", required=True, type=Path, metavar="PDF")
    _network_commands(group("network", "check or import a network"))
    shortcut = commands.add_parser("shortcut", help="add Pilotstaff to the applications menu")
    shortcut.set_defaults(run="shortcut.install")
    return parser


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([1-9]\d{2,3})x([1-9]\d{2,3})", text):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError("give a width and height, such as 1920x1080")


def _drill_commands(add: Callable[..., argparse.ArgumentParser]) -> None:
    run = add("run", "drills.run", "play drills through the desk")
    run.add_argument("files", nargs="+", metavar="FILE")
    run.add_argument("--json", action="store_true", help="print a JSON line for each step")
    run.add_argument("--record", help="a practice record to create or continue")
    run.add_argument("--forms", type=Path, metavar="DIR", help="save each form as KIND-NUMBER.pdf")


def _record_commands(add: Callable[..., argparse.ArgumentParser]) -> None:
    verify = add("verify", "records.verify", "check every entry against its hash", record=True)
    verify.add_argument(
        "--entry", type=int, metavar="N", help="an entry number from a handover report"
    )
    verify.add_argument("--hash", help="the hash printed beside it")
    export = add("export", "records.export", "write every entry to standard output", record=True)
    export.add_argument("--format", required=True, choices=("csv", "jsonl"))
    backup = add("backup", "records.backup", "make or top up a verified copy", record=True)
    backup.add_argument("-o", "--output", metavar="FILE", help="by default, in the data folder")
    restore = add("restore", "records.restore", "bring a record up to a backup", record=True)
    restore.add_argument("--from", dest="source", required=True, metavar="BACKUP")
    copy = add("copy", "records.copy", "copy to another store; a live record is moved", record=True)
    copy.add_argument("--to", required=True, metavar="RECORD")
    seal = add("seal", "records.seal", "close a live record that has been replaced", record=True)
    seal.add_argument("--to", required=True, metavar="RECORD", help="the one that replaces it")
    setup = add("setup", "records.setup", "make PostgreSQL's tables and accounts", record=True)
    setup.add_argument("--desk-role", default="pilotstaff_desk", metavar="NAME")
    setup.add_argument("--board-role", default="pilotstaff_board", metavar="NAME")


def _network_commands(add: Callable[..., argparse.ArgumentParser]) -> None:
    check = add("check", "networks.check", "validate a network file")
    check.add_argument("file", metavar="FILE")
    check.add_argument("--json", action="store_true")
    table = add(
        "import", "networks.import_table", "make a network from a CSV or xlsx list of places"
    )
    table.add_argument("file", type=Path, metavar="FILE")
    table.add_argument("--rulebook", required=True, choices=[book.value for book in Rulebook])
    table.add_argument("--timezone", required=True, metavar="ZONE", help="Australia/Sydney, say")
    table.add_argument("-o", "--output", required=True, type=Path, metavar="TOML")
    table.add_argument("--line", default="", metavar="VALUE", help="take only this line's rows")
    table.add_argument("--name", default="", help="the network's name")
    for role in ("name", "code", "line", "distance"):
        about = f"the heading or number of the {role} column, or none"
        table.add_argument(f"--{role}-column", default="", metavar="COLUMN", help=about)
    table.add_argument("--unit", choices=("km", "m", "miles", "miles-chains"), default="")
    table.add_argument("--decimal", choices=("point", "comma"), default="")
    table.add_argument("--encoding", default="", help="cp1250, say, if it is not Unicode")
    table.add_argument("--sheet", default="", help="the worksheet, if it is not the first")
    table.add_argument(
        "--sort", action="store_true", help="put each line's places in order of distance"
    )
    table.add_argument(
        "--skip-incomplete",
        action="store_true",
        help="leave out, and list, rows with no distance or a repeated place",
    )
