"""The desk for one record: what a click, a drop, a key or a menu does there."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from desktop.desk.desk import Desk, Outcome
from desktop.desk.form import Delivery
from desktop.desk.permissions import lines_of
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.shift.mode import Need
from desktop.toolkit.widgets import explain, is_typing
from desktop.views.alerts import AFTER_A_RESTORE, CATCH_UP, SHOW_THE_KEPT_SHEET, SHOW_THE_SHEET
from desktop.views.picture.marks import DiagramElement
from desktop.window.bell import SoundsDialog
from desktop.window.desk_panels import DeskPanels
from desktop.window.offer_menus import add_logs, fill_menu, offers_about
from desktop.workflows.gestures import offer_for_drop, sending_by_road
from desktop.workflows.offers import objection, objection_to, offers_in
from desktop.workflows.procedure import Offer
from desktop.workflows.wrong.offers import needs_stock_taken, taking_stock


class DeskScreen(DeskPanels):
    def __init__(self, desk: Desk, settings: Settings, *, exercise: bool = False) -> None:
        super().__init__(desk, settings, exercise=exercise)
        self._last_issue: Entry | None = None
        self.strip.train_found.connect(self.open_train)
        self.strip.left.connect(self._rest_keyboard)
        self.trains.wanted.connect(self.open_train)
        self.trains.customContextMenuRequested.connect(self._on_train_menu)
        self.conditions.customContextMenuRequested.connect(self._on_condition_menu)
        self.conditions.activated.connect(self._on_condition_menu)
        self.side.forms_wanted.connect(self.give_forms)
        self.banner.chosen.connect(self._on_alert)
        self.diagram.accepts = self._accepts
        self.diagram.dropped.connect(self._on_dropped)
        self.diagram.train_wanted.connect(self.open_train)
        self.diagram.customContextMenuRequested.connect(self._on_context_menu)
        self.side.committed.connect(self._on_committed)
        self.side.replaced_by.connect(self.begin)
        self.side.section.chosen.connect(self.begin)
        self.side.section.more_wanted.connect(self._on_more)
        self.record.chosen.connect(self._put_right)

    def may(self, need: Need) -> bool:
        """If not, it says why."""
        if why := self.link.mode.bars(need):
            self.toast.say(why, "warning")
        return not why

    def begin(self, offer: Offer) -> None:
        """Open an offer's wizard, or say why there would be no point."""
        situation = self.link.situation
        self.select(offer.section)
        if not self.may(Need.TO_WORK_TRAINS):
            return
        if barred := objection_to(situation, self.link.actor.name, offer):
            why = explain(barred.refusal, situation.view(offer.section).book)
            if barred.anyway:
                self.toast.offer(why, f"{barred.anyway.label}…", partial(self.begin, barred.anyway))
            else:
                self.toast.say(why)
        else:
            self.toast.hide()
            self.side.open_wizard(offer)

    def _put_right(self, offer: Offer) -> None:
        self.strip.replay.setChecked(False)
        self.begin(offer)

    def open_train(self, train: str) -> None:
        """Go to the call that is open for a train, or else open its next step."""
        situation = self.link.situation
        if self.link.mode.replaying:
            return
        step = self.trains.step_for(train)
        wizard = next(
            (each for each in self.side.wizards if each.page and each.call.train == train), None
        )
        if wizard and step and wizard.call.gives_way_to(step):
            self.side.close_wizard(wizard)
            wizard = None
        if wizard:
            self.side.take_up(wizard)
            self.select(wizard.call.offer.section)
            self.diagram.reveal(wizard.call.offer.section)
        elif step:
            # If the likeliest way is barred, the controller may well have meant another.
            ways = (step, *step.others)
            barred = objection(situation, self.link.desk.user, step)
            self.diagram.reveal(step.section)
            self.begin(step)
            if barred and any(
                not objection(situation, self.link.desk.user, each) for each in ways[1:]
            ):
                self._pop_up(
                    self.trains.mapToGlobal(QPoint(80, 0)), DiagramElement("train", "", train)
                )

    def open_most_urgent(self) -> None:
        for train in self.trains.trains[:1]:
            self.open_train(train)

    def give_forms(self, how: Delivery | None = None) -> None:
        """Those of the call in front, or selected under Forms, or last issued at this desk.

        With no `how`, it is only shown.
        """
        call, last = self.side.front.call if self.side.front else None, self._last_issue
        train = call.train if call and not call.idle else ""
        if call and call.issued:
            self._give(call.issued.entry, how)
        elif call and train and call.forms_in_force and not self.link.trouble:
            give = partial(self._give, how=how)
            self.paper.deliveries.find_authority(train, call.offer.section, give)
        elif chosen := self.record.chosen_issue:
            self._give(chosen, how)
        elif last and train in ("", last.train):
            self._give(last, how)
        else:
            whose = f"to {train}" if train else "yet"
            self.toast.say(
                f"This desk has issued no form {whose}. Earlier ones are under Forms.", "warning"
            )

    def _give(self, entry: Entry, how: Delivery | None) -> None:
        if self.link.trouble:
            self.printing.issued(entry)  # It can still be read out, or printed from its window.
        elif how is Delivery.PRINTED:
            self.paper.deliveries.print_now(entry)
        elif how is Delivery.DICTATED:
            self.paper.deliveries.dictate(entry)
        else:
            self.printing.keep_left = self.diagram.lies_to_the_right(entry.section)
            self.printing.issued(entry)

    def open_or_close_the_day(self, *, closing: bool) -> None:
        from desktop.window.day_dialog import DayDialog

        if not lines_of(self.link.situation, self.link.desk.user):
            self.toast.say("Take charge of a line first, in the Shift menu.", "warning")
        elif closing:
            DayDialog(self, self.link, self.printing.day_sheet, closing=True).open()
        else:
            done = "The day is open."
            DayDialog(self, self.link, lambda _: self.toast.say(done, "done"), closing=False).open()

    def choose_sounds(self) -> None:
        SoundsDialog(self, self.bell).open()

    def show_in_words(self) -> None:
        from desktop.window.dialogs.in_words import InWordsDialog

        situation, now = self.past or (self.link.situation, self.link.desk.clock())
        InWordsDialog(self, situation, now).open()

    def catch_up(self) -> None:
        then = partial(self._choose_for_stocktaking, "Trains have been worked on paper.")
        self.paper.catch_up(self.selected, then)

    def _choose_for_stocktaking(self, reason: str) -> None:
        from desktop.window.dialogs.stocktaking import StocktakingDialog

        StocktakingDialog(self, self.link, reason, self._take_stock).open()

    def _take_stock(self, sections: list[str]) -> None:
        """Of the first. The banner leads to the rest."""
        for first in sections[:1]:
            self.go_to(first)
            self.begin(taking_stock(first))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Typing that no box wants is taken for a train's number."""
        if is_typing(event):
            self.strip.begin_typing(event.text())
        else:
            super().keyPressEvent(event)

    def _rest_keyboard(self) -> None:
        (self.side.front or self.diagram).setFocus()

    def fill_with_offers(self, menu: QMenu, element: DiagramElement | None = None) -> None:
        situation = self.link.situation
        if self.link.mode.replaying:
            menu.addAction("Back to now", self.replay.left.emit)
            return
        about = offers_about(situation, element) if element else []
        offers = about or offers_in(situation, self.selected)
        fill_menu(menu, situation, self.link.desk.user, offers, self.begin)
        if element and element.kind == "train":
            menu.addSeparator()
            self.record.corrections.for_a_train(menu, element.id)
        if element and element.kind == "train" and self._due:
            menu.addSeparator()
            change = partial(self.timetabling.change_a_train, element.id)
            menu.addAction(
                "Late, retimed or cancelled…", lambda: self.may(Need.TO_ENTER) and change()
            )
        if element is None or element.kind in ("section", "site", "place"):
            layout = situation.state.layout((element and element.section) or self.selected)
            add_logs(menu, self.link.desk, layout, self.printing, element.id if element else "")
            if self._due and situation.state.section(layout.id).failed_signals:
                compare = partial(self.timetabling.compare, layout.id)
                menu.addAction("Compare ways of working it…", compare)

    def _pop_up(self, where: QPoint, element: DiagramElement | None) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_with_offers(menu, element)
        menu.popup(where)

    def _accepts(self, dragged: DiagramElement, target: DiagramElement) -> bool:
        offer = offer_for_drop(self.link.situation, dragged, target)
        if self.link.mode.bars(Need.TO_WORK_TRAINS):
            return False
        return offer is not None and not objection(self.link.situation, self.link.desk.user, offer)

    def _on_dropped(self, dragged: DiagramElement, target: DiagramElement | None) -> None:
        if offer := target and offer_for_drop(self.link.situation, dragged, target):
            self.begin(offer)
        elif target and dragged.kind == "token" and target.section not in ("", dragged.section):
            self.toast.say("A token is good only for its own section, and stays with it.")
        else:
            self.toast.say(
                "Nothing can be done with it there. Drop it on something that lights up.", "warning"
            )

    def _on_alert(self, about: str) -> None:
        situation = self.link.situation
        if about == SHOW_THE_SHEET:
            self.paper.fallback.show_sheet()
        elif about == SHOW_THE_KEPT_SHEET:
            self.paper.fallback.show_kept_sheet()
        elif about in (CATCH_UP, AFTER_A_RESTORE) and not self.may(Need.TO_WORK_TRAINS):
            return
        elif about == CATCH_UP:
            self.catch_up()
        elif about == AFTER_A_RESTORE:
            self._choose_for_stocktaking("The record was restored, and lacks recent entries.")
        elif (
            needs_stock_taken(situation.state.section(about))
            or situation.notes(about).missing_tickets
        ):
            self._take_stock([about])
        else:
            self.go_to(about)
            if offer := self._due and sending_by_road(situation, self._due, about):
                self.begin(offer)

    def _on_context_menu(self, point: QPoint) -> None:
        spot = self.diagram.spot_at(point)
        self._pop_up(self.diagram.mapToGlobal(point), spot.element if spot else None)

    def _on_train_menu(self, point: QPoint) -> None:
        if (row := self.trains.rowAt(point.y())) >= 0:
            listed = self.trains.rows.rows[row]
            self._pop_up(
                self.trains.viewport().mapToGlobal(point),
                DiagramElement("train", listed.section, listed.train),
            )

    def _on_condition_menu(self) -> None:
        if chosen := self.conditions.chosen:
            self.go_to(chosen.section)
            row = self.conditions.visualRect(self.conditions.currentIndex())
            element = DiagramElement("condition", chosen.section, str(chosen.condition.danger))
            self._pop_up(self.conditions.viewport().mapToGlobal(row.bottomLeft()), element)

    def _on_more(self) -> None:
        self._pop_up(self.side.section.more.mapToGlobal(QPoint()), None)

    def _on_committed(self, outcome: Outcome) -> None:
        if self.side.front:  # A train that has gone on has taken its call to the next section.
            self.select(self.side.front.call.offer.section)
        if outcome.forms:
            self._last_issue = outcome.entry
