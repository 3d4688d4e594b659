"""The railway and the desk's own books after one entry, and how the next entry moves them on."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from msgspec import Struct, field
from msgspec.structs import replace

from desktop.desk import body as desk
from desktop.desk import released
from desktop.desk.body import Body, Correction, Person, SectionNotes
from desktop.desk.clock import RailwayTime
from desktop.desk.notes.keeping import advance_notes, rekeyed, without
from desktop.desk.roads import Roads, roads_after
from desktop.desk.standing import Standing
from desktop.railway.line import Place, Value
from desktop.railway.network import Network
from desktop.railway.section import Section
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.evolving.evolve import evolve, patched
from desktop.rules.revision import revise
from desktop.rules.state import Duty, SectionState, State
from desktop.rules.timing import Timeline, with_events
from desktop.rules.view import SectionView

_DEPARTURES_REMEMBERED = 500
_DAYS_KEPT = timedelta(days=3)
_TIMETABLES_KEPT = 30


class Charge(Value, frozen=True):
    person: str
    since: datetime


class Failures(Value, frozen=True):
    count: int
    last: datetime


class Contact(NamedTuple):
    name: str = ""
    phone: str = ""


class Adoption(Value, frozen=True):
    """The timetable itself stays in its entry."""

    entry: int
    name: str
    day: date
    daily: bool
    trains: int
    chosen: datetime


class Ledger(Value, frozen=True):
    live: bool
    opened: datetime
    network_entry: int = 1
    people: dict[str, Person] = field(default_factory=dict)
    failures: dict[str, Failures] = field(default_factory=dict)
    charge: dict[str, Charge] = field(default_factory=dict)
    """By line."""
    notes: dict[str, SectionNotes] = field(default_factory=dict)
    reported: dict[str, datetime] = field(default_factory=dict)
    """When each train was last heard of."""
    corrections: tuple[Correction, ...] = ()
    timeline: Timeline = field(default_factory=dict)
    contacts: dict[str, Contact] = field(default_factory=dict)
    """Whoever last took out a token at each place, or stood at each block post."""
    signallers: dict[str, str] = field(default_factory=dict)
    """The last one named at each place."""
    timetables: tuple[Adoption, ...] = ()
    amendments: dict[date, dict[str, desk.Amendment]] = field(default_factory=dict)
    blanks: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The entry that holds each of the railway's own blanks, and its title."""
    left: dict[str, datetime] = field(default_factory=dict)
    """When each of the latest trains to leave the board did so, oldest first."""
    standing: Standing = field(default_factory=Standing)
    long_sections: tuple[str, ...] = ()
    """Every one that an entry has been about, so that the record can be searched by its track."""
    kept_timetables: dict[str, int] = field(default_factory=dict)
    """The latest entry that holds each, by its name, oldest first."""
    competences: dict[str, desk.Competence] = field(default_factory=dict)
    roads: dict[str, Roads] = field(default_factory=dict)
    """By place. They are kept here so that every desk and board draws the same."""


class Situation(Struct, frozen=True):
    state: State
    ledger: Ledger
    entry: Entry

    @property
    def network(self) -> Network:
        return self.state.network

    @property
    def times(self) -> RailwayTime:
        return RailwayTime(self.network.timezone)

    @property
    def moved_to(self) -> str:
        return desk.moved_to(self.entry)

    def view(self, section_id: str) -> SectionView:
        return SectionView(self.state, section_id)

    def on_the_same_track(self, section_ids: Iterable[str]) -> list[str]:
        """The sections, and every other that the record has over any of their track."""
        layout, found = self.network.layout, dict.fromkeys(section_ids)
        pieces = {part.id: None for each in map(layout, found) if each for part in each.pieces}
        longer = (each for each in map(layout, self.ledger.long_sections) if each)
        over = (each.id for each in longer if any(part.id in pieces for part in each.pieces))
        return list(found | pieces | dict.fromkeys(over))

    def notes(self, section_id: str) -> SectionNotes:
        return self.ledger.notes.get(section_id) or SectionNotes()

    def contact_at(self, point: str, place: Place | None = None) -> Contact:
        usual = Contact(place.contact, place.phone) if place else Contact()
        return self.ledger.contacts.get(point, usual)

    def signaller_at(self, place: Place) -> str:
        return self.ledger.signallers.get(place.id, place.contact)

    def worked(self) -> list[SectionView]:
        """Every section that is not at rest, in the network's order."""
        touched = self.state.sections.keys() | self.ledger.notes.keys()
        views = (self.view(each) for each in self.network.sections if each in touched)
        return [
            view
            for view in views
            if view.current != SectionState.at_rest(view.layout)
            or view.layout.closed
            or self.notes(view.layout.id).underway
        ]


def opening(entry: Entry, opened: desk.RecordOpened) -> Situation:
    return Situation(State(opened.network), Ledger(opened.live, entry.happened_at), entry)


def at_rest(network: Network) -> Situation:
    """A network with no record behind it, to be drawn."""
    long_ago = "2000-01-01T00:00:00Z"
    return opening(Entry(0, long_ago, long_ago, *[""] * 7), desk.RecordOpened(False, network))


def advance(situation: Situation, entry: Entry, body: Body) -> Situation:
    ledger, when = situation.ledger, entry.happened_at
    state = state_after(situation.state, entry, body)
    for event in released.events_of(entry, body.events, situation.state):
        ledger = _advance_ledger(ledger, event, entry, when)
    if body.events and situation.network.layout(entry.section):
        section, seconds = situation.view(entry.section), int(when.timestamp())
        ledger = _with_long_sections(ledger, state, section.layout)
        timeline = with_events(ledger.timeline, section, body.events, seconds)
        ledger = _with_names(replace(ledger, timeline=timeline), section.layout, entry, body.action)
    if entry.section:
        notes = advance_notes(ledger.notes, entry, body, situation.state, state)
        if notes is not ledger.notes:
            ledger = replace(ledger, notes=notes)
    if state.trains is not situation.state.trains:
        roads = roads_after(ledger.roads, situation.state, state, entry.train)
        ledger = replace(ledger, roads=roads)
    return Situation(state, ledger, entry)


def state_after(state: State, entry: Entry, body: Body) -> State:
    """The railway alone, for a reader that has no use for the ledger."""
    for event in released.events_of(entry, body.events, state):
        if isinstance(event, desk.NetworkRevised):
            state = revise(state, event.network)
        elif entry.section or isinstance(event, ev.Elsewhere):
            state = evolve(state, entry.section, event)
    return state


def _with_long_sections(ledger: Ledger, state: State, named: Section) -> Ledger:
    over = state.network.in_use_on(named) if state.network.closed else []
    new = [each.id for each in (named, *over) if each.parts and each.id not in ledger.long_sections]
    known = tuple(dict.fromkeys((*ledger.long_sections, *new)))
    return replace(ledger, long_sections=known) if new else ledger


def _with_names(ledger: Ledger, layout: Section, entry: Entry, asked: dict[str, Any]) -> Ledger:
    """A name that has been given once is not asked for again."""
    who, origin = asked.get("by", ""), asked.get("from", "")
    at_a_lock = entry.kind == act.Withdraw.do and not (layout.book.has_halves and entry.train)
    if who and (at_a_lock or entry.kind == act.EstablishPost.do):
        contact = {asked.get("at") or layout.cabinet: Contact(who, asked.get("phone", ""))}
        return replace(ledger, contacts=ledger.contacts | contact)
    named = {origin: who} if entry.kind in (act.Authorise.do, act.ReportDeparture.do) else {}
    if entry.kind == act.Introduce.do:
        named = {
            origin: asked.get("entry_signaller"),
            layout.other_end(origin): asked.get("exit_signaller"),
        }
    named = {place: name for place, name in named.items() if name}
    return replace(ledger, signallers=ledger.signallers | named) if named else ledger


_TRAIN_REPORTS = (
    ev.TailMissed,
    ev.SetBackAuthorised,
    ev.TrainResumed,
    ev.TrainFoundComplete,
    ev.TrainPlaced,
    ev.AuthorityReadBack,
    ev.TrainDeparted,
    ev.BlockEntered,
    ev.BoundaryPassed,
    ev.TrainArrived,
    ev.TrainFailed,
    ev.StrayReported,
)


def _advance_ledger(ledger: Ledger, event: ev.Event, entry: Entry, when: datetime) -> Ledger:
    if isinstance(event, _TRAIN_REPORTS):
        return replace(ledger, reported=ledger.reported | {event.train: when})
    match event:
        case ev.RearLeftBehind(_, rear):
            return replace(ledger, reported=ledger.reported | {rear: when})
        case ev.TrainRenamed(train, to):
            reported, left = (rekeyed(each, train, to) for each in (ledger.reported, ledger.left))
            return replace(ledger, reported=reported, left=left)
        case ev.Relieved(Duty.HANDSIGNALLER, name, phone, site):
            return replace(ledger, contacts=ledger.contacts | {site: Contact(name, phone)})
        case desk.EntryAnnulled() | desk.EntryRetimed() | desk.NumberCorrected():
            return replace(ledger, standing=ledger.standing.after(event, entry.number))
        case desk.LedgerAmended():
            return replace(
                ledger,
                notes=patched(ledger.notes, event.notes),
                reported=patched(ledger.reported, event.reported),
                left=patched(ledger.left, event.left),
                timeline=patched(ledger.timeline, event.timeline),
            )
        case ev.TrainLeftBoard(train):
            return _having_left(ledger, train, when)
        case ev.TrainBecame(train, to) | ev.TrainCoupled(train, to):
            ledger = replace(ledger, reported=ledger.reported | {to: when})
            return _having_left(ledger, train, when)
        case ev.TrainDetached(_, to):
            return replace(ledger, reported=ledger.reported | {to: when})
        case desk.TimetableAdopted(timetable, day, daily):
            count = len(timetable.trains)
            adopted = Adoption(entry.number, timetable.name, day, daily, count, when)
            amendments = {k: v for k, v in ledger.amendments.items() if k != day}
            kept = _still_of_use(ledger.timetables, when.date() - _DAYS_KEPT)
            named = without(ledger.kept_timetables, timetable.name) | {timetable.name: entry.number}
            return replace(
                ledger,
                timetables=(*kept, adopted),
                amendments=amendments,
                kept_timetables=dict(list(named.items())[-_TIMETABLES_KEPT:]),
            )
        case desk.BlankAdopted(form, blank):
            own = {form: (entry.number, blank.title)} if blank else {}
            return replace(ledger, blanks=without(ledger.blanks, form) | own)
        case desk.TimetableAmended(day, train, amendment):
            recent = {k: v for k, v in ledger.amendments.items() if k >= when.date() - _DAYS_KEPT}
            recent[day] = recent.get(day, {}) | {train: replace(amendment, said=when)}
            return replace(ledger, amendments=recent)
        case desk.NetworkRevised(network):
            lines = {line.name for line in network.lines}
            charge = {line: held for line, held in ledger.charge.items() if line in lines}
            notes = {k: v for k, v in ledger.notes.items() if network.layout(k)}
            return replace(ledger, network_entry=entry.number, charge=charge, notes=notes)
        case desk.PersonEnrolled(person):
            people = ledger.people | {person.name: person}
            return replace(ledger, people=people, failures=without(ledger.failures, person.name))
        case desk.CompetenceRecorded(name, competence):
            return replace(ledger, competences=ledger.competences | {name: competence})
        case desk.SignInFailed(name):
            count = ledger.failures[name].count + 1 if name in ledger.failures else 1
            return replace(ledger, failures=ledger.failures | {name: Failures(count, when)})
        case desk.SignedIn(name):
            return replace(ledger, failures=without(ledger.failures, name))
        case desk.ChargePassed(lines, ""):
            return replace(
                ledger, charge={k: v for k, v in ledger.charge.items() if k not in lines}
            )
        case desk.ChargePassed(lines, to):
            return replace(ledger, charge=ledger.charge | dict.fromkeys(lines, Charge(to, when)))
        case desk.EntryCorrected(correction):
            return replace(ledger, corrections=(*ledger.corrections, correction))
    return ledger


def _having_left(ledger: Ledger, train: str, when: datetime) -> Ledger:
    left = without(ledger.left, train) | {train: when}
    if len(left) > _DEPARTURES_REMEMBERED:
        del left[next(iter(left))]
    return replace(ledger, reported=without(ledger.reported, train), left=left)


def _still_of_use(timetables: tuple[Adoption, ...], since: date) -> list[Adoption]:
    standing = [each for each in timetables if each.daily and each.day < since][-1:]
    return [each for each in timetables if each.day >= since or each in standing]
