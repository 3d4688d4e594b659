"""Walks a procedure, one commit a page. It is not modal, and can be closed at any point."""

from collections.abc import Callable
from dataclasses import replace as altered
from functools import partial
from time import monotonic
from typing import TypeVar

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from desktop.desk import other_entries
from desktop.desk.body import ProcedureAdvanced, ProcedureEnded, Underway
from desktop.desk.clock import time_typed
from desktop.desk.desk import Change, Outcome
from desktop.desk.situation import Situation
from desktop.rules.actions import Action, Arrive, Pass
from desktop.rules.events import Event
from desktop.rules.refusal import Refusal
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Link, Run
from desktop.toolkit.widgets import empty, explain, literal
from desktop.views.picture.marks import Ink
from desktop.workflows.checks import Check, Reply
from desktop.workflows.consequence import (
    puts_right,
)
from desktop.workflows.offers import job_for, offer_instead, underway
from desktop.workflows.procedure import Offer, Page
from desktop.workflows.wizard.choices import MOST_OPTIONS, AskChoices
from desktop.workflows.wizard.pages import EARLIER, ISSUE_KEY, RECORD_KEY, WizardPages

T = TypeVar("T")

OTHER_WAY_KEY = "Alt+W"


class Wizard(WizardPages):
    committed = Signal(object)
    """An `Outcome`, accepted or refused."""
    replaced_by = Signal(object)
    """The `Offer` that is true instead of this one."""
    forms_wanted = Signal(object)
    """The `Delivery` for those that it has issued; None to see them."""
    failed_unseen = Signal(object)
    """What went wrong with an entry after its wizard had been closed."""

    def __init__(self, parent: QWidget, link: DeskLink, offer: Offer) -> None:
        super().__init__(parent, link, offer)
        self.busy = False
        self.only_showing = False
        """It is being filled in for a demonstration, and records nothing."""
        self._last_key = (-1, 0.0)
        self.form.edited.connect(self._on_edited)
        self.form.replied.connect(self._on_replied)
        self.form.moved_on.connect(self._move_on)
        self.confirm.clicked.connect(self.submit)
        self.instead.clicked.connect(lambda: self._switch_to(self._true_instead))
        self.anyway.clicked.connect(self._on_anyway)
        self.afterwards.shown.connect(
            lambda: self.bring_into_view(self.form.in_hand or self.confirm)
        )
        self.more.clicked.connect(self._unfold)
        self.not_done.clicked.connect(self._ask_which_step)
        self.abandon.clicked.connect(self._on_abandon)
        self.leave.clicked.connect(self.finished)
        for how, option in self.giving.items():
            option.clicked.connect(lambda _=False, how=how: self.forms_wanted.emit(how))
        # Only chords answer or record, so that no key that types can do either.
        keys = {f"Alt+{n + 1}": partial(self._on_answer_key, n) for n in range(MOST_OPTIONS)}
        keys |= {
            key: partial(self._on_submit_key, RECORD_KEY) for key in ("Ctrl+Return", "Ctrl+Enter")
        }
        keys[ISSUE_KEY] = partial(self._on_submit_key, ISSUE_KEY)
        QShortcut(OTHER_WAY_KEY, self, self._on_other_way_key, autoRepeat=False)
        for key, slot in keys.items():
            QShortcut(key, self, slot, autoRepeat=False)
        QShortcut(
            "Escape",
            self,
            self.finished.emit,
            context=Qt.ShortcutContext.WidgetWithChildrenShortcut,
        )
        link.changed.connect(self._on_change)
        link.adviser.planned.connect(self._on_planned)

    def start(self, offer: Offer, *, idle: bool = False) -> None:
        """An `idle` wizard waits for a call that has not come, and nothing has been put into it."""
        self.offer, self.idle = offer, idle
        self.job = job_for(self.link.situation, offer)
        self.last_done: Action | None = None
        self.issued = None
        self._offer_other_ways(offer.others)
        self._turn_page()
        if offer.bad_news:
            self.submit()

    def submit(self) -> None:
        if self.page is None:
            self.finished.emit()
            return
        if self.busy or self.only_showing:
            return
        self.idle = False
        self._pressed = True
        self._show_what_is_wanted()
        if self.form.wanted or (self.afterwards.awaited and not self.offer.bad_news):
            self._move_on()
            return
        page = self.page
        try:
            happened = time_typed(
                self.job[EARLIER], self.job.situation.times, self.link.desk.clock()
            )
        except ValueError as error:
            self._complain(str(error))
            return
        answers = {**self.job.answers, **{ask.key: ask.value for ask in page.asks}}
        del answers[EARLIER]  # It is this page's alone.
        steps, progress = self.form.steps(), self._progress(page, answers)
        self._write(
            lambda: self.link.desk.act(page.action, steps, progress, happened),
            lambda outcome: self._on_outcome(outcome, page, answers),
        )

    # Recording

    def _write(self, work: Callable[[], T], then: Callable[[T], None]) -> None:
        def done(result: T) -> None:
            self.busy = False
            then(result)

        self.busy = True
        self.link.write(self, work, done, self._on_failure)

    def _progress(self, page: Page, answers: dict[str, str]) -> tuple[Event, ...]:
        procedure = self.offer.procedure
        if not procedure.ends_with:
            return ()
        if len(procedure.remaining(self.job)) == 1:
            return (ProcedureEnded(procedure.key),)
        done, ends = (
            (*self.job.pages_done, page.key),
            tuple(each.do for each in procedure.ends_with),
        )
        return (ProcedureAdvanced(Underway(procedure.key, procedure.title, answers, done, ends)),)

    def _on_outcome(self, outcome: Outcome, page: Page, answers: dict[str, str]) -> None:
        self.committed.emit(outcome)
        if outcome.refusal:
            self._on_failure(outcome.refusal)
        if outcome.refusal or self.page is None:  # It may have been closed meanwhile.
            return
        self.job = altered(self.job, answers=answers, pages_done=(*self.job.pages_done, page.key))
        self.last_done, self.issued = page.action, outcome if outcome.forms else self.issued
        self._offer_other_ways(())
        self._turn_page(stay=bool(outcome.forms))

    def _on_failure(self, error: Exception) -> None:
        """The answers stand, and the button is there to try again with."""
        self.busy, self._by_button = False, True
        if self.page is None:
            self.failed_unseen.emit(error)
            return
        self._refresh()
        if isinstance(error, Refusal):
            self._show_refusal(error)
        self._complain(
            "REFUSED. " * isinstance(error, Refusal) + explain(error, self.job.section.book)
        )

    def _complain(self, text: str) -> None:
        self.notice.say(Run(text))
        self.bring_into_view(self.confirm)

    def _on_abandon(self) -> None:
        if (begun := underway(self.link.situation, self.offer)) and not self.busy:
            desk, section = self.link.desk, self.offer.section
            self._write(
                lambda: other_entries.abandon(desk, section, begun), lambda _: self.finished.emit()
            )

    # Answers and catches

    def _on_edited(self, key: str, value: str) -> None:
        self.idle = False
        self.job = altered(self.job, answers={**self.job.answers, key: value})
        picked = isinstance(self.form.fields.get(key), AskChoices)
        last_word = picked and self.form.fields[key].ask.heard
        self._refresh()
        if not any(each.reply for each in self.form.questions):
            self._clear_catch()  # Its question has gone.
        if picked:
            self._after_an_answer(may_record=last_word)

    def _on_replied(self, check: Check, reply: Reply | None) -> None:
        self.idle = False
        if reply and reply.means:
            self._catch(check, reply)
            return
        self._clear_catch()
        if self.page and isinstance(self.page.action, (Arrive, Pass)):
            self._refresh()  # Whether the run was too quick depends on the time.
        self._after_an_answer(may_record=reply is not None)

    def _after_an_answer(self, *, may_record: bool) -> None:
        if may_record and self._records_itself() and not self.form.wanted:
            self.submit()
        else:
            self._show_buttons()
            self._move_on()

    def _catch(self, check: Check, reply: Reply) -> None:
        """What was heard goes in the record, nothing changes on the line, and the page stays."""
        assert self.page
        denied = reply.denies or check.name or check.text
        again = "Then ask again, and pick what you hear." if check.question else ""
        self.catch.say(
            Run(f"Caught: {reply.words}", bold=True), Run(reply.means), Run(again, 13, Ink.DIM)
        )
        self._offer_instead(offer_instead(self.offer.section, self.page, reply, denied))
        self._show_buttons()
        self.bring_into_view(self.instead if self._true_instead else self.catch)
        action, step = replace(self.page.action, unconfirmed=(denied,)), check.answered(reply)
        if not (self.busy or self.only_showing or self.link.desk.would_refuse(self.page.action)):
            self._write(lambda: self.link.desk.act(action, (step,)), self._on_catch_recorded)

    def _on_catch_recorded(self, outcome: Outcome) -> None:
        self.committed.emit(outcome)
        self._on_change()
        # The right answer may have come while the wrong one was being recorded.
        if self.page:
            self._after_an_answer(may_record=True)

    def _on_anyway(self) -> None:
        self._switch_to(self._breach())

    def _ask_which_step(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for check in self._instructions():
            stuck = Reply("A step cannot be done", f"{check.text} Nothing goes ahead without it.")
            menu.addAction(literal(check.text), partial(self._catch, check, stuck))
        menu.popup(self.not_done.mapToGlobal(self.not_done.rect().bottomLeft()))

    def _offer_other_ways(self, others: tuple[Offer, ...]) -> None:
        empty(self.other_ways)
        self._others = others
        for other in others:
            key = f" ({OTHER_WAY_KEY})" if other is others[0] else ""
            way = Link(self, f"{other.label} instead{key}")
            way.setObjectName("other way")
            way.clicked.connect(lambda _=False, other=other: self._switch_to(other))
            # Unaligned, it would narrow the heading's box, and the page would lose a line.
            self.other_ways.addWidget(way, alignment=Qt.AlignmentFlag.AlignLeft)

    def _on_other_way_key(self) -> None:
        if self.page and self._others:
            self._switch_to(self._others[0])

    def _switch_to(self, offer: Offer | None) -> None:
        self.last_done = None
        self.finished.emit()
        self.replaced_by.emit(offer)

    def _on_answer_key(self, index: int) -> None:
        """A key that is struck twice must not answer the next question as well."""
        (last, then), self._last_key = self._last_key, (index, monotonic())
        twice = index == last and 1000 * (monotonic() - then) < QApplication.doubleClickInterval()
        if self.page and self.form.in_hand and not twice:
            for option in list(self.form.in_hand.options.values())[index : index + 1]:
                option.click()

    def _on_submit_key(self, key: str) -> None:
        if self.page is None or key == self._submit_key():
            self.submit()
        else:
            self.wanted.say(
                Run(f"This page is recorded with {self._submit_key()}.", 13, Ink.SPECIAL_TEXT)
            )

    def _unfold(self) -> None:
        """It does not fold again: what goes on an authority must stay in sight."""
        self.idle, self.form.unfolded = False, True
        self._refresh()
        tucked = [each for each in self.form.fields.values() if each.ask.tucked_away]
        tucked[0].setFocus()
        self.bring_into_view(self.confirm)

    # Following the record

    def _on_change(self, _: Change | None = None) -> None:
        situation = self.link.situation
        if self.page is None or self.busy:
            return
        left = self.train in self.job.situation.state.trains.keys() - situation.state.trains.keys()
        if left or self.offer.section not in situation.network.sections:
            self.last_done = None
            self.finished.emit()
        elif self._bearing(situation) == self._bearing(self.job.situation):
            self.job = altered(self.job, situation=situation)
            # Another section may have taken the form's number, or built on an entry.
            if (self.paper.runs and not self.issued) or puts_right(self.page):
                self._refresh()
        elif self.idle:
            self.finished.emit()
        else:
            self._start_page_again(situation)

    def _on_planned(self) -> None:
        if self.page:
            self.form.advice.ask_again(self.link.adviser)

    def _bearing(self, situation: Situation) -> object:
        """All of a situation that bears on this wizard's answers."""
        section = situation.view(self.offer.section)
        held = situation.ledger.charge.get(section.plan.line)
        return section.current, underway(situation, self.offer), held and held.person

    def _start_page_again(self, situation: Situation) -> None:
        if begun := underway(situation, self.offer):
            answers = {**self.job.answers, **begun.answers}
            self.job = altered(self.job, answers=answers, pages_done=begun.pages_done)
        heard = {ask.key for ask in self.page.asks if ask.heard} if self.page else set()
        kept = {key: value for key, value in self.job.answers.items() if key not in heard}
        self.job, self.last_done = altered(self.job, answers={**self.offer.answers, **kept}), None
        self.form.forget_replies()
        self.form.advice.forget()
        self._clear_catch()
        news = f"{situation.entry.author}: {situation.entry.text}"
        self._news = f"This section has changed, so put the questions afresh.\n{news}"
        self._refresh()
