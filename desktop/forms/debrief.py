"""An exercise's debrief on paper."""

from reportlab.platypus import Flowable, Spacer

from desktop.forms.drawings import train_graph
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, boxed, listing, signatures
from desktop.forms.reports import part, report_pdf
from desktop.views.debrief import Debrief


def debrief_pdf(debrief: Debrief) -> bytes:
    times = debrief.situation.times
    verdict = paragraph(debrief.verdict, 24, bold=True)
    who = [
        paragraph(debrief.sitting, 12, bold=True),
        paragraph(debrief.reason, 11),
    ]
    goals = [(text, "Met" if met else "NOT MET") for text, met in debrief.goals]
    story: list[Flowable] = [boxed([[verdict, who]], [160, WIDTH - 160])]
    story += part("Goals", *listing(("Goal", "Result"), (6, 1), goals))
    for title, slips in debrief.slips.items():
        rows = [(times.time(slip.when), slip.what, slip.why, slip.risk) for slip in slips]
        headings = ("Time", "What was done", "Why it was wrong", "What could have happened")
        table = listing(headings, (1.1, 5, 4, 4), rows)
        story += part(title, *table if rows else [paragraph("None.", 10)])
    if debrief.caught:
        story += part("Wrong calls caught", paragraph("\n".join(debrief.credit), 10))
    story += part("Delay to trains", paragraph(debrief.delay_words, 10))
    if debrief.interventions:
        story += part("The instructor", paragraph("\n".join(debrief.interventions), 10))
    for title, each in debrief.graphs.items():
        graph = train_graph(each, times, least_height=110)
        story += part(title, graph, room=graph.height + 30)
    if debrief.lesson:
        story += part("The lesson", paragraph(debrief.lesson, 10))
    story += [Spacer(0, 10), signatures(["Trainee", "Instructor"])]
    return report_pdf(debrief.situation, "Exercise debrief", debrief.title, debrief.when, story)
