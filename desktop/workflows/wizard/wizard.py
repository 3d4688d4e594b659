"""Shows a call, and passes it what is typed and picked. It is not modal."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QMenu, QWidget

from desktop.desk import other_entries
from desktop.desk.desk import Outcome
from desktop.desk.stationery import record_receipt
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Link, Paragraph
from desktop.toolkit.widgets import empty, laid_out_once, literal
from desktop.views.picture.marks import Ink
from desktop.workflows.call import Call, Entering
from desktop.workflows.checks import Check, Reply
from desktop.workflows.consequence import (
    puts_right,
    submit_key,
)
from desktop.workflows.keys import CLOSE_KEY, ISSUE_KEY, OTHER_WAY_KEY, RECEIVED_KEY, RECORD_KEY
from desktop.workflows.page_in_hand import PageInHand
from desktop.workflows.procedure import Offer, Page
from desktop.workflows.wizard.choices import AskChoices, bind_answer_keys
from desktop.workflows.wizard.face import WizardFace


class Wizard(WizardFace):
    committed = Signal(object)
    """An `Outcome`, accepted or refused."""
    page_shown = Signal(object)
    """The `Action` that the page would commit."""
    replaced_by = Signal(object)
    """The `Offer` that is true instead of this one."""
    forms_wanted = Signal(object)
    """The `Delivery` for those that it has issued; None to see them."""
    failed_unseen = Signal(object)
    """What went wrong with an entry after its wizard had been closed."""
    finished = Signal()

    def __init__(self, parent: QWidget, link: DeskLink, call: Call) -> None:
        super().__init__(parent)
        self.link, self.call = link, call
        self._shown: PageInHand | None = None
        self.form.edited.connect(self._on_edited)
        self.form.replied.connect(self._on_replied)
        self.form.moved_on.connect(self.move_on)
        self.confirm.clicked.connect(self.submit)
        self.instead.clicked.connect(self._on_instead)
        self.anyway.clicked.connect(lambda: self._switch_to(self.call.breach))
        self.afterwards.shown.connect(self._on_foreseen)
        self.first.clicked.connect(self._on_first)
        self.more.clicked.connect(self._on_more)
        self.not_done.clicked.connect(self._ask_which_step)
        self.abandon.clicked.connect(self._on_abandon)
        self.leave.clicked.connect(self.finished)
        for how, option in self.giving.items():
            option.clicked.connect(lambda _=False, how=how: self.forms_wanted.emit(how))
        self.has_it.clicked.connect(self.record_receipt)
        self._bind_keys()
        link.changed.connect(self._on_change)
        link.adviser.planned.connect(self._on_planned)

    def _bind_keys(self) -> None:
        bind_answer_keys(self, lambda: self.form.in_hand if self.page else None)
        for key, meant in (
            ("Ctrl+Return", RECORD_KEY),
            (RECORD_KEY, RECORD_KEY),
            (ISSUE_KEY, ISSUE_KEY),
        ):
            QShortcut(key, self, partial(self._on_submit_key, meant), autoRepeat=False)
        QShortcut(RECEIVED_KEY, self, self.record_receipt, autoRepeat=False)
        QShortcut(OTHER_WAY_KEY, self, self._on_other_way_key, autoRepeat=False)
        inside = Qt.ShortcutContext.WidgetWithChildrenShortcut
        # PySide ignores a context that is given beside a function, and two Esc keys then clash.
        QShortcut(CLOSE_KEY, self, self.finished.emit).setContext(inside)

    @property
    def page(self) -> Page | None:
        return self.call.page

    def start(self, call: Call) -> None:
        self.call = call
        self._offer_other_ways()
        self._show()
        if call.offer.bad_news and self.page:
            self._enter(call.submit())

    def submit(self) -> None:
        if self.page is None:
            self.finished.emit()
        elif not self.afterwards.awaited:
            self._enter(self.call.submit(), move_on=True)

    # Recording

    def _enter(self, entering: Entering | None, *, move_on: bool = False) -> None:
        """Every change to the call ends here, whether or not it has anything to record."""
        call = self.call
        if entering:
            self.link.write(
                self,
                entering.make,
                partial(self._on_entered, call, entering),
                partial(self._on_failure, call),
            )
        else:
            self._show()
        if move_on and self.page and not call.busy:
            self.move_on()

    def _on_entered(self, call: Call, entering: Entering, outcome: Outcome) -> None:
        self.committed.emit(outcome)
        was_open = call.page is not None
        following = call.entered(entering, outcome, self.link.situation)
        if not was_open:
            if outcome.refusal and entering.finishes:
                self.failed_unseen.emit(outcome.refusal)
        elif call.page is None and outcome.forms:
            self.show_the_end(call)
        else:
            self._enter(following)

    def _on_failure(self, call: Call, error: Exception) -> None:
        was_open = call.page is not None
        call.failed(error, self.link.situation)
        if was_open:
            self._show()
        if call.page is None:
            self.failed_unseen.emit(error)

    def record_receipt(self) -> None:
        if self.has_it.isVisible():
            work = partial(record_receipt, section=self.call.offer.section, train=self.call.train)
            self.link.write(self, work, lambda _: None, partial(self._on_failure, self.call))

    def _on_abandon(self) -> None:
        call = self.call
        if (begun := call.underway) and not call.busy:
            call.busy = True
            work = partial(other_entries.abandon, section=call.offer.section, underway=begun)
            self.link.write(self, work, self._on_abandoned, partial(self._on_failure, call))

    def _on_abandoned(self, _: object) -> None:
        self.call.busy = False
        self._switch_to(None)

    # What the controller does

    def _on_edited(self, key: str, value: str) -> None:
        picked = isinstance(self.form.fields.get(key), AskChoices)
        self._enter(self.call.answer(key, value), move_on=picked)

    def _on_replied(self, index: int, reply: Reply) -> None:
        entering = self.call.hear(index, reply)
        self._after_a_catch(entering) if reply.means else self._enter(entering, move_on=True)

    def _after_a_catch(self, entering: Entering | None) -> None:
        self._show()
        self.bring_into_view(self.catch if self.instead.isHidden() else self.instead)
        if entering:
            self._enter(entering)

    def _ask_which_step(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for check in self.call.in_hand.instructions if self.call.in_hand else ():
            menu.addAction(literal(check.text), partial(self._on_stuck, check))
        menu.popup(self.not_done.mapToGlobal(self.not_done.rect().bottomLeft()))

    def _on_stuck(self, check: Check) -> None:
        stuck = Reply("A step cannot be done", f"{check.text} Nothing goes ahead without it.")
        if self.page:
            self._after_a_catch(self.call.catch(check, stuck))

    def _on_more(self) -> None:
        self.call.unfold()
        self._show()
        next(each for each in self.form.fields.values() if each.ask.tucked_away).setFocus()
        self.bring_into_view(self.confirm)

    def _on_instead(self) -> None:
        self._switch_to(self.call.in_hand.true_instead if self.call.in_hand else None)

    def _on_first(self) -> None:
        if first := self.afterwards.first:
            self._switch_to(first._replace(then=self.call.offer))

    def _on_other_way_key(self) -> None:
        if self.page and self.call.other_ways:
            self._switch_to(self.call.other_ways[0])

    def _switch_to(self, offer: Offer | None) -> None:
        self.call.drop()
        self.finished.emit()
        if offer:
            self.replaced_by.emit(offer)

    def _on_submit_key(self, key: str) -> None:
        if self.page is None or key == submit_key(self.page):
            self.submit()
        else:
            said = f"This page is recorded with {submit_key(self.page)}."
            self.wanted.say(Paragraph(said, 13, Ink.SPECIAL_TEXT))

    # Showing

    def _on_change(self) -> None:
        if self.call.follow(self.link.situation):
            self.form.advice.forget()
            self._show()

    def _on_foreseen(self) -> None:
        self._show_first()
        self.bring_into_view(self.form.in_hand or self.confirm)

    def _show_first(self) -> None:
        first = self.afterwards.first
        self.first.display(f"{first.label}…" if first else "")
        self.first.setVisible(first is not None)

    def _on_planned(self) -> None:
        if self.page:
            self.form.advice.ask_again(self.link.adviser)

    def _show(self) -> None:
        held = self.call.in_hand
        if held is None:
            self.finished.emit()
        elif held is self._shown:
            self._show_again(held)
        else:
            self._turn_to(held)

    def _turn_to(self, held: PageInHand) -> None:
        self._shown = held
        self.form.start_page()
        self.body.verticalScrollBar().setValue(0)
        if not self.call.other_ways:
            empty(self.other_ways)
        with laid_out_once(*self.layouts):
            self._show_again(held)
        # The script has yet to be read out, and the forms above it to be sent.
        printing = self.giving[None]
        self.move_on(
            keeping=printing if printing.isVisible() and held.page.say else self.form.script
        )
        if held.page.for_typing:
            self.form.tab_stops[0].setFocus()

    def _show_again(self, held: PageInHand) -> None:
        self.show_page(self.call, held)
        self.form.advice.consult(self.link.adviser, held.order, decided=held.order_is_settled)
        ready = puts_right(held.page) and not (held.refusal or held.unanswered or held.complaining)
        self.afterwards.consult(self.link, held.page.action if ready else None)
        self._show_first()
        if held.complaining:
            self.bring_into_view(self.confirm)
        if held.knows_its_subject:
            self.page_shown.emit(held.page.action)

    def _offer_other_ways(self) -> None:
        empty(self.other_ways)
        for index, other in enumerate(self.call.other_ways):
            way = Link(self, f"{other.label} instead{'' if index else f' ({OTHER_WAY_KEY})'}")
            way.setObjectName("other way")
            way.clicked.connect(lambda _=False, other=other: self._switch_to(other))
            # Unaligned, it would narrow the heading's box, and the page would lose a line.
            self.other_ways.addWidget(way, alignment=Qt.AlignmentFlag.AlignLeft)
