"""When each ANPR 726 procedure is offered, and what dropping a half-staff means."""

from itertools import chain

from desktop.desk.picture.marks import Thing
from desktop.desk.status import halves_out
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
from desktop.workflows import block_posts, half_staff_steps
from desktop.workflows.half_staff import (
    authorise_by_half_staff,
    end_pilot_staff_working,
    introduce,
    release,
    restore_signals,
    secure,
    transfer_and_join,
)
from desktop.workflows.manual import Manual
from desktop.workflows.procedure import UNLIKELY, Offering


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
