"""Pages for a movement, from its authority to its arrival. Every book's procedures use them."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from desktop.desk.notes import undelivered
from desktop.desk.wording.phonetic import calling, spoken
from desktop.desk.wording.read_back import described, state_of_the_track, terms
from desktop.rules import actions as act
from desktop.rules.common.conditions import must_be_read_back
from desktop.rules.naming import known_as
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.steps import conditions_repeated
from desktop.workflows.procedure import Ask, Instead, Job, Page, procedure


def train_ask(job: Job, origin: str = "") -> Ask:
    """Offers the trains that stand at `origin`, and fills one in if it is the only one free."""
    state = job.situation.state
    here = (
        [t for t in job.section.standing_at(origin) if not state.movement_of(t)] if origin else []
    )
    # One that has just come out of this section seldom goes back in, except from a terminus.
    fresh = [
        t
        for t in here
        if not ((came := state.trains[t].arrival) and came.section == job.section_id)
    ]
    likely = fresh or (here if len(state.network.sections_at.get(origin, ())) == 1 else [])
    value = job.answers.get("train", likely[0] if len(likely) == 1 else "").strip()
    value = known_as(state.trains, value)
    value = value or (ANY_TRAIN if job.rehearsal else "")
    return Ask("train", "Train", value, "train", [(t, t) for t in here], needed=True)


def crew_asks(job: Job, train: str, *, once: bool = False) -> tuple[Ask, Ask]:
    """With `once`, they are tucked away if they have been given, or passed over, before."""
    known = job.situation.state.last_known(train)
    text = partial(job.text, tucked_away=once and bool(known.phone or known.arrival))
    return text("driver", "Driver", known.driver), text("phone", "Phone", known.phone)


def next_train_ask(job: Job, origin: str) -> Ask:
    section = job.section
    other = section.name(section.layout.other_end(origin))
    following = f"Following, from {section.name(origin)}: this one gets a {section.words.paper}"
    opposing = f"Opposing, from {other}, or not known: this one takes the {section.words.staff}"
    options = ("following", following), ("opposing", opposing)
    # The staff can go whenever a ticket could, and sometimes when one could not.
    known = "opposing" if job.rehearsal else None
    return job.choice("next", "Is the next train following or opposing?", options, known)


def authority_page(
    job: Job, origin: str, authority: Authority, asks: Sequence[Ask] = (), **fields: Any
) -> Page:
    section = job.section
    train = train_ask(job, origin)
    driver, phone = crew_asks(job, train.value, once=True)
    if authority is not Authority.SIGNAL and not section.state.last_known(train.value).driver:
        driver = driver._replace(tucked_away=False)  # A form should name the person who holds it.
    caution = job.text("caution", "Caution, and why", tucked_away=True)
    purposes = (("", "An ordinary movement"), ("examine", "To examine the line"))
    purpose = job.choice("purpose", "Purpose", purposes, "", tucked_away=True)
    extra, warning, say = [caution, purpose], "", ""
    checks = giving_up_tokens(job, train.value, besides=job.section_id)
    if job.flag("back"):
        fields["to"] = origin
    if authority is Authority.SIGNAL:
        say, told = _warning_by_voice(job, train.value, origin)
        checks += told
    if authority is Authority.ASSIST:
        asks = [
            *asks,
            way_out := job.place("out", "It is to come out at", section.layout.stops, origin),
        ]
        failed = [each.train for each in section.casualties]
        the_only_one = failed[0] if len(failed) == 1 else ""
        casualty = section.occupant(job["assisting"] or the_only_one)
        fields |= {"assisting": casualty.train if casualty else "", "to": way_out.value}
        warning = f"It is going to {described(section, casualty)}." if casualty else ""
    if authority is Authority.SPECIAL:
        approval = job.text("approved_by", f"Approved by ({section.words.manager})", needed=True)
        asks, fields["approved_by"] = [*asks, approval], approval.value
    order = act.Authorise(
        train.value,
        origin,
        authority,
        section=job.section_id,
        driver=driver.value,
        phone=phone.value,
        caution=caution.value,
        purpose=purpose.value,
        **fields,
    )
    title = _journey_title(section, order)
    if no_road := _no_road(section, order):
        checks.append(Check(section.words.controller, f"Tell the driver: {no_road}"))
    signal = Instead(
        "signal-at-proceed", "The signal has failed", "fail_signal", {"at": origin}, True
    )
    return Page(
        "authorise",
        title,
        order,
        [train, driver, phone, *asks, *extra],
        checks,
        say=say,
        warning=" ".join(filter(None, (_stranger(job, train), warning, no_road))),
        instead=[signal] if origin in section.layout.ends else [],
    )


def _journey_title(section: SectionView, order: act.Authorise) -> str:
    origin, train = section.name(order.origin), order.train or "a train"
    if order.authority is Authority.ASSIST:
        return f"Send {train} from {origin} to assist {order.assisting}".strip()
    if order.to == order.origin:
        return f"Authorise {train} from {origin}, there and back"
    if not (order.to or order.origin in section.layout.ends):
        return f"Authorise {train} from {origin}"
    to = order.to or section.layout.other_end(order.origin)
    return f"Authorise {train} from {origin} to {section.name(to)}"


def _warning_by_voice(job: Job, train: str, origin: str) -> tuple[str, list[Check]]:
    """G6, C2: a plain signal is not read back, so whatever has its signs up is told now."""
    section = job.section
    if must_be_read_back(section):
        return "", []
    journey = Movement(train, origin, section.layout.other_end(origin), Authority.SIGNAL)
    said = map(capitalised, state_of_the_track(job.situation, section, journey))
    return "\n".join(said), conditions_repeated(section, journey)


def giving_up_tokens(job: Job, train: str, besides: str = "") -> list[Check]:
    """T3: a locomotive that was keeping another section's token must not take it away."""
    state = job.situation.state
    return [
        Check(
            "Driver",
            f"Hand in {job.situation.view(layout.id).token_name(item)} for {layout.title}.",
        )
        for layout in state.network.sections_at.get(state.last_known(train).at, ())
        for item, holder in job.situation.notes(layout.id).holders.items()
        if train and holder.train == train and layout.id != besides
    ]


def _no_road(section: SectionView, order: act.Authorise) -> str:
    """It only warns: the desk does not know how long each train is, or what has been shunted."""
    state, to = section.state, order.to or section.layout.other_end(order.origin)
    if to == order.origin or to not in section.layout.ends:
        return ""
    near = (state.section(each.id) for each in state.network.sections_at[to])
    coming = [m.train for current in near for m in current.movements if m.bound_for == to]
    there = [
        each for each in dict.fromkeys(section.standing_at(to) + coming) if each != order.train
    ]
    if len(there) < (roads := state.network.roads_at(to)):
        return ""
    trains = listed(there[:8])
    return f"{section.name(to)} has no free road: it holds {roads}, and has or expects {trains}."


def _stranger(job: Job, train: Ask) -> str:
    known = not train.value or train.value in job.situation.state.trains
    standing = listed([name for name, _ in train.options])
    return "" if known or not standing else f"{train.value} is not on the board. Here: {standing}."


def setting_off(
    job: Job, train: str, *, authorised: bool = True, signalled: bool = False
) -> Iterator[Page]:
    """Read-back and departure. Both are done if the train no longer has a movement."""
    movement = job.section.movement(train)
    if not signalled or (movement.spoken if movement else must_be_read_back(job.section)):
        yield read_back_page(job, train, authorised=authorised)
    yield departure_page(job, train, authorised=authorised)


def read_back_page(job: Job, train: str, *, authorised: bool = True) -> Page:
    movement = job.section.movement(train)
    done = authorised and not (movement and movement.needs_read_back)
    say = words_to_speak(job, movement) if movement else ""
    action = act.ReadBack(train, section=job.section_id)
    # These are what a driver does not expect, so each is asked for by itself.
    unusual = [
        Check(job.section.words.driver, f"Has read back: {each}").asking(
            questions.repeated("What else have you been told?", each)
        )
        for each in job.situation.notes(job.section_id).instructions.get(train, ())
    ]
    return Page(
        "read-back", f"Read-back from {train or 'the driver'}", action, (), unusual, done, say
    )


def departure_page(job: Job, train: str, *, authorised: bool = True) -> Page:
    movement = job.section.movement(train)
    done = authorised and (movement is None or movement.departed)
    action = act.Depart(train, section=job.section_id)
    page = Page("depart", f"Departure of {train or 'the train'}", action, done=done)
    if awaited := job.situation.notes(job.section_id).undelivered.get(train):
        said = undelivered.in_words(train, awaited)
        warning = f"{said} If it has not gone yet, send the form and ask whether it came."
        return page._replace(warning=warning)
    return page


def words_to_speak(job: Job, movement: Movement) -> str:
    section = job.section
    opening = f"{calling(movement.train)}, this is the {section.words.controller}."
    return "\n".join([opening, *terms(job.situation, section, movement, spoken), "Read that back."])


@procedure("Read-back and departure")
def set_off(job: Job) -> Iterator[Page]:
    movement = job.section.movement(job["train"])
    yield from setting_off(
        job, job["train"], signalled=bool(movement and movement.authority is Authority.SIGNAL)
    )


@procedure("Cancel an authority")
def cancel(job: Job) -> Iterator[Page]:
    movement = job.section.movement(job["train"])
    lapsed = bool(movement and movement.outdated)
    why = job.text("reason", "Reason", "It is out of date" if lapsed else "")
    action = act.Cancel(job["train"], why.value, section=job.section_id)
    then = "report_unauthorised" if lapsed else "set_off"
    gone = Instead("acknowledged", "It has already gone", then, {"train": job["train"]}, lapsed)
    title = f"Cancel the authority for {job['train']}"
    yield Page("cancel", title, action, [why], button="Cancel the authority", instead=[gone])
