"""ARTC ANPR 726: introducing, working and ending pilot staff working."""

from collections.abc import Iterator
from dataclasses import replace

from desktop.railway.tokens import NO_TOKEN, STAFF, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules.state import PILOT_STAFF_WORKING, Authority, Whereabouts, Working
from desktop.workflows.books.half_staff import block_posts
from desktop.workflows.books.half_staff.steps import controller
from desktop.workflows.common import boundaries, movements, tokens
from desktop.workflows.procedure import Ask, Job, Page, procedure

_MEANS = (("rail", "By rail, with a train"), ("road", "By road, or other means"))


@procedure(
    "Introduce pilot staff working",
    ends_with=(act.Authorise, act.EndWorking, act.Join, act.Replace),
)
def introduce(job: Job) -> Iterator[Page]:
    section = job.section
    origin = job.place("origin", "The first movement is from", section.layout.ends)
    entry = origin.value or section.layout.ends[0]
    exit_end, name = section.layout.other_end(entry), section.name
    yield job.step(
        "call",
        "Call both Signallers to get the half-staffs out",
        [
            controller(
                "Ask both Signallers to have their half-staffs taken out.",
                "ANPR 726 authorising 1",
            ),
            controller(
                f"Ask {name(exit_end)} to secure its half out of use, "
                f"then tell you and {name(entry)}.",
                "ANPR 726 authorising 2",
            ),
        ],
        [origin],
        f"Both Signallers told to get the half-staffs out, for working from {name(entry)}",
    )
    in_force = section.current.working in PILOT_STAFF_WORKING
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
                "Tell the Signallers affected of the first movement, "
                f"and that it runs {name(entry)} to {name(exit_end)}.",
                "ANPR 726 authorising 6",
            ),
            controller(
                f"Tell {name(entry)} to authorise movements with its own half-staff.",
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
    section, layout = job.section, job.section.layout
    failed = " and ".join(layout.end(end).signal for end in sorted(section.current.failed_signals))
    reason = job.text("reason", "Reason", failed and f"Signal {failed} failed", needed=True)
    near, far = (_signaller_ask(job, end) for end in (entry, layout.other_end(entry)))
    action = act.Introduce(entry, reason.value, near.value, far.value, section=job.section_id)
    asks = [reason, near, far]
    return Page("introduce", "Issue the Introduction", action, asks, button="Issue Introduction")


def _signaller_ask(job: Job, end: str) -> Ask:
    place = job.section.layout.end(end).place
    return job.text(
        f"signaller:{end}", f"Signaller at {place.name}", job.situation.signaller_at(place)
    )


def _securing_page(job: Job, end: str) -> Page:
    title = f"Secure {job.section.token_name(half_of(end))}"
    return Page(f"secure:{end}", title, act.Secure(end, section=job.section_id))


def _release_page(job: Job, end: str) -> Page:
    title = f"Release {job.section.token_name(half_of(end))}"
    return Page(f"release:{end}", title, act.Release(end, section=job.section_id))


def _authorising_page(
    job: Job, origin: str, authority: Authority, asks: list[Ask], carry: TokenId = NO_TOKEN
) -> Page:
    fields: dict[str, str] = {"carry": carry}
    if authority is not Authority.SIGNAL:
        # An authority that is issued again must not lose what the last one said.
        train = movements.train_ask(job, origin).value
        before = job.situation.notes(job.section_id).facing_points.get(train, "")
        points = job.text("facing_points", "Facing points", before, tucked_away=not before)
        special = job.text("instructions", "Special instructions", tucked_away=True)
        asks = [*asks, points, special]
        fields |= {"facing_points": points.value, "instructions": special.value}
    if authority in (Authority.TICKET, Authority.STAFF, Authority.HALF):
        asks = [*asks, issuer := _signaller_ask(job, origin)._replace(tucked_away=True)]
        fields["by"] = issuer.value
    return movements.authority_page(job, origin, authority, asks, **fields)


@procedure("Authorise a train")
def authorise_by_half_staff(job: Job) -> Iterator[Page]:
    origin, authority, asks = job["origin"], Authority(job["authority"]), []
    either = authority in (Authority.TICKET, Authority.STAFF) and not job.flag("back")
    if authority is not Authority.ASSIST and not job.did("authorise"):
        yield from block_posts.telling_pages(job, origin)
    if either and job.section.current.working is Working.TWO_WAY:
        asks.append(movements.next_train_ask(job, origin))
        authority = Authority.STAFF if asks[0].value == "opposing" else Authority.TICKET
    yield _authorising_page(job, origin, authority, asks, job.token("carry"))
    yield from movements.setting_off(
        job, job["train"], authorised=job.did("authorise"), signalled=authority is Authority.SIGNAL
    )


def _transfer_pages(job: Job, item: TokenId, to: str) -> Iterator[Page]:
    section, origin = job.section, job.section.layout.other_end(to)
    if tokens.means_of(job, item) == "road":
        yield from tokens.road_pages(job, item, to)
        return
    token, there = section.token(item), section.lies_at(item, to)
    train = token.train if token else ""
    yield from () if there or train else block_posts.telling_pages(job, origin)
    yield _authorising_page(job, origin, Authority.HALF, [], item)._replace(
        done=there or bool(train)
    )
    yield from movements.setting_off(job, train, authorised=there or bool(train))
    yield from boundaries.journey_pages(job, train, done=there)


@procedure("Transfer a half-staff and join", ends_with=(act.Join, act.EndWorking))
def transfer_and_join(job: Job) -> Iterator[Page]:
    section, layout = job.section, job.section.layout
    halves = [
        (half_of(e), f"The {section.name(e)} half, to {section.name(layout.other_end(e))}")
        for e in layout.ends
    ]
    which = job.choice(
        "item",
        "Which half-staff travels?",
        halves,
        half_of(section.current.entry or layout.ends[0]),
    )
    means = job.choice("means", "How?", _MEANS)
    told = controller(
        "Tell the Signallers which half is to travel and how, "
        "and to report when the two are joined.",
        "ANPR 726 joining 1",
    )
    item = TokenId(which.value)
    to = layout.other_end(home_of(item))
    entered = (
        f"Signallers told that {section.token_name(item)} goes to {section.name(to)} "
        f"by {means.value}"
    )
    yield job.step(
        "tell", "Tell the Signallers about the transfer", [told], [which, means], entered
    )
    if (
        tokens.means_of(job, item) == "rail"
        and section.token_is(half_of(to), Whereabouts.HELD)
        and not section.lies_at(item, to)
    ):
        yield _securing_page(job, to)._replace(done=False)
    if section.current.working is not Working.TWO_WAY:
        yield from _transfer_pages(job, item, to)
        yield tokens.joining_page(job, to)


@procedure("End pilot staff working", ends_with=(act.EndWorking, act.Join))
def end_pilot_staff_working(job: Job) -> Iterator[Page]:
    section, staff = job.section, job.section.token(STAFF)
    if section.current.working not in PILOT_STAFF_WORKING:
        return
    item = tokens.away_from_home(job)
    if staff:
        bringing = section.movement(staff.train)
        lying_at = staff.bound_for or staff.place or section.layout.ends[0]
        keeper = bringing.destination if bringing else lying_at
        item = half_of(section.layout.other_end(keeper))
    last = job.text("last", "Last train under pilot staff working")
    last = last._replace(value=last.value.upper())
    means = job.choice("means", f"How will {section.token_name(item)} go home?", _MEANS)
    told = controller(
        "Tell the Signallers that the working is to end, which train is the last, "
        "and which half-staff goes home and how.",
        "ANPR 726 ending 1",
    )
    details = [
        "Signallers told that pilot staff working is to end.",
        last.value and f"Last train: {last.value}.",
        item and f"The {section.name(home_of(item))} half goes home by {means.value}.",
    ]
    asks = [last, means] if item else [last]
    entered = " ".join(filter(None, details))
    yield job.step("tell", "Tell the Signallers that the working is to end", [told], asks, entered)
    if item:
        stays = section.layout.other_end(home_of(item))
        yield tokens.separation_page(job, stays)._replace(done=staff is None)
        parted = staff is None and not (
            section.lies_at(item, stays) and section.token_is(half_of(stays), Whereabouts.HELD)
        )
        yield _securing_page(job, stays)._replace(done=parted)
        by_last_train = {"train": job["last"]} if job["last"] else {}
        yield from _transfer_pages(
            replace(job, answers={**by_last_train, **job.answers}), item, home_of(item)
        )
    for post in section.current.posts:
        yield from block_posts.removal_pages(job, post.site)
    action = act.EndWorking(section=job.section_id)
    yield Page("end", "End pilot staff working", action)


@procedure(
    "Return the half-staffs and test the signals",
    ends_with=(act.Introduce, act.Withdraw, act.TakePossession),
)
def restore_signals(job: Job) -> Iterator[Page]:
    for end in job.section.layout.ends:
        yield tokens.replacement_page(job, end)
    for end in job.section.layout.ends:
        yield from tokens.testing_pages(job, end)


@procedure("Secure a half-staff")
def secure(job: Job) -> Iterator[Page]:
    yield _securing_page(job, job["at"])


@procedure("Release a half-staff")
def release(job: Job) -> Iterator[Page]:
    yield _release_page(job, job["at"])
