"""Working by pilot, in the books that have it."""

from collections.abc import Iterator

from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules.view import SectionView
from desktop.rules.words import listed
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.procedure import Job, Offering, Page, procedure
from desktop.workflows.rank import Rank


@procedure("Appoint a pilot")
def appoint_pilot(job: Job) -> Iterator[Page]:
    who = job.text("name", "Pilot", needed=True)
    told = _telling(
        job.section, "Tell both ends that the pilot now takes the place of every token."
    )
    action = act.AppointPilot(who.value, section=job.section_id)
    yield Page("appoint", "Begin working by pilot", action, [who], [told])


@procedure("Withdraw the pilot")
def withdraw_pilot(job: Job) -> Iterator[Page]:
    section = job.section
    told = _telling(section, f"Tell the pilot and both ends that {section.words.working} resumes.")
    held = {token.place for token in section.current.tokens if token.item == STAFF}
    left = [t for end in section.layout.ends if end not in held for t in section.standing_at(end)]
    warning = f"This strands {listed(left)}, with the staff at the other end." if left else ""
    action = act.WithdrawPilot(section=job.section_id)
    yield Page("withdraw", "End working by pilot", action, checks=[told], warning=warning)


def spoken_to(section: SectionView) -> Check:
    pilot = section.current.pilot or "the pilot"
    question = questions.either(
        "Who has told you to go?",
        f"{pilot}, in person",
        "Someone else, or it was passed on",
        "Only the pilot’s own word is an authority.",
    )
    text = f"Has spoken to {pilot} in person, or has {pilot} aboard."
    return Check(section.words.driver, text, section.book.clauses.pilot).asking(question)


def offer(menu: Offering) -> None:
    if menu.section.current.pilot:
        menu.add(withdraw_pilot.title, withdraw_pilot, Rank.WIND_UP)
    else:
        menu.add(
            appoint_pilot.title, appoint_pilot, Rank.RESCUE if menu.section.lost else Rank.SELDOM
        )


def _telling(section: SectionView, text: str) -> Check:
    return Check(section.words.controller, text, section.book.clauses.pilot)
