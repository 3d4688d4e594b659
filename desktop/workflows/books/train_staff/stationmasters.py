"""A stationmaster's report of a train that has already left. The whole call is one page."""

from collections.abc import Iterator

from msgspec.structs import replace

from desktop.desk.notes.ticket_books import out_of_sequence
from desktop.desk.wording import conditions
from desktop.desk.wording.local import local_instructions, staff_in_words
from desktop.railway.section import Section
from desktop.rules import actions as act
from desktop.rules.decide import decide
from desktop.rules.naming import known_as
from desktop.rules.refusal import Refusal
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority
from desktop.rules.words import capitalised
from desktop.workflows.books.train_staff.stations import destination_asks
from desktop.workflows.common.movements import train_ask
from desktop.workflows.procedure import Ask, Job, Offering, Page, procedure
from desktop.workflows.rank import Rank

STAFF, NEXT_TICKET, TICKET = "staff", "next-ticket", "ticket"
WRONG_STAFF, NOTHING, ANOTHER_TRAIN = "wrong-staff", "nothing", "another-train"
_GAPS = (
    ("spoiled", "It was spoiled, and is still in the book"),
    ("new-book", "A new book has been begun"),
    ("unknown", "Nobody knows"),
)


@procedure("A train has left")
def report_departure(job: Job) -> Iterator[Page]:
    section, origin = job.section, job["origin"]
    train, took, asks = _what_left(job)
    where_to = destination_asks(job, origin)
    serial, gap, ticket_asks = _ticket(job, took)
    warned = _warning_asks(job) if took != NOTHING else []
    asks = [*where_to, *asks, *ticket_asks, *warned]
    report = act.ReportDeparture(
        train,
        origin,
        Authority.TICKET if took in (TICKET, NEXT_TICKET) else Authority.STAFF,
        "".join(ask.value for ask in where_to),
        marked=next_door.id if (next_door := _next_door(job)) and took == WRONG_STAFF else "",
        warned=all(ask.value == "all" for ask in warned),
        serial=serial,
        section=job.section_id,
    )
    page = Page(
        "left",
        f"{train or 'A train'} has left {section.name(origin)}{_bound_for(job)}",
        replace(report, gap="" if gap == "unknown" else gap),
        asks,
        button="Record the departure",
        about=" ".join(local_instructions(section)),
    )
    yield _if_against_the_rules(job, page, took) if all(a.answered for a in asks) else page


def _bound_for(job: Job) -> str:
    """Nothing where that is asked, as it is if the section has a siding or a closed station."""
    layout, origin = job.section.layout, job["origin"]
    asked = layout.stops[2:] or origin not in layout.ends
    return "" if asked else f" for {job.section.name(layout.other_end(origin))}"


def _what_left(job: Job) -> tuple[str, str, list[Ask]]:
    """The train, and what it took. Both are heard in one breath, and so are one question."""
    known = train_ask(job, job["origin"])
    if known.value and not job["train"]:
        known = known._replace(tucked_away=True)  # Every answer names it.
    first = _took(job, "took", known.value, or_another=True)
    if first.value != ANOTHER_TRAIN:
        return known.value, first.value, [known, first] if known.value else [known]
    typed = known_as(job.situation.state.trains, job["other"].strip())
    typed = typed or (ANY_TRAIN if job.rehearsal else "")
    number = Ask("other", "Its number", typed, "train", needed=True)
    second = _took(job, "other-took", typed, or_another=False)
    return typed, second.value, [known, first, number, *([second] if typed else [])]


def _took(job: Job, key: str, train: str, *, or_another: bool) -> Ask:
    layout, last = (
        job.section.layout,
        job.situation.notes(job.section_id).serials.get(job["origin"]),
    )
    options = [(STAFF, f"{train}, with the staff: {staff_in_words(layout)}")]
    if last is not None:
        options.append((NEXT_TICKET, f"{train}, on ticket no. {last + 1}{_bound_for(job)}"))
    another = "" if last is None else ", with another number"
    options.append((TICKET, f"{train}, on a ticket{_bound_for(job)}{another}"))
    if other := _next_door(job):
        options.append((WRONG_STAFF, f"{train}, with the staff: {staff_in_words(other)}"))
    options.append((NOTHING, f"{train}, with neither staff nor ticket"))
    if or_another:
        options.append((ANOTHER_TRAIN, "Another train"))
    label = "Which train has left, and with what? What does it say on it?"
    return job.choice(key, label, options)._replace(heard=True)


def _next_door(job: Job) -> Section | None:
    """The section whose staff is likeliest to have been taken by mistake."""
    network, ends = job.situation.network, (job["origin"], *job.section.layout.ends)
    near = (each for end in ends for each in network.sections_at[end])
    return next((each for each in near if each.id != job.section_id), None)


def _ticket(job: Job, took: str) -> tuple[int | None, str, list[Ask]]:
    """Its number, and why that is out of sequence if it is."""
    notes, origin = job.situation.notes(job.section_id), job["origin"]
    if took != TICKET:
        return notes.serials[origin] + 1 if took == NEXT_TICKET else None, "", []
    typed = job.text("serial", "The ticket’s number", needed=True)._replace(kind="count")
    serial = None if typed.number is None else int(typed.number)
    if not (odd := out_of_sequence(notes, origin, serial)):
        return serial, "", [typed]
    gap = job.choice("gap", f"{capitalised(odd)}. Why?", _GAPS)
    return serial, gap.value, [typed, gap]


def _warning_asks(job: Job) -> list[Ask]:
    section = job.section
    if not section.current.on_the_line:
        return []
    start, met = section.layout.km_of(job["origin"]), section.on_the_line_from(job["origin"])
    everything = " ".join(conditions.sentence(section, each, start) for each in met)
    options = (("all", everything), ("less", "Less than that, or nothing"))
    return [job.choice("warned", "What did you warn the driver of?", options)._replace(heard=True)]


def _if_against_the_rules(job: Job, page: Page, took: str) -> Page:
    """D1: the train has gone, so the report is taken all the same, and raises the alarm."""
    train = act.train_of(page.action)
    if took == NOTHING:
        astray = act.ReportUnauthorised(train, section=job.section_id)
        warning = f"{train} is then in the section WITHOUT AUTHORITY. Make sure, and record it."
        return page._replace(action=astray, warning=warning, button="Raise the alarm")
    if isinstance(refusal := decide(job.situation.state, page.action), Refusal):
        return page._replace(
            action=replace(page.action, really=True),
            warning=f"It should NOT have gone. {refusal.message} Make sure, and record it.",
            button="Record the breach, and raise the alarm",
        )
    return page


def offer(menu: Offering) -> None:
    section = menu.section
    if not menu.situation.network.line(section.layout.line).stationmasters:
        return
    for origin in section.layout.stops:
        waiting = section.standing_at(origin)
        if waiting or origin in section.layout.ends:
            about = menu.element("place", origin)
            about += [element for train in waiting for element in menu.element("train", train)]
            rank = Rank.PUT_RIGHT if waiting and section.current.clear else Rank.UNLIKELY
            label = f"The stationmaster reports that a train has left {section.name(origin)}"
            menu.add(label, report_departure, rank, about, origin=origin)
