"""The train graph, with its choice of line and period."""

from datetime import timedelta

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from desktop.diagram.train_graph import TrainGraph
from desktop.planning.day import HOURS_AHEAD
from desktop.toolkit.dialogs import choice_box, refill
from desktop.toolkit.link import DeskLink
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import column, label, row
from desktop.views.graph.future import Path, future
from desktop.views.graph.making import train_graphs
from desktop.views.graph.traces import Graph
from desktop.window.panels.what_if_bar import WhatIfBar

_LEGEND = (
    "Solid: a train, between its reports.  Dashed: a token.  Hatched, with ?: "
    "somewhere in here, not yet reported."
)
_WITH_A_PLAN = (
    "Solid: reported.  Hatched: not yet reported.  Amber: a token.  "
    "Green dots: only planned; drag one later to try it.  Faint: as booked."
)
_LEAST_AHEAD, _MOST_AHEAD = timedelta(hours=1), timedelta(hours=HOURS_AHEAD)


class GraphPane(QWidget):
    manual_page = "shift.md#the-train-graph"
    picked = Signal(str, int)
    failed = Signal(object)

    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self._refit = True
        self.line = choice_box((), "Line")
        self.line.setMinimumContentsLength(18)
        self.hours = choice_box(
            ((hours, f"Last {hours} hours") for hours in (2, 4, 8, 12, 24)), "Period"
        )
        self.hours.setMinimumContentsLength(11)
        self.hours.setCurrentIndex(2)
        self.graph = TrainGraph()
        self.graph.picked.connect(self.picked)
        # A burst of entries makes one redraw.
        self._soon = QTimer(self, singleShot=True, interval=30)
        self._soon.timeout.connect(self._fetch)
        for box in (self.line, self.hours):
            box.activated.connect(self._on_choice)
        self.legend, self.what_if = label(_LEGEND, "small"), WhatIfBar(link)
        self.graph.view.dragged.connect(self.what_if.on_dragged)
        self.what_if.changed.connect(self._on_what_if)
        self.what_if.failed.connect(self.failed)
        controls = row(self.line, self.hours, self.legend, self.what_if, margin=(10, 4))
        controls.setStretch(2, 1)
        controls.setStretch(3, 1)
        self.setLayout(column(controls, self.graph, spacing=0))

    def show_line(self, line: str) -> None:
        refill(self.line, ((each.name, each.name) for each in self._link.situation.network.lines))
        self.line.setCurrentIndex(self.line.findData(line))
        self._on_choice()

    def zoom(self, factor: float) -> None:
        if factor:
            self.graph.zoom(factor)
        else:
            self._on_choice()

    def refresh(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()

    def _on_what_if(self) -> None:
        self.legend.setVisible(self.what_if.isHidden())
        self.refresh()

    def _on_choice(self) -> None:
        self._refit = True
        self._fetch()

    def _fetch(self) -> None:
        situation, desk = self._link.situation, self._link.desk
        refill(self.line, ((each.name, each.name) for each in situation.network.lines))
        line = self.line.currentData()
        period = timedelta(hours=self.hours.currentData())
        now, last = desk.clock(), situation.entry.entered_at
        trying = self.what_if.what_if
        plan = trying.plan if trying else self._link.adviser.plan
        # A practice record left since last week is shown as it was left, not as an empty day.
        end = max(now, last) if situation.ledger.live or plan or now - last < period else last
        start = min(max(end - period, situation.ledger.opened), end - timedelta(minutes=3))
        ahead = min(max(period / 4, _LEAST_AHEAD), _MOST_AHEAD) if plan else timedelta()

        def fetch() -> tuple[Graph, list[Path] | None]:
            graph = train_graphs(desk, [line], start, end)[0]
            return graph, future(situation, plan, line, end) if plan else None

        def show(found: tuple[Graph, list[Path] | None]) -> None:
            graph, paths = found
            self.legend.setText(_WITH_A_PLAN if plan else _LEGEND)
            self.graph.display(
                graph,
                situation.times,
                current_colours(),
                refit=self._refit,
                future=paths,
                ahead=ahead,
            )
            self._refit = False

        self._link.read(self, fetch, show)
