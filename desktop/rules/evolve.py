"""Applying events to the state. Nothing is checked here, so old history always replays."""

from collections.abc import Iterable
from typing import Any

from msgspec.structs import replace

from desktop.railway.network import Section
from desktop.rules import events as ev
from desktop.rules.state import (
    STAFF,
    Arrival,
    SectionState,
    State,
    Stray,
    Token,
    Train,
    Whereabouts,
    half_of,
)

GONE_REMEMBERED = 500


def evolve_all(state: State, section_id: str, events: Iterable[ev.Event]) -> State:
    for event in events:
        state = evolve(state, section_id, event)
    return state


def evolve(state: State, section_id: str, event: ev.Event) -> State:
    if isinstance(event, ev.FormIssued):
        return replace(state, issued=state.issued | {event.form.kind: event.form.number})
    if isinstance(event, ev.MovementOutdated):
        section_id = event.elsewhere or section_id
    before = state.section(section_id)
    after = evolve_section(before, state.network.sections[section_id], event)
    if after is not before:
        state = replace(state, sections=state.sections | {section_id: after})
    return _evolve_trains(state, section_id, event)


def evolve_section(now: SectionState, plan: Section, event: ev.Event) -> SectionState:
    match event:
        case ev.MovementAuthorised(movement):
            return replace(now, movements=(*now.movements, movement))
        case ev.AuthorityReadBack(train):
            return _amend(now, train, read_back=True)
        case ev.TrainDeparted(train):
            return _amend(now, train, departed=True)
        case ev.MovementEnded(train):
            return replace(now, movements=tuple(m for m in now.movements if m.train != train))
        case ev.TokenMoved(token):
            tokens = tuple(token if each.item == token.item else each for each in now.tokens)
            return replace(now, tokens=tokens)
        case ev.MovementOutdated(train, why):
            return _amend(now, train, outdated=why)
        case ev.BlockEntered(train):
            front = next(m.front for m in now.movements if m.train == train)
            return _amend(now, train, front=front + 1)
        case ev.BoundaryPassed(train):
            front = next(m.front for m in now.movements if m.train == train)
            return _amend(now, train, rear=front)
        case ev.TrainFailed(train, divided):
            strays = tuple(
                Stray(train, True, divided) if s.train == train else s for s in now.strays
            )
            return _amend(replace(now, strays=strays), train, failed=True, divided=divided)
        case ev.StrayReported(train):
            others = tuple(stray for stray in now.strays if stray.train != train)
            return replace(now, strays=(*others, Stray(train)))
        case ev.StrayCleared(train):
            return replace(now, strays=tuple(s for s in now.strays if s.train != train))
        case ev.HalvesJoined(at):
            return replace(now, tokens=(Token(STAFF, Whereabouts.HELD, at),))
        case ev.StaffSeparated(at):
            halves = tuple(Token(half_of(end), Whereabouts.HELD, at) for end in plan.ends)
            return replace(now, tokens=halves)
        case ev.TokenRenewed(item):
            return replace(now, renewed=tuple(sorted((*now.renewed, item))))
        case ev.OriginalRetired(item):
            index = now.renewed.index(item)
            return replace(now, renewed=now.renewed[:index] + now.renewed[index + 1 :])
        case ev.WorkingChanged(working, entry, introduction):
            return replace(now, working=working, entry=entry, introduction=introduction)
        case ev.SignalFailed(at):
            return replace(now, failed_signals=now.failed_signals | {at})
        case ev.SignalRepaired(at):
            return replace(now, failed_signals=now.failed_signals - {at})
        case ev.TestFellDue(at):
            return replace(now, untested=now.untested | {at})
        case ev.SignalsTested(at):
            return replace(now, untested=now.untested - {at})
        case ev.ContactCutOut(at):
            return replace(now, cut_out=now.cut_out | {at})
        case ev.ContactRestored(at):
            return replace(now, cut_out=now.cut_out - {at})
        case ev.PostAwaited(site):
            return replace(now, posts_awaited=(*now.posts_awaited, site))
        case ev.PostEstablished(post):
            posts = tuple(sorted((*now.posts, post), key=lambda each: each.site))
            return replace(_without_post(now, post.site), posts=posts)
        case ev.PostRemoved(site):
            return _without_post(now, site)
        case ev.WorksiteAdded(worksite):
            return replace(now, worksites=(*now.worksites, worksite))
        case ev.WorksiteRemoved(name):
            return replace(now, worksites=tuple(w for w in now.worksites if w.name != name))
        case ev.PossessionTaken(holder):
            return replace(now, possession=holder)
        case ev.PossessionGivenUp():
            return replace(now, possession="")
        case ev.PilotAppointed(name):
            return replace(now, pilot=name)
        case ev.PilotWithdrawn():
            return replace(now, pilot="")
        case ev.DirectSpeechRequired(why):
            return replace(now, speak_directly=why)
        case ev.DirectSpeechLifted():
            return replace(now, speak_directly="")
    return now


def _without_post(now: SectionState, site: str) -> SectionState:
    posts = tuple(post for post in now.posts if post.site != site)
    return replace(now, posts=posts, posts_awaited=tuple(s for s in now.posts_awaited if s != site))


def _amend(now: SectionState, train: str, **changes: Any) -> SectionState:
    movements = tuple(replace(m, **changes) if m.train == train else m for m in now.movements)
    return replace(now, movements=movements)


def _evolve_trains(state: State, section_id: str, event: ev.Event) -> State:
    match event:
        case ev.TrainPlaced(train, at, driver, phone):
            known = state.trains.get(train) or Train(train)
            crew = {"driver": driver or known.driver, "phone": phone or known.phone}
            return _amend_train(state, train, at=at, **crew)
        case ev.TrainDeparted(train):
            return _amend_train(state, train, at="", arrival=None)
        case ev.TrainArrived(train, at, brought):
            arrival = Arrival(section_id, at, brought)
            return _amend_train(state, train, at="" if event.in_doubt else at, arrival=arrival)
        case ev.ArrivalWithdrawn(train):
            return _amend_train(state, train, arrival=None)
        case ev.StrayReported(train):
            return _amend_train(state, train, at="")
        case ev.TrainRestrained(train, form):
            return _amend_train(state, train, restraint=form)
        case ev.RestraintLifted(train):
            return _amend_train(state, train, restraint=None)
        case ev.TrainLeftBoard(train):
            trains, gone = state.trains.copy(), state.gone.copy()
            if (leaving := trains.pop(train)).arrival:
                gone[train] = leaving
            if len(gone) > GONE_REMEMBERED:
                del gone[next(iter(gone))]
            return replace(state, trains=trains, gone=gone)
        case ev.TokenMoved(token):
            trains, gone = (
                _taken_from(each, section_id, token) for each in (state.trains, state.gone)
            )
            return replace(state, trains=trains, gone=gone)
    return state


def _taken_from(trains: dict[str, Train], section_id: str, token: Token) -> dict[str, Train]:
    """A token that moves on no longer depends on the arrival that brought it."""
    for train in trains.values():
        came = train.arrival
        if (
            came
            and came.section == section_id
            and token.item in came.brought
            and not token.lies_at(came.place)
        ):
            rest = tuple(item for item in came.brought if item != token.item)
            trains = trains | {train.id: replace(train, arrival=replace(came, brought=rest))}
    return trains


def _amend_train(state: State, train: str, **changes: Any) -> State:
    amended = replace(state.last_known(train), **changes)
    if train in state.gone:
        state = replace(state, gone=state.gone.copy())
        del state.gone[train]
    return replace(state, trains=state.trains | {train: amended})
