"""An exercise's debrief on paper."""

from reportlab.platypus import Flowable, Spacer

from desktop.forms.drawings import train_graph
from desktop.forms.page import WIDTH, boxed, listing, signatures
from desktop.forms.reports import part, report_pdf
from desktop.forms.typeface import paragraph
from desktop.views.debrief import Debrief


def debrief_pdf(debrief: Debrief) -> bytes:
    times = debrief.situation.times
    verdict = paragraph("PASS" if debrief.passed else "FAIL", 24, bold=True)
    who = [
        paragraph(debrief.sitting, 12, bold=True),
        paragraph(debrief.reason, 11),
    ]
    goals = [(text, "Met" if met else "NOT MET") for text, met in debrief.goals]
    story: list[Flowable] = [boxed([[verdict, who]], [90, WIDTH - 90])]
    story += part("Goals", *listing(("Goal", "Result"), (6, 1), goals))
    for title, slips in debrief.slips.items():
        rows = [(times.time(slip.when), slip.what, slip.why, slip.risk) for slip in slips]
        headings = ("Time", "What was done", "Why it was wrong", "What could have happened")
        table = listing(headings, (1.1, 5, 4, 4), rows)
        story += part(title, *table if rows else [paragraph("None.", 10)])
    story += part("Delay to trains", paragraph("\n".join(map(str, debrief.delays)) or "None.", 10))
    if debrief.interventions:
        story += part("The instructor", paragraph("\n".join(debrief.interventions), 10))
    graph = train_graph(debrief.graph, times, least_height=130)
    story += part("Train graph", graph, room=graph.height + 30)
    if debrief.lesson:
        story += part("The lesson", paragraph(debrief.lesson, 10))
    story += [Spacer(0, 10), signatures(["Trainee", "Instructor"])]
    return report_pdf(debrief.situation, "Exercise debrief", debrief.title, debrief.when, story)
