"""The day sheet, which is signed when the day is closed."""

from reportlab.platypus import Flowable, KeepInFrame, Spacer

from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import HEIGHT, WIDTH, height_of, listing, pdf, signatures
from desktop.forms.reports import report_sheet
from desktop.views.reports.day_sheet import HEADINGS, DaySheet

_WIDTHS = (4.4, 1.2, 1.5, 1.5, 3, 5)
_MOST_ROWS = 60
_SMALLEST = 0.7
"""A day that would have to be shrunk more than this runs on to another page."""


def day_sheet_pdf(day: DaySheet) -> bytes:
    story: list[Flowable] = listing(HEADINGS, _WIDTHS, day.rows) if day.rows else []
    for heading, said in day.parts:
        story += [Spacer(0, 7), paragraph(heading, 11.5, bold=True)]
        story += (paragraph(each, 10.5) for each in said)
    signed = [Spacer(0, 12), signatures((f"Controller: {day.controller}", "Checked by"))]
    sheet = report_sheet(day.situation, "Day sheet", day.subject, day.when, [])
    room = HEIGHT - height_of([*sheet.story, *signed]) - 2
    if len(day.rows) < _MOST_ROWS and height_of(story) * _SMALLEST <= room:
        story = [KeepInFrame(WIDTH, room, story, mode="shrink")]
    return pdf("Day sheet", [sheet._replace(story=[*sheet.story, *story, *signed])])
