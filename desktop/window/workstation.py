"""A window that holds one desk at a time, and all that can be asked of it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from desktop import __version__
from desktop.desk.body import Role
from desktop.desk.desk import Desk
from desktop.desk.permissions import lines_of
from desktop.files.log_file import log_file
from desktop.files.settings import Recent, Settings, data_folder
from desktop.railway.network import Network
from desktop.railway.network_file import is_bundled, load_network
from desktop.record.entry import Entry
from desktop.record.locations import is_on_a_server
from desktop.rules.words import listed
from desktop.shift.fallback import kept_sheet
from desktop.shift.mode import ON_DUTY
from desktop.toolkit.background import BackgroundQueue
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.manual import open_manual
from desktop.toolkit.theme import apply_theme, current_colours
from desktop.toolkit.widgets import button, explain
from desktop.window.desk_screen import DeskScreen
from desktop.window.opening import (
    bundled_practice_desk,
    desk_on,
    new_practice_desk,
)

if TYPE_CHECKING:
    from desktop.training.screens.board import Board
    from desktop.window.editor.editor import Editor
    from desktop.window.housekeeping import Housekeeping


class Workstation(QMainWindow):
    """What is seldom used is imported where it is used, to keep the launch quick."""

    desk_changed = Signal()
    quitting = Signal()

    def __init__(self, desk: Desk, settings: Settings, *, remember: bool = True) -> None:
        super().__init__()
        self.settings, self.background = settings, BackgroundQueue(self)
        self._means_to_quit = False
        self.board: Board | None = None
        self.editor: Editor | None = None
        self.engaged: Callable[[], str] = str
        """Says why the desk must not be swapped for another, if it must not."""
        self.desk_screen = self._screen_for(desk, remember=remember)

    def show_desk(self, desk: Desk, *, exercise: bool = False) -> None:
        old = self.desk_screen
        old.link.close()
        self.desk_screen = self._screen_for(desk, remember=not exercise, exercise=exercise)
        if self.board:
            self.board.follow(self.desk_screen.link)
        self.desk_changed.emit()
        self.greet()

    def _screen_for(self, desk: Desk, *, remember: bool, exercise: bool = False) -> DeskScreen:
        screen = DeskScreen(desk, self.settings, exercise=exercise)
        self.setCentralWidget(screen)
        kind = "LIVE" if desk.situation.ledger.live else "Exercise" if exercise else "Practice"
        self.setWindowTitle(f"{kind}: {desk.situation.network.name} – Pilotstaff")
        screen.diagram.setFocus()
        if remember and not screen.link.mode.read_only:
            network, live = desk.situation.network, desk.situation.ledger.live
            opened = desk.situation.times.brief(desk.clock())
            self.settings.remember(Recent(desk.record.address, network.name, live, opened))
            if self.settings.network and live and not is_bundled(network):
                self.settings.network = ""
            self.settings.save()
        return screen

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_quit() or (self.editor and not self.editor.close()):
            self._means_to_quit = False
            event.ignore()
            return
        self.quitting.emit()
        if self.board:
            self.board.close()
        self.background.stop(patience=0.2)
        self.desk_screen.link.close()

    def _may_quit(self) -> bool:
        link = self.desk_screen.link
        lines = lines_of(link.situation, link.desk.user) if link.mode.on_duty else []
        if self._means_to_quit or not lines:
            return True
        from desktop.window.dialogs.quitting import QuitDialog

        warning = QuitDialog(self, lines)
        warning.accepted.connect(self._quit_anyway)
        warning.open()
        return False

    def _quit_anyway(self) -> None:
        self._means_to_quit = True
        self.close()

    # Records

    def new_practice(self, network: Network | None = None) -> None:
        self._open(lambda: new_practice_desk(network or self.desk_screen.link.situation.network))

    def practise_on_bundled(self, name: str) -> None:
        self._open(lambda: bundled_practice_desk(name))

    def practise_on_file(self) -> None:
        if file := file_to_open(self, "Network", "Networks (*.toml)"):
            self._open(lambda: new_practice_desk(load_network(Path(file))))

    def open_record(self) -> None:
        if file := file_to_open(
            self, "Open a record", "Records (*.db *.sqlite)", str(data_folder())
        ):
            self._open(lambda: desk_on(Path(file)))

    def reopen(self, record: str) -> None:
        if is_on_a_server(record):
            self.connect_to_centre(record)
        else:
            self._open(lambda: desk_on(record))

    def may_leave(self) -> bool:
        """One slip of a key must not swap a working railway for a picture of an empty one."""
        if why := ON_DUTY if self.desk_screen.link.mode.on_duty else self.engaged():
            self.desk_screen.toast.say(why, "warning")
        return not why

    def new_live(self, location: str = "") -> None:
        from desktop.window.dialogs.records import NewLiveDialog, networks_to_offer

        if self.may_leave():
            offered = networks_to_offer(
                self.desk_screen.link.situation.network.all_open, self.settings
            )
            NewLiveDialog(self, self.background, offered, self.show_desk, location).open()

    def connect_to_centre(self, record: str = "") -> None:
        from desktop.window.dialogs.records import ConnectDialog

        def connected(result: Desk | str) -> None:
            if isinstance(result, Desk):
                self.show_desk(result)
            else:
                self.new_live(result)

        if self.may_leave():
            last = record or self.settings.live_record or self.settings.record
            dialog = ConnectDialog(self, self.background, last, connected)
            if kept_sheet(last).is_file():
                offer = button("Work on paper…", partial(self.offer_fallback, last, dialog))
                dialog.buttons.insertWidget(0, offer)
            dialog.open()

    def offer_fallback(self, record: str, over: QWidget | None = None) -> None:
        """The sheet that this PC last kept for a record that cannot be opened."""
        from desktop.window.preview import Preview

        try:
            pdf = kept_sheet(record).read_bytes()
        except OSError:
            return
        area = self.geometry().adjusted(self.width() // 4, 20, -self.width() // 4, -20)
        Preview(over or self, self.settings).display(pdf, "Fallback sheet", "fallback", area)

    def _open(self, make: Callable[[], Desk]) -> None:
        toast = self.desk_screen.toast
        if self.may_leave():
            toast.hint("Opening the record…")
            self.background.run(
                toast, make, self.show_desk, lambda error: toast.say(explain(error))
            )

    def housekeeping(self) -> "Housekeeping":
        from desktop.window.housekeeping import Housekeeping

        return Housekeeping(self.desk_screen)

    # The shift

    def greet(self) -> None:
        """On a live record, ask for whatever stands between this desk and working."""
        link = self.desk_screen.link
        ledger = link.situation.ledger
        person = link.situation.ledger.people.get(link.desk.user)
        self.desk_screen.refresh()
        if link.mode.read_only:
            return
        if ledger.live and person is None:
            self.sign_in()
        elif (
            person
            and person.role is not Role.OBSERVER
            and not lines_of(link.situation, person.name)
            and len(ledger.charge) < len(link.situation.network.lines)
        ):
            self.take_charge()

    def sign_in(self) -> None:
        from desktop.window.dialogs.people import SignInDialog

        SignInDialog(self.desk_screen, self.desk_screen.link, self.greet).open()

    def sign_out(self) -> None:
        from desktop.shift.people import sign_out

        screen = self.desk_screen
        # The desk is locked at once, even if the record cannot be told.
        actor, screen.link.desk.user = screen.link.actor, ""
        name = actor.name
        screen.refresh()
        if name and (lines := lines_of(screen.link.situation, name)):
            screen.toast.say(
                f"{name} still has charge of {listed(lines[:12])}. Nobody else can work there "
                "until a supervisor takes over.",
                "warning",
            )
        if name:
            screen.link.write(screen, sign_out, lambda _: None, screen.toast.complain, actor)

    def take_charge(self) -> None:
        from desktop.window.dialogs.people import ChargeDialog

        ChargeDialog(self.desk_screen, self.desk_screen.link).open()

    def record_competence(self) -> None:
        from desktop.window.dialogs.people import CompetenceDialog

        CompetenceDialog(self.desk_screen, self.desk_screen.link).open()

    def people(self) -> None:
        from desktop.window.dialogs.people import PersonDialog

        PersonDialog(self.desk_screen, self.desk_screen.link).open()

    def hand_over(self) -> None:
        from desktop.window.dialogs.handover import HandoverWizard

        def handed_over(entry: Entry) -> None:
            self.desk_screen.refresh()
            self.desk_screen.printing.report_of(entry)
            self.housekeeping().back_up()

        HandoverWizard(self.desk_screen, self.desk_screen.link, handed_over).show()

    # Other windows

    def reminders(self) -> None:
        from desktop.window.dialogs.reminders import RemindersDialog

        screen = self.desk_screen
        RemindersDialog(self, screen.link, self.settings, screen.refresh).open()

    def open_manual(self) -> None:
        open_manual(self)

    def report_a_problem(self) -> None:
        from desktop.window.dialogs.problem import ProblemDialog

        screen = self.desk_screen
        ProblemDialog(screen, screen.link, lambda text: screen.toast.say(text, "done")).open()

    def about(self) -> None:
        about = (
            "Pilotstaff records and checks what people report. It detects nothing, controls "
            "nothing, and is not a certified interlocking. Your railway’s rule book governs.\n\n"
            f"Record: {self.desk_screen.link.desk.record.name}\nLog: {log_file()}"
        )
        FieldsDialog(self.desk_screen, f"Pilotstaff {__version__}", "OK", about).open()

    def switch_theme(self) -> None:
        self.settings.theme = "light" if self.settings.theme == "dark" else "dark"
        self.settings.save()
        apply_theme(self.settings.theme)
        self.desk_screen.diagram.set_colours(current_colours())
        self.desk_screen.refresh()

    def open_board(self) -> None:
        from desktop.training.screens.board import Board

        self.board = self.board or Board(self.desk_screen.link)
        self.board.open_on(avoiding=self.screen())

    def open_editor(self, *, importing: bool = False) -> None:
        editor = self._editor()
        editor.show()
        editor.activateWindow()
        if importing:
            editor.import_table()

    def set_up_a_railway(self) -> None:
        self._editor().start_afresh()

    def _editor(self) -> "Editor":
        from desktop.window.editor.editor import Editor

        if self.editor is None or not self.editor.isVisible():
            self.editor = Editor(
                self, self.desk_screen.link.situation.network, lambda: self.desk_screen.link
            )
            self.editor.practice_wanted.connect(self.new_practice)
            self.editor.live_wanted.connect(partial(self._go_live_from, self.editor))
            self.editor.saved.connect(self._remember_network)
        return self.editor

    def _remember_network(self, file: str) -> None:
        self.settings.network = file
        self.settings.save()

    def _go_live_from(self, editor: "Editor", network: Network) -> None:
        from desktop.window.dialogs.records import NewLiveDialog

        def opened(desk: Desk) -> None:
            editor.draft.mark_saved()  # The record holds it now.
            editor.close()
            self.show_desk(desk)

        if self.may_leave():
            NewLiveDialog(editor, self.background, {network.name: network}, opened).open()
        else:
            editor.notice.say(ON_DUTY, "warning")
