"""The wizard's page for an action, and the answers that lead to it, for a demonstration."""

from collections.abc import Iterator
from dataclasses import replace

import msgspec
from msgspec.structs import astuple

from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules.actions import item_of, origin_of, place_of, train_of
from desktop.rules.attempts import attempt
from desktop.rules.words import capitalised
from desktop.workflows.next_step import next_step
from desktop.workflows.offers import job_for, offers_in
from desktop.workflows.procedure import Ask, Job, Offer, Page, Procedure


def offer_showing(situation: Situation, action: act.Action) -> Offer:
    """The one page of a real procedure, if an offer leads to it; or else just its questions."""
    train = train_of(action)
    on_the_board = train in situation.state.trains
    step = next_step(situation, train, action.section) if on_the_board else None
    for offer in (*filter(None, [step]), *offers_in(situation, action.section)):
        if offer.section == action.section and not offer.bad_news:
            job = job_for(situation, offer, rehearsal=True)
            for page in offer.procedure.remaining(job):
                if _about(page.action) == _about(action):
                    return Offer("", _only(offer.procedure, page), offer.section, job.answers)
    page = Page("shown", capitalised(attempt(situation.state, action)), action)
    return Offer("", Procedure("shown", "Demonstration", lambda _: [page]), action.section, {})


def answer_towards(job: Job, procedure: Procedure, ask: Ask, action: act.Action) -> str:
    """The option that makes the page most like the action."""
    if isinstance(action, act.Arrive) and action.handed_in is None:
        action = msgspec.structs.replace(
            action, handed_in=tuple(job.section.carried_by(action.train))
        )

    def likeness(value: str) -> int:
        (page,) = procedure.pages(replace(job, answers={**job.answers, ask.key: value}))
        pairs = zip(astuple(page.action), astuple(action), strict=False)
        return sum(ours == theirs for ours, theirs in pairs)

    return max((value for value, _ in ask.options), key=likeness)


def _about(action: act.Action) -> object:
    site = "" if isinstance(action, act.TrainAction) else place_of(action) or item_of(action)
    return action.do, train_of(action), origin_of(action), site


def _only(procedure: Procedure, wanted: Page) -> Procedure:
    def pages(job: Job) -> Iterator[Page]:
        yield next((each for each in procedure.pages(job) if each.key == wanted.key), wanted)

    return Procedure("shown", procedure.title, pages)
