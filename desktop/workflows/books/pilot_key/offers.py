"""When each rule 5003 procedure is offered, and what dropping a Half Pilot Key means."""

from functools import partial

from desktop.desk.wording.status import halves_out
from desktop.railway.tokens import STAFF, half_of, home_of
from desktop.rules import actions as act
from desktop.rules.state import Authority, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.books.pilot_key import procedures
from desktop.workflows.books.pilot_key.steps import steps
from desktop.workflows.common import tokens
from desktop.workflows.procedure import Offering
from desktop.workflows.rank import Rank


def offer(menu: Offering) -> None:
    section, current = menu.section, menu.section.current
    in_force = current.working is Working.PILOT_KEY
    for end in section.layout.ends:
        if section.half_in_lock(end) or section.lies_at(half_of(end), end):
            _introductions(menu, end)
        if section.token_is(half_of(end), Whereabouts.LOST):
            label = f"Cut out the key’s contact at {section.name(end)}"
            menu.add(label, procedures.cut_out, Rank.CALL_OFF, menu.element("lock", end), at=end)
    if in_force or (halves_out(section) and not section.lost) or current.untested:
        resume = procedures.resume_normal_working
        label = resume.title if in_force else "Put the keys back and test the signals"
        rank = Rank.WIND_UP if in_force or current.failed_signals else Rank.PUT_RIGHT
        menu.add(label, resume, rank, menu.element("token", STAFF))
    rank = Rank.WIND_UP if in_force else Rank.UNLIKELY
    menu.add("Issue a Special Train Notice", procedures.notify_crews, rank)


def _introductions(menu: Offering, end: str) -> None:
    name, failed = menu.section.name(end), menu.section.current.failed_signals
    by_rail, by_road = Rank.BEGIN_WORKING, Rank.PREPARE
    if end in failed:
        by_rail, by_road = Rank.REOPEN, Rank.OTHER_OUTCOME
    elif failed:
        by_rail, by_road = Rank.TOKEN_WANTED, Rank.FAULT_OVER
    about = menu.element("signal", end) + menu.element("token", half_of(end))
    add = partial(menu.add, about=about, origin=end)
    if running := next((m.train for m in menu.section.running if m.origin == end), ""):
        label = f"Introduce Pilot Key Working with {running}"
        add(label, procedures.introduce_by_rail, by_rail, train=running, running=True)
    else:
        label = f"Introduce Pilot Key Working with a train from {name}"
        add(label, procedures.introduce_by_rail, by_rail)
    add(f"Introduce Pilot Key Working by road from {name}", procedures.introduce_by_road, by_road)


def drop(menu: Offering, dragged: DiagramElement, target: DiagramElement) -> None:
    section, item = menu.section, dragged.token
    if not (home := home_of(item)):
        return
    if train := menu.train_of(target):
        origin = train.at if train.at in section.layout.ends else home
        if section.movement(train.id) and section.half_in_lock(home):
            menu.add("To the crew", tokens.withdraw_half, at=home, train=train.id)
        elif section.half_in_lock(home) and origin == home:
            menu.add("By rail", procedures.introduce_by_rail, origin=home, train=train.id)
        else:
            menu.authorise(
                WIZARDS.authorise, train.id, origin, WIZARDS.usual(section, origin), carry=item
            )
    elif (
        target.kind in ("place", "tray")
        and target.id == section.layout.other_end(home)
        and (section.half_in_lock(home) or section.lies_at(item, home))
    ):
        menu.add("By road", procedures.introduce_by_road, origin=home)


def driver_says(section: SectionView, _: act.Authorise) -> str:
    seen = f"I can see {section.token_name(STAFF)}, marked {section.markings(STAFF)}."
    return f"{seen} We were told of Pilot Key Working on the way in."


WIZARDS = BookWizards(
    steps,
    procedures.authorise_by_pilot_key,
    procedures.usual,
    offer,
    drop,
    driver_says,
    {
        Authority.SIGNAL: ("K1",),
        Authority.APA: ("K2",),
        act.Send.do: ("K4",),
        Authority.STAFF: ("K5",),
        Authority.TICKET: ("K5",),
        act.Separate.do: ("K8",),
        act.CutOut.do: ("K9",),
    },
)
