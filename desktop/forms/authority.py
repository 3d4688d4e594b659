"""The forms that go to drivers and signallers: boxed, numbered items in large black type."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.platypus import Flowable, Spacer, Table

from desktop.desk.form import NOT_APPLICABLE, Form, Item
from desktop.forms.drawings import staff_swatch
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.own_blanks.filling import Shift, on_own_blank
from desktop.forms.page import (
    COPY_MARK,
    HEIGHT,
    WIDTH,
    Sheet,
    boxed,
    head,
    height_of,
    pdf,
    signatures,
    strike,
)
from desktop.rules.words import form_name
from desktop.views.filed_forms import FiledForm

_TYPE_SIZES = (17.0, 15.0, 13.0, 11.0)


def form_pdf(
    forms: Sequence[FiledForm], *, reprint: bool = False, on_stock: Shift | None = None
) -> bytes:
    """One PDF, with each form on a page of its own. A reprint is marked COPY.

    With `on_stock`, a blank that the printer is already loaded with is left out.
    """
    title = ", ".join(form_name(filed.form.ref) for filed in forms)
    return pdf(title, form_sheets(forms, reprint=reprint, on_stock=on_stock))


def form_sheets(
    forms: Sequence[FiledForm], *, reprint: bool, on_stock: Shift | None = None
) -> list[Sheet]:
    sheets = []
    for filed in forms:
        copy = reprint or filed.form.on_paper
        if filed.blank:
            sheets += on_own_blank(filed, filed.blank, copy=copy, on_stock=on_stock)
        else:
            sheets.append(_sheet(filed, copy))
    return sheets


def _sheet(filed: FiledForm, reprint: bool) -> Sheet:
    form = filed.form
    # The largest type that keeps it to one page. A long form never fits in the very largest.
    for size in _TYPE_SIZES[1:] if len(form.items) > 12 else _TYPE_SIZES:
        story = _story(filed, size, reprint)
        if height_of(story) <= HEIGHT:
            break
    footer = f"{filed.provenance} {not_official(form)}"
    return Sheet(
        story, footer, form.training, partial(strike, filed.stamp) if filed.stamp else None
    )


def not_official(form: Form) -> str:
    return f"Stands for {form.stands_for}. The layout is Pilotstaff’s own, not the official blank."


def _story(filed: FiledForm, size: float, reprint: bool) -> list[Flowable]:
    form = filed.form
    corner: list[Flowable] = [paragraph(f"No. {form.ref.number}", 22, bold=True, align=TA_CENTER)]
    if marks := ", ".join(filter(None, (COPY_MARK if reprint else "", filed.fate or ""))):
        corner.append(paragraph(marks, 11 if filed.fate else 16, bold=True, align=TA_CENTER))
    corner += [staff_swatch(form.staffs)] if any(each.looks for each in form.staffs) else []
    boxes = [_row(filed, row, size) for row in in_rows(list(enumerate(form.items, 1)))]
    top = head(form.title, form.section, form.operator, filed.logo, corner)
    return [top, Spacer(0, 7), *boxes, Spacer(0, 7), signatures(form.signatures)]


def in_rows(items: list[tuple[int, Item]]) -> Iterator[list[tuple[int, Item]]]:
    """Two narrow items that follow each other share a row."""
    while items:
        across = 2 if all(item.narrow for _, item in items[:2]) else 1
        yield items[:across]
        items = items[across:]


def _row(filed: FiledForm, row: list[tuple[int, Item]], size: float) -> Table:
    number, first = row[0]
    if first.rows:
        return _table(filed, number, first, size)
    cells = [[_label(number, item, size), *_answer(filed, item, size)] for number, item in row]
    return boxed([cells], [WIDTH / len(row)] * len(row), padding=size * 0.42)


def _label(number: int, item: Item, size: float) -> Flowable:
    return paragraph(f"{number}. {item.label}", max(9, size * 0.74), bold=True)


def _answer(filed: FiledForm, item: Item, size: float) -> list[Flowable]:
    text = filed.says(item)
    corrections = _corrections(filed, item, size)
    if item.awaits and not text:
        return [Spacer(0, size * 1.8), *corrections]
    if not text:
        return [_StruckOut(size), *corrections]
    large = size * (1.65 if len(text) < 40 else 1.15) if item.vital else size
    return [paragraph(text, large, bold=item.vital, struck=bool(corrections)), *corrections]


def _corrections(filed: FiledForm, item: Item, size: float) -> list[Flowable]:
    made = filed.corrections_to(item)
    return [
        paragraph(
            f"{each.text} (corrected by {each.by}, {each.when})", size, struck=each is not made[-1]
        )
        for each in made
    ]


def _table(filed: FiledForm, number: int, item: Item, size: float) -> Table:
    headings, *rows = item.rows
    corrections = _corrections(filed, item, size)
    figures = len(headings) - 1
    cells: list[list[Any]] = [
        [_label(number, item, size), *(paragraph(h, 9, bold=True) for h in headings[1:])]
    ]
    for row in rows:
        # A line that does not apply is struck through, as it would be by hand.
        struck = bool(corrections) or row[-1] == NOT_APPLICABLE
        cells.append(
            [
                paragraph(row[0], size * 0.92, struck=struck),
                *(paragraph(each, size, bold=True, struck=bool(corrections)) for each in row[1:]),
            ]
        )
    cells += [[each, *[""] * figures] for each in corrections]
    narrow = 48 if figures == 1 else 90
    rules = ("INNERGRID", (0, 0), (-1, -1), 0.4, colors.black)
    widths = [WIDTH - narrow * figures, *[narrow] * figures]
    return boxed(cells, widths, rules, padding=size * 0.3, repeatRows=1)


class _StruckOut(Flowable):
    """An item that does not apply, ruled through so that nothing can be written in later."""

    def __init__(self, size: float) -> None:
        super().__init__()
        self._size = size

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = width, self._size * 1.24
        return self.width, self.height

    def draw(self) -> None:
        words = paragraph("Not applicable", self._size * 0.75)
        words.wrapOn(self.canv, self.width, self.height)
        words.drawOn(self.canv, 0, 1)
        self.canv.setLineWidth(1)
        self.canv.line(self._size * 5.4, 1, self.width, self.height - 1)
