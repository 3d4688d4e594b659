"""Setting how long the desk waits before each reminder."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QSpinBox, QWidget

from desktop.desk import other_entries
from desktop.files.settings import Settings
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink


class RemindersDialog(FieldsDialog):
    def __init__(
        self, parent: QWidget, link: DeskLink, settings: Settings, then: Callable[[], None]
    ) -> None:
        super().__init__(
            parent, "Reminders", "Save", "A reminder calls for action. It never clears anything."
        )
        self._link, self._settings, self._then = link, settings, then
        self.limits = {
            name: self.add(
                caption,
                QSpinBox(minimum=1, maximum=1440, suffix=" min", value=getattr(settings, name)),
            )
            for name, caption in (
                ("overdue_minutes", "A train in a section, not reported for"),
                ("on_road_minutes", "A token on the road for"),
                ("read_back_minutes", "An authority not read back for"),
            )
        }

    def submit(self) -> None:
        wanted = {name: box.value() for name, box in self.limits.items()}
        changes = [
            f"{box.accessibleName()} {box.value()} min, where it was {was} min."
            for name, box in self.limits.items()
            if (was := getattr(self._settings, name)) != box.value()
        ]
        if changes and self._link.situation.ledger.live:
            entry = partial(other_entries.record_reminders, changes=changes)
            self.enter(self._link, entry, lambda _: self._apply(wanted))
        else:
            self.accept()
            self._apply(wanted)

    def _apply(self, wanted: dict[str, int]) -> None:
        for name, minutes in wanted.items():
            setattr(self._settings, name, minutes)
        self._settings.save()
        self._then()
