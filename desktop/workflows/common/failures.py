"""Procedures for a train in trouble, and for a line that must be blocked."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.desk.wording.phonetic import calling, spoken
from desktop.desk.wording.read_back import on_the_way
from desktop.rules import actions as act
from desktop.rules.common.briefing import briefing
from desktop.rules.common.guards import blocked_for
from desktop.rules.events import SetBackAuthorised
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.movements import train_ask
from desktop.workflows.common.steps import reading_back
from desktop.workflows.common.warnings import behind_asks, news_for, warning_pages
from desktop.workflows.procedure import Job, Page, procedure, where_along


@procedure("Failed train")
def fail_train(job: Job) -> Iterator[Page]:
    action = act.Fail(job["train"], job.flag("divided"), section=job.section_id)
    yield Page("fail", f"{job['train']} has {'divided' if action.divided else 'failed'}", action)
    yield _location_page(job, needed=False)


@procedure("Where a train stands")
def locate_failure(job: Job) -> Iterator[Page]:
    yield _location_page(job, needed=True)


def _location_page(job: Job, *, needed: bool) -> Page:
    section, name = job.section, job["train"]
    train = section.occupant(name)
    what = f"the front of {name}" if train and train.divided else name
    label = f"{where_along(section)}{'' if needed else ', or blank if not known'}"
    km = job.figure("km", label, "distance", needed=needed)
    title = f"Where does {what} stand?"
    if km.number is None or (train and train.km == km.number):
        said = (
            "is not yet known"
            if km.number is None
            else f"is confirmed as {section.distance(km.number)}"
        )
        page = job.step("where", title, [], [km], f"the position of {name} {said}")
        return page._replace(button=f"Record that its position {said}")
    return Page("where", title, act.Fail(name, km=km.number, section=job.section_id), [km])


@procedure("Moving again")
def resume(job: Job) -> Iterator[Page]:
    section, train = job.section, job["train"]
    movement = section.movement(train)
    # Much may have happened while it stood, so its crew hears afresh what lies ahead.
    say = [capitalised(each) for each in on_the_way(section, movement, spoken)] if movement else []
    say += [each for each in news_for(section.state, train, on_the_radio=True) if each not in say]
    if section.state.last_known(train).restraint:
        say.insert(0, "You are still restrained: do not move until I lift it.")
    question = questions.which_train(section, train, "can move again")
    checks = [
        Check(section.words.driver, f"{train} can go on under its own power.").asking(question)
    ]
    if say:
        checks.append(
            reading_back(section).asking(
                questions.repeated("Read that back.", "All of it, as it was said")
            )
        )
    asks = behind_asks(job, train)
    action = act.Resume(train, any(each.value == "behind" for each in asks), section=job.section_id)
    yield Page("resume", f"{train} can move again", action, asks, checks, say="\n".join(say))


@procedure("Found complete")
def found_complete(job: Job) -> Iterator[Page]:
    name, train = job["train"], job.section.occupant(job["train"])
    arrived = train.rear_of if train and not train.divided else ""
    question = questions.either(
        "What is at the back of the train?",
        "The last vehicle, coupled on, with its marker",
        "Vehicles are missing",
        "The rest is still in the section.",
    )
    whole = Check(
        job.section.words.driver,
        f"Has been to the last vehicle of {arrived or name}, and has every vehicle coupled on.",
        name="complete",
    ).asking(question)
    title = f"{arrived} left nothing behind" if arrived else f"{name} is whole again"
    yield Page("whole", title, act.FoundComplete(name, section=job.section_id), checks=[whole])


@procedure("Set back")
def set_back(job: Job) -> Iterator[Page]:
    section, train = job.section, job["train"]
    why = job.text("reason", "Reason", blocked_for(section) if any(section.current.blocked) else "")
    action = act.SetBack(train, why.value, section=job.section_id)
    page = Page("set-back", f"Tell {train} to set back", action, [why], button="Authorise")
    if not (movement := section.movement(train)):
        yield page
        return
    back, entry = replace(movement, setting_back=True), section.name(movement.origin)
    going_back = section.after([SetBackAuthorised(train)]).state
    held = section.state.last_known(train).restraint
    terms = [
        "Your restraint is lifted for this one move." if held else "",
        f"Set back at caution to {entry}, and report when you are there complete.",
        *map(capitalised, on_the_way(section, back, spoken)),
        *news_for(going_back, train, on_the_radio=True),
    ]
    opening = f"{calling(train)}, this is the {section.words.controller}."
    say = [opening, *dict.fromkeys(filter(None, terms)), "Read that back."]
    posts = [section.name(post.site) for post in briefing(section, back).posts]
    told = Check(
        section.words.controller, f"Tell {listed([entry, *posts])} that {train} is coming back."
    )
    question = questions.repeated("Read that back.", f"{train}, back to {entry}, at caution")
    checks = [*_obstruction_ahead(section, train), told, reading_back(section).asking(question)]
    yield page._replace(say="\n".join(say), checks=checks)


def _obstruction_ahead(section: SectionView, train: str) -> list[Check]:
    question = questions.either(
        "Where is the line blocked?",
        f"Ahead of {train}",
        f"Behind {train}",
        "It would be setting back into the danger. Keep it where it is.",
    )
    ahead = Check(
        section.words.controller, f"The obstruction is ahead of {train}.", name="danger-ahead"
    )
    return [ahead.asking(question)] if section.current.obstructed else []


@procedure("Train without authority")
def report_unauthorised(job: Job) -> Iterator[Page]:
    train, beyond = train_ask(job), tuple(job["beyond"].split())
    action = act.ReportUnauthorised(train.value, beyond, section=job.section_id)
    yield Page("stray", "A train is, or may be, in the section without authority", action, [train])


@procedure("Arrival reported in error")
def withdraw_arrival(job: Job) -> Iterator[Page]:
    action = act.WithdrawArrival(job["train"], section=job.section_id)
    yield Page("withdraw-arrival", f"{job['train']} may not have arrived complete", action)


@procedure("Block the line")
def block_line(job: Job) -> Iterator[Page]:
    """The line is blocked first, trains are stopped second, and the reason can wait until last."""
    yield Page("block", "The line is blocked", act.BlockLine(section=job.section_id))
    yield from warning_pages(job)
    why = job.text("reason", "What is wrong, and where?", needed=True)
    action = act.BlockLine(why.value, section=job.section_id)
    yield Page("why", "Why the line is blocked", action, [why])


@procedure("Unblock the line")
def unblock_line(job: Job) -> Iterator[Page]:
    who = job.text("by", "Reported safe by", needed=True)
    question = questions.either(
        "What state is the line in?",
        "Examined, and safe for trains",
        "Still obstructed or unfit",
        "It stays blocked.",
    )
    safe = Check(
        "Whoever examined the line",
        f"Reports it safe for trains. It was blocked for: {blocked_for(job.section)}.",
        name="line-safe",
    ).asking(question)
    action = act.UnblockLine(section=job.section_id, by=who.value)
    yield Page("unblock", "The line is safe again", action, [who], [safe], button="Unblock")
