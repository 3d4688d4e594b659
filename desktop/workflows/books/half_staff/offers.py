"""When each ANPR 726 procedure is offered, and what dropping a half-staff means."""

from itertools import chain

from desktop.desk.wording.status import halves_out
from desktop.railway.tokens import STAFF, TokenId, half_of, home_of
from desktop.rules import actions as act
from desktop.rules.state import PILOT_STAFF_WORKING, Authority, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.books.half_staff import block_posts
from desktop.workflows.books.half_staff import steps as half_staff_steps
from desktop.workflows.books.half_staff.procedures import (
    authorise_by_half_staff,
    end_pilot_staff_working,
    introduce,
    release,
    restore_signals,
    secure,
    transfer_and_join,
)
from desktop.workflows.procedure import Offering
from desktop.workflows.rank import Rank


def usual(section: SectionView, _: str) -> Authority:
    return {
        Working.NORMAL: Authority.SIGNAL,
        Working.MANUAL_BLOCK: Authority.BLOCK,
        Working.ENDING: Authority.HALF,
    }.get(section.current.working, Authority.TICKET)


def offer(menu: Offering) -> None:
    working = menu.section.current.working
    if working is Working.NORMAL:
        _beginnings(menu)
    elif working in PILOT_STAFF_WORKING:
        ending, end = working is Working.ENDING, end_pilot_staff_working
        rank = Rank.BRING_BACK if ending else Rank.WIND_UP
        menu.add(end.title, end, rank, menu.element("token", STAFF))
        if working is not Working.TWO_WAY:
            label = "Transfer a half-staff and join, for two-way working"
            menu.add(label, transfer_and_join, Rank.UNLIKELY if ending else Rank.TOKEN_WANTED)
    _securing(menu)
    block_posts.offer(menu)


def _beginnings(menu: Offering) -> None:
    section, current = menu.section, menu.section.current
    notes = menu.situation.notes(section.layout.id)
    since = notes.working_since
    finished = current.untested or (since and all(t <= since for t in notes.tokens_moved.values()))
    for end in section.layout.ends:
        wanted = end in current.failed_signals or (halves_out(section) and not finished)
        readiest = Rank.REOPEN_OTHERWISE if section.half_in_lock(end) else Rank.REOPEN
        about = menu.element("signal", end) + menu.element("token", half_of(end))
        label = f"Introduce pilot staff working from {section.name(end)}"
        if current.clear or wanted:
            menu.add(
                label, introduce, readiest if wanted else Rank.BEGIN_WORKING, about, origin=end
            )
    if halves_out(section) or current.untested:
        rank = Rank.PUT_RIGHT if finished else Rank.UNDO_BEGINNING
        menu.add(restore_signals.title, restore_signals, rank)


def _securing(menu: Offering) -> None:
    section = menu.section
    for end in section.layout.ends:
        half = section.token_name(half_of(end))
        about = menu.element("token", half_of(end)) + menu.element("lock", end)
        if section.token_is(half_of(end), Whereabouts.SECURED):
            menu.add(f"Release {half} for use", release, about=about, at=end)
        elif section.lies_at(half_of(end), end):
            menu.add(f"Secure {half} out of use", secure, about=about, at=end)


def drop(menu: Offering, dragged: DiagramElement, target: DiagramElement) -> None:
    if dragged.token:
        _drop_half(menu, dragged.token, target)
    elif dragged.kind == "site" and target.kind in ("spare-post", "place", "tray"):
        menu.add("Remove", block_posts.remove_post, site=dragged.id)
    elif (dragged.kind, target.kind) == ("spare-post", "site") and menu.section.layout.post_site(
        target.id
    ):
        menu.add("Establish", block_posts.establish_post, site=target.id)


def _drop_half(menu: Offering, item: TokenId, target: DiagramElement) -> None:
    section, home = menu.section, home_of(item)
    token, working = section.token(item), section.current.working
    if not home or token is None:
        return
    starting_transfer = working is Working.ONE_WAY and token.lies_at(home)
    if train := menu.train_of(target):
        if starting_transfer and train.at == home:
            menu.add("By rail", transfer_and_join, item=item, means="rail", train=train.id)
        else:
            origin = train.at if train.at in section.layout.ends else home
            menu.authorise(authorise_by_half_staff, train.id, origin, Authority.HALF, carry=item)
    elif (
        target.kind in ("place", "tray")
        and starting_transfer
        and target.id == section.layout.other_end(home)
    ):
        menu.add("By road", transfer_and_join, item=item, means="road")
    elif (
        target.kind == "lock"
        and target.id == home
        and working in PILOT_STAFF_WORKING
        and token.whereabouts is Whereabouts.HELD
    ):
        menu.add("Secure", secure, at=home)


def driver_says(section: SectionView, order: act.Authorise) -> str:
    item = half_staff_steps.token_shown(section, order)
    also = "" if item == STAFF else " I have seen the Introduction too."
    return f"I can see {section.token_name(item)}, marked {section.markings(item)}.{also}"


WIZARDS = BookWizards(
    steps=lambda section, action: chain(
        half_staff_steps.steps(section, action), block_posts.steps(section, action)
    ),
    authorise=authorise_by_half_staff,
    usual=usual,
    offer=offer,
    drop=drop,
    driver_says=driver_says,
    practises={
        Authority.SIGNAL: ("H1",),
        act.Introduce.do: ("H2",),
        Authority.TICKET: ("H3",),
        Authority.HALF: ("H4",),
        act.Send.do: ("H4",),
        Authority.STAFF: ("H5",),
        act.Join.do: ("H5",),
        act.EndWorking.do: ("H7",),
        act.TestSignals.do: ("H8",),
        act.EstablishPost.do: ("B1",),
        act.TellPost.do: ("B2",),
        act.RemovePost.do: ("B4",),
        Authority.BLOCK: ("B5",),
    },
)
