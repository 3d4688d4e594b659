"""The page that a call has reached: what has been heard on it, and what would follow from it."""

from dataclasses import dataclass, field
from dataclasses import replace as altered

from desktop.desk.body import Step
from desktop.desk.desk import Actor
from desktop.desk.drafting import draft_action
from desktop.desk.form import Form
from desktop.rules import actions as act
from desktop.rules.refusal import Refusal
from desktop.workflows.checks import Check, Reply
from desktop.workflows.consequence import consequence
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Ask, Job, Offer, Page, Procedure

EARLIER = "earlier"
"""The key of the time that a page happened at, if that was not just now."""
_PAGES_ADVISED_ON = 3
"""A token may have to be taken out, or a post told, before the page that authorises."""


@dataclass
class PageInHand:
    page: Page
    checks: list[Check] = field(default_factory=list)
    replies: dict[int, Reply] = field(default_factory=dict)
    """By each question's place among `questions`."""
    caught: tuple[Check, Reply] | None = None
    true_instead: Offer | None = None
    news: str = ""
    unfolded: bool = False
    pressed: bool = False
    failure: Exception | None = None
    """Why it was not recorded when that was last tried."""
    complaining: bool = False
    """Nothing has been changed since that failure."""
    # What would follow. It is said now, and not after every question has been put.
    refusal: Refusal | None = None
    drafts: tuple[Form, ...] = ()
    button: str = ""
    order: act.Authorise | None = None
    """The authority that it is, or leads to."""
    order_is_settled: bool = False

    @property
    def questions(self) -> list[Check]:
        return [each for each in self.checks if each.question]

    @property
    def instructions(self) -> list[Check]:
        return [each for each in self.checks if not (each.question or each.automatic)]

    @property
    def unanswered(self) -> list[Ask]:
        return [ask for ask in self.page.asks if not ask.answered]

    @property
    def mistyped(self) -> bool:
        return any(ask.value.strip() and not ask.has_buttons for ask in self.unanswered)

    @property
    def is_decided(self) -> bool:
        """Until it is known which token the train is to have, so is what to ask about it."""
        return all(ask.key != "next" for ask in self.unanswered)

    @property
    def knows_its_subject(self) -> bool:
        return self.is_decided and all(ask.key != "train" for ask in self.unanswered)

    @property
    def warnings(self) -> bool:
        return bool(self.news or self.page.warning or self.refusal)

    @property
    def question(self) -> Ask | int | None:
        """The one that is to be put next: the controller's own choices, then the caller's."""
        choices = [ask for ask in self.unanswered if ask.has_buttons]
        order: list[Ask | int] = [ask for ask in choices if not ask.heard]
        order += (index for index in range(len(self.questions)) if not self.is_answered(index))
        order += (ask for ask in choices if ask.heard)
        return next(iter(order), None)

    @property
    def wanted(self) -> str:
        """What has still to be answered, if anything has."""
        for ask in (each for each in self.unanswered if not each.has_buttons):
            if ask.value.strip():
                example = ask.measure.distance(2.012) if ask.kind == "distance" else "20"
                kind = "number" if ask.kind == "count" else ask.kind
                return f"“{ask.value}” is not a {kind} such as {example}."
            return f"Still to answer: {ask.label}"
        if isinstance(question := self.question, int):
            asked = self.questions[question].question
            assert asked
            return f"Still to answer: {asked.put}"
        return f"Still to answer: {question.label}" if question else ""

    def is_answered(self, index: int) -> bool:
        return index in self.replies and not self.replies[index].means

    def steps(self) -> tuple[Step, ...]:
        heard = {check: self.replies.get(index) for index, check in enumerate(self.questions)}
        steps = tuple(check.answered(heard.get(check)) for check in self.checks)
        warned = Step("Controller", f"Warned: {self.page.warning}", asked=False)
        return (*steps, warned) if self.page.warning else steps

    def forget_replies(self) -> None:
        self.replies, self.caught, self.true_instead = {}, None, None

    def update(self, page: Page, job: Job, procedure: Procedure, actor: Actor) -> None:
        """An answer belongs to the question that was put, about the train that it was put for."""
        was = self.questions, act.train_of(self.page.action)
        self.page, self.complaining = page, False
        self.checks = checks_on(job.section, page) if self.is_decided else []
        if was != (self.questions, act.train_of(page.action)):
            self.forget_replies()
        self._look_ahead(job, procedure, actor)
        if self.refusal and not self.unanswered:
            self.page = page._replace(say="")  # Words spoken to a driver cannot be taken back.

    def _look_ahead(self, job: Job, procedure: Procedure, actor: Actor) -> None:
        rehearsed = procedure.remaining(altered(job, rehearsal=True))
        action = rehearsed[0].action if rehearsed else self.page.action
        self.refusal, self.drafts = actor.would_refuse(action), ()
        if (
            self.is_decided
            and not self.refusal
            and actor.name
            and isinstance(action, act.WITH_FORMS)
        ):
            draft = draft_action(job.situation, actor.name, action, (), (), actor.desk.clock())
            self.drafts = draft.body.forms
        self.button = self.page.button or "Authorise"
        if self.is_decided:
            self.button = consequence(job.section, self.page, self.drafts)
        orders = (each.action for each in rehearsed[:_PAGES_ADVISED_ON])
        self.order = next((each for each in orders if isinstance(each, act.Authorise)), None)
        self.order_is_settled = self.is_decided and self.order is action
