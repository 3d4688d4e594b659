"""A period of the record, as a table for printing."""

from typing import NamedTuple

from desktop.desk.body import Body, body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.desk.wording.putting_right import as_it_reads
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules.catalogue import citation
from desktop.views.reports.assistance import with_assistance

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


def if_entered_late(situation: Situation, entry: Entry) -> str:
    """A late entry shows both when it happened and when it was entered."""
    late = (entry.entered_at - entry.happened_at).total_seconds() >= 60
    return f"(entered {situation.times.time(entry.entered_at)})" if late else ""


def section_of(situation: Situation, entry: Entry) -> str:
    """By name, unless it is no longer on the railway."""
    layout = situation.network.layout(entry.section)
    return layout.title if layout else entry.section


def struck_out(situation: Situation) -> set[int]:
    """The entries whose words no longer stand."""
    reworded = (each.entry for each in situation.ledger.corrections if each.form is None)
    return {*reworded, *situation.ledger.standing.annulled}


def period_log(desk: Desk, wanted: Query) -> Log:
    situation, brief = desk.situation, desk.situation.times.brief
    found = desk.record.search(with_assistance(desk.record, wanted), MOST_ROWS, oldest_first=True)
    entries = [as_it_reads(situation.ledger.standing, each, situation.times) for each in found]
    corrected = struck_out(situation)
    rows: list[tuple[str, ...]] = [
        (
            str(entry.number),
            f"{brief(entry.happened_at)} {if_entered_late(situation, entry)}".strip(),
            section_of(situation, entry),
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
    return Log("Record of working", subject, headings, (1.2, 2.2, 2.4, 8.4, 2.2), rows, struck)


def cited_in(situation: Situation, entry: Entry, body: Body) -> list[str]:
    """The rule that a refusal or a breach was against."""
    layout = situation.network.layout(entry.section)
    return [citation(body.refused.rule, layout.book)] if body.refused and layout else []
