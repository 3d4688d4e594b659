"""Showing the page in hand, and what would follow from recording it."""

from dataclasses import replace as altered
from datetime import datetime

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.body import Form
from desktop.desk.clock import time_typed
from desktop.desk.desk import Outcome
from desktop.desk.permissions import forbidden
from desktop.rules.actions import Authorise, TakeStep, train_of
from desktop.rules.refusal import Refusal
from desktop.toolkit.letters import will_not_print
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Run
from desktop.toolkit.widgets import explain, laid_out_once
from desktop.views.picture.marks import Ink
from desktop.workflows.checks import Check
from desktop.workflows.consequence import (
    consequence,
    is_plain_report,
    lets_a_train_move,
    puts_right,
)
from desktop.workflows.offers import but_it_has, checks_on, underway
from desktop.workflows.procedure import Job, Offer, Page, is_done
from desktop.workflows.wizard import sidelines
from desktop.workflows.wizard.face import WizardFace

EARLIER = "earlier"
RECORD_KEY, ISSUE_KEY = "Ctrl+Enter", "Ctrl+I"
_PAGES_ADVISED_ON = 3
"""A token may have to be taken out, or a post told, before the page that authorises."""


class WizardPages(WizardFace):
    page_shown = Signal(object)
    """The `Action` that the page would commit."""
    finished = Signal()

    job: Job

    def __init__(self, parent: QWidget, link: DeskLink, offer: Offer) -> None:
        super().__init__(parent)
        self.link, self.offer = link, offer
        self.page: Page | None = None
        self.issued: Outcome | None = None
        self.idle = False
        self._refusal: Refusal | None = None
        self._true_instead: Offer | None = None

    @property
    def train(self) -> str:
        return train_of(self.page.action) if self.page else self.job["train"]

    def _clear_catch(self) -> None:
        self.catch.say()
        self._offer_instead(None)

    def _offer_instead(self, offer: Offer | None) -> None:
        self._true_instead = offer
        self.instead.display(f"Record instead: {offer.label}" if offer else "")
        self.instead.setVisible(offer is not None)

    def _show_refusal(self, refusal: Refusal | None) -> None:
        self._refusal = refusal
        self.anyway.setVisible(self._breach() is not None)

    def _breach(self) -> Offer | None:
        if not (self.page and self._refusal):
            return None
        user = self.link.desk.user
        return but_it_has(self.offer.procedure, self.job, user, self.page, self._refusal)

    def _instructions(self) -> list[Check]:
        return [each for each in self.form.checks if not (each.question or each.automatic)]

    def _submit_key(self) -> str:
        """An authority has a key of its own, which no habit from other pages can press."""
        return ISSUE_KEY if self.page and lets_a_train_move(self.page) else RECORD_KEY

    def _turn_page(self, *, stay: bool = False) -> None:
        self._pressed = self._by_button = False
        self._news = ""
        self._clear_catch()
        self.form.start_page()
        self.body.verticalScrollBar().setValue(0)
        with laid_out_once(*self.layouts):
            self._refresh(stay=stay)
        if self.page:
            self._move_on()
            if self.page.for_typing:
                self.form.tab_stops[0].setFocus()

    def _refresh(self, *, stay: bool = False) -> None:
        """With `stay`, a procedure that has just ended leaves its form on view."""
        self.job = altered(self.job, situation=self.link.situation, when=self._when())
        pages = list(self.offer.procedure.pages(self.job))
        ahead = [page for page in pages if not is_done(self.job, page)]
        self.notice.say()
        if not ahead or self._ended_elsewhere():
            self.page = None
            self._show_the_end() if stay else self.finished.emit()
            return
        page = self._turn_to(ahead[0])
        # Until these are answered, it is not yet known what the page is about.
        open_asks = {ask.key for ask in page.asks if not ask.answered}
        self.context.say(
            Run(f"{self.job.section.plan.title}  ·  {self.offer.procedure.title}", 12, Ink.DIM)
        )
        self.heading.say(Run(page.title, 17, bold=True))
        self.about.say(Run(page.about, 13))
        self.form.display(page, [] if "next" in open_asks else checks_on(self.job.section, page))
        self.outline.say(*sidelines.outline(self.job, pages))
        self._look_ahead(page, decided="next" not in open_asks)
        self._show_buttons()
        self.order_tabs()
        if not open_asks & {"train", "next"}:
            self.page_shown.emit(page.action)

    def _when(self) -> datetime | None:
        if self.idle:
            return None  # The call has yet to come.
        now = self.link.desk.clock()
        try:
            return time_typed(self.job[EARLIER], self.job.situation.times, now) or now
        except ValueError:
            return None

    def _ended_elsewhere(self) -> bool:
        kept = self.offer.procedure.ends_with and self.job.pages_done
        return bool(kept) and not underway(self.job.situation, self.offer)

    def _turn_to(self, page: Page) -> Page:
        label = "When it happened, if not just now (HH:MM)"
        # A train that was picked from the board is named in the heading, and needs no box.
        picked = self.offer.answers.get("train") in self.job.situation.state.trains
        asks = (
            ask._replace(tucked_away=True) if picked and ask.key == "train" else ask
            for ask in page.asks
        )
        page = page._replace(asks=[*asks, self.job.text(EARLIER, label, tucked_away=True)])
        if forbidden(self.job.situation, self.link.desk.user, page.action):
            page = page._replace(say="")  # Words spoken to a driver cannot be refused afterwards.
        # What was heard of one train is not true of another.
        if self.page and train_of(self.page.action) != train_of(page.action):
            self.form.forget_replies()
        self.page = page
        return page

    def _look_ahead(self, page: Page, *, decided: bool) -> None:
        """Say now what would be refused or issued, and not after every question has been put."""
        desk = self.link.desk
        rehearsed = self.offer.procedure.remaining(altered(self.job, rehearsal=True))
        action = rehearsed[0].action if rehearsed else page.action
        refusal = desk.would_refuse(action)
        not_yet = f"Not yet. {explain(refusal, self.job.section.book)}" if refusal else ""
        self._show_refusal(refusal)
        ready = puts_right(page) and not refusal and all(ask.answered for ask in page.asks)
        self.afterwards.consult(self.link, page.action if ready else None)
        letters = will_not_print(*(ask.value for ask in page.asks))
        self.warning.say(*(Run(each) for each in (self._news, page.warning, letters, not_yet)))
        drafts = desk.would_issue(action) if decided and not refusal else ()
        self._consequence = (
            consequence(self.job.section, page, drafts) if decided else page.button or "Authorise"
        )
        self._show_paper(drafts)
        orders = (each.action for each in rehearsed[:_PAGES_ADVISED_ON])
        order = next((each for each in orders if isinstance(each, Authorise)), None)
        self.form.advice.consult(self.link.adviser, order, decided=decided and order is action)

    def _show_paper(self, drafts: tuple[Form, ...]) -> None:
        issued = self.issued.forms if self.issued and not drafts else ()
        self.paper.say(*sidelines.paper(drafts or issued, issued=not drafts))
        for option in self.giving.values():
            option.setVisible(bool(issued))

    def _show_the_end(self) -> None:
        self.heading.say(Run("Issued, and in the record", 17, bold=True))
        self.form.display(Page("", "", TakeStep("", section="")), [])
        self.form.advice.forget()
        for each in (self.about, self.warning, self.wanted, self.outline):
            each.say()
        for link in (self.more, self.not_done, self.abandon, self.anyway):
            link.hide()
        self.confirm.display("Close", "Esc", Ink.TEXT)
        self._show_paper(())
        self.setFocus()

    def _records_itself(self) -> bool:
        assert self.page
        asked = self.form.questions or any(ask.heard and ask.needed for ask in self.page.asks)
        return (
            bool(asked)
            and is_plain_report(self.page)
            and not (self.form.unfolded or self._by_button or self.warning.runs)
        )

    def _show_buttons(self) -> None:
        if self.page is None:
            return
        ready = not self.form.wanted
        fill = Ink.AUTHORISED if lets_a_train_move(self.page) else Ink.TEXT
        self.confirm.display(self._consequence, self._submit_key(), fill if ready else None)
        self.confirm.setVisible(ready or not self._records_itself())
        self.more.setVisible(not self.form.unfolded)
        self.not_done.setVisible(bool(self._instructions()))
        self.abandon.setVisible(underway(self.job.situation, self.offer) is not None)
        self._show_what_is_wanted()

    def _show_what_is_wanted(self) -> None:
        if self._pressed and self.form.wanted:
            self.wanted.say(Run(self.form.wanted, 13, Ink.SPECIAL_TEXT))
        else:
            by_answer = "The last right answer records this page." * self.confirm.isHidden()
            self.wanted.say(Run(by_answer, 13, Ink.DIM))

    def _move_on(self) -> None:
        """The keyboard rests on the page itself, where a stray key can answer nothing."""
        box = self.form.empty_box
        (box or self).setFocus()
        self.bring_into_view(box or self.form.in_hand or self.confirm)
