"""Time runs forward (G18): an entry made late is never dated before what it depends on.

Times are whole seconds from any fixed instant, so that the rules need no clock.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from desktop.railway.tokens import STAFF, half_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.common.boundaries import posts_to_pass
from desktop.rules.evolving.evolve import GONE_REMEMBERED
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.rules.view import SectionView

Timeline = dict[str, dict[str, int]]
"""When each matter last changed, for each section and each train."""


class Matter(NamedTuple):
    subject: str
    kind: str
    which: str = ""

    @property
    def key(self) -> str:
        return f"{self.kind} {self.which}"


_WORDS = {
    "position": "the train’s last report",
    "trouble": "the last news of trouble",
    "restraint": "the restraint was last issued or lifted",
    "token": "the token was last handled",
    "signal": "the last report of the signal",
    "working": "the last change in how the section is worked",
    "post": "the last report of the block post",
    "track": "the last report of the state of the track",
    "reopened": "the line was reopened",
    "stray": "the train without authority was found",
    "beyond": "the block was reported clear",
    "arrival": "the train ahead arrived",
    "stock": "the section was last in doubt, or stock taken",
    "clear": "the last train was out, or its authority cancelled",
}
_DEPEND_ON_NOTHING = (
    *(kind for kind in act.BAD_NEWS if kind is not act.Fail),
    act.Restrain,
    act.Warn,
    act.Annul,
    act.Retime,
    act.Rename,
)
_NEED_A_CLEAR_SECTION = (
    ev.WorkingChanged,
    ev.PostAwaited,
    ev.PostEstablished,
    ev.PostRemoved,
    ev.PossessionTaken,
    ev.PossessionGivenUp,
    ev.PilotAppointed,
    ev.PilotWithdrawn,
)


def with_events(
    timeline: Timeline, section: SectionView, events: Iterable[ev.Event], when: int
) -> Timeline:
    """`section` is as it stood before the events."""
    timeline = timeline.copy()
    for section_id, event in ev.located(section.layout.id, events):
        for matter in _changed_by(section.neighbour(section_id), event):
            known = timeline.get(matter.subject, {})
            timeline[matter.subject] = known | {matter.key: max(when, known.get(matter.key, when))}
        if isinstance(event, ev.TrainLeftBoard):
            for train in _forgotten(section.state, event.train):
                timeline.pop(_train(train), None)
        if isinstance(event, ev.TrainRenamed):
            times = timeline.pop(_train(event.train), {})
            timeline[_train(event.to)] = timeline.get(_train(event.to), {}) | times
    return timeline


def settled_time(
    timeline: Timeline,
    section: SectionView,
    action: act.Action,
    events: tuple[ev.Event, ...],
    given: int,
    say: Callable[[int], str],
) -> int:
    """The time to record. People give it to the minute, so it may move up within that minute."""
    earliest, kind = max(depended_on(timeline, section, action, events), default=(given, ""))
    require_not_before(given, earliest, f"{_WORDS.get(kind)}, at {say(earliest)}")
    return max(given, earliest)


def require_not_after(given: int, latest: int, what: str) -> None:
    if given // 60 > latest // 60:
        raise Refusal("G18", f"That time is after {what}.", "Correct that time first.")


def require_not_before(given: int, earliest: int, what: str) -> None:
    if given // 60 < earliest // 60:
        raise Refusal("G18", f"That time is before {what}.", "Check the time, or leave it out.")


def depended_on(
    timeline: Timeline, section: SectionView, action: act.Action, events: tuple[ev.Event, ...]
) -> Iterator[tuple[int, str]]:
    here = section.layout.id
    if isinstance(action, _DEPEND_ON_NOTHING) or any(
        isinstance(e, ev.RuleBreached) for e in events
    ):
        return
    if isinstance(action, act.TakeStock):
        # It states the whole section, so nothing in the section can be later.
        for key, when in timeline.get(here, {}).items():
            yield when, key.partition(" ")[0]
        return
    matters = [each for event in events for each in _needed_by(section, action, event)]
    for matter in matters:
        if changed := timeline.get(matter.subject, {}).get(matter.key):
            yield changed, matter.kind
    if movement := next((e.movement for e in events if isinstance(e, ev.MovementAuthorised)), None):
        further = {Matter(here, "beyond", site).key for site in section.route(movement)[2:]}
        for key, when in timeline.get(here, {}).items():
            if key not in further:
                yield when, key.partition(" ")[0]


def _needed_by(section: SectionView, action: act.Action, event: ev.Event) -> Iterator[Matter]:
    """Whatever an event changes, it follows the last change of; and some follow more."""
    here, train = section.layout.id, _train(getattr(event, "train", ""))
    late_report = isinstance(action, (act.Pass, act.Fail))
    for matter in _changed_by(section, event):
        if matter.kind == "position" and not late_report:
            yield Matter(train, "trouble")
        if matter.kind == "trouble":
            yield Matter(train, "position")
        if matter.kind not in ("clear", "stray", "stock") and matter != Matter(here, "trouble"):
            yield matter
    if isinstance(event, ev.SectionsRelaid):
        for old in event.replaced:
            yield from (Matter(old, kind) for kind in ("clear", "working", "stock"))
            yield Matter(old, "token", STAFF)
    if isinstance(event, ev.PossessionSurrounds):
        yield Matter(train, "trouble")
    if isinstance(event, _NEED_A_CLEAR_SECTION) and not isinstance(
        action, (act.Join, act.Separate)
    ):
        yield Matter(here, "clear")
        yield from (Matter(here, "token", token.item) for token in section.current.tokens)
    if isinstance(event, (ev.TrainDeparted, ev.BlockEntered, ev.SetBackAuthorised)):
        yield Matter(train, "restraint")
    if isinstance(event, (ev.SetBackAuthorised, ev.TrainResumed)):
        yield Matter(here, "clear")
    if isinstance(event, ev.BlockEntered) and (movement := section.movement(event.train)):
        yield Matter(here, "beyond", section.route(movement)[movement.front + 2])
        yield from (Matter(here, "stray"), Matter(here, "reopened"))
        if not late_report:
            yield from (
                Matter(here, "post", post.site) for post in posts_to_pass(section, movement)
            )


def _changed_by(section: SectionView, event: ev.Event) -> Iterator[Matter]:
    here = section.layout.id
    match event:
        case ev.BoundaryPassed(train, at):
            yield from (Matter(_train(train), "position"), Matter(here, "beyond", at))
        case ev.TrainArrived(train, at):
            yield Matter(_train(train), "position")
            if movement := section.movement(train):
                yield Matter(here, "arrival", at)
                for limit in section.route(movement)[movement.rear + 1 :]:
                    yield Matter(here, "beyond", limit)
        case ev.MovementEnded(train) | ev.StrayCleared(train):
            yield from (Matter(_train(train), "position"), Matter(here, "clear"))
            if isinstance(event, ev.StrayCleared):
                yield Matter(here, "stray")
        case (
            ev.TrainPlaced(train)
            | ev.AuthorityReadBack(train)
            | ev.TrainDeparted(train)
            | ev.BlockEntered(train)
            | ev.TailMissed(train)
            | ev.SetBackAuthorised(train)
        ):
            yield Matter(_train(train), "position")
        case (
            ev.TrainFailed(train)
            | ev.TrainResumed(train)
            | ev.TrainFoundComplete(train)
            | ev.StrayReported(train)
        ):
            yield from (Matter(_train(train), "trouble"), Matter(here, "trouble"))
        case ev.TrainRestrained(train) | ev.RestraintLifted(train):
            yield Matter(_train(train), "restraint")
        case ev.TokenMoved(token):
            yield Matter(here, "token", token.item)
        case ev.SectionsRelaid():
            for new in event.sections:
                yield from (Matter(new, "working"), Matter(new, "token", STAFF))
        case ev.TrainBecame() | ev.TrainCoupled() | ev.TrainDetached():
            yield from (Matter(_train(each), "position") for each in (event.train, event.to))
        case ev.DoubtRaised() | ev.StockTaken():
            yield Matter(here, "stock")
        case ev.TokensCounted(tokens):
            yield from (Matter(here, "token", token.item) for token in tokens)
        case ev.HalvesJoined() | ev.StaffSeparated():
            items = (STAFF, *map(half_of, section.layout.ends))
            yield from (Matter(here, "token", item) for item in items)
        case (
            ev.SignalFailed(at) | ev.SignalRepaired(at) | ev.TestFellDue(at) | ev.SignalsTested(at)
        ):
            yield Matter(here, "signal", at)
        case ev.PostAwaited(site) | ev.PostRemoved(site) | ev.PostTold(site):
            yield Matter(here, "post", site)
        case ev.PostEstablished(post):
            yield Matter(here, "post", post.site)
        case ev.WorksiteAdded() | ev.ConditionSet() | ev.LineBlocked():
            yield Matter(here, "track")
        case ev.WorksiteRemoved() | ev.ConditionRemoved() | ev.LineUnblocked():
            yield Matter(here, "track")
            if section.current.obstructed:
                yield Matter(here, "reopened")
        case _ if isinstance(event, (*_NEED_A_CLEAR_SECTION, ev.ContactCutOut)):
            yield Matter(here, "working")


def _forgotten(state: State, leaving: str) -> list[str]:
    """A train's times are kept for as long as its arrival is."""
    if state.last_known(leaving).arrival is None:
        return [leaving]
    return list(islice(state.gone, 1)) if len(state.gone) >= GONE_REMEMBERED else []


def _train(name: str) -> str:
    return f"train {name}"
