"""ARTC ANPR 726: introducing, working and ending pilot staff working."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from desktop.desk.picture.marks import Thing
from desktop.desk.status import halves_out
from desktop.rules import actions as act
from desktop.rules.state import (
    PILOT_STAFF_WORKING,
    STAFF,
    Authority,
    Whereabouts,
    Working,
    half_of,
    home_of,
)
from desktop.rules.view import SectionView
from desktop.workflows import block_posts, boundaries, half_staff_steps, movements, tokens
from desktop.workflows.half_staff_steps import controller
from desktop.workflows.manual import Manual
from desktop.workflows.procedure import UNLIKELY, Ask, Job, Offering, Page, procedure

_MEANS = (("rail", "By rail, with a train"), ("road", "By road, or other means"))


@procedure(
    "Introduce pilot staff working", ends_with=("authorise", "end-working", "join", "replace")
)
def introduce(job: Job) -> Iterator[Page]:
    section = job.section
    origin = movements.end_ask(job, "origin", "The first movement is from")
    entry = origin.value or section.plan.ends[0]
    exit_end, name = section.plan.other_end(entry), section.name
    yield job.step(
        "call",
        "Call both Signallers to get the half-staffs out",
        [
            controller(
                "You have asked both Signallers to have their half-staffs taken out.",
                "ANPR 726 authorising 1",
            ),
            controller(
                f"You have asked {name(exit_end)} to secure its half out of use, "
                f"then tell you and {name(entry)}.",
                "ANPR 726 authorising 2",
            ),
        ],
        [origin],
        f"Both Signallers told to get the half-staffs out, for working from {name(entry)}",
    )
    in_force = section.now.working in PILOT_STAFF_WORKING
    yield tokens.withdrawal_page(job, entry)
    yield tokens.withdrawal_page(job, exit_end)
    secured = section.token_is(half_of(exit_end), Whereabouts.SECURED)
    yield _securing_page(job, exit_end)._replace(done=in_force or secured)
    if section.token_is(half_of(entry), Whereabouts.SECURED) and not in_force:
        yield _release_page(job, entry)._replace(done=False)
    yield _introduction_page(job, entry)._replace(done=in_force)
    first = movements.train_ask(job, entry)._replace(label="First train, if known", needed=False)
    told = f"Signallers told that the first movement is from {name(entry)}"
    page = job.step(
        "first",
        "Tell the Signallers about the first movement",
        [
            controller(
                "The Signallers affected know the first movement, "
                f"and that it runs {name(entry)} to {name(exit_end)}.",
                "ANPR 726 authorising 6",
            ),
            controller(
                f"You have told {name(entry)} to authorise movements with its own half-staff.",
                "ANPR 726 authorising 7",
            ),
        ],
        [first],
        f"{told}: {first.value}" if first.value else told,
    )
    if first.value and first.value not in job.situation.state.trains:
        # It goes on the board, so that its number need not be typed again for its ticket.
        page = page._replace(
            action=act.TrainAt(first.value, entry, section=job.section_id, remarks=told)
        )
    yield page


def _introduction_page(job: Job, entry: str) -> Page:
    section, plan = job.section, job.section.plan
    failed = " and ".join(plan.end(end).signal for end in sorted(section.now.failed_signals))
    reason = job.text("reason", "Reason", failed and f"Signal {failed} failed", needed=True)
    near, far = (_signaller_ask(job, end) for end in (entry, plan.other_end(entry)))
    action = act.Introduce(entry, reason.value, near.value, far.value, section=job.section_id)
    return Page(
        "introduce",
        "Issue the Introduction",
        action,
        [reason, near, far],
        button="Issue Introduction",
    )


def _signaller_ask(job: Job, end: str) -> Ask:
    place = job.section.plan.end(end).place
    return job.text(f"signaller:{end}", f"Signaller at {place.name}", place.contact)


def _securing_page(job: Job, end: str) -> Page:
    title = f"Secure {job.section.token_name(half_of(end))}"
    return Page(f"secure:{end}", title, act.Secure(end, section=job.section_id))


def _release_page(job: Job, end: str) -> Page:
    title = f"Release {job.section.token_name(half_of(end))}"
    return Page(f"release:{end}", title, act.Release(end, section=job.section_id))


def _authority_page(
    job: Job, origin: str, authority: Authority, asks: list[Ask], carry: str = ""
) -> Page:
    fields = {"carry": carry}
    if authority in (Authority.TICKET, Authority.STAFF, Authority.HALF):
        points = job.text("facing_points", "Facing points", tucked_away=True)
        special = job.text("instructions", "Special instructions", tucked_away=True)
        asks = [*asks, points, special]
        fields |= {"facing_points": points.value, "instructions": special.value}
    return movements.authority_page(job, origin, authority, asks, **fields)


@procedure("Authorise a train")
def authorise_by_half_staff(job: Job) -> Iterator[Page]:
    origin, authority, asks = job["origin"], Authority(job["authority"]), []
    if job.section.now.working is Working.TWO_WAY and authority in (
        Authority.TICKET,
        Authority.STAFF,
    ):
        asks.append(movements.next_train_ask(job, origin))
        authority = Authority.STAFF if asks[0].value == "opposing" else Authority.TICKET
    yield _authority_page(job, origin, authority, asks, job["carry"])
    yield from movements.setting_off(
        job, job["train"], authorised=job.did("authorise"), signalled=authority is Authority.SIGNAL
    )


def _transfer_pages(job: Job, item: str, to: str) -> Iterator[Page]:
    section, origin = job.section, job.section.plan.other_end(to)
    if tokens.means_of(job, item) == "road":
        yield from tokens.road_pages(job, item, to)
        return
    token, there = section.token(item), section.lies_at(item, to)
    train = token.train if token else ""
    yield _authority_page(job, origin, Authority.HALF, [], item)._replace(done=there or bool(train))
    yield from movements.setting_off(job, train, authorised=there or bool(train))
    yield from boundaries.journey_pages(job, train, done=there)


@procedure("Transfer a half-staff and join", ends_with=("join", "end-working"))
def transfer_and_join(job: Job) -> Iterator[Page]:
    section, plan = job.section, job.section.plan
    halves = [
        (half_of(e), f"The {section.name(e)} half, to {section.name(plan.other_end(e))}")
        for e in plan.ends
    ]
    which = job.choice(
        "item", "Which half-staff travels?", halves, half_of(section.now.entry or plan.ends[0])
    )
    means = job.choice("means", "How?", _MEANS)
    told = controller(
        "The Signallers know which half is to travel and how, "
        "and will tell you when the two are joined.",
        "ANPR 726 joining 1",
    )
    item, to = which.value, plan.other_end(home_of(which.value))
    yield job.step(
        "tell",
        "Tell the Signallers about the transfer",
        [told],
        [which, means],
        f"Signallers told that {section.token_name(item)} goes to {section.name(to)} "
        f"by {means.value}",
    )
    if (
        tokens.means_of(job, item) == "rail"
        and section.token_is(half_of(to), Whereabouts.HELD)
        and not section.lies_at(item, to)
    ):
        yield _securing_page(job, to)._replace(done=False)
    if section.now.working is not Working.TWO_WAY:
        yield from _transfer_pages(job, item, to)
        yield tokens.joining_page(job, to)


@procedure("End pilot staff working", ends_with=("end-working", "join"))
def end_pilot_staff_working(job: Job) -> Iterator[Page]:
    section, staff = job.section, job.section.token(STAFF)
    if section.now.working not in PILOT_STAFF_WORKING:
        return
    item = tokens.away_from_home(job)
    if staff:
        bringing = section.movement(staff.train)
        keeper = (
            bringing.destination
            if bringing
            else staff.bound_for or staff.place or section.plan.ends[0]
        )
        item = half_of(section.plan.other_end(keeper))
    last = job.text("last", "Last train under pilot staff working")
    last = last._replace(value=last.value.upper())
    means = job.choice("means", f"How will {section.token_name(item)} go home?", _MEANS)
    told = controller(
        "The Signallers know that the working is to end, which train is the last, "
        "and which half-staff goes home and how.",
        "ANPR 726 ending 1",
    )
    plan = [
        "Signallers told that pilot staff working is to end.",
        last.value and f"Last train: {last.value}.",
        item and f"The {section.name(home_of(item))} half goes home by {means.value}.",
    ]
    yield job.step(
        "tell",
        "Tell the Signallers that the working is to end",
        [told],
        [last, means] if item else [last],
        " ".join(filter(None, plan)),
    )
    if item:
        stays = section.plan.other_end(home_of(item))
        yield tokens.separation_page(job, stays)._replace(done=staff is None)
        parted = staff is None and not (
            section.lies_at(item, stays) and section.token_is(half_of(stays), Whereabouts.HELD)
        )
        yield _securing_page(job, stays)._replace(done=parted)
        by_last_train = {"train": job["last"]} if job["last"] else {}
        yield from _transfer_pages(
            replace(job, answers={**by_last_train, **job.answers}), item, home_of(item)
        )
    for post in section.now.posts:
        yield block_posts.removal_page(job, post.site)._replace(done=False)
    yield Page(
        "end",
        "End the working",
        act.EndWorking(section=job.section_id),
        button="End working",
    )


@procedure(
    "Return the half-staffs and test the signals",
    ends_with=("introduce", "withdraw", "take-possession"),
)
def restore_signals(job: Job) -> Iterator[Page]:
    for end in job.section.plan.ends:
        yield tokens.replacement_page(job, end)
    for end in job.section.plan.ends:
        yield from tokens.testing_pages(job, end)


@procedure("Secure a half-staff")
def secure(job: Job) -> Iterator[Page]:
    yield _securing_page(job, job["at"])


@procedure("Release a half-staff")
def release(job: Job) -> Iterator[Page]:
    yield _release_page(job, job["at"])


def usual(section: SectionView, _: str) -> Authority:
    return {
        Working.NORMAL: Authority.SIGNAL,
        Working.MANUAL_BLOCK: Authority.BLOCK,
        Working.ENDING: Authority.HALF,
    }.get(section.now.working, Authority.TICKET)


def offer(menu: Offering) -> None:
    section, now = menu.section, menu.section.now
    notes = menu.situation.notes(section.plan.id)
    ended = notes.working_since and all(
        when <= notes.working_since for when in notes.tokens_moved.values()
    )
    if now.working is Working.NORMAL:
        for end in section.plan.ends:
            wanted = end in now.failed_signals or (
                halves_out(section) and not ended and not now.untested
            )
            about = menu.thing("signal", end) + menu.thing("token", half_of(end))
            label = f"Introduce pilot staff working from {section.name(end)}"
            if section.now.clear or wanted:
                menu.add(
                    label,
                    introduce,
                    10 + section.half_in_lock(end) if wanted else 30,
                    about,
                    origin=end,
                )
        if halves_out(section) or now.untested:
            menu.add(restore_signals.title, restore_signals, 8 if ended or now.untested else 35)
    elif now.working in PILOT_STAFF_WORKING:
        ending = now.working is Working.ENDING
        menu.add(
            end_pilot_staff_working.title,
            end_pilot_staff_working,
            9 if ending else 24,
            menu.thing("token", STAFF),
        )
        if now.working is not Working.TWO_WAY:
            label = "Transfer a half-staff and join, for two-way working"
            menu.add(label, transfer_and_join, UNLIKELY if ending else 16)
    for end in section.plan.ends:
        half = section.token_name(half_of(end))
        about = menu.thing("token", half_of(end)) + menu.thing("lock", end)
        if section.token_is(half_of(end), Whereabouts.SECURED):
            menu.add(f"Release {half} for use", release, about=about, at=end)
        elif section.lies_at(half_of(end), end):
            menu.add(f"Secure {half} out of use", secure, about=about, at=end)
    block_posts.offer(menu)


def drop_token(menu: Offering, item: str, target: Thing) -> None:
    section, home = menu.section, home_of(item)
    token, working = section.token(item), section.now.working
    if not home or token is None:
        return
    starting_transfer = working is Working.ONE_WAY and token.lies_at(home)
    if target.kind == "train" and (train := menu.situation.state.trains.get(target.id)):
        if starting_transfer and train.at == home:
            menu.add("By rail", transfer_and_join, item=item, means="rail", train=train.id)
        else:
            origin = train.at if train.at in section.plan.ends else home
            menu.add(
                "By rail",
                authorise_by_half_staff,
                origin=origin,
                authority="half",
                train=train.id,
                carry=item,
            )
    elif (
        target.kind in ("place", "tray")
        and starting_transfer
        and target.id == section.plan.other_end(home)
    ):
        menu.add("By road", transfer_and_join, item=item, means="road")
    elif (
        target.kind == "lock"
        and target.id == home
        and working in PILOT_STAFF_WORKING
        and token.whereabouts is Whereabouts.HELD
    ):
        menu.add("Secure", secure, at=home)


MANUAL = Manual(
    steps=lambda section, action: chain(
        half_staff_steps.steps(section, action), block_posts.steps(section, action)
    ),
    authorise=authorise_by_half_staff,
    usual=usual,
    offer=offer,
    drop_token=drop_token,
)
