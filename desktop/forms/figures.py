"""A period's figures on paper, with a bar chart of each table."""

from reportlab.platypus import Flowable

from desktop.desk.situation import Situation
from desktop.forms.drawings import Drawing
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, listing
from desktop.forms.reports import part, report_pdf
from desktop.views.picture.marks import Box, Ink, Label, Mark, Rect
from desktop.views.reports.figures import TABLES, TOTALS, Figures

_MOST_BARS, _PITCH, _NAMES = 24, 12, 190
_METHOD = (
    "Each figure counts what was reported, after corrections. None is kept by person. Many "
    "catches may mean only that the questions are being put properly. Lateness is put down to the "
    "place or section in which it grew, which need not be where its cause was."
)


def figures_pdf(situation: Situation, found: Figures) -> bytes:
    totals = [(TOTALS[key], f"{value:,}") for key, value in found.totals.items()]
    story = [*listing(("In the period", "How many"), (6, 1), totals), paragraph(_METHOD, 8.5)]
    for key, table in found.tables.items():
        chart = _bars(table) if table else paragraph("None.", 9.5)
        story += part(TABLES[key], chart, room=_PITCH * min(len(table), _MOST_BARS + 1) + 40)
    since, until = map(situation.times.full, found.period)
    subject = f"{situation.network.name}\n{since} to {until}"
    return report_pdf(situation, "Figures", subject, found.period.until, story)


def _bars(table: dict[str, int]) -> Flowable:
    rows = list(table.items())
    if rest := rows[_MOST_BARS:]:
        rows[_MOST_BARS:] = [(f"{len(rest)} others", sum(value for _, value in rest))]
    scale = (WIDTH - _NAMES - 50) / max(1, *(value for _, value in rows))
    marks: list[Mark] = []
    for index, (name, value) in enumerate(rows):
        y, end = _PITCH * (index + 0.5), _NAMES + value * scale
        marks += [
            Label(name, _NAMES - 6, y, 8.5, Ink.TEXT, anchor=1).within(_NAMES - 8),
            Box(Rect(_NAMES, y - 4, end, y + 4), Ink.TRACK, radius=0),
            Label(f"{value:,}", end + 4, y, 8.5, Ink.TEXT, bold=True, anchor=0),
        ]
    return Drawing(marks, Rect(0, 0, WIDTH, _PITCH * len(rows)), WIDTH)
