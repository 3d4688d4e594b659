"""Which road each standing train is drawn on. Nobody reports it, but it must not change."""

from collections.abc import Sequence

from desktop.rules.state import State

Roads = tuple[str, ...]
"""The train on each road of a place, or an empty string."""


def roads_after(
    roads: dict[str, Roads], before: State, after: State, subject: str
) -> dict[str, Roads]:
    """By place. Replay is quicker for looking only where the entry's own train has been."""
    was, now = before.trains, after.trains
    names = [subject] if was.get(subject) is not now.get(subject) else was.keys() | now.keys()
    changed = (name for name in names if was.get(name) is not now.get(name))
    places = {each[name].at for name in changed for each in (was, now) if name in each}
    kept = roads.copy()
    for place in filter(None, places):
        had = kept.pop(place, ())
        if trains := [train.id for train in now.values() if train.at == place]:
            kept[place] = on_roads(after, place, trains, had)
    return kept


def on_roads(state: State, place: str, trains: Sequence[str], was: Roads) -> Roads:
    """A newcomer takes the first free road, and a new number takes that of the old one."""
    roads = [each if each in trains else "" for each in was]
    vacated = [n for n, each in enumerate(was) if each and each not in trains]
    for train in (each for each in trains if each not in was):
        if vacated:
            roads[vacated.pop(0)] = train
        elif "" in roads:
            roads[roads.index("")] = train
        else:
            roads.append(train)
    # A train that had no road of its own moves up, so that it can be seen.
    own = roads_at(state, place)
    while "" in roads and (not roads[-1] or len(roads) > own):
        if last := roads.pop():
            roads[roads.index("")] = last
    return tuple(roads)


def roads_at(state: State, place: str) -> int:
    return state.network.roads_at(place) if place in state.network.sections_at else 1
