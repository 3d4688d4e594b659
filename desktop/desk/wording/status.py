"""A section, its trains and its tokens, put into sentences for the screen and the handover."""

from datetime import datetime

from desktop.desk.clock import duration
from desktop.desk.situation import Situation
from desktop.desk.wording.make_up import parts_of
from desktop.railway.numbers import called
from desktop.rules.common.boundaries import opposed_at
from desktop.rules.common.guards import blocked_for, working_name
from desktop.rules.common.positions import held
from desktop.rules.state import Duty, Movement, Occupant, Post, Stray, Train, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, condition_name, form_name, listed


def summary(section: SectionView) -> str:
    """The section's state in one sentence."""
    current = section.current
    possessed = f"under possession by {current.possession}"
    working = possessed if current.possession else working_in_force(section)
    if closed := listed([place.name for place in section.layout.closed_places]):
        working += f", with {closed} closed"
    inside = [m.train for m in current.movements if m.departed and not m.failed]
    waiting = [m.train for m in current.movements if not m.departed]
    traffic = [
        f"{listed(list(map(called, trains)))} {state}"
        for trains, state in (
            (
                [stray.train for stray in current.strays if not stray.stood_at],
                "in the section WITHOUT AUTHORITY",
            ),
            (
                [stray.train for stray in current.strays if stray.stood_at],
                "FAILED at a closed station",
            ),
            (
                [m.train for m in current.movements if m.failed and not (m.rear_of or m.divided)],
                "FAILED in the section",
            ),
            (
                [m.train for m in current.movements if m.divided and not m.rear_of],
                "DIVIDED in the section",
            ),
            (
                [f"the rear of {m.rear_of}" for m in current.movements if m.rear_of],
                "LEFT in the section",
            ),
            (inside, "in the section"),
            (waiting, "authorised and not yet entered"),
            (
                [each.id for each in section.at_closed_stations if each.id not in waiting],
                "standing in the section, at a closed station",
            ),
        )
        if trains
    ]
    traffic += ["LINE BLOCKED"] if current.obstructed else []
    traffic += [f"held for block post {section.name(site)}" for site in current.posts_awaited]
    if current.doubts:
        return f"IN DOUBT. On the books: {'; '.join([working, *faults(section), *traffic])}."
    said = [capitalised(working), *faults(section), *(traffic or ["section clear"])]
    return f"{'; '.join(said)}."


def doubt_reasons(section: SectionView) -> list[str]:
    return list(dict.fromkeys(each.reason for each in section.current.doubts))


def on_duty(section: SectionView, duty: Duty, site: str = "") -> str:
    """Who holds a job on the ground, and what the job is."""
    if duty is Duty.HANDSIGNALLER:
        post = section.post(site)
        name, job = post.handsignaller if post else "", f"handsignaller at {section.name(site)}"
    elif duty is Duty.PILOT:
        name, job = section.current.pilot, "pilot"
    else:
        name, job = section.current.possession, "holder of the possession"
    return f"{name} as {job}" if name else f"the {job}"


def working_in_force(section: SectionView) -> str:
    if section.current.pilot:
        return f"working by pilot ({section.current.pilot})"
    if not section.book.has_signals:
        return section.words.working
    if section.current.working is Working.NORMAL and halves_out(section):
        return f"no special working, but a {section.words.half} is out"
    return working_name(section)


def halves_out(section: SectionView) -> bool:
    return section.book.has_halves and not all(map(section.half_in_lock, section.layout.ends))


def faults(section: SectionView) -> list[str]:
    current, layout = section.current, section.layout
    return [
        f"signal {layout.end(end).signal} {state}"
        for ends, state in (
            (current.failed_signals, "failed"),
            (current.untested, "not yet tested"),
            (current.cut_out, "working with its key’s contact cut out"),
        )
        for end in layout.ends
        if end in ends
    ]


def position(section: SectionView, train: Occupant) -> str:
    """Where a train is known to be, in words that follow "is" or "stands"."""
    stretch, layout = held(section, train), section.layout
    if isinstance(train, Stray) and train.stood_at:
        return f"at {section.name(train.stood_at)}"
    marks = sorted((*layout.stops, *(site.id for site in layout.sites)), key=layout.km_of)
    low = [mark for mark in marks if layout.km_of(mark) <= stretch.low][-1]
    high = next(mark for mark in marks if layout.km_of(mark) >= stretch.high)
    between = f"between {section.name(low)} and {section.name(high)}"
    if train.km is None:
        return f"somewhere {between}"
    return f"{between}, {'the front ' if train.divided else ''}at {section.distance(train.km)}"


def whereabouts(section: SectionView, train: Occupant) -> str:
    """Where a train was last reported, and on what authority."""
    if train.rear_of and isinstance(train, Movement):
        return f"The REAR PORTION of {train.rear_of} stands {position(section, train)}."
    trouble = "DIVIDED" if train.divided else "FAILED" if train.failed else ""
    trouble = trouble and f" {trouble}, {position(section, train)}."
    if isinstance(train, Stray) and train.stood_at:
        return f"{train.train} has FAILED at {section.name(train.stood_at)}, which is closed."
    if isinstance(train, Stray):
        return f"{train.train} is, or may be, in the section without authority.{trouble}"
    holding = f"{train.train}, {journey(section, train)}"
    if train.departed:
        return f"{holding}: {_progress(section, train)}.{trouble}"
    if train.outdated:
        return f"{holding}: OUT OF DATE, and must be cancelled."
    return f"{holding}: {'NOT YET READ BACK' if train.needs_read_back else 'not yet departed'}."


def journey(section: SectionView, movement: Movement) -> str:
    return f"{limits(section, movement)} on {section.authority_name(movement)}"


def limits(section: SectionView, movement: Movement) -> str:
    origin, destination = section.name(movement.origin), section.name(movement.destination)
    if movement.assistant:
        return f"from {origin}"
    return (
        f"out from {origin} and back" if movement.there_and_back else f"{origin} to {destination}"
    )


def _progress(section: SectionView, movement: Movement) -> str:
    name, route = section.name, section.route(movement)
    if movement.setting_back:
        return f"SETTING BACK to {name(movement.origin)}"
    missed_at = movement.tail_missed_at
    no_tail = f", with NO TAIL MARKER at {name(missed_at)}" if missed_at else ""
    if movement.front > movement.head:
        return f"let past {name(route[movement.front])}{no_tail}"
    return f"beyond {name(route[movement.head])}{no_tail}" if movement.head else "departed"


def line_warnings(section: SectionView) -> list[str]:
    """What is wrong with the line or its tokens, and has to be put right."""
    current, name = section.current, section.name
    said = [f"The line is BLOCKED: {blocked_for(section)}."] if current.blocked else []
    stopping = (each for each in current.on_the_line if each.blocks_the_line)
    said += [f"The line is BLOCKED by {condition_name(each.danger)}." for each in stopping]
    for post in current.posts:
        if post.expects and (
            trains := [m.train for m in opposed_at(section, post.site, post.expects)]
        ):
            said.append(
                f"Block post {name(post.site)} expects a train from {name(post.expects)}, "
                f"but {listed(trains)} has yet to pass it. Tell the post again."
            )
    said += [
        f"{each.train} handed in {section.token_name(each.item)} at {name(each.at)}, "
        "and was not known to have it. Check every token."
        for each in current.unexpected
    ]
    return said


def standing(situation: Situation, train_id: str) -> str:
    train = situation.state.trains[train_id]
    restraint = train.restraint
    hold = f", held by {form_name(restraint)}" if restraint else ""
    if train.parts:
        hold = f", with {parts_of(train)}{hold}"
    if not train.at:
        return f"Nobody knows where {train.id} is{hold}."
    return f"{train.id} stands at {situation.network.name_of(train.at)}{hold}."


def post_sentence(section: SectionView, post: Post) -> str:
    serves = f"trains from {section.name(post.serves)}" if post.serves else "both directions"
    who = ", ".join(filter(None, (post.handsignaller, post.phone))) or "handsignaller not named"
    expects = f" It expects the next from {section.name(post.expects)}." if post.expects else ""
    return f"Block post {section.name(post.site)}, for {serves} ({who}).{expects}"


def crew(situation: Situation, train_id: str) -> str:
    train = situation.state.trains.get(train_id) or Train(train_id)
    return ", ".join(filter(None, (train.driver, train.phone or "no phone recorded")))


def contact(situation: Situation, train_id: str) -> str:
    return f"{train_id} ({crew(situation, train_id)})"


def report_age(situation: Situation, train: str, now: datetime) -> str:
    """Empty if the train has never been reported."""
    when = situation.ledger.reported.get(train)
    return duration(now - when) if when else ""
