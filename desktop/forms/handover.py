"""The handover report. What is abnormal comes first."""

from typing import Any

from reportlab.platypus import Flowable, Spacer, Table

from desktop.forms.drawings import territory, train_graph
from desktop.forms.page import HEIGHT, WIDTH, boxed, height_of, listing, signatures
from desktop.forms.reports import part, report_pdf
from desktop.forms.typeface import paragraph
from desktop.rules.words import listed
from desktop.shift.handover import HOURS_PLANNED, Handover

_MOST_SECTIONS_DRAWN = 60
_HEAD_AND_HEADING = 104


def handover_pdf(report: Handover) -> bytes:
    situation = report.situation
    story = [_people(report), *_abnormal(report)]
    if report.waiting:
        story += part("What is standing where", paragraph("\n".join(report.waiting), 9.5))
    story += part("Notes", paragraph("\n".join(report.notes) or "None.", 9.5))
    quiet = not (report.concerns or report.plan)
    rest = [
        *_plan(report),
        *_movements(report, tight=quiet),
        *_graphs(report, tight=quiet),
        Spacer(0, 6),
    ]
    rest.append(signatures([f"Outgoing: {report.outgoing}", f"Incoming: {report.incoming}"]))
    # The drawing takes the room left on the first page, which on a quiet shift holds everything.
    spare = HEIGHT - _HEAD_AND_HEADING - height_of([*story, *rest] if quiet else story)
    story += [*_territory(report, max(spare, 150) if quiet or spare > 230 else 380), *rest]
    whole = len(report.lines) == len(situation.network.lines)
    subject = situation.network.name if whole else listed(report.lines[:12])
    return report_pdf(situation, "Shift handover", subject, report.when, story)


def _people(report: Handover) -> Flowable:
    times = report.situation.times
    if report.incoming:
        incoming = (f"Incoming: {report.incoming}", f"In charge from {times.full(report.when)}")
    else:
        incoming = ("Not yet handed over", f"As things stood at {times.full(report.when)}")
    outgoing = (f"Outgoing: {report.outgoing}", f"On duty from {times.full(report.began)}")
    cells = [
        [paragraph(who, 11, bold=True), paragraph(when, 9.5)] for who, when in (outgoing, incoming)
    ]
    return boxed([cells], [WIDTH / 2] * 2)


def _abnormal(report: Handover) -> list[Flowable]:
    if not report.concerns:
        quiet = "Every section is clear and in normal working, and every token is put away."
        return part("Nothing abnormal", paragraph(quiet, 9.5))
    rows = [(each.where, each.topic, each.text) for each in report.concerns]
    acknowledged = f", each acknowledged by {report.incoming}" if report.incoming else ""
    rest = "Every section not named is clear and in normal working. Every other token is put away."
    table = listing(("Where", "What", "As it stands"), (4, 1.8, 9), rows)
    heading = f"Abnormal: {len(rows)} to know about{acknowledged}"
    return part(heading, *table, Spacer(0, 2), paragraph(rest, 9))


def _territory(report: Handover, room: float) -> list[Flowable]:
    situation, lines, title = report.situation, report.lines, "The territory"
    if sum(len(situation.network.line(name).section_ids) for name in lines) > _MOST_SECTIONS_DRAWN:
        worked = {section.layout.line for section in situation.worked()}
        lines, title = [name for name in lines if name in worked], "Lines with something abnormal"
    if not lines:
        return []
    drawings = territory(situation, lines, report.when, room)
    return part(title, *drawings, room=drawings[0].height + 23)


def _plan(report: Handover) -> list[Flowable]:
    title = f"The plan for the next {HOURS_PLANNED} hours (advice, and no authority)"
    return part(title, *(paragraph(each, 9.5) for each in report.plan)) if report.plan else []


def _movements(report: Handover, *, tight: bool) -> list[Flowable]:
    times, title = report.situation.times, "The shift’s movements"
    trips = sorted(
        (trip for graph in report.graphs for trip in graph.trips), key=lambda t: t.points[0].when
    )
    if not trips:
        return part(title, paragraph("None.", 9.5))
    spans = [
        "–".join(times.time(point.when) for point in trip.points[:1] + trip.points[1:][-1:])
        for trip in trips
    ]
    if tight and len(trips) > 4:
        run_on = (
            f"{span} {trip.label}, {trip.in_brief}" for trip, span in zip(trips, spans, strict=True)
        )
        return part(title, paragraph("; ".join(run_on) + ".", 7.5))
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
