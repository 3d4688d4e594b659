"""The ordinary train staff and paper tickets."""

from collections.abc import Iterator

from desktop.desk.wording.local import is_described, staff_in_words
from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.rules.words import listed
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.books import pilots
from desktop.workflows.books.train_staff import stationmasters, stations
from desktop.workflows.checks import Check
from desktop.workflows.common import movements, questions
from desktop.workflows.procedure import Job, Offering, Page, procedure


@procedure("Authorise a train")
def authorise_by_train_staff(job: Job) -> Iterator[Page]:
    section, origin, authority, asks = job.section, job["origin"], Authority(job["authority"]), []
    to = ""
    if authority is not Authority.ASSIST and not job.flag("back"):
        asks += stations.destination_asks(job, origin)
        to = "".join(ask.value for ask in asks)
    end_to_end = {origin, to} <= {*section.layout.ends, ""} and not job.flag("back")
    if authority is Authority.STAFF and section.layout.detail.tickets and end_to_end:
        asks.append(following := movements.next_train_ask(job, origin))
        authority = Authority.TICKET if following.value == "following" else Authority.STAFF
    page = movements.authority_page(job, origin, authority, asks, to=to)
    decided = all(ask.answered for ask in asks) and end_to_end
    stranding = _stranding(section, train_of(page.action), origin, authority) if decided else ""
    yield page._replace(warning=f"{page.warning} {stranding}".strip())
    yield from movements.setting_off(job, job["train"], authorised=job.did("authorise"))


def _stranding(section: SectionView, train: str, origin: str, authority: Authority) -> str:
    """A train that has just come out of this section is taken to be going on."""
    here = origin if authority is Authority.STAFF else section.layout.other_end(origin)
    through = len(section.state.network.sections_at[here]) > 1
    left = [
        name
        for name in section.standing_at(here)
        if name != train
        and not section.state.movement_of(name)
        and not (
            through
            and (came := section.state.trains[name].arrival)
            and came.section == section.layout.id
        )
    ]
    if not left or authority not in (Authority.STAFF, Authority.TICKET):
        return ""
    return (
        f"{listed(left)} at {section.name(here)} cannot use this section until the staff is there."
    )


def steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    match action:
        case act.Authorise(authority=Authority.STAFF | Authority.TICKET):
            shown = action.authority is Authority.TICKET
            at_entry = f"Signaller at {section.name(action.origin)}"
            text = (
                "Show the driver the train staff, and keep it."
                if shown
                else "Give the driver the train staff."
            )
            yield Check(at_entry, text, name="sighted")
            text = f"Reads {section.layout.title} on the train staff."
            yield Check("Driver", text, name="correct-token").asking(
                questions.token_seen(section, STAFF)
            )
        case act.Authorise(authority=Authority.PILOT):
            yield pilots.spoken_to(section)
        case act.CloseStation() | act.OpenStation():
            yield from stations.steps(section, action)
        case act.Receive():
            received = Check(
                "Signaller",
                f"Has it, and reads {section.layout.title} on it.",
                name="correct-token",
            )
            yield received.asking(questions.which_token(section, STAFF))


def usual(section: SectionView, _: str) -> Authority:
    return Authority.PILOT if section.current.pilot else Authority.STAFF


def driver_says(section: SectionView, _: act.Authorise) -> str:
    if is_described(section.layout):
        return f"I can see the train staff. It is {staff_in_words(section.layout)}."
    return f"I can see the train staff, and it reads {section.layout.title}."


def offer(menu: Offering) -> None:
    stationmasters.offer(menu)
    pilots.offer(menu)
    stations.offer(menu)


WIZARDS = BookWizards(
    steps,
    authorise_by_train_staff,
    usual,
    offer,
    lambda *_: None,
    driver_says,
    {
        Authority.STAFF: ("S2", "S1"),
        Authority.TICKET: ("S2", "S1"),
        act.Send.do: ("S3",),
        act.CloseStation.do: ("L1", "L2"),
        act.OpenStation.do: ("L3",),
    },
    stationmasters.report_departure,
)
