"""Applying events to the state. Nothing is checked here, so old history always replays."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from msgspec.structs import replace

from desktop.railway.tokens import qualified
from desktop.rules import events as ev
from desktop.rules.evolving.changes import changed
from desktop.rules.evolving.names import renamed
from desktop.rules.evolving.section import evolve_section
from desktop.rules.state import Arrival, FormKind, State, Token, Train

GONE_REMEMBERED = 500
V = TypeVar("V")


def evolve_all(state: State, section_id: str, events: Iterable[ev.Event]) -> State:
    for event in events:
        state = evolve(state, section_id, event)
    return state


def evolve(state: State, section_id: str, event: ev.Event) -> State:
    if isinstance(event, ev.Elsewhere):
        return evolve(state, event.section, event.happened)
    if isinstance(event, (ev.FormIssued, ev.FormClosed)):
        return _evolve_forms(state, section_id, event)
    if isinstance(event, ev.TrainRenamed):
        return renamed(state, event)
    if isinstance(event, ev.TrainChanged):
        return changed(state, event)
    if isinstance(event, ev.SectionsRelaid):
        network = state.network.with_closed(
            state.network.closed - {*event.opened} | {*event.closed}
        )
        sections = patched(state.sections, dict.fromkeys(event.replaced)) | event.sections
        return replace(state, network=network, sections=sections)
    if isinstance(event, ev.Restored):
        return replace(
            state,
            sections=patched(state.sections, event.sections),
            trains=patched(state.trains, event.trains),
            gone=patched(state.gone, event.gone),
            notices=patched(state.notices, event.notices),
        )
    if isinstance(event, ev.MovementOutdated):
        section_id = event.elsewhere or section_id
    before = state.section(section_id)
    after = evolve_section(before, state.layout(section_id), event)
    if after is not before:
        state = replace(state, sections=state.sections | {section_id: after})
    return _evolve_trains(state, section_id, event)


def patched(mapping: dict[str, V], changes: Mapping[str, V | None]) -> dict[str, V]:
    """A change to None takes the key out."""
    return {key: value for key, value in {**mapping, **changes}.items() if value is not None}


def difference(before: Mapping[str, V], after: Mapping[str, V]) -> dict[str, V | None]:
    """What `patched` needs to make one into the other."""
    return {key: after.get(key) for key in {**before, **after} if before.get(key) != after.get(key)}


def _evolve_forms(state: State, section_id: str, event: ev.FormIssued | ev.FormClosed) -> State:
    form, issued = event.form, isinstance(event, ev.FormIssued)
    if issued:
        state = replace(state, issued=state.issued | {form.kind: form.number})
    if form.kind is FormKind.SPECIAL_TRAIN_NOTICE:
        others = tuple(each for each in state.notices.get(section_id, ()) if each != form)
        in_force = (*others, form) if issued else others
        state = replace(state, notices=patched(state.notices, {section_id: in_force or None}))
    return state


def _evolve_trains(state: State, section_id: str, event: ev.Event) -> State:
    match event:
        case ev.TrainPlaced(train, at, driver, phone):
            known = state.trains.get(train) or Train(train)
            crew = {"driver": driver or known.driver, "phone": phone or known.phone}
            return _amend_train(state, train, at=at, **crew)
        case ev.CrewNamed(train, driver, phone):
            known = state.last_known(train)
            return _amend_train(
                state, train, driver=driver or known.driver, phone=phone or known.phone
            )
        case ev.TrainDeparted(train):
            return _amend_train(state, train, at="", arrival=None)
        case ev.TrainArrived(train, at, brought):
            running = (each for each in state.section(section_id).movements if not each.assistant)
            at_an_end = at in state.layout(section_id).ends
            led = at_an_end and all(each.origin != at for each in running)
            arrival = Arrival(section_id, at, brought, led=led)
            place = "" if event.in_doubt else at
            return _amend_train(state, train, at=place, arrival=arrival, let_move=False)
        case ev.StrayCleared(train) | ev.RearLeftBehind(train):
            if isinstance(event, ev.RearLeftBehind):
                state = _amend_train(state, event.rear, at="", arrival=None)
            came = state.last_known(train).arrival
            if came and section_id not in came.sections:
                return _amend_arrival(state, train, also=(*came.also, section_id))
        case ev.TrainsRecovered(party):
            for each in party:
                state = _amend_arrival(state, each.train, party=party)
        case ev.ArrivalWithdrawn(train):
            return _amend_train(state, train, arrival=None)
        case ev.StrayReported(train):
            return _amend_train(state, train, at="")
        case ev.TrainRestrained(train, form):
            return _amend_train(state, train, restraint=form, let_move=False)
        case ev.RestraintLifted(train):
            return _amend_train(state, train, restraint=None, let_move=False)
        case ev.RestraintWaived(train):
            return _amend_train(state, train, let_move=True)
        case ev.TrainLeftBoard(train):
            trains, gone = state.trains.copy(), state.gone.copy()
            if (leaving := trains.pop(train, Train(train))).arrival:
                gone[train] = replace(leaving, parts=())
            if len(gone) > GONE_REMEMBERED:
                del gone[next(iter(gone))]
            return replace(state, trains=trains, gone=gone)
        case ev.TokenMoved(token):
            return _moved_on(state, section_id, token)
        case ev.TokensCounted(tokens):
            for token in tokens:
                state = _moved_on(state, section_id, token)
    return state


def _moved_on(state: State, section_id: str, token: Token) -> State:
    trains, gone = (_taken_from(each, section_id, token) for each in (state.trains, state.gone))
    return replace(state, trains=trains, gone=gone)


def _taken_from(trains: dict[str, Train], section_id: str, token: Token) -> dict[str, Train]:
    """A token that moves on no longer depends on the arrival that brought it."""
    foreign = qualified(token.item, section_id)
    for train in trains.values():
        if not (came := train.arrival):
            continue
        name = token.item if came.section == section_id else foreign
        if name in came.brought and not token.lies_at(came.place):
            rest = tuple(item for item in came.brought if item != name)
            trains = trains | {train.id: replace(train, arrival=replace(came, brought=rest))}
    return trains


def _amend_arrival(state: State, train: str, **changes: Any) -> State:
    """Whether or not the train has left the board, which this does not change."""
    known = state.last_known(train)
    if known.arrival is None:
        return state
    amended = {train: replace(known, arrival=replace(known.arrival, **changes))}
    if train in state.trains:
        return replace(state, trains=state.trains | amended)
    return replace(state, gone=state.gone | amended)


def _amend_train(state: State, train: str, **changes: Any) -> State:
    amended = replace(state.last_known(train), **changes)
    if train in state.gone:
        state = replace(state, gone=state.gone.copy())
        del state.gone[train]
    return replace(state, trains=state.trains | {train: amended})
