"""The handover report. What is abnormal comes first."""

from reportlab.platypus import Flowable, Spacer

from desktop.desk.handover import Handover
from desktop.forms.drawings import territory, train_graph
from desktop.forms.page import WIDTH, boxed, listing, signatures
from desktop.forms.reports import part, report_pdf
from desktop.forms.typeface import paragraph
from desktop.rules.words import listed

_MOST_SECTIONS_DRAWN = 60


def handover_pdf(report: Handover) -> bytes:
    situation = report.situation
    story = [_people(report), *_abnormal(report)]
    if report.waiting:
        story += part("Trains waiting", paragraph(" ".join(report.waiting), 9.5))
    story += part("Notes", paragraph("\n".join(report.notes) or "None.", 9.5))
    story += [*_territory(report), *_movements(report), Spacer(0, 8)]
    story.append(signatures([f"Outgoing: {report.outgoing}", f"Incoming: {report.incoming}"]))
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
        quiet = "Every section is clear and in normal working, and every token is in its lock."
        return part("Nothing abnormal", paragraph(quiet, 9.5))
    rows = [(each.where, each.topic, each.text) for each in report.concerns]
    acknowledged = f", each acknowledged by {report.incoming}" if report.incoming else ""
    rest = (
        "Every section not named is clear and in normal working. Every other token is in its lock."
    )
    table = listing(("Where", "What", "As it stands"), (4, 1.8, 9), rows)
    return part(
        f"Abnormal: {len(rows)} to know about{acknowledged}",
        *table,
        Spacer(0, 2),
        paragraph(rest, 9),
    )


def _territory(report: Handover) -> list[Flowable]:
    situation, lines, title = report.situation, report.lines, "The territory"
    if sum(len(situation.network.line(name).section_ids) for name in lines) > _MOST_SECTIONS_DRAWN:
        worked = {section.plan.line for section in situation.worked()}
        lines, title = [name for name in lines if name in worked], "Lines with something abnormal"
    if not lines:
        return []
    drawings = territory(situation, lines, report.when, aspect=1.3 if report.concerns else 2.0)
    return part(title, *drawings, room=drawings[0].height + 30)


def _movements(report: Handover) -> list[Flowable]:
    times = report.situation.times
    trips = sorted(
        (trip for graph in report.graphs for trip in graph.trips), key=lambda t: t.points[0].when
    )
    rows = [
        (
            trip.label,
            trip.description,
            times.brief(trip.points[0].when),
            f"{trip.outcome}, {times.time(trip.points[-1].when)}"
            if trip.outcome.startswith("Arrived")
            else trip.outcome,
        )
        for trip in trips
    ]
    table = listing(("Train", "Movement", "Departed", "Then"), (1.6, 6.4, 2.2, 4.6), rows)
    story = part("The shift’s movements", *table if rows else [paragraph("None.", 9.5)])
    graphs = [train_graph(graph, times) for graph in report.graphs]
    title = "Train graph (dashed: a token’s path; boxed with ?: not yet reported)"
    return story + (part(title, *graphs, room=graphs[0].height + 30) if graphs else [])
