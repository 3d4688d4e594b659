"""Procedures for failed signals, lost tokens and reliefs, the same in every book."""

from collections.abc import Iterator

from desktop.desk.wording.status import on_duty
from desktop.railway.tokens import home_of
from desktop.rules import actions as act
from desktop.rules.state import Duty
from desktop.rules.words import capitalised
from desktop.workflows.checks import Check
from desktop.workflows.procedure import YES_OR_NO, Job, Page, procedure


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


@procedure("Relief")
def relieve(job: Job) -> Iterator[Page]:
    duty, site = Duty(job["duty"]), job["site"]
    name, phone = job.text("name", "Relieved by", needed=True), job.text("phone", "Phone")
    action = act.Relieve(duty, name.value, site, section=job.section_id, phone=phone.value)
    briefed = Check("Whoever is relieved", "Tell the relief how everything stands, and hand over.")
    title = f"Relieve {on_duty(job.section, duty, site)}"
    yield Page("relieve", title, action, [name, phone], [briefed], button="Record the relief")
