"""Pages for handling tokens and signals. Every book's procedures use them."""

from collections.abc import Iterator

from desktop.railway.tokens import NO_TOKEN, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules.state import Whereabouts
from desktop.rules.words import capitalised, form_name
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.procedure import Ask, Instead, Job, Page, procedure


def withdrawal_page(job: Job, end: str, train: str = "") -> Page:
    section = job.section
    place = section.layout.end(end).place
    crew = job.situation.state.last_known(train)
    role, name, number = (
        ("Crew member", crew.driver, crew.phone)
        if train
        else (section.words.worker, *job.situation.contact_at(end, place))
    )
    who, phone = (
        job.text(f"worker:{end}", role, name),
        job.text(f"worker-phone:{end}", "Phone", number),
    )
    action = act.Withdraw(end, train=train, section=job.section_id, by=who.value, phone=phone.value)
    key = f"withdraw:{end}"
    done = job.did(key) or not section.half_in_lock(end)
    return Page(
        key, f"Take out {section.token_name(half_of(end))}", action, [who, phone], done=done
    )


def replacement_page(job: Job, end: str) -> Page:
    title = f"Put back {job.section.token_name(half_of(end))}"
    action = act.Replace(end, section=job.section_id)
    return Page(f"replace:{end}", title, action, done=job.section.half_in_lock(end))


def testing_pages(job: Job, end: str) -> Iterator[Page]:
    section = job.section
    if end in section.current.failed_signals:
        yield repair_page(job, end)._replace(done=False)
    done = section.half_in_lock(end) and end not in section.current.untested
    action = act.TestSignals(end, section=job.section_id)
    failed = Instead("signals-work", "The signal has failed", "fail_signal", {"at": end}, True)
    title = f"Test the signals at {section.name(end)}"
    yield Page(f"test:{end}", title, action, done=done, instead=[failed])


def repair_page(job: Job, end: str) -> Page:
    who = job.text(f"technician:{end}", "Reported repaired by")
    signal = job.section.layout.end(end).signal
    question = questions.either(
        f"What is the state of signal {signal}?",
        "Repaired, and handed back",
        "Still being worked on",
        "It stays failed.",
    )
    handed_back = Check(
        "Signal technician", f"Has repaired signal {signal}, and handed it back."
    ).asking(question)
    action = act.RepairSignal(end, section=job.section_id, by=who.value)
    return Page(f"repair:{end}", f"Signal {signal} repaired", action, [who], [handed_back])


def sending_page(job: Job, item: TokenId, to: str, approved_by: str = "") -> Page:
    section = job.section
    who = job.text("courier", "Taken by")
    phone = job.text("courier-phone", "Phone")
    left = _where_to_leave(job, "leave-sent")
    action = act.Send(
        item, to, approved_by, left.value, section=job.section_id, by=who.value, phone=phone.value
    )
    title = f"Send {section.token_name(item)} to {section.name(to)} by road"
    return Page("send", title, action, [who, phone, left], button="Record as sent")


def receipt_page(job: Job, item: TokenId) -> Page:
    title = f"{capitalised(job.section.token_name(item))} received"
    return Page(
        "receive", title, act.Receive(item, section=job.section_id), button="Record as received"
    )


def road_pages(job: Job, item: TokenId, to: str, approved_by: str = "") -> Iterator[Page]:
    token = job.section.token(item)
    there = bool(token and token.place == to and token.whereabouts is not Whereabouts.ON_ROAD)
    sent = there or job.section.token_is(item, Whereabouts.ON_ROAD)
    yield sending_page(job, item, to, approved_by)._replace(done=sent)
    yield receipt_page(job, item)._replace(done=there)


def means_of(job: Job, item: TokenId) -> str:
    """How a token is travelling if it has set out; otherwise, how it was meant to."""
    token = job.section.token(item)
    if token and token.train:
        return "rail"
    return "road" if token and token.bound_for else job["means"] or "rail"


def joining_page(job: Job, at: str) -> Page:
    begun = "two-way working" if job.section.current.introduction else job.section.words.working
    title = f"Join the halves at {job.section.name(at)}"
    left = _where_to_leave(job, "leave-joined")
    action = act.Join(at, left.value, section=job.section_id)
    return Page("join", title, action, [left], button=f"{title}: this begins {begun}")


def _where_to_leave(job: Job, key: str) -> Ask:
    """Where no signaller keeps it, the next crew must be told where to find it."""
    return job.text(
        key, "Where it is to be left", tucked_away=not job.section.book.keys_left_unattended
    )


def separation_page(job: Job, at: str) -> Page:
    section = job.section
    ended = "two-way working" if section.current.introduction else section.words.working
    failed = [
        f"{section.layout.end(end).signal} is still failed"
        for end in sorted(section.current.failed_signals)
    ]
    follows = ", and ".join([f"this ends {ended}", *failed])
    title = f"Separate the {section.words.staff} at {section.name(at)}: {follows}"
    withdrawn = [
        Check(
            job.section.words.controller,
            f"Tell crews that {form_name(notice)} is cancelled.",
        )
        for notice in job.situation.state.notices.get(job.section_id, ())
    ]
    return Page(
        "separate", title, act.Separate(at, section=job.section_id), checks=withdrawn, button=title
    )


@procedure("Take out a half")
def withdraw_half(job: Job) -> Iterator[Page]:
    yield withdrawal_page(job, job["at"], job["train"])._replace(done=None)


@procedure("Put back a half")
def replace_half(job: Job) -> Iterator[Page]:
    page = replacement_page(job, job["at"])
    # Naming the half lets the rules refuse one that is dropped on the wrong lock.
    action = act.Replace(job["at"], job.token(), section=job.section_id)
    yield page._replace(action=action, done=None)


@procedure("Test signals")
def test_signals(job: Job) -> Iterator[Page]:
    *_, page = testing_pages(job, job["at"])
    yield page._replace(done=None)


@procedure("Signal repaired")
def repair_signal(job: Job) -> Iterator[Page]:
    yield repair_page(job, job["at"])


@procedure("Send a token by road")
def send(job: Job) -> Iterator[Page]:
    yield sending_page(job, job.token(), job["to"])


@procedure("Receive a token")
def receive(job: Job) -> Iterator[Page]:
    yield receipt_page(job, job.token())


@procedure("Join the halves")
def join(job: Job) -> Iterator[Page]:
    yield joining_page(job, job["at"])


@procedure("Separate the halves")
def separate(job: Job) -> Iterator[Page]:
    yield separation_page(job, job["at"])


def away_from_home(job: Job) -> TokenId:
    """A half that has still to get back to its own end, if there is one."""
    halves = (token for token in job.section.current.tokens if home_of(token.item))
    return next((t.item for t in halves if t.bound_for or t.place != home_of(t.item)), NO_TOKEN)
