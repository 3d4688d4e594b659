"""The incident pack: one PDF with all that the record has of a period."""

from datetime import datetime
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable

from desktop.desk.clock import RailwayTime
from desktop.forms.authority import form_sheets
from desktop.forms.drawings import territory, train_graph
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, boxed, pdf
from desktop.forms.reports import part, report_sheet
from desktop.record.verify import Progress
from desktop.rules.words import form_name, listed
from desktop.shift.incident import Fact, Incident

_MOST_LINES_DRAWN, _ROWS_AT_A_TIME = 6, 100
_HEADINGS = ("No.", "Happened", "Entered, and by", "Entry")
_WIDTHS = (0.06, 0.12, 0.17, 0.65)
_WHAT_IT_IS = (
    "This pack has what people reported to the desk, and what the desk recorded. Nothing in it was "
    "detected, and it draws no conclusion. The desk knew each thing from when it was entered. "
    "An entry is timed as it was made, unless the controller gave an earlier time. "
    "A step marked “Shown” was on the controller’s screen, and nobody was asked whether it was "
    "done. An entry that was later put right says so, with the number of the correction."
)


def incident_pdf(pack: Incident, progress: Progress | None = None) -> bytes:
    times, period, last = pack.before.times, pack.period, pack.last
    span = f"{times.full(period.since)} to {times.full(period.until)}"
    check = (
        f"This pack runs to entry {last.number}, with hash {last.hash}. To check that nothing "
        "up to it has been changed, run: pilotstaff record verify --record RECORD "
        f"--entry {last.number} --hash {last.hash[:16]}"
    )
    story = [
        paragraph(_WHAT_IT_IS, 8.5),
        *part("Who was in charge", paragraph("\n".join(pack.in_charge), 9.5)),
        *part("What this pack holds", paragraph("\n".join([*_contents(pack), check]), 9.5)),
        *_at_the_start(pack),
        *part("Every entry", *_entries(pack.facts, times), room=90),
    ]
    for graph in pack.graphs:
        drawn = train_graph(graph, times, least_height=110)
        title = "Train graph (dashed: a token’s path; boxed with ?: not yet reported)"
        story += part(title, drawn, room=drawn.height + 30)
    foot = f"Incident pack, {span}.\nCheck it by entry {last.number}, hash {last.hash}."
    subject = f"{pack.subject}\n{span}"
    sheet = report_sheet(pack.before, "Incident pack", subject, period.until, story, foot)
    return pdf("Incident pack", [sheet, *form_sheets(pack.forms, reprint=True)], progress)


def _contents(pack: Incident) -> list[str]:
    others = f" Another {pack.left_out:,}, about other sections or trains, are left out."
    said = [f"Entries: {len(pack.facts):,}.{others if pack.left_out else ''}"]
    for flag in dict.fromkeys(each.flag for each in pack.facts if each.flag):
        numbers = [str(each.number) for each in pack.facts if each.flag == flag]
        said.append(
            f"Marked {flag}: no. {', '.join(numbers[:60])}{' and more' if numbers[60:] else ''}."
        )
    names = listed([form_name(each.form.ref) for each in pack.forms])
    return [
        *said,
        f"At the back, as issued and with nothing added since: {names}."
        if names
        else "No form was issued.",
    ]


def _at_the_start(pack: Incident) -> list[Flowable]:
    before, since = pack.before, pack.period.since
    if pack.period.end < before.ledger.opened:
        return part("How things stood", paragraph("The record had not yet been opened.", 9))
    said = [f"{each.where}: {each.text}" for each in pack.concerns] or ["Nothing was abnormal."]
    since = max(since, before.ledger.opened)
    drawn = territory(before, pack.lines[:_MOST_LINES_DRAWN], since, 220)
    title = f"How things stood at {before.times.time(since)}, after entry {before.entry.number}"
    words = paragraph("\n".join(said + pack.at_rest), 9)
    return part(title, *drawn, words, room=drawn[0].height + 40)


def _entries(facts: list[Fact], times: RailwayTime) -> list[Flowable]:
    if not facts:
        return [paragraph("Nothing is recorded as having happened.", 9.5)]
    starts = range(0, len(facts), _ROWS_AT_A_TIME)
    return [_table(facts[start : start + _ROWS_AT_A_TIME], times) for start in starts]


def _table(facts: list[Fact], times: RailwayTime) -> Flowable:
    cells: list[list[Any]] = [[paragraph(each, 8.5, bold=True) for each in _HEADINGS]]
    style: list[tuple[Any, ...]] = [("GRID", (0, 0), (-1, -1), 0.5, colors.black)]
    for row, fact in enumerate(facts, 1):
        late = (fact.entered - fact.happened).total_seconds() >= 60
        heading = "  ·  ".join(filter(None, (fact.flag, fact.put_right, fact.section)))
        words = [paragraph(heading, 7.5, bold=True)] if heading else []
        words.append(paragraph(fact.text, 9, bold=bool(fact.flag), struck=fact.struck))
        words += (paragraph(each, 7.5, grey=0.25) for each in fact.details)
        entered = f"{_to_the_second(fact.entered, times)}{' LATER' if late else ''}\n{fact.author}"
        when = (str(fact.number), times.brief(fact.happened), entered)
        cells.append([*(paragraph(each, 8) for each in when), words])
        if fact.flag:
            style.append(("BACKGROUND", (0, row), (-1, row), colors.Color(0.9, 0.9, 0.9)))
    return boxed(cells, [WIDTH * each for each in _WIDTHS], *style, padding=2.5, repeatRows=1)


def _to_the_second(instant: datetime, times: RailwayTime) -> str:
    minute = f"{times.local(instant):%H:%M}"
    return times.brief(instant).replace(minute, f"{minute}:{instant:%S}")
