"""Procedures for a train on the board: putting it there, its crew, and restraining it."""

from collections.abc import Iterator

from desktop.desk.wording.phonetic import calling
from desktop.rules import actions as act
from desktop.rules.state import Train
from desktop.rules.view import SectionView
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.movements import crew_asks, giving_up_tokens, train_ask
from desktop.workflows.common.warnings import behind_asks, news_for
from desktop.workflows.procedure import Job, Page, procedure


@procedure("Put a train on the board")
def place_train(job: Job) -> Iterator[Page]:
    section, train = job.section, train_ask(job)
    stops = dict.fromkeys(filter(None, (*section.layout.stops, job["at"])))
    at = job.place("at", "Standing at, or closely approaching", stops)
    driver, phone = crew_asks(job, train.value)
    place = at.value or section.layout.ends[0]
    action = act.TrainAt(
        train.value, place, driver.value, section=job.section_id, phone=phone.value
    )
    button = "" if at.value else "Put it on the board"
    page = Page("train-at", "Where the train is", action, [train, driver, phone, at], button=button)
    was = job.situation.state.trains.get(train.value, Train("")).at
    yield (
        _moving(section, page, train.value, was, place)
        if was and at.value not in ("", was)
        else page
    )


def _moving(section: SectionView, page: Page, train: str, was: str, to: str) -> Page:
    """The number of a train that stands somewhere else is more often a slip than a move."""
    here, there = section.name(to), section.name(was)
    question = questions.either(
        f"{train}, where are you?",
        f"At {here}",
        f"At {there}",
        f"Another train is at {here}. Ask for its number.",
    )
    return page._replace(
        checks=[
            Check(section.words.driver, f"{train} is at {here}, and not at {there}.").asking(
                question
            )
        ],
        warning=f"{train} is on the board already, standing at {there}.",
        button=f"Move {train} from {there} to {here}",
    )


@procedure("Driver and phone")
def name_crew(job: Job) -> Iterator[Page]:
    driver, phone = crew_asks(job, job["train"])
    action = act.NameCrew(job["train"], driver.value, section=job.section_id, phone=phone.value)
    title = f"Who is driving {job['train']}?"
    yield Page("crew", title, action, [driver, phone], button="Save", for_typing=True)


@procedure("Take a train off the board")
def remove_train(job: Job) -> Iterator[Page]:
    action = act.TrainGone(job["train"], section=job.section_id)
    tokens = giving_up_tokens(job, job["train"])
    title = f"{job['train']} has left the territory, or is stabled"
    yield Page("train-gone", title, action, checks=tokens)


def restraint_page(job: Job, train: str, reason: str = "") -> Page:
    why = job.text(f"reason:{train}", "Reason", reason, needed=True)
    where = job.section.name(job.situation.state.surely_at(train))
    hold = f"Do not depart from {where}" if where else "Stop now, and do not move"
    say = (
        f"{calling(train)}, this is a Restraint Authority.\n{hold}, "
        "whatever signal or authority you have.\nRead that back."
    )
    action = act.Restrain(train, why.value, section=job.section_id)
    return Page(
        f"restrain:{train}", f"Restrain {train}", action, [why], say=say, button="Issue restraint"
    )


@procedure("Restraint Authority")
def restrain(job: Job) -> Iterator[Page]:
    yield restraint_page(job, job["train"])


@procedure("Lift a restraint")
def lift_restraint(job: Job) -> Iterator[Page]:
    train, asks = job["train"], behind_asks(job, job["train"])
    behind = any(each.value == "behind" for each in asks)
    news = news_for(job.situation.state, train, on_the_radio=True)
    say = [f"{calling(train)}, your Restraint Authority is lifted.", *news, "Read that back."]
    yield Page(
        "lift",
        f"Lift the restraint on {train}",
        act.LiftRestraint(train, behind, section=job.section_id),
        asks,
        say="\n".join(say) if behind or not asks else "",
        button="Lift restraint",
    )
