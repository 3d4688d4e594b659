"""Pages for a movement, from its authority to its arrival. Every book's procedures use them."""

from collections.abc import Iterator, Sequence
from typing import Any

from desktop.desk.phonetic import spoken
from desktop.desk.read_back import terms
from desktop.rules import actions as act
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority, Movement, Train
from desktop.rules.words import capitalised, listed
from desktop.workflows.casualty import casualty_of
from desktop.workflows.procedure import Ask, Job, Page, procedure

YES_OR_NO = (("yes", "Yes"), ("no", "No"))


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
    value = next((t for t in state.trains if t.casefold() == value.casefold()), value)
    value = value or (ANY_TRAIN if job.rehearsal else "")
    return Ask("train", "Train", value, "train", [(t, t) for t in here], needed=True)


def crew_asks(job: Job, train: str) -> tuple[Ask, Ask]:
    known = job.situation.state.trains.get(train) or Train(train)
    return job.text("driver", "Driver", known.driver), job.text("phone", "Phone", known.phone)


def next_train_ask(job: Job, origin: str) -> Ask:
    section = job.section
    other = section.name(section.plan.other_end(origin))
    options = (
        (
            "following",
            f"Following, from {section.name(origin)}: this one gets a {section.words.paper}",
        ),
        (
            "opposing",
            f"Opposing, from {other}, or not known: this one takes the {section.words.staff}",
        ),
    )
    # The staff can go whenever a ticket could, and sometimes when one could not.
    known = "opposing" if job.rehearsal else None
    return job.choice("next", "Is the next train following or opposing?", options, known)


def authority_page(
    job: Job, origin: str, authority: Authority, asks: Sequence[Ask] = (), **fields: Any
) -> Page:
    section = job.section
    train = train_ask(job, origin)
    driver, phone = crew_asks(job, train.value)
    caution = job.text("caution", "Caution, and why", tucked_away=True)
    purposes = (("", "An ordinary movement"), ("examine", "To examine the line"))
    purpose = job.choice("purpose", "Purpose", purposes, "", tucked_away=True)
    extra, warning = [caution, purpose], ""
    if authority in (Authority.STAFF, Authority.TICKET, Authority.HALF):
        extra.append(marked := _markings_ask(job))
        fields["marked"] = marked.value
    if authority is Authority.ASSIST:
        casualty = casualty_of(job)
        asks, warning = [*asks, casualty.ask], casualty.doubt
        fields |= {"assisting": casualty.train, "instructions": casualty.position}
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
    doing = "Send an assisting train" if authority is Authority.ASSIST else "Authorise a train"
    title = f"{doing} from {section.name(origin)}"
    return Page(
        "authorise",
        title,
        order,
        [train, driver, phone, *asks, *extra],
        warning=f"{_stranger(job, train)} {warning}".strip(),
        button="Authorise",
    )


def _stranger(job: Job, train: Ask) -> str:
    known = not train.value or train.value in job.situation.state.trains
    standing = listed([name for name, _ in train.options])
    return "" if known or not standing else f"{train.value} is not on the board. Here: {standing}."


def _markings_ask(job: Job) -> Ask:
    network, plan = job.situation.network, job.section.plan
    near = {each.id: each.title for end in plan.ends for each in network.sections_at[end]}
    options = [("", "Not read out"), *near.items()]
    return job.choice("marked", "Section read off the token", options, "", tucked_away=True)


def setting_off(
    job: Job, train: str, *, authorised: bool = True, signalled: bool = False
) -> Iterator[Page]:
    """Read-back and departure. Both are done if the train no longer has a movement."""
    if not signalled:
        yield read_back_page(job, train, authorised=authorised)
    yield departure_page(job, train, authorised=authorised)


def read_back_page(job: Job, train: str, *, authorised: bool = True) -> Page:
    movement = job.section.movement(train)
    done = authorised and (
        movement is None or movement.read_back or movement.authority is Authority.SIGNAL
    )
    say = words_to_speak(job, movement) if movement else ""
    action = act.ReadBack(train, section=job.section_id)
    return Page("read-back", "Read-back", action, done=done, say=say, button="Record read-back")


def departure_page(job: Job, train: str, *, authorised: bool = True) -> Page:
    movement = job.section.movement(train)
    done = authorised and (movement is None or movement.departed)
    action = act.Depart(train, section=job.section_id)
    return Page("depart", "Departure", action, done=done, button="Record departure")


def arrival_page(job: Job, train: str, done: bool | None = None) -> Page:
    section, asks, at = job.section, [], job["at"]
    if section.stray(train):
        asks.append(end_ask(job, "at", "Where has it arrived?"))
        at = asks[0].value
    action = act.Arrive(train, at, section=job.section_id)
    movement = section.movement(train)
    silent = (
        [
            section.name(site)
            for site in section.route(movement)[movement.rear + 1 :]
            if section.post(site)
        ]
        if movement
        else []
    )
    warning = (
        f"Block post {listed(silent)} has not reported {train}, and its log will say so."
        if silent
        else ""
    )
    return Page(
        "arrive", "Arrival", action, asks, done=done, warning=warning, button="Record arrival"
    )


def end_ask(job: Job, key: str, label: str, known: str | None = None) -> Ask:
    return job.choice(
        key, label, [(end, job.section.name(end)) for end in job.section.plan.ends], known
    )


def words_to_speak(job: Job, movement: Movement) -> str:
    section = job.section
    opening = f"{spoken(movement.train)}, this is the {section.words.controller}."
    return "\n".join([opening, *terms(job.situation, section, movement, spoken), "Read that back."])


@procedure("Read-back and departure")
def set_off(job: Job) -> Iterator[Page]:
    movement = job.section.movement(job["train"])
    yield from setting_off(
        job, job["train"], signalled=bool(movement and movement.authority is Authority.SIGNAL)
    )


@procedure("Arrival")
def arrive(job: Job) -> Iterator[Page]:
    yield arrival_page(job, job["train"])


@procedure("Cancel an authority")
def cancel(job: Job) -> Iterator[Page]:
    movement = job.section.movement(job["train"])
    why = job.text("reason", "Reason", capitalised(movement.outdated) if movement else "")
    action = act.Cancel(job["train"], why.value, section=job.section_id)
    yield Page(
        "cancel",
        f"Cancel the authority for {job['train']}",
        action,
        [why],
        button="Cancel the authority",
    )


@procedure("Put a train on the board")
def place_train(job: Job) -> Iterator[Page]:
    section, train = job.section, train_ask(job)
    stops = dict.fromkeys(filter(None, (*section.plan.stops, job["at"])))
    at = job.choice(
        "at", "Standing at, or closely approaching", [(s, section.name(s)) for s in stops]
    )
    driver, phone = crew_asks(job, train.value)
    action = act.TrainAt(
        train.value,
        at.value or section.plan.ends[0],
        driver.value,
        section=job.section_id,
        phone=phone.value,
    )
    yield Page("train-at", "Where the train is", action, [train, driver, phone, at])


@procedure("Take a train off the board")
def remove_train(job: Job) -> Iterator[Page]:
    action = act.TrainGone(job["train"], section=job.section_id)
    yield Page("train-gone", f"{job['train']} has left the territory, or is stabled", action)


def restraint_page(job: Job, train: str, reason: str = "") -> Page:
    why = job.text(f"reason:{train}", "Reason", reason, needed=True)
    known = job.situation.state.trains.get(train) or Train(train)
    where = job.section.name(known.at) or "the next place you reach"
    say = (
        f"{spoken(train)} ({train}), this is a Restraint Authority.\nDo not depart from {where}, "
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
    action = act.LiftRestraint(job["train"], section=job.section_id)
    say = f"{spoken(job['train'])}, your Restraint Authority is lifted.\nRead that back."
    title = f"Lift the restraint on {job['train']}"
    yield Page("lift", title, action, say=say, button="Lift restraint")
