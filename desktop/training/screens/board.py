"""The mimic board: read-only, and large enough to be read across a room."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QScreen
from PySide6.QtWidgets import QLabel, QWidget

from desktop.desk.wording import status
from desktop.diagram.palette import PALETTES
from desktop.diagram.schematic_view import MOVED, SchematicView
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import column, label, row
from desktop.views.alerts import Urgency, alerts
from desktop.views.picture.marks import Ink

CYCLE_SECONDS = 15
_LINES_OF_TEXT = 4
_COLOURS = PALETTES["dark"]


def pick_screen(number: int | None, avoiding: QScreen | None = None) -> QScreen:
    """The screen asked for; or another than the desk's; or, with the projector gone, any."""
    screens = QGuiApplication.screens()
    if number and 1 <= number <= len(screens):
        return screens[number - 1]
    return next(
        (each for each in screens if avoiding and each is not avoiding),
        QGuiApplication.primaryScreen(),
    )


class _Lines(QLabel):
    """A fixed number of lines, each cut short to fit, so that the diagram never changes size."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignTop)
        self.lines: list[str] = []
        self.setMinimumWidth(10)

    def show_lines(self, lines: list[str]) -> None:
        self.lines = lines
        elide, room = self.fontMetrics().elidedText, self.width() - 10
        padded = [*lines, *[" "] * _LINES_OF_TEXT][:_LINES_OF_TEXT]
        fitted = (
            elide(" ".join(line.split("\n")), Qt.TextElideMode.ElideRight, room) for line in padded
        )
        self.setText("\n".join(fitted))

    def resizeEvent(self, _: object) -> None:
        self.show_lines(self.lines)


class Board(QWidget):
    def __init__(self, link: DeskLink, line: str = "", *, cycling: bool = False) -> None:
        super().__init__()
        self.setWindowTitle("Mimic board – Pilotstaff")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.line, self.cycling = line, cycling
        self._recent: list[Entry] = []
        self._seconds = self._minute = 0
        self.badge, self.title, self.clock = (label(wrap=False) for _ in range(3))
        self.title.setMinimumWidth(10)
        self.alarm, self.working, self.events = label(), _Lines(), _Lines()
        self.diagram = SchematicView(largest_fit=8)
        self.diagram.setEnabled(False)
        keys = (
            "← → one line   A all lines   C cycle   Esc close   ·   Positions are reported, "
            "not detected"
        )
        self.keys = label(keys, wrap=False)
        self.keys.setMinimumWidth(10)
        top = row(self.badge, self.title, self.clock, spacing=24)
        foot = row(self.working, self.events, spacing=30)
        for layout, stretches in ((top, (0, 1, 0)), (foot, (1, 1))):
            for index, stretch in enumerate(stretches):
                layout.setStretch(index, stretch)
        whole = column(top, self.alarm, self.diagram, foot, self.keys, margin=(18, 8))
        whole.setStretch(2, 1)
        self.setLayout(whole)
        self._ticker = QTimer(self, interval=1000)
        self._ticker.timeout.connect(self._on_second)
        self._ticker.start()
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        app.screenRemoved.connect(self._on_screen_removed)
        self.follow(link)

    def follow(self, link: DeskLink) -> None:
        self.link = link
        link.changed.connect(self._on_change)
        link.health_changed.connect(self._show_alarm)
        self._dress()
        self._on_change()

    def open_on(self, number: int | None = None, avoiding: QScreen | None = None) -> None:
        screen = pick_screen(number, avoiding)
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.showFullScreen()

    def refresh(self) -> None:
        situation, now = self.link.situation, self.link.desk.clock()
        names = [each.name for each in situation.network.lines]
        if self.line not in names:
            self.line = names[0] if self.cycling else ""
        self.diagram.display(situation, now, [self.line] if self.line else None)
        self.badge.setText("LIVE" if situation.ledger.live else "PRACTICE")
        self.title.setText(self.line or situation.network.name)
        self.clock.setText(f"{situation.times.local(now):%H:%M}")
        worked = [each for each in situation.worked() if self.line in ("", each.plan.line)]
        said = [f"{each.plan.id}  {status.summary(each)}" for each in worked[: _LINES_OF_TEXT - 1]]
        others = (
            f"and {len(worked) - len(said)} more, marked above."
            if worked[len(said) :]
            else f"{'Every other' if said else 'Every'} section: normal working, and clear."
        )
        self.working.show_lines([*said, others])
        self.events.show_lines(
            [f"{situation.times.time(e.happened_at)}  {e.text}" for e in self._recent]
        )
        self._show_alarm()

    def step_line(self, by: int) -> None:
        names = [each.name for each in self.link.situation.network.lines]
        self.line = names[(names.index(self.line) + by) % len(names) if self.line in names else 0]
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Escape:
                self.close()
            case Qt.Key.Key_Left | Qt.Key.Key_Right:
                self.cycling = False
                self.step_line(1 if event.key() == Qt.Key.Key_Right else -1)
            case Qt.Key.Key_A | Qt.Key.Key_C:
                self.line, self.cycling = "", event.key() == Qt.Key.Key_C
                self.refresh()

    def resizeEvent(self, _: object) -> None:
        self._dress()

    def _dress(self) -> None:
        """Type is sized by the screen's height, so a 4K wall looks like a 1080p projector."""
        unit = max(self.height(), 400) / 1080
        ground = _COLOURS[Ink.GROUND].name()
        self.setStyleSheet(f"Board {{ background: {ground}; }}")
        kind = Ink.TEXT if self.link.situation.ledger.live else Ink.AUTHORISED
        for widget, size, ink, behind in (
            (self.badge, 34, Ink.GROUND, kind),
            (self.title, 42, Ink.TEXT, Ink.GROUND),
            (self.clock, 60, Ink.TEXT, Ink.GROUND),
            (self.alarm, 34, Ink.GROUND, Ink.OCCUPIED),
            (self.working, 25, Ink.TEXT, Ink.GROUND),
            (self.events, 25, Ink.DIM, Ink.GROUND),
            (self.keys, 16, Ink.TRACK, Ink.GROUND),
        ):
            weight, padding = (600, round(12 * unit)) if size > 30 else (400, 0)
            widget.setStyleSheet(
                f"font-size: {round(size * unit)}px; font-weight: {weight}; padding: "
                f"0 {padding}px; "
                f"color: {_COLOURS[ink].name()}; background: {_COLOURS[behind].name()};"
            )

    def _show_alarm(self) -> None:
        link = self.link
        if link.trouble:
            age = link.age
            text = f"{link.headline}. This picture is {age} old: do not rely on it."
            caution = f"STALE: {age} old"
        else:
            grave = [
                each.text
                for each in alerts(link.situation, link.desk.clock(), Settings())
                if each.urgency is Urgency.DANGER
            ]
            text, caution = "\n".join(grave[:2]), MOVED if link.situation.moved_to else ""
        self.alarm.setText(text)
        self.alarm.setVisible(bool(text))
        self.diagram.set_caution(caution)

    def _on_change(self) -> None:
        self.refresh()
        record = self.link.desk.record
        self.link.read(self, lambda: record.search(Query(), _LINES_OF_TEXT), self._on_recent)

    def _on_recent(self, entries: list[Entry]) -> None:
        self._recent = entries
        self.refresh()

    def _on_second(self) -> None:
        self._seconds += 1
        minute = int(self.link.desk.clock().timestamp() // 60)
        if self.cycling and self._seconds % CYCLE_SECONDS == 0:
            self.step_line(1)
        elif minute != self._minute:
            self._minute = minute
            self.refresh()

    def _on_screen_removed(self) -> None:
        if self.isVisible() and self.screen() not in QGuiApplication.screens():
            self.open_on()
