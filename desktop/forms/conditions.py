"""The day's notice of conditions, for crews who are signing on."""

from datetime import datetime
from itertools import groupby
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable, Spacer

from desktop.desk.situation import Situation
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, boxed
from desktop.forms.reports import part, report_pdf
from desktop.views.conditions import Registered, register_of_conditions

_ABOUT = (
    "This is how the line stood when the notice was printed. It is no authority, and it does not "
    "take the place of what you are told before each section."
)
_COLUMNS = {"Section": 3.0, "What": 4.2, "Where": 4.2, "What to do": 3.4, "Since": 1.9}


def conditions_pdf(situation: Situation, when: datetime) -> bytes:
    story: list[Flowable] = [paragraph(_ABOUT, 10.5)]
    register = register_of_conditions(situation, when)
    for line, standing in groupby(register, lambda each: each.line):
        down, up = situation.network.line(line).directions
        title = f"{line}. {down} trains read down the list, and {up} trains read up it."
        story += part(title, _table(list(standing)), room=90)
    if not register:
        story += [
            Spacer(0, 10),
            paragraph("No condition or worksite stands anywhere.", 14, bold=True),
        ]
    return report_pdf(situation, "Notice of conditions", situation.network.name, when, story)


def _table(standing: list[Registered]) -> Flowable:
    cells: list[list[Any]] = [[paragraph(each, 9, bold=True) for each in _COLUMNS]]
    cells += (
        [
            paragraph(each.between, 10.5),
            paragraph("\n".join(filter(None, (each.what, each.why))), 10.5),
            paragraph(each.where, 12, bold=True),
            paragraph(each.order, 12, bold=True),
            paragraph(each.since, 9.5),
        ]
        for each in standing
    )
    widths = [WIDTH * each / sum(_COLUMNS.values()) for each in _COLUMNS.values()]
    return boxed(cells, widths, ("GRID", (0, 0), (-1, -1), 0.5, colors.black), repeatRows=1)
