"""`pilotstaff drill run`."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from desktop.cli.command import CHECK_FAILED, DONE, Arguments, Group, Parser
from desktop.drills.drill_file import load_drill
from desktop.drills.player import DrillPlayer, Played
from desktop.files.reading import BadInput
from desktop.files.settings import Settings
from desktop.files.writing import write_atomically
from desktop.record.locations import address_of, without_password
from desktop.record.store import Record
from desktop.shift.fallback import was_live
from desktop.training.exercise_file import read_exercise
from desktop.views.filed_forms import as_issued


def declare(parser: Parser) -> None:
    add = Group(parser).add
    command = add("run", run, "play drills through the desk")
    command.add_argument("files", nargs="+", metavar="FILE")
    command.add_argument("--json", action="store_true", help="print a JSON line for each step")
    command.add_argument("--record", help="a practice record to create or continue")
    command.add_argument(
        "--forms", type=Path, metavar="DIR", help="save each form as KIND-NUMBER.pdf"
    )


def run(arguments: Arguments) -> int:
    # Every file is read first, so that a slip in the last does not leave a record half played.
    drills = [(name, load_drill(Path(name))) for name in arguments.files]
    for _, drill in drills:
        if drill.exercise:
            read_exercise(drill)
    if arguments.record and was_live(Settings.load(), address_of(arguments.record)):
        cause = "is a live record’s place; drills run only on practice records"
        raise BadInput(without_password(arguments.record), "", cause)
    if arguments.forms:
        arguments.forms.mkdir(parents=True, exist_ok=True)
    saved: set[Path] = set()
    surprises = 0
    for name, drill in drills:
        with _record(arguments.record) as record:
            player, before = DrillPlayer(drill, record), surprises
            for played in player.play():
                if arguments.forms:
                    _save_forms(player, played, arguments.forms, saved)
                surprises += bool(played.surprise)
                print(_as_json(name, played) if arguments.json else _as_text(played), flush=True)
        if not arguments.json:
            verdict = f"FAILED at {surprises - before} of" if surprises > before else "passed all"
            print(f"{name}: {verdict} {len(drill.steps)} steps")
    return CHECK_FAILED if surprises else DONE


@contextmanager
def _record(location: str | None) -> Iterator[Record]:
    with (
        TemporaryDirectory(prefix="pilotstaff-") if location is None else nullcontext("") as folder,
        Record(Path(folder) / "drill.db" if location is None else location, create=True) as record,
    ):
        yield record


def _save_forms(player: DrillPlayer, played: Played, folder: Path, saved: set[Path]) -> None:
    for filed in as_issued(player.desk, played.outcome.entry):
        from desktop.forms.authority import form_pdf

        path = folder / f"{filed.form.ref}.pdf"
        # Each throwaway record numbers from 1, and one drill's forms must not replace another's.
        while path in saved:
            path = path.parent / player.drill.path.stem / path.name
        saved.add(path)
        write_atomically(path, form_pdf([filed]))


def _as_json(file: str, played: Played) -> str:
    line: dict[str, object] = {
        "file": file,
        "step": played.number,
        "do": played.step.action.do,
        "outcome": played.result,
    }
    if refusal := played.outcome.refusal:
        line |= {"rule": refusal.rule, "message": refusal.message}
    else:
        line["forms"] = played.forms
    if played.surprise:
        line["unexpected"] = played.surprise
    return json.dumps(line)


def _as_text(played: Played) -> str:
    flag = f"  <-- FAILED: {played.surprise}" if played.surprise else ""
    return f"{played.number:4}  {played.outcome.entry.text}{flag}"
