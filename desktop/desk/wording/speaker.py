"""Who is on the other end of the call that an action comes from."""

from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules.actions import item_of, place_of, train_of
from desktop.rules.view import SectionView


def speaker(section: SectionView, action: act.Action, *, in_full: bool = True) -> str:
    at, train = place_of(action), train_of(action)
    if isinstance(action, act.AwaitPost):
        at = ""
    if isinstance(action, (act.ConditionAction, act.AddWorksite, act.ExtendWork)):
        return action.by or "Track staff"
    if section.layout.post_site(at):
        return f"Handsignaller at {section.name(at)}"
    if isinstance(action, act.ReportDeparture):
        return f"Stationmaster at {section.name(action.origin)}"
    if isinstance(action, act.TrainAction):
        return f"Driver of {train}" if train and in_full else "Driver"
    token = section.token(item_of(action))
    place = at or (token and (token.bound_for or token.place)) or section.layout.ends[0]
    return f"{section.words.signaller} at {section.name(place)}"


def signaller_at(situation: Situation, section: SectionView, end: str) -> str:
    """The place, and whom to ring there."""
    place = section.layout.end(end).place
    reach = ", ".join(filter(None, (situation.signaller_at(place), place.phone)))
    return f"{place.name} ({reach})" if reach else place.name
