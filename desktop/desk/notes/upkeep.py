"""Who reported each condition, when it is to be looked at, and what each train last knew."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta

import msgspec
from msgspec.structs import replace

from desktop.desk.body import Body, SectionNotes, Upkeep
from desktop.desk.clock import RailwayTime
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.common.conditions import named
from desktop.rules.evolving.evolve import patched
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.view import SectionView

POSSESSION = Danger(Hazard.POSSESSION, "")
CHANGES_UPKEEP = (
    ev.ConditionSet,
    ev.ConditionRemoved,
    ev.WorksiteAdded,
    ev.WorksiteRemoved,
    ev.PossessionTaken,
    ev.PossessionGivenUp,
)
GIVES_MORE_TIME = (act.ReviewCondition.do, act.ExtendWork.do)
_TRAINS_REMEMBERED = 200
_USUAL_REVIEW = timedelta(hours=24)


def kept_up(
    notes: SectionNotes, section: SectionView, entry: Entry, body: Body, events: list[ev.Event]
) -> SectionNotes:
    """`section` is as it stands after the entry."""
    action = msgspec.convert(body.action, act.ACTIONS[body.action["do"]]) if body.action else None
    due = _due(RailwayTime(section.state.network.timezone), entry.happened_at, action)
    contact = ", ".join(filter(None, (action.by, action.phone))) if action else ""
    upkeep = notes.upkeep.copy()
    for event in events:
        match event:
            case ev.ConditionSet(condition):
                review = due or entry.happened_at + _USUAL_REVIEW
                upkeep[str(condition.danger)] = Upkeep(entry.happened_at, contact, review)
            case ev.WorksiteAdded(worksite):
                upkeep[str(worksite.condition.danger)] = Upkeep(entry.happened_at, contact, due)
            case ev.PossessionTaken():
                upkeep[str(POSSESSION)] = Upkeep(entry.happened_at, contact, due)
    for key in map(str, _given_more_time(section, action)):
        upkeep[key] = replace(upkeep.get(key) or Upkeep(entry.happened_at, contact), due=due)
    standing = set(map(str, section.current.dangers))
    return replace(notes, upkeep={key: each for key, each in upkeep.items() if key in standing})


def with_departure(notes: SectionNotes, section: SectionView, train: str) -> SectionNotes:
    on_the_line = tuple(section.current.on_the_line)
    if not (on_the_line or train in notes.known_to):
        return notes
    known = patched(notes.known_to, {train: None}) | ({train: on_the_line} if on_the_line else {})
    return replace(notes, known_to=dict(list(known.items())[-_TRAINS_REMEMBERED:]))


def finish_of(times: RailwayTime, until: str, said: datetime) -> datetime:
    """A time of day is the next that the clock shows. One that it skips is an hour later."""
    if len(until) > len("HH:MM"):
        return times.instant(datetime.fromisoformat(until))
    today = datetime.combine(times.local(said).date(), time.fromisoformat(until.zfill(5)))
    past = times.instant(today) < said.replace(second=0, microsecond=0)
    return times.instant(today + timedelta(days=1) if past else today)


def _due(times: RailwayTime, said: datetime, action: act.Action | None) -> datetime | None:
    match action:
        case act.NewCondition() | act.ReviewCondition():
            return said + timedelta(hours=action.review_hours)
        case act.AddWorksite() | act.TakePossession() | act.ExtendWork() if action.until:
            return finish_of(times, action.until, said)
    return None


def _given_more_time(section: SectionView, action: act.Action | None) -> Iterator[Danger]:
    if isinstance(action, act.ReviewCondition):
        yield from named(section, action.name)
    if isinstance(action, act.ExtendWork):
        yield Danger(Hazard.WORKSITE, action.name) if action.name else POSSESSION
