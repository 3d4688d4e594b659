"""A section, its trains and its tokens, put into sentences for the screen and the handover."""

from datetime import datetime

from desktop.desk.clock import duration
from desktop.desk.situation import Situation
from desktop.railway.network import Rulebook
from desktop.rules.guards import working_name
from desktop.rules.state import Authority, Movement, Post, Stray, Train, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed


def summary(section: SectionView) -> str:
    """The section's state in one sentence."""
    now = section.now
    working = (
        f"under possession by {now.possession}" if now.possession else working_in_force(section)
    )
    inside = [m.train for m in now.movements if m.departed and not m.failed]
    waiting = [m.train for m in now.movements if not m.departed]
    traffic = [
        f"{listed(trains)} {state}"
        for trains, state in (
            ([stray.train for stray in now.strays], "in the section WITHOUT AUTHORITY"),
            ([m.train for m in now.movements if m.failed], "FAILED in the section"),
            (inside, "in the section"),
            (waiting, "authorised and not yet entered"),
        )
        if trains
    ]
    traffic += [f"held for block post {section.name(site)}" for site in now.posts_awaited]
    return (
        f"{capitalised(working)}; {'; '.join([*faults(section), *(traffic or ['section clear'])])}."
    )


def working_in_force(section: SectionView) -> str:
    if section.now.pilot:
        return f"working by pilot ({section.now.pilot})"
    if section.plan.rulebook is Rulebook.STAFF_AND_TICKET:
        return section.words.working
    if section.now.working is Working.NORMAL and halves_out(section):
        return f"no special working, but a {section.words.half} is out"
    return working_name(section)


def halves_out(section: SectionView) -> bool:
    has_halves = section.plan.rulebook is not Rulebook.STAFF_AND_TICKET
    return has_halves and not all(map(section.half_in_lock, section.plan.ends))


def faults(section: SectionView) -> list[str]:
    now, plan = section.now, section.plan
    return [
        f"signal {plan.end(end).signal} {state}"
        for ends, state in (
            (now.failed_signals, "failed"),
            (now.untested, "not yet tested"),
            (now.cut_out, "working with its key’s contact cut out"),
        )
        for end in plan.ends
        if end in ends
    ]


def whereabouts(section: SectionView, train: Movement | Stray) -> str:
    """Where a train was last reported, and on what authority."""
    trouble = " DIVIDED." if train.divided else " FAILED." if train.failed else ""
    if isinstance(train, Stray):
        return f"{train.train} is, or may be, in the section without authority.{trouble}"
    name, route = section.name, section.route(train)
    limits = f"{name(train.origin)} to {train.assisting or name(train.destination)}"
    held = f"{train.train}, {limits} on {section.authority_name(train)}"
    if train.departed:
        position = f"beyond {name(route[train.rear])}" if train.rear else "departed"
        if train.front > train.rear:
            position = f"let past {name(route[train.front])}"
        return f"{held}: {position}.{trouble}"
    if train.outdated:
        return f"{held}: OUT OF DATE, and must be cancelled."
    ready = train.read_back or train.authority is Authority.SIGNAL
    return f"{held}: {'not yet departed' if ready else 'NOT YET READ BACK'}."


def standing(situation: Situation, train_id: str) -> str:
    train = situation.state.trains[train_id]
    restraint = train.restraint
    held = f", held by Restraint Authority {restraint.number}" if restraint else ""
    return f"{train.id} stands at {situation.network.name_of(train.at)}{held}."


def post_sentence(section: SectionView, post: Post) -> str:
    serves = f"trains from {section.name(post.serves)}" if post.serves else "both directions"
    who = ", ".join(filter(None, (post.handsignaller, post.phone))) or "handsignaller not named"
    return f"Block post {section.name(post.site)}, for {serves} ({who})."


def crew(situation: Situation, train_id: str) -> str:
    train = situation.state.trains.get(train_id) or Train(train_id)
    return ", ".join(filter(None, (train.driver, train.phone or "no phone recorded")))


def contact(situation: Situation, train_id: str) -> str:
    return f"{train_id} ({crew(situation, train_id)})"


def report_age(situation: Situation, train: str, now: datetime) -> str:
    """Empty if the train has never been reported."""
    when = situation.ledger.reported.get(train)
    return duration(now - when) if when else ""
