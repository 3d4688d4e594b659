"""The facts of a period, gathered for an investigator. It draws no conclusion from them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from desktop.desk.body import Body, ChargePassed, EntryKind, Step, body_of, is_a_catch
from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.desk.standing import CORRECTING
from desktop.desk.wording.putting_right import how_corrected
from desktop.files.reading import BadInput, did_you_mean
from desktop.railway.numbers import number_key
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules import events as ev
from desktop.rules.words import listed
from desktop.rules.wrong.annulment import subjects_of
from desktop.shift.concerns import Concern, Topic, concerns, standing
from desktop.views.filed_forms import FiledForm, as_issued
from desktop.views.graph.making import train_graphs
from desktop.views.graph.traces import Graph
from desktop.views.reports.assistance import with_assistance
from desktop.views.reports.logs import MOST_ROWS, cited_in, section_of, struck_out
from desktop.views.reports.period import Period, entries_in

MOST_FORMS = 500
_IN_THE_SENTENCE = ("do", "section", "train", "unconfirmed")
_FLAGS: dict[str, str] = {EntryKind.REFUSED: "REFUSED", EntryKind.BREACH: "BREACH"}


class Fact(NamedTuple):
    """An entry, as an investigator reads it."""

    number: int
    happened: datetime
    entered: datetime
    author: str
    section: str
    flag: str
    """Nothing, unless it is a refusal, a catch, a breach or a correction."""
    put_right: str
    """How it was corrected, if it was."""
    text: str
    details: list[str]
    struck: bool


class Incident(NamedTuple):
    period: Period
    subject: str
    before: Situation
    """What the desk showed when the period began."""
    lines: list[str]
    concerns: list[Concern]
    at_rest: list[str]
    in_charge: list[str]
    facts: list[Fact]
    left_out: int
    """How many of the period's entries were about other sections or trains."""
    graphs: list[Graph]
    forms: list[FiledForm]
    last: Entry
    """The period's newest entry, whose hash vouches for all before it."""


def incident(desk: Desk, period: Period, section: str = "", train: str = "") -> Incident:
    now, every = desk.situation, entries_in(desk, period, MOST_ROWS + 1)
    before = _at_the_start(desk, period, every)
    if len(every) > MOST_ROWS:
        raise BadInput("The period", "", f"has more than the limit of {MOST_ROWS:,} entries")
    bodies = {entry: body_of(entry) for entry in every}
    track = _track_of(desk, before, section, every)
    chosen = [e for e in every if not (track and e.section) or track & _sections(e, bodies[e])]
    if train:
        chosen = _about_the_train(desk, train, chosen, bodies)
        track = track or {each.section for each in chosen if each.section}
    forms = [
        form._replace(corrections=(), in_evidence=True)
        for e in chosen
        if bodies[e].forms
        for form in as_issued(desk, e)
    ]
    if len(forms) > MOST_FORMS:
        raise BadInput("The period", "", f"has more than the limit of {MOST_FORMS} forms")
    layouts = [each for each in map(before.network.layout, track) if each]
    lines = list(dict.fromkeys(e.line for e in layouts)) or [e.name for e in before.network.lines]
    titles = {each.title for each in layouts}
    named = before.network.layout(section) or now.network.layout(section)
    about = [named.title if named else section, train and f"train {train}"]
    struck, last = struck_out(now), every[-1] if every else before.entry
    return Incident(
        period,
        ", ".join(filter(None, about)) or before.network.name,
        before,
        lines,
        [
            c
            for c in concerns(before, lines)
            if not titles or c.where in titles or c.topic is Topic.RESTRAINT
        ],
        standing(before, lines),
        list(_in_charge(before, lines, bodies)),
        [_fact(now, entry, bodies[entry], struck) for entry in chosen],
        len(every) - len(chosen),
        _graphs(desk, before, lines, period, track, last),
        forms,
        last,
    )


def _at_the_start(desk: Desk, period: Period, every: list[Entry]) -> Situation:
    """With whatever had happened by then, and was entered before any of the period's own."""
    with desk.record.reading() as reader:
        number = reader.entered_by(period.end)
    return desk.history.after_entry(max(min(number, every[0].number - 1) if every else number, 1))


def _track_of(desk: Desk, before: Situation, section: str, entries: list[Entry]) -> set[str]:
    if not section:
        return set()
    known = {*desk.situation.network.all_open.sections, *before.network.sections}
    if section not in known and all(each.section != section for each in entries):
        backwards = "-".join(section.split("-")[::-1])
        meant = backwards if backwards in known else section
        cause = f'the record has no section "{section}"{did_you_mean(meant, known)}'
        raise BadInput(desk.record.name, "--section", cause)
    return set(desk.situation.on_the_same_track([section]))


def _sections(entry: Entry, body: Body) -> set[str]:
    return {entry.section, *(where for where, _ in ev.located(entry.section, body.events))}


def _about_the_train(
    desk: Desk, train: str, entries: list[Entry], bodies: dict[Entry, Body]
) -> list[Entry]:
    """With its assistance, and whatever concerned no one train in the sections that it used."""
    standing, wanted = desk.situation.ledger.standing, number_key(train)
    assistance = with_assistance(desk.record, Query(train=train)).also

    def names_it(entry: Entry) -> bool:
        said = {entry.train, *subjects_of(entry.section, bodies[entry].events).trains}
        said |= {standing.number(each, entry.number) for each in said}
        return entry.number in assistance or wanted in map(number_key, said)

    own = set(filter(names_it, entries))
    if not own:
        raise BadInput(desk.record.name, "--train", f'nothing in that period is about "{train}"')
    used = {"", *(each.section for each in own)}
    return [each for each in entries if each in own or (not each.train and each.section in used)]


def _fact(now: Situation, stored: Entry, body: Body, struck: set[int]) -> Fact:
    entry = now.ledger.standing.corrected(stored)
    details = [*cited_in(now, stored, body), *map(_step, body.steps)]
    if stored.kind == EntryKind.REFUSED:
        details += _what_was_tried(body)
    if stored.kind == EntryKind.HANDOVER:
        details += (f"Acknowledged: {each}" for each in body.action["acknowledged"])
    flag = _FLAGS.get(stored.kind, "")
    if stored.kind in (EntryKind.CORRECTION, *CORRECTING):
        flag = "CORRECTION"
    elif is_a_catch(body):
        flag = "CAUGHT"
    when = entry.happened_at, entry.entered_at
    where, how = section_of(now, entry), how_corrected(now.ledger.standing, stored, now.times)
    standing = now.ledger.standing
    made = [each.by for each in standing.retimed.get(stored.number, ())]
    made += (each.by for each in standing.renamed.get(stored.train, ()) if each.by > stored.number)
    if how and stored.number not in standing.annulled:
        how += f" See entry {listed(list(map(str, made)))}."
    return Fact(
        entry.number,
        *when,
        entry.author,
        where,
        flag,
        how,
        entry.text,
        details,
        entry.number in struck,
    )


def _what_was_tried(body: Body) -> list[str]:
    """Whatever was typed or picked, besides what the entry's own sentence says."""
    given = (
        f"{key.replace('_', ' ')}: {', '.join(value) if isinstance(value, list) else value}"
        for key, value in body.action.items()
        if key not in _IN_THE_SENTENCE
    )
    return [f"It was tried with {said}."] if (said := "; ".join(given)) else []


def _step(step: Step) -> str:
    if not step.asked:
        return f"Shown for {step.role}: {step.text}"
    heard = f" Heard: “{step.heard}”." if step.heard else ""
    return f"{'Confirmed' if step.confirmed else 'NOT confirmed'}, {step.role}: {step.text}{heard}"


def _in_charge(before: Situation, lines: list[str], bodies: dict[Entry, Body]) -> Iterator[str]:
    times, held = before.times, dict[str, list[str]]()
    for line in lines:
        charge = before.ledger.charge.get(line)
        held.setdefault(charge.person if charge else "", []).append(line)
    for person, own in held.items():
        who = f"{person} had" if person else "The record has nobody in"
        yield f"At the start: {who} charge of {listed(own)}."
    for entry, body in bodies.items():
        for change in (each for each in body.events if isinstance(each, ChargePassed)):
            if own := [line for line in change.lines if line in lines]:
                passed = f"charge of {listed(own)} passed to {change.to or 'nobody'}"
                yield f"{times.brief(entry.happened_at)}: {passed} (entry {entry.number})."
    if authors := sorted({entry.author for entry in bodies}):
        yield f"Entries in the period were made by {listed(authors)}."


def _graphs(
    desk: Desk, before: Situation, lines: list[str], period: Period, track: set[str], last: Entry
) -> list[Graph]:
    """A generous period is drawn only for as long as the record has been open in it."""
    start = max(period.since, before.ledger.opened)
    end = min(period.end, max(desk.clock(), desk.situation.entry.entered_at))
    if end <= start:
        return []
    numbers = before.entry.number, last.number
    found = train_graphs(desk, lines, start, end, before.network, between=numbers)
    if track:
        found = [
            replace(
                each,
                traces=[trace for trace in each.traces if trace.section in track],
                bands=[band for band in each.bands if band.section in track],
            )
            for each in found
        ]
    return [each for each in found if each.traces or each.bands]
