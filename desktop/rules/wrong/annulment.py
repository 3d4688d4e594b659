"""Taking back an entry, because the thing never happened (D4)."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from msgspec.structs import asdict, replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import train_of
from desktop.rules.attempts import as_done
from desktop.rules.book import Decision
from desktop.rules.common.guards import require_time_of_day
from desktop.rules.common.news import happening_in, put_in_doubt
from desktop.rules.common.strays import as_astray
from desktop.rules.evolving.changes import names_after
from desktop.rules.evolving.evolve import difference
from desktop.rules.refusal import Refusal
from desktop.rules.state import Claim, Doubt, Movement, Occupant, State, Stray, Train
from desktop.rules.view import SectionView
from desktop.rules.wrong.protections import heirs_of, protections_back

NEVER_ANNULLED: dict[str, str] = {
    act.Authorise.do: "Cancel it instead. If its train has not really gone, take that back first.",
    act.Cancel.do: "Issue a new authority instead.",
    act.TakeStock.do: "Take stock again instead.",
    act.Annul.do: "Make the entry again instead.",
}
_ABOUT_THE_TRAIN_ALONE = (
    ev.TrainPlaced,
    ev.TrainLeftBoard,
    ev.TrainRestrained,
    ev.RestraintLifted,
    ev.RestraintWaived,
)
_CHANGE_NOTHING = (ev.CrewNamed, ev.FormIssued, ev.FormClosed, ev.RuleBreached)


class Subjects(NamedTuple):
    """What entries have changed. A token is part of its section."""

    sections: frozenset[str] = frozenset()
    trains: frozenset[str] = frozenset()

    def together_with(self, other: "Subjects") -> "Subjects":
        return Subjects(self.sections | other.sections, self.trains | other.trains)

    def meets(self, other: "Subjects") -> bool:
        return bool(self.sections & other.sections or self.trains & other.trains)


class Past(NamedTuple):
    """An entry that still stands, as the desk recalls it."""

    action: act.Action
    events: tuple[ev.Event, ...]
    before: State
    after: State
    since: Subjects | None
    """What later entries have changed, bar those that were undone. None if that is not known."""
    renamed: Mapping[str, str] = {}
    """The right numbers of trains that it spoke of by wrong ones."""
    changes: tuple[ev.TrainChanged | ev.TrainRenamed, ...] = ()
    """Those that trains have gone through since, in order."""

    def now_called(self, train: str) -> tuple[str, ...]:
        """F1: all that a train which it spoke of has become."""
        names: tuple[str, ...] = (train,)
        changed = False
        for change in self.changes:
            if isinstance(change, ev.TrainRenamed):
                names = tuple(change.to if each == change.train else each for each in names)
            elif change.train in names:
                names, changed = names_after(names, change), True
        return names if changed else (self.renamed.get(train, train),)


def subjects_of(section_id: str, events: Iterable[ev.Event]) -> Subjects:
    sections: set[str] = set()
    trains: set[str] = set()
    for where, event in ev.located(section_id, events):
        if isinstance(event, _CHANGE_NOTHING) or not isinstance(event, ev.ON_THE_RAILWAY):
            continue
        trains.update(_trains_in(event))
        if isinstance(event, ev.TrainRenamed | ev.TrainChanged):
            sections.update(event.sections)
        elif isinstance(event, ev.SectionsRelaid):
            sections.update(event.replaced, event.sections)
        elif not isinstance(event, _ABOUT_THE_TRAIN_ALONE):
            sections.add(where)
    return Subjects(frozenset(sections), frozenset(filter(None, trains)))


def annul(section: SectionView, order: act.Annul, past: Past | None) -> Decision:
    require_annullable(order)
    past = _recalled(section, order, past)
    if can_be_undone(section.state, past):
        for each in past.events:
            if isinstance(each, ev.SectionsRelaid):
                yield ev.SectionsRelaid(each.opened, each.closed, tuple(each.sections), {})
        yield _restored(section.state, past)
        issued = (each.form for each in past.events if isinstance(each, ev.FormIssued))
        yield from (ev.FormClosed(form, fulfilled=False) for form in issued)
    else:
        yield from _too_late(section, past)


def retime(section: SectionView, order: act.Retime, past: Past | None) -> Decision:
    """It changes nothing on the railway. The desk, which has the clock, holds it to G18."""
    require_time_of_day(order.to)
    require_not_a_correction(order)
    _recalled(section, order, past)
    return ()


def can_be_undone(state: State, past: Past) -> bool:
    changed = subjects_of(past.action.section, past.events)
    if past.since is None or changed.meets(past.since):
        return False
    restrained = (each.train for each in past.events if isinstance(each, ev.TrainRestrained))
    relied_on = {t for each in state.sections.values() for m in each.movements for t in m.relies_on}
    return relied_on.isdisjoint(restrained)


def _recalled(section: SectionView, order: act.EntryAction, past: Past | None) -> Past:
    if past is None:
        which = f" for {order.train}" if order.train else ""
        message = f"No “{order.what}” entry{which} stands in {section.layout.title}."
        raise Refusal("D4", message, "Pick the entry from the record.")
    return past


def _trains_in(event: ev.Event) -> Iterator[str]:
    yield getattr(event, "train", "")
    match event:
        case ev.MovementAuthorised(movement):
            yield movement.train
        case ev.TokenMoved(token):
            yield token.train
        case ev.TokensCounted(tokens):
            yield from (each.train for each in tokens)
        case ev.RearLeftBehind(rear=other) | ev.TrainRenamed(to=other):
            yield other
        case ev.TrainBecame(to=other) | ev.TrainCoupled(to=other) | ev.TrainDetached(to=other):
            yield other
        case ev.DoubtRaised(doubt):
            yield from (each.train for each in doubt.trains)


def _restored(now: State, past: Past) -> ev.Restored:
    before, after = past.before, past.after
    trains, gone = (
        {
            name: _train_restored(was, then.get(name), current.get(name))
            for name, was in difference(then, earlier).items()
            if (name in then) == (name in current)
        }
        for earlier, then, current in (
            (before.trains, after.trains, now.trains),
            (before.gone, after.gone, now.gone),
        )
    )
    notices = difference(after.notices, before.notices)
    notices = {k: v for k, v in notices.items() if now.notices.get(k) == after.notices.get(k)}
    return ev.Restored(difference(after.sections, before.sections), trains, gone, notices)


def _train_restored(before: Train | None, after: Train | None, now: Train | None) -> Train | None:
    """A crew that has been named since keeps its name."""
    if not (before and after and now):
        return before
    was, became, current = map(asdict, (before, after, now))
    return replace(now, **{key: was[key] for key in was if current[key] == became[key]})


def _too_late(section: SectionView, past: Past) -> Decision:
    """Its effects stay, since other things have been built on them."""
    state, changed = section.state, subjects_of(past.action.section, past.events)
    trains = tuple(_doubted(past))
    untrue = as_done(past.before, past.action)
    reason = f"A false entry has been built on. This did NOT happen: “{untrue}”."
    inside = (key for each in trains if not changed.sections for key in state.inside(each.train))
    yield from (events := list(protections_back(section, past.before, past.after, past.now_called)))
    after = section.after(events)
    yield from (events := list(_not_known_to_stand(after, past)))
    after = after.after(events)
    heirs = (heir for key in sorted(changed.sections) for heir in heirs_of(key, past.after, state))
    own = [each.layout.id for each in section.worked_as]
    relays = isinstance(past.action, (act.CloseStation, act.OpenStation))
    for key in dict.fromkeys([*own, *heirs, *inside, *_stood_in(state, past)]):
        there = after.neighbour(key)
        doubt = Doubt(reason, trains, station=act.place_of(past.action) if relays else "")
        doubt = replace(doubt, authority=_given_since(there, past))
        claims = _claims(past) if key in own else []
        doubts = [replace(doubt, claim=each) for each in claims] or [doubt]
        yield from happening_in(there, after, map(ev.DoubtRaised, doubts[1:]))
        yield from happening_in(there, after, put_in_doubt(there, doubts[0]))
    in_force = [each.restraint for each in after.state.trains.values()]
    for _, event in ev.located(section.layout.id, past.events):
        if isinstance(event, ev.FormClosed) and event.form not in in_force:
            yield ev.FormClosed(event.form, fulfilled=False)


def _not_known_to_stand(section: SectionView, past: Past) -> Decision:
    """A stray whose failure was false stays failed (D3), but it may have been moving all along."""
    if not isinstance(past.action, act.Fail):
        return
    for train in past.now_called(past.action.train):
        for there in map(section.neighbour, section.state.inside(train)):
            if (stray := there.stray(train)) and stray.failed:
                moving = ev.StrayDescribed(replace(stray, moved=True))
                yield from happening_in(there, section, [moving])


def _stood_in(state: State, past: Past) -> Iterator[str]:
    """L2: a train may never have left a station that has been closed since."""
    train = past.before.trains.get(train_of(past.action))
    if train and train.at in state.network.closed:
        yield from (each.id for each in state.network.sections_at[train.at])


def _doubted(past: Past) -> Iterator[Stray]:
    """Its own train, and any other that it took out of a section, as each was before."""
    events = [event for _, event in ev.located(past.action.section, past.events)]
    out = (
        e.train
        for e in events
        if isinstance(e, (ev.TrainArrived, ev.StrayCleared, ev.MovementEnded))
    )
    if isinstance(past.action, act.Rename):
        # They were two trains after all, and the desk has made one of them.
        yield as_astray(Stray(past.action.train), *_as_inside(past.before, past.action.train))
        yield from map(Stray, past.now_called(past.action.to))
        return
    if isinstance(past.action, act.CHANGES_A_TRAIN):
        kept = () if isinstance(past.action, act.Become) else past.now_called(past.action.train)
        yield from map(Stray, dict.fromkeys([*kept, *past.now_called(past.action.to)]))
        return
    for name in filter(None, dict.fromkeys([train_of(past.action), *out])):
        was, became = (
            as_astray(Stray(name), *_as_inside(each, name)) for each in (past.before, past.after)
        )
        # Troubles that the entry left alone may truly have been put right since.
        stray = was if was != became else Stray(name)
        yield from (replace(stray, train=each) for each in past.now_called(name))


def _given_since(section: SectionView, past: Past) -> Movement | None:
    """The train never came out, yet its driver has been given an authority to go back in."""
    if not isinstance(past.action, act.Arrive) or past.action.section != section.layout.id:
        return None
    given = section.movement(past.renamed.get(past.action.train, past.action.train))
    if given is None or given.departed:
        return None
    return replace(given, forms=(), outdated="its train had not come out")


def _as_inside(state: State, train: str) -> list[Occupant]:
    return [
        each
        for section in state.sections.values()
        for each in section.occupants
        if each.train == train
    ]


def _claims(past: Past) -> list[Claim]:
    """A protection that it gave, which can then be denied when stock is taken."""
    for _, event in ev.located(past.action.section, past.events):
        match event:
            case ev.TrainRestrained(train, form):
                names = past.now_called(train)
                return [Claim(act.Restrain.do, each, in_force=True, form=form) for each in names]
            case ev.TrainRenamed(train) | ev.TrainBecame(train) | ev.TrainCoupled(train):
                if past.before.last_known(train).restraint:
                    return [Claim(act.Restrain.do, train)]
            case ev.WorksiteAdded(worksite):
                return [Claim(act.AddWorksite.do, worksite=worksite, in_force=True)]
            case ev.ConditionSet(condition) if isinstance(past.action, act.NewCondition):
                return [Claim(past.action.do, condition=condition, in_force=True)]
            case ev.RestraintLifted(train):
                # In case the train has left the board, and so could not be restrained again.
                return [Claim(act.Restrain.do, each) for each in past.now_called(train)]
    return []


def require_annullable(order: act.Annul) -> None:
    if remedy := NEVER_ANNULLED.get(order.what):
        raise Refusal("D4", "An entry of that kind cannot be taken back.", remedy)


def require_not_a_correction(order: act.Retime) -> None:
    if order.what in (act.Annul.do, act.Retime.do):
        raise Refusal("D5", "A correction has no time but that at which it was entered.")
