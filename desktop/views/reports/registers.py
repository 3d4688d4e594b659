"""The books that a section keeps: a block post's log, and the train registers."""

from collections.abc import Iterator
from typing import NamedTuple

from desktop.desk.body import Body, EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import State
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed, without_article
from desktop.views.reports.logs import MOST_ROWS, Log

Cells = tuple[str, ...]
_IN_ERROR = "ENTERED IN ERROR"


class _Line(NamedTuple):
    """An entry as it stands."""

    entry: Entry
    body: Body
    when: str
    annulled: bool
    numbers: dict[str, str]
    """The right number of each train that it has wrong."""

    def train(self, name: str = "") -> str:
        name = name or self.entry.train
        return f"{self.numbers[name]} (corrected)" if name in self.numbers else name

    def key(self, name: str = "") -> str:
        return self.numbers.get(name or self.entry.train, name or self.entry.train)

    @property
    def breach(self) -> str:
        doubts = (each.doubt for each in self.body.events if isinstance(each, ev.DoubtRaised))
        said = next((each.reason for each in doubts), self.entry.text)
        return f"{self.when}: BREACH. {said}" if self.entry.kind == EntryKind.BREACH else ""


def post_log(desk: Desk, section_id: str, site: str) -> Log:
    """ANPR 723: each train, when it stood and left, and whether its tail marker was seen."""
    section = desk.situation.view(section_id)
    kinds = (act.EstablishPost, act.TellPost, act.RemovePost, act.Relieve)
    rows: list[Cells] = []
    struck = set()
    let_past: dict[str, tuple[str, str]] = {}
    for line in _lines(desk, (section_id,), *kinds, act.Proceed, act.Pass, act.Arrive):
        asked, kind, train = line.body.action, line.entry.kind, line.key()
        arrivals = (each for each in line.body.events if isinstance(each, ev.TrainArrived))
        unreported = any(site in each.unreported for each in arrivals)
        if not (unreported or asked.get("at") == site):
            continue
        if line.annulled:
            struck.add(len(rows))
            rows.append((line.train(), "", "", "", "", f"{_IN_ERROR}: {line.entry.text}"))
        elif unreported:
            seen = let_past.pop(train, ("", ""))
            rows.append((line.train(), *seen, "", "", "NOT REPORTED by the post"))
        elif kind == act.Proceed.do:
            let_past[train] = asked.get("stood", ""), line.when
        elif kind == act.Pass.do:
            tail = "Seen" if asked.get("tail_marker", True) else "NOT SEEN"
            earlier, allowed = let_past.pop(train, ("", ""))
            following = section.name(asked.get("next_from", ""))
            remark = following and f"Next train from {following}"
            rows.append(
                (line.train(), asked.get("stood") or earlier, allowed, line.when, tail, remark)
            )
        else:
            rows.append(("", "", "", "", "", line.breach or f"{line.when}: {line.entry.text}"))
    rows += [(train, *seen, "", "", "Not yet complete beyond") for train, seen in let_past.items()]
    headings = ("Train", "Came to a stand", "Let past", "Left", "Tail marker", "Remarks")
    subject = f"{section.name(site)}, {section.layout.distance_of(site)}, {section.layout.title}"
    return Log(
        "Block post log", subject, headings, (2, 2, 2.4, 2.4, 2.2, 6), rows, frozenset(struck)
    )


def train_register(desk: Desk, section_id: str) -> Log:
    """GW178 3.2: a line for each time the staff or the ticket is out of the cabinet."""
    section = desk.situation.view(section_id)
    rows: list[list[str]] = []
    struck = set()
    out: dict[str, list[str]] = {}
    for line in _lines(desk, (section_id,), act.Withdraw, act.Replace, act.Authorise, act.Cancel):
        kind, when = line.entry.kind, line.when
        shunter, phone = line.body.action.get("by", ""), line.body.action.get("phone", "")
        for item in (e.token.item for e in line.body.events if isinstance(e, ev.TokenMoved)):
            name = capitalised(without_article(section.token_name(item)))
            if line.annulled:
                struck.add(len(rows))
                times = (when, _IN_ERROR) if kind == act.Withdraw.do else (_IN_ERROR, when)
                rows.append([name, shunter, phone, line.train(), *times])
            elif kind == act.Withdraw.do:
                out[item] = [name, shunter, phone, line.train(), when, ""]
                rows.append(out[item])
            elif kind == act.Replace.do and item in out:
                out.pop(item)[5] = f"{when}, {shunter}" if shunter else when
            elif item in out and kind == act.Cancel.do:
                out[item][3] += " (cancelled)"
            elif item in out and line.train() not in out[item][3].split(", "):
                out[item][3] = f"{out[item][3]}, {line.train()}".lstrip(", ")
    headings = ("Token", "Shunter", "Phone", "Train", "Removed", "Replaced")
    widths = (2, 3, 2.6, 2.2, 2.4, 3.4)
    subject = (
        f"{section.layout.title}: each time a token left the cabinet, and the trains that had it"
    )
    return Log(
        "Train register", subject, headings, widths, list(map(tuple, rows)), frozenset(struck)
    )


def place_register(desk: Desk, place: str) -> Log:
    """A line for each train that has left a place or come to it, with what it travelled on."""
    network, layouts = desk.situation.network, _ever_at(desk, place)
    moves = (act.Authorise, act.Depart, act.ReportDeparture, act.Arrive, act.Recover)
    kinds: tuple[type[act.Action], ...] = (
        *moves,
        act.WithdrawArrival,
        act.TakeStock,
        act.CloseStation,
        act.OpenStation,
    )
    kinds += (act.TrainAt, *act.CHANGES_A_TRAIN)
    rows: list[Cells] = []
    struck = set()
    held: dict[str, _Held] = {}
    standing: set[str] = set()
    for line in _lines(desk, tuple(layouts), *kinds):
        moved = _at_the_place(layouts[line.entry.section], place, line, held)
        for row in (*moved, *_made_up_at(place, line, standing)):
            if line.annulled:
                struck.add(len(rows))
            rows.append((*row, _IN_ERROR if line.annulled else line.entry.author))
    headings = ("Train", "Arrived", "Departed", "Way", "With", "Entered by")
    widths = (1.5, 2.2, 2.2, 4, 2.6, 3)
    return Log("Train register", network.name_of(place), headings, widths, rows, frozenset(struck))


def _ever_at(desk: Desk, place: str) -> dict[str, SectionView]:
    """Every section that has had it as a stop, though it may since have become a halt."""
    revisions = desk.record.search(Query(kinds=(EntryKind.REVISE_NETWORK,)), None)
    found = {}
    for number in (1, *sorted(each.number for each in revisions)):
        state = State(desk.history.network(number))
        longer = map(state.network.layout, desk.situation.ledger.long_sections)
        for layout in (*state.network.sections_at.get(place, ()), *filter(None, longer)):
            if place in layout.stops:
                found[layout.id] = SectionView(state, layout.id)
    return found


class _Held(NamedTuple):
    """A train's latest authority."""

    origin: str = ""
    destination: str = ""
    authority: str = ""


def _at_the_place(
    section: SectionView, place: str, line: _Line, held: dict[str, _Held]
) -> Iterator[Cells]:
    if line.breach and line.entry.train:
        yield line.train(), "", "", line.breach, ""
    for event in line.body.events:
        origin, destination, authority = held.get(line.key(getattr(event, "train", "")), _Held())
        match event:
            case ev.SectionsRelaid(closed, opened) if place in (*closed, *opened):
                state = "closed" if place in closed else "opened"
                yield "", "", "", f"{line.when}: station {state}", ""
            case ev.MovementAuthorised(movement):
                on = capitalised(without_article(section.authority_name(movement)))
                if serial := line.body.action.get("serial"):
                    on = f"Ticket no. {serial}"
                held[line.key(movement.train)] = _Held(movement.origin, movement.destination, on)
            case ev.TrainDeparted(train) if origin == place:
                far = section.layout.other_end(place) if destination == place else destination
                yield line.train(train), "", line.when, f"To {section.name(far)}", authority
            case ev.TrainArrived(train, at) if at == place:
                brought = listed([section.token_name(item) for item in event.brought])
                came = f"From {section.name(origin or section.layout.other_end(place))}"
                if origin == place:
                    came = "Back out"
                if line.entry.kind == act.TakeStock.do:
                    came = "Found here when stock was taken"
                had = capitalised(without_article(brought)) or authority
                yield line.train(train), line.when, "", came, had
            case ev.ArrivalWithdrawn(train):
                yield (
                    line.train(train),
                    "",
                    "",
                    f"{line.when}: its arrival was reported in error",
                    "",
                )


def _made_up_at(place: str, line: _Line, standing: set[str]) -> Iterator[Cells]:
    """A new number, or an engine gained or shed. `standing` follows which trains are there."""
    for event in line.body.events:
        match event:
            case ev.TrainBecame() | ev.TrainCoupled() | ev.TrainDetached():
                if {line.key(event.train), line.key(event.to)} & standing:
                    yield line.train(event.train), "", "", f"{line.when}: {line.entry.text}", ""
                    standing.add(line.key(event.to))
                    if not (line.annulled or isinstance(event, ev.TrainDetached)):
                        standing.discard(line.key(event.train))
            case _ if line.annulled:
                continue
            case ev.TrainPlaced(train, at) | ev.TrainArrived(train, at) if at == place:
                standing.add(line.key(train))
            case ev.TrainPlaced(train) | ev.TrainArrived(train) | ev.TrainDeparted(train):
                standing.discard(line.key(train))


def _lines(desk: Desk, sections: tuple[str, ...], *actions: type[act.Action]) -> Iterator[_Line]:
    standing, times = desk.situation.ledger.standing, desk.situation.times
    kinds = (*(each.do for each in actions), EntryKind.BREACH)
    for entry in desk.record.search(Query(sections=sections, kinds=kinds), MOST_ROWS)[::-1]:
        body, right = body_of(entry), standing.corrected(entry)
        when = times.brief(right.happened_at)
        if right.happened != entry.happened:
            when += " (corrected)"
        named = {entry.train, *(getattr(event, "train", "") for event in body.events)}
        numbers = {old: new for old in named if (new := standing.number(old, entry.number)) != old}
        yield _Line(entry, body, when, entry.number in standing.annulled, numbers)
