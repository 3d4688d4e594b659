"""Network Rail GW178: the train staff, the ticket, the cabinet and the pilot."""

from collections.abc import Iterator
from functools import partial

from desktop.railway.tokens import STAFF, TICKET, TokenId
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.books.staff_and_ticket import stranding_warning, why_speak_directly
from desktop.rules.state import Authority, Whereabouts
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.books import pilots
from desktop.workflows.checks import Check, Reply
from desktop.workflows.common import movements, questions
from desktop.workflows.common.steps import entering
from desktop.workflows.procedure import YES_OR_NO, Ask, Job, Offering, Page, procedure
from desktop.workflows.rank import Rank

signaller = partial(Check, "Signaller")
shunter = partial(Check, "Shunter")
driver = partial(Check, "Driver")

_TOKENS = {Authority.STAFF: STAFF, Authority.TICKET: TICKET}
_VIA = (("direct", "I am speaking to the driver"), ("shunter", "Through the shunter"))


@procedure("Authorise a train")
def authorise_by_staff_and_ticket(job: Job) -> Iterator[Page]:
    section, origin = job.section, job["origin"]
    authority, taken, intentions = _what_it_takes(job, origin, Authority(job["authority"]))
    train, planned = movements.train_ask(job, origin), all(ask.answered for ask in intentions)
    # The plan is asked about once, on whichever page comes first.
    unasked = [] if job.pages_done else intentions
    for item in taken if origin == section.layout.cabinet and not job.did("authorise") else ():
        if section.token_is(item, Whereabouts.IN_LOCK):
            page = _withdrawal_page(job, item, train.value)
            yield page._replace(
                title=page.title if planned else "Take a token from the cabinet",
                key=f"withdraw:{len(job.pages_done)}",
                asks=[train, *unasked, *page.asks],
                done=False,
            )
    via = job.choice("via", "Who gives the driver the order?", _VIA, "direct")
    page = movements.authority_page(
        job, origin, authority, [*unasked, via], via=via.value, carry=TICKET if taken[1:] else ""
    )
    assert isinstance(page.action, act.Authorise)
    direct = why_speak_directly(section, page.action)
    stranding = stranding_warning(section, page.action) if planned else ""
    warnings = (
        page.warning,
        stranding,
        direct and f"Speak to the driver yourself, because {direct}.",
    )
    yield page._replace(warning=" ".join(filter(None, warnings)))
    yield from movements.setting_off(job, job["train"], authorised=job.did("authorise"))


def _what_it_takes(
    job: Job, origin: str, authority: Authority
) -> tuple[Authority, list[TokenId], list[Ask]]:
    """The authority, the tokens that go with it, and the questions that settle them."""
    if job.flag("back") or authority not in _TOKENS:
        return authority, [STAFF] if authority is Authority.STAFF else [], []
    next_train, ticket = movements.next_train_ask(job, origin), job.section.token(TICKET)
    if next_train.value == "following":
        return Authority.TICKET, [TICKET], [next_train]
    if next_train.value and ticket and ticket.place == origin and not ticket.bound_for:
        homeward = "no" if origin == job.section.layout.cabinet else "yes"
        both = job.choice("both", "Does it take the ticket as well?", YES_OR_NO, homeward)
        return (
            Authority.STAFF,
            [STAFF, TICKET] if both.value == "yes" else [STAFF],
            [next_train, both],
        )
    return Authority.STAFF, [STAFF], [next_train]


def _shunter_asks(job: Job) -> tuple[Ask, Ask]:
    place = job.section.layout.end(job.section.layout.cabinet).place
    name, phone = job.situation.contact_at(place.id, place)
    return (
        job.text("shunter", "Shunter", name, needed=True),
        job.text("shunter-phone", "Phone", phone, needed=True),
    )


def _withdrawal_page(job: Job, item: TokenId, train: str) -> Page:
    who, phone = _shunter_asks(job)
    action = act.Withdraw(
        item=item, train=train, section=job.section_id, by=who.value, phone=phone.value
    )
    return Page(
        "withdraw", f"Take {job.section.token_name(item)} from the cabinet", action, [who, phone]
    )


@procedure("Take a token from the cabinet")
def take_from_cabinet(job: Job) -> Iterator[Page]:
    train = movements.train_ask(job, job.section.layout.cabinet)._replace(needed=False)
    page = _withdrawal_page(job, job.token(), train.value)
    yield page._replace(asks=[train, *page.asks])


@procedure("Put a token in the cabinet")
def put_in_cabinet(job: Job) -> Iterator[Page]:
    who, phone = _shunter_asks(job)
    action = act.Replace(item=job.token(), section=job.section_id, by=who.value, phone=phone.value)
    title = f"Lock {job.section.token_name(job.token())} in the cabinet"
    yield Page("replace", title, action, [who, phone])


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    movement, title = section.movement(train_of(action)), section.layout.title
    match action:
        case act.Authorise(authority=Authority.STAFF | Authority.TICKET):
            yield from _token_given(section, action)
        case act.Authorise(authority=Authority.PILOT):
            yield pilots.spoken_to(section)
        case act.Depart() if movement:
            yield signaller(
                "Give permission to pass the Commencement of Single Line board.", "GW178 1, 3.1"
            )
            yield entering(section, movement.train)
        case act.Arrive() if movement:
            text = f"{movement.train} is complete, and beyond the End of Single Line Section board."
            question = questions.train_complete(section, movement.train, "is beyond the board")
            yield driver(text, "GW178 1, 2.1", "complete").asking(question)
        case act.Withdraw() | act.Replace():
            did = "taken out" if isinstance(action, act.Withdraw) else "put back"
            yield shunter("Lock the cabinet again.", "GW178 2.2")
            text = f"Has {did} {section.token_name(action.item)} for {title}."
            question = questions.which_token(
                section, action.item, f"What have you {did}? Read it to me."
            )
            yield shunter(text, "GW178 2.2", "correct-token").asking(question)
            text = "Write your name and phone number, the train and the time in the train register."
            yield shunter(text, "GW178 3.2")
        case act.Receive():
            received = shunter(f"Has it in hand, and reads {title} on it.", name="correct-token")
            yield received.asking(questions.which_token(section, action.item))


def _token_given(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    item = _TOKENS[order.authority]
    token = section.token_name(item)
    yield shunter(
        "Hand the token to the driver of the leading locomotive.", "GW178 2.2", "leading-locomotive"
    )
    if order.via == "direct" and why_speak_directly(section, order):
        yield signaller("Speak to the driver yourself.", "GW178 2.3")
    slips = [
        Reply(
            "The leading driver does not have it",
            "Have it brought to the leading cab.",
            "leading-locomotive",
        )
    ]
    if item == TICKET:
        yield shunter("Show the driver the train staff.", name="sighted")
        slips.append(
            Reply(
                "The ticket, but the staff was not seen",
                "The ticket is good only at the end where the staff is.",
                "sighted",
            )
        )
    question = questions.which_token(section, item, "What do you hold? Read it to me.", *slips)
    text = f"Has {token}, and reads {section.layout.title} on it."
    yield driver(text, "GW178 3.1", "correct-token").asking(question)


def usual(section: SectionView, _: str) -> Authority:
    return Authority.PILOT if section.current.pilot else Authority.STAFF


def offer(menu: Offering) -> None:
    section = menu.section
    for item in (STAFF, TICKET):
        name = section.token_name(item)
        about = menu.element("token", item) + menu.element("lock", section.layout.cabinet)
        if section.token_is(item, Whereabouts.IN_LOCK):
            label = f"Take {name} from the cabinet"
            menu.add(label, take_from_cabinet, Rank.BEGIN_WORKING, about, item=item)
        else:
            menu.add(f"Lock {name} in the cabinet", put_in_cabinet, Rank.PUT_AWAY, about, item=item)
    pilots.offer(menu)


def drop(menu: Offering, dragged: DiagramElement, target: DiagramElement) -> None:
    section, item = menu.section, dragged.token
    if not item:
        return
    in_cabinet = section.token_is(item, Whereabouts.IN_LOCK)
    if train := menu.train_of(target):
        origin = train.at if train.at in section.layout.ends else section.layout.cabinet
        next_train = "opposing" if item == STAFF else "following"
        menu.authorise(WIZARDS.authorise, train.id, origin, Authority(item), next=next_train)
    elif target.kind == "lock" and not in_cabinet:
        menu.add("Into the cabinet", put_in_cabinet, item=item)
    elif in_cabinet and (
        target.kind == "section" or (target.kind != "lock" and target.id == section.layout.cabinet)
    ):
        menu.add("Out of the cabinet", take_from_cabinet, item=item)


def driver_says(section: SectionView, order: act.Authorise) -> str:
    token = f"{section.token_name(_TOKENS.get(order.authority, STAFF))} for {section.layout.title}"
    return f"I am on the leading locomotive, with {token}. I have seen the staff here."


WIZARDS = BookWizards(
    steps,
    authorise_by_staff_and_ticket,
    usual,
    offer,
    drop,
    driver_says,
    {
        Authority.STAFF: ("T2", "T1"),
        Authority.TICKET: ("T2", "T1"),
        act.Replace.do: ("T3",),
        Authority.PILOT: ("T4",),
    },
)
