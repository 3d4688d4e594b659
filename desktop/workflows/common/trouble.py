"""Procedures for failed signals, lost tokens and work on track, the same in every book."""

from collections.abc import Iterator

from desktop.desk.wording.status import on_duty
from desktop.railway.tokens import home_of
from desktop.rules import actions as act
from desktop.rules.state import Duty
from desktop.rules.words import capitalised
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.improbable import too_fast
from desktop.workflows.common.warnings import warning_pages
from desktop.workflows.procedure import YES_OR_NO, Job, Page, procedure, where_along


@procedure("Signal failure")
def fail_signal(job: Job) -> Iterator[Page]:
    title = f"Signal {job.section.layout.end(job['at']).signal} has failed"
    yield Page("fail-signal", title, act.FailSignal(job["at"], section=job.section_id))


@procedure("Lost or damaged token", ends_with=(act.Find,))
def lose(job: Job) -> Iterator[Page]:
    section, item = job.section, job.token()
    fate, manager = "damaged" if job.flag("damaged") else "lost", section.words.manager
    action = act.Lose(item, job.flag("damaged"), section=job.section_id)
    yield Page("lose", f"{capitalised(section.token_name(item))} is {fate}", action)
    who = job.text("manager", capitalised(manager), needed=True)
    told = Check(
        section.words.controller,
        f"Tell the {manager} that {section.token_name(item)} is {fate}, "
        "and ask how trains will run.",
        section.book.clauses.token_lost,
    )
    entered = f"{manager} ({who.value}) advised that {section.token_name(item)} is {fate}"
    yield job.step("advise", f"Advise the {manager}", [told], [who], entered)


@procedure("Token found or renewed")
def find(job: Job) -> Iterator[Page]:
    section, item = job.section, job.token()
    at = job.place("at", "Where is it now?", section.layout.stops)
    renewed = job.choice("renewed", "Is it a new one, in place of the original?", YES_OR_NO)
    action = act.Find(
        item, at.value or section.layout.ends[0], renewed.value == "yes", section=job.section_id
    )
    told = Check(
        section.words.controller,
        f"Tell the {section.words.manager}.",
        section.book.clauses.token_found,
    )
    reconnected = Check(
        "Signals Maintenance Representative", "Put the key’s contact back in the circuit."
    )
    title = f"{capitalised(section.token_name(item))} is in hand again"
    checks = [told, reconnected] if home_of(item) in section.current.cut_out else [told]
    yield Page("find", title, action, [at, renewed], checks)


@procedure("Original token found")
def retire(job: Job) -> Iterator[Page]:
    section, words = job.section, job.section.words
    kept = Check(
        words.controller,
        f"Have the original locked away from the line, and tell the {words.manager}.",
        section.book.clauses.token_found,
    )
    title = f"The original of {section.token_name(job.token())} has turned up"
    yield Page("retire", title, act.Retire(job.token(), section=job.section_id), checks=[kept])


@procedure("Take a possession")
def take_possession(job: Job) -> Iterator[Page]:
    holder = job.text("holder", "Held by", needed=True)
    phone = job.text("phone", "Phone")
    reached = holder.value if phone.value else ""
    action = act.TakePossession(holder.value, section=job.section_id, by=reached, phone=phone.value)
    agreed = Check(
        job.section.words.controller,
        f"Agree the limits, {job.section.layout.title}, with the holder.",
    )
    surrendered = [
        Check("Driver", f"Give up {job.section.token_name(item)}.", name="tokens-surrendered")
        for item, holder in job.situation.notes(job.section_id).holders.items()
        if holder.train
    ]
    title = "Hand the section over for work on track"
    yield Page(
        "take", title, action, [holder, phone], [*surrendered, agreed], button="Grant possession"
    )


@procedure("Give up a possession")
def give_up_possession(job: Job) -> Iterator[Page]:
    question = questions.either(
        "What is left on the track, and is it fit?",
        "Nobody and nothing, and it is fit",
        "People or equipment, or it is not fit",
        "The possession must stay until it is.",
    )
    fit = Check(
        "Possession holder", "Workers and equipment are clear, and the track is fit for traffic."
    ).asking(question)
    action = act.GiveUpPossession(section=job.section_id)
    yield Page("give-up", "The work is finished", action, checks=[fit])


@procedure("Add a worksite")
def add_worksite(job: Job) -> Iterator[Page]:
    section = job.section
    name = job.text("name", "Name", needed=True)
    km = job.figure("km", where_along(section), "distance")
    speed = job.figure("speed", f"Speed, {section.layout.measure.speed_unit}", "speed")
    who = job.text("handsignaller", "Handsignaller")
    action = act.AddWorksite(
        km.number or 0, speed.number or 0, name.value, who.value, section=job.section_id
    )
    asks = [name, who, km, speed]
    button = f"Add the worksite at {section.distance(action.km)}" if km.answered else ""
    warning = f"{too_fast(section, action.speed)} {_outdates(job)}".strip()
    yield Page("add", "A new worksite", action, asks, warning=warning, button=button)
    yield from warning_pages(job)


@procedure("Remove a worksite")
def remove_worksite(job: Job) -> Iterator[Page]:
    action = act.RemoveWorksite(job["name"], section=job.section_id)
    yield Page("remove", f"Worksite {job['name']} is finished", action, warning=_outdates(job))


@procedure("Relief")
def relieve(job: Job) -> Iterator[Page]:
    duty, site = Duty(job["duty"]), job["site"]
    name, phone = job.text("name", "Relieved by", needed=True), job.text("phone", "Phone")
    action = act.Relieve(duty, name.value, site, section=job.section_id, phone=phone.value)
    briefed = Check("Whoever is relieved", "Tell the relief how everything stands, and hand over.")
    title = f"Relieve {on_duty(job.section, duty, site)}"
    yield Page("relieve", title, action, [name, phone], [briefed], button="Record the relief")


def _outdates(job: Job) -> str:
    unused = [each.train for each in job.section.current.movements if not each.departed]
    return (
        f"The authority for {unused[0]} will have to be cancelled and issued again."
        if unused
        else ""
    )
