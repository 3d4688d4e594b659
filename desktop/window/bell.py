"""Sounding a desk's alarms, and recording that they were heard or silenced."""

from datetime import timedelta
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from desktop.desk.other_entries import record_alarms
from desktop.toolkit import sounds
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button, row
from desktop.views.alarms import Alarms, Tone
from desktop.views.alerts import Alert, Urgency
from desktop.window.panels.banner import Banner

_REPEAT_MILLISECONDS = 15_000
_LONGEST_SILENCE = 120


class Bell(QObject):
    silenced = Signal()

    def __init__(self, link: DeskLink, banner: Banner) -> None:
        super().__init__(banner)
        self._link, self._banner = link, banner
        self.alarms = Alarms()
        self._again = QTimer(self, interval=_REPEAT_MILLISECONDS)
        self._again.timeout.connect(self._ring)
        banner.acknowledged.connect(self.acknowledge)

    def follow(self, *, own_doing: bool) -> None:
        before = len(self.alarms.sounding)
        self.alarms.follow(self._banner.alerts, own_doing=own_doing)
        self._banner.sound(self.alarms.sounding)
        if len(self.alarms.sounding) > before:
            self._again.start()
            self._ring()

    def acknowledge(self) -> None:
        """It falls quiet even if the record is out of reach, which may be the alarm."""
        if heard := self.alarms.acknowledge():
            self._banner.sound([])
            self._record(f"Alarm acknowledged. {' '.join(each.text for each in heard)}")

    def silence(self, minutes: int) -> None:
        until = self.alarms.silent_until = self._link.desk.clock() + timedelta(minutes=minutes)
        said = f"silenced until {self._link.situation.times.time(until)}" if minutes else "on again"
        self._record(f"Alarm sounds {said} at this desk.")
        self.silenced.emit()

    def alerts(self) -> list[Alert]:
        if (until := self.alarms.silent_until) is None or until <= self._link.desk.clock():
            return []
        time = self._link.situation.times.time(until)
        return [Alert(Urgency.REMINDER, "", f"Alarm sounds are silenced until {time}.")]

    def _ring(self) -> None:
        if tone := self.alarms.tone(self._link.desk.clock()):
            sounds.play(tone)
        if not self.alarms.sounding:
            self._again.stop()

    def _record(self, text: str) -> None:
        self._link.write(self, partial(record_alarms, text=text), lambda _: None, lambda _: None)


class SoundsDialog(FieldsDialog):
    manual_page = "controller.md#alarms"

    def __init__(self, parent: QWidget, bell: Bell) -> None:
        about = "Alarms still show while they are silent. Silence for 0 minutes ends a silence."
        super().__init__(parent, "Alarm sounds", "Silence", about)
        self._bell = bell
        tests = (button(f"Test “{each.name.lower()}”", partial(sounds.play, each)) for each in Tone)
        self.fields.addRow(row(*tests, None))
        self.minutes = self.add("Silence for", QSpinBox(maximum=_LONGEST_SILENCE, suffix=" min"))
        self.minutes.setValue(15)

    def submit(self) -> None:
        self._bell.silence(self.minutes.value())
        self.accept()
