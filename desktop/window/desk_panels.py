"""The panels of one record's desk: how they are laid out, and keeping them in step."""

from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from desktop.desk.body import EntryKind
from desktop.desk.desk import PREVIOUS_SHIFT, Change, Desk
from desktop.desk.notes.undelivered import ABOUT_DELIVERY
from desktop.desk.notes.upkeep import GIVES_MORE_TIME
from desktop.desk.situation import Situation
from desktop.diagram.dragging import WorkingDiagram
from desktop.diagram.overview import Overview
from desktop.diagram.palette import PALETTES
from desktop.diagram.schematic_view import MOVED, PAST
from desktop.files.settings import Settings
from desktop.railway.geometry.sizes import READABLE
from desktop.railway.network import Network
from desktop.rules.actions import NameCrew, TakeStep
from desktop.rules.words import listed
from desktop.toolkit.link import DeskLink
from desktop.toolkit.long_jobs import LongJobs
from desktop.toolkit.widgets import column, panel
from desktop.views.picture.marks import Spot
from desktop.views.plan.due import Due
from desktop.window.bell import Bell
from desktop.window.panels.alert_banner import AlertBanner
from desktop.window.panels.condition_list import ConditionList
from desktop.window.panels.record_panel import RecordPanel
from desktop.window.panels.replay_bar import ReplayBar
from desktop.window.panels.side_panel import SidePanel
from desktop.window.panels.toast import Toast, first_try
from desktop.window.panels.top_strip import TopStrip
from desktop.window.panels.train_list import TrainList
from desktop.window.paper.paperwork import Paperwork
from desktop.window.printing import Printing
from desktop.window.timetable.timetabling import Timetabling

if TYPE_CHECKING:
    from desktop.window.panels.graph_pane import GraphPane


_HINT_HEIGHT = 20
_FIRST_PLAN_MILLISECONDS = 100
"""The window is drawn first."""
_NO_PLAN = "The plan could not be made, so there is no advice for now. The record is not affected."
_STATELESS = (NameCrew.do, TakeStep.do, *GIVES_MORE_TIME, *ABOUT_DELIVERY)
"""Entries that change what is shown of a section, but not its state."""


class DeskPanels(QWidget):
    manual_page = "controller.md#the-screen"

    def __init__(self, desk: Desk, settings: Settings, *, exercise: bool = False) -> None:
        super().__init__()
        self.link, self.settings = DeskLink(desk, self), settings
        worked = [
            view.layout.id for view in desk.situation.worked()
        ] or desk.situation.network.sections
        self.selected = next(iter(worked))
        self.past: tuple[Situation, datetime] | None = None
        self.graph: GraphPane | None = None
        self._minute = 0
        self._due: Due | None = None
        self._charge = desk.situation.ledger.charge
        self.strip = TopStrip(self.link, exercise=exercise)
        self.banner = AlertBanner(self.link)
        self.bell = Bell(self.link, self.banner)
        self._own_doing = True
        """Whatever the desk opens on, or this controller has just reported, is no news."""
        self.diagram = WorkingDiagram()
        self.diagram.readable = READABLE * settings.text_percent / 100
        self.diagram.selected = self.selected
        self.overview = Overview(self.diagram)
        self.replay = ReplayBar(self.link)
        self.side = SidePanel(self.link)
        self._views = QStackedWidget()
        self.work_area = QSplitter(
            Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False
        )
        self.toast = Toast(self._views)
        self.toast.in_the_way = self.diagram.hidden_by
        self.jobs = LongJobs(self.link)
        self.printing = Printing(self.link, self.jobs, self._views, settings)
        self.paper = Paperwork(self, self.link, self.printing, self.toast, settings)
        self.timetabling = Timetabling(self, self.link, self.printing, self.toast, settings)
        self.hint = Toast(self.diagram)
        self.trains = TrainList(self.link, settings)
        self.record = RecordPanel(self.link, self.printing, self.trains)
        self.conditions = ConditionList()
        self._conditions_tab = self.record.add_tab("Conditions", self.conditions)
        self._exercise = exercise
        self._lay_out()
        self._connect()
        self.diagram.set_colours(PALETTES[settings.theme])
        self.select(self.selected)
        self.refresh()
        QTimer.singleShot(_FIRST_PLAN_MILLISECONDS, self, self.link.adviser.replan)
        self.link.read(self, self.banner.losses.save, lambda _: None)

    def _lay_out(self) -> None:
        self._views.addWidget(self.diagram)
        self.work_area.addWidget(panel(column(self._views, self.replay, spacing=0)))
        self.work_area.addWidget(panel(column(self.record, self.jobs, spacing=0)))
        self.work_area.setSizes([7400, 2600])
        across = QSplitter(handleWidth=1, childrenCollapsible=False)
        across.addWidget(self.work_area)
        across.addWidget(self.side)
        across.setSizes([7250, 2750])
        layout = column(self.strip, self.banner, across, spacing=0)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        self.link.changed.connect(self._on_change)
        self.link.health_changed.connect(self._show_alerts)
        self.link.adviser.planned.connect(self._on_planned)
        self.link.adviser.failed.connect(lambda: self.toast.say(_NO_PLAN, "warning"))
        self.strip.found.connect(self._on_found)
        self.strip.zoomed.connect(self.zoom)
        self.strip.views.currentChanged.connect(self._on_view)
        self.strip.replay.toggled.connect(self._on_replay_toggled)
        self.paper.fallback.changed.connect(self._show_alerts)
        self.bell.silenced.connect(self._show_alerts)
        self.printing.outgoing.delivered.connect(lambda text: self.toast.say(text, "done"))
        for message in (self.toast, self.hint):
            self.diagram.looked_around.connect(partial(message.keep_clear_of, self.overview))
        self.diagram.clicked.connect(self._on_clicked)
        self.diagram.stepped.connect(self.step_section)
        self.diagram.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.replay.moved.connect(self._on_past)
        self.replay.left.connect(lambda: self.strip.replay.setChecked(False))
        self.side.failed_unseen.connect(self.toast.complain)
        self.side.currentChanged.connect(self._on_tab)
        self.side.page_shown.connect(self._mark_train_in_hand)
        self.record.section_chosen.connect(self.select)
        self.record.replay_wanted.connect(self._on_replay_wanted)
        self.record.advised.connect(lambda text: self.toast.say(text, "warning"))
        self.jobs.cancelled.connect(lambda text: self.toast.say(text, "done"))
        self.printing.advised.connect(lambda text: self.toast.say(text, "warning"))
        self.printing.failed.connect(
            lambda error: self.toast.say(
                f"The paper could not be made, though the record is safe. {error}"
            )
        )
        ticker = QTimer(self, interval=1000)
        ticker.timeout.connect(self.tick)
        ticker.start()

    # What is shown

    def refresh(self) -> None:
        self.banner.known.forget()
        self.trains.known.forget()
        self._redraw()

    def _redraw(self) -> None:
        situation, now = self.past or (self.link.situation, self.link.desk.clock())
        untouched = situation.entry.number == 1 or situation.entry.author == PREVIOUS_SHIFT
        new = untouched and not (situation.ledger.live or self.past or self._exercise)
        self.diagram.foot = _HINT_HEIGHT if new else 0
        self.diagram.display(situation, now)
        self.hint.hint(first_try(situation) if new else "")
        self.strip.refresh()
        self._show_section()
        self._show_what_is_due()

    def _show_what_is_due(self) -> None:
        situation, now = self.past or (self.link.situation, self.link.desk.clock())
        self.trains.display(situation, now, None if self.past else self._due)
        self.conditions.display(situation, now)
        self.record.show_tab(self._conditions_tab, shown=bool(self.conditions.rows.rows))
        self._show_alerts()
        if self.graph:
            self.graph.refresh()

    def tick(self) -> None:
        """Ages and reminders move on by the minute; between minutes nothing is redrawn."""
        if (minute := int(self.link.desk.clock().timestamp() // 60)) != self._minute:
            self._minute = minute
            self.refresh()
            self.link.adviser.replan()

    def select(self, section_id: str) -> None:
        if self.link.situation.network.layout(section_id):
            self.selected = section_id
            self._show_section()

    def go_to(self, section_id: str) -> None:
        self.select(section_id)
        self.diagram.reveal(self.selected)
        self.side.setCurrentIndex(0)

    def go_to_next_steps(self) -> None:
        self.side.setCurrentIndex(0)
        self.side.section.buttons[0].setFocus()

    def go_to_trains(self) -> None:
        self.record.tabs.setCurrentIndex(0)
        self.trains.setFocus()
        self.trains.selectRow(0)

    def step_section(self, by: int) -> None:
        sections = list(self.link.situation.network.sections)
        self.go_to(sections[(sections.index(self.selected) + by) % len(sections)])

    def zoom(self, factor: float) -> None:
        if self.graph and self.graph.isVisible():
            self.graph.zoom(factor)
        elif factor:
            self.diagram.zoom(factor)
        else:
            self.diagram.fit()

    def resize_text(self, by: int) -> None:
        """From the size that it is, which in a large window is more than the least."""
        now = self.diagram.scale / READABLE * 100 if by > 0 else self.settings.text_percent
        percent = self.settings.text_percent = min(max(round(now) + by, 50), 200)
        self.settings.save()
        self.diagram.readable = READABLE * percent / 100
        self.diagram.go_home()
        self.toast.say(f"The diagram’s text is at least {percent}% of its usual size.", "done")

    def _show_section(self) -> None:
        situation = self.past[0] if self.past else self.link.situation
        self.selected = _in_use(self.link.situation.network, self.selected)
        shown = _in_use(situation.network, self.selected)
        self.diagram.select(shown)
        if self.side.currentIndex() == 0:
            self.side.section.display(situation, shown, past=self.past is not None)

    def _show_alerts(self) -> None:
        link = self.link
        moved = MOVED if link.situation.moved_to else ""
        stale = f"STALE: {link.age} old" if link.trouble else ""
        self.diagram.set_caution(stale or (PAST if self.past else moved))
        self.banner.refresh(
            self.settings, self.paper.fallback.alerts(), self.bell.alerts(), self._due
        )
        self.bell.follow(own_doing=self._own_doing)
        self._own_doing = False

    def _on_clicked(self, spot: Spot) -> None:
        situation, element = self.link.situation, spot.element
        train = situation.state.trains.get(element.id) if element.kind == "train" else None
        near = [
            s.id for s in situation.network.sections_at.get(train.at if train else element.id, ())
        ]
        self.select(
            element.section or (self.selected if self.selected in near or not near else near[-1])
        )
        if (front := self.side.front) and (
            front.call.idle or front.call.offer.section != self.selected
        ):
            self.side.setCurrentIndex(0)

    def _on_tab(self) -> None:
        self.select(self.side.front.call.offer.section if self.side.front else self.selected)
        self._mark_train_in_hand()

    def _mark_train_in_hand(self) -> None:
        if (front := self.side.front) and front.page:
            self.trains.mark(front.call.train)

    # Hearing

    def _on_change(self, change: Change) -> None:
        self._own_doing = {each.author for each in change.entries} == {self.link.desk.user}
        self.banner.losses.follow(change)
        self.link.adviser.replan()
        # Most entries bear only on the sections whose state they change.
        narrow = all(each.section and each.kind not in _STATELESS for each in change.entries)
        self._redraw() if narrow and not change.rewound else self.refresh()
        self.link.read(self, self.banner.losses.save, lambda _: None)
        self.record.on_change(change)
        user, ledger = self.link.desk.user, change.situation.ledger
        was, self._charge = self._charge, ledger.charge
        taken = [
            k for k, held in was.items() if held.person == user != ledger.charge.get(k, held).person
        ]
        if taken and change.situation.entry.kind != EntryKind.HANDOVER:
            self.toast.say(f"You no longer have charge of {listed(taken)}. Issue nothing there.")

    def _on_planned(self) -> None:
        adviser = self.link.adviser
        self._due = Due(adviser.forecast.plan, old=adviser.behind) if adviser.forecast else None
        self.strip.expected = self._due.expected() if self._due else {}
        self._show_what_is_due()

    def _on_found(self, section_id: str) -> None:
        if section_id:
            self.strip.views.setCurrentIndex(0)
            self.go_to(section_id)
            self.diagram.setFocus()
        else:
            self.toast.say(f"Nothing here is called “{self.strip.finder.text()}”.", "warning")

    def _on_view(self, index: int) -> None:
        if index and self.graph is None:
            from desktop.window.panels.graph_pane import GraphPane

            self.graph = GraphPane(self.link)
            self.graph.picked.connect(self._on_picked)
            self.graph.failed.connect(self.toast.complain)
            self._views.addWidget(self.graph)
        self._views.setCurrentIndex(index)
        if index and self.graph:
            self.graph.show_line(self.link.situation.network.sections[self.selected].line)

    def _on_picked(self, section_id: str, entry: int) -> None:
        self.go_to(section_id)
        self.record.show_entry(entry)

    def _on_replay_toggled(self, on: bool) -> None:
        self.diagram.locked = self.link.replaying = on
        for wizard in self.side.wizards:
            wizard.setEnabled(not on)
        if on:
            self.strip.views.setCurrentIndex(0)
            self.side.setCurrentIndex(0)
            self.replay.begin()
        else:
            self.past = None
            self.replay.hide()
            self.refresh()

    def _on_replay_wanted(self, number: int) -> None:
        self.strip.replay.setChecked(True)
        self.replay.go_to_entry(number)

    def _on_past(self, situation: Situation, instant: datetime) -> None:
        self.past = situation, instant
        self.refresh()


def _in_use(network: Network, section_id: str) -> str:
    """Stations are closed and opened, and the railway may be changed, under the selection."""
    layout = network.layout(section_id)
    return network.in_use_on(layout)[0].id if layout else next(iter(network.sections))
