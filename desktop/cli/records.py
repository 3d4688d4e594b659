"""`pilotstaff record ...`."""

import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from desktop.cli.collecting import uncollected
from desktop.cli.command import CHECK_FAILED, DONE, Arguments, Group, Parser
from desktop.files.reading import BadInput
from desktop.record import verify as checking
from desktop.record.copying import set_aside_if_damaged
from desktop.record.locations import is_on_a_server, without_password
from desktop.record.store import Record

if TYPE_CHECKING:
    from desktop.desk.safekeeping.backups import Copied


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("verify", verify, "check every entry against its hash", record=True)
    command.add_argument(
        "--entry", type=int, metavar="N", help="an entry number from a handover report"
    )
    command.add_argument("--hash", help="the hash printed beside it")
    command = add("export", export, "write every entry to standard output", record=True)
    command.add_argument("--format", required=True, choices=("csv", "jsonl"))
    command.add_argument(
        "--corrections", action="store_true", help="in jsonl, mark each entry that was put right"
    )
    command.set_defaults(may_be_cut_short=True)
    command = add("backup", backup, "make or top up a verified copy", record=True)
    command.add_argument("-o", "--output", metavar="FILE", help="by default, in the data folder")
    command = add("restore", restore, "bring a record up to a backup", record=True)
    command.add_argument("--from", dest="source", required=True, metavar="BACKUP")
    command.add_argument(
        "--original-lost", action="store_true", help="the live record is out of reach for good"
    )
    command = add("copy", copy, "copy to another store; a live record is moved", record=True)
    command.add_argument("--to", required=True, metavar="RECORD")
    command = add("seal", seal, "close a live record that has been replaced", record=True)
    command.add_argument("--to", required=True, metavar="RECORD", help="the one that replaces it")
    command = add("setup", setup, "make PostgreSQL's tables and accounts", record=True)
    command.add_argument("--desk-role", default="pilotstaff_desk", metavar="NAME")
    command.add_argument("--board-role", default="pilotstaff_board", metavar="NAME")


def verify(arguments: Arguments) -> int:
    landmark = _landmark(arguments)
    with uncollected():  # Many rows make no cycles, and looking for some is a fifth of the time.
        return _verify(arguments.record, landmark)


def _verify(location: str, landmark: checking.Landmark | None) -> int:
    with Record(location, read_only=True) as record:
        verdict = checking.verify(record, landmark, _show_progress)
    if verdict.fault:
        print(f"{record.name}: {verdict.fault}")
        return CHECK_FAILED
    print(f"{record.name}: {_sound(verdict.sound)}")
    return DONE


def export(arguments: Arguments) -> int:
    from desktop.views.reports.export import export_csv, export_jsonl

    with Record(arguments.record, read_only=True) as record:
        if arguments.format == "csv":
            export_csv(record, sys.stdout.buffer)
        else:
            export_jsonl(record, sys.stdout.buffer, corrections=arguments.corrections)
    sys.stdout.flush()
    return DONE


def backup(arguments: Arguments) -> int:
    from desktop.desk.safekeeping.backups import back_up, backup_path

    # Making the folder would put the backup on this disk whenever a drive was not mounted.
    if "://" not in (output := str(arguments.output or "")) and not Path(output).parent.is_dir():
        raise BadInput(output, "", "its folder does not exist")
    with Record(arguments.record, read_only=True) as record:
        location = output or str(backup_path(record))
        return _report(location, back_up(record, location, _show_progress))


def copy(arguments: Arguments) -> int:
    from desktop.desk.safekeeping.moving import bring

    with Record(arguments.record, read_only=True) as record:
        return _report(arguments.to, bring(record, arguments.to, _show_progress))


def restore(arguments: Arguments) -> int:
    from desktop.desk.safekeeping.moving import bring

    with Record(arguments.source, read_only=True) as source:
        if aside := set_aside_if_damaged(source, arguments.record):
            print(f"The damaged record has been kept as {aside}")
        copied = bring(
            source,
            arguments.record,
            _show_progress,
            restoring=True,
            original_lost=arguments.original_lost,
        )
        return _report(arguments.record, copied)


def seal(arguments: Arguments) -> int:
    from desktop.desk.safekeeping import moving

    with Record(arguments.record) as record, Record(arguments.to, read_only=True) as successor:
        stranded = moving.seal_in_favour_of(record, successor)
    print(f"{record.name} is sealed, and can only be read. The live record is {successor.name}")
    if stranded:
        print(
            f"WARNING: the live record lacks entries {stranded[0]} to {stranded[-1]} of the sealed "
            "one. Read them with `record export`, and take stock of every section that they name."
        )
    return DONE


def setup(arguments: Arguments) -> int:
    if not is_on_a_server(arguments.record):
        raise BadInput("--record", "", "give a PostgreSQL URL; a SQLite file needs no setting up")
    with Record(arguments.record, create=True) as record:
        from desktop.desk.safekeeping.backups import upgrade
        from desktop.record.roles import Account, grant_roles

        if backup := upgrade(record):
            print(f"The record has been upgraded. As it was before, it is kept in {backup}")
        desk = Account(arguments.desk_role, os.environ.get("PILOTSTAFF_DESK_PASSWORD", ""))
        board = Account(arguments.board_role, os.environ.get("PILOTSTAFF_BOARD_PASSWORD", ""))
        grant_roles(record, desk, board)
    print(f"{record.name} is ready: desks connect as {desk.name}, and boards as {board.name}.")
    return DONE


def _report(location: str, copied: "Copied") -> int:
    print(f"{without_password(location)}: {_sound(copied.newest)}")
    if copied.remark:
        print(copied.remark)
    return DONE


def _landmark(arguments: Arguments) -> checking.Landmark | None:
    if arguments.entry is None and arguments.hash is None:
        return None
    digits = "".join((arguments.hash or "").split()).lower()
    if (arguments.entry or 0) < 1 or not re.fullmatch(r"[0-9a-f]{8,64}", digits):
        cause = "give both, as the handover report prints them (8 digits of the hash or more)"
        raise BadInput("--entry and --hash", "", cause)
    return checking.Landmark(arguments.entry, digits)


def _sound(newest: checking.Landmark) -> str:
    return f"all {newest.number:,} entries verify. The newest has hash {newest.hash}"


def _show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        print(f"{done:,} of {total:,} entries", end="\r", file=sys.stderr, flush=True)
    elif done % 100_000 == 0:
        print(f"{done:,} of {total:,} entries", file=sys.stderr, flush=True)
