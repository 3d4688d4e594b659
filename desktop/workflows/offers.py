"""Everything that could be done in a section. Whether it may be done is for `decide` to say."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.body import Underway
from desktop.desk.drafting import foreseen
from desktop.desk.permissions import forbidden
from desktop.desk.situation import Situation
from desktop.rules.actions import (
    Arrive,
    Doubt,
    Restrain,
    Secure,
    TakeStep,
    TellPost,
    Withdraw,
)
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.workflows.books import wizards_of
from desktop.workflows.checks import Check, Reply
from desktop.workflows.common.failures import report_unauthorised
from desktop.workflows.common.section_offers import offer_shared
from desktop.workflows.common.steps import ends_as_authorised, shared_steps
from desktop.workflows.procedure import PROCEDURES, Job, Offer, Offering, Page, Procedure
from desktop.workflows.rank import Rank
from desktop.workflows.wrong.breaches import done_anyway
from desktop.workflows.wrong.offers import offers_for_putting_right, taking_stock

_PREPARATION = (TakeStep, Withdraw, Restrain, Secure, TellPost)


def checks_on(section: SectionView, page: Page) -> list[Check]:
    action = page.action
    if action.really:
        return []  # It has been done, however it was done.
    unusual = isinstance(action, Arrive) and not ends_as_authorised(section, action)
    own = [] if unusual else list(wizards_of(section).steps(section, action))
    asked = any(each.question for each in own)
    return [*page.checks, *own, *shared_steps(section, action, asked=asked)]


def offer_instead(section_id: str, page: Page, reply: Reply, denied: str) -> Offer | None:
    """The entry that may be true, when a reply shows that a page is not."""
    if reply.stray is not None:
        label = f"{reply.stray or 'A train'} is in the section without authority"
        known = {"train": reply.stray} if reply.stray else {}
        return Offer(label, report_unauthorised, section_id, known, bad_news=bool(known))
    for each in page.instead if reply.other_entry else ():
        if each.confirmation == denied:
            procedure = PROCEDURES[each.procedure]
            return Offer(each.label, procedure, section_id, each.answers, bad_news=each.bad_news)
    return None


def underway(situation: Situation, offer: Offer) -> Underway | None:
    begun = situation.notes(offer.section).underway
    return next((each for each in begun if each.procedure == offer.procedure.key), None)


def job_for(situation: Situation, offer: Offer, *, rehearsal: bool = False) -> Job:
    """A procedure that is under way carries on from where the record has it."""
    begun = underway(situation, offer)
    answers = {**offer.answers, **(begun.answers if begun else {})}
    return Job(situation, offer.section, answers, begun.pages_done if begun else (), rehearsal)


class Objection(NamedTuple):
    refusal: Refusal
    anyway: Offer | None = None
    """The way to enter it all the same, if it has been done."""


def objection(situation: Situation, user: str, offer: Offer) -> Refusal | None:
    """Why an offer would be refused, found by rehearsing its first few pages."""
    return found.refusal if (found := objection_to(situation, user, offer)) else None


def objection_to(situation: Situation, user: str, offer: Offer) -> Objection | None:
    if underway(situation, offer) and not offer.bad_news:
        # It can always be opened, if only to see what it waits for, or to abandon it.
        refusal = forbidden(situation, user, TakeStep("", section=offer.section))
        return Objection(refusal) if refusal else None
    job = job_for(situation, offer, rehearsal=True)
    if not (pages := offer.procedure.remaining(job)):
        return Objection(Refusal("G0", "There is nothing left to do."))
    for page in _leading(pages):
        verdict = foreseen(situation, user, page.action)
        if isinstance(verdict, Refusal):
            return Objection(verdict, but_it_has(offer.procedure, job, user, page, verdict))
        situation = replace(situation, state=evolve_all(situation.state, offer.section, verdict))
    return None


def but_it_has(procedure: Procedure, job: Job, user: str, page: Page, why: Refusal) -> Offer | None:
    """Only for somebody who may report bad news."""
    may_not = forbidden(job.situation, user, Doubt(section=job.section_id))
    return None if may_not else done_anyway(procedure, job, page, why)


def _leading(pages: list[Page]) -> Iterator[Page]:
    """Up to the first that is more than preparation. What follows depends on how that goes."""
    for page in pages:
        yield page
        if not (isinstance(page.action, _PREPARATION) or page.key == "divided"):
            return


def next_steps(situation: Situation, user: str, section_id: str) -> Iterator[Offer]:
    """What can be done now, likeliest first. A section in doubt has only one next step."""
    in_doubt = situation.state.section(section_id).doubts
    for offer in [taking_stock(section_id)] if in_doubt else offers_in(situation, section_id):
        if offer.rank < Rank.UNLIKELY and not objection(situation, user, offer):
            yield offer


def offers_in(situation: Situation, section_id: str) -> list[Offer]:
    """Likeliest first, whether or not they would be refused."""
    menu = Offering(situation, section_id)
    wizards = wizards_of(menu.section)
    offer_shared(menu, wizards)
    wizards.offer(menu)
    menu.offers += offers_for_putting_right(situation, section_id)
    begun = {each.procedure: each for each in situation.notes(section_id).underway}
    fresh = [offer for offer in menu.offers if offer.procedure.key not in begun or offer.bad_news]
    resumed = [_resumption(situation, section_id, each) for each in begun.values()]
    return resumed + sorted(fresh, key=lambda offer: offer.rank)


def _resumption(situation: Situation, section_id: str, begun: Underway) -> Offer:
    offer = Offer(
        f"Carry on: {begun.title}", PROCEDURES[begun.procedure], section_id, {}, Rank.CARRY_ON
    )
    pages = offer.procedure.remaining(job_for(situation, offer))
    return offer._replace(label=f"{offer.label}. Next: {pages[0].title}") if pages else offer
