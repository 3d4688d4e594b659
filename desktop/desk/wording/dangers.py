"""What a crew is told of, and who is at risk (D3, D6)."""

from collections.abc import Sequence

from desktop.desk.wording import conditions
from desktop.desk.wording.read_back import Say, described
from desktop.rules.common.briefing import briefing
from desktop.rules.common.positions import has_entered, sharing_ahead
from desktop.rules.common.warnings import intrudes_on_possession, untold
from desktop.rules.hazards import ON_THE_LINE, Danger, Hazard, in_order_from
from desktop.rules.view import SectionView
from desktop.rules.words import condition_name, listed


def as_told_to(
    section: SectionView, train: str, dangers: Sequence[Danger], say: Say = str
) -> list[str]:
    """A sentence for each. Whatever is on the line comes last, in the order of travel (C2)."""
    movement = section.movement(train)
    start = briefing(section, movement).start if movement else section.layout.first.place.km
    standing = filter(None, map(section.current.condition, dangers))
    others = (each for each in dangers if section.current.condition(each) is None)
    return [
        *(_danger_sentence(section, train, each, say) for each in others),
        *(
            conditions.sentence(section, each, start, aloud=True)
            for each in in_order_from(start, standing)
        ),
    ]


def _danger_sentence(section: SectionView, train: str, danger: Danger, say: Say) -> str:
    if danger.kind is Hazard.DOUBT:
        doubts = (each for each in section.current.doubts if each.reason == danger.name)
        named = [say(e.train) for each in doubts for e in each.trains if e.train != train]
        who = f": {listed(named)} may be in it" if named else ""
        return (
            f"The section may not be clear{who}. Be ready to STOP short of anything. {danger.name}"
        )
    if danger.kind is Hazard.BLOCKED:
        reason = danger.name.rstrip(".")
        return f"The line is BLOCKED: {reason}." if reason else "The line is BLOCKED."
    if danger.kind is Hazard.POSSESSION:
        return "The section is under POSSESSION: people and plant may be on the line."
    if danger.kind in ON_THE_LINE:
        return conditions.no_longer(danger)
    other = section.occupant(danger.name)
    assert other
    return f"Look out for {described(section, other, say)}."


def danger_name(section: SectionView, danger: Danger) -> str:
    """In words that follow "told of"."""
    if danger.kind in ON_THE_LINE:
        stands = section.current.condition(danger)
        return condition_name(danger) if stands else f"the end of {condition_name(danger)}"
    return {
        Hazard.DOUBT: "the doubt",
        Hazard.BLOCKED: "the blocked line",
        Hazard.POSSESSION: "the possession",
        Hazard.STRAY: danger.name,
        Hazard.FAILED: f"the failure of {danger.name}",
    }[danger.kind]


def not_yet_told(section: SectionView) -> dict[str, str]:
    """Each train inside that has something to hear of, and what that is."""
    news = {each.train: untold(section, each) for each in section.current.occupants}
    return {
        train: listed(list(dict.fromkeys(danger_name(section, each) for each in dangers)))
        for train, dangers in news.items()
        if dangers
    }


def unwarned_of(section: SectionView, train: str) -> str:
    """The conditions and worksites that it may have run over unawares."""
    inside = section.occupant(train)
    news = untold(section, inside) if inside else ()
    return listed([condition_name(each) for each in news if section.current.condition(each)])


def sharing_a_block(section: SectionView) -> list[str]:
    return [
        f"{other.train} and {behind.train} are AT RISK: they are in one block. "
        f"Stop {behind.train}, which is behind."
        for behind in section.running
        for other in sharing_ahead(section, behind)
    ]


def at_risk(section: SectionView) -> list[str]:
    """A sentence for each way in which trains may now come to harm."""
    current = section.current
    inside = [each.train for each in current.occupants if has_entered(each)]
    said = sharing_a_block(section)
    if current.strays and inside[1:]:
        said.append(f"{listed(inside)} are AT RISK: nobody knows how far apart they are.")
    strangers = [each.train for each in current.occupants if intrudes_on_possession(section, each)]
    strangers += [each.train for each in current.strays]
    if current.possession and strangers:
        said.append(f"The people of {current.possession} are AT RISK from {listed(strangers)}.")
    if current.obstructed and inside:
        said.append(f"AT RISK from the blocked line: {listed(inside)}.")
    for each in current.movements:
        if each.outdated and not each.departed:
            said.append(f"{each.train} must not move: tell it so, and cancel its authority.")
    return said
