"""What has happened is always taken, and grants nothing (D1)."""

import math
from collections.abc import Iterable, Iterator

from msgspec.structs import asdict, replace

from desktop.railway.network import Network
from desktop.railway.tokens import NO_TOKEN, STAFF, TICKET, TokenId, home_of, unqualified
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import item_of, train_of
from desktop.rules.attempts import as_done
from desktop.rules.book import Decision
from desktop.rules.books import BOOKS
from desktop.rules.common.assistance import FRONT, REAR
from desktop.rules.common.closed_stations import standing_in
from desktop.rules.common.conditions import as_reported
from desktop.rules.common.handing_in import expected_of, given_up, original_like, owners_of
from desktop.rules.common.news import happening_in, put_in_doubt
from desktop.rules.common.positions import nearest_km, within
from desktop.rules.common.strays import go_astray
from desktop.rules.hazards import Condition, Worksite
from desktop.rules.naming import known_as
from desktop.rules.refusal import Refusal
from desktop.rules.relaying import journey_within
from desktop.rules.state import Claim, Doubt, Movement, Post, Stray
from desktop.rules.view import SectionView
from desktop.rules.wrong.stock_tokens import place_in, token_sets

_PLACES_IT_INSIDE = (
    act.Depart,
    act.ReportDeparture,
    act.Proceed,
    act.Pass,
    act.SetBack,
    act.Fail,
    act.Resume,
    act.FoundComplete,
    act.ReportUnauthorised,
    act.WithdrawArrival,
)
_LETS_IT_MOVE = (
    act.Depart,
    act.ReportDeparture,
    act.Proceed,
    act.Pass,
    act.SetBack,
    act.Resume,
    act.LiftRestraint,
)
_ABOUT_THE_TRAIN = (act.TrainAt, act.TrainGone, act.LiftRestraint, act.Rename, *act.CHANGES_A_TRAIN)
_NOT_NAMED = "somebody not named"
_POINTS = ("at", "origin", "first_from", "next_from")


def can_be_taken(network: Network, action: act.Action) -> bool:
    """`really` excuses no unknown id, no missing train, and no No."""
    nameless = isinstance(action, act.TrainAction) and not action.train.strip()
    return not (action.unconfirmed or nameless or any(unknown_ids(network, action)))


def unknown_ids(network: Network, action: act.Action) -> Iterator[str]:
    given = asdict(action)
    points = [*map(given.get, _POINTS), *given.get("beyond", ())]
    sections = [action.section]
    tokens = [item_of(action), given.get("carry"), *(given.get("handed_in") or ())]
    if isinstance(action, (act.Authorise, act.ReportDeparture, act.Send)):
        points.append(action.to)
    if isinstance(action, act.TakeStock):
        points += [*action.standing.values(), *(action.posts or ()), *(action.closed or ())]
        points += map(place_in, action.tokens.values())
        sections += action.elsewhere.values()
        tokens += action.tokens
    yield from (each for each in points if each and each not in network.names)
    yield from (each or "no section" for each in sections if not network.layout(each))
    yield from (each for each in tokens if each and not _is_a_token(network, each))
    if isinstance(action, act.EntryAction) and action.what not in act.ACTIONS:
        yield action.what or "no action"


def breach(section: SectionView, action: act.Action, refusal: Refusal) -> Decision:
    train = train_of(action)
    reason = f"{as_done(section.state, action)}, against Rule {refusal.rule}."
    doubt = Doubt(reason, tuple(dict.fromkeys(_named(section, action))))
    yield ev.RuleBreached(refusal.rule, refusal.message, refusal.remedy)
    if isinstance(action, (act.CloseStation, act.OpenStation)):
        doubt = replace(doubt, station=action.at)
    own = replace(doubt, post=_post(action))
    for there in _in_use(section, [section.layout.id, *_others_changed(section, action)]):
        here = there.layout.shares_track(section.layout)
        claim = _claim(there, action) if here or _lies_in(there, action) else None
        original = _original_handed_in(section, there, action)
        raised = replace(own, authority=_next_authority(there, action)) if here else doubt
        raised = replace(raised, claim=claim, original=original)
        yield from happening_in(there, section, put_in_doubt(there, raised))
    if isinstance(action, act.TakeStock) and (inside := list(filter(None, action.inside))):
        counted = [each.layout.id for each in section.worked_as]
        yield from go_astray(section, counted, list(map(Stray, inside)))
    if isinstance(action, _PLACES_IT_INSIDE):
        yield from _astray(section, action)
    if isinstance(action, _LETS_IT_MOVE) and section.state.last_known(train).restraint:
        yield ev.RestraintWaived(train)
    if isinstance(action, act.Authorise):
        yield from _authorities_given(section, action)
    for there in section.worked_as:
        yield from happening_in(there, section, _not_to_be_forgotten(there, action))


def _in_use(section: SectionView, section_ids: Iterable[str]) -> list[SectionView]:
    views = (there for key in section_ids for there in section.neighbour(key).worked_as)
    return list({there.layout.id: there for there in views}.values())


def _is_a_token(network: Network, item: TokenId) -> bool:
    name, owner = unqualified(item)
    known = name in (STAFF, TICKET) or (name.startswith("half:") and home_of(name) in network.names)
    return known and (not owner or bool(network.layout(owner)))


def _named(section: SectionView, action: act.Action) -> Iterator[Stray]:
    """The trains that the entry speaks of, each as it would be if it were inside."""
    if train := train_of(action):
        in_two = isinstance(action, act.Arrive) and bool(action.portion)
        yield Stray(train, failed=in_two, divided=in_two)
    if isinstance(action, act.CHANGES_A_TRAIN) and action.to.strip():
        yield Stray(action.to)
    if isinstance(action, act.Recover):
        yield from _recovered(section, action)
    if isinstance(action, act.TakeStock):
        yield from map(Stray, filter(None, action.trains))


def _original_handed_in(section: SectionView, there: SectionView, action: act.Action) -> TokenId:
    """D2: the renewed token of `there` whose original may have come out with the train."""
    if not isinstance(action, (act.Arrive, act.Recover)):
        return NO_TOKEN
    given = given_up(section, [action.train], action.handed_in).get(there.layout.id, [])
    unexpected = (item for item in given if item not in there.carried_by(action.train))
    return next(filter(None, (original_like(there, item) for item in unexpected)), NO_TOKEN)


def _recovered(section: SectionView, report: act.Recover) -> list[Stray]:
    assistant = section.movement(report.train)
    sent_to = [assistant.assisting] if assistant else []
    names = filter(None, sent_to if report.bringing is None else report.bringing)
    return [_train_meant(section, name) for name in names]


def _train_meant(section: SectionView, name: str) -> Stray:
    """`4SA8 front` is part of 4SA8, and no train of its own."""
    whole, _, part = name.rpartition(" ")
    if name in section.state.trains or not (whole and part.casefold() in (FRONT, REAR)):
        return Stray(name)
    return Stray(known_as(section.state.trains, whole), failed=True, divided=True)


def _others_changed(section: SectionView, action: act.Action) -> Iterator[str]:
    """The sections that it would have changed, had it been accepted."""
    state, train = section.state, train_of(action)
    if isinstance(action, _ABOUT_THE_TRAIN):
        yield from (*state.inside(train), *standing_in(state, train))
    if isinstance(action, act.Couple):
        yield from (*state.inside(action.to), *standing_in(state, action.to))
    if isinstance(action, (act.CloseStation, act.OpenStation)) or (
        isinstance(action, act.TrainAt) and action.at in state.network.closed
    ):
        yield from (each.id for each in state.network.sections_at.get(action.at, ()))
    if section.stray(train) and isinstance(action, (*_PLACES_IT_INSIDE, act.Arrive, act.Recover)):
        yield from state.astray_in(train)
    if isinstance(action, act.ReportUnauthorised):
        yield from _overrun(section, action)
    if isinstance(action, (act.Arrive, act.Recover)):
        for item in (*expected_of(section, [train]), *(action.handed_in or ())):
            yield from owners_of(section, item)
    yield from _on_the_way(section, action)
    if isinstance(action, act.TakeStock):
        yield from action.elsewhere.values()
    extends = isinstance(action, (act.AddWorksite, act.AddRestriction)) and action.to_km is not None
    placed = act.km_of(action) is not None or isinstance(action, act.FailCrossing)
    if extends or (placed and not _lies_in(section, action)):
        line = (each.id for each in state.network.sections_along(section.layout.line))
        yield from (each for each in line if _lies_in(section.neighbour(each), action))


def _on_the_way(section: SectionView, action: act.Action) -> Iterator[str]:
    """The sections between this one and a place beyond it, where the train is or is bound."""
    if isinstance(action, (act.Authorise, act.ReportDeparture)):
        places = [action.origin, action.to]
    else:
        places = [action.at] if isinstance(action, (act.Arrive, act.Pass, act.Recover)) else []
    network = section.state.network
    line = network.sections_along(section.layout.line)
    here = line.index(network.in_use_on(section.layout)[0])
    for place in (each for each in places if each not in section.layout.stops):
        if found := [index for index, each in enumerate(line) if place in each.stops]:
            first, last = sorted((here, min(found, key=lambda index: abs(index - here))))
            yield from (each.id for each in line[first : last + 1])
        else:
            yield from (each.id for each in network.sections_at.get(place, ()))


def _overrun(section: SectionView, report: act.ReportUnauthorised) -> list[str]:
    leaving = section.state.network.sections_at
    return [layout.id for station in report.beyond for layout in leaving.get(station, ())]


def _lies_in(section: SectionView, action: act.Action) -> bool:
    match action:
        case act.AddWorksite() | act.AddRestriction() if action.to_km is not None:
            low, high = sorted((action.km, action.to_km))
            first, last = sorted(map(section.layout.km_of, section.layout.ends))
            return low < last and first < high
        case act.FailCrossing():
            return section.layout.crossing(action.name) is not None
    return (km := act.km_of(action)) is not None and section.layout.covers(km)


def _astray(section: SectionView, action: act.TrainAction) -> Decision:
    sections = [each.layout.id for each in section.worked_as]
    if section.stray(action.train):
        sections += section.state.astray_in(action.train)
    if isinstance(action, act.ReportUnauthorised):
        sections += _overrun(section, action)
    stray = Stray(action.train)
    if isinstance(action, act.Fail):
        stray = replace(stray, failed=True, divided=action.divided)
    elif isinstance(action, act.Pass) and not action.tail_marker:
        stray = replace(stray, tail_missed_at=action.at)
    yield from (events := list(go_astray(section, dict.fromkeys(sections), [stray])))
    if isinstance(action, act.Fail):
        known = section.after(events).neighbour(sections[0]).stray(action.train)
        for there in map(section.neighbour, dict.fromkeys(sections)):
            at_a_stand = ev.TrainFailed(action.train, bool(known and known.divided))
            yield from happening_in(there, section, [at_a_stand])
        for there in section.worked_as:
            if action.km is not None and _lies_in(there, action):
                yield from happening_in(
                    there, section, [ev.FailureLocated(action.train, action.km)]
                )


def _authorities_given(section: SectionView, order: act.Authorise) -> Decision:
    """It stands, even against an opposing movement, until the driver has given it up."""
    reached = map(section.neighbour, [section.layout.id, *_on_the_way(section, order)])
    start = next((each for each in reached if order.origin in each.layout.stops), None)
    if start is None:
        return
    state, given = section.state, _as_given(start, order)
    known = state.trains.get(order.train)
    for there in (each for each in start.worked_as if not each.movement(order.train)):
        parts = [given] if start.in_use else journey_within(there.layout, given, start.layout)
        events: list[ev.Event] = [ev.MovementAuthorised(each) for each in parts]
        if not (known and (known.at or state.inside(order.train))):
            events.insert(0, ev.TrainPlaced(order.train, order.origin, order.driver, order.phone))
        yield from happening_in(there, section, events)


def _next_authority(section: SectionView, action: act.Action) -> Movement | None:
    """A train has one movement in a section, so a second waits with the doubt."""
    if not isinstance(action, act.Authorise) or action.origin not in section.layout.stops:
        return None
    first = section.movement(action.train)
    another = first and (first.departed or first.origin != action.origin)
    return _as_given(section, action) if another else None


def _as_given(section: SectionView, order: act.Authorise) -> Movement:
    layout = section.layout
    to = order.to if order.to in layout.stops else layout.other_end(order.origin)
    assisting = order.assisting if section.occupant(order.assisting) else ""
    movement = Movement(order.train, order.origin, to, order.authority, assisting=assisting)
    return replace(movement, outdated="it was given against the rules")


def _not_to_be_forgotten(section: SectionView, action: act.Action) -> Decision:
    """Dangers that a stocktaking does not ask about, and that would lapse with the doubt."""
    match action:
        case act.TellPost(at=site, next_from=end) | act.Pass(at=site, next_from=end):
            if section.post(site) and end in section.layout.ends:
                yield ev.PostTold(site, end)
        case act.AwaitPost(at=site) | act.RecallPost(at=site):
            if section.layout.post_site(site) and site not in section.current.posts_awaited:
                yield ev.PostAwaited(site)
        case act.Find(item=item, renewed=True):
            if any(item in items for items in token_sets(section)):
                yield ev.TokenRenewed(item)


def _claim(section: SectionView, action: act.Action) -> Claim | None:
    handlers = BOOKS[section.book.name].handlers
    match action:
        case act.TakePossession():
            return Claim(action.do, action.holder or _NOT_NAMED)
        case act.AppointPilot() if act.AppointPilot in handlers:
            return Claim(action.do, action.name or _NOT_NAMED)
        case act.Restrain():
            return Claim(action.do, action.train)
        case act.Become() | act.Couple() | act.Detach():
            if section.state.last_known(action.train).restraint:
                return Claim(act.Restrain.do, action.to)
        case act.AddWorksite():
            return Claim(action.do, worksite=_worksite(section, action))
        case act.NewCondition():
            return Claim(action.do, condition=_condition(section, action))
    return None


def _worksite(section: SectionView, report: act.AddWorksite) -> Worksite:
    """As near to the report as the section allows. A speed that makes no sense is a stop."""
    name, km = report.name.strip() or "not named", nearest_km(section, report.km)
    to_km = None if report.to_km is None else nearest_km(section, report.to_km)
    return Worksite(name, km, _sensible(report.speed), report.handsignaller, to_km, report.landmark)


def _condition(section: SectionView, report: act.NewCondition) -> Condition:
    said = as_reported(section, replace(report, name=report.name.strip() or "not named"))
    speed = None if said.speed is None else _sensible(said.speed)
    return replace(within(section, said), speed=speed)


def _sensible(speed: float) -> float:
    return speed if math.isfinite(speed) and speed >= 0 else 0


def _post(action: act.Action) -> Post | None:
    if not isinstance(action, act.EstablishPost):
        return None
    # It is taken to face both ways, since a report against the rules is trusted for no more.
    return Post(action.at, "", "", action.by, action.phone, action.warning_signs)
