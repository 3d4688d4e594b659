"""Entering what does not fit: a breach, or news that raises a doubt."""

from collections.abc import Iterator
from dataclasses import replace as altered

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules.attempts import as_done
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.workflows.common.movements import train_ask
from desktop.workflows.procedure import Ask, Job, Offer, Page, Procedure, procedure

BUT_IT_HAS = "But it has been done"
_ONLY_THE_DESK_DOES = (
    act.TakeStep,
    act.NameCrew,
    act.Doubt,
    act.TakeStock,
    act.EntryAction,
    act.Rename,
    act.Warn,
)
_WHAT_FOLLOWS = (
    "Enter this only if it has really happened. It grants nothing and issues no form, "
    "and the section is in doubt until stock is taken."
)


def done_anyway(procedure: Procedure, job: Job, refused: Page, why: Refusal) -> Offer | None:
    """The refused page alone, as a breach (D1). Nothing if no person could have done it."""
    if (
        refused.action.really
        or isinstance(refused.action, _ONLY_THE_DESK_DOES)
        or why.rule == "G12"
    ):
        return None

    def pages(now: Job) -> Iterator[Page]:
        own = procedure.pages(altered(now, pages_done=job.pages_done))
        page = next((each for each in own if each.key == refused.key), refused)
        named = all(ask.answered for ask in page.asks if ask.key == "train")
        yield Page(
            "breach",
            as_done(now.situation.state, page.action) if named else page.title,
            replace(page.action, really=True),
            [_as_a_fact(now.section, each) for each in page.asks],
            warning=_WHAT_FOLLOWS,
            button="Record the breach",
            about=f"The rules refuse it. {why.message}",
        )

    return Offer(BUT_IT_HAS, Procedure("breach", "Breach", pages), job.section_id, job.answers)


def _as_a_fact(section: SectionView, ask: Ask) -> Ask:
    """It is too late to plan which token the train should have."""
    words = section.words
    options = (("following", f"A {words.paper}"), ("opposing", f"The {words.staff}"))
    return ask._replace(label="What was it given?", options=options) if ask.key == "next" else ask


@procedure("Something does not fit")
def doubt(job: Job) -> Iterator[Page]:
    reason = job.text("reason", "What does not fit?", needed=True)
    train = train_ask(altered(job, rehearsal=False))._replace(
        label="The train, if it is about one", needed=False
    )
    action = act.Doubt(reason.value, train.value, section=job.section_id)
    title = f"Put {job.section.layout.title} in doubt"
    yield Page("doubt", title, action, [reason, train], button="Put it in doubt")


@procedure("Token not where it should be")
def token_misplaced(job: Job) -> Iterator[Page]:
    section, item = job.section, job.token()
    reason = (
        f"{capitalised(section.token_name(item))} is reported not to be {section.whereabouts(item)}"
    )
    yield Page("misplaced", reason, act.Doubt(reason, section=job.section_id))


@procedure("Failed train")
def unknown_failure(job: Job) -> Iterator[Page]:
    train = train_ask(job)
    km = job.figure("km", "At what point, if that is known?", "distance", needed=False)
    action = act.Fail(train.value, km=km.number, section=job.section_id, really=True)
    title = "A train that the desk does not have here has failed"
    yield Page("fail", title, action, [train, km], button="Record the failure")


@procedure("Block post abandoned")
def post_abandoned(job: Job) -> Iterator[Page]:
    action = act.RemovePost(job["site"], section=job.section_id, really=True)
    yield Page("abandoned", f"Nobody is at {job.section.name(job['site'])}", action)
