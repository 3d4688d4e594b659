"""Brookfield Rail rule 5003: introducing, working and cancelling Pilot Key Working."""

from collections.abc import Iterator

from desktop.desk.picture.marks import Thing
from desktop.desk.status import halves_out
from desktop.rules import actions as act
from desktop.rules.pilot_key import lost_and_in_circuit
from desktop.rules.state import STAFF, Authority, Working, half_of, home_of
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows import arrivals, movements, tokens
from desktop.workflows.manual import Manual
from desktop.workflows.pilot_key_steps import controller, steps
from desktop.workflows.procedure import Ask, Check, Job, Offering, Page, procedure

_ENDS_INTRODUCTION = ("join", "replace")


def _authority_page(job: Job, origin: str, authority: Authority, carry: str | None = None) -> Page:
    section, plan = job.section, job.section.plan
    asks: list[Ask] = []
    fields = {"carry": carry or "", "to": ""}
    if plan.sidings and authority is not Authority.ASSIST and carry is None and not job["back"]:
        places = [(stop, section.name(stop)) for stop in plan.stops if stop != origin]
        asks.append(
            to := job.choice(
                "to", "To", places, plan.other_end(origin) if origin in plan.ends else None
            )
        )
        fields["to"] = to.value or places[0][0]
    if authority in (Authority.TICKET, Authority.STAFF):
        if job["back"] or {origin, fields["to"]} & set(plan.sidings):
            authority = Authority.STAFF
        else:
            asks.append(next_train := movements.next_train_ask(job, origin))
            authority = Authority.STAFF if next_train.value == "opposing" else Authority.TICKET
    lying = [
        t.item
        for t in section.now.tokens
        if home_of(t.item) and (t.lies_at(origin) or t.item == job["carry"])
    ]
    if carry is None and lying and authority in (Authority.SIGNAL, Authority.APA):
        options = [
            ("", "No key"),
            *((item, capitalised(section.token_name(item))) for item in lying),
        ]
        asks.append(taken := job.choice("carry", "The crew carries", options, ""))
        fields["carry"] = taken.value
    if authority is Authority.SIGNAL and lost_and_in_circuit(section):
        label = f"A key is lost. Approved by ({section.words.manager})"
        asks.append(approval := job.text("approved_by", label, needed=True))
        fields["approved_by"] = approval.value
    if authority in (Authority.APA, Authority.TICKET):
        far = section.name(plan.other_end(origin))
        take_key = (
            f"Take the Half Pilot Key from its switch and carry it to {far}." if carry == "" else ""
        )
        asks.append(
            told := job.text("instructions", "Instructions", take_key, tucked_away=not take_key)
        )
        fields["instructions"] = told.value
    return movements.authority_page(job, origin, authority, asks, **fields)


@procedure("Authorise a train")
def authorise_by_pilot_key(job: Job) -> Iterator[Page]:
    authority = Authority(job["authority"])
    yield _authority_page(job, job["origin"], authority)
    yield from movements.setting_off(
        job, job["train"], authorised=job.did("authorise"), signalled=authority is Authority.SIGNAL
    )


@procedure("Introduce Pilot Key Working by rail", ends_with=_ENDS_INTRODUCTION)
def introduce_by_rail(job: Job) -> Iterator[Page]:
    section, origin, train = job.section, job["origin"], job["train"]
    far, half = section.plan.other_end(origin), half_of(origin)
    if section.token(STAFF):
        return
    movement = section.movement(train) if job.did("authorise") or job["running"] else None
    authority = movement.authority if movement else usual(section, origin)
    there = section.lies_at(half, far)
    begun = there or movement is not None
    carry = half if section.lies_at(half, origin) else ""
    yield _authority_page(job, origin, authority, carry)._replace(done=begun)
    take_key = tokens.withdrawal_page(job, origin, train)._replace(
        done=not section.half_in_lock(origin)
    )
    departure = movements.departure_page(job, train, authorised=begun)
    if authority is Authority.SIGNAL:
        # Taking the key first would put the signal back to Stop in the train's face.
        yield from (departure, take_key)
    else:
        yield from (movements.read_back_page(job, train, authorised=begun), take_key, departure)
    yield arrivals.arrival_page(job, train, done=there)
    yield tokens.withdrawal_page(job, far)
    yield tokens.joining_page(job, far)


@procedure("Introduce Pilot Key Working by road", ends_with=_ENDS_INTRODUCTION)
def introduce_by_road(job: Job) -> Iterator[Page]:
    section, origin = job.section, job["origin"]
    far, half = section.plan.other_end(origin), half_of(origin)
    if section.token(STAFF):
        return
    manager = job.text("approved_by", "Approved by (Manager Network Operations)", needed=True)
    known = controller(
        "You know the state of the section, and no rail traffic is in it.", "Rule 5003 4.4"
    )
    approval = job.step(
        "approve",
        "Get approval to go by road",
        [known],
        [manager],
        f"Introduction by road approved by {manager.value}",
    )
    yield approval._replace(warning=_approaching(job))
    still_here = section.half_in_lock(origin) or section.lies_at(half, origin)
    for train in (t for end in section.plan.ends for t in section.standing_at(end) if still_here):
        held = job.situation.state.trains[train].restraint is not None
        yield movements.restraint_page(job, train, "A Half Pilot Key is going by road")._replace(
            done=held
        )
    yield tokens.withdrawal_page(job, origin)
    sending, receipt = tokens.road_pages(job, half, far, manager.value)
    yield from (sending._replace(warning=_approaching(job)), receipt)
    yield tokens.withdrawal_page(job, far)
    yield tokens.joining_page(job, far)


def _approaching(job: Job) -> str:
    plan, state = job.section.plan, job.situation.state
    coming = [
        f"{movement.train} (for {job.section.name(end)})"
        for end in plan.ends
        for neighbour in state.network.sections_at[end]
        if neighbour.id != plan.id
        for movement in state.section(neighbour.id).movements
        if movement.destination == end
    ]
    return (
        f"Heading this way: {listed(coming)}. Restrain any that is closely approaching."
        if coming
        else ""
    )


@procedure("Cancel Pilot Key Working and resume normal working", ends_with=("join", "withdraw"))
def resume_normal_working(job: Job) -> Iterator[Page]:
    section = job.section
    plan = job.section.plan
    key = job.section.token(STAFF)
    if key:
        yield tokens.separation_page(job, key.place or plan.ends[0])._replace(done=False)
    away = home_of(tokens.away_from_home(job))
    here = key.place if key and key.place in plan.ends else plan.other_end(away or plan.ends[1])
    far = plan.other_end(here)
    yield tokens.replacement_page(job, here)
    yield from tokens.testing_pages(job, here)
    if key or away:
        options = (("rail", "With the next train, on the signal"), ("road", "By road"))
        means = job.choice("means", f"How will it get to {section.name(far)}?", options)
        told = controller(
            f"You have said who takes {section.token_name(half_of(far))} home.", "Rule 5003 8"
        )
        yield job.step(
            "tell",
            "Arrange for the other half to go home",
            [told],
            [means],
            f"{section.token_name(half_of(far))} is to go home by {means.value}",
        )
        yield from _going_home(job, half_of(far), here, far)
    yield tokens.replacement_page(job, far)
    yield from tokens.testing_pages(job, far)


def _going_home(job: Job, half: str, here: str, far: str) -> Iterator[Page]:
    if tokens.means_of(job, half) == "road":
        yield from tokens.road_pages(job, half, far)
        return
    token = job.section.token(half)
    train = token.train if token else ""
    yield _authority_page(job, here, Authority.SIGNAL, half)._replace(done=bool(train))
    yield movements.departure_page(job, train, authorised=bool(train))
    yield arrivals.arrival_page(job, train, done=False)


@procedure("Special Train Notice")
def notify_crews(job: Job) -> Iterator[Page]:
    more = job.text("instructions", "Further instructions")
    action = act.NotifyCrews(more.value, section=job.section_id)
    issued = controller(
        "The notice is made out, to go to every crew that will approach the section.",
        "Rule 5003 3.3",
        automatic=True,
    )
    yield Page(
        "notify", "Tell crews of Pilot Key Working", action, [more], [issued], button="Issue notice"
    )


@procedure("Cut out a key’s contact")
def cut_out(job: Job) -> Iterator[Page]:
    manager = job.text("approved_by", "Approved by (Manager Network Operations)", needed=True)
    who = job.text("technician", "Signals Maintenance Representative", needed=True)
    action = act.CutOut(job["at"], manager.value, section=job.section_id, by=who.value)
    done = Check(
        "Signals Maintenance Representative",
        "Has taken the missing key’s contact out of the signal’s circuit.",
        "Rule 5003 2.2",
    )
    yield Page(
        "cut-out",
        f"Cut out the contact at {job.section.name(job['at'])}",
        action,
        [manager, who],
        [done],
    )


def usual(section: SectionView, origin: str) -> Authority:
    if section.now.working is Working.PILOT_KEY:
        return Authority.TICKET
    return Authority.APA if origin in section.now.failed_signals else Authority.SIGNAL


def offer(menu: Offering) -> None:
    section, now = menu.section, menu.section.now
    in_force = now.working is Working.PILOT_KEY
    for end in section.plan.ends:
        name, failed = section.name(end), end in now.failed_signals
        about = menu.thing("signal", end) + menu.thing("token", half_of(end))
        if section.half_in_lock(end) or section.lies_at(half_of(end), end):
            running = next((m.train for m in section.running if m.origin == end), "")
            behind = f"{running}" if running else f"a train from {name}"
            rank = 10 if failed else 15 if now.failed_signals else 30
            answers = {"train": running, "running": "yes"} if running else {}
            menu.add(
                f"Introduce Pilot Key Working with {behind}",
                introduce_by_rail,
                rank,
                about,
                bad_news=False,
                origin=end,
                **answers,
            )
            menu.add(
                f"Introduce Pilot Key Working by road from {name}",
                introduce_by_road,
                rank + 8,
                about,
                origin=end,
            )
        if any(token.item == half_of(end) for token in section.lost):
            menu.add(
                f"Cut out the key’s contact at {name}", cut_out, 20, menu.thing("lock", end), at=end
            )
    if in_force or (halves_out(section) and not section.lost) or now.untested:
        title = (
            resume_normal_working.title if in_force else "Put the keys back and test the signals"
        )
        menu.add(
            title,
            resume_normal_working,
            24 if in_force or now.failed_signals else 14,
            menu.thing("token", STAFF),
        )
    menu.add("Issue a Special Train Notice", notify_crews, 26 if in_force else 50)


def drop_token(menu: Offering, item: str, target: Thing) -> None:
    section, home = menu.section, home_of(item)
    if not home:
        return
    if target.kind == "train" and (train := menu.situation.state.trains.get(target.id)):
        origin = train.at if train.at in section.plan.ends else home
        if section.movement(train.id) and section.half_in_lock(home):
            menu.add("To the crew", tokens.withdraw_half, at=home, train=train.id)
        elif section.half_in_lock(home) and origin == home:
            menu.add("By rail", introduce_by_rail, origin=home, train=train.id)
        else:
            authority = usual(section, origin)
            menu.add(
                "By rail",
                authorise_by_pilot_key,
                origin=origin,
                authority=authority,
                train=train.id,
                carry=item,
            )
    elif (
        target.kind in ("place", "tray")
        and target.id == section.plan.other_end(home)
        and (section.half_in_lock(home) or section.lies_at(item, home))
    ):
        menu.add("By road", introduce_by_road, origin=home)


MANUAL = Manual(steps, authorise_by_pilot_key, usual, offer, drop_token)
