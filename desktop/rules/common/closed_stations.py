"""A train that stands at a closed station is still in the section (L2)."""

from collections.abc import Container, Sequence

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.news import happening_in, outdate_unused
from desktop.rules.refusal import Refusal
from desktop.rules.state import Occupant, State
from desktop.rules.view import SectionView


def standing_in(state: State, train: str) -> list[str]:
    """The long section that it is in, if it stands at a closed station."""
    at = state.trains[train].at if train in state.trains else ""
    return [each.id for each in state.network.sections_at[at]] if at in state.network.closed else []


def stands_inside(section: SectionView, train: str, at: str) -> str:
    return f"{train} stands at {section.name(at)}, which is closed, so it is still in the section."


def newly_in_the_way(section: SectionView, events: Sequence[ev.Event]) -> Decision:
    """A train has turned up at a closed station, and others were let in knowing nothing of it."""
    before = section.state
    if not (before.network.closed or any(isinstance(each, ev.SectionsRelaid) for each in events)):
        return
    after = section.after(events)
    renamed = {each.to for each in events if isinstance(each, (ev.TrainRenamed, ev.TrainBecame))}
    for name, train in after.state.trains.items():
        was = before.trains.get(name)
        if name in renamed or (was and was.at == train.at and was.at in before.network.closed):
            continue
        for there in map(after.neighbour, standing_in(after.state, name)):
            others = [each for each in there.current.movements if each.train != name]
            news = list(outdate_unused(there, f"{name} has turned up in the section since"))
            if any(each.departed and not each.failed for each in others):
                news.append(ev.StrayReported(name))
            yield from happening_in(there, section, news if others else ())


def left_behind_by(section: SectionView, order: act.Authorise) -> list[str]:
    """Where others may stand as a train leaves a closed station. Two would else wait for ever."""
    km_of = section.layout.km_of
    if order.origin not in section.layout.closed:
        return []
    low, high = sorted(map(km_of, (order.origin, order.to)))
    return [order.origin, *(at for at in section.layout.closed if not low <= km_of(at) <= high)]


def put_away(section: SectionView, train: Occupant, at: str) -> Decision:
    """A rear portion's vehicles are no train of their own, unless they are still in the way."""
    held = at in section.state.network.closed or section.state.last_known(train.train).restraint
    if train.rear_of and not held:
        yield ev.TrainLeftBoard(train.train)


def require_none_at_closed_stations(section: SectionView, besides: Container[str] = ()) -> None:
    """Those that stand at the stations `besides` do not count."""
    for train in section.at_closed_stations:
        if train.at not in besides:
            remedy = (
                f"Send {train.id} on, or open the station. If it cannot move, report it failed."
            )
            raise Refusal("L2", stands_inside(section, train.id, train.at), remedy)


def require_not_at_closed_station(section: SectionView, place: str, barred: str) -> None:
    if place in section.state.network.closed:
        message = f"{barred} at {section.name(place)}, which is closed."
        raise Refusal("L2", message, "Open the station first.")


def require_not_standing_inside(section: SectionView, train: str) -> None:
    if standing_in(section.state, train):
        at = section.state.trains[train].at
        remedy = "It leaves only with an authority, or when the station has been opened."
        raise Refusal("L2", stands_inside(section, train, at), remedy)
