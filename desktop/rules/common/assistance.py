"""The one movement that may go in after a failed train, and what it brings out (G11)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.arrivals import (
    bring_out,
    name_for_rear,
    require_divided,
    require_nothing_between,
)
from desktop.rules.common.failures import made_whole, require_failed, require_no_other_assistant
from desktop.rules.common.guards import (
    movement_of,
    occupant_of,
    require_departed,
    require_no_stray,
    require_stop,
    sections_holding,
)
from desktop.rules.common.news import happening_in, speak_directly
from desktop.rules.common.positions import at_a_stand, has_entered, obstacles, standing_still
from desktop.rules.naming import known_as
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.view import SectionView

FRONT, REAR = "front", "rear"


def plan_assistance(section: SectionView, order: act.Authorise) -> str:
    """Check that an assistant may enter, and name the failed train that it goes to."""
    still = standing_still(section)
    require_no_stray(section, besides=[*still, *(each.train for each in section.casualties)])
    casualty = _casualty(section, order)
    require_no_stray(section, besides=[*still, casualty.train])
    for each in sections_holding(section, casualty.train):
        require_no_other_assistant(each)
        require_not_located_there(section, each, casualty.train)
    require_nothing_setting_back(section)
    require_way_in(section, casualty, order.origin)
    require_way_home(section, casualty, order.to)
    return casualty.train


def confirm_held(section: SectionView, casualty: str) -> Decision:
    """To assist a stray that had been moving, the controller has confirmed that it now stands."""
    if (stray := section.stray(casualty)) and stray.moved:
        for each in sections_holding(section, casualty):
            yield from happening_in(each, section, [ev.TrainFailed(casualty, stray.divided)])


def recover(section: SectionView, report: act.Recover) -> Decision:
    assistant = movement_of(section, report.train)
    require_working_assistant(assistant)
    require_departed(assistant)
    require_stop(section, report.at)
    names = filter(None, [assistant.assisting]) if report.bringing is None else report.bringing
    brought = _brought(section, assistant, list(names))
    for train in brought:
        require_failed(train)
    require_nothing_between(section, [*brought, assistant], report.at, "G11")
    party: list[Occupant] = []
    for train, parts in brought.items():
        require_part_on_that_side(section, train, parts, report.at)
        if parts == {REAR}:
            yield from made_whole(section, train.train)
            train = Stray(name_for_rear(section, train), failed=True, rear_of=train.train)
        party.append(train)
    party.append(assistant)
    fronts = [train.train for train, parts in brought.items() if parts == {FRONT}]
    yield from bring_out(section, party, report.at, report.handed_in, fronts)
    yield ev.TrainsRecovered(tuple(_if_still_inside(each, fronts) for each in party))
    yield from speak_directly(section, "a failed train has been recovered")


def _casualty(section: SectionView, order: act.Authorise) -> Occupant:
    """A rear portion answers to its train's number. If both have failed, the nearer is meant."""
    named, failed = order.assisting, section.casualties
    meant = [each for each in failed if named in (each.train, each.rear_of)] if named else failed
    if named and len(meant) > 1:
        return min(meant, key=lambda each: len(obstacles(section, each, order.origin)))
    if len(meant) == 1:
        return meant[0]
    message = f"{named} has not been reported failed." if named else "Name the failed train."
    raise Refusal("G11", message, "Only a train that has failed in this section is assisted.")


def _brought(
    section: SectionView, assistant: Movement, names: list[str]
) -> dict[Occupant, set[str]]:
    """Each train that is named, with the parts of it that are."""
    brought: dict[Occupant, set[str]] = {}
    for name in names:
        whole, _, part = name.rpartition(" ")
        divided = (
            None
            if section.occupant(name)
            else section.occupant(known_as(section.state.trains, whole))
        )
        if divided and part.casefold() in (FRONT, REAR):
            require_divided(divided)
            brought.setdefault(divided, set()).add(part.casefold())
            continue
        rear = section.rear_of(name)
        front_is_inside = name != assistant.train and section.occupant(name)
        sent_to_rear = rear and rear.train == assistant.assisting and rear.train not in names
        meant = rear if sent_to_rear or not front_is_inside else None
        brought[meant or occupant_of(section, name)] = {FRONT, REAR}
    return brought


def _if_still_inside(train: Occupant, fronts: list[str]) -> Stray:
    divided = train.divided and train.train not in fronts
    return Stray(train.train, train.failed, divided, rear_of=train.rear_of, moved=train.failed)


def require_no_failed_train(section: SectionView) -> None:
    for casualty in section.casualties:
        message = f"{casualty.train} has failed in the section."
        raise Refusal("G11", message, "Only an assisting train may enter until it is out.")


def require_not_located_there(section: SectionView, there: SectionView, casualty: str) -> None:
    stray = there.stray(casualty)
    if there is not section and stray and stray.km is not None and not stray.divided:
        message = f"{casualty} stands at {there.distance(stray.km)}, in {there.layout.title}."
        raise Refusal("G11", message, "Send the assistance into that section.")


def require_part_on_that_side(
    section: SectionView, train: Occupant, parts: set[str], at: str
) -> None:
    if not isinstance(train, Movement) or at not in section.layout.ends:
        return
    one_way = train.bound_for != train.origin and train.authority is not Authority.POSSESSION
    nearer = REAR if at == section.entry_of(train) else FRONT
    if one_way and nearer not in parts:
        message = f"The {nearer} of {train.train} is in the way of the rest of it."
        raise Refusal("G11", message, "Check which part has come out, and where.")


def require_nothing_setting_back(section: SectionView) -> None:
    for other in section.current.movements:
        if other.setting_back and not at_a_stand(section, other.train):
            message = f"{other.train} is setting back to {section.name(other.origin)}."
            raise Refusal("G17", message, f"Wait until {other.train} has arrived there.")


def require_working_assistant(movement: Movement) -> None:
    if not movement.assistant:
        message = f"{movement.train} is not an assisting train."
        raise Refusal("G11", message, "A recovery is recorded under the assistant’s number.")
    if movement.failed:
        message = f"{movement.train} has failed too."
        raise Refusal("G11", message, "Record that it is moving again, or send it assistance.")


def require_way_in(section: SectionView, casualty: Occupant, origin: str) -> None:
    way = f"{section.name(origin)} and {casualty.train}"
    for other, certain in obstacles(section, casualty, origin):
        if not has_entered(other):
            message = f"{other.train} holds an authority to enter from that side."
            raise Refusal("G11", message, "Cancel it first.")
        if certain:
            remedy = f"Go in from the other side, or get {other.train} out of the way first."
            raise Refusal("G11", f"{other.train} is between {way}.", remedy)
        if not at_a_stand(section, other.train):
            remedy = f"Say where {casualty.train} stands, or restrain {other.train} where it is."
            raise Refusal("G11", f"{other.train} may be between {way}.", remedy)


def require_way_home(section: SectionView, casualty: Occupant, to: str) -> None:
    for other, _ in obstacles(section, casualty, to):
        if not at_a_stand(section, other.train):
            message = f"{other.train} may be between {casualty.train} and {section.name(to)}."
            raise Refusal("G11", message, "Have the assistant come out where it goes in.")


HANDLERS: Handlers = {act.Recover: recover}
