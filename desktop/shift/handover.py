"""The shift handover: what the incoming controller must be told, and passing charge."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from desktop.desk.body import Body, ChargePassed, EntryKind, SignedIn, body_of
from desktop.desk.desk import Actor, Desk
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_role, lines_of
from desktop.desk.situation import Situation
from desktop.desk.standing import CORRECTING
from desktop.desk.text import LONGEST, printable
from desktop.desk.timetabling import has_timetable
from desktop.desk.wording.putting_right import as_it_reads
from desktop.planning.forecaster import Forecaster
from desktop.planning.plan import Plan
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules.actions import Restrain
from desktop.rules.refusal import Refusal
from desktop.rules.words import counted, listed
from desktop.shift.concerns import Concern, Topic, concerns, standing
from desktop.shift.people import authenticate, checked_name
from desktop.views.graph.making import train_graphs
from desktop.views.graph.traces import Graph
from desktop.views.plan.words import plan_lines

HOURS_PLANNED, _MOST_MOVES = 2, 60
_LONGEST_SHIFT = timedelta(hours=24)


class Handover(NamedTuple):
    situation: Situation
    outgoing: str
    incoming: str
    """Nobody, on a report of how things stand."""
    began: datetime
    when: datetime
    lines: list[str]
    concerns: list[Concern]
    waiting: list[str]
    graphs: list[Graph]
    notes: list[str]
    plan: Sequence[str] = ()
    """For the next hours, as it stood."""


def to_acknowledge(situation: Situation, lines: list[str], notes: str) -> list[Concern]:
    noted = [Concern("From the outgoing controller", Topic.NOTES, printable(notes))]
    return (noted if printable(notes) else []) + concerns(situation, lines)


def hand_over(
    actor: Actor,
    incoming: str,
    password: str,
    notes: str,
    acknowledged: list[Concern],
    outgoing: str = "",
    only: list[str] | None = None,
    plan: Plan | None = None,
) -> Entry:
    """Responsibility passes at this one entry. `outgoing` names the user of a practice record.

    With `only` some of their lines, the outgoing controller keeps the rest, and the desk.
    """
    if len(notes) > LONGEST:
        message = f"The notes have {len(notes):,} characters, and the limit is {LONGEST:,}."
        raise Refusal("G0", message, "Shorten them, and enter the rest as notes in the record.")
    live = actor.desk.situation.ledger.live
    if live:
        check_role(actor.desk.situation, actor.name)
    relief = authenticate(actor, incoming, password).name if live else checked_name(incoming)
    relieved = actor.name if live else printable(outgoing) or actor.name

    def compose(situation: Situation, now: datetime) -> EntryDraft:
        check_role(situation, relief)
        lines = lines_of(situation, actor.name)
        if only is not None:
            if not only or not set(only) <= set(lines):
                raise Refusal("A1", f"Choose lines that {relieved} has charge of.")
            lines = only
        if not lines:
            raise Refusal("A1", f"{actor.name} has charge of no line, so has nothing to hand over.")
        if relief == relieved:
            raise Refusal("A1", "A handover needs two different people.")
        for concern in to_acknowledge(situation, lines, notes):
            if concern not in acknowledged:
                message = f"Not acknowledged: {concern.where}. {concern.text}"
                raise Refusal("A1", message, "Go through the list again: it may have changed.")
        said = {
            "outgoing": relieved,
            "incoming": relief,
            "began": _shift_began(situation, lines).isoformat(),
            "lines": lines,
            "notes": printable(notes),
            "acknowledged": [f"{each.where}: {each.text}" for each in acknowledged],
        }
        if plan:
            said["plan"] = _next_hours(situation, plan, lines)
        items = sum(each.topic != Topic.NOTES for each in acknowledged)
        text = (
            f"{relieved} handed over {listed(lines)} to {relief}, who acknowledged "
            f"{counted(items, 'item')}{' and the notes' if said['notes'] else ''}. {notes}"
        )
        body = Body(said, (ChargePassed(tuple(lines), relief), SignedIn(relief)))
        return EntryDraft(EntryKind.HANDOVER, text, body)

    entry = actor.commit(compose)
    if not (live and lines_of(actor.desk.situation, actor.name)):
        actor.desk.user = relief
    return entry


def report_of(desk: Desk, entry: Entry) -> Handover:
    """The report of a handover that has been made, as things stood at that instant."""
    said = body_of(entry).action
    then = desk.history.after_entry(entry.number)
    began = datetime.fromisoformat(said["began"])
    report = _report(desk, then, said["lines"], began, entry.happened_at)
    notes = [*filter(None, [said["notes"]]), *report.notes]
    return report._replace(
        outgoing=said["outgoing"], incoming=said["incoming"], notes=notes, plan=said.get("plan", ())
    )


def report_now(desk: Desk, plan: Plan | None = None) -> Handover:
    situation = desk.situation
    if situation.entry.kind == EntryKind.HANDOVER:
        return report_of(desk, situation.entry)
    lines = [line.name for line in situation.network.lines]
    report = _report(desk, situation, lines, _shift_began(situation, lines), desk.clock())
    if plan is None and has_timetable(situation):
        plan = Forecaster(situation, desk.history.timetable, desk.clock()).plan
    return report._replace(plan=_next_hours(situation, plan, lines)) if plan else report


def _next_hours(situation: Situation, plan: Plan, lines: list[str]) -> list[str]:
    moves = plan_lines(situation, plan, lines, until=plan.start + 60 * HOURS_PLANNED)
    more = [f"And {len(moves) - _MOST_MOVES:,} more."] if len(moves) > _MOST_MOVES else []
    return [*map(str, plan.stranded[:_MOST_MOVES]), *moves[:_MOST_MOVES], *more]


def _report(
    desk: Desk, situation: Situation, lines: list[str], began: datetime, when: datetime
) -> Handover:
    # A record that has lain idle is graphed up to its last entry, not squeezed against today.
    last = situation.entry.entered_at
    end = when if timedelta(0) <= when - last < timedelta(hours=4) else last
    start = min(max(began, end - _LONGEST_SHIFT), end - timedelta(minutes=30))
    graphs = train_graphs(desk, lines, start, end, situation.network, with_closed_lines=True)
    kinds = (EntryKind.NOTE, EntryKind.CORRECTION, EntryKind.BREACH, Restrain.do, *CORRECTING)
    noted = Query(kinds=kinds, since=began, before=situation.entry.number + 1)
    corrections, times = situation.ledger.standing, situation.times
    holders = {held.person for line in lines if (held := situation.ledger.charge.get(line))}
    return Handover(
        situation=situation,
        outgoing=listed(sorted(holders)) or situation.entry.author,
        incoming="",
        began=began,
        when=when,
        lines=lines,
        concerns=concerns(situation, lines),
        waiting=standing(situation, lines),
        graphs=[graph for graph in graphs if graph.traces or graph.bands],
        notes=[
            f"{situation.times.brief(note.happened_at)}, {note.author}. {note.text}"
            for note in (
                as_it_reads(corrections, each, times)
                for each in desk.record.search(noted, 100)[::-1]
            )
        ],
    )


def _shift_began(situation: Situation, lines: list[str]) -> datetime:
    charge = situation.ledger.charge
    return min(charge[line].since if line in charge else situation.ledger.opened for line in lines)
