"""Empty forms, numbered as a controller dictates them, to be filled in by hand."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable, Spacer

from desktop.desk.form import Form
from desktop.desk.own_blank import OwnBlank
from desktop.desk.papers.items import GAP
from desktop.desk.papers.writing import pad_wording
from desktop.forms.authority import in_rows, not_official
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.own_blanks.filling import left_empty
from desktop.forms.page import HEIGHT, WIDTH, Sheet, boxed, head, height_of, pdf, signatures
from desktop.railway.network import Network
from desktop.record.verify import Progress
from desktop.rules.paper.boxes import Box

MOST_COPIES = 200
_SIZE = 11.0
_LONG_ANSWERS = (Box.INSTRUCTIONS, Box.SPECIAL_INSTRUCTIONS, Box.KEY_INSTRUCTIONS)
_ROWS_FOR_WORKSITES = 3


def serials(first: str, count: int) -> list[str]:
    """`ALD-001`, `ALD-002` and so on; or none, to be written in."""
    if not 1 <= count <= MOST_COPIES:
        raise ValueError(f"a pad has from 1 to {MOST_COPIES} copies")
    if not first.strip():
        return [""] * count
    if not (found := re.fullmatch(r"([\w /-]{0,10}?)([0-9]{1,6})", first.strip())):
        raise ValueError("a serial number is a few letters and then figures, such as ALD-001")
    return [f"{found[1]}{int(found[2]) + each:0{len(found[2])}}" for each in range(count)]


def pads_pdf(
    network: Network,
    forms: Sequence[tuple[Form, OwnBlank | None]],
    numbered: Sequence[str] = ("",),
    progress: Progress | None = None,
) -> bytes:
    sheets = [
        sheet
        for form, blank in forms
        for serial in numbered
        for sheet in (left_empty(blank) if blank else [_empty(network, form, serial)])
    ]
    return pdf("Empty forms", sheets, progress)


def _empty(network: Network, form: Form, serial: str) -> Sheet:
    """With as much room to write as one page allows."""
    stories = (_story(network, form, serial, room) for room in range(44, 0, -2))
    story = next(each for each in stories if height_of(each) < HEIGHT)
    footer = f"No authority until filled in and read back. {not_official(form)}"
    return Sheet(story, footer, False)


def _story(network: Network, form: Form, serial: str, room: float) -> list[Flowable]:
    corner = [
        paragraph("No. _______", 17, bold=True),
        Spacer(0, 6),
        paragraph(f"Pad serial {serial or '________'}", 10.5),
    ]
    top = head(form.title, f"\nSection {GAP * 4}", network.operator, network.logo, corner)
    boxes = _boxes(form, room)
    return [top, Spacer(0, 7), *boxes, Spacer(0, 7), signatures(form.signatures)]


def _boxes(form: Form, room: float) -> Iterator[Flowable]:
    wording = pad_wording(form)
    for row in in_rows(list(enumerate(form.items, 1))):
        labels = [paragraph(f"{number}. {item.heading}", 9.5, bold=True) for number, item in row]
        item, printed = row[0][1], wording.get(row[0][1].box, "")
        if item.rows:
            headings = [paragraph(each, 9, bold=True) for each in item.rows[0][1:]]
            firsts = [paragraph(each, _SIZE) for each in printed.split("\n") if each]
            empty = [Spacer(0, room * 0.5 + 4) for _ in range(0 if firsts else _ROWS_FOR_WORKSITES)]
            cells: list[list[Any]] = [
                [*labels, *headings],
                *([each, *[""] * len(headings)] for each in firsts + empty),
            ]
            rules = ("INNERGRID", (0, 0), (-1, -1), 0.4, colors.black)
            yield boxed(
                cells, [WIDTH - 90 * len(headings), *[90] * len(headings)], rules, padding=4
            )
        elif printed:
            lines = paragraph(printed, _SIZE + 1, spaced=GAP in printed)
            yield boxed([[[*labels, lines]]], [WIDTH])
        else:
            tall = 1.5 if item.box in _LONG_ANSWERS else 1
            cells = [[[label, Spacer(0, room * tall)] for label in labels]]
            yield boxed(cells, [WIDTH / len(row)] * len(row), padding=4)
