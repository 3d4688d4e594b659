"""The handover report. What is abnormal comes first."""

from itertools import groupby
from operator import attrgetter
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable, Spacer, Table

from desktop.desk.papers.items import GAP
from desktop.forms.drawings import territory, train_graph
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import HEIGHT, WIDTH, boxed, height_of, listing
from desktop.forms.reports import part, report_pdf
from desktop.rules.words import listed
from desktop.shift.concerns import Concern, whom_to_ring
from desktop.shift.handover import HOURS_PLANNED, Handover

_MOST_SECTIONS_DRAWN = 60
_HEAD, _HEADING = 84, 24


def handover_pdf(report: Handover) -> bytes:
    situation = report.situation
    story = [*_dangers(report), _people(report), *_abnormal(report)]
    if report.waiting:
        story += part("What is standing where", paragraph("\n".join(report.waiting), 9))
    if numbers := whom_to_ring(situation, report.lines):
        story += part("Whom to ring", paragraph(" ".join(numbers), 9), room=36)
    if report.notes:
        story += part("Notes", paragraph("\n".join(report.notes), 9))
    whole = len(report.lines) == len(situation.network.lines)
    subject = situation.network.name if whole else listed(report.lines[:12])
    rest = _rest(report, HEIGHT - _HEAD - height_of(story))
    return report_pdf(situation, "Shift handover", subject, report.when, story + rest)


def _rest(report: Handover, room: float) -> list[Flowable]:
    """Set tightly, if that keeps it to one sheet with at least the worked lines drawn."""
    roomy = [
        *_plan(report, tight=False),
        *_movements(report, tight=False),
        *_graphs(report, tight=False),
    ]
    tight = [*_plan(report, tight=True), *_movements(report, tight=True)]
    graphs = _graphs(report, tight=True)
    worked = {section.layout.line for section in report.situation.worked()}
    busy = [name for name in report.lines if name in worked] or report.lines
    ways = (
        (report.lines, roomy),
        (report.lines, tight + graphs),
        (busy, tight + graphs),
        (busy, tight),
    )
    for lines, below in ways:
        drawn = _territory(report, lines, room - height_of(below) - _HEADING)
        if height_of(drawn + below) <= room:
            return drawn + below
    return _territory(report, report.lines, room - _HEADING if room > 260 else 380) + roomy


def _dangers(report: Handover) -> list[Flowable]:
    if not (grave := [each for each in report.concerns if each.grave]):
        return []
    title = paragraph(f"DANGER: {len(grave)} to deal with first", 14, bold=True, grey=1)
    cells: list[list[Any]] = [[title, ""]]
    for each in grave:
        what = paragraph(f"{each.where}. {each.text}", 10.5, bold=True)
        cells.append([what, _follow_up(each, 9.5)])
    band = ("SPAN", (0, 0), (1, 0)), ("BACKGROUND", (0, 0), (1, 0), colors.black)
    heavy = ("BOX", (0, 0), (-1, -1), 3, colors.black)
    return [boxed(cells, [WIDTH * 0.62, WIDTH * 0.38], *band, heavy, repeatRows=1), Spacer(0, 6)]


def _follow_up(concern: Concern, size: float) -> list[Flowable]:
    if not (step := concern.next):
        return []
    return [paragraph(step.what, size), paragraph(f"{step.who}. {step.by}.", size, bold=True)]


def _people(report: Handover) -> Flowable:
    """They sign here, on the first page, however many follow."""
    times = report.situation.times
    if report.incoming:
        incoming = (f"Incoming: {report.incoming}", f"In charge from {times.full(report.when)}")
    else:
        incoming = ("Not yet handed over", f"As things stood at {times.full(report.when)}")
    outgoing = (f"Outgoing: {report.outgoing}", f"On duty from {times.full(report.began)}")
    signature = f"Signature and time {GAP * 3}"
    cells = [
        [paragraph(who, 11, bold=True), paragraph(when, 9), Spacer(0, 11), paragraph(signature, 8)]
        for who, when in (outgoing, incoming)
    ]
    return boxed([cells], [WIDTH / 2] * 2, ("NOSPLIT", (0, 0), (-1, -1)), padding=4)


def _abnormal(report: Handover) -> list[Flowable]:
    if not report.concerns:
        quiet = "Every section is clear and in normal working, and every token is put away."
        return part("Nothing abnormal", paragraph(quiet, 9.5))
    cells: list[list[Any]] = []
    bands: list[tuple[Any, ...]] = [("GRID", (0, 0), (-1, -1), 0.5, colors.black)]
    for where, found in groupby((e for e in report.concerns if not e.grave), attrgetter("where")):
        at = (0, len(cells)), (-1, len(cells))
        bands.append(("BACKGROUND", *at, colors.Color(0.88, 0.88, 0.88)))
        headings = (where, "What is next", "Who, and when")
        cells.append([paragraph(each, 8.5, bold=True) for each in headings])
        for each in found:
            what, who, by = each.next or ("", "", "")
            cells.append([paragraph(text, 8.5) for text in (each.text, what, f"{who}. {by}.")])
    widths = [WIDTH * share for share in (0.5, 0.27, 0.23)]
    table = [boxed(cells, widths, *bands, padding=2.5)] if cells else []
    acknowledged = f", each acknowledged by {report.incoming}" if report.incoming else ""
    rest = "Every section not named is clear and in normal working. Every other token is put away."
    counted = ", with those above" if any(each.grave for each in report.concerns) else ""
    heading = f"Abnormal: {len(report.concerns)} to know about{counted}{acknowledged}"
    return part(heading, *table, Spacer(0, 2), paragraph(rest, 8.5))


def _territory(report: Handover, lines: list[str], room: float) -> list[Flowable]:
    situation = report.situation
    title = "The territory" if lines == report.lines else "Lines with something abnormal"
    if sum(len(situation.network.line(name).section_ids) for name in lines) > _MOST_SECTIONS_DRAWN:
        worked = {section.layout.line for section in situation.worked()}
        lines, title = [name for name in lines if name in worked], "Lines with something abnormal"
    if not lines:
        return []
    drawings = territory(situation, lines, report.when, room)
    return part(title, *drawings, room=drawings[0].height + 23)


def _plan(report: Handover, *, tight: bool) -> list[Flowable]:
    title = f"The plan for the next {HOURS_PLANNED} hours (advice, and no authority)"
    if not report.plan:
        return []
    if tight:
        return part(title, paragraph("  ·  ".join(report.plan), 7.5), room=30)
    return part(title, *(paragraph(each, 9.5) for each in report.plan))


def _movements(report: Handover, *, tight: bool) -> list[Flowable]:
    times, title = report.situation.times, "The shift’s movements"
    trips = sorted(
        (trip for graph in report.graphs for trip in graph.trips), key=lambda t: t.points[0].when
    )
    if not trips:
        return part(title, paragraph("None.", 9.5), room=36)
    spans = [
        "–".join(times.time(point.when) for point in trip.points[:1] + trip.points[1:][-1:])
        for trip in trips
    ]
    if tight:
        run_on = (
            f"{span} {trip.label}, {trip.in_brief}" for trip, span in zip(trips, spans, strict=True)
        )
        return part(title, paragraph("; ".join(run_on) + ".", 7.5), room=30)
    rows = [
        (trip.label, trip.description, span, trip.outcome)
        for trip, span in zip(trips, spans, strict=True)
    ]
    return part(
        title, *listing(("Train", "Movement", "Reported", "Then"), (1.6, 6.4, 2.2, 4), rows)
    )


def _graphs(report: Handover, *, tight: bool) -> list[Flowable]:
    if not report.graphs:
        return []
    across = min(len(report.graphs), 3) if tight else 1
    drawn = [
        train_graph(each, report.situation.times, WIDTH / across, 44 if tight else 90)
        for each in report.graphs
    ]
    flush: list[Any] = [
        (side, (0, 0), (-1, -1), 0) for side in ("LEFTPADDING", "RIGHTPADDING", "TOPPADDING")
    ]
    rows = [
        Table([drawn[start : start + across]], style=flush, hAlign="LEFT")
        for start in range(0, len(drawn), across)
    ]
    title = "Train graph (dashed: a token’s path; boxed with ?: not yet reported)"
    return part(title, *rows, room=drawn[0].height + 30)
