"""The mimic board: read-only, and large enough to be read from the back row."""

from collections.abc import Container
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QKeyEvent, QPainter, QPaintEvent, QScreen
from PySide6.QtWidgets import QWidget

from desktop.desk.situation import Situation
from desktop.desk.wording import status
from desktop.desk.wording.conditions import in_brief
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.toolkit.link import DeskLink
from desktop.training.screens.board_face import COLOURS, HEIGHT, MARGIN, PICTURE, Face
from desktop.training.screens.board_parts import in_turn
from desktop.views.alerts import Urgency, alerts
from desktop.views.graph.making import train_graphs
from desktop.views.graph.traces import Graph
from desktop.views.picture.marks import Ink
from desktop.views.picture.wall import SCALE, WallRow, pages_of, rows_of

if TYPE_CHECKING:
    from desktop.diagram.train_graph import TrainGraph

CYCLE_SECONDS, REPLAY_SECONDS = 10, 3
_GRAPH_SCALE, _GRAPH_HOURS = 2.05, timedelta(hours=4)
_ENTRIES_SHOWN, _LONGEST_REPLAY = 6, 400

View = Literal["diagram", "graph", "replay"]


def pick_screen(number: int | None, avoiding: QScreen | None = None) -> QScreen:
    """The screen asked for; or another than the desk's; or, with the projector gone, any."""
    screens = QGuiApplication.screens()
    if number and 1 <= number <= len(screens):
        return screens[number - 1]
    return next(
        (each for each in screens if avoiding and each is not avoiding),
        QGuiApplication.primaryScreen(),
    )


class Board(QWidget):
    closed = Signal()

    def __init__(
        self, link: DeskLink, line: str = "", *, cycling: bool = False, whose: str = ""
    ) -> None:
        super().__init__()
        self.setWindowTitle("Mimic board – Pilotstaff")
        self.setAccessibleName("Mimic board")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.line, self.cycling, self.holding = line, cycling, False
        self.view: View = "diagram"
        self._turn = self._seconds = self._minute = 0
        self._rows: tuple[object, list[WallRow]] = None, []
        self._graph: TrainGraph | None = None
        self.pages: list[list[WallRow]] = []
        self.alarms: list[str] = []
        self._ticker = QTimer(self, interval=1000)
        self._ticker.timeout.connect(self._on_second)
        self._ticker.start()
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        app.screenRemoved.connect(self._on_screen_removed)
        self.follow(link, whose)

    def follow(self, link: DeskLink, whose: str = "") -> None:
        self.link, self._whose = link, whose
        self._past: Situation | None = None
        self._recent: list[Entry] = []
        self.view = "diagram" if self.view == "replay" else self.view
        link.changed.connect(self._on_change)
        link.health_changed.connect(self.refresh)
        self._on_change()

    def open_on(self, number: int | None = None, avoiding: QScreen | None = None) -> None:
        screen = pick_screen(number, avoiding)
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.showFullScreen()

    # What is shown

    @property
    def situation(self) -> Situation:
        return self._past or self.link.situation

    @property
    def now(self) -> datetime:
        return self._past.entry.entered_at if self._past else self.link.desk.clock()

    @property
    def title(self) -> str:
        return "  ·  ".join(filter(None, (self._whose, self.line or self.situation.network.name)))

    def refresh(self) -> None:
        situation, names = self.situation, [each.name for each in self.situation.network.lines]
        if self.line not in names:
            self.line = names[0] if self.cycling else ""
        found = alerts(situation, self.now, Settings())
        alarms = [each.text for each in found if each.urgency is Urgency.DANGER]
        if len(alarms) > len(self.alarms):
            self._turn = self._seconds = 0
        self.alarms = alarms
        worked = situation.worked()
        busy, quiet = len(Urgency), len(Urgency) + 1
        urgency = {each.layout.id: quiet if each.current.clear else busy for each in worked}
        urgency |= {each.section: each.urgency for each in found[::-1]}
        drawn = {piece: rank for key, rank in urgency.items() for piece in self._pieces(key)}
        self.pages = pages_of(self._rows_shown(), drawn, PICTURE / SCALE)
        if not (self.line or self._past):
            self.pages = [each for each in self.pages if self._has_news(each, drawn)] or self.pages
        pressing = {piece for each in found for piece in self._pieces(each.section)} or drawn.keys()
        self._foremost = sum(
            any(pressing & row.schematic.spans.keys() for row in page) for page in self.pages
        )
        shown = sorted(
            (each for each in worked if self.line in ("", each.layout.line)),
            key=lambda each: urgency[each.layout.id],
        )
        self.working = [
            " ".join([f"{each.layout.title}:", status.summary(each), *in_brief(each, 8)])
            for each in shown
        ]
        pieces = sum(len(each.layout.pieces) for each in shown)
        if quiet := sum(len(row.schematic.spans) for row in self._rows_shown()) - pieces:
            count = f"{quiet} {'other ' if shown else ''}section{'s' if quiet > 1 else ''}"
            self.working.append(
                f"{count}{' of this line' if self.line else ''}: clear, in normal working."
            )
        self.events = [
            f"{situation.times.time(each.happened_at)}  {each.text}" for each in self._recent
        ]
        self.update()

    def _has_news(self, page: list[WallRow], worked: Container[str]) -> bool:
        occupied = {train.at for train in self.situation.state.trains.values()}
        spans = (span for row in page for span in row.schematic.spans.values())
        return any(each.section.id in worked or occupied & {*each.section.stops} for each in spans)

    def _pieces(self, section_id: str) -> list[str]:
        """A long section is drawn in pieces."""
        layout = self.situation.network.layout(section_id)
        return [each.id for each in layout.pieces] if layout else []

    def _rows_shown(self) -> list[WallRow]:
        network, width = self.situation.network.all_open, (self._width - 2 * MARGIN) / SCALE
        if self._rows[0] != (id(network), width):
            self._rows = (id(network), width), rows_of(network, width)
        return [each for each in self._rows[1] if self.line in ("", each.line)]

    @property
    def _width(self) -> float:
        """Everything is sized by the screen's height, so a 4K wall looks like a 1080p projector."""
        return max(self.width() * HEIGHT / self.height(), HEIGHT)

    @property
    def page(self) -> int:
        """A replay stays with the section that its entry is about."""
        about = set(self._pieces(self._past.entry.section if self._past else ""))
        there = (
            n
            for n, page in enumerate(self.pages)
            if any(about & row.schematic.spans.keys() for row in page)
        )
        turn = in_turn(len(self.pages), self._turn, 0 if self.cycling else self._foremost)
        return next(there, 0 if self._past else turn)

    def paintEvent(self, _: QPaintEvent) -> None:
        paged = self.view == "diagram" and len(self.pages) > 1
        face = Face(
            width=self._width,
            turn=self._turn,
            situation=self.situation,
            now=self.now,
            past=self._past is not None,
            title=self.title,
            rows=[] if self.view == "graph" else self.pages[self.page],
            graph=self._graph if self.view == "graph" else None,
            warnings=self.warnings,
            working=self.working,
            events=self.events,
            note=(f"Page {self.page + 1} of {len(self.pages)}.  " if paged else "")
            + ("HELD.  " if self.holding else ""),
        )
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), COLOURS[Ink.GROUND])
            painter.scale(scale := self.width() / self._width, scale)
            face.draw(painter)

    @property
    def warnings(self) -> list[str]:
        if self.link.trouble:
            return [
                f"{self.link.headline}. This picture is {self.link.age} old: do not rely on it."
            ]
        return self.alarms

    # Changing what is shown

    def step_line(self, by: int) -> None:
        names = [each.name for each in self.situation.network.lines]
        self.line = names[(names.index(self.line) + by) % len(names) if self.line in names else 0]
        self._turn = self._seconds = 0
        self._on_change()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        by = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()), 0)
        if by and self._past:
            self.holding = True
            self._replay(self._past.entry.number + by)
        elif by:
            self.cycling = False
            self.step_line(by)
        elif event.key() == Qt.Key.Key_Escape:
            self.close()
        elif event.key() == Qt.Key.Key_Space:
            self.holding = not self.holding
            self.update()
        elif event.key() in (Qt.Key.Key_A, Qt.Key.Key_C):
            self.line, self.cycling = "", event.key() == Qt.Key.Key_C
            self._switch_to("diagram")
        elif event.key() in (Qt.Key.Key_G, Qt.Key.Key_R):
            wanted: View = "graph" if event.key() == Qt.Key.Key_G else "replay"
            self._switch_to("diagram" if self.view == wanted else wanted)

    def resizeEvent(self, _: object) -> None:
        self._on_change()

    def closeEvent(self, _: QCloseEvent) -> None:
        self.closed.emit()

    def _switch_to(self, view: View) -> None:
        self.view, self.holding, self._past = view, False, None
        self._turn = self._seconds = 0
        if view == "replay":
            self._replay(self.link.situation.entry.number - _LONGEST_REPLAY)
        else:
            self._on_change()

    def _replay(self, number: int) -> None:
        desk, number = self.link.desk, min(max(number, 1), self.link.situation.entry.number)

        def fetch() -> tuple[Situation, list[Entry]]:
            return desk.history.after_entry(number), desk.record.search(
                Query(before=number + 1), _ENTRIES_SHOWN
            )

        def show(found: tuple[Situation, list[Entry]]) -> None:
            if self.view == "replay":
                self._past, self._recent = found
                self.refresh()

        self.link.read(self, fetch, show)

    def _on_change(self) -> None:
        self.refresh()
        desk = self.link.desk
        if self.view != "replay":
            self.link.read(
                self, lambda: desk.record.search(Query(), _ENTRIES_SHOWN), self._on_recent
            )
        if self.view == "graph":
            situation, end = self.situation, self.now
            worked = situation.network.layout(situation.entry.section)
            line = self.line or (worked.line if worked else self.pages[0][0].line)
            start = min(
                max(end - _GRAPH_HOURS, situation.ledger.opened), end - timedelta(minutes=10)
            )
            self.link.read(self, lambda: train_graphs(desk, [line], start, end)[0], self._on_graph)

    def _on_recent(self, entries: list[Entry]) -> None:
        if self.view != "replay":
            self._recent = entries
            self.refresh()

    def _on_graph(self, graph: Graph) -> None:
        """The desk's own graph, laid out small and out of sight, and drawn large."""
        from desktop.diagram.train_graph import TrainGraph

        self._graph = self._graph or TrainGraph()
        self._graph.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self._graph.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._graph.resize(
            round((self._width - 2 * MARGIN) / _GRAPH_SCALE), round(PICTURE / _GRAPH_SCALE)
        )
        self._graph.show()
        self._graph.display(graph, self.situation.times, COLOURS, refit=True)
        self.update()

    def _on_second(self) -> None:
        if not self.isVisible():
            return
        self._seconds += not self.holding
        minute = int(self.link.desk.clock().timestamp() // 60)
        if self._past:
            if not self.holding and self._seconds % REPLAY_SECONDS == 0:
                self._replay(self._past.entry.number + 1)
        elif not self.holding and self._seconds % CYCLE_SECONDS == 0:
            self._turn += 1
            if self.cycling and self._turn >= len(self.pages):
                self.step_line(1)
            self.update()
        if minute != self._minute:
            self._minute = minute
            self._on_change()

    def _on_screen_removed(self) -> None:
        if self.isVisible() and self.screen() not in QGuiApplication.screens():
            self.open_on()
