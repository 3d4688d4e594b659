"""The main window: a workstation with its menus and its training room."""

from typing import TYPE_CHECKING

from desktop.desk.desk import Desk
from desktop.files.settings import Settings
from desktop.toolkit.theme import apply_theme
from desktop.window.commands import Seat
from desktop.window.menus import build_menus
from desktop.window.workstation import Workstation

if TYPE_CHECKING:
    from desktop.window.training_room import TrainingRoom


class MainWindow(Workstation):
    def __init__(self, desk: Desk, settings: Settings, *, remember: bool = True) -> None:
        super().__init__(desk, settings, remember=remember)
        self.training: TrainingRoom | None = None
        self.desk_changed.connect(self._build_menus)
        self._build_menus()
        # Last, because a style sheet is worked through again whenever a widget gets a new parent.
        apply_theme(settings.theme)

    def training_room(self) -> "TrainingRoom":
        from desktop.window.training_room import TrainingRoom

        if self.training is None:
            self.training = TrainingRoom(self)
            self.quitting.connect(self.training.close)
        return self.training

    def _build_menus(self) -> None:
        build_menus(Seat(self, self.desk_screen, self.training_room))
