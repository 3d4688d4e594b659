"""A slider through the record's past."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from desktop.desk.hindsight import with_hindsight
from desktop.desk.situation import Situation
from desktop.desk.standing import Standing
from desktop.desk.wording.putting_right import as_it_reads
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button, column, label, row


class ReplayBar(QWidget):
    manual_page = "shift.md#replay"
    moved = Signal(object, object)
    """A past `Situation`, and the instant that it is shown for."""
    left = Signal()

    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self._first = self._number = 0
        self._wanted: Callable[[], tuple[Situation, datetime]] | None = None
        self._fetching = False
        self.badge = label(style="past", wrap=False)
        self.entry = label(style="dim", wrap=False)
        self.entry.setMinimumWidth(50)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(60)
        self.slider.setPageStep(1800)
        self.slider.setAccessibleName("Time")
        self.slider.valueChanged.connect(self._on_slid)
        self.earlier = button("‹ Entry", lambda: self.go_to_entry(self._number - 1))
        self.later = button("Entry ›", lambda: self.go_to_entry(self._number + 1))
        self.as_then = QCheckBox("As the desk showed it")
        self.as_then.setToolTip("With the entries that have since been put right.")
        self.as_then.clicked.connect(lambda: self.go_to_entry(self._number))
        controls = row(
            self.badge,
            self.slider,
            self.as_then,
            self.earlier,
            self.later,
            button("Back to now", self.left.emit, "primary"),
        )
        self.setLayout(column(controls, self.entry, margin=(10, 4), spacing=2))
        self.hide()

    def begin(self, number: int = 0) -> None:
        situation = self._link.situation
        opened, newest = (
            int(t.timestamp()) for t in (situation.ledger.opened, situation.entry.entered_at)
        )
        self._first = min(opened, newest)
        self.slider.blockSignals(True)
        self.slider.setRange(0, min(abs(newest - opened), 2**31 - 1))
        self.slider.blockSignals(False)
        self.as_then.setChecked(False)
        self.as_then.setVisible(situation.ledger.standing != Standing())
        self.show()
        self.slider.setFocus()
        self.go_to_entry(number or situation.entry.number)

    def go_to_entry(self, number: int) -> None:
        number = min(max(number, 1), self._link.situation.entry.number)

        def fetch() -> tuple[Situation, datetime]:
            past = self._link.desk.history.after_entry(number)
            return past, past.entry.entered_at

        self._want(fetch)

    def _on_slid(self, seconds: int) -> None:
        instant = datetime.fromtimestamp(self._first + seconds, UTC)
        self._want(lambda: (self._link.desk.history.at(instant), instant))

    def _want(self, fetch: Callable[[], tuple[Situation, datetime]] | None) -> None:
        """Only the newest wish is kept, so that a fast drag does not queue up stale ones."""
        self._wanted = fetch
        if fetch and not self._fetching:
            self._fetching, self._wanted = True, None
            standing = (
                Standing() if self.as_then.isChecked() else self._link.situation.ledger.standing
            )
            self._link.read(
                self, partial(self._corrected, fetch, standing), self._on_fetched, self._on_failure
            )

    def _corrected(
        self, fetch: Callable[[], tuple[Situation, datetime]], standing: Standing
    ) -> tuple[Situation, datetime]:
        past, instant = fetch()
        return with_hindsight(self._link.desk.history, standing, past), instant

    def _on_fetched(self, result: tuple[Situation, datetime]) -> None:
        past, instant = result
        self._fetching, self._number = False, past.entry.number
        if not self.isHidden():
            self.badge.setText(f"THE PAST: {past.times.full(instant)}")
            entry = as_it_reads(self._link.situation.ledger.standing, past.entry, past.times)
            self.entry.setText(f"After entry {entry.number}: {entry.text}".replace("\n", " "))
            if not (self._wanted or self.slider.isSliderDown()):
                self.slider.blockSignals(True)
                self.slider.setValue(int(instant.timestamp()) - self._first)
                self.slider.blockSignals(False)
            self.moved.emit(past, instant)
        self._want(self._wanted)

    def _on_failure(self, error: Exception) -> None:
        self._fetching = False
        self.entry.setText(f"That part of the record cannot be read: {error}")
