"""Long jobs on the whole record, run in the background with progress shown."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from desktop.desk.backups import back_up
from desktop.desk.body import Role
from desktop.desk.drill_writer import drill_toml
from desktop.desk.export import export_csv, export_jsonl
from desktop.desk.permissions import WORKERS, check_role
from desktop.railway.network_file import save_network
from desktop.railway.writing import replacing, write_atomically
from desktop.record.errors import RecordError
from desktop.record.verify import verify
from desktop.rules.refusal import Refusal
from desktop.window.desk_screen import DeskScreen
from desktop.window.dialogs import file_to_save
from desktop.workflows.widgets import explain

Result = tuple[str, bool]
"""What to say, and whether it is good news."""


class Housekeeping(QObject):
    _progressed = Signal(str, int, int)

    def __init__(self, screen: DeskScreen) -> None:
        super().__init__(screen)
        self._screen, self._desk = screen, screen.link.desk
        self._progressed.connect(screen.toast.progress)

    def verify(self) -> None:
        def work() -> Result:
            verdict = verify(self._desk.record, progress=self._progress("Verifying the record…"))
            return (
                verdict.fault or f"All {verdict.sound.number:,} entries verify.",
                not verdict.fault,
            )

        self._run("Verifying the record…", work)

    def back_up(self) -> None:
        if not self._signed_in():
            return
        doing = "Backing up the record…"
        self._run(
            doing,
            lambda: (f"Backed up to {back_up(self._desk.record, self._progress(doing))}", True),
        )

    def export(self) -> None:
        def work() -> Result:
            with replacing(Path(path)) as out:
                (export_jsonl if path.endswith(".jsonl") else export_csv)(self._desk.record, out)
            return f"Exported to {path}", True

        kinds = "CSV (*.csv);;JSON Lines (*.jsonl)"
        if self._signed_in() and (
            path := file_to_save(self._screen, "Export the record", kinds, "record.csv")
        ):
            self._run("Exporting the record…", work)

    def save_as_drill(self) -> None:
        def work() -> Result:
            drill = Path(path)
            network = drill.with_name(f"{drill.stem}-network.toml")
            text = drill_toml(self._desk, drill.stem, network.name)
            save_network(self._desk.situation.network, network)
            write_atomically(drill, text.encode())
            return f"Saved as {drill}, with its network beside it.", True

        if path := file_to_save(self._screen, "Save as a drill", "Drills (*.toml)", "drill.toml"):
            self._run("Saving the drill…", work)

    def _signed_in(self) -> bool:
        """A live record is not for any passer-by to copy."""
        try:
            check_role(self._desk.situation, self._desk.user, (*WORKERS, Role.OBSERVER))
        except Refusal as refusal:
            self._screen.toast.say(explain(refusal))
            return False
        return True

    def _progress(self, doing: str) -> Callable[[int, int], None]:
        return lambda done, total: self._progressed.emit(doing, done, total)

    def _run(self, doing: str, work: Callable[[], Result]) -> None:
        toast = self._screen.toast
        toast.progress(doing)
        self._screen.link.chore(
            self,
            work,
            lambda result: toast.say(result[0], "done" if result[1] else "refusal"),
            lambda error: toast.say(
                f"{doing.rstrip('…')} failed. "
                f"{error if isinstance(error, RecordError) else explain(error)}"
            ),
        )
