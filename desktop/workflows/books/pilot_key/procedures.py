"""Brookfield Rail rule 5003: introducing, working and cancelling Pilot Key Working."""

from collections.abc import Iterator

from desktop.railway.tokens import NO_TOKEN, STAFF, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules.books.pilot_key import lost_and_in_circuit
from desktop.rules.state import Authority, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.books.pilot_key.steps import controller
from desktop.workflows.checks import Check
from desktop.workflows.common import arrivals, movements, questions, tokens, trains
from desktop.workflows.procedure import Ask, Job, Page, procedure

_ENDS_INTRODUCTION = (act.Join, act.Replace)


def _authorising_page(
    job: Job, origin: str, authority: Authority, carry: TokenId | None = None
) -> Page:
    """With no `carry`, the controller says where the train goes and whether it takes a half."""
    free_choice = carry is None
    where = _destination_asks(job, origin, authority) if free_choice else []
    to = (where[0].value or where[0].options[0][0]) if where else ""
    authority, which = _key_or_caution_authority(job, origin, to, authority)
    rest = _half_asks(job, origin, authority) if free_choice else []
    rest += _approval_asks(job, authority)
    rest += _instruction_asks(job, origin, authority, fetching=carry == NO_TOKEN)
    fields = {"to": to, "carry": carry or NO_TOKEN} | {ask.key: ask.value for ask in rest}
    return movements.authority_page(job, origin, authority, [*where, *which, *rest], **fields)


def _destination_asks(job: Job, origin: str, authority: Authority) -> list[Ask]:
    layout = job.section.layout
    if not layout.sidings or authority is Authority.ASSIST or job.flag("back"):
        return []
    through = layout.other_end(origin) if origin in layout.ends else None
    return [job.place("to", "To", [stop for stop in layout.stops if stop != origin], through)]


def _key_or_caution_authority(
    job: Job, origin: str, to: str, authority: Authority
) -> tuple[Authority, list[Ask]]:
    if authority not in (Authority.TICKET, Authority.STAFF):
        return authority, []
    if job.flag("back") or {origin, to} & set(job.section.layout.sidings):
        return Authority.STAFF, []
    ask = movements.next_train_ask(job, origin)
    return Authority.STAFF if ask.value == "opposing" else Authority.TICKET, [ask]


def _half_asks(job: Job, origin: str, authority: Authority) -> list[Ask]:
    section = job.section
    at_hand = (
        t.item for t in section.current.tokens if t.lies_at(origin) or t.item == job["carry"]
    )
    options = [(item, capitalised(section.token_name(item))) for item in at_hand if home_of(item)]
    if not options or authority not in (Authority.SIGNAL, Authority.APA):
        return []
    return [job.choice("carry", "The crew carries", [("", "No key"), *options], "")]


def _approval_asks(job: Job, authority: Authority) -> list[Ask]:
    label = f"A key is lost. Approved by ({job.section.words.manager})"
    needed = authority is Authority.SIGNAL and lost_and_in_circuit(job.section)
    return [job.text("approved_by", label, needed=True)] if needed else []


def _instruction_asks(job: Job, origin: str, authority: Authority, *, fetching: bool) -> list[Ask]:
    far = job.section.name(job.section.layout.other_end(origin))
    known = f"Take the Half Pilot Key from its switch and carry it to {far}." if fetching else ""
    written = authority in (Authority.APA, Authority.TICKET, Authority.SPECIAL)
    return (
        [job.text("instructions", "Instructions", known, tucked_away=not fetching)]
        if written
        else []
    )


@procedure("Authorise a train")
def authorise_by_pilot_key(job: Job) -> Iterator[Page]:
    authority = Authority(job["authority"])
    yield _authorising_page(job, job["origin"], authority)
    yield from movements.setting_off(
        job, job["train"], authorised=job.did("authorise"), signalled=authority is Authority.SIGNAL
    )


@procedure("Introduce Pilot Key Working by rail", ends_with=_ENDS_INTRODUCTION)
def introduce_by_rail(job: Job) -> Iterator[Page]:
    section, origin, train = job.section, job["origin"], job["train"]
    far, half = section.layout.other_end(origin), half_of(origin)
    if section.token(STAFF):
        return
    movement = section.movement(train) if job.did("authorise") or job.flag("running") else None
    authority = movement.authority if movement else usual(section, origin)
    there = section.lies_at(half, far)
    begun = there or movement is not None
    carry = half if section.lies_at(half, origin) else NO_TOKEN
    yield _authorising_page(job, origin, authority, carry)._replace(done=begun)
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
    far, half = section.layout.other_end(origin), half_of(origin)
    if section.token(STAFF):
        return
    manager = job.text("approved_by", "Approved by (Manager Network Operations)", needed=True)
    known = controller("No rail traffic is in the section.", "Rule 5003 4.4").asking(
        questions.section_empty()
    )
    entered = f"Introduction by road approved by {manager.value}"
    approval = job.step("approve", "Get approval to go by road", [known], [manager], entered)
    yield approval._replace(warning=_approaching(job))
    still_here = section.half_in_lock(origin) or section.lies_at(half, origin)
    for train in (t for end in section.layout.ends for t in section.standing_at(end) if still_here):
        held = job.situation.state.trains[train].restraint is not None
        yield trains.restraint_page(job, train, "A Half Pilot Key is going by road")._replace(
            done=held
        )
    yield tokens.withdrawal_page(job, origin)
    sending, receipt = tokens.road_pages(job, half, far, manager.value)
    yield from (sending._replace(warning=_approaching(job)), receipt)
    yield tokens.withdrawal_page(job, far)
    yield tokens.joining_page(job, far)


def _approaching(job: Job) -> str:
    layout, state = job.section.layout, job.situation.state
    coming = [
        f"{movement.train} (for {job.section.name(end)})"
        for end in layout.ends
        for neighbour in state.network.sections_at[end]
        if neighbour.id != layout.id
        for movement in state.section(neighbour.id).movements
        if movement.destination == end
    ]
    advice = f"Heading this way: {listed(coming)}. Restrain any that is closely approaching."
    return advice if coming else ""


@procedure("Cancel Pilot Key Working and resume normal working", ends_with=(act.Join, act.Withdraw))
def resume_normal_working(job: Job) -> Iterator[Page]:
    section = job.section
    layout = job.section.layout
    key = job.section.token(STAFF)
    if key:
        yield tokens.separation_page(job, key.place or layout.ends[0])._replace(done=False)
    away = home_of(tokens.away_from_home(job))
    here = (
        key.place if key and key.place in layout.ends else layout.other_end(away or layout.ends[1])
    )
    far = layout.other_end(here)
    yield tokens.replacement_page(job, here)
    yield from tokens.testing_pages(job, here)
    if key or away:
        options = (("rail", "With the next train, on the signal"), ("road", "By road"))
        means = job.choice("means", f"How will it get to {section.name(far)}?", options)
        told = controller(f"Say who takes {section.token_name(half_of(far))} home.", "Rule 5003 8")
        entered = f"{section.token_name(half_of(far))} is to go home by {means.value}"
        yield job.step("tell", "Arrange for the other half to go home", [told], [means], entered)
        yield from _going_home(job, half_of(far), here, far)
    yield tokens.replacement_page(job, far)
    yield from tokens.testing_pages(job, far)


def _going_home(job: Job, half: TokenId, here: str, far: str) -> Iterator[Page]:
    if tokens.means_of(job, half) == "road":
        yield from tokens.road_pages(job, half, far)
        return
    token = job.section.token(half)
    train = token.train if token else ""
    yield _authorising_page(job, here, Authority.SIGNAL, half)._replace(done=bool(train))
    yield from movements.setting_off(job, train, authorised=bool(train), signalled=True)
    yield arrivals.arrival_page(job, train, done=False)


@procedure("Special Train Notice")
def notify_crews(job: Job) -> Iterator[Page]:
    more = job.text("instructions", "Further instructions")
    action = act.NotifyCrews(more.value, section=job.section_id)
    issued = controller(
        "Get the notice to every crew that will approach the section.",
        "Rule 5003 3.3",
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
        "Take the missing key’s contact out of the signal’s circuit.",
        "Rule 5003 2.2",
    )
    title = f"Cut out the contact at {job.section.name(job['at'])}"
    yield Page("cut-out", title, action, [manager, who], [done])


def usual(section: SectionView, origin: str) -> Authority:
    if section.current.working is Working.PILOT_KEY:
        return Authority.TICKET
    return Authority.APA if origin in section.current.failed_signals else Authority.SIGNAL
