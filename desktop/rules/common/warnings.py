"""Every way of letting a train move is an authority, and tells its crew what is new (D6)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.closed_stations import stands_inside
from desktop.rules.common.guards import (
    blocked_for,
    nothing_may_pass,
    occupant_of,
    occupant_sentence,
    require_departed,
    require_no_doubt,
    sections_holding,
)
from desktop.rules.common.news import happening_in
from desktop.rules.common.positions import (
    Stretch,
    between,
    has_entered,
    held,
    sharing_ahead,
    side_of,
)
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.rules.view import SectionView

_UNLESS_BEHIND = "Keep it where it is, unless that is reported to be behind it."


def untold(section: SectionView, train: Occupant) -> list[Danger]:
    """Whatever lies in the path of a train that is inside, and that its crew has not heard of."""
    if not has_entered(train) or train.rear_of:
        return []
    news = [
        danger
        for danger in section.current.dangers
        if danger not in train.told and _in_its_path(section, train, danger)
    ]
    believed = train.misinformed if isinstance(train, Movement) else ()
    return news + [each for each in believed if each not in section.current.dangers]


def tell_crew(section: SectionView, name: str) -> Decision:
    """In every section that the train may be in."""
    for there in map(section.neighbour, section.state.inside(name)):
        if dangers := untold(there, occupant_of(there, name)):
            yield from happening_in(there, section, [ev.CrewWarned(name, tuple(dangers))])


def warn(section: SectionView, order: act.Warn) -> Decision:
    train = occupant_of(section, order.train)
    if isinstance(train, Movement):
        require_departed(train)
    require_something_new(section, train.train)
    yield from tell_crew(section, train.train)


def check_may_be_freed(section: SectionView, train: Occupant, *, behind: bool) -> None:
    """Before a train that is inside has its restraint lifted, or moves again after failing."""
    require_no_doubt(section)
    if isinstance(train, Movement):
        require_block_of_its_own(section, train)
        require_none_authorised_against(section, train)
    if not behind:
        require_no_danger_ahead(section, train)


def danger_about(section: SectionView, train: Occupant) -> str:
    """What holds a train at a stand until it is known to be behind it; nothing if all is well."""
    sent_to = train.assisting if isinstance(train, Movement) else ""
    for stray in section.current.strays:
        if stray.train not in (train.train, sent_to):
            return f"{stray.train} is, or may be, in the section without authority."
    for other in section.at_closed_stations:
        if isinstance(train, Movement) or other.at != train.stood_at:
            return stands_inside(section, other.id, other.at)
    if isinstance(train, Movement) and train.authority in (Authority.ASSIST, Authority.POSSESSION):
        return ""
    on_its_way_out = isinstance(train, Movement) and train.setting_back
    if intrudes_on_possession(section, train) and not on_its_way_out:
        return f"The section is under possession, held by {section.current.possession}."
    if section.current.blocked:
        return f"The line is blocked: {blocked_for(section)}."
    return nothing_may_pass(section)


def intrudes_on_possession(section: SectionView, train: Occupant) -> bool:
    """It went in on an ordinary authority, while the desk knew of no possession."""
    return (
        bool(section.current.possession)
        and isinstance(train, Movement)
        and train.departed
        and train.authority not in (Authority.ASSIST, Authority.POSSESSION)
    )


def _in_its_path(section: SectionView, train: Occupant, danger: Danger) -> bool:
    match danger.kind:
        case Hazard.STRAY:
            return danger.name != train.train
        case Hazard.FAILED:
            other = section.movement(danger.name)
            if other is None or other.train == train.train:
                return False
            return _roams(train) or side_of(section, other, train) != _end_behind(section, train)
    if condition := section.current.condition(danger):
        return condition.reaches(*_way_ahead(section, train))
    return True


def _roams(train: Occupant) -> bool:
    if isinstance(train, Stray):
        return True
    return train.holds_all or train.authority in (Authority.ASSIST, Authority.POSSESSION)


def _end_behind(section: SectionView, train: Occupant) -> str:
    assert isinstance(train, Movement)
    entry = section.entry_of(train)
    return section.layout.other_end(entry) if train.setting_back else entry


def _way_ahead(section: SectionView, train: Occupant) -> Stretch:
    if isinstance(train, Stray) or _roams(train):
        return between(section, *section.layout.ends)
    return Stretch.over(*held(section, train), section.layout.km_of(train.bound_for))


def require_something_new(section: SectionView, train: str) -> None:
    if not any(untold(each, occupant_of(each, train)) for each in sections_holding(section, train)):
        raise Refusal("D6", f"{train} has been told of everything in its path.")


def require_no_danger_ahead(section: SectionView, train: Occupant) -> None:
    if danger := danger_about(section, train):
        raise Refusal("D6", f"{train.train} could run into danger. {danger}", _UNLESS_BEHIND)


def require_none_authorised_against(section: SectionView, movement: Movement) -> None:
    """D1: an authority that was really given stands, and its driver may act on it."""
    if movement.assistant or movement.setting_back:
        return
    for other in section.running:
        if not other.departed and section.entry_of(other) != section.entry_of(movement):
            message = f"{occupant_sentence(section, other)} {movement.train} would meet it head-on."
            raise Refusal("G2", message, f"Cancel the authority for {other.train} first.")


def require_block_of_its_own(section: SectionView, movement: Movement) -> None:
    for other in sharing_ahead(section, movement):
        message = f"{other.train} is ahead of {movement.train}, in the same block."
        raise Refusal(
            "D3", message, f"Keep {movement.train} at a stand until {other.train} is out of it."
        )


HANDLERS: Handlers = {act.Warn: warn}
