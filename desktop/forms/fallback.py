"""The fallback sheet, with ruled register pages to carry on in."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from reportlab.platypus import Flowable, PageBreak, Spacer

from desktop.desk.situation import Situation
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, boxed, listing
from desktop.forms.reports import part, report_pdf
from desktop.record.verify import Progress
from desktop.shift import fallback
from desktop.shift.concerns import Topic, concerns

_HOW = (
    "1. Something may have been entered since this was made. Ring every train and token holder, "
    "and confirm each line here before you authorise anything.\n"
    "2. Write each authority and report in the register, with its time. Write each form on a pad, "
    "and carry on from the numbers below.\n"
    "3. When the record is back, choose Shift > Catch up from paper before you do anything else."
)
_REGISTER = (
    "Time",
    "Section",
    "Train",
    "From",
    "Authority, or what was done",
    "Form no.",
    "Read back",
    "Left",
    "Arrived complete",
    "Token handed in",
    "Entered",
)
_REGISTER_WIDTHS = (1.25, 1.9, 1.4, 1.5, 3.5, 1.2, 1.2, 1.2, 1.7, 1.5, 1.5)
_REGISTER_PAGES, _REGISTER_ROWS, _ROW_HEIGHT = 2, 22, 29


def fallback_pdf(situation: Situation, when: datetime, progress: Progress | None = None) -> bytes:
    lines = [line.name for line in situation.network.lines]
    # Trains and workings have tables of their own.
    dangers = [
        each
        for each in concerns(situation, lines)
        if each.topic not in (Topic.TRAIN, Topic.WORKING)
    ]
    numbers = "   ·   ".join(
        f"{name} {number}" for name, number in fallback.next_numbers(situation)
    )
    last = situation.entry
    story = [
        paragraph(_HOW, 9.5),
        *part(
            "The last entry",
            paragraph(f"{situation.times.brief(last.happened_at)}. {last.text}", 9.5),
        ),
        *part("The next form numbers", paragraph(numbers, 10.5, bold=True)),
        *_table(
            "Open authorities",
            ("Authority", "Where", "As it stands"),
            (3, 4, 8),
            fallback.authority_rows(situation),
        ),
        *_table(
            "Anything else abnormal",
            ("Where", "What", "As it stands"),
            (4, 1.8, 9),
            [each[:3] for each in dangers],
        ),
        *_table(
            "Trains",
            ("Train", "Where", "Reported", "Driver and phone"),
            (1.5, 8, 2.2, 3.3),
            fallback.train_rows(situation),
        ),
        *_table(
            "Every section",
            ("Section", "State", "Tokens"),
            (3.6, 5, 6.4),
            fallback.section_rows(situation),
        ),
        *_table(
            "Phone numbers", ("Place", "Who", "Phone"), (1, 1, 1), fallback.phone_rows(situation)
        ),
    ]
    for page in range(1, _REGISTER_PAGES + 1):
        story += [PageBreak(), *_register(page)]
    return report_pdf(situation, "Fallback sheet", situation.network.name, when, story, progress)


def _table(
    title: str, headings: Sequence[str], widths: Sequence[float], rows: Iterable[Sequence[str]]
) -> list[Flowable]:
    found = list(rows)
    return part(title, *(listing(headings, widths, found) if found else [paragraph("None.", 9.5)]))


def _register(page: int) -> list[Flowable]:
    title = f"Register, page {page}.   Date ______________   Controller ______________________"
    cells: list[list[Any]] = [
        [paragraph(each, 7.5, bold=True) for each in _REGISTER],
        *[[""] * len(_REGISTER)] * _REGISTER_ROWS,
    ]
    widths = [WIDTH * each / sum(_REGISTER_WIDTHS) for each in _REGISTER_WIDTHS]
    heights = [None, *[_ROW_HEIGHT] * _REGISTER_ROWS]
    return [
        paragraph(title, 11.5, bold=True),
        Spacer(0, 6),
        boxed(cells, widths, rowHeights=heights),
    ]
