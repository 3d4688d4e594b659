"""Walks a procedure, one commit a page. It is not modal, and can be closed at any point."""

from collections.abc import Callable
from dataclasses import replace as altered
from itertools import pairwise

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QWidget

from desktop.desk import other_entries
from desktop.desk.body import ProcedureAdvanced, ProcedureEnded, Underway
from desktop.desk.clock import time_typed
from desktop.desk.desk import Change, Outcome
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation
from desktop.rules.actions import train_of
from desktop.rules.events import Event
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import (
    Notice,
    WordyButton,
    button,
    column,
    explain,
    label,
    literal,
    panel,
    row,
    scrolling,
)
from desktop.workflows.offers import checks_on, job_for, offers_instead, underway
from desktop.workflows.procedure import Offer, Page, is_done
from desktop.workflows.wizard.fields import AskField
from desktop.workflows.wizard.page_form import PageForm, shape_of

_EARLIER = "earlier"


class Wizard(QWidget):
    manual_page = "controller.md#wizards"
    committed = Signal(object)
    """An `Outcome`, accepted or refused."""
    page_shown = Signal(object)
    """The `Action` that the page would commit."""
    replaced_by = Signal(object)
    """The `Offer` that is true instead of this one."""
    finished = Signal()

    def __init__(self, link: DeskLink, offer: Offer) -> None:
        super().__init__()
        self.link, self.offer = link, offer
        self.job = job_for(link.situation, offer)
        self.page: Page | None = None
        self.form: PageForm | None = None
        self._busy = False
        self.context = label(style="small")
        self.heading = label(style="heading")
        self.progress = label(style="small")
        self.notice = Notice()
        self._pages = column()
        self._holder = panel(self._pages)
        self._body = scrolling(self._holder)
        self.confirm = button("", self.submit, "primary")
        self.instead = WordyButton("", "likeliest")
        self.instead.clicked.connect(self._on_instead)
        self._true_instead: Offer | None = None
        self.abandon = button("Abandon", self._on_abandon)
        self._close = button("Close", self.finished.emit)
        top = column(self.context, self.heading, self.progress, margin=(12, 0), spacing=1)
        buttons = row(self._close, self.abandon, None, self.confirm)
        foot = column(self.notice, self.instead, buttons, margin=(12, 0))
        self.setLayout(column(top, self._body, foot, margin=(0, 8)))
        keys: dict[str, Callable[[], None]] = {
            "Ctrl+Return": self.submit,
            "Escape": self.finished.emit,
        }
        for key, slot in keys.items():
            QShortcut(key, self, slot, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
        link.changed.connect(self._on_change)

    def start(self) -> None:
        self._refresh()
        if self.offer.bad_news:
            self.submit()

    def submit(self) -> None:
        page, form = self.page, self.form
        if page is None or form is None or self._busy:
            return
        # One No is enough to record; anything else needs every answer.
        missing = form.first_unanswered()
        if missing and not (form.denied() and missing is not form.fields.get("train")):
            ask = missing.ask if isinstance(missing, AskField) else None
            if ask and ask.value.strip():
                self.notice.say(f"{ask.label}: “{ask.value}” is not a {ask.kind}.", "warning")
            else:
                self.notice.say(f"Still to answer: {missing.question}", "warning")
            self._bring_to(missing)
            return
        times = self.job.situation.times
        try:
            happened = time_typed(self.job[_EARLIER], times, self.link.desk.clock())
        except ValueError as error:
            self.notice.say(str(error), "warning")
            return
        answers = {**self.job.answers, **{ask.key: ask.value for ask in page.asks}}
        del answers[_EARLIER]  # It is this page's alone.
        action = replace(page.action, unconfirmed=form.denied())
        steps = form.steps()
        progress = self._progress(page, answers)
        self._set_busy(True)
        self.link.write(
            self,
            lambda: self.link.desk.act(action, steps, progress, happened),
            lambda outcome: self._on_outcome(outcome, page, answers),
            self._on_failure,
        )

    def _progress(self, page: Page, answers: dict[str, str]) -> tuple[Event, ...]:
        procedure = self.offer.procedure
        if not procedure.ends_with:
            return ()
        if len(procedure.remaining(self.job)) == 1:
            return (ProcedureEnded(procedure.key),)
        done = (*self.job.pages_done, page.key)
        ends = tuple(action.do for action in procedure.ends_with)
        return (ProcedureAdvanced(Underway(procedure.key, procedure.title, answers, done, ends)),)

    def _on_outcome(self, outcome: Outcome, page: Page, answers: dict[str, str]) -> None:
        self._set_busy(False)
        self.committed.emit(outcome)
        if outcome.refusal is None:
            self.job = altered(
                self.job, answers=answers, pages_done=(*self.job.pages_done, page.key)
            )
            self._refresh(fresh_page=True)
            return
        if outcome.refusal.rule == "G18":
            self._offer_instead(())  # Only the time was wrong, so the answers stand.
        else:
            denied = self.form.denied() if self.form else ()
            self._start_page_again()
            self._offer_instead(denied)
        self.notice.say(f"REFUSED. {self._explain(outcome.refusal)}")

    def _on_failure(self, error: Exception) -> None:
        self._set_busy(False)
        self._refresh()
        self.notice.say(self._explain(error))

    def _on_change(self, _: Change) -> None:
        situation, section = self.link.situation, self.offer.section
        if section not in situation.network.sections:
            self.finished.emit()
        elif self._busy:
            return
        elif self._bearing(situation) == self._bearing(self.job.situation):
            self.job = altered(self.job, situation=situation)
        else:
            if begun := underway(situation, self.offer):
                answers = {**self.job.answers, **begun.answers}
                self.job = altered(self.job, answers=answers, pages_done=begun.pages_done)
            self._start_page_again()
            news = (
                "This section has changed, so answer this page afresh. "
                f"{situation.entry.author}: {situation.entry.text}"
            )
            self.notice.say(news, "warning")

    def _bearing(self, situation: Situation) -> object:
        """All of a situation that bears on this wizard's answers."""
        section = situation.view(self.offer.section)
        held = situation.ledger.charge.get(section.plan.line)
        return section.current, underway(situation, self.offer), held and held.person

    def _on_edited(self, key: str, value: str) -> None:
        self.job = altered(self.job, answers={**self.job.answers, key: value})
        self._refresh(editing=key)
        if self.form and key in self.form.fields and self.form.fields[key].choices:
            self._bring_to(self.form.first_unanswered())

    def _on_answered(self) -> None:
        if self.form and self.page:
            self._show_buttons()
            if not self.form.denied():  # Recording a No is left to a deliberate press.
                self._bring_to(self.form.next_step())

    def _offer_instead(self, denied: tuple[str, ...]) -> None:
        offers = offers_instead(self.offer.section, self.page, denied) if self.page else []
        self._true_instead = offers[0] if offers else None
        self.instead.set_words(f"Record instead: {offers[0].label}" if offers else "")
        self.instead.setVisible(bool(offers))

    def _on_instead(self) -> None:
        offer = self._true_instead
        self.finished.emit()
        self.replaced_by.emit(offer)

    def _on_abandon(self) -> None:
        if begun := underway(self.link.situation, self.offer):
            self._set_busy(True)
            desk, section = self.link.desk, self.offer.section
            self.link.write(
                self,
                lambda: other_entries.abandon(desk, section, begun),
                lambda _: self.finished.emit(),
                self._on_failure,
            )

    def _start_page_again(self) -> None:
        if self.form:
            self.form.clear_answers()
        self._refresh()

    def _refresh(self, editing: str = "", *, fresh_page: bool = False) -> None:
        self.job = altered(self.job, situation=self.link.situation)
        pages = list(self.offer.procedure.pages(self.job))
        ahead = [page for page in pages if not is_done(self.job, page)]
        if not ahead or self._ended_elsewhere():
            self.page = None
            self.finished.emit()
            return
        page = self._turn_to(ahead[0])
        self._show_heading(ahead, several=len(pages) > 1)
        self._show_form(page, editing, fresh_page=fresh_page)
        self._show_buttons()
        self._warn_ahead()
        # Until these are answered, it is not yet known what the page is about.
        if all(ask.answered for ask in page.asks if ask.key in ("train", "next")):
            self.page_shown.emit(page.action)

    def _ended_elsewhere(self) -> bool:
        kept = self.offer.procedure.ends_with and self.job.pages_done
        return bool(kept) and not underway(self.job.situation, self.offer)

    def _turn_to(self, page: Page) -> Page:
        label = "When it happened, if not just now (HH:MM)"
        page = page._replace(asks=[*page.asks, self.job.text(_EARLIER, label, tucked_away=True)])
        if forbidden(self.job.situation, self.link.desk.user, page.action):
            page = page._replace(say="")  # Words spoken to a driver cannot be refused afterwards.
        # What was confirmed of one train is not confirmed of another.
        if self.form and self.page and train_of(self.page.action) != train_of(page.action):
            self.form.clear_answers()
        self.page = page
        return page

    def _show_heading(self, ahead: list[Page], *, several: bool) -> None:
        self.context.setText(f"{self.job.section.plan.title}  ·  {self.offer.procedure.title}")
        self.heading.setText(ahead[0].title)
        done, then = len(self.job.pages_done), f"  ·  then: {ahead[1].title}" if ahead[1:] else ""
        self.progress.setText(f"Step {done + 1} of {done + len(ahead)}{then}")
        self.progress.setVisible(several)

    def _show_buttons(self) -> None:
        assert self.form and self.page
        denied = self.form.denied()
        self.confirm.setText("Record the No" if denied else literal(self.page.button))
        self.abandon.setVisible(underway(self.job.situation, self.offer) is not None)
        self._offer_instead(denied)

    def _show_form(self, page: Page, editing: str, *, fresh_page: bool) -> None:
        checks, old = checks_on(self.job.section, page), self.form
        # Which steps apply, the staff's or the ticket's, is not known until this is answered.
        if any(ask.key == "next" and not ask.answered for ask in page.asks):
            checks = []
        if old and not fresh_page and old.shape == shape_of(page, checks):
            old.display(page, checks)
            return
        form = self.form = PageForm(
            self._holder, page, checks, unfolded=bool(old and old.unfolded and not fresh_page)
        )
        form.edited.connect(self._on_edited)
        form.answered.connect(self._on_answered)
        form.moved_on.connect(lambda key: self._bring_to(form.next_stop(key)))
        # The old form may be the one whose signal is being handled, so it cannot go at once.
        if old:
            old.hide()
            old.deleteLater()
        self._pages.addWidget(form)
        form.show()
        if not editing:
            self._body.verticalScrollBar().setValue(0)
        for first, second in pairwise(
            [*form.tab_order, self.instead, self.confirm, self.abandon, self._close]
        ):
            self.setTabOrder(first, second)
        typing = form.fields.get(editing)
        (typing if typing and typing.entry else form.next_stop() or self.confirm).setFocus()

    def _warn_ahead(self) -> None:
        """Say now what would be refused, rather than after every step has been confirmed."""
        rehearsed = self.offer.procedure.remaining(altered(self.job, rehearsal=True))
        refusal = self.link.desk.would_refuse(rehearsed[0].action) if rehearsed else None
        self.notice.say(f"Not yet. {self._explain(refusal)}" if refusal else "", "warning")

    def _explain(self, error: Exception) -> str:
        return explain(error, self.job.section.book)

    def _bring_to(self, widget: QWidget | None) -> None:
        (widget or self.confirm).setFocus()
        if widget:
            self._body.ensureVisible(
                0, widget.geometry().center().y(), 0, widget.height() // 2 + 30
            )

    def _set_busy(self, busy: bool) -> None:
        self._busy = busy
        self.confirm.setDown(busy)
