"""A desk that starts without its live record shows the fallback sheet until the record is back."""

from contextlib import suppress

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog

from desktop.desk.desk import Desk
from desktop.files.settings import Settings
from desktop.record.errors import PasswordWanted
from desktop.record.locations import address_of, is_on_a_server
from desktop.shift.fallback import last_sheet
from desktop.toolkit.background import BackgroundQueue
from desktop.toolkit.theme import apply_theme
from desktop.toolkit.widgets import Notice, button, column, label, row, scrolling
from desktop.window.dialogs.records import ConnectDialog
from desktop.window.opening import LiveRecordAway, bundled_practice_desk, desk_on
from desktop.window.preview import Pages, Preview

_RETRY_MILLISECONDS = 3000


class Waiting(QDialog):
    """Once it is accepted, `desk` is the one to open."""

    def __init__(self, away: LiveRecordAway, settings: Settings, complaint: str = "") -> None:
        """`complaint` is about the settings, which are about to be saved over."""
        super().__init__()
        self.desk: Desk | None = None
        self._location, self._settings = away.location, settings
        self._background = BackgroundQueue(self)
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MILLISECONDS)
        self._retry.timeout.connect(self._try_again)
        self.notice, self.sheet = Notice(), Pages()
        self.setWindowTitle("Waiting for the live record – Pilotstaff")
        self.resize(900, min(740, self.screen().availableGeometry().height() - 40))
        self._lay_out(complaint)
        self._on_failure(away.error)
        apply_theme(settings.theme)

    def done(self, result: int) -> None:
        self._retry.stop()
        self._background.stop(patience=0)
        super().done(result)

    def _lay_out(self, complaint: str) -> None:
        with suppress(OSError):
            self.sheet.load(last_sheet(address_of(self._location)).read_bytes())
        self.practise = button("Practise instead", self._practise)
        buttons = row(self.practise, button("Quit", self.reject), None)
        if is_on_a_server(self._location):
            buttons.addWidget(button("&Connect…", self._connect))
        if self.sheet.pdf:
            advice = "Until then, work on paper from this sheet. It is the last that this PC kept."
            buttons.addWidget(button("&Print the sheet…", self._print, "primary"))
        else:
            advice = "This PC has kept no fallback sheet. Another desk may have one."
        soon = "The desk opens by itself as soon as the record can be reached."
        about, sheet = label(f"{soon} {advice} {complaint}"), scrolling(self.sheet)
        self.setLayout(column(self.notice, about, sheet, buttons, margin=(12, 12)))
        sheet.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        sheet.setFocus()  # A stray Enter must not choose practice.

    def _try_again(self) -> None:
        self._background.run(self, lambda: desk_on(self._location), self._open, self._on_failure)

    def _on_failure(self, error: Exception) -> None:
        self.notice.say(f"THE LIVE RECORD CANNOT BE OPENED. {error}")
        if isinstance(error, PasswordWanted):  # That is only the start of any day.
            QTimer.singleShot(0, self, self._connect)
            return
        if not self._settings.behind_paper:
            self._settings.behind_paper = True
            self._settings.save()
        self._retry.start()

    def _connect(self) -> None:
        if not any(each.isVisible() for each in self.findChildren(ConnectDialog)):
            ConnectDialog(self, self._background, address_of(self._location), self._open).open()

    def _practise(self) -> None:
        self._background.run(self, bundled_practice_desk, self._open, self.notice.complain)

    def _print(self) -> None:
        preview = Preview(self, self._settings)
        preview.display(self.sheet.pdf, "Fallback sheet", "fallback", self.geometry())

    def _open(self, found: Desk | str) -> None:
        if isinstance(found, str):
            self.notice.say("That database holds no record. Restore a backup into it.")
        elif self.desk:
            found.record.close()
        else:
            self.desk = found
            self.accept()
