"""Possessions and worksites."""

from collections.abc import Iterator

from desktop.rules import actions as act
from desktop.rules.common.work_on_track import lone_casualty
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.conditions import extent_asks, limits, outdates, restriction_page
from desktop.workflows.common.improbable import too_fast
from desktop.workflows.common.warnings import warning_pages
from desktop.workflows.procedure import Ask, Job, Page, hh_mm, procedure

_LEFT_BEHIND = (("none", "No new restriction"), ("some", "A speed restriction"))


@procedure("Take a possession")
def take_possession(job: Job) -> Iterator[Page]:
    section, controller = job.section, job.section.words.controller
    holder = job.text("holder", "Held by", needed=True)
    phone, until = job.text("phone", "Phone"), _until(job)
    action = act.TakePossession(
        holder.value,
        hh_mm(until.value),
        section=job.section_id,
        by=holder.value if phone.value else "",
        phone=phone.value,
    )
    checks = [
        Check("Driver", f"Give up {section.token_name(item)}.", name="tokens-surrendered")
        for item, keeper in job.situation.notes(job.section_id).holders.items()
        if keeper.train
    ]
    checks.append(Check(controller, f"Agree the limits, {section.layout.title}, with the holder."))
    if casualty := lone_casualty(section):
        checks.append(_secured(casualty.train))
    lost = (f"{section.token_sentence(each.item)} Tell the holder." for each in section.lost)
    yield Page(
        "take",
        "Hand the section over for work on track",
        action,
        [holder, phone, until],
        checks,
        warning=" ".join(lost),
        button="Grant possession",
    )


def _secured(train: str) -> Check:
    question = questions.either(
        f"People will be working round {train}. What will it do?",
        "It is secured, and will not move until I say",
        "It may move, or may be tried again",
        "It could run into them. Have it secured first.",
    )
    return Check("Driver", f"{train} is secured, and will not move.").asking(question)


@procedure("Give up a possession")
def give_up_possession(job: Job) -> Iterator[Page]:
    """A restriction that is left behind goes on first, so that no train can slip in between."""
    left = job.choice("left", "What restriction is left behind?", _LEFT_BEHIND)._replace(heard=True)
    if left.value == "some" and not job.did("restrict"):
        page = restriction_page(job)
        yield page._replace(asks=[*page.asks, left._replace(heard=False)])
    casualty = lone_casualty(job.section)
    question = questions.either(
        "What is left on the track, and is it fit?",
        f"Nobody, and nothing but {casualty.train}"
        if casualty
        else "Nobody and nothing, and it is fit",
        "People or equipment, or it is not fit",
        "The possession must stay until it is.",
    )
    fit = Check(
        "Possession holder", "Workers and equipment are clear, and the track is fit for traffic."
    ).asking(question)
    said = "" if job.did("restrict") else "No restriction is left behind"
    action = act.GiveUpPossession(section=job.section_id, remarks=said)
    yield Page(
        "give-up", "The work is finished", action, [] if job.did("restrict") else [left], [fit]
    )
    yield from warning_pages(job) if job.did("give-up") else ()


@procedure("Add a worksite")
def add_worksite(job: Job) -> Iterator[Page]:
    section = job.section
    name = job.text("name", "Name", needed=True)
    km, to_km, speed, landmark = extent_asks(job)
    landmark = job.text(landmark.key, landmark.label)
    by, phone, until = job.text("by", "Who is in charge"), job.text("phone", "Phone"), _until(job)
    handsignaller = job.text("handsignaller", "Handsignaller")
    action = act.AddWorksite(
        km.number or 0,
        speed.number or 0,
        name.value,
        handsignaller.value,
        to_km.number,
        landmark.value,
        hh_mm(until.value),
        by=by.value,
        phone=phone.value,
        section=job.section_id,
    )
    yield Page(
        "add",
        "A new worksite",
        action,
        [km, to_km, speed, landmark, name, by, phone, handsignaller, until],
        warning=f"{too_fast(section, action.speed)} {outdates(job)}".strip(),
        button=f"Add the worksite at {section.distance(action.km)}" if km.answered else "",
        about=limits(job),
    )
    yield from warning_pages(job)


@procedure("Remove a worksite")
def remove_worksite(job: Job) -> Iterator[Page]:
    action = act.RemoveWorksite(job["name"], section=job.section_id)
    question = questions.either(
        "Who and what is still on or near the line there?",
        "Nobody and nothing, and it is fit for the usual speed",
        "People, plant or a slow order remain",
        "Then the worksite stays, or a speed restriction takes its place first.",
    )
    clear = Check("Whoever is in charge of it", "Reports the worksite clear.").asking(question)
    title = f"Worksite {job['name']} is finished"
    yield Page("remove", title, action, checks=[clear], warning=outdates(job))


@procedure("More time for the work")
def extend_work(job: Job) -> Iterator[Page]:
    until = _until(job, needed=True)
    stand_in = job.rehearsal and not job["until"].strip()
    action = act.ExtendWork(
        "00:00" if stand_in else hh_mm(until.value), job["name"], section=job.section_id
    )
    work = f"Worksite {job['name']}" if job["name"] else "The possession"
    yield Page("extend", f"{work} needs more time", action, [until], button="Record the new time")


def _until(job: Job, *, needed: bool = False) -> Ask:
    return job.text("until", "Expected to finish (HH:MM)", needed=needed)
