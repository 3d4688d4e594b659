"""The strip along the top: what kind of record this is, who is on duty, find, and the clock."""

import re
from functools import partial

from PySide6.QtCore import QSize, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShortcut
from PySide6.QtWidgets import QCompleter, QFrame, QLabel, QLineEdit, QTabBar

from desktop.desk.permissions import lines_of
from desktop.desk.situation import Situation
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import button, label, restyle, row
from desktop.views.finding import Findable, best_match, findable, is_a_whole_number


class _Clock(QLabel):
    """Its digits differ in width, and the buttons beside it must not shuffle every minute."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("kind", "heading")

    def sizeHint(self) -> QSize:
        height = super().sizeHint().height()  # This also gives it the theme's font.
        widest = re.sub(r"\d", "0", self.text())
        return QSize(self.fontMetrics().horizontalAdvance(widest) + 4, height)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class TopStrip(QFrame):
    found = Signal(str)
    """The section that was asked for; nothing if there is none."""
    train_found = Signal(str)
    left = Signal()
    zoomed = Signal(float)
    """By how much; 0 to fit."""

    def __init__(self, link: DeskLink, *, exercise: bool) -> None:
        super().__init__()
        self._link, live = link, link.situation.ledger.live
        kind = "live" if live else "practice"
        self._kind = "LIVE" if live else "EXERCISE" if exercise else "PRACTICE", kind
        if link.desk.record.is_backup:
            self._kind = "BACKUP, READ-ONLY", "past"
        self.badge = label(*self._kind, wrap=False)
        self.duty = label(style="dim", wrap=False)
        self.clock = _Clock()
        self.duty.setMinimumWidth(60)
        self.views = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.views.setAccessibleName("View")
        self.views.addTab("Diagram")
        self.views.addTab("Train graph")
        self.replay = button("Replay", lambda: None)
        self.replay.setCheckable(True)
        self.finder = QLineEdit(placeholderText="Type a train or place")
        self.finder.setFixedWidth(180)
        self.finder.setAccessibleName("Find")
        self._known: list[Findable] = []
        self.expected: dict[str, str] = {}
        """The section that each train in the plan wants next."""
        self._names = QStringListModel(self)
        completer = QCompleter(
            self._names,
            self,
            caseSensitivity=Qt.CaseSensitivity.CaseInsensitive,
            filterMode=Qt.MatchFlag.MatchContains,
        )
        completer.activated.connect(self._on_find)
        self.finder.setCompleter(completer)
        self.finder.textEdited.connect(self._on_typing)
        self.finder.returnPressed.connect(self._on_find)
        QShortcut("Escape", self.finder, self._leave).setContext(Qt.ShortcutContext.WidgetShortcut)
        zooms = []
        for text, name, factor in (
            ("−", "Zoom out", 1 / 1.3),
            ("+", "Zoom in", 1.3),
            ("Fit", "Fit", 0.0),
        ):
            zooms.append(button(text, partial(self.zoomed.emit, factor)))
            zooms[-1].setAccessibleName(name)
        layout = row(
            self.badge,
            self.duty,
            self.views,
            self.replay,
            self.finder,
            *zooms,
            self.clock,
            margin=(10, 4),
            spacing=8,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setProperty("kind", "" if live else kind)

    def refresh(self) -> None:
        situation, desk = self._link.situation, self._link.desk
        text, style = ("MOVED, READ-ONLY", "past") if situation.moved_to else self._kind
        self.badge.setText(text)
        restyle(self.badge, style)
        now, times = desk.clock(), situation.times
        self.clock.setText(f"{times.local(now):%H:%M %Z}  {times.date(now)}")
        self._show_duty()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_duty()

    def _show_duty(self) -> None:
        """As much as fits whole. The railway's name goes first, since the title bar has it too."""
        situation, user = self._link.situation, self._link.desk.user
        duty, room = _duty(situation, user), self.duty.contentsRect().width()
        wordings = (
            f"{situation.network.name}  ·  {duty}",
            duty,
            user if situation.ledger.live else "",
        )
        width = self.duty.fontMetrics().horizontalAdvance
        self.duty.setText(next((each for each in wordings if width(each) <= room), ""))

    def go_to_finder(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def begin_typing(self, text: str) -> None:
        self.finder.setFocus()
        self.finder.setText(text)
        self._on_typing(text)

    def _on_typing(self, text: str) -> None:
        if len(text) == 1 or not self._known:
            self._known = findable(self._link.situation, self.expected)
            self._names.setStringList([each.label for each in self._known])
        if is_a_whole_number(self._known, text):
            QTimer.singleShot(0, self, self._on_find)

    def _leave(self) -> None:
        self.finder.clear()
        self.left.emit()

    def _on_find(self) -> None:
        if (completer := self.finder.completer()) and (popup := completer.popup()):
            popup.hide()
        if wanted := self.finder.text().strip():
            self._known = findable(self._link.situation, self.expected)
            found = best_match(self._known, wanted)
            self.found.emit(found.section if found else "")
            if found:
                self.finder.clear()
            if found and found.train:
                self.train_found.emit(found.train)


def _duty(situation: Situation, user: str) -> str:
    if not situation.ledger.live:
        return "nothing here is an authority"
    if person := situation.ledger.people.get(user):
        mine = len(lines_of(situation, user))
        total = len(situation.network.lines)
        charge = (
            "every line" if mine == total else f"{mine} of {total} lines" if mine else "no line"
        )
        return f"{user}, {person.role}, in charge of {charge}"
    return "nobody is signed in"
