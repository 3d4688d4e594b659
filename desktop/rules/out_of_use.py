"""Sections that share track are never in use together (L1)."""

from collections.abc import Callable, Iterator

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.conditions import is_bad_news
from desktop.rules.common.news import happening_in
from desktop.rules.hazards import Condition, Hazard
from desktop.rules.refusal import Refusal
from desktop.rules.relaying import lying_in
from desktop.rules.view import SectionView
from desktop.rules.words import listed

FIND_THEIR_OWN_TRACK = (act.EntryAction, act.TakeStock, act.ReportUnauthorised, act.WithdrawArrival)
_HAS_AN_EXTENT = (act.AddWorksite, act.AddRestriction)


def on_its_track(
    section: SectionView,
    action: act.Action,
    judge: Callable[[SectionView, act.Action], Decision],
) -> Decision:
    """Bad news, or a cancelling, is taken in every section in use that it makes sense in."""
    events: list[ev.Event] = []
    refusals: list[Refusal] = []
    for layout in section.state.network.in_use_on(section.layout):
        there = section.after(events).neighbour(layout.id)
        for own in _as_it_bears_on(there, section, action):
            require_in_use_or_bad_news(section, there, own)
            try:
                events += list(happening_in(there, section, judge(there, own)))
            except Refusal as refusal:
                if isinstance(action, _HAS_AN_EXTENT):
                    raise  # Else it would stand on only some of its length.
                refusals.append(refusal)
    if not events:
        raise refusals[0]
    return events


def _as_it_bears_on(
    there: SectionView, named: SectionView, action: act.Action
) -> Iterator[act.Action]:
    action = replace(action, section=there.layout.id)
    if not isinstance(action, _HAS_AN_EXTENT):
        yield action
        return
    extent = Condition(Hazard.RESTRICTION, "", action.km, action.to_km)
    if not all(map(named.layout.covers, extent.kms)):
        yield action  # It is for the rules to refuse.
    elif part := lying_in(there.layout, extent):
        name = _name_since_closing(there, named, action.name)
        yield replace(action, name=name, km=part.km, to_km=part.to_km)


def _name_since_closing(there: SectionView, named: SectionView, name: str) -> str:
    """Two parts each had a condition of one name, and one of them has been given another."""
    given = (there.current.condition(now) for now, own in there.current.own_names if own == name)
    return next((each.name for each in given if each and lying_in(named.layout, each)), name)


def require_in_use_or_bad_news(named: SectionView, there: SectionView, action: act.Action) -> None:
    if not (isinstance(action, act.Cancel) or is_bad_news(there, action)):
        worked = listed([each.layout.title for each in named.worked_as])
        message = f"{named.layout.title} is not in use: its track is being worked as {worked}."
        raise Refusal("L1", message, "Enter it there.")
