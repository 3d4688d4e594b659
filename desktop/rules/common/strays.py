"""Bad news about where a train is. It is never refused (G10)."""

from collections.abc import Collection, Iterable, Iterator

from msgspec.structs import replace

from desktop.railway.tokens import unqualified
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.common.failures import may_have_moved
from desktop.rules.common.movements import close
from desktop.rules.common.news import happening_in, outdate_unused, put_in_doubt, speak_directly
from desktop.rules.refusal import Refusal
from desktop.rules.state import Arrival, Doubt, Occupant, Stray, Token, Whereabouts
from desktop.rules.view import SectionView


def report_unauthorised(section: SectionView, report: act.ReportUnauthorised) -> Decision:
    already = section.state.astray_in(report.train)
    sections = dict.fromkeys([*overrun_into(section, report.beyond), *already])
    yield from go_astray(section, sections, [Stray(report.train)])


def withdraw_arrival(section: SectionView, report: act.WithdrawArrival) -> Decision:
    known = section.state.last_known
    arrival = _arrival_from(section, report.train)
    party = [
        each
        for each in arrival.party or [Stray(report.train)]
        if (own := known(each.train).arrival) and own.party == arrival.party
    ]
    if any(_arrival_from(section, each.train, arrival).became for each in party):
        yield from _changed_since(section, party, arrival)
        return
    sections: list[str] = []
    for stray in party:
        own = _arrival_from(section, stray.train, arrival)
        sections += _in_use(section, own.sections)
        yield ev.ArrivalWithdrawn(stray.train)
        for item, owner in map(unqualified, own.brought):
            if (owner := owner or own.section) not in section.state.network.sections:
                continue
            if (there := section.neighbour(owner)).lies_at(item, own.place):
                token = Token(item, Whereabouts.WITH_TRAIN, train=stray.train)
                yield from happening_in(there, section, [ev.TokenMoved(token)])
    leads_to = arrival.place if arrival.led and set(sections) == {arrival.section} else ""
    strays = [replace(each, leads_to=leads_to) for each in party]
    yield from go_astray(section, dict.fromkeys(sections), strays)


def _changed_since(section: SectionView, party: list[Stray], arrival: Arrival) -> Decision:
    """F1: nobody can say which of the trains that it became is the one that never arrived."""
    arrivals = {each: _arrival_from(section, each.train, arrival) for each in party}
    trains = (
        replace(each, train=name)
        for each, own in arrivals.items()
        for name in own.became or (each.train,)
    )
    reason = f"The arrival of {party[0].train} was reported in error, and it has changed since."
    doubt = Doubt(reason, tuple(dict.fromkeys(trains)))
    for key in _in_use(section, [key for own in arrivals.values() for key in own.sections]):
        there = section.neighbour(key)
        yield from happening_in(there, section, put_in_doubt(there, doubt))


def _in_use(section: SectionView, section_ids: Iterable[str]) -> list[str]:
    views = (there for key in section_ids for there in section.neighbour(key).worked_as)
    return list(dict.fromkeys(there.layout.id for there in views))


def overrun_into(section: SectionView, beyond: Iterable[str]) -> list[str]:
    """The section, and every other that leaves a station which the train may have run through."""
    network = section.state.network
    reached = {layout.id: layout for layout in network.in_use_on(section.layout)}
    stations = list(dict.fromkeys(beyond))
    while stations:
        ends = {end for layout in reached.values() for end in (*layout.ends, *layout.closed)}
        station = next((each for each in stations if each in ends), "")
        if not station:
            name = section.name(stations[0])
            raise Refusal("G0", f"{name} is not a station that the train can have run through.")
        stations.remove(station)
        reached |= {layout.id: layout for layout in network.sections_at[station]}
    return list(reached)


def _arrival_from(section: SectionView, train: str, party: Arrival | None = None) -> Arrival:
    arrival = section.state.last_known(train).arrival
    if arrival and (party or any(map(section.shares_track, arrival.sections))):
        return arrival
    message = f"The last report of {train} was not an arrival from {section.layout.title}."
    raise Refusal(
        "G10", message, "If it may be in the section, report it as there without authority."
    )


def go_astray(section: SectionView, section_ids: Collection[str], strays: list[Stray]) -> Decision:
    why = f"{strays[0].train} has been reported without authority since"
    sections = [section.neighbour(each) for each in section_ids]
    strays = [_with_earlier_news(each, sections) for each in strays]
    for there in sections:
        yield from happening_in(there, section, _stray_in(there, strays, why))
    for stray in strays:
        for elsewhere, movement in section.state.movements_of(stray.train):
            if not movement.departed and elsewhere not in section_ids:
                yield ev.MovementOutdated(stray.train, why, elsewhere)


def _stray_in(section: SectionView, strays: list[Stray], why: str) -> Decision:
    yield from outdate_unused(section, why)
    helpers = [
        _with_earlier_news(Stray(helper), [section])
        for stray in strays
        for helper in _gone_to_help(section, stray.train)
    ]
    for stray in {each.train: each for each in (*helpers, *strays)}.values():
        movement = section.movement(stray.train)
        # One that was astray already did not enter on an unused authority, which still stands.
        if movement and (movement.departed or not section.stray(stray.train)):
            yield from may_have_moved(section, movement)
            yield from close(movement, fulfilled=False)
        earlier = section.stray(stray.train)
        stray = replace(stray, leads_to=stray.leads_to or (earlier.leads_to if earlier else ""))
        yield ev.StrayReported(stray.train)
        if stray != Stray(stray.train):
            yield ev.StrayDescribed(stray)
    yield from speak_directly(section, "a train has moved without authority")


def _with_earlier_news(stray: Stray, sections: list[SectionView]) -> Stray:
    known = filter(None, (each.occupant(stray.train) for each in sections))
    return as_astray(stray, *known)


def as_astray(stray: Stray, *earlier: Occupant) -> Stray:
    """Later news never erases earlier: it is still failed or divided, but no longer located."""
    known = (stray, *earlier)
    failed = any(each.failed for each in known)
    return replace(
        stray,
        failed=failed,
        divided=any(each.divided for each in known),
        rear_of=max(each.rear_of for each in known),
        tail_missed_at=max(each.tail_missed_at for each in known),
        in_possession=any(each.in_possession for each in known),
        moved=failed,
    )


def _gone_to_help(section: SectionView, train: str) -> Iterator[str]:
    """The assistants that went in relying on `train` to stay where it was."""
    for helper in section.assistants_of(train):
        if helper.departed:
            yield helper.train
            yield from _gone_to_help(section, helper.train)


HANDLERS: Handlers = {
    act.ReportUnauthorised: report_unauthorised,
    act.WithdrawArrival: withdraw_arrival,
}
