"""The terms of an authority, as they are read out to the driver and read back."""

from collections.abc import Callable, Iterator

from desktop.desk.situation import Situation
from desktop.desk.wording import conditions
from desktop.desk.wording.local import local_instructions
from desktop.desk.wording.make_up import make_up
from desktop.desk.wording.status import position
from desktop.rules.common.briefing import briefing
from desktop.rules.common.guards import blocked_for
from desktop.rules.common.positions import at_a_stand
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.view import SectionView
from desktop.rules.words import FORM_NAMES, capitalised, listed

Say = Callable[[object], str]
"""How an identifier is put: spelled out, for the radio."""


def terms(
    situation: Situation, section: SectionView, movement: Movement, say: Say = str
) -> list[str]:
    """One sentence each."""
    told = situation.notes(section.layout.id).instructions.get(movement.train, ())
    track = state_of_the_track(situation, section, movement)
    said = (*_authority(section, movement, say), *on_the_way(section, movement, say), *track)
    parts = make_up(section.state.last_known(movement.train))
    local = local_instructions(section, movement)
    return [capitalised(each) for each in (*said, *told, *local, parts) if each]


def limits(origin: str, destination: str) -> str:
    return f"from {origin} to {destination}"


def on_the_way(section: SectionView, movement: Movement, say: Say = str) -> Iterator[str]:
    """Everything in the crew's briefing but the track, and any failed train that it is sent to."""
    brief, name = briefing(section, movement), section.name
    for post in brief.posts:
        # A site with no name of its own is known by its id, which is spelled out like any other.
        site = say(post.site) if name(post.site) == post.site else name(post.site)
        yield f"obey the block post at {site}."
    for signal in brief.signals:
        yield f"do not pass signal {say(name(signal))} at Stop without a separate authority."
    for other in brief.others:
        if movement.assistant or movement.setting_back or isinstance(other, Stray):
            yield f"look out for {described(section, other, say)}."
        else:
            yield f"you are following {say(other.train)}, which is still in the section."
    if brief.own_vehicles:
        yield "you showed no tail marker: look out for vehicles that you may have left behind."
    for crossing in brief.crossings:
        if section.current.condition(Danger(Hazard.CROSSING, crossing.name)):
            continue
        at = section.layout.measure.distance(crossing.km, in_words=True)
        yield f"level crossing at {at}: {crossing.name}."


def state_of_the_track(
    situation: Situation, section: SectionView, movement: Movement
) -> Iterator[str]:
    """C2: what is new to the train comes first, and then everything in the order of travel."""
    brief = briefing(section, movement)
    if brief.blocked:
        yield f"the line is BLOCKED: {blocked_for(section)}."
    yield from conditions.news_to(situation, section, movement.train, brief.conditions).announcement
    for each in brief.conditions:
        yield conditions.sentence(section, each, brief.start, aloud=True)


def described(section: SectionView, train: Occupant, say: Say = str) -> str:
    """What a train is and where it is, for a driver who may come upon it."""
    what = f"the rear portion of {say(train.rear_of)}" if train.rear_of else say(train.train)
    if train.divided:
        what += ", which has DIVIDED and stands in two parts"
    elif at_a_stand(section, train.train):
        what += ", which stands"
    else:
        what += ", which is, or may be," if isinstance(train, Stray) else ", which is"
    no_tail = train.tail_missed_at and not train.divided
    doubt = ", and may have left vehicles behind it" if no_tail else ""
    return f"{what} {position(section, train)}{doubt}"


def _authority(section: SectionView, movement: Movement, say: Say) -> Iterator[str]:
    name = section.name
    if held := section.state.last_known(movement.train).restraint:
        restraint = f"Restraint Authority {say(held.number)}" if held.number else "your restraint"
        yield f"{restraint} still applies: do not move until I lift it."
    for form in movement.forms:
        yield f"{FORM_NAMES[form.kind]} number {say(form.number)}."
    if carried := section.carried_by(movement.train):
        yield f"carry {listed([section.token_name(item) for item in carried])}."
    elif not movement.written_authority:
        yield f"travel on {section.authority_name(movement)}."
    signal = section.signal_at(movement.origin)
    if signal and movement.authority is not Authority.SIGNAL:
        yield f"pass signal {say(signal)} at Stop."
    origin, destination = name(movement.origin), name(movement.destination)
    if casualty := section.occupant(movement.assisting):
        yield f"proceed from {origin} at caution, as far as {described(section, casualty, say)}."
        yield f"come out at {destination}."
    elif movement.origin == movement.destination:
        yield f"enter the section at {origin}, and come back out at {origin}."
    else:
        yield f"proceed {limits(origin, destination)}."
