"""One call in progress: a procedure's answers, catches and waiting. The wizard only shows it."""

from collections.abc import Callable
from dataclasses import replace as altered
from datetime import datetime
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import ProcedureAdvanced, ProcedureEnded, Step, Underway
from desktop.desk.clock import time_typed
from desktop.desk.desk import Actor, Outcome
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules.events import Event
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormRef
from desktop.workflows.checks import Check, Reply
from desktop.workflows.consequence import is_plain_report, puts_right
from desktop.workflows.offers import but_it_has, job_for, offer_instead, underway
from desktop.workflows.page_in_hand import EARLIER, PageInHand
from desktop.workflows.procedure import Offer, Page, is_done
from desktop.workflows.rank import Rank

_REPORTED_AFTERWARDS = (act.Arrive, act.ReportDeparture, act.ReportUnauthorised)


class Entering(NamedTuple):
    """What a call wants put in the record."""

    action: act.Action
    steps: tuple[Step, ...]
    progress: tuple[Event, ...] = ()
    happened: datetime | None = None
    finishes: tuple[Page, dict[str, str]] | None = None
    """The page that it completes, with its answers. A catch completes none."""

    def make(self, actor: Actor) -> Outcome:
        return actor.act(self.action, self.steps, self.progress, self.happened)


class Call:
    """Whichever method gives an `Entering`, the call is `busy` until it hears how that went."""

    def __init__(
        self, situation: Situation, offer: Offer, seated: Callable[[], Actor], *, idle: bool = False
    ) -> None:
        self.offer, self.job, self._seated = offer, job_for(situation, offer), seated
        self.idle = idle
        """It waits for a call that has not come, and nothing has been put into it."""
        self.only_showing = False
        """It is being filled in for a demonstration, and records nothing."""
        self.busy = False
        self.last_done: act.Action | None = None
        self.issued: Outcome | None = None
        self.pages: list[Page] = []
        self.in_hand: PageInHand | None = None
        """Nothing once the procedure is over, or the call has been closed."""
        self._turn_page()

    @property
    def page(self) -> Page | None:
        return self.in_hand.page if self.in_hand else None

    @property
    def train(self) -> str:
        return act.train_of(self.page.action) if self.page else self.job["train"]

    @property
    def forms_in_force(self) -> tuple[FormRef, ...]:
        """Those of its train's authority, whichever call issued them."""
        movement = self.job.section.movement(self.train)
        return movement.forms if movement else ()

    @property
    def other_ways(self) -> tuple[Offer, ...]:
        """What may be meant instead, until a page has been recorded."""
        return () if self.last_done else self.offer.others

    @property
    def underway(self) -> Underway | None:
        return underway(self.job.situation, self.offer)

    @property
    def records_itself(self) -> bool:
        """Its last right answer is enough."""
        held = self.in_hand
        if held is None or held.unfolded or held.failure or held.warnings:
            return False
        asked = held.questions or any(ask.heard and ask.needed for ask in held.page.asks)
        return bool(asked) and is_plain_report(held.page)

    @property
    def breach(self) -> Offer | None:
        """The way to enter a page that is refused, if it has been done."""
        held = self.in_hand
        why = held and (held.failure if isinstance(held.failure, Refusal) else held.refusal)
        if not (held and why):
            return None
        return but_it_has(self.offer.procedure, self.job, self._seated().name, held.page, why)

    def gives_way_to(self, step: Offer) -> bool:
        """It only guessed another way, or its page is refused and something is more urgent."""
        if self.idle and step.section != self.offer.section:
            return True
        lapsed = bool(self.in_hand and self.in_hand.refusal) and not self.busy
        return lapsed and step.rank <= Rank.DANGER and step.procedure is not self.offer.procedure

    # What the controller does

    def answer(self, key: str, value: str) -> Entering | None:
        self.idle = False
        self.job = altered(self.job, answers={**self.job.answers, key: value})
        self._refresh()
        heard = any(ask.key == key and ask.heard for ask in self.page.asks) if self.page else False
        return self._if_complete() if heard else None

    def hear(self, index: int, reply: Reply) -> Entering | None:
        """Picking an answer to a question that has been answered opens it again."""
        held, self.idle = self.in_hand, False
        assert held
        held.caught = held.true_instead = None
        if held.is_answered(index):
            del held.replies[index]
            return None
        held.replies[index] = reply
        if reply.means:
            return self.catch(held.questions[index], reply)
        if isinstance(held.page.action, (act.Arrive, act.Pass)):
            self._refresh()  # Whether the run was too quick depends on the time.
        return self._if_complete()

    def catch(self, check: Check, reply: Reply) -> Entering | None:
        """What was heard goes in the record, nothing changes on the line, and the page stays."""
        held = self.in_hand
        assert held
        denied = reply.denies or check.name or check.text
        held.caught = check, reply
        held.true_instead = offer_instead(self.offer.section, held.page, reply, denied)
        if self.busy or self.only_showing or self._seated().would_refuse(held.page.action):
            return None
        self.busy = True
        return Entering(replace(held.page.action, unconfirmed=(denied,)), (check.answered(reply),))

    def unfold(self) -> None:
        """It does not fold again: what goes on an authority must stay in sight."""
        assert self.in_hand
        self.idle, self.in_hand.unfolded = False, True

    def submit(self) -> Entering | None:
        held = self.in_hand
        if held is None or self.busy or self.only_showing:
            return None
        self.idle, held.pressed = False, True
        if held.wanted:
            return None
        try:
            happened = self._typed_time()
        except ValueError as error:
            held.failure, held.complaining = error, True
            return None
        answers = {**self.job.answers, **{ask.key: ask.value for ask in held.page.asks}}
        del answers[EARLIER]  # It is this page's alone.
        self.busy = True
        progress = self._progress(held.page, answers)
        return Entering(held.page.action, held.steps(), progress, happened, (held.page, answers))

    def close(self) -> None:
        self.idle, self.in_hand = False, None

    def drop(self) -> None:
        """Close it, with nothing to follow on from it."""
        self.last_done = None
        self.close()

    # What the record says

    def entered(self, entering: Entering, outcome: Outcome, now: Situation) -> Entering | None:
        self.busy = False
        if self.in_hand is None:  # It has been closed meanwhile.
            return None
        if entering.finishes is None:
            self.follow(now)
            # The right answer may have come while the wrong one was being recorded.
            return self._if_complete()
        if outcome.refusal:
            self.failed(outcome.refusal, now)
            return None
        page, answers = entering.finishes
        done = (*self.job.pages_done, page.key)
        self.job = altered(self.job, situation=now, answers=answers, pages_done=done)
        self.last_done, self.issued = page.action, outcome if outcome.forms else self.issued
        self._turn_page()
        return None

    def failed(self, error: Exception, now: Situation) -> None:
        """The answers stand, and the button is there to try again with."""
        self.busy, self.job = False, altered(self.job, situation=now)
        if self.in_hand:
            self._refresh()
        if self.in_hand:
            self.in_hand.failure, self.in_hand.complaining = error, True

    def follow(self, now: Situation) -> bool:
        """Take in an entry from elsewhere. False if that changes nothing on the page."""
        held, was = self.in_hand, self.job.situation
        if held is None or self.busy:
            return False
        left = self.train in was.state.trains and self.train not in now.state.trains
        here = self.offer.section
        relaid = (here in was.network.sections) != (here in now.network.sections)
        if left or relaid or not now.network.layout(here):
            self.drop()
            return True
        self.job = altered(self.job, situation=now)
        if self._bearing(now) == self._bearing(was):
            # Another section may have taken the form's number, or built on an entry.
            delivered = now.notes(here).undelivered != was.notes(here).undelivered
            if not (held.drafts or puts_right(held.page) or delivered):
                return False
        elif self.idle:
            self.drop()
            return True
        else:
            self._start_page_again(held)
        self._refresh()
        return True

    def _bearing(self, situation: Situation) -> object:
        """All of a situation that bears on this call's answers."""
        section = situation.view(self.offer.section)
        held = situation.ledger.charge.get(section.layout.line)
        return section.current, underway(situation, self.offer), held and held.person

    def _start_page_again(self, held: PageInHand) -> None:
        if begun := self.underway:
            answers = {**self.job.answers, **begun.answers}
            self.job = altered(self.job, answers=answers, pages_done=begun.pages_done)
        heard = {ask.key for ask in held.page.asks if ask.heard}
        kept = {key: value for key, value in self.job.answers.items() if key not in heard}
        self.job, self.last_done = altered(self.job, answers={**self.offer.answers, **kept}), None
        entry = self.job.situation.entry
        held.forget_replies()
        held.news = (
            f"This section has changed, so put the questions afresh.\n{entry.author}: {entry.text}"
        )

    # Pages

    def _turn_page(self) -> None:
        self.in_hand = None
        self._refresh()

    def _refresh(self) -> None:
        self.job = altered(self.job, when=self._when())
        self.pages = list(self.offer.procedure.pages(self.job))
        ahead = [page for page in self.pages if not is_done(self.job, page)]
        kept = self.offer.procedure.ends_with and self.job.pages_done
        if not ahead or (kept and not self.underway):  # Another desk may have ended it.
            self.in_hand = None
            return
        page = self._as_it_is_put(ahead[0])
        self.in_hand = self.in_hand or PageInHand(page)
        self.in_hand.update(page, self.job, self.offer.procedure, self._seated())

    def _as_it_is_put(self, page: Page) -> Page:
        # A train that was picked from the board is named in the heading, and needs no box.
        picked = self.offer.answers.get("train") in self.job.situation.state.trains
        asks = (
            ask._replace(tucked_away=True) if picked and ask.key == "train" else ask
            for ask in page.asks
        )
        earlier = self.job.text(
            EARLIER, "When it happened, if not just now (HH:MM)", tucked_away=True
        )
        if self._by_stationmasters and isinstance(page.action, _REPORTED_AFTERWARDS):
            earlier = self.job.text(EARLIER, "Time, if not just now: 10:14, or just 14")
        page = page._replace(asks=[*asks, earlier])
        if forbidden(self.job.situation, self._seated().name, page.action):
            return page._replace(say="")  # Words spoken to a driver cannot be refused afterwards.
        return page

    def _if_complete(self) -> Entering | None:
        complete = self.in_hand and self.records_itself and not self.in_hand.wanted
        return self.submit() if complete else None

    def _typed_time(self) -> datetime | None:
        times, now = self.job.situation.times, self._seated().desk.clock()
        return time_typed(self.job[EARLIER], times, now, minutes_alone=self._by_stationmasters)

    @property
    def _by_stationmasters(self) -> bool:
        """They report afterwards, and give the time as a rule."""
        return self.job.situation.network.line(self.job.section.layout.line).stationmasters

    def _when(self) -> datetime | None:
        try:
            return None if self.idle else self._typed_time() or self._seated().desk.clock()
        except ValueError:
            return None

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
