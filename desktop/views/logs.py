"""Tables drawn from the record for printing: a period, a block post's log, the train register."""

from typing import NamedTuple

from desktop.desk.body import body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.words import capitalised, listed

MOST_ROWS = 20_000


class Log(NamedTuple):
    title: str
    subject: str
    headings: tuple[str, ...]
    widths: tuple[float, ...]
    """In proportion to each other."""
    rows: list[tuple[str, ...]]
    struck: frozenset[int] = frozenset()
    """The rows that have been corrected."""


def entry_time(situation: Situation, entry: Entry) -> str:
    """A late entry shows both when it happened and when it was entered."""
    times = situation.times
    late = (entry.entered_at - entry.happened_at).total_seconds() >= 60
    happened = times.brief(entry.happened_at)
    return f"{happened} (entered {times.time(entry.entered_at)})" if late else happened


def period_log(desk: Desk, wanted: Query) -> Log:
    situation = desk.situation
    entries = desk.record.search(wanted, MOST_ROWS, oldest_first=True)
    corrected = {each.entry for each in situation.ledger.corrections if each.form is None}
    rows: list[tuple[str, ...]] = [
        (
            str(entry.number),
            entry_time(situation, entry),
            entry.section,
            "\n".join([entry.text, *(f"– {step}" for step in body_of(entry).steps)]),
            entry.author,
        )
        for entry in entries
    ]
    subject = "No entries match."
    if entries:
        first, last = (situation.times.full(e.happened_at) for e in (entries[0], entries[-1]))
        subject = f"{first} to {last}."
    if wanted._replace(since=None, until=None) != Query():
        subject += " Filtered: other entries are left out."
    if len(entries) == MOST_ROWS:
        subject += f" Stopped at the limit of {MOST_ROWS:,} entries."
    struck = frozenset(row for row, entry in enumerate(entries) if entry.number in corrected)
    headings = ("No.", "Time", "Section", "Entry", "By")
    return Log("Record of working", subject, headings, (1.2, 2.2, 1.8, 9, 2.2), rows, struck)


def post_log(desk: Desk, section_id: str, site: str) -> Log:
    """ANPR 723: each train, when it stood and left, and whether its tail marker was seen."""
    section, times = desk.situation.view(section_id), desk.situation.times
    kinds = _kinds(
        act.EstablishPost, act.TellPost, act.RemovePost, act.Proceed, act.Pass, act.Arrive
    )
    rows: list[tuple[str, ...]] = []
    let_past: dict[str, tuple[str, str]] = {}
    for entry in desk.record.search(Query(sections=(section_id,), kinds=kinds), MOST_ROWS)[::-1]:
        body, when, train = body_of(entry), times.brief(entry.happened_at), entry.train
        stood = body.action.get("stood", "")
        if any(isinstance(e, ev.TrainArrived) and site in e.unreported for e in body.events):
            rows.append((train, *let_past.pop(train, ("", "")), "", "", "NOT REPORTED by the post"))
        elif body.action.get("at") != site:
            continue
        elif entry.kind == act.Proceed.do:
            let_past[train] = stood, when
        elif entry.kind == act.Pass.do:
            tail = "Seen" if body.action.get("tail_marker", True) else "NOT SEEN"
            earlier, allowed = let_past.pop(train, ("", ""))
            following = section.name(body.action.get("next_from", ""))
            remark = following and f"Next train from {following}"
            rows.append((train, stood or earlier, allowed, when, tail, remark))
        else:
            rows.append(("", "", "", "", "", f"{when}: {entry.text}"))
    rows += [(train, *seen, "", "", "Not yet complete beyond") for train, seen in let_past.items()]
    headings = ("Train", "Came to a stand", "Let past", "Left", "Tail marker", "Remarks")
    subject = f"{section.name(site)}, {section.plan.distance_of(site)}, {section.plan.title}"
    return Log("Block post log", subject, headings, (2, 2, 2.4, 2.4, 2.2, 6), rows)


def train_register(desk: Desk, section_id: str) -> Log:
    """GW178 3.2: a line for each time the staff or the ticket is out of the cabinet."""
    section, times = desk.situation.view(section_id), desk.situation.times
    kinds = _kinds(act.Withdraw, act.Replace, act.Authorise, act.Cancel)
    wanted = Query(sections=(section_id,), kinds=kinds)
    rows: list[list[str]] = []
    out: dict[str, list[str]] = {}
    for entry in desk.record.search(wanted, MOST_ROWS)[::-1]:
        body, when = body_of(entry), times.brief(entry.happened_at)
        shunter = body.action.get("by", "")
        phone = body.action.get("phone", "")
        for item in (e.token.item for e in body.events if isinstance(e, ev.TokenMoved)):
            if entry.kind == act.Withdraw.do:
                name = capitalised(section.token_name(item).removeprefix("the "))
                out[item] = [name, shunter, phone, entry.train, when, ""]
                rows.append(out[item])
            elif entry.kind == act.Replace.do and item in out:
                out.pop(item)[5] = f"{when}, {shunter}" if shunter else when
            elif item in out and entry.kind == act.Cancel.do:
                out[item][3] += " (cancelled)"
            elif item in out and entry.train not in out[item][3].split(", "):
                out[item][3] = f"{out[item][3]}, {entry.train}".lstrip(", ")
    headings = ("Token", "Shunter", "Phone", "Train", "Removed", "Replaced")
    widths = (2, 3, 2.6, 2.2, 2.4, 3.4)
    subject = (
        f"{section.plan.title}: each time a token left the cabinet, and the trains that had it"
    )
    return Log("Train register", subject, headings, widths, [tuple(row) for row in rows])


def place_register(desk: Desk, place: str) -> Log:
    """A line for each train that has left a place or come to it, with what it travelled on."""
    situation = desk.situation
    network, times = situation.network, situation.times
    near = {each.id: each for each in network.sections_at[place]}
    kinds = _kinds(act.Authorise, act.Depart, act.Arrive, act.Recover, act.WithdrawArrival)
    rows: list[tuple[str, ...]] = []
    held: dict[str, tuple[str, str]] = {}
    for entry in desk.record.search(Query(sections=tuple(near), kinds=kinds), MOST_ROWS)[::-1]:
        section, when = situation.view(entry.section), times.brief(entry.happened_at)
        other = section.name(section.plan.other_end(place))
        for event in body_of(entry).events:
            origin, authority = held.get(getattr(event, "train", ""), ("", ""))
            match event:
                case ev.MovementAuthorised(movement):
                    held[movement.train] = (
                        movement.origin,
                        capitalised(section.authority_name(movement).removeprefix("the ")),
                    )
                case ev.TrainDeparted(train) if origin == place:
                    rows.append((train, "", when, f"To {other}", authority, entry.author))
                case ev.TrainArrived(train, at) if at == place:
                    brought = listed([section.token_name(item) for item in event.brought])
                    came = "Back out" if origin == place else f"From {other}"
                    rows.append(
                        (
                            train,
                            when,
                            "",
                            came,
                            capitalised(brought.removeprefix("the ")) or authority,
                            entry.author,
                        )
                    )
                case ev.ArrivalWithdrawn(train):
                    rows.append(
                        (
                            train,
                            "",
                            "",
                            f"{when}: its arrival was reported in error",
                            "",
                            entry.author,
                        )
                    )
    headings = ("Train", "Arrived", "Departed", "Way", "With", "Entered by")
    return Log("Train register", network.name_of(place), headings, (1.5, 2.2, 2.2, 4, 2.6, 3), rows)


def _kinds(*actions: type[act.Action]) -> tuple[str, ...]:
    return tuple(each.do for each in actions)
