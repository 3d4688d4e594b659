"""A period's figures: what ran, how it was worked, and what went wrong. They count no person."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from desktop.desk.body import Body, EntryKind, body_of, is_a_catch
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation, advance
from desktop.desk.standing import CORRECTING
from desktop.record.entry import Entry
from desktop.rules import events as ev
from desktop.rules.actions import WithdrawArrival
from desktop.rules.state import SectionState, Whereabouts, Working
from desktop.views.reports.delays import SAME_RUN, Delays
from desktop.views.reports.export import as_text_cell
from desktop.views.reports.period import Period, entries_in

TOTALS = {
    "movements": "Authorities on which a train departed",
    "refusals": "Entries that were refused, catches among them",
    "catches": "Wrong answers that were caught",
    "slips": "Corrections that were made",
    "breaches": "Things done that the rules refuse",
    "doubts": "Times that a section was put in doubt",
    "timed_movements": "Movements that were in the timetable",
    "delay_minutes": "Minutes that those lost against it",
}
TABLES = {
    "movements_by_section": "Movements in each section",
    "movements_by_hour": "Movements in each hour of the day",
    "special_working_minutes": "Minutes under each special working, added up over the sections",
    "delay_minutes_by_place": "Where minutes were lost against the timetable",
}
_WORKINGS = {
    Working.ONE_WAY: "One-way pilot staff working",
    Working.TWO_WAY: "Two-way pilot staff working",
    Working.ENDING: "Ending pilot staff working",
    Working.MANUAL_BLOCK: "Manual block working",
    Working.PILOT_KEY: "Pilot Key Working",
}


@dataclass
class Figures:
    period: Period
    delays: Delays
    counts: Counter[str] = field(default_factory=Counter)
    by_section: Counter[str] = field(default_factory=Counter)
    by_hour: Counter[str] = field(default_factory=Counter)
    seconds_worked: Counter[str] = field(default_factory=Counter)
    """Under each special working, added up over the sections."""

    @property
    def totals(self) -> dict[str, int]:
        timed = {"timed_movements": self.delays.timed, "delay_minutes": self.delays.arose.total()}
        return {key: self.counts[key] for key in TOTALS} | timed

    @property
    def tables(self) -> dict[str, dict[str, int]]:
        worked = {name: round(seconds / 60) for name, seconds in self.seconds_worked.most_common()}
        return {
            "movements_by_section": dict(self.by_section.most_common()),
            "movements_by_hour": dict(sorted(self.by_hour.items())),
            "special_working_minutes": worked,
            "delay_minutes_by_place": dict(self.delays.arose.most_common()),
        }


def figures(desk: Desk, period: Period) -> Figures:
    found, standing = Figures(period, Delays(period.since)), desk.situation.ledger.standing
    within = entries_in(desk, period)
    first = within[0].number if within else desk.history.at(period.since).entry.number + 1
    # A train may have grown late before the period, and that is not the period's doing.
    first = min(first, desk.history.at(period.since - SAME_RUN).entry.number + 1)
    situation = desk.history.after_entry(max(standing.reaching_back(first) - 1, 1))
    entries = desk.record.entries(situation.entry.number + 1, within[-1].number if within else 0)
    since, undone = period.since, standing.undone()
    for entry in entries if within else ():
        body, when = body_of(entry), standing.corrected(entry).happened_at
        if period.holds(when):
            found.counts.update(_counted(entry, body))
        if entry.number in undone:
            continue
        since = _add_time(found, situation, since, min(when, period.end))
        before, situation = situation, advance(situation, entry, body)
        if when <= period.end and entry.number not in standing.annulled:
            _add_movements(found, desk, before, situation, body, when)
    _add_time(found, situation, since, min(period.end, max(desk.clock(), since)))
    return found


def _counted(entry: Entry, body: Body) -> Iterator[str]:
    if entry.kind == EntryKind.REFUSED:
        yield "refusals"
    if entry.kind == EntryKind.BREACH:
        yield "breaches"
    if entry.kind in (EntryKind.CORRECTION, WithdrawArrival.do, *CORRECTING):
        yield "slips"
    if is_a_catch(body):
        yield "catches"
    events = ev.located(entry.section, body.events)
    for _ in {where for where, event in events if isinstance(event, ev.DoubtRaised)}:
        yield "doubts"


def _add_movements(
    found: Figures, desk: Desk, before: Situation, after: Situation, body: Body, when: datetime
) -> None:
    standing, entry = desk.situation.ledger.standing, after.entry
    for where, event in ev.located(entry.section, body.events):
        if not isinstance(event, ev.TrainDeparted | ev.TrainArrived):
            continue
        train = standing.number(event.train, entry.number)
        if isinstance(event, ev.TrainArrived):
            found.delays.arrived(before.view(where), train, event.at, when)
        elif movement := after.view(where).movement(event.train):
            if found.period.holds(when):
                found.counts["movements"] += 1
                found.by_section[after.view(where).layout.title] += 1
                found.by_hour[f"{after.times.local(when):%H}:00"] += 1
            found.delays.departed(
                desk.history.timetable, after, where, train, movement.origin, when
            )


def _add_time(found: Figures, situation: Situation, since: datetime, until: datetime) -> datetime:
    if until <= since:
        return since
    for current in situation.state.sections.values():
        for name in _in_force(current):
            found.seconds_worked[name] += int((until - since).total_seconds())
    return until


def _in_force(current: SectionState) -> Iterator[str]:
    for name, applies in (
        (_WORKINGS.get(current.working, ""), current.working is not Working.NORMAL),
        ("Working by pilot", current.pilot),
        ("A token lost", any(each.whereabouts is Whereabouts.LOST for each in current.tokens)),
        ("Possession", current.possession),
        ("Line blocked", current.obstructed),
        ("In doubt", current.doubts),
    ):
        if applies:
            yield name


def as_csv(found: Figures) -> bytes:
    writer = csv.writer(text := io.StringIO())
    writer.writerow(("figure", "of", "value"))
    writer.writerows((key, "", value) for key, value in found.totals.items())
    for key, table in found.tables.items():
        writer.writerows((key, as_text_cell(name), value) for name, value in table.items())
    return codecs.BOM_UTF8 + text.getvalue().encode()
