"""Long jobs on the whole record, run in the background with progress shown."""

from collections.abc import Callable
from pathlib import Path

from desktop.desk.safekeeping.backups import back_up, backup_path
from desktop.drills.writer import drill_toml
from desktop.files.writing import replacing, write_atomically
from desktop.railway.network_file import save_network
from desktop.record.errors import RecordError
from desktop.record.verify import Progress, verify
from desktop.toolkit.file_dialogs import file_to_save
from desktop.toolkit.widgets import explain
from desktop.views.reports.export import export_csv, export_jsonl
from desktop.window.desk_screen import DeskScreen

Result = tuple[str, str]
"""What to say, and in which style."""


class Housekeeping:
    def __init__(self, screen: DeskScreen) -> None:
        self._screen, self._desk = screen, screen.link.desk

    def verify(self) -> None:
        def work(progress: Progress) -> Result:
            verdict = verify(self._desk.record, progress=progress)
            if verdict.fault:
                return verdict.fault, "refusal"
            return f"All {verdict.sound.number:,} entries verify.", "done"

        self._run("Verifying the record", work)

    def back_up(self) -> None:
        def work(progress: Progress) -> Result:
            path = backup_path(self._desk.record)
            if remark := back_up(self._desk.record, path, progress).remark:
                return f"Backed up to {path}. {remark}", "warning"
            return f"Backed up to {path}", "done"

        self._run("Backing up the record", work)

    def export(self) -> None:
        def work(progress: Progress) -> Result:
            with replacing(Path(path)) as out:
                export = export_jsonl if path.endswith(".jsonl") else export_csv
                export(self._desk.record, out, progress)
            return f"Exported to {path}", "done"

        kinds = "CSV (*.csv);;JSON Lines (*.jsonl)"
        if path := file_to_save(self._screen, "Export the record", kinds, "record.csv"):
            self._run("Exporting the record", work)

    def save_as_drill(self) -> None:
        def work(progress: Progress) -> Result:
            drill = Path(path)
            network = drill.with_name(f"{drill.stem}-network.toml")
            text = drill_toml(self._desk, drill.stem, network.name, progress)
            save_network(self._desk.situation.network, network)
            write_atomically(drill, text.encode())
            return f"Saved as {drill}, with its network beside it.", "done"

        if path := file_to_save(self._screen, "Save as a drill", "Drills (*.toml)", "drill.toml"):
            self._run("Saving the drill", work)

    def _run(self, doing: str, work: Callable[[Progress], Result]) -> None:
        toast = self._screen.toast

        def failed(error: Exception) -> None:
            cause = error if isinstance(error, RecordError) else explain(error)
            toast.say(f"{doing} failed. {cause}")

        self._screen.jobs.run(doing, work, lambda result: toast.say(*result), failed)
