"""What the Forms menu does, and working on paper. Each dialog is loaded when it is first wanted."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from desktop.files.settings import Settings
from desktop.toolkit.link import DeskLink
from desktop.window.panels.toast import Toast
from desktop.window.paper.deliveries import Deliveries
from desktop.window.paper.fallback_keeper import FallbackKeeper
from desktop.window.printing import Printing


class Paperwork:
    def __init__(
        self, parent: QWidget, link: DeskLink, printing: Printing, toast: Toast, settings: Settings
    ) -> None:
        self._parent, self._link, self._printing = parent, link, printing
        self._settings = settings
        self.deliveries = Deliveries(parent, link, printing, toast, settings)
        self.fallback = FallbackKeeper(parent, link, printing, settings)

    def choose_printer(self) -> None:
        from desktop.window.paper.settings_dialogs import PrinterDialog

        PrinterDialog(self._parent, self._settings).open()

    def print_pads(self) -> None:
        from desktop.window.paper.settings_dialogs import PadsDialog

        PadsDialog(self._parent, self._link, self._printing).open()

    def incident_pack(self) -> None:
        from desktop.window.paper.period_dialogs import IncidentDialog

        IncidentDialog(self._parent, self._link, self._printing).open()

    def figures(self) -> None:
        from desktop.window.paper.period_dialogs import FiguresDialog

        FiguresDialog(self._parent, self._link, self._printing).open()

    def own_blanks(self) -> None:
        from desktop.window.paper.blank_dialog import BlankDialog

        BlankDialog(self._parent, self._link, self._printing, self._settings).show()

    def catch_up(self, section_id: str, then: Callable[[], None]) -> None:
        from desktop.window.paper.catch_up_dialog import CatchUpDialog

        def caught_up() -> None:
            self.fallback.caught_up()
            then()

        CatchUpDialog(self._parent, self._link, section_id, caught_up).show()
